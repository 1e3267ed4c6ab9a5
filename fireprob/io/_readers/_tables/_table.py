"""From the cells of a table to numbers in known units."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...._core import checks
from ...._core.checks import Array
from ...._core.quantities import COLDEST, HOTTEST
from ._cells import Grid
from ._columns import Column, Layout, as_list, carried_on, listed, same, select
from ._meaning import rise_words, temperature_units_in
from ._numbers import (
    TO_CELSIUS,
    as_text,
    decimal_marks,
    folded,
    is_missing,
    is_number,
    is_other_unit,
    is_room,
    known_unit,
    to_number,
)
from ._options import Missing, Where
from ._reading import Reading

ROOM = 20.0  # °C


class Table:
    """The columns of a file, what its other text says, and the account of what is read from it."""

    def __init__(self, grid: Grid, layout: Layout, decimal: str | None, missing: Missing) -> None:
        self.layout = layout.name
        self.columns = layout.columns
        self.key = layout.key
        self.row_numbers = np.array(layout.row_numbers)
        self.missing = as_list(missing)
        self.reading = Reading(layout.name, grid.row_numbers)
        for reason, rows in layout.skipped.items():
            self.reading.skip(reason, rows)
        if closing := layout.skipped.get("closing text"):
            self.reading.warn(f"The text from row {closing[0]} on holds no numbers and was skipped.")
        if decimal is None:
            self.decimal = layout.decimal or self._decimal(grid.delimiter)
        else:
            self.decimal = checks.choice("decimal", decimal, ".,")
        self._read_other_text(grid, layout)

    def _read_other_text(self, grid: Grid, layout: Layout) -> None:
        """``remarks`` is all text but the data and the columns' names. ``titles`` is that with no number beside it."""
        data_rows = {*layout.row_numbers, *(each.turned_row for each in layout.columns)}
        headers = {each.header for each in layout.columns}
        self.remarks = [*grid.comments, *layout.corner]
        self.titles = list(self.remarks)
        for number, row in zip(grid.row_numbers, grid.rows, strict=True):
            if number in data_rows:
                continue
            cells = [as_text(cell) for cell in row if cell != ""]
            text = " ".join(cell for cell in cells if cell not in headers)
            words = re.split(r"[\s;|]+", text)
            if len(words) > 1 and all(map(is_number, words)):
                self.reading.warn(f"Row {number} holds only numbers, but does not fit the table and was skipped.")
            self.remarks.append(text)
            if not any(map(is_number, cells)) or grid.delimiter == " ":
                self.titles.append(text)

    def _decimal(self, delimiter: str) -> str | None:
        """None leaves each cell to prove its own mark."""
        numeric = [each for each in self.columns if each.is_numeric and not each.is_clock]
        step = max(1, sum(len(each.cells) for each in numeric) // 20_000)
        cells = [cell for column in numeric for cell in column.cells[::step] if isinstance(cell, str)]
        marks = decimal_marks(cells)
        usual, other = ",." if delimiter == ";" else ".,"
        if not marks and not any(other in cell for cell in cells):
            return usual
        return marks.pop() if len(marks) == 1 else None

    def rows_of(self, column: Column) -> Array:
        """The index of the table's row for each of the column's cells."""
        return np.arange(len(column.cells)) if column.rows is None else column.rows

    def labels(self, column: Column) -> list[str]:
        """A column as text, over all rows. In the first columns, a label written once holds for the rows below it."""
        texts = [""] * len(self.row_numbers)
        for row, cell in zip(self.rows_of(column), column.cells, strict=True):
            texts[row] = as_text(cell)
        follows_values = any(each.is_values for each in self.columns[: self.columns.index(column)])
        return texts if follows_values else carried_on(texts)

    def keep(self, where: Where | None) -> None:
        """Only the rows whose cells in the named columns have the given value, or one of a list."""
        if where is None:
            return
        checks.instance("where", where, Mapping, "a dict such as {'condition': 'residual'}")
        for name, wanted in where.items():
            column = select("where", name, self.columns)[0]
            texts = self.labels(column)
            known = list(dict.fromkeys(texts))
            chosen = set()
            for value in as_list(wanted) or [None]:
                if not (found := {text for text in known if same(text, value)}):
                    raise ValueError(f"where: {value!r} is not in column {column.header!r}, which has {listed(known)}.")
                chosen |= found
            is_kept = np.array([text in chosen for text in texts])
            self.reading.skip(f"another {column.header!r}", self.row_numbers[~is_kept])
            kept = {each: self._shortened(each, is_kept) for each in self.columns}
            self.columns = list(kept.values())
            self.row_numbers = self.row_numbers[is_kept]
            self.key = self.key and kept[self.key]

    def _shortened(self, column: Column, is_kept: Array) -> Column:
        rows = self.rows_of(column)
        cells = column.cells if column.is_numeric or column.rows is not None else self.labels(column)
        kept_cells = [cells[index] for index in np.flatnonzero(is_kept[rows])]
        new_rows = None if column.rows is None else (np.cumsum(is_kept) - 1)[rows[is_kept[rows]]]
        return replace(column, cells=kept_cells, rows=new_rows)

    def place(self, column: Column, index: int) -> str:
        """Where one of a column's cells stands in the file."""
        return f"Row {column.turned_row or self.row_numbers[self.rows_of(column)[index]]}, column {column.header!r}"

    def values(self, column: Column) -> Array:
        """One for each of its cells; NaN where that is empty or marked as missing."""
        values = np.full(len(column.cells), np.nan)
        for index, cell in enumerate(column.cells):
            if not is_missing(cell) and cell not in self.missing:
                try:
                    values[index] = to_number(cell, self.decimal)
                except ValueError as error:
                    raise ValueError(f"{self.place(column, index)}: {cell!r:.60} {error}.") from None
        if (is_huge := np.abs(values) > 1e100).any():
            raise ValueError(f"{self.place(column, int(is_huge.argmax()))} is infinite, or as good as that.")
        return np.where(np.isin(values, [each for each in self.missing if not isinstance(each, str)]), np.nan, values)

    @cached_property
    def _other_temperature_units(self) -> dict[str, str]:
        """The units but °C that the file mentions anywhere, each with the text that does."""
        mentioned = temperature_units_in([*self.remarks, *(each.header for each in self.columns)])
        mentioned |= {str(known_unit(each.unit)): f"{each.name} ({each.unit})" for each in self.columns}
        return {unit: text for unit, text in mentioned.items() if unit in ("K", "°F")}

    @cached_property
    def _general_statements(self) -> dict[str, dict[str, str]]:
        """Texts such as "all temperatures in °F", with the units that each mentions."""
        general = [text for text in self.titles if re.search(r"temperatures|readings|values|\bunits?\b", folded(text))]
        return {text: units for text in general if (units := temperature_units_in([text]))}

    def _temperature_unit(self, column: Column, given: str | None) -> str | None:
        """What the column says of itself is honoured. What the file says elsewhere may be about something else."""
        if not column.unit and len(own := temperature_units_in([column.header, *column.aliases])) == 1:
            column = replace(column, unit=next(iter(own)))
        if unit := unit_of(column, given, "temperature_unit", TO_CELSIUS):
            for text, units in self._general_statements.items():
                if unit not in units:
                    self.reading.warn(f"Temperatures are read in {unit}, though the file says {text!r:.100}.")
            return unit
        if re.search(r"[\s_][FK]$", column.header, re.IGNORECASE):
            raise ValueError(f"The last letter of column {column.header!r} may be its unit. Pass temperature_unit.")
        for unit, text in self._other_temperature_units.items():
            raise ValueError(
                f"Column {column.header!r} has no unit, and the file says {text!r:.100}. "
                f"Pass temperature_unit={unit!r} if that holds for this column, or else '°C'."
            )
        return None

    def celsius(self, column: Column, given: str | None, rise_from: float | None = None) -> Array:
        """One for each of its cells. They are not yet checked against the range: see ``require_range``."""
        unit = self._temperature_unit(column, given)
        words = {cell for cell in set(column.cells) if isinstance(cell, str) and cell[:1].isalpha() and is_room(cell)}
        without_words = ["" if cell in words else cell for cell in column.cells] if words else column.cells
        values = self.values(replace(column, cells=without_words))
        scale = TO_CELSIUS[unit or "°C"]
        stated = f"in {unit}" if unit else "with no unit, taken as °C"
        if rise_from is not None:
            self.reading.column("Temperature", column, f"{stated}, as a rise from {rise_from:g} °C")
            return rise_from + np.round(values * scale.degree, 9)
        if text := rise_words(column, values, self.remarks):
            raise ValueError(
                f"Column {column.header!r} holds a rise and not a temperature, going by {text!r:.100}. For a log, pass "
                "rise_from, the temperature in °C at its start. For test results, write the temperatures themselves."
            )
        if unit is None and not words and 273 <= np.nanmin(values, initial=np.inf) < 299.5:
            raise ValueError(
                f"Column {column.header!r} has no unit and starts at {np.nanmin(values):g}, as if in kelvin. "
                "Pass temperature_unit='K' or '°C'."
            )
        self.reading.column("Temperature", column, stated)
        celsius = values if unit in (None, "°C") else np.round((values - scale.freezing) * scale.degree, 9)
        if words:
            self.reading.note(f"{listed(sorted(words))} is taken as {ROOM:g} °C.")
            celsius[[cell in words for cell in column.cells]] = ROOM
        return celsius

    def require_range(self, column: Column, celsius: Array) -> None:
        for index in np.flatnonzero(is_outside(celsius)).tolist():
            raise ValueError(
                f"{self.place(column, index)}: {as_text(column.cells[index])} is {celsius[index]:g} °C, outside "
                f"{COLDEST:g} to {HOTTEST:g} °C. Pass temperature_unit if the unit is wrong, "
                "or missing if it marks a failed sensor."
            )

    @cached_property
    def _unit_columns(self) -> dict[Column, list[str]]:
        named = [each for each in self.columns if re.fullmatch(r"(.*[ _])?(units?|einheit)", folded(each.header))]
        return {each: self.labels(each) for each in named if not each.is_numeric}

    def with_listed_unit(self, column: Column) -> Column:
        """With the unit that a column of units gives for its rows, as in "time, value, unit"."""
        if not self._unit_columns:
            return column
        position = self.columns.index(column.cut_from or column)
        # A column of units belongs to the numbers on its left, or if there are none to those on its right.
        after = [each for each in self.columns[position + 1 :] if each.is_values or each in self._unit_columns]
        before = [each for each in self.columns[:position] if each.is_values or each in self._unit_columns]
        is_last = not any(each.is_values for each in after)
        beside = after[:1] or (before[-1:] if is_last else [])
        if not beside or beside[0] not in self._unit_columns:
            return column
        texts = self._unit_columns[beside[0]]
        units = list(dict.fromkeys(texts[row] for row in self.rows_of(column) if not is_missing(texts[row])))
        if len({known_unit(each) or each for each in [*units, column.unit] if each}) > 1:
            raise ValueError(
                f"Column {column.header!r} is in {listed(filter(None, [column.unit, *units]))}, going by column "
                f"{beside[0].header!r}. Choose one with where, or write them in one unit."
            )
        return replace(column, unit=units[0]) if units else column


def is_outside(celsius: Array) -> Array:
    return (celsius < COLDEST) | (celsius > HOTTEST)


def unit_of(column: Column, given: str | None, argument: str, accepted: Iterable[str]) -> str | None:
    """The unit that the file states, or else the user."""
    options = list(accepted)
    stated = known_unit(column.unit)
    unit = None if given is None else checks.choice(argument, known_unit(str(given)) or given, options)
    is_other = is_other_unit(column.unit) and len(column.unit) > 1  # "TC (W)" may face west
    if unit and (is_other or (stated and unit != stated)):
        raise ValueError(f"{argument} = {given!r} contradicts column {column.header!r}, which is in {column.unit}.")
    if not unit and column.unit not in ("", "1") and stated not in options:
        raise ValueError(
            f"Column {column.header!r} is in {column.unit!r}, not in {' or '.join(options)}. "
            f"Choose another{'' if is_other or stated else f', or pass {argument}'}."
        )
    return unit or stated
