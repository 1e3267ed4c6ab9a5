"""The clean table that every layout becomes: named columns of cells."""

from __future__ import annotations

import fnmatch
import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ...._core.checks import Array
from ._numbers import (
    Cell,
    as_text,
    folded,
    is_missing,
    is_number,
    is_numeric,
    is_other_unit,
    is_room,
    known_unit,
    split_header,
)

_MOST_VALUES = 20_000_000
_COUNTER = re.compile(
    r"|#|id|index|n[or]\.?|number|row|scan|record|year|"
    r"(specimen|sample|test|batch|run|mix|source|ref\w*)([ _]?(id|n[or]\.?|number|#))?"
)


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    name: str
    unit: str  # as written
    cells: list[Cell]
    aliases: tuple[str, ...] = ()  # what other rows of the header call it
    is_spare: bool = False  # read only if asked for by name
    turned_row: int | None = None  # its row in the file, where the table was turned over
    rows: Array | None = None  # the table's rows that its cells are in, where it is one curve of several; else all
    cut_from: Column | None = None  # the column of a long table that it is a part of

    @cached_property
    def filled(self) -> list[Cell]:
        """The first cells that hold something."""
        return list(itertools.islice((cell for cell in self.cells if not is_missing(cell)), 50))

    @cached_property
    def is_numeric(self) -> bool:
        """Dates and clocks count."""
        return 2 * sum(is_numeric(cell) or is_room(cell) for cell in self.filled) >= len(self.filled) > 0

    @cached_property
    def is_clock(self) -> bool:
        """It holds dates or times of day."""
        return self.is_numeric and any(is_numeric(cell) and not is_number(cell) for cell in self.filled)

    @property
    def is_counter(self) -> bool:
        return bool(_COUNTER.fullmatch(folded(self.header)))

    @property
    def is_values(self) -> bool:
        return self.is_numeric and not (self.is_clock or self.is_counter or self.is_spare)


@dataclass(frozen=True)
class Layout:
    name: str
    columns: list[Column]
    row_numbers: list[int]  # of each row in the file
    key: Column | None = None  # the column of times or temperatures, where the layout fixes it
    decimal: str | None = None
    corner: tuple[str, ...] = ()  # the texts beside the temperatures, where those run along the header
    skipped: dict[str, list[int]] = field(default_factory=dict)  # rows by reason; any others are the header


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def carried_on(texts: Iterable[str]) -> list[str]:
    """A label, a date or a title that is written once holds for the empty cells after it."""
    carried: Iterable[str] = itertools.accumulate(texts, lambda earlier, text: text or earlier)
    return list(carried)


def make_columns(
    names: Sequence[Cell], units: Sequence[Cell], rows: list[list[Cell]], others: Iterable[Sequence[Cell]] = ()
) -> list[Column]:
    """From a row of names, a row of units, the data, and further rows of the header."""
    require_room(len(names), len(rows))
    columns = []
    others = list(others)
    for index, header in enumerate(map(as_text, names)):
        name, unit = split_header(header)
        stated = re.sub(r"^[(\[](.*)[)\]]$", r"\1", as_text(cell_at(units, index))).strip()
        if known_unit(unit) and known_unit(stated) not in (None, known_unit(unit)):
            raise ValueError(f"Column {header!r} has two units, {unit!r} and {stated!r}. Remove one.")
        if not (is_missing(stated) or folded(stated).startswith("unit")):
            unit = stated
        aliases = tuple(filter(None, (as_text(cell_at(row, index)) for row in others)))
        columns.append(Column(header, name, unit, [cell_at(row, index) for row in rows], aliases))
    return columns


def require_room(curves: int, points: int) -> None:
    if curves * points > _MOST_VALUES:
        raise ValueError(f"The table has {curves:,} curves over {points:,} points, too many. Read only those you need.")


