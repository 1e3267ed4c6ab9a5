"""Read the students from a list, or from the table that Moodle, Canvas or Blackboard exports."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from pathlib import Path

from ._roster import folded

# The columns that name a student as the platform's zip does. The first that a table has is taken.
_COLUMNS = [
    ["student"],  # Canvas
    ["full name"],  # Moodle's grading worksheet
    ["username"],  # Blackboard
    ["first name", "last name"],  # Moodle's participants and grades
    ["first name", "surname"],
    ["name"],
]
_ROWS_BEFORE_HEADS = 10
_LIKE_A_TABLE = re.compile(r"\t|;|,\S|,.*,|, *\d")  # and not like "Lovelace, Ada"


def _lines(path: Path) -> list[str]:
    """As any editor saves Unicode. Blackboard's ``.xls`` is such text."""
    raw = path.expanduser().read_bytes()
    encoding = "utf-16" if raw.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    try:
        lines = raw.decode(encoding).splitlines()
    except UnicodeDecodeError:
        raise ValueError(f"{path} is not Unicode text. Save it as CSV in UTF-8, one student a line.") from None
    return [line for line in lines if line.strip(" \t,;")]


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))]


def _students(path: Path, rows: list[list[str]], places: list[int]) -> list[str]:
    # Canvas puts this row, and perhaps another, before the students.
    start = next((count for count, row in enumerate(rows, 1) if "points possible" in map(folded, row)), 0)
    rows = rows[start:]
    students = [" ".join(row[place] for place in places if place < len(row)).strip() for row in rows]
    if "" in students:
        row = ", ".join(rows[students.index("")])
        raise ValueError(f"{path} has no student in the line {row!r}. Fill it in, or choose another --column.")
    return students


def read_roster(path: Path, columns: Sequence[str] | None = None) -> list[str]:
    """Several ``columns`` are joined by spaces."""
    lines = _lines(path)
    for start, line in enumerate(lines[:_ROWS_BEFORE_HEADS]):
        delimiter = max(",;\t", key=lambda each: len(_cells(line, each)))
        heads = [folded(cell) for cell in _cells(line, delimiter)]
        for wanted in [list(map(folded, columns))] if columns else _COLUMNS:
            if set(wanted) <= set(heads) and (len(heads) > 1 or start == 0):
                rest = lines[start + 1 :]
                if len(heads) == 1:
                    return _plain(rest)
                return _students(path, [_cells(each, delimiter) for each in rest], list(map(heads.index, wanted)))
    students = _plain(lines)
    if columns or sum(bool(_LIKE_A_TABLE.search(each)) for each in students) > len(students) / 2:
        raise ValueError(
            f"{path} is a table. Say which column has the students, with --column and a head from its first line: "
            f"{lines[0][:200] if lines else ''}"
        )
    return students


def _plain(lines: list[str]) -> list[str]:
    """A spreadsheet quotes a name that has a comma, and may add empty cells."""
    names = (line.strip(" \t,;") for line in lines)
    return [_cells(name, ",")[0] if re.fullmatch(r'"([^"]|"")*"', name) else name for name in names]
