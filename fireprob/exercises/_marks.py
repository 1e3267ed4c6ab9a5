"""Account for every returned file, and mark each student's sheets against the teacher's answers."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from ._class import Class
from ._course import INSTRUCTIONS, course_reading
from ._files import files_in
from ._key import KEY_FILE, read_key
from ._outcomes import outcome
from ._report import Line, write_report
from ._returned import Returned, read_returned
from ._roster import TEACHERS_FILE


def _handed_out(files: Sequence[Returned], sheets: Sequence[str]) -> set[str]:
    """The places of the files that went out with the sheets: beside each ``exercises`` folder that came back."""
    names = {INSTRUCTIONS, *(file.as_posix() for file in course_reading())}
    names.update(name for each in files for name in each.files)
    names.update(name for sheet in sheets for name in (f"{sheet}.ipynb", f"exercises/checks/{sheet}.json"))
    roots = {match[0] for each in files if (match := re.match(r"(.*/)?(?=exercises/)", str(each.place)))}
    return {root + name for root in roots for name in names}


def _is_teachers(returned: Returned) -> bool:
    """The answers and earlier marks. Left out, so that marking again gives the same page."""
    return not returned.is_notebook and bool(TEACHERS_FILE.fullmatch(str(returned.place)))


def _needless(returned: Returned, handed_out: set[str]) -> str:
    """What a file is, if nobody need look at it."""
    if returned.place.is_hidden:
        return "Hidden files, such as Jupyter's checkpoints"
    if returned.cells or returned.fault:
        return ""
    if handed_out.intersection(accumulate(returned.place.parts, "{}/{}".format)):  # one of them may be a zip
        return "The hand-out's own files"
    if any(sender.is_receipt for sender in returned.senders):
        return "Blackboard's receipts, which may hold a student's comment"
    return ""


def _unmarked_line(group: Class, returned: Returned) -> Line | None:
    """For a file that is not a student's sheet."""
    student, sheet, file = group.student_of(returned), group.sheet_of(returned), str(returned.place)
    if returned.fault:
        return Line(student, sheet, "broken", file, returned.fault)
    if not returned.is_notebook:
        return Line(student, "", "not read", file, "It is neither a notebook nor a zip with files.")
    if returned.is_solution:
        return Line(student, "", "solution", file, "A worked solution is never marked.")
    if not returned.cells:
        return Line(student, "", "not a sheet", file, "It opens no sheet. A lesson has the same name as its sheet.")
    if sheet not in group.sheets:
        return Line(student, "", "not a sheet", file, "It is none of this hand-out's sheets.")
    if not group.answers_for(student, sheet):
        advice = f"{KEY_FILE} has no such student for this sheet. Move it to its student's folder."
        return Line(student or returned.student, sheet, "unknown student", file, advice)
    return None


def _marked_line(group: Class, student: str, sheet: str, returned: Returned) -> Line:
    answers = group.answers_for(student, sheet)
    outcomes = [outcome(right, returned) for right in answers]
    doubted = defaultdict(list)
    for each in outcomes:
        if each.doubt:
            doubted[each.doubt].append(each.right.task)
    notes = [f"Task{'s' * (len(tasks) > 1)} {', '.join(tasks)}: {doubt}" for doubt, tasks in doubted.items()]
    status = "marked" if returned.name.startswith(f"{sheet}.") else "renamed"
    if not any(each.given for each in outcomes):
        status = "no answers"
        if any(reply == "correct." for _, reply in returned.replies):
            notes = ["It was solved as a practice sheet, which has other numbers and records no answers."]
    if strange := sorted({task for task, _ in returned.replies} - {each.task for each in answers}):
        notes.append(f"{KEY_FILE} lacks its task {strange[0]}. Has a spreadsheet changed the numbers of the tasks?")
    if group.has_roster and group.named_in(returned) != student:
        notes.append(f"It names {returned.student!r}, but is marked with the numbers of {student}.")
    elif student.isdigit() and returned.student.isdigit():
        student = returned.student  # with the leading zeros that a spreadsheet has dropped
    if answers[0].kind == "practice":
        notes.append("A practice hand-out: these are the verdicts that the sheet printed.")
    student = student or f"no name in {returned.place}"
    return Line(student, sheet, status, str(returned.place), " ".join(notes), outcomes, returned.explanations)


def _is_blank(returned: Returned, line: Line) -> bool:
    """Whether it lies where it was handed out, with nothing run or written."""
    in_place = returned.place.parts[-2:] == ("exercises", f"{line.sheet}.ipynb")
    handed_in = returned.place.in_zip or returned.senders
    was_run = any(cell.run.order or cell.replies for cell in returned.cells)
    is_written = line.explanations or any(each.doubt for each in line.outcomes)
    return in_place and not (handed_in or was_run or is_written)


