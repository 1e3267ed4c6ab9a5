"""Recognising how a file is laid out. This is the one place that knows; it hands on a table of named columns."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from ._cells import Grid
from ._columns import Column, Layout, carried_on, cell_at, make_columns, stacked
from ._loggers import LOGGERS, picolog
from ._numbers import (
    MINUTES,
    Cell,
    as_text,
    folded,
    is_missing,
    is_numeric,
    is_other_unit,
    is_room,
    known_unit,
    split_header,
)
from ._units import conversion

_KEY = re.compile(r"time|temp|zeit|^t\b", re.IGNORECASE)
_TIME = re.compile(r"time|zeit", re.IGNORECASE)
_NO_TABLE = "No table of numbers was found: it needs rows of two or more numbers."
BARE = "columns with no header"


class _Header(NamedTuple):
    names: list[Cell]
    units: list[Cell]
    others: list[list[Cell]]  # its further rows


def _is_data(row: list[Cell]) -> bool:
    numbers = sum(is_numeric(cell) or is_room(cell) for cell in row)
    return numbers > 1 or (numbers == 1 and all(is_numeric(cell) or is_missing(cell) for cell in row))


def _is_key(cell: Cell) -> bool:
    """Whether it names a column of times or temperatures."""
    text = as_text(cell)
    return not is_room(cell) and bool(_KEY.search(text) or known_unit(split_header(text)[1]) or text == "s")


def _is_header(row: list[Cell], below: list[Cell]) -> bool:
    """Its other cells may be numbers: those of the specimens or the depths, say."""
    return any(is_numeric(under) and _is_key(cell) for cell, under in zip(row, below, strict=False))


def _is_units(row: list[Cell], above_names: bool) -> bool:
    texts = [as_text(cell) for cell in row if not is_missing(cell) and not folded(cell).startswith("unit")]
    if above_names:  # where "Furnace,F" may stand too
        return 2 * sum(bool(known_unit(text)) or is_other_unit(text) for text in texts) > len(texts)
    named = [
        text
        for text in texts
        if _KEY.search(text)
        or (is_numeric(text) and text != "1")
        or ("/" not in text and split_header(text)[0] not in ("", text))
    ]
    return not named and (any(map(known_unit, texts)) or all(map(is_other_unit, texts)))


def _without_cell_units(rows: list[list[Cell]]) -> tuple[list[list[Cell]], dict[int, str]]:
    """Take the unit off cells such as "20 °C", in the columns whose middle row has one."""

    def split(cell: Cell) -> tuple[str, str | None]:
        found = re.fullmatch(r"([-+]?[\d.,]+)\s*([^\d.,\s].*)", as_text(cell))
        if not found:
            return "", None
        is_property = (known := conversion(found[2])) and known.kind != "other"  # "30 MPa" may name a grade
        return found[1], found[2] if is_property else known_unit(found[2])

    middle = rows[len(rows) // 2] if rows else []
    units = {index: unit for index, cell in enumerate(middle) if (unit := split(cell)[1])}
    if units:
        rows = [
            [split(cell)[0] if at in units and split(cell)[1] == units[at] else cell for at, cell in enumerate(row)]
            for row in rows
        ]
    return rows, units


def _body(rows: list[list[Cell]]) -> tuple[int, int]:
    """Where the rows of numbers start and end."""
    end = len(rows)
    while end and not any(map(is_numeric, rows[end - 1])):
        end -= 1
    last = rows[max(0, end - 3) : end]
    leads_with_number = 2 * sum(is_numeric(row[0]) for row in last) > len(last)

    def starts(at: int) -> bool:
        first = rows[at : at + 2]
        if leads_with_number and not (is_numeric(first[0][0]) or is_missing(first[0][0])):
            return False  # such as "Start,2024-03-05,10:00"
        is_header = len(first) > 1 and _is_header(*first)
        return all(map(_is_data, first)) and max(map(len, rows[at : at + 50])) > 1 and not is_header

    start = next(filter(starts, range(end)), None)
    if start is None:
        raise ValueError(_NO_TABLE)
    # A first row with a typing error in it is still data, and is reported as such.
    while start and any(map(is_numeric, rows[start - 1])) and not _is_header(*rows[start - 1 : start + 1]):
        if not is_numeric(rows[start - 1][0]) and (start == 1 or len(rows[start - 2]) < len(rows[start - 1])):
            break
        if len(rows[start - 1]) < min(2, len(rows[start])) and not is_numeric(rows[start - 1][0]):
            break
        start -= 1
    return start, end


def _log_start(rows: list[list[Cell]], row_numbers: list[int], start: int, end: int) -> int:
    """Where the data start, once any table of settings above them is passed, such as a logger's list of channels."""
    for index in range(start + 1, end - 1):
        row = rows[index]
        is_repeated = row in rows[max(0, start - 4) : start]
        if any(map(is_numeric, row)) or is_repeated or len(row) < 2:
            continue
        below = next((each for each in rows[index + 1 : index + 4] if _is_data(each)), [])
        if not (_is_header(row, below) and len(row) >= len(below)):
            continue
        has_own_key = any(_is_header(header, rows[start]) for header in rows[max(0, start - 3) : start])
        if has_own_key or all(map(is_numeric, rows[start])):
            raise ValueError(
                f"The file holds two tables, from row {row_numbers[start]} and from row {row_numbers[index]}. Keep one."
            )
        start = rows.index(below, index)
    return start


