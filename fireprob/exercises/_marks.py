"""Match the returned notebooks to the class, and mark them against the teacher's answers."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ._key import KEY_FILE, Answer, read_key
from ._report import Line, Outcome, write_report
from ._returned import Returned, read_returned
from ._roster import WHOLE_CLASS, folded, identity

_NO_NAME = ("", "your name", WHOLE_CLASS)


def _notebook_files(folder: Path) -> Iterator[Path]:
    """Also those to which a browser or a mail program has added an ending. Jupyter's checkpoints are left out."""
    for path in sorted(folder.rglob("*")):
        hidden = any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
        if ".ipynb" in path.name.lower() and not hidden and not path.is_dir():
            yield path


def _outcome(right: Answer, returned: Returned) -> Outcome:
    given = returned.recorded(right.task)
    if right.tolerance is None:
        return Outcome(right, given, None)
    if right.kind == "practice":  # it prints its verdict in place of the answer
        reply = returned.replies.get(right.task)
        return Outcome(right, reply, int(reply == "correct."))
    try:
        is_right = abs(float(given or "nan") - float(right.answer)) <= right.tolerance
    except ValueError:
        is_right = False
    return Outcome(right, given, int(is_right))


class _Class:
    """Who was given which sheets, and which of them a file is."""

    def __init__(self, folder: Path, key: Sequence[Answer]) -> None:
        self.folder = folder
        self.answers: dict[tuple[str, str], list[Answer]] = defaultdict(list)
        for each in key:
            self.answers[each.student, each.sheet].append(each)
        self.sheets = list(dict.fromkeys(each.sheet for each in key))
        self.by_name = {identity(each.student): each.student for each in key}
        self.has_roster = list(self.by_name) != [WHOLE_CLASS]
        self.by_folder = {folded(each.folder): each.student for each in key} if self.has_roster else {}

    def sheet_of(self, returned: Returned) -> str:
        """By what it holds, or else by its file's name."""
        return returned.sheet or next((sheet for sheet in self.sheets if sheet in returned.path.name), "")

    def student_of(self, returned: Returned) -> str:
        """The owner of the folder that it lies in, or else the student that it names. With neither, ``""``."""
        for part in returned.path.relative_to(self.folder).parts[:-1]:
            if folded(part) in self.by_folder:
                return self.by_folder[folded(part)]
        name = identity(returned.student)
        if self.has_roster:
            return self.by_name.get(name, "")
        if name in _NO_NAME:
            return f"no name in {self.file_of(returned)}" if returned.work else ""
        return self.by_name.setdefault(name, returned.student.strip())

    def file_of(self, returned: Returned) -> str:
        return returned.path.relative_to(self.folder).as_posix()

    def answers_for(self, student: str, sheet: str) -> list[Answer]:
        return self.answers.get((student if self.has_roster else WHOLE_CLASS, sheet), [])

    def expected(self) -> list[tuple[str, str]]:
        """The students and sheets that should have come back. With no roster, of those who handed in any."""
        if self.has_roster:
            return list(self.answers)
        students = [student for name, student in self.by_name.items() if name != WHOLE_CLASS]
        return [(student, sheet) for student in students for sheet in self.sheets]


def _marked_line(group: _Class, student: str, sheet: str, returned: Returned) -> Line:
    answers = group.answers_for(student, sheet)
    outcomes = [_outcome(right, returned) for right in answers]
    status = "marked"
    notes = []
    if returned.path.name != f"{sheet}.ipynb":
        status = "renamed"
    if not any(each.given for each in outcomes):
        status = "no answers"
        notes.append("It was not answered, not run, or saved without its outputs.")
        if any(reply == "correct." for reply in returned.replies.values()):
            notes = ["It was solved as a practice sheet, which has other numbers and records no answers."]
    if group.has_roster and identity(returned.student) != identity(student):
        notes.append(f"It names {returned.student!r}, but is marked with the numbers of this folder's student.")
    if answers[0].kind == "practice":
        notes.append("A practice hand-out: these are the verdicts that the sheet printed.")
    return Line(student, sheet, status, group.file_of(returned), " ".join(notes), outcomes, returned.explanations)


def _lines(group: _Class) -> list[Line]:
    copies: dict[tuple[str, str], list[Returned]] = defaultdict(list)
    unmarked = []
    for returned in map(read_returned, _notebook_files(group.folder)):
        is_reading = (returned.path.parent / "exercises").is_dir() and not returned.sheet and not returned.replies
        if is_reading and not returned.fault:
            continue
        student = group.student_of(returned)
        sheet = group.sheet_of(returned)
        file = group.file_of(returned)
        if returned.fault:
            unmarked.append(Line(student, sheet, "broken", file, returned.fault))
        elif sheet not in group.sheets or not (returned.sheet or returned.replies):
            unmarked.append(Line(student, "", "not a sheet", file, "It is none of this hand-out's sheets."))
        elif student and group.answers_for(student, sheet):
            copies[student, sheet].append(returned)
        elif group.has_roster:
            unmarked.append(Line(returned.student, sheet, "unknown student", file, "Move it to its student's folder."))

    lines = []
    broken = {(line.student, line.sheet) for line in unmarked if line.status == "broken"}
    for student, sheet in dict.fromkeys([*group.expected(), *copies]):
        # The copy with the most work counts, and of equals the newest.
        found = sorted(copies[student, sheet], key=lambda each: (each.work, each.path.stat().st_mtime), reverse=True)
        if found:
            lines.append(_marked_line(group, student, sheet, found[0]))
        elif (student, sheet) not in broken:
            lines.append(Line(student, sheet, "missing", "", "No notebook was found."))
        for other in (each for each in found[1:] if each.work):
            note = f"Not marked, since {group.file_of(found[0])} is."
            lines.append(Line(student, sheet, "second copy", group.file_of(other), note))
    order = {student: place for place, student in enumerate(group.by_name.values())}
    return sorted([*lines, *unmarked], key=lambda line: (order.get(line.student, len(order)), line.sheet))


def mark(folder: str | os.PathLike[str], answers: str | os.PathLike[str] | None = None) -> Path:
    """Mark a class's returned sheets from their stored outputs, without running any of their code.

    A task earns 1 if the answer recorded last lies within its tolerance, and else 0. Predictions earn nothing, and
    explanations are gathered for you to read. A missing, renamed or broken notebook gets its own line.

    Parameters
    ----------
    folder
        Holds the notebooks, at any depth and under any names. One in a student's folder is that student's. Any other
        belongs to the student that it names.
    answers
        The ``answers.csv`` that ``hand_out`` wrote. With None, the default, the one in ``folder``.

    Returns
    -------
    pathlib.Path
        ``marks.csv`` in ``folder``, with a line for each student and sheet, and a column for each task and each
        explanation. ``marks.html`` beside it shows the same for reading, with each answer beside the right one.
        Earlier files that differ are kept, as ``marks-1.csv`` and so on.

    Examples
    --------
    >>> import tempfile
    >>> import pandas as pd
    >>> from fireprob.exercises import hand_out
    >>> with tempfile.TemporaryDirectory() as week:
    ...     answers = hand_out(week, ["Ada"], sheets=["02"])
    ...     print(pd.read_csv(mark(week)).loc[0, ["student", "status"]].tolist())
    ['Ada', 'no answers']
    """
    folder = Path(folder).expanduser()
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder. Name the one that holds the returned notebooks.")
    key = read_key(Path(answers).expanduser() if answers else folder / KEY_FILE)
    return write_report(folder, _lines(_Class(folder, key)), key)
