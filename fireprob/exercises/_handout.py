"""The teacher's side: sheets without their solutions, a folder for each student."""

from __future__ import annotations

import os
import secrets
import tempfile
import traceback
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from .._core import checks
from .._core.runtime import progress
from . import _nbgrader
from ._blank import blank
from ._contents import Files, as_bytes, keep_links_to, named_files, read_notebook, reading
from ._course import INSTRUCTIONS, course_files, course_folder, course_reading
from ._judges import Computed
from ._key import KEY_FILE, Answer, warn_of_shared_answers, write_key
from ._roster import WHOLE_CLASS, identity, student_folders
from ._tasks import GivenValue, Task, digest, read_checks
from ._trial import try_sheet

_SOLUTION = "_solution.ipynb"
_LONG_AGO = 10**9  # s, a file time that shows whether a file was written since
_HOW_TO_OPEN = """\
To open this hand-out, install fireprob, go to this folder in a terminal, and run:

    fireprob lab .

That adds nothing to the folder. Your sheets are in exercises/. Leave them there, beside checks/.

To hand a sheet in, choose Kernel > Restart Kernel and Run All Cells. See that no cell shows an error, and that each
task has replied. Save it, and hand in its .ipynb file, or a zip of this folder.
"""


class HandOut(NamedTuple):
    """What was written. The files are those of the source that are not the course's."""

    key: Path
    added: list[Path]
    left: list[Path]


@dataclass(frozen=True)
class _Solved:
    """One sheet, solved for one student."""

    student: str
    sheet: str
    given: list[GivenValue]
    answers: list[Answer]
    record: dict[str, Any]  # what the student's ``Sheet`` reads


def _solve(path: Path, student: str, folder: str, practice: bool) -> _Solved:
    given, tasks = read_checks(path, student, marked=not practice)
    numbers = "; ".join(f"{each.name} = {each.value}" for each in given)
    kind = "practice" if practice else "marked"
    answers = []
    shown = {}
    for number, task in tasks.items():
        judge = Computed(task)
        answer = judge.answer()
        if judge.options and answer not in judge.options:
            raise ValueError(f"The answer to {number}, {answer!r}, is not one of its options.")
        tolerance = float(task.tolerance) if isinstance(task, Task) else None
        answers.append(Answer(student, path.stem, number, answer, tolerance, numbers, folder, kind))
        shown[number] = judge.sealed(secrets.token_hex(8)) if practice else {"options": judge.options}
    if not answers:
        raise ValueError("tasks(given) returns no task.")
    record = {"student": student, "marked": not practice, "given": given, "tasks": shown}
    return _Solved(student, path.stem, given, answers, record)


def _solve_or_explain(source: Path, sheet: str, student: str, folder: str, practice: bool) -> _Solved:
    """The checks are the teacher's code, so any error may come of them."""
    path = source / "exercises" / "checks" / f"{sheet}.py"
    if not path.is_file():
        raise ValueError(f"{sheet}{_SOLUTION} has no checks. Write them in {path}.")
    try:
        return _solve(path, student, folder, practice)
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        where = f"{path}, line {lines[-1]}," if lines else path
        raise ValueError(f"{where} fails for {student}. {type(error).__name__}: {error}") from error


def _chosen(source: Path, sheets: Iterable[str] | None) -> list[str]:
    known = [path.name.removesuffix(_SOLUTION) for path in sorted(source.glob(f"exercises/*{_SOLUTION}"))]
    if not known:
        raise ValueError(f"{source} has no exercises/*{_SOLUTION} to make sheets from.")
    chosen = set()
    for asked in known if sheets is None else [sheets] if isinstance(sheets, str) else map(str, sheets):
        numbered = [name for name in known if name.partition("_")[0].lstrip("0") == asked.lstrip("0")]
        if len(numbered) > 1 and asked not in known:
            raise ValueError(f"sheet = {asked!r} could be {' or '.join(numbered)}. Give its whole name.")
        chosen.add(checks.choice("sheet", numbered[0] if len(numbered) == 1 else asked, known))
    if not chosen:
        raise ValueError("sheets is empty. Name at least one, or give None for all.")
    return sorted(chosen)