def _words_joined(row: list[Cell]) -> list[Cell]:
    """A header that spaces have split: "# time (s) gas (°C)" names two columns."""
    joined: list[Cell] = []
    for cell in row[row[0] == "#" :]:
        if joined and as_text(cell)[:1] in "([" and as_text(joined[-1])[:1] not in "([":
            joined[-1] = f"{joined[-1]} {cell}"
        else:
            joined.append(cell)
    return joined


def _header(above: list[list[Cell]], width: int) -> _Header:
    """From the rows above the data, nearest first."""
    block = above[:1]
    for row in above[1:4]:
        if len(row) < (max(2, len(block[0])) if len(block) == 1 else width):
            break
        block.append(row)
    if len(block) > 1 and _is_units(block[0], above_names=False):
        units = block[0]
    else:
        units = next((row for row in block[1:] if _is_units(row, above_names=True)), [])
    rest = [row for row in block if row is not units]
    is_nested = not any(map(_is_key, rest[0])) and units and units is not block[0]  # names, units, then remarks
    names = next((row for row in rest if any(map(_is_key, row))), rest[0]) if is_nested else rest[0]
    return _Header(names, units, [row for row in rest if row is not names])


def _pair_starts(columns: list[Column]) -> list[int]:
    """The positions of the time or temperature columns, where every curve has its own."""
    stems = [(re.sub(r"[\W\d_]+", "", each.name), folded(each.unit)) for each in columns]
    keys = [index for index, stem in enumerate(stems) if stem == stems[0]]
    is_key = stems[0][0] in ("X", "x", "t", "T") or _is_key(columns[0].header)
    is_spaced = all(after - before > 1 for before, after in zip(keys, [*keys[1:], len(columns)], strict=True))
    return keys if is_key and is_spaced else []


def _with_merged_names(names: list[Cell], titles: list[Cell], width: int) -> list[Cell]:
    """A name that is merged over two rows stands in the upper one."""
    if sum(cell != "" for cell in titles) < 2 or any(map(is_numeric, titles)):
        return names
    above = [cell_at(titles, index) for index in range(max(len(names), min(width, len(titles))))]
    return [
        cell_at(names, index) or title * (index > 0 or _is_key(title)) for index, title in enumerate(map(str, above))
    ]


def _under_title(column: Column, title: str) -> Column:
    """A column of a group such as "Furnace (°F)" has the group's unit, and answers to its name."""
    name, unit = split_header(title)
    if not title or title == column.header or (known_unit(unit) in MINUTES) != bool(_TIME.search(column.name)):
        return column
    is_unit = known_unit(unit) or is_other_unit(unit) or conversion(unit)
    return replace(column, unit=column.unit or (unit if is_unit else ""), aliases=(*column.aliases, title, name))


