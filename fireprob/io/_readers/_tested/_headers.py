"""What the header of a table of tested members says: where it stands, what each column gives, and in which unit."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ...._core.units import readable, standard
from .._tables._cells import Grid
from .._tables._columns import Column, Layout, listed, make_columns, same
from .._tables._numbers import MINUTES, Cell, as_text, folded, is_missing, is_numeric, known_unit, split_header
from .._tables._units import _expression, _registry

Renamed = Mapping[str, str | None]

_SPELLINGS = {
    "test": r"(test|specimen|column|beam|slab)(id|no|nr|name|number)?|name|id|no|nr|",
    "time": r"(failure|measured|test)?time|timetofailure|failedat|fireresistance|duration|minutes",
    "load": r"(test|applied|axial)?(load|force)|(applied|bending)?moment",
    "outcome": r"outcome|result|status",
    "fire": r"fire(curve)?",
    "remarks": r"(note|remark|comment|source|reference)s?|series|lab|laboratory|date|year",
    "width": r"b",
    "height": r"h|depth",
    "length": r"(buckling|effective)length",
    "bars": r"(numberof|noof|n)bars|barcount",
    "cover": r"(clear|concrete)cover|covertobars?",
    "yield_strength": r"fy",
    "concrete_strength": r"fcm?",
}
_OF_EVERY_TABLE = ("test", "time", "load", "stopped", "failed", "outcome", "fire", "remarks")
_USUAL_UNITS = ("mm", "mm²", "MPa", "kN", "kNm", "kNm/m", "mm²/m", "min", "%", "°C")
_UNIT_WORD = re.compile(r"(?<![\w/])(cm|m|inch|inches|ft|psi|ksi|kips?|lbf?|MN|GPa|kPa|hours|seconds)(?![\w/])")
_WORDS = {"inches": "inch", "kips": "kip", "lb": "lbf", "lbs": "lbf"}


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", folded(name))


def _role(name: str, takes: Collection[str]) -> str | None:
    squeezed = _squeezed(name)
    known = [*takes, *_OF_EVERY_TABLE]
    exact = [each for each in known if _squeezed(each) == squeezed]
    spelt = [each for each in known if each in _SPELLINGS and re.fullmatch(_SPELLINGS[each], squeezed)]
    return next(iter(exact + spelt), None)


def _written(header: str, renamed: Renamed) -> str | None:
    """What the user calls this column."""
    name = split_header(header)[0]
    return next((new for old, new in renamed.items() if same(old, header) or same(old, name)), header)


def _role_and_unit(header: str, takes: Collection[str]) -> tuple[str | None, str]:
    if _squeezed(header) == "minutes":
        return "time", "min"
    if _squeezed(header) and (role := _role(header, takes)) and not re.search(r"[(\[]", header):
        return role, ""
    name, unit = split_header(header)
    if (name or not unit) and (role := _role(name, takes)):
        return role, unit
    # A unit with no brackets, as in "width_mm" or "cover in mm".
    for gap in re.finditer(r"\s+in\s+|[\s_,/]+", header):
        name, unit = header[: gap.start()], header[gap.end() :]
        if name and (role := _role(name, takes)) and (known_unit(unit) or _in_pint(unit)):
            return role, unit
    return None, unit


def _is_header(row: list[Cell], takes: Collection[str], renamed: Renamed) -> bool:
    names = (_written(as_text(cell), renamed) for cell in row)
    return {"load", "time"} <= {_role_and_unit(name, takes)[0] for name in names if name}


def _is_units(row: list[Cell]) -> bool:
    texts = [as_text(cell).strip("()[] ") for cell in row if not is_missing(cell) and cell not in (1, "1")]
    return not any(map(is_numeric, texts)) and 2 * sum(
        bool(known_unit(each) or _in_pint(each)) for each in texts
    ) > len(texts)


def layout_of_tests(grid: Grid, takes: Collection[str], renamed: Renamed) -> Layout:
    """The header is the first row that names a load and a time. Every row below it is a test, but for lines of text."""
    at = next((index for index, row in enumerate(grid.rows) if _is_header(row, takes, renamed)), None)
    if at is None:
        rows: list[Any] = list(grid.rows[:20])
        widest = map(as_text, max(rows, key=len, default=[]))
        raise ValueError(
            "No header was found that names a load and a time, as 'load (kN)' and 'time (min)' do. Say which columns "
            f"those are, as in columns={{'P': 'load', 'FR': 'time'}}. The widest row has {listed(widest) or 'nothing'}."
        )
    names = grid.rows[at]
    below = list(zip(grid.row_numbers[at + 1 :], grid.rows[at + 1 :], strict=True))
    units = below.pop(0)[1] if below and _is_units(below[0][1]) else []
    below = [(number, row) for number, row in below if row not in (names, units) and not all(map(is_missing, row))]
    is_text = {number: not any(map(is_numeric, row[1:])) and 2 * len(row) <= len(names) for number, row in below}
    tests = {number: row for number, row in below if not is_text[number]}
    if not tests:
        raise ValueError(f"The table has a header in row {grid.row_numbers[at]}, but no test below it.")
    for number, row in tests.items():
        if len(row) > len(names):
            raise ValueError(
                f"Row {number} has {len(row)} cells and the header has {len(names)}. Name every column once; numbers "
                "with a decimal comma need semicolons between them."
            )
    columns = make_columns(names, units, list(tests.values()))
    return Layout("a row a member", columns, list(tests), skipped={"text": [n for n in is_text if is_text[n]]})


def roles(columns: list[Column], takes: Collection[str], renamed: Renamed) -> dict[Column, str | None]:
    """What each column gives, with its unit filled in: "" where the user left it out, and None where it is unknown."""
    for old in renamed:
        if not any(same(old, each.header) or same(old, each.name) for each in columns):
            raise ValueError(f"columns has {old!r}, which is not in the table. That has {listed(columns)}.")
    found: dict[Column, str | None] = {}
    for position, column in enumerate(columns):
        written = _written(column.header, renamed)
        if written is None or not (column.header or column.filled):
            found[column] = ""
            continue
        role, unit = _role_and_unit(written, takes)
        if role is None and written != column.header:
            raise ValueError(f"columns: {written!r} is unknown.{hint(written, takes)}")
        if role == "test" and not _squeezed(written) and position:  # only a first column needs no name
            role = None
        if unit and column.unit and _squeezed(unit) != _squeezed(column.unit) and _differ(unit, column.unit):
            raise ValueError(f"Column {column.header!r} has two units, {unit!r} and {column.unit!r}. Remove one.")
        found[replace(column, unit=unit or column.unit)] = role
    return found


def _differ(unit: str, other: str) -> bool:
    """Text in brackets that is no unit may be overruled."""
    usual = usual_unit(other)
    return usual is not None and factor(unit, usual) != factor(other, usual)


def hint(name: str, takes: Collection[str]) -> str:
    close = difflib.get_close_matches(folded(split_header(name)[0]), [*takes, *_OF_EVERY_TABLE], n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def _in_pint(unit: str) -> str | None:
    text = re.sub(r"[a-z]+", lambda word: _WORDS.get(word[0], word[0]), unit)
    if len(text) > 30:
        return None
    expression = _expression(text.replace("kip", "lbf"))
    return expression and (f"1000 * {expression}" if "kip" in text else expression)


def factor(unit: str, target: str) -> float | None:
    """From a unit as written to the package's. None if it is not a unit of the same thing."""
    target = readable(target)
    if unit == target:
        return 1.0
    if target == "min":
        return MINUTES.get(str(known_unit(unit)))
    if target == "1":
        return 0.01 if unit == "%" else None
    expression = _in_pint(unit) if _in_pint(target) and target != "°C" else None
    # To pint, kNm/m is a force and mm²/m a length.
    if expression is None or (target in ("kN", "kNm/m", "mm", "mm²/m") and ("**-" in expression) != ("/" in target)):
        return None
    one = _registry().Quantity(expression)
    return float(f"{one.m_as(standard(target)):.12g}") if one.is_compatible_with(standard(target)) else None


def usual_unit(unit: str) -> str | None:
    """The package's unit for the same thing."""
    return next((each for each in _USUAL_UNITS if factor(unit, each)), None)


def other_units_in(texts: list[str]) -> dict[str, str]:
    """By the package's unit: a text that speaks of another for the same thing, as "all sizes in cm" does."""
    without_numbers = {
        text: re.sub(r"\d\s*[a-zA-Z]+", "", text) for text in texts
    }  # "3.8 m long" is not about a column
    mentioned = {word: text for text, rest in without_numbers.items() for word in _UNIT_WORD.findall(rest)}
    return {str(usual_unit(word)): text for word, text in mentioned.items()}
