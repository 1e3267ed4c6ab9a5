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
_PASSAGE = 0.2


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

    ``bare`` takes those samples' values, the time indices and the concrete's temperatures at their bars.
    ``bareness`` takes the inputs by name, and its result has the shape of those temperatures, with one time.
    """

    def __init__(
        self, concrete: Solver, bare: Callable[[Values, Array, Array], Array], bareness: Callable[..., Array]
    ) -> None:
        self._concrete = concrete
        self._bare = bare
        self._bareness = bareness
        self.chunk = concrete.chunk
        self.is_slow = concrete.is_slow

    def __call__(self, values: Values, time_indices: Array) -> dict[str, Any]:
        heat = self._concrete(values, time_indices)
        weight = ask("Spalling", self._bareness, values)
        rows = np.flatnonzero(weight.reshape(len(weight), -1).any(axis=1))
        if not rows.size:
            return heat
        steel = heat["steel"].copy()
        steel[rows] += weight[rows] * (self._bare(take(values, rows), time_indices, steel[rows]) - steel[rows])
        return heat | {"steel": steel}
