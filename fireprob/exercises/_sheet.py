"""The student's side of a sheet."""

from __future__ import annotations

import json
import math
import os
import re
import reprlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks, views
from .._core.docstrings import documented
from ._judges import Computed, Sealed
from ._roster import WHOLE_CLASS, folded, identity
from ._runs import store_run
from ._tasks import GivenValue, by_name, digest, read_checks

_NUMBER = """
number
    The task, as ``"1.2"``.
"""


class Sheet:
    """One student's numbers for one sheet, and the check of their answers.

    A practice sheet replies to each answer at once. A marked hand-out knows no answers, and records those given in
    the notebook's output, where ``mark`` reads them.

    Parameters
    ----------
    name
        The sheet. Its checks are ``checks/NAME.py``, or ``checks/NAME.json`` in a hand-out.
    student
        A name or number, by default none. The same one always gets the same numbers, whatever its case and spacing.
        A hand-out takes only the name it was made for, unless it was made for the whole class.
    folder
        Where ``checks`` lies; by default the notebook's own folder.

    Attributes
    ----------
    given
        The student's numbers by name, as in ``sheet.given.cover``. A notebook shows the sheet as a table of them.

    Examples
    --------
    >>> import tempfile
    >>> from fireprob.exercises import hand_out
    >>> with tempfile.TemporaryDirectory() as week:
    ...     answers = hand_out(week, ["Ada"], sheets=["02"])
    ...     sheet = Sheet("02_cracking_coefficients", "Ada", f"{week}/Ada/exercises")
    >>> sheet.given.beta in (3.72, 4.26, 4.75)
    True
    """

    def __init__(self, name: str, student: str | int = "", folder: str | os.PathLike[str] = ".") -> None:
        found = {path.stem: path for kind in ("py", "json") for path in sorted(Path(folder).glob(f"checks/*.{kind}"))}
        if not found:
            raise ValueError(f"{Path(folder).resolve()} has no checks folder. Keep a sheet in the folder it came in.")
        path = found[checks.choice("name", name, found)]
        self.name = name
        self.student = str(student)
        self._folder = path.resolve().parents[1]
        self._answers: dict[str, float | str] = {}
        self._judges: dict[str, Computed | Sealed]
        if path.suffix == ".py":
            self._values, tasks = read_checks(path, self.student)
            self._judges = {number: Computed(task) for number, task in tasks.items()}
            self._options = {number: judge.options for number, judge in self._judges.items()}
        else:
            record = json.loads(path.read_text(encoding="utf-8"))
            self._values = [GivenValue(*row) for row in _numbers_for(self.student, record)]
            self._judges = {} if record.get("marked") else {key: Sealed(each) for key, each in record["tasks"].items()}
            self._options = {number: each.get("options") for number, each in record["tasks"].items()}
        self.given = by_name(self._values)

    @documented(_NUMBER)
    def check(self, number: str, answer: ArrayLike | str | None) -> None:
        """Print whether an answer is right, or else a hint. On a marked sheet, print the answer as recorded.

        Parameters
        ----------
        answer
            One number in the unit that the task asks for, one of a prediction's words, or None for no answer yet.

        Examples
        --------
        >>> import tempfile
        >>> from fireprob.exercises import hand_out
        >>> with tempfile.TemporaryDirectory() as week:
        ...     answers = hand_out(week, ["Ada"], sheets=["02"])
        ...     sheet = Sheet("02_cracking_coefficients", "Ada", f"{week}/Ada/exercises")
        >>> sheet.check("2.2", 1.875)
        Task 2.2: recorded 1.875.
        """
        number = checks.choice("number", str(number), self._options)
        print(f"Task {number}: {self._reply(number, answer)}")
        if not self._judges:
            store_run()

    @documented(_NUMBER)
    def assert_right(self, number: str, answers: Mapping[str, float], tolerance: float) -> None:
        """Raise unless the last answer to a task was right. It is the hidden test of a sheet for nbgrader.

        Parameters
        ----------
        answers
            The right answer for each student. Where nbgrader's id of the student is one of these names, it decides
            whose answer counts. Else the name on the sheet does.
        tolerance
            How far off a right answer may be, in its own unit.

        Raises
        ------
        AssertionError
            If the answer is wrong, or none was given.

        Examples
        --------
        >>> import tempfile
        >>> from fireprob.exercises import hand_out
        >>> with tempfile.TemporaryDirectory() as week:
        ...     answers = hand_out(week, ["Ada"], sheets=["02"])
        ...     sheet = Sheet("02_cracking_coefficients", "Ada", f"{week}/Ada/exercises")
        >>> sheet.assert_right("2.2", {"Ada": 1.9}, 0.003)
        Traceback (most recent call last):
        AssertionError: Task 2.2 has no answer.
        """
        given = self._answers.get(number)
        if not isinstance(given, float):
            raise AssertionError(f"Task {number} has no answer.")
        right = {identity(student): answer for student, answer in answers.items()}
        nbgrader_id = self._folder.parent.name  # it runs a sheet in autograded/ID/ASSIGNMENT
        names = [name for name in map(identity, (nbgrader_id, self.student, WHOLE_CLASS)) if name in right]
        if not names:
            raise AssertionError(f"{self.student!r} is not on the class list.")
        if abs(given - right[names[0]]) > tolerance:
            raise AssertionError(f"Task {number}: {given:.6g} is not {right[names[0]]:.6g} ± {tolerance:g}.")

    def _reply(self, number: str, answer: Any) -> str:
        self._answers.pop(number, None)
        if answer is None:
            return "not answered yet."
        options = self._options[number]
        value = _one_option(answer, options) if options else _one_number(answer)
        if value is None and options:
            return f"answer with one of {', '.join(map(repr, options))}."
        if value is None:
            return f"the answer must be one finite number. {_why_no_number(answer)}"
        self._answers[number] = value
        if not self._judges:
            return f"recorded {value!r}." if options else f"recorded {value:.10g}."
        if options:
            return f"noted. Task {self._judges[number].settled_by} will tell."
        return self._judges[number].objection(value) or "\n".join(["correct.", *self._settled_by(number)])

    def _settled_by(self, solved: str) -> list[str]:
        """The verdicts on the predictions that this task settles."""
        verdicts = []
        for number, guess in self._answers.items():
            if self._judges[number].settled_by == solved:
                verdict = "holds." if self._judges[number].objection(guess) is None else "does not hold. Why not?"
                verdicts.append(f"Your prediction in {number}, {guess!r}, {verdict}")
        return verdicts

    def _table(self) -> views.Table:
        rows = [
            {"Quantity": each.meaning, "Value": each.value, "Unit": each.units, "In code": f"given.{each.name}"}
            for each in self._values
        ]
        caption = f"Numbers for {self.student}" if self.student.strip() else "Your numbers"
        if not self._judges:
            caption += ". This sheet is marked: run every cell, save it, and hand it in with its outputs."
        return views.table(rows, "g", caption)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table().html()


