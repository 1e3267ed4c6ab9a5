"""Mark one task of a returned sheet, and say why if it earns nothing."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from ._judges import slip
from ._key import Answer
from ._returned import Cell, Returned
from ._runs import code_digest

_UNANSWERED = "not answered"
_ASSIGNMENT = re.compile(r"^([\w, ]{1,200})=(?!=)([^#\n]*)", re.MULTILINE)


class Outcome(NamedTuple):
    """One task of one student. A prediction has no mark."""

    right: Answer
    given: str | None
    mark: int | None
    reason: str = ""  # for a mark of 0
    doubt: str = ""  # why the teacher should look: the student may know better than the mark says
    code: str = ""


def _number(text: str | None) -> float:
    try:
        return float(text or "nan")
    except ValueError:
        return math.nan


def _recorded(reply: str) -> str | None:
    """The answer as a marked sheet printed it."""
    found = re.fullmatch(r"recorded (.+)\.", reply)
    return found[1].strip("'\"") if found else None


def _assignments(cell: Cell) -> list[tuple[str, str]]:
    """Each name that it sets, with the code after the equals sign."""
    lines = _ASSIGNMENT.findall(cell.code)
    return [(name.strip(), value.strip()) for names, value in lines for name in names.split(",")]


def _typed(task: str, cell: Cell, returned: Returned) -> list[str]:
    """What the code now gives as the answer: each value of the checked name, in the nearest cell that sets it."""
    checked = cell.checks.get(task, "None").strip()
    if not checked.isidentifier() or checked == "None":
        return [checked]
    for each in reversed(returned.cells[: cell.number]):
        if values := [value for name, value in _assignments(each) if name == checked]:
            return values
    return ["None"]


def _label(cell: Cell) -> str:
    return f"the cell of task {next(iter(cell.checks))}" if cell.checks else f"code cell {cell.number}"


def _changed(cell: Cell, returned: Returned) -> str:
    """Whether its code, or that of a cell which it uses, is no longer the code that was run."""
    if not cell.run.history:
        return ""
    if code_digest(cell.code) != cell.run.history[-1]:
        return "Its cell was changed, and not run again."
    used = set(re.findall(r"\w+", cell.code)) - set(dict(_assignments(cell)))
    for above in reversed(returned.cells[: cell.number - 1]):
        names = used & set(dict(_assignments(above)))
        if names and code_digest(above.code) not in cell.run.history:
            return f"It was not run again after {_label(above)} was changed."
        used -= names
    return ""


def _mishap(task: str, cell: Cell, returned: Returned) -> str:
    """What kept the answer in a cell from being recorded as it stands."""
    reply = dict(cell.replies).get(task)
    typed = _typed(task, cell, returned)
    if reply is None and cell.error:
        return f"Its cell raised {cell.error}."
    if typed[-1] == "None" and (reply is None or reply.startswith(_UNANSWERED)):
        return "Its answer is set back to None in the same cell." if set(typed) != {"None"} else ""
    if reply is None:
        failed = [above for above in returned.cells[: cell.number] if above.error]
        if failed:
            return f"Answered but not run, since {_label(failed[-1])} raised {failed[-1].error}."
        return "Answered but not run, or saved without its outputs."
    if changed := _changed(cell, returned):
        return changed
    if reply.startswith("the answer must"):
        return f"Not recorded: {reply}"
    now, then = _number(typed[-1]), _number(_recorded(reply))
    differs = math.isfinite(now + then) and not math.isclose(now, then, rel_tol=1e-8)
    if not cell.run.history and (differs or reply.startswith(_UNANSWERED)):
        return "Its cell was changed, and not run again."
    return ""


def _wrong(right: Answer, given: str) -> str:
    if right.kind == "practice":
        return f"The sheet replied: {given}"
    answer, tolerance = float(right.answer), right.tolerance or 0
    likely = slip(_number(given), lambda value: abs(value - answer) <= tolerance)
    return f"{given} is not {right.shown}. {likely or ''}".strip()


def outcome(right: Answer, returned: Returned) -> Outcome:
    """Of several answers to a task the one that was run last counts, so a list of guesses gains nothing."""
    task = right.task
    cells = [cell for cell in returned.cells if task in cell.checks or task in dict(cell.replies)]
    cells.sort(key=lambda cell: cell.run[:2])
    replies = [reply for cell in cells for number, reply in cell.replies if number == task]
    if right.kind == "practice" and right.tolerance is not None:  # it prints its verdict in place of the answer
        answers = [reply for reply in replies if not reply.startswith(_UNANSWERED)]
        is_right = answers[-1:] == ["correct."]
    else:
        answers = list(filter(None, map(_recorded, replies)))
        if right.tolerance is None:
            return Outcome(right, answers[-1] if answers else None, None)
        is_right = bool(answers) and abs(_number(answers[-1]) - float(right.answer)) <= right.tolerance

    given = answers[-1] if answers else None
    doubts = []
    if others := [each for each in dict.fromkeys(answers) if each != given]:
        doubts.append(f"It has {len(others) + 1} answers. {given} was run last and counts, not {others[-1]}.")
    if is_right:
        return Outcome(right, given, 1, doubt=" ".join(doubts))
    doubts += [_mishap(task, cell, returned) for cell in cells] if cells else ["No cell checks it."]
    doubt = " ".join(filter(None, dict.fromkeys(doubts)))
    reason = f"{_wrong(right, given)} {doubt}".strip() if given else doubt or "Not answered."
    return Outcome(right, given, 0, reason, doubt, "\n\n".join(cell.code for cell in cells))