def _is_bare(above: list[list[Cell]], width: int, delimiter: str) -> bool:
    """Whether the data have no header."""
    if not above or len(above[0]) < 2:
        return True
    return delimiter == " " and len(above[0]) != width == 2 and not any(map(_is_key, above[0]))


def _plain(grid: Grid) -> Layout:
    rows, cell_units = _without_cell_units(grid.rows)
    first_numbers, end = _body(rows)
    start = _log_start(rows, grid.row_numbers, first_numbers, end)
    repeats_of_header = rows[max(0, start - 4) : start]
    kept = [index for index in range(start, end) if rows[index] not in repeats_of_header]
    if not kept:
        raise ValueError(_NO_TABLE)
    data = [rows[index] for index in kept]
    row_numbers = [grid.row_numbers[index] for index in kept]
    width = max(map(len, data))

    above = rows[max(0, start - 5) : start][::-1]  # nearest first
    if grid.delimiter == " ":
        above = [_words_joined(row) for row in above]
    is_bare = _is_bare(above, width, grid.delimiter)
    if is_bare:
        positions = [str(index + 1) for index in range(width)]
        header = _Header([f"column {each}" for each in positions], [], [list(positions)])
    else:
        header = _header(above, width)
    titles = next((row for row in above if row is not header.names and row is not header.units), [])
    names = _with_merged_names(header.names, titles, width)
    if width > len(names) or (grid.delimiter == " " and width < len(names)):
        raise ValueError(
            f"Row {row_numbers[list(map(len, data)).index(width)]} has {width} cells and the header has {len(names)}. "
            "Name every column once; numbers with a decimal comma need semicolons between them."
        )
    units = [cell_units.get(index, cell_at(header.units, index)) for index in range(len(names))]
    columns = make_columns(names, units, data, header.others)

    keys = _pair_starts(columns)
    is_digitised = bool(keys) and [folded(each.name) for each in columns] == ["x", "y"] * len(keys)
    spanning = carried_on(as_text(cell_at(titles, index)) for index in range(len(names)))
    if titles and (is_digitised or (len(set(names)) < len(names) and len(titles) > 1)):
        columns = [
            each if index in keys or not title else _titled(each, title, is_digitised)
            for index, (each, title) in enumerate(zip(columns, spanning, strict=True))
        ]
    elif not is_bare and not any(map(is_numeric, titles)) and (names != header.names or "" in titles):
        columns = [_under_title(each, title) for each, title in zip(columns, spanning, strict=True)]

    if len(keys) > 1 or is_digitised:
        layout = stacked("paired columns", columns, row_numbers, keys)
    elif is_bare:
        layout = Layout(BARE, columns, row_numbers, columns[0])
    else:
        is_fds = bool(header.units) and above[0] is header.names
        layout = Layout("units above the names, as from FDS" if is_fds else "plain table", columns, row_numbers)
    closing = [grid.row_numbers[index] for index in range(end, len(rows)) if not all(map(is_missing, rows[index]))]
    settings = grid.row_numbers[first_numbers:start]
    return replace(picolog(layout), skipped={"closing text": closing, "settings and header": settings})


def _titled(column: Column, title: str, alone: bool) -> Column:
    name, unit = split_header(title)
    header = title if alone else f"{title} {column.header}"
    name = name if alone else f"{name} {column.name}"
    aliases = (title, column.header, column.name)
    unit = column.unit or (unit if known_unit(unit) else "")
    return replace(column, header=header, name=name, unit=unit, aliases=aliases)


def find_layout(grid: Grid) -> Layout:
    if not grid.rows:
        raise ValueError("No table was found: the file is empty.")
    for recognise in LOGGERS:
        if layout := recognise(grid):
            return layout
    return _plain(grid)