def stacked(name: str, columns: list[Column], row_numbers: list[int], keys: list[int]) -> Layout:
    """Curves that each bring their own times or temperatures, at the positions ``keys``, one below the other."""
    key_cells: list[Cell] = []
    stacked_numbers: list[int] = []
    curves = []
    for key, end in itertools.pairwise([*keys, len(columns)]):
        group = columns[key:end]
        filled = [row for row in range(len(row_numbers)) if any(each.cells[row] != "" for each in group)]
        rows = len(key_cells) + np.arange(len(filled))
        curves += [replace(each, cells=[each.cells[row] for row in filled], rows=rows) for each in group[1:]]
        key_cells += [group[0].cells[row] for row in filled]
        stacked_numbers += [row_numbers[row] for row in filled]
    first = replace(columns[keys[0]], cells=key_cells, aliases=tuple(columns[key].header for key in keys))
    return Layout(name, [first, *curves], stacked_numbers, first)


def unstacked(labels: Column, values: Column) -> list[Column]:
    """A long table's values as one column for each label."""
    if labels.rows is not None or values.rows is not None:
        raise ValueError(f"Column {labels.header!r} labels the rows of one curve among several. Keep only that curve.")
    rows_by_label: dict[str, list[int]] = {}
    for row, cell in enumerate(labels.cells):
        rows_by_label.setdefault(as_text(cell), []).append(row)
    return [
        Column(
            header=label,
            name=label,
            unit=values.unit or _stated_unit(label),
            cells=[values.cells[row] for row in rows],
            aliases=(f"{label} {labels.unit}".strip(),),
            rows=np.array(rows),
            cut_from=values,
        )
        for label, rows in rows_by_label.items()
    ]


def _stated_unit(label: str) -> str:
    unit = split_header(label)[1]
    return unit if len(unit) > 1 and (known_unit(unit) or is_other_unit(unit)) else ""


def listed(columns: Iterable[Column | str]) -> str:
    headers = [repr(each if isinstance(each, str) else each.header) for each in columns]
    return ", ".join(headers[:30]) + (f" and {len(headers) - 30} more" if len(headers) > 30 else "")


def as_list(wanted: Any) -> list[Any]:
    return list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]


@lru_cache(maxsize=8192)
def _comparable(text: str) -> float | str:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return folded(text)


def same(first: object, second: object) -> bool:
    """Equal in any letter case, or as numbers: 0.0 names the column "0.00"."""
    return _comparable(str(first)) == _comparable(str(second))


def _matching(wanted: Any, columns: list[Column]) -> tuple[list[Column], bool]:
    """The columns that a name or a pattern fits, and whether it was a name."""
    named = (
        [each for each in columns if each.header == str(wanted)]
        or [each for each in columns if same(wanted, each.header) or same(wanted, each.name)]
        or [each for each in columns if any(same(wanted, alias) for alias in each.aliases)]
    )

    def fits(*names: str) -> bool:
        return any(fnmatch.fnmatchcase(folded(name), folded(wanted)) for name in names)

    if named:
        return named, True
    usual = [each for each in columns if not each.is_spare]
    by_name = [each for each in usual if fits(each.name)]
    return by_name or [each for each in usual if fits(each.header, *each.aliases)], False


def select(argument: str, wanted: Any, columns: list[Column], several: bool = False) -> list[Column]:
    """Columns by header or name, in any letter case, or by a pattern such as ``"TC*"``."""
    found = []
    for each in as_list(wanted):
        matches, by_name = _matching(each, columns)
        if by_name and len(matches) > 1 and not several:
            raise ValueError(
                f"{argument} = {each!r} fits {len(matches)} columns ({listed(matches)}). Name one of them, or give "
                "them different names."
            )
        if not matches:
            raise ValueError(f"{argument} = {each!r} is not in the table, which has {listed(columns)}.")
        found += matches
    if not found:
        raise ValueError(f"{argument} is empty; name one or more of {listed(columns)}.")
    return list(dict.fromkeys(found))
