"""Whether and when a sample's concrete falls off. Inputs are as a resistance function gets them."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import special

from .._core.checks import Array
from .._core.runtime import Values
from ..distributions._internal import is_random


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
