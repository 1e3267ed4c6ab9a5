"""A fire of the user's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.calls import ask, asked_names, checked_result, shown
from .._core.checks import Array
from .._core.quantities import COLDEST, HOTTEST, Quantity, quantity
from .._core.runtime import Values, sample_count, take
from ..distributions._internal import Input, Named, Sampler
from ._fire import CONVECTION, Fire

_WHAT = "The fire's function"
_BULK = 200  # draws that must stay within the accepted range; further out the gas is cut off at it


@dataclass(frozen=True, repr=False, eq=False)
class _Custom(Fire):
    function: Callable[..., ArrayLike]
    inputs: Mapping[str, Input] = Named(Quantity("inputs")).field()
    end: float | None = None
    convection: float = 25.0

    def __repr__(self) -> str:
        name = getattr(self.function, "__name__", type(self.function).__name__)
        return f"custom({name}, {self.named_inputs().description()}, end={self.end})"

    def _unclipped(self, values: Values, time: Array) -> Array:
        own = {name: values[name] for name in self.inputs}
        time = np.minimum(time, self.end or np.inf) + np.zeros((sample_count(own), 1))
        is_steady = "time" not in asked_names(_WHAT, self.function, ["time", *own])
        shapes = [time.shape, (len(time), 1), ()] if is_steady else [time.shape]
        gas = ask(_WHAT, self.function, own, time=time)
        return checked_result(_WHAT, gas, shapes, lambda row, at: shown({"time": time[row, at], **take(own, row)}))

    def gas(self, values: Values, time: Array) -> Array:
        return np.clip(self._unclipped(values, time), COLDEST, HOTTEST)

    def kinks(self, values: Values) -> tuple[Array, Array]:
        return super().kinks(values) if self.end is None else self._search_kinks(values, self.end)

    def check_time(self, time: Array) -> None:
        if self.end is not None and time.max() > self.end:
            raise ValueError(f"time = {time.max():g} min is beyond this fire, which has end = {self.end:g} min.")
        sampler = Sampler(self.named_inputs())
        values = sampler.values(sampler.draw(_BULK, "lhs", 0))
        gas = self._unclipped(values, np.linspace(0, time.max(), 101)[None])
        for extreme in np.quantile(gas.max(axis=1), 0.95), np.quantile(gas.min(axis=1), 0.05):
            checks.number("The gas temperature from the fire's function", extreme, quantity("temperature"))

    def burnout_time(self) -> float:
        if self.end is None:
            raise ValueError("This fire has no end, so it has no burnout. Give fires.custom an end, in min.")
        return self.end


def custom(
    function: Callable[..., ArrayLike],
    inputs: Mapping[str, Input] | None = None,
    end: float | None = None,
    *,
    convection: float = 25,
) -> Fire:
    """A fire of your own. Its steps and kinks are found for you.

    Parameters
    ----------
    function
        Gives the gas temperature in °C. It is given, by name, ``time`` in min over (sample, step) and any
        of ``inputs`` over (sample, 1).
    inputs
        Numbers and distributions by name; by default none.
    end
        The last minute at which the function holds; without it, it must hold at any time. ``burnout``
        follows a member this far, so include the cooling, which in concrete lasts for hours, of the longest
        of the random fires.
    convection
        The default on a heated face, in W/m²K; 25 unless given. Natural fires usually take 35.

    Returns
    -------
    Fire
        With ``inputs`` under their own names. Its gas is cut off at −50 and 1500 °C.

    Examples
    --------
    >>> import numpy as np
    >>> fire = custom(lambda time, peak: 20 + (peak - 20) * (1 - np.exp(-time / 15)), {"peak": 950})
    >>> fire.temperature([15, 120]).values.round()
    array([608., 950.])
    """
    end = None if end is None else checks.number("end", end, quantity("time")._replace(low=1))
    fire = _Custom(function, {} if inputs is None else inputs, end, checks.number("convection", convection, CONVECTION))
    fire.check_time(np.ones(1))
    return fire
