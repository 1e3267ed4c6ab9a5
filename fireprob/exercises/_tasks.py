"""What a sheet's file of checks declares, and how it is read."""

from __future__ import annotations

import hashlib
import runpy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ._roster import folded


@dataclass(frozen=True)
class Given:
    """A number that differs by student.

    Parameters
    ----------
    options
        The numbers or words to choose from. A student's name decides which one they get.
    units
        Shown beside the value. Give ``""`` where there is none.
    meaning
        What the value is, in the student's table.

    Examples
    --------
    >>> cover = Given(range(20, 41), "mm", "Cover of the bars")
    """

    options: Sequence[float | str]
    units: str
    meaning: str

    def __post_init__(self) -> None:
        if isinstance(self.options, str) or len(self.options) == 0:
            raise ValueError(f"options = {self.options!r} must be a list of one value or more.")


@dataclass(frozen=True)
class Task:
    """A question whose answer is one number. On a marked sheet it is worth one mark.

    Parameters
    ----------
    expected
        Computes the answer, and takes no arguments. It is called only when the answer is needed.
    tolerance
        How far off a right answer may be, in the answer's own unit. Above 0, and finite.
    hint
        The reply to a wrong answer on a practice sheet.
    mistakes
        For each likely mistake, its own reply and a function that makes it. A mistake is known within the
        tolerance. One that raises ``ValueError`` for a student's numbers is passed over. By default there is none.

    Examples
    --------
    >>> task = Task(lambda: 25 + 10 / 2, 0.1, "Add the bar's radius.", {"That is its far side.": lambda: 25 + 10})
    """

    expected: Callable[[], ArrayLike]
    tolerance: float
    hint: str
    mistakes: Mapping[str, Callable[[], ArrayLike]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not 0 < self.tolerance < float("inf"):
            raise ValueError(f"tolerance = {self.tolerance!r} must be above 0, and finite.")


@dataclass(frozen=True)
class Prediction:
    """A guess that the student makes before computing. It carries no mark.

    Parameters
    ----------
    expected
        Computes the right option, and takes no arguments.
    options
        The words to choose from. Their case and spacing do not matter.
    settled_by
        The number of a ``Task``. A practice sheet only notes the guess, and judges it once that task is solved.

    Examples
    --------
    >>> guess = Prediction(lambda: "rises" if 2**0.5 > 1 else "falls", ("rises", "falls"), settled_by="1.3")
    """

    expected: Callable[[], str]
    options: Sequence[str]
    settled_by: str


class GivenValue(NamedTuple):
    """What one student got for one ``Given``. A hand-out stores it as a list in this order."""

    name: str
    value: float | str
    units: str
    meaning: str


class Checks(NamedTuple):
    """One student's numbers for one sheet, and its tasks for those numbers."""

    given: list[GivenValue]
    tasks: dict[str, Task | Prediction]


def digest(*parts: Any) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode(errors="replace")).hexdigest()[:16]


def by_name(values: Sequence[GivenValue]) -> SimpleNamespace:
    return SimpleNamespace(**{each.name: each.value for each in values})


def read_checks(path: Path, student: str, marked: bool = False) -> Checks:
    """Marked work draws other numbers than practice, whose solution would else give the student's own answers."""
    module = runpy.run_path(str(path))
    if "GIVEN" not in module or "tasks" not in module:
        raise ValueError(f"{path.name} must define GIVEN and tasks(given).")
    drawn_for = f"{folded(student)}\nmarked" if marked else folded(student)
    values = []
    for name, given in module["GIVEN"].items():
        # A hash and not a random generator, whose stream may change between versions.
        index = int(digest(path.stem, name, drawn_for), 16) % len(given.options)
        value = given.options[index]
        value = value.item() if hasattr(value, "item") else value
        values.append(GivenValue(name, value, given.units, given.meaning))
    tasks = module["tasks"](by_name(values))
    for number, task in tasks.items():
        if isinstance(task, Prediction) and not isinstance(tasks.get(task.settled_by), Task):
            raise ValueError(f"{path.name}: {number} is settled by {task.settled_by!r}, which is not a Task there.")
    return Checks(values, tasks)