def _write(folder: Path, files: Files) -> None:
    for file, content in files.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_bytes(content)


def _place(sheet: str) -> Path:
    return Path("exercises", f"{sheet}.ipynb")


class _Pack:
    """What every student gets."""

    def __init__(self, source: Path, sheets: Sequence[str], with_lessons: bool) -> None:
        self.solutions = {sheet: read_notebook(source / "exercises" / f"{sheet}{_SOLUTION}") for sheet in sheets}
        self.blanks = {_place(sheet): blank(solution) for sheet, solution in self.solutions.items()}
        self.reading = reading(source, self.blanks, with_lessons)
        self.own_files = sorted(set(self.reading) - set(course_reading()))

    def drop_dead_links(self) -> None:
        for place, notebook in self.blanks.items():
            keep_links_to([*self.reading, *self.blanks], place, notebook)

    def for_student(self, solved: Sequence[_Solved]) -> Files:
        files = {**self.reading, Path(INSTRUCTIONS): _HOW_TO_OPEN.encode()}
        for each in solved:
            notebook = blank(self.blanks[_place(each.sheet)], None if each.student == WHOLE_CLASS else each.student)
            # By these, marking knows a renamed sheet, and tells our words and files from the student's.
            notebook["metadata"]["fireprob"] = {
                "sheet": each.sheet,
                "student": each.student,
                "questions": [
                    digest(cell["source"].strip()) for cell in notebook["cells"] if cell["cell_type"] != "code"
                ],
                "files": [file.as_posix() for file in self.own_files],
            }
            files[_place(each.sheet)] = as_bytes(notebook)
            files[Path("exercises", "checks", f"{each.sheet}.json")] = as_bytes(each.record)
        return files

    def try_out(self, solved: Sequence[_Solved]) -> None:
        """In a folder that is thrown away, since a solution may write its results."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            spare = Path(name)
            _write(spare, self.for_student(solved))
            for file in self.own_files:
                os.utime(spare / file, (_LONG_AGO, _LONG_AGO))
            for each in solved:
                sheet = self.blanks[_place(each.sheet)]
                try_sheet(self.solutions[each.sheet], sheet, spare / "exercises", each.answers)
            for file in self.own_files:
                if (spare / file).exists() and (spare / file).stat().st_mtime != _LONG_AGO:
                    raise ValueError(f"A solution writes {file}, so it may hold answers. Take it out of the source.")

    def assignment(self, solved: Sequence[_Solved]) -> Files:
        """One sheet for nbgrader, solved for the whole class. It is one folder, with the data inside and no lesson."""
        sheet, record = solved[0].sheet, solved[0].record
        if [each.student for each in solved] != [WHOLE_CLASS]:
            roster = {digest(identity(each.student)): each.given for each in solved}
            record = {"marked": True, "roster": roster, "tasks": record["tasks"]}
        answers = [answer for each in solved for answer in each.answers]
        notebook = _nbgrader.source_notebook(self.solutions[sheet], answers)
        reads_data = any("data/" in cell["source"] for cell in notebook["cells"])
        named = set(named_files(_place(sheet), self.blanks[_place(sheet)]))
        files = {}
        for file, content in self.reading.items():
            if file.parts[0] == "data" and reads_data:
                files[file] = content
            elif file.parts[0] == "exercises" and file in named:
                files[file.relative_to("exercises")] = content
            elif file in named:
                raise ValueError(f"For nbgrader, {file} must lie beside the sheet {sheet}, or in data/.")
        keep_links_to(files, Path(f"{sheet}.ipynb"), notebook)
        return {**files, Path(f"{sheet}.ipynb"): as_bytes(notebook), Path("checks", f"{sheet}.json"): as_bytes(record)}


def _not_the_courses(source: Path, pack: _Pack) -> tuple[list[Path], list[Path]]:
    """The teacher's own files: those that go, and those that stay."""
    ours = set(course_files(course_folder()))
    added = sorted({*pack.reading, *pack.blanks} - ours)
    return added, [file for file in course_files(source) if file not in ours and file not in added]


