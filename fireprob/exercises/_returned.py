"""Read what a student's notebook says, from its text and stored outputs. None of its code is run."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ._blank import ROOM_TO_EXPLAIN, is_solution
from ._files import File, Place
from ._platforms import Sender, sender
from ._runs import Run, stored_run
from ._tasks import digest

_SHEET = re.compile(r"""\bSheet\(\s*["']([^"'\n]+)["']""")
_STUDENT = re.compile(r"""^STUDENT *= *("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\d+)""", re.MULTILINE)
_HEADING = re.compile(r"#+ *Task ([\w.]*\w)")
_REPLY = re.compile(r"^Task (\S+): (.*)$", re.MULTILINE)
_CHECK = re.compile(r"""\.check\(\s*["']([^"'\s]+)["'],\s*([^)\n]{0,200})""")


class Cell(NamedTuple):
    """One code cell."""

    number: int  # among the code cells, from 1
    code: str
    checks: dict[str, str]  # for each task that its code checks, the argument
    replies: list[tuple[str, str]]  # each task and what ``Sheet.check`` printed for it
    error: str
    run: Run


@dataclass
class Returned:
    """One file. ``explanations`` are the student's words by task, and ``files`` the teacher's that went with it."""

    place: Place
    fault: str = ""
    is_notebook: bool = False
    is_solution: bool = False
    sheet: str = ""
    student: str = ""
    cells: list[Cell] = field(default_factory=list)
    explanations: dict[str, str] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)

    @property
    def replies(self) -> list[tuple[str, str]]:
        return [reply for cell in self.cells for reply in cell.replies]

    @property
    def senders(self) -> list[Sender]:
        """From the outermost name in. More than one only where a name is like a platform's by chance."""
        return list(filter(None, map(sender, self.place.parts)))

    @property
    def name(self) -> str:
        """As the student saved it."""
        uploaded = sender(self.place.parts[-1])
        return uploaded.file if uploaded else self.place.parts[-1]


def _text(lines: Any) -> str:
    return "".join(lines).encode(errors="replace").decode()  # JSON can hold half a character


def _typed_name(code: str) -> str:
    found = _STUDENT.search(code)
    if not found:
        return ""
    with suppress(ValueError):
        return _text(str(json.loads(found[1])))
    return found[1][1:-1]


def code_cell(number: int, cell: dict[str, Any]) -> Cell:
    code = _text(cell["source"])
    outputs = cell.get("outputs", [])
    printed = "".join(_text(output["text"]) for output in outputs if output.get("name") == "stdout")
    replies = [(task, reply.strip()) for task, reply in _REPLY.findall(printed)]
    errors = [f"{output['ename']}: {output.get('evalue', '')}" for output in outputs if "ename" in output]
    error = _text(errors[:1]).partition("\n")[0][:200].rstrip(":. ")
    return Cell(number, code, dict(_CHECK.findall(code)), replies, error, stored_run(cell))


def _explanations(text_cells: list[dict[str, Any]], questions: list[str] | None) -> dict[str, str]:
    """Each text that was not handed out, under the heading of the task before it."""
    found: dict[str, str] = {}
    task = ""
    for cell in text_cells:
        text = _text(cell["source"]).strip()
        heading = _HEADING.match(text)
        task = heading[1] if heading else task
        if questions is None:  # an editor has dropped the notebook's metadata, or it never had them
            is_question = bool(heading) or (not task and not text.startswith(ROOM_TO_EXPLAIN))
        else:
            is_question = digest(text) in questions
        words = text.removeprefix(ROOM_TO_EXPLAIN).strip()
        if words and not is_question:
            found[task] = f"{found[task]}\n\n{words}" if task in found else words
    return found


def _parsed(place: Place, notebook: dict[str, Any]) -> Returned:
    code_cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    text_cells = [cell for cell in notebook["cells"] if cell["cell_type"] != "code"]
    cells = [code_cell(number, cell) for number, cell in enumerate(code_cells, 1)]
    code = "\n".join(cell.code for cell in cells)
    stamp = notebook.get("metadata", {}).get("fireprob", {})
    opened = _SHEET.search(code)
    sheet = opened[1] if opened else _text(stamp.get("sheet", ""))
    if not sheet and not any(cell.replies for cell in cells):
        return Returned(place, is_notebook=True)
    return Returned(
        place,
        is_notebook=True,
        # Only a hand-out has the stamp, so one with it is the student's own, whatever they have pasted in.
        is_solution=not stamp and ("# End of solution" in code or any(map(is_solution, notebook["cells"]))),
        sheet=sheet,
        student=_typed_name(code) or _text(stamp.get("student", "")),
        cells=cells,
        explanations=_explanations(text_cells, stamp.get("questions")),
        files=[_text(name) for name in stamp.get("files", [])],
    )


def read_returned(file: File) -> Returned:
    """A notebook is known by what it holds, whatever its name. A damaged one gives a ``fault``, never an exception."""
    if file.fault or file.place.is_hidden:
        return Returned(file.place, file.fault)
    try:
        return _parsed(file.place, json.loads(file.content))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, OverflowError):
        was_notebook = file.place.parts[-1].lower().endswith(".ipynb") or b'"cells"' in file.content[:100]
        return Returned(file.place, "It cannot be read as a notebook." if was_notebook else "")
