"""A fire whose record ends, carried on past that end, to see whether the rest of it could matter."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._core.checks import Array
from .._core.runtime import Values
from ..fires import Fire

_AMBIENT = 20.0  # °C
_LAST_QUARTER = np.linspace(1, 0.75, 33)  # of the record, latest first
_FOLLOWED = 1440.0  # min beyond the record
_LONG_ENOUGH = 10_000.0  # min: the built-in natural fires are followed for longer, and have no record that ends
_HOT = 50.0  # K above ambient
_NEAR_PEAK = 0.95


@dataclass(frozen=True, repr=False, eq=False)
class Continued(Fire):
    r"""Beyond ``end``, each sample's gas cools as it did since its peak in the last quarter of the record.

    .. math:: \theta(t) = 20 + (\theta_{end} - 20) \, e^{-k (t - t_{end})}

    Gas that has not begun to cool has k = 0: nothing tells how long it burns, so it stays as hot as it is.
    """

    recorded: Fire
    end: float

    def __post_init__(self) -> None:
        # In all that this class does not define, it is the recorded fire, whatever a solver may come to ask of one.
        for name in dir(Fire):
            if not name.startswith("_") and name not in vars(Continued):
                object.__setattr__(self, name, getattr(self.recorded, name))

    def __repr__(self) -> str:
        return f"{self.recorded!r}, continued"

    def check_time(self, time: Array) -> None:
        """It has no end."""

    def burnout_time(self) -> float:
        return self.end + _FOLLOWED

    def _cooling_rate(self, values: Values) -> Array:
        """k in 1/min, over (1 or samples, 1)."""
        times = self.end * _LAST_QUARTER
        rise = np.maximum(self.recorded.gas(values, times[None]) - _AMBIENT, 1e-3)
        since_peak = self.end - times[rise.argmax(axis=1)]
        return (np.log(rise.max(axis=1) / rise[:, 0]) / np.maximum(since_peak, 1e-9))[:, None]

    def gas(self, values: Values, time: Array) -> Array:
        gas = self.recorded.gas(values, np.minimum(time, self.end))
        beyond = np.maximum(time - self.end, 0)
        return _AMBIENT + (gas - _AMBIENT) * np.exp(-self._cooling_rate(values) * beyond)


def burnout_of(fire: Fire) -> float | None:
    """None for a fire that never cools."""
    try:
        return fire.burnout_time()
    except ValueError:
        return None


def reaches(fire: Fire, time: float) -> bool:
    """Whether its curve is defined at this time."""
    try:
        fire.check_time(np.array([time]))
    except ValueError:
        return False
    return True


def whole_fire(fire: Fire) -> Fire:
    """The fire itself where it is followed until all has cooled; otherwise its continuation."""
    end = fire.burnout_time()
    return fire if end >= _LONG_ENOUGH else Continued(fire, end)


def is_burning_at_end(fire: Fire, values: Values) -> Array:
    """Over (1 or samples): the record ends with the gas at about its hottest."""
    rise = fire.gas(values, np.linspace(0, fire.burnout_time(), 201)[None]) - _AMBIENT
    return rise[:, -1] > np.maximum(_NEAR_PEAK * rise.max(axis=1), _HOT)
