"""Write the marks as a spreadsheet and as a page. What a student wrote stays text in both."""

from __future__ import annotations

import csv
import html
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ._key import Answer
from ._outcomes import Outcome

_CODE_SHOWN = 2000  # characters
_HEAD = """<!DOCTYPE html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Marks</title>
<style>
body { font-family: sans-serif; line-height: 1.35; max-width: 80em; margin: 1em auto; padding: 0 1em; }
body { overflow-wrap: break-word; }
table { border-collapse: collapse; width: 100%; }
tr { border-bottom: 1px solid #ccc; }
th, td { padding: 0.3em 0.6em; text-align: start; vertical-align: top; white-space: pre-wrap; }
td { max-width: 45em; }
td:first-child { font-weight: bold; }
.lost { background: #fdf0e6; }
[data-head="File"], [data-head="Code"] { font-family: monospace; overflow-wrap: anywhere; min-width: 18em; }
@media (max-width: 50em) {
  thead, td:empty { display: none; }
  table, tbody, tr, td { display: block; }
  tr { padding: 0.5em 0; }
  td { padding: 0.15em 0.3em; }
  td + td::before { content: attr(data-head) ": "; color: #555; font-family: sans-serif; }
}
</style>
<h1>Marks</h1>"""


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
    def earned(self) -> int:
        return sum(each.mark or 0 for each in self.outcomes)

    @property
    def out_of(self) -> int:
        return sum(each.mark is not None for each in self.outcomes)


def _inert(value: object) -> object:
    """Text that no spreadsheet takes for a formula, even one that splits its lines at semicolons."""
    if not isinstance(value, str):
        return value
    text = " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", value).split())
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
    rows: list[list[object]] = [[*heads, *(f"explanation {task}" for task in explained), "reasons"]]
    for line in lines:
        marks = {each.right.task: each.mark for each in line.outcomes}
        out_of = sum(sheet == line.sheet for sheet, _ in marked) or ""
        row: list[object] = [line.student, line.sheet, line.status, line.earned if line.outcomes else "", out_of]
        row += [marks.get(task, "") for task in tasks]
        row += [line.file, line.note]
        row += [line.explanations.get(task, "") for task in explained]
        row += [" ".join(f"{each.right.task}: {each.reason}" for each in line.outcomes if each.reason)]
        rows.append(row)
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """On a phone each row becomes a list, in which a cell shows its own head."""

    def cell(head: str, value: object) -> str:
        lost = ' class="lost"' if str(value).startswith("✗") else ""
        return f'<td dir="auto" data-head="{html.escape(head)}"{lost}>{html.escape(str(value))}</td>'

    top = "".join(f"<th>{html.escape(head)}</th>" for head in heads)
    body = "".join(f"<tr>{''.join(map(cell, heads, row))}</tr>\n" for row in rows)
    return f"<table>\n<thead><tr>{top}</tr></thead>\n<tbody>\n{body}</tbody></table>"


def _verdict(outcome: Outcome) -> str:
    sign = {None: "", 0: "✗ ", 1: "✓ "}[outcome.mark]
    return f"{sign}{outcome.given or ('no answer' if sign else '–')}\nright: {outcome.right.shown}"


def _sheet_parts(sheet: str, marked: Sequence[Line]) -> Iterator[str]:
    yield f"<h2>{html.escape(sheet)}</h2>"
    tasks = [each.right.task + " (prediction)" * (each.mark is None) for each in marked[0].outcomes]
    verdicts = [[line.student, f"{line.earned} out of {line.out_of}", *map(_verdict, line.outcomes)] for line in marked]
    yield _table(["Student", "Marks", *tasks], verdicts)
    lost = [
        [line.student, each.right.task, each.reason, each.code[:_CODE_SHOWN]]
        for line in marked
        for each in line.outcomes
        if each.mark == 0
    ]
    if lost:
        yield "<h3>Marks lost</h3>"
        yield _table(["Student", "Task", "Reason", "Code"], lost)
    for task in _explained(marked):
        yield f"<h3>Explanations {html.escape(task)}</h3>"
        words = [[line.student, line.explanations.get(task, "(none)")] for line in marked]
        yield _table(["Student", "Explanation"], words)


def _page(lines: Sequence[Line], set_aside: Mapping[str, Sequence[str]]) -> str:
    parts = [_HEAD]
    to_look_at = [line for line in lines if line.status != "marked" or line.note]
    if to_look_at:
        rows = [[line.student, line.sheet, line.status, line.file, line.note] for line in to_look_at]
        parts += ["<h2>To look at</h2>", _table(["Student", "Sheet", "Status", "File", "Note"], rows)]
    for sheet in sorted({line.sheet for line in lines if line.outcomes}):
        parts += _sheet_parts(sheet, [line for line in lines if line.sheet == sheet and line.outcomes])
    parts.append("<h2>Every file</h2>")
    marked = [line.file for line in lines if line.outcomes]
    unmarked = [line.file for line in lines if line.file and not line.outcomes]
    for kind, files in {"Marked": marked, "Not marked, and listed to look at": unmarked, **set_aside}.items():
        items = "".join(f"<li>{html.escape(file)}</li>\n" for file in files)
        parts.append(f"<details><summary>{kind}: {len(files)}</summary><ul>\n{items}</ul></details>")
    return "\n".join(parts)


def _write_and_keep(path: Path, content: bytes) -> None:
    """An earlier file may hold marks that the teacher has typed in."""
    if path.exists() and path.read_bytes() != content:
        spare_names = (path.with_stem(f"{path.stem}-{count}") for count in itertools.count(1))
        path.rename(next(name for name in spare_names if not name.exists()))
    path.write_bytes(content)


def write_report(
    folder: Path, lines: Sequence[Line], set_aside: Mapping[str, Sequence[str]], key: Sequence[Answer]
) -> Path:
    """Return the spreadsheet's path. ``set_aside`` lists the files that have no line, by what they are."""
    _write_and_keep(folder / "marks.csv", _spreadsheet(lines, key).encode("utf-8-sig", "replace"))
    _write_and_keep(folder / "marks.html", _page(lines, set_aside).encode("utf-8", "replace"))
    return folder / "marks.csv"
