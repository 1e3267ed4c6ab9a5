"""The teacher's side: sheets without their solutions, a folder for each student."""

from __future__ import annotations

import json
import os
import secrets
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._core import checks
from .._core.runtime import progress
from . import _nbgrader
from ._blank import Notebook, blank
from ._course import course_files, course_folder
from ._judges import Computed
from ._key import KEY_FILE, Answer, warn_of_shared_answers, write_key
from ._links import drop_dead_links, pictures
from ._roster import WHOLE_CLASS, identity, student_folders
from ._tasks import GivenValue, Task, digest, read_checks

_SOLUTION = "_solution.ipynb"


@dataclass(frozen=True)
class _Solved:
    """One sheet, solved for one student."""

    student: str
    sheet: str
    given: list[GivenValue]
    answers: list[Answer]
    record: dict[str, Any]  # what the student's ``Sheet`` reads


def _solve(source: Path, sheet: str, student: str, folder: str, practice: bool) -> _Solved:
    given, tasks = read_checks(source / "exercises" / "checks" / f"{sheet}.py", student, marked=not practice)
    numbers = "; ".join(f"{each.name} = {each.value}" for each in given)
    kind = "practice" if practice else "marked"
    answers = []
    shown = {}
    for number, task in tasks.items():
        judge = Computed(task)
        tolerance = float(task.tolerance) if isinstance(task, Task) else None
        answers.append(Answer(student, sheet, number, judge.answer(), tolerance, numbers, folder, kind))
        shown[number] = judge.sealed(secrets.token_hex(8)) if practice else {"options": judge.options}
    record = {"student": student, "marked": not practice, "given": given, "tasks": shown}
    return _Solved(student, sheet, given, answers, record)


def _chosen(source: Path, sheets: Iterable[str] | None) -> list[str]:
    known = [path.name.removesuffix(_SOLUTION) for path in sorted(source.glob(f"exercises/*{_SOLUTION}"))]
    if not known:
        raise ValueError(f"{source} has no exercises/*{_SOLUTION} to make sheets from.")
    by_number = {name.partition("_")[0].lstrip("0"): name for name in known}
    asked = known if sheets is None else [sheets] if isinstance(sheets, str) else sheets
    chosen = {checks.choice("sheet", by_number.get(str(each).lstrip("0"), each), known) for each in asked}
    if not chosen:
        raise ValueError("sheets is empty. Name at least one, or give None for all.")
    return sorted(chosen)


def _read(path: Path) -> Notebook:
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except ValueError as error:
        raise ValueError(f"{path} is not a notebook: {error}") from None


def _write(path: Path, content: bytes | dict[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content, indent=1).encode())


def _reading(source: Path, sheets: Sequence[str]) -> dict[Path, bytes | Notebook]:
    """What every student gets beside the sheets.

    It is only what is known to hold no answers: a teacher's folder may have notes, or an earlier hand-out.
    """
    files = course_files(source)
    at_top = [file for file in files if len(file.parts) == 1]
    notebooks = {
        file: _read(source / file) for file in at_top if file.suffix == ".ipynb" and _SOLUTION not in file.name
    }
    shown = {Path(picture) for notebook in notebooks.values() for picture in pictures(notebook)}
    others = [file for file in files if file.parts[0] == "data" or file in shown]
    handed_out = {*notebooks, *others, *(Path("exercises", f"{sheet}.ipynb") for sheet in sheets)}
    for notebook in notebooks.values():
        drop_dead_links(notebook, source, {source / file for file in handed_out})
    return {**notebooks, **{file: (source / file).read_bytes() for file in others}}


def _write_folders(draft: Path, source: Path, folders: dict[str, str], solved: Sequence[_Solved]) -> None:
    sheets = sorted({each.sheet for each in solved})
    reading = _reading(source, sheets)
    for folder in folders.values():
        for file, content in reading.items():
            _write(draft / folder / file, content)
    handed_out = {source / file for file in reading} | {source / "exercises" / f"{sheet}.ipynb" for sheet in sheets}
    for each in solved:
        solution = _read(source / "exercises" / f"{each.sheet}{_SOLUTION}")
        notebook = blank(solution, None if each.student == WHOLE_CLASS else each.student)
        drop_dead_links(notebook, source / "exercises", handed_out)
        # By these, marking knows a renamed sheet, and tells the student's words from the questions.
        questions = [digest(cell["source"].strip()) for cell in notebook["cells"] if cell["cell_type"] != "code"]
        notebook["metadata"]["fireprob"] = {"sheet": each.sheet, "student": each.student, "questions": questions}
        exercises = draft / folders[each.student] / "exercises"
        _write(exercises / f"{each.sheet}.ipynb", notebook)
        _write(exercises / "checks" / f"{each.sheet}.json", each.record)


def _write_for_nbgrader(draft: Path, source: Path, solved: Sequence[_Solved]) -> None:
    _write(draft / "nbgrader_config.py", _nbgrader.CONFIG.encode())
    for sheet in sorted({each.sheet for each in solved}):
        students = [each for each in solved if each.sheet == sheet]
        assignment = draft / "source" / sheet
        solution = _read(source / "exercises" / f"{sheet}{_SOLUTION}")
        notebook = _nbgrader.source_notebook(solution, [answer for each in students for answer in each.answers])
        drop_dead_links(notebook, assignment, set())
        _write(assignment / f"{sheet}.ipynb", notebook)
        record = students[0].record
        if [each.student for each in students] != [WHOLE_CLASS]:
            roster = {digest(identity(each.student)): each.given for each in students}
            record = {"marked": True, "roster": roster, "tasks": record["tasks"]}
        _write(assignment / "checks" / f"{sheet}.json", record)
        if any("data/" in cell["source"] for cell in notebook["cells"]):
            for file in course_files(source / "data"):
                _write(assignment / "data" / file, (source / "data" / file).read_bytes())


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
        A copy made by ``fireprob lab``, with sheets of your own. With None, the default, the package's.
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
    folder = Path(folder).expanduser().resolve()
    source = Path(source).expanduser() if source else course_folder()
    folders = student_folders(students)
    chosen = _chosen(source, sheets)
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise ValueError(f"{folder} is not empty. Name a new folder, so that nothing is overwritten.")

    solved = []
    with progress("Computing the answers", len(folders) * len(chosen), "sheets") as advance:
        for student, own_folder in folders.items():
            for sheet in chosen:
                solved.append(_solve(source, sheet, student, own_folder, practice))
                advance(1)
    answers = [answer for each in solved for answer in each.answers]
    if not practice:
        warn_of_shared_answers(answers)

    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.parent) as scratch:  # a failure leaves no half of a class
        draft = Path(scratch)
        if nbgrader:
            _write_for_nbgrader(draft, source, solved)
        else:
            _write_folders(draft, source, folders, solved)
        write_key(draft / KEY_FILE, answers)
        folder.mkdir(exist_ok=True)
        for each in list(draft.iterdir()):
            each.rename(folder / each.name)
    return folder / KEY_FILE
