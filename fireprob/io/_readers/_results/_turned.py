"""Test results whose temperatures run along the header."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from .._tables._cells import Grid
from .._tables._columns import Column, Layout, carried_on, cell_at, require_room
from .._tables._meaning import temperature_units_in
from .._tables._numbers import (
    TO_CELSIUS,
    Cell,
    as_text,
    folded,
    is_missing,
    is_number,
    is_room,
    known_unit,
    split_header,
)

TEMPERATURE = re.compile(r"temp|^(t|θ|theta)$")


def _as_temperature(cell: Cell) -> tuple[Cell, str | None] | None:
    """The number and the unit of "200", "200 °C" or "T = 200 °C"."""
    if isinstance(cell, float) or is_room(cell):
        return cell, None
    found = re.fullmatch(r"(?:T\s*=?\s*)?(-?[\d.,]+(?:[eE][+-]?\d+)?)\s*(.*)", cell)
    if found and is_number(found[1]) and (not found[2] or known_unit(found[2]) in TO_CELSIUS):
        return found[1], known_unit(found[2])
    return None


def _rough_size(number: Cell) -> float:
    """Before the decimal mark is known: what stands before the first mark, unless there is an exponent."""
    text = as_text(number).lower()
    if re.fullmatch(r"-?\d+[.,]?\d*e[+-]?\d\d?", text):
        return float(text.replace(",", "."))
    whole = re.match(r"-?\d{1,15}", text)
    return float(whole[0]) if whole else 0.0


def _could_be_temperatures(cells: list[Cell]) -> bool:
    """Not if they are small, or count specimens."""
    whole = [_rough_size(found[0]) for cell in cells if (found := _as_temperature(cell)) and not is_room(cell)]
    return max(whole, default=0) >= 100 and (len(whole) == 1 or np.ptp(whole) > 2 * len(whole))


def _header_row(rows: list[list[Cell]]) -> int | None:
    """The first row of numbers that has numbers below them and no names above."""
    for at, (row, below) in enumerate(pairwise(rows[:31])):
        places = [index for index, cell in enumerate(row) if _as_temperature(cell)]
        if len(places) > 1 and any(is_number(cell_at(below, index)) for index in places):
            names = [cell_at(rows[at - 1], index) for index in places] if at else []
            is_named = len(set(names) - {""}) > 1 and len(rows[at - 1]) >= len(row)
            return None if is_named else at
    return None


def turned(grid: Grid, first_column_is_temperature: bool) -> Layout | None:
    """The table turned over, so that each of its rows is a column. None if it is the usual way up."""
    if (start := _header_row(grid.rows)) is None:
        return None
    header = grid.rows[start]
    body = grid.rows[start + 1 :]
    require_room(len(header), len(body))
    numbers = grid.row_numbers[start + 1 :]
    header_number = grid.row_numbers[start]
    temperatures = {index: part for index, cell in enumerate(header) if (part := _as_temperature(cell))}
    others = [
        Column(as_text(cell), *split_header(as_text(cell)), [cell_at(row, index) for row in body])
        for index, cell in enumerate(header)
        if index not in temperatures
    ]
    units = {unit for _, unit in temperatures.values() if unit}
    is_marked = bool(units) or any(map(is_room, header))
    key_column = next((each for each in others if TEMPERATURE.search(folded(each.name)) or known_unit(each.unit)), None)
    runs_along = is_marked or _could_be_temperatures([header[index] for index in temperatures])
    if key_column and key_column.is_numeric:
        if not runs_along or (first_column_is_temperature and not is_marked):
            return None
        if _could_be_temperatures(key_column.cells):
            raise ValueError(
                f"Both the header in row {header_number} and column {key_column.header!r} could be the temperatures. "
                "Pass temperature_column if it is the column; else give the rows names that are not numbers."
            )
    elif not (key_column or is_marked or (others and len(temperatures) > 2)):
        return None
    first = None if 0 in temperatures else others[0]
    for each in others:
        if each is not key_column and (each.is_values or (each.is_numeric and not each.header)) and each is not first:
            raise ValueError(
                f"Row {header_number}: {each.header!r} stands among the temperatures and is none. Write it as a "
                "number, or remove its column."
            )
    if wide := next((number for number, row in zip(numbers, body, strict=True) if len(row) > len(header)), None):
        raise ValueError(f"Row {wide} has more cells than row {header_number} has temperatures.")
    titles = [as_text(cell) for row in grid.rows[max(0, start - 1) : start] for cell in row]
    stated = (known_unit(split_header(text)[1]) for text in [*titles, *(each.header for each in others)])
    if len(units := units or {unit for unit in stated if unit in TO_CELSIUS}) > 1:
        raise ValueError(f"The temperatures in row {header_number} are in different units. Write them in one.")
    if not units and (mentioned := temperature_units_in(each.header for each in others)):
        units = {next(iter(mentioned))}
    title = key_column.header if key_column else "temperature"
    key = Column(title, "temperature", "".join(units), [number for number, _ in temperatures.values()])
    columns = [key]
    label_columns = [carried_on(map(as_text, each.cells)) for each in others]
    for number, row, *labels in zip(numbers, body, *label_columns, strict=True):
        cells = [cell_at(row, index) for index in temperatures]
        label = "".join(labels[:1])
        if not all(map(is_missing, cells)):
            header_text = f"{label} row {number}".strip()
            columns.append(Column(header_text, *split_header(label), cells, tuple(labels), turned_row=number))
    corner = tuple(each.header for each in others)
    return Layout("temperatures along the header", columns, [header_number] * len(temperatures), key, corner=corner)
