"""What a notebook shows of a fire."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._core import sketches
from .._core.quantities import Quantity
from .._core.views import View
from ..distributions._internal import Row, Sampler, input_rows, part_view

_LONGEST = 1440  # min shown of a fire that cools
_USUAL = 240  # and of one that does not


def _end(fire: Any, values: Any) -> float:
    """A little after the typical fire has cooled."""
    try:
        time = np.linspace(0, min(fire.burnout_time(), _LONGEST), 721)
    except ValueError:
        return _USUAL
    gas = np.median(fire.gas(values, time[None]), axis=0)
    return min(1.3 * time[gas >= gas[0] + 0.05 * (gas.max() - gas[0])][-1], time[-1]) or time[-1]


def fire_view(fire: Any) -> View:
    sampler = Sampler(fire.named_inputs())
    values = sampler.values(sampler.draw(200, "lhs", 1))
    end = _end(fire, values)
    try:
        fire.check_time(np.array([end]))
    except ValueError:  # a curve of points that ends sooner
        end = fire.kinks(values)[0].max()
    time = np.linspace(0, end, 241)
    marked = np.array([each for each in (30.0, 60, 120) if each <= end] or [end])
    low, median, high = np.quantile(fire.gas(values, np.r_[time, marked][None]), [0.05, 0.5, 0.95], axis=0)
    name = "median gas temperature" if sampler.names else "gas temperature"
    rows = [
        Row(Quantity(f"{name} at {at:g} min", "°C"), round(gas))
        for at, gas in zip(marked, median[time.size :], strict=True)
    ]
    band = [each[: time.size] for each in (low, high)] if sampler.names else []
    picture = sketches.curve(time, median[: time.size], ("time (min)", "gas temperature (°C)"), band)
    text = repr(fire)
    title = type(fire).__name__ if text.startswith("<") else text.partition("(")[0] if fire.named_inputs() else text
    note = "The band runs from 5 to 95 % at each time." if sampler.names else ""
    return part_view(title, [*input_rows(fire), *rows], picture, note)
