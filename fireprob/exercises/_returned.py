"""Read what a student's notebook says, from its text and stored outputs. None of its code is run."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._blank import ROOM_TO_EXPLAIN
from ._tasks import digest

_LARGEST = 100_000_000  # bytes
_SHEET = re.compile(r"""\bSheet\(\s*["']([^"'\n]+)["']""")
_STUDENT = re.compile(r"""^STUDENT *= *("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\d+)""", re.MULTILINE)
_HEADING = re.compile(r"#+ *Task ([\w.]*\w)")
_REPLY = re.compile(r"^Task (\S+): (.*)$", re.MULTILINE)


@dataclass
class Returned:
    """One file. ``replies`` are the last that ``Sheet.check`` printed, and ``explanations`` the words, by task."""

    path: Path
    fault: str = ""
    sheet: str = ""
    student: str = ""
    replies: dict[str, str] = field(default_factory=dict)
    explanations: dict[str, str] = field(default_factory=dict)

    def recorded(self, task: str) -> str | None:
        """The answer as a marked sheet printed it."""
        found = re.fullmatch(r"recorded (.+)\.", self.replies.get(task, ""))
        return found[1].strip("'\"") if found else None

    @property
    def work(self) -> int:
        """How many tasks were attempted."""
        answered = [reply for reply in self.replies.values() if not reply.startswith("not answered")]
        return len(answered) + len(self.explanations)


def _text(lines: Any) -> str:
    return "".join(lines).encode(errors="replace").decode()  # JSON can hold half a character


def _typed_name(code: str) -> str:
    found = _STUDENT.search(code)
    if not found:
        return ""
    with suppress(ValueError):
        return _text(str(json.loads(found[1])))
    return found[1][1:-1]


def _replies(code_cells: list[dict[str, Any]]) -> dict[str, str]:
    """Of several replies to a task the one that was run last counts, so a list of guesses gains nothing."""
    replies: dict[str, str] = {}
    for cell in sorted(code_cells, key=lambda cell: cell.get("execution_count") or 0):
        streams = [output for output in cell.get("outputs", []) if output.get("name") == "stdout"]
        printed = "".join(_text(output["text"]) for output in streams)
        replies.update((task, reply.strip()) for task, reply in _REPLY.findall(printed))
    return replies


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


def _parsed(path: Path, notebook: dict[str, Any]) -> Returned:
    code_cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    text_cells = [cell for cell in notebook["cells"] if cell["cell_type"] != "code"]
    code = "\n".join(_text(cell["source"]) for cell in code_cells)
    stamp = notebook.get("metadata", {}).get("fireprob", {})
    sheet = _SHEET.search(code)
    return Returned(
        path,
        sheet=sheet[1] if sheet else _text(stamp.get("sheet", "")),
        student=_typed_name(code) or _text(stamp.get("student", "")),
        replies=_replies(code_cells),
        explanations=_explanations(text_cells, stamp.get("questions")),
    )


def read_returned(path: Path) -> Returned:
    """A file that cannot be read gives its ``fault``, and never an exception."""
    try:
        if not path.is_file():
            return Returned(path, "It is not a file.")
        if path.stat().st_size > _LARGEST:
            return Returned(path, f"It is larger than {_LARGEST // 10**6} MB.")
        return _parsed(path, json.loads(path.read_bytes()))
    except OSError as error:
        return Returned(path, f"It cannot be opened: {error.strerror}.")
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return Returned(path, "It cannot be read as a notebook.")
