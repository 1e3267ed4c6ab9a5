"""Functions of temperature that are plain data, so a model made of them can be saved."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.checks import Array

Curve = Callable[[Array], Array]


@dataclass(frozen=True)
class Polynomial:
    """Σ coefficients[i] sⁱ + exponential e^(−s), with s = (T − origin) / span."""

    coefficients: tuple[float, ...]
    origin: float = 0.0
    span: float = 1.0
    exponential: float = 0.0

    def __call__(self, temperature: Array) -> Array:
        scaled = (np.asarray(temperature, float) - self.origin) / self.span
        value = np.polynomial.polynomial.polyval(scaled, self.coefficients)
        return value + self.exponential * np.exp(-scaled) if self.exponential else value


@dataclass(frozen=True)
class Table:
    """Linear between points, constant beyond them."""

    temperature: tuple[float, ...]
    value: tuple[float, ...]

    def __call__(self, temperature: Array) -> Array:
        return np.interp(temperature, self.temperature, self.value)


def evaluate(curve: Any, temperature: Array) -> Array:
    """Call a curve on an array, also if a user wrote it for one temperature at a time."""
    try:
        value = curve(temperature.copy())
    except (TypeError, ValueError):
        value = np.vectorize(curve, otypes=[float])(temperature)
    return np.broadcast_to(np.asarray(value, float), temperature.shape)
