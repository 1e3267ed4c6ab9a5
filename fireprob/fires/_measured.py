"""Fires given as points."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.quantities import quantity
from .._core.runtime import Values
from .._core.warning import warn
from ._fire import Fire

_HOT = 500.0  # °C
_LONGEST_HOT = 600.0  # min: a log that stays hot for longer was most likely timed in seconds


@dataclass(frozen=True, repr=False, eq=False)
class Points(Fire):
    time: Array
    values: Array

    title = "the measured fire"

    def __post_init__(self) -> None:
        times = checks.vector("time", self.time, quantity("time")._replace(low=-100_000))
        gas = checks.vector("temperature", self.values)
        if times.size != gas.size or times.size < 2:
            raise ValueError(f"time and temperature need the same length, 2 or more; got {times.size} and {gas.size}.")
        backward = np.flatnonzero(np.diff(times) <= 0)
        if backward.size:
            at = backward[0]
            raise ValueError(f"time must rise strictly, but {times[at]:g} min is followed by {times[at + 1]:g} min.")
        if times[-1] <= 0:
            raise ValueError(f"time ends at {times[-1]:g} min; it must reach beyond 0.")
        object.__setattr__(self, "time", times)
        object.__setattr__(self, "values", gas)

    def __repr__(self) -> str:
        return f"measured({self.time.size} points to {self.time[-1]:g} min, peak {self.values.max():.0f} °C)"

    def gas(self, values: Values, time: Array) -> Array:
        return np.interp(time, self.time, self.values)

    def kinks(self, values: Values) -> tuple[Array, Array]:
        slope = np.r_[0, np.diff(self.values) / np.diff(self.time), 0]
        jump = np.abs(np.diff(slope))
        keep = (self.time > 0) & (jump > 1e-9)
        return self.time[None, keep], jump[None, keep]

    def check_time(self, time: Array) -> None:
        if time.max() > self.time[-1] * (1 + 1e-12):
            raise ValueError(
                f"time = {time.max():g} min is beyond {self.title}, which covers 0 to {self.time[-1]:g} min."
            )

    def burnout_time(self) -> float:
        return float(self.time[-1])


def measured(time: ArrayLike, temperature: ArrayLike) -> Fire:
    """A curve through measured points, linear between them. Convection defaults to 25 W/m²K.

    Parameters
    ----------
    time
        In min from ignition, rising strictly. The first temperature holds from time 0, and nothing is assumed after the
        last time.
    temperature
        Of the gas at those times, in °C, from −50 to 1500. ``io.read_fire`` reads both from a file.

    Returns
    -------
    Fire
        One that refuses any time beyond its last point.

    Examples
    --------
    >>> measured([0, 10, 60], [20, 700, 900]).temperature([5, 35]).values
    array([360., 800.])
    """
    fire = Points(cast(Array, time), cast(Array, temperature))
    is_hot = np.minimum(fire.values[:-1], fire.values[1:]) > _HOT
    if (hot := np.diff(fire.time)[is_hot].sum()) > _LONGEST_HOT:
        warn(f"This fire stays above {_HOT:g} °C for {hot / 60:.0f} hours. time is in min, not s.")
    return fire