def _lateness(returned: Returned, line: Line) -> tuple[object, ...]:
    """The last copy with answers counts. A download often gives all files one time, so others come before it."""
    attempt = max((sender.attempt for sender in returned.senders), default="")
    last_run = max(cell.run.time for cell in returned.cells)
    numbers = [int(digits) for digits in re.findall(r"\d{1,20}", str(returned.place))]  # as in "sheet (2).ipynb"
    return line.status != "no answers", attempt, last_run, returned.place.saved, numbers


def _one_of(group: Class, copies: list[tuple[Returned, Line]]) -> list[Line]:
    """The line of the copy that counts, and then those of the others."""
    counted, *others = (line for _, line in sorted(copies, key=lambda copy: _lateness(*copy), reverse=True))
    notes = [counted.note]
    if better := [other for other in others if other.earned > counted.earned]:
        notes.append(f"Another copy, {better[0].file}, would earn {better[0].earned}.")
    senders = sorted({group.uploader(returned) for returned, _ in copies} - {""})
    if len(senders) > 1:
        notes.append(f"Copies in this name came from {' and '.join(senders)}.")
    lines = [replace(counted, note=" ".join(notes).strip())]
    for other in others:
        note = f"It would earn {other.earned} of {other.out_of}, but {counted.file} counts. {other.note}"
        lines.append(Line(other.student, other.sheet, "second copy", other.file, note.strip()))
    return lines


def _lines(group: Class, files: Sequence[Returned]) -> tuple[list[Line], dict[str, list[str]]]:
    """Each file gets a line, or else is set aside under what it is."""
    handed_out = _handed_out(files, group.sheets)
    lines = []
    set_aside = defaultdict(list)
    copies = defaultdict(list)
    blanks = set()
    for returned in files:
        if kind := _needless(returned, handed_out):
            set_aside[kind].append(str(returned.place))
        elif line := _unmarked_line(group, returned):
            lines.append(line)
        else:
            student, sheet = group.student_of(returned), group.sheet_of(returned)
            line = _marked_line(group, student, sheet, returned)
            if _is_blank(returned, line):
                set_aside["Blank sheets, as they were handed out"].append(line.file)
                blanks.add((student, sheet))
            else:
                copies[student or line.student, sheet].append((returned, line))

    broken = {(line.student, line.sheet) for line in lines if line.status == "broken"}
    marks = [line for found in copies.values() for line in _one_of(group, found)]
    for student, sheet in group.expected():
        if (student, sheet) not in copies and (student, sheet) not in broken:
            note = "Only the blank sheet was found." if (student, sheet) in blanks else "No notebook was found."
            marks.append(Line(student, sheet, "missing", "", note))
    order = {student.lstrip("0"): place for place, student in enumerate(group.by_name.values())}

    def position(line: Line) -> tuple[int, bool, str]:
        return order.get(line.student.lstrip("0"), len(order)), not line.sheet, line.sheet

    return sorted([*marks, *lines], key=position), set_aside


def mark(folder: str | os.PathLike[str], answers: str | os.PathLike[str] | None = None) -> Path:
    """Mark a class's returned sheets from their stored outputs, without running any of their code.

    A task earns 1 if the answer recorded last lies within its tolerance, and else 0. Predictions earn nothing, and
    explanations are gathered for you to read. Each mark of 0 has its reason, and every file is accounted for.

    Parameters
    ----------
    folder
        A folder or a zip with the notebooks, at any depth, under any names and in zips too. One belongs to the student
        who uploaded it to Moodle, Canvas or Blackboard, or else in whose folder it lies, or else whom it names.
    answers
        The ``answers.csv`` that ``hand_out`` wrote. With None, the default, the one in ``folder``, or beside a zip.

    Returns
    -------
    pathlib.Path
        ``marks.csv`` in ``folder`` or beside a zip, with a line for each student and sheet, and a column for each task
        and each explanation. ``marks.html`` shows the same for reading, with each answer beside the right one.
        Earlier files that differ are kept, as ``marks-1.csv`` and so on.

    Examples
    --------
    >>> import tempfile
    >>> import pandas as pd
    >>> from fireprob.exercises import hand_out
    >>> with tempfile.TemporaryDirectory() as week:
    ...     answers = hand_out(week, ["Ada"], sheets=["02"])
    ...     print(pd.read_csv(mark(week)).loc[0, ["student", "status"]].tolist())
    ['Ada', 'missing']
    """
    returned = Path(folder).expanduser()
    if not (returned.is_dir() or (returned.is_file() and returned.suffix.lower() == ".zip")):
        raise ValueError(f"{returned} is not a folder or a zip. Name the one that holds the returned notebooks.")
    folder = returned if returned.is_dir() else returned.parent
    key = read_key(Path(answers).expanduser() if answers else folder / KEY_FILE)
    files = [read_returned(file) for file in files_in(returned)]
    lines, set_aside = _lines(Class(key), [each for each in files if not _is_teachers(each)])
    return write_report(folder, lines, set_aside, key)
