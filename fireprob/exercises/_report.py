"""Write the marks as a spreadsheet and as a page. What a student wrote stays text in both."""

from __future__ import annotations

import csv
import html
import io
import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ._key import Answer

_STYLE = """
body { font-family: sans-serif; max-width: 75em; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; }
th, td { border-bottom: 1px solid #ccc; padding: 0.3em 0.6em; text-align: left; vertical-align: top; }
td { white-space: pre-wrap; overflow-wrap: break-word; max-width: 50em; }
"""


class Outcome(NamedTuple):
    """One task of one student. A prediction has no mark."""

    right: Answer
    given: str | None
    mark: int | None


@dataclass(frozen=True)
class Line:
    """One student's sheet, or a file that could not be marked."""

    student: str
    sheet: str
    status: str
    file: str
    note: str
    outcomes: Sequence[Outcome] = ()
    explanations: Mapping[str, str] = field(default_factory=dict)

    @property
    def total(self) -> int | str:
        return sum(each.mark or 0 for each in self.outcomes) if self.outcomes else ""


def _inert(value: object) -> object:
    """Text that no spreadsheet takes for a formula, even one that splits its lines at semicolons."""
    if not isinstance(value, str):
        return value
    text = " ".join(re.sub(r"[\x00-\x1f\x7f]", " ", value).split())
    text = re.sub(r';(?=[=+\-@"])', "; ", text)
    return f"'{text}" if text.startswith(tuple("=+-@＝＋－＠")) else text


def _explained(lines: Iterable[Line]) -> list[str]:
    """The tasks under which anyone wrote, with 2.5 before 10.6."""
    tasks = {task for line in lines for task in line.explanations}
    return sorted(tasks, key=lambda task: [part.zfill(4) for part in task.split(".")])


def _spreadsheet(lines: Sequence[Line], key: Sequence[Answer]) -> str:
    marked = dict.fromkeys((each.sheet, each.task) for each in key if each.tolerance is not None)
    tasks = list(dict.fromkeys(task for _, task in marked))
    explained = _explained(lines)
    heads = ["student", "sheet", "status", "marks", "out of", *(f"task {task}" for task in tasks), "file", "note"]
    rows: list[list[object]] = [[*heads, *(f"explanation {task}" for task in explained)]]
    for line in lines:
        marks = {each.right.task: each.mark for each in line.outcomes}
        out_of = sum(sheet == line.sheet for sheet, _ in marked) or ""
        row: list[object] = [line.student, line.sheet, line.status, line.total, out_of]
        row += [marks.get(task, "") for task in tasks]
        row += [line.file, line.note]
        row += [line.explanations.get(task, "") for task in explained]
        rows.append(row)
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def row(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f'<{tag} dir="auto">{html.escape(str(each))}</{tag}>' for each in cells) + "</tr>\n"

    return f"<table>\n{row('th', heads)}{''.join(row('td', cells) for cells in rows)}</table>"


def _verdict(outcome: Outcome) -> str:
    given = outcome.given or "no answer"
    if outcome.mark is None:
        return outcome.given or ""
    return f"✓ {given}" if outcome.mark else f"✗ {given}\nright: {float(outcome.right.answer):.6g}"


def _page(lines: Sequence[Line]) -> str:
    parts = [f'<!DOCTYPE html>\n<meta charset="utf-8">\n<title>Marks</title>\n<style>{_STYLE}</style>\n<h1>Marks</h1>']
    to_look_at = [line for line in lines if line.status != "marked" or line.note]
    if to_look_at:
        rows = [[line.student, line.sheet, line.status, line.file, line.note] for line in to_look_at]
        parts += ["<h2>To look at</h2>", _table(["Student", "Sheet", "Status", "File", "Note"], rows)]
    for sheet in sorted({line.sheet for line in lines if line.outcomes}):
        marked = [line for line in lines if line.sheet == sheet and line.outcomes]
        tasks = [each.right.task + " (prediction)" * (each.mark is None) for each in marked[0].outcomes]
        verdicts = [[line.student, line.total, *map(_verdict, line.outcomes)] for line in marked]
        parts += [f"<h2>{html.escape(sheet)}</h2>", _table(["Student", "Marks", *tasks], verdicts)]
        for task in _explained(marked):
            words = [[line.student, line.explanations.get(task, "(none)")] for line in marked]
            parts += [f"<h3>Explanations {html.escape(task)}</h3>", _table(["Student", "Explanation"], words)]
    return "\n".join(parts)


def _write_and_keep(path: Path, content: bytes) -> None:
    """An earlier file may hold marks that the teacher has typed in."""
    if path.exists() and path.read_bytes() != content:
        spare_names = (path.with_stem(f"{path.stem}-{count}") for count in itertools.count(1))
        path.rename(next(name for name in spare_names if not name.exists()))
    path.write_bytes(content)


def write_report(folder: Path, lines: Sequence[Line], key: Sequence[Answer]) -> Path:
    """Return the spreadsheet's path."""
    _write_and_keep(folder / "marks.csv", _spreadsheet(lines, key).encode("utf-8-sig", "replace"))
    _write_and_keep(folder / "marks.html", _page(lines).encode("utf-8", "replace"))
    return folder / "marks.csv"