def write_hand_out(
    folder: Path, students: Iterable[str | int], sheets: Iterable[str] | None, source: Path | None, kind: str
) -> HandOut:
    """``hand_out``, of the kind ``"marked"``, ``"practice"`` or ``"nbgrader"``."""
    folder = folder.expanduser().resolve()
    source = source.expanduser().resolve() if source else course_folder()
    folders = student_folders(students)
    chosen = _chosen(source, sheets)
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise ValueError(f"{folder} is not empty. Name a new folder, so that nothing is overwritten.")
    pack = _Pack(source, chosen, with_lessons=kind != "nbgrader")
    added, left = _not_the_courses(source, pack)
    if kind != "nbgrader":
        pack.drop_dead_links()

    solved: dict[str, list[_Solved]] = {student: [] for student in folders}
    with progress("Computing the answers", len(folders) * len(chosen), "sheets") as advance:
        for place, (student, own_folder) in enumerate(folders.items()):
            for sheet in chosen:
                solved[student].append(_solve_or_explain(source, sheet, student, own_folder, kind == "practice"))
                advance(1)
            if place == 0:
                pack.try_out(solved[student])
    answers = [answer for own in solved.values() for each in own for answer in each.answers]
    if kind != "practice":
        warn_of_shared_answers(answers)

    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.parent) as scratch:  # a failure leaves no half of a class
        draft = Path(scratch)
        if kind == "nbgrader":
            _write(draft, {Path("nbgrader_config.py"): _nbgrader.CONFIG.encode()})
            for same_sheet in zip(*solved.values(), strict=True):
                _write(draft / "source" / same_sheet[0].sheet, pack.assignment(same_sheet))
        else:
            for student, own_folder in folders.items():
                _write(draft / own_folder, pack.for_student(solved[student]))
        write_key(draft / KEY_FILE, answers)
        folder.mkdir(exist_ok=True)
        for each in list(draft.iterdir()):
            each.rename(folder / each.name)
    return HandOut(folder / KEY_FILE, added, left)


def hand_out(
    folder: str | os.PathLike[str],
    students: Iterable[str | int],
    sheets: Iterable[str] | None = None,
    source: str | os.PathLike[str] | None = None,
    *,
    practice: bool = False,
    nbgrader: bool = False,
) -> Path:
    """Write a folder for each student, with the notebooks, their data and the blank sheets.

    The sheets are for marked work. They hold the student's numbers and nothing about the answers, and they record
    the answers given, for ``mark``. The worked solutions of the package's own sheets are public, so write your own
    for an exam.

    Before anything is written, each sheet is run with the first student's numbers. Blank, it must open and earn
    nothing. With its solution it must earn every mark.

    Parameters
    ----------
    folder
        Must be new or empty.
    students
        Names or numbers, in any script. Each decides that student's numbers. ``["class"]`` makes one folder for all,
        in which each student puts in their own name.
    sheets
        Only these, as ``"01"`` or in full. With None, the default, all.
    source
        A copy made by ``fireprob lab``, with sheets of your own. With None, the default, the package's. Of its
        other files only the course's own go, and those that a sheet or a lesson links to or names in quotes.
    practice
        If True, the sheets reply to each answer with a hint, so trying many values finds it. False by default.
    nbgrader
        If True, write a course folder for nbgrader instead, with an assignment for each sheet. False by default.

    Returns
    -------
    pathlib.Path
        The teacher's ``answers.csv`` in ``folder``. It has a row for each student and task, with the answer, its
        tolerance, and the student's numbers and folder.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as week:
    ...     answers = hand_out(week, ["Ada", "Bo"], sheets=["02"])
    ...     print(sorted(each.name for each in answers.parent.iterdir()))
    ['Ada', 'Bo', 'answers.csv']
    """
    if practice and nbgrader:
        raise ValueError("practice and nbgrader cannot go together: nbgrader's sheets are marked.")
    kind = "practice" if practice else "nbgrader" if nbgrader else "marked"
    return write_hand_out(Path(folder), students, sheets, Path(source) if source else None, kind).key
