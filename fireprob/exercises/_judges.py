"""Judge an answer in practice, from the models or from the digests that a practice hand-out holds in their place."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from ._tasks import Prediction, Task, digest

_STEPS = 20  # A digest stands for a twentieth of the tolerance, so a hand-out is at most that much more lenient.

# What a right answer is multiplied by, in the slips that any task invites.
_SLIPS = {
    -1.0: "The size is right, but the sign is not.",
    100.0: "That is 100 times too large. Is it a percentage, where a share from 0 to 1 is asked for?",
    0.01: "That is 100 times too small. Is it a share, where a percentage is asked for?",
    1e3: "That is 1,000 times too large. Check the units.",
    1e-3: "That is 1,000 times too small. Check the units.",
    1e6: "That is a million times too large. Check the units.",
}


def slip(value: float, is_right: Callable[[float], bool]) -> str | None:
    if is_right(0):  # then any number would pass for a large enough factor
        return None
    return next((reply for factor, reply in _SLIPS.items() if is_right(value / factor)), None)


def _either(replies: list[str]) -> str:
    """Two mistakes can give one number, and then neither may be blamed alone."""
    return "Either: " * (len(replies) > 1) + " Or: ".join(replies)


def _finite(compute: Callable[[], Any]) -> float:
    value = compute()
    value = float(value.item() if hasattr(value, "item") else value)
    if not math.isfinite(value):
        raise ValueError(f"The sheet's own answer is {value} for these numbers. Narrow the options in GIVEN.")
    return value


class Computed:
    """Judges by running the sheet's own solution."""

    def __init__(self, task: Task | Prediction) -> None:
        self.task = task
        self.options = list(task.options) if isinstance(task, Prediction) else None
        self.settled_by = task.settled_by if isinstance(task, Prediction) else None
        self._value = cache(_finite)

    def answer(self) -> Any:
        return self.task.expected() if isinstance(self.task, Prediction) else self._value(self.task.expected)

    def _mistakes(self, task: Task) -> Iterator[tuple[str, float]]:
        for reply, mistake in task.mistakes.items():
            with suppress(ValueError):  # it gives no number for this student, so no answer can come of it
                yield reply, self._value(mistake)

    def objection(self, value: Any) -> str | None:
        """None for a right answer."""
        task = self.task
        right = self.answer()
        if isinstance(task, Prediction):
            return None if value == right else ""
        if abs(value - right) <= task.tolerance:
            return None
        if mistakes := [reply for reply, wrong in self._mistakes(task) if abs(value - wrong) <= task.tolerance]:
            return f"not yet. {_either(mistakes)}"
        if likely := slip(value, lambda tried: abs(tried - right) <= task.tolerance):
            return f"not yet. {likely}"
        return f"{value:.4g} is too {'high' if value > right else 'low'}. {task.hint}"

    def sealed(self, salt: str) -> dict[str, Any]:
        """What ``Sealed`` needs. It holds no answer in plain text, and no code."""
        task = self.task
        if isinstance(task, Prediction):
            right = [digest(salt, self.answer())]
            return {"salt": salt, "options": self.options, "settled_by": self.settled_by, "right": right}
        step = task.tolerance / _STEPS

        def near(value: float) -> list[str]:
            middle = math.floor(value / step)
            return sorted(digest(salt, middle + each) for each in range(-_STEPS, _STEPS + 1))

        mistakes = {reply: near(wrong) for reply, wrong in self._mistakes(task)}
        return {"salt": salt, "step": step, "hint": task.hint, "right": near(self.answer()), "mistakes": mistakes}


class Sealed:
    """Judges by digests, so it cannot say on which side a wrong answer lies. Trying many values finds the answer."""

    def __init__(self, record: dict[str, Any]) -> None:
        self.record = record
        self.options = record.get("options")
        self.settled_by = record.get("settled_by")

    def objection(self, value: Any) -> str | None:
        record = self.record
        if self.options:
            return None if digest(record["salt"], value) in record["right"] else ""
        if self._is_right(value):
            return None
        tried = self._digest(value)
        mistakes = [reply for reply, digests in record["mistakes"].items() if tried in digests]
        return f"not yet. {_either(mistakes) or slip(value, self._is_right) or record['hint']}"

    def _digest(self, value: float) -> str:
        steps = value / self.record["step"]
        return digest(self.record["salt"], math.floor(steps) if math.isfinite(steps) else steps)

    def _is_right(self, value: float) -> bool:
        return self._digest(value) in self.record["right"]