def _numbers_for(student: str, record: dict[str, Any]) -> list[list[Any]]:
    """From a hand-out's file of checks. That for nbgrader has the whole class's, under digests of their names."""
    if "roster" in record:
        if digest(identity(student)) not in record["roster"]:
            raise ValueError(f"student = {student!r} is not on the class list. Spell your name as your teacher has it.")
        return record["roster"][digest(identity(student))]
    if identity(record["student"]) not in (identity(student), WHOLE_CLASS):
        raise ValueError(f"student = {student!r}, but this hand-out was made for {record['student']!r}.")
    return record["given"]


def _one_option(answer: Any, options: list[str]) -> str | None:
    by_letters = {folded(option).replace(" ", ""): option for option in options}
    return by_letters.get(folded(str(answer)).replace(" ", ""))


def _why_no_number(answer: Any) -> str:
    # Python reads 36,5 as a pair. It is not taken for 36.5, since 1,250 may mean either of two numbers.
    if isinstance(answer, tuple | str) and re.fullmatch(r"\(?-?\d+, ?\d+\)?", str(answer).strip()):
        return "Write a decimal point and no comma, as in 36.5 or 1250."
    if isinstance(answer, str):
        return "Write it with no unit and no quotes."
    if hasattr(answer, "data_vars"):
        return f"This is a whole result. Pick one of its variables: {', '.join(list(answer.data_vars)[:6])}."
    if several := [name for name, size in getattr(answer, "sizes", {}).items() if size > 1]:
        return f"This has several. Pick one with .sel({several[0]}=...)."
    return f"This is {reprlib.repr(answer)}."


def _one_number(answer: Any) -> float | None:
    try:
        value = np.asarray(answer, float).item()
    except (TypeError, ValueError, OverflowError):
        return None
    return value if math.isfinite(value) else None
