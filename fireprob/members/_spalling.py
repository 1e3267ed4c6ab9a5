"""Whether and when a sample's concrete falls off, and bares its bars. Inputs are as a resistance function gets them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from .._core.calls import ask
from .._core.checks import Array
from .._core.runtime import Values, take
from ..distributions._internal import is_random
from ..heat._internal import Solver

# A covered bar is as hot as the concrete at its axis, and a bare one heats as steel. Up to 100 K lie between the two
# as the fire first reaches a bar, so one passes into the other while this share of its diameter comes out.
# It is kept short, since the cooler of the two is the unsafe one.
_PASSAGE = 0.04


def is_given(value: Any) -> bool:
    """Whether an input can be above 0."""
    return is_random(value) or bool(value)


def is_in_upper_tail(score: Array | None, probability: Any) -> Array | bool:
    """Which normal scores lie in the tail that has this probability. Without scores, every sample does."""
    return True if score is None else score > -special.ndtri(probability)


def spalls(given: Values) -> Array | bool:
    return is_in_upper_tail(given.get("spalling_score"), given.get("spalling_probability"))


def even_loss(given: Values) -> Array:
    """In mm."""
    return given["spalling"] * spalls(given)


def loss_time(given: Values) -> float:
    """Of one sample, in min; inf if it does not spall."""
    return np.where(spalls(given), given.get("spalling_time", 0.0), np.inf).item()


def bareness(standing_out: Array, diameter: Array) -> Array:
    """From 0 for a bar that is covered, to 1 for one that heats as bare steel. It stands out by so many mm."""
    return np.clip(standing_out / (_PASSAGE * diameter), 0, 1)


class WithBareBars:
    """A fast solver that knows only concrete, with another for the bars of those samples in which any lies bare.

    ``bareness`` takes the inputs by name, and its result has the shape of the bars' temperatures, with one time.
    Where ``bare`` knows nothing of the concrete that a bar touches, a ``least_excess`` of 0 K keeps the bar as hot.
    """

    def __init__(
        self, concrete: Solver, bare: Solver, bareness: Callable[..., Array], least_excess: float = -np.inf
    ) -> None:
        self._concrete = concrete
        self._bare = bare
        self._bareness = bareness
        self._least_excess = least_excess
        self.chunk = concrete.chunk
        self.is_slow = concrete.is_slow

    def __call__(self, values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
        heat = self._concrete(values, time_indices, current)
        weight = ask("Spalling", self._bareness, values)
        rows = np.flatnonzero(weight.reshape(len(weight), -1).any(axis=1))
        if not rows.size:
            return heat
        steel = heat["steel"].copy()
        excess = self._bare(take(values, rows), time_indices, current)["steel"] - steel[rows]
        steel[rows] += weight[rows] * np.maximum(excess, self._least_excess)
        return heat | {"steel": steel}
