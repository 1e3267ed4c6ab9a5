"""What every fire is: a gas temperature as a pure function of sampled inputs and time."""

from __future__ import annotations

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import HOTTEST, Quantity, quantity
from .._core.runtime import Values, require_memory
from .._core.views import View
from ..distributions._internal import Part, Sampler, from_score
from ._views import fire_view

CONVECTION = Quantity("convection coefficient", "W/m²K", 0, 1e7)
FIRE_LOAD = Quantity("fire load per floor area", "MJ/m²", 1, 20_000)
LONG_AFTER = 20_000.0  # min: two weeks cost little, because time steps grow geometrically

_PROBES = np.r_[0, np.geomspace(0.2, 3000, 800)]  # min, closer than the solvers' steps
_BEND = 0.25  # K off the line through its neighbours makes a probe a kink
_NEVER = 1e9  # min
_EXTREME = 6.0  # a normal score
_COOLING = 5000.0  # min that a member is followed beyond the heating of an extreme fire


class Fire(Part):
    """A gas temperature curve, made by the functions of this module.

    ``custom`` makes one from a function. A subclass needs only ``gas``.

    Attributes
    ----------
    convection
        The default on a heated face, in W/m²K.

    Examples
    --------
    >>> class Ramp(Fire):
    ...     def gas(self, values, time):
    ...         return (20 + 10 * time).clip(max=900)
    >>> Ramp().temperature([30, 120]).values
    array([320., 900.])
    """

    convection = 25.0
    is_nominal = False  # one of the standards' curves
    hottest = HOTTEST  # °C: no sample's gas passes it

    def gas(self, values: Values, time: Array) -> Array:
        """The gas temperature for sampled inputs: what a subclass defines, and what the solvers call.

        Parameters
        ----------
        values
            The fire's inputs by name: an array over samples for a random one, a number for a fixed one.
        time
            In min, over (1 or samples, step).

        Returns
        -------
        numpy.ndarray
            In °C, over (1 or samples, step).

        Examples
        --------
        >>> import fireprob as fp
        >>> import numpy as np
        >>> fp.fires.iso834().gas({}, np.array([[30.0, 60.0]])).round()
        array([[842., 945.]])
        """
        raise NotImplementedError

    def kinks(self, values: Values) -> tuple[Array, Array]:
        """When the slope jumps, in order, and by how many K/min; each of shape (1 or samples, kinks).

        The solvers take short steps there. Unless a fire knows them, they are searched for.

        :meta private:
        """
        return self._search_kinks(values, _PROBES[-1])

    def _search_kinks(self, values: Values, end: float) -> tuple[Array, Array]:
        probes = np.r_[_PROBES[end > _PROBES], end]
        steps = np.diff(probes)
        jump = np.abs(np.diff(np.diff(self.gas(values, probes[None])) / steps))
        bent = jump * (steps[1:] * steps[:-1] / (steps[1:] + steps[:-1])) > _BEND
        order = np.argsort(~bent, axis=1, kind="stable")[:, : bent.sum(axis=1).max()]
        kept = np.take_along_axis(bent, order, 1)
        return np.where(kept, probes[1:-1][order], _NEVER), np.take_along_axis(jump, order, 1) * kept

    def check_time(self, time: Array) -> None:
        """Raise if the curve is undefined at any of these times.

        :meta private:
        """

    def burnout_time(self) -> float:
        """A time in min by which a member has passed its highest temperatures.

        It is how far ``reliability.burnout`` follows the fire. For a parametric or travelling fire it is two weeks or
        more, which covers the longest samples. For a measured or custom one it is the end of the curve, whether or not
        the member has cooled by then. A nominal fire has none, and raises.

        Returns
        -------
        float
            In min from ignition.

        Examples
        --------
        >>> import fireprob as fp
        >>> fp.fires.measured([0, 30, 200], [20, 900, 20]).burnout_time()
        200.0
        """
        raise ValueError(f"fire = {self!r} never cools, so it has no burnout. Use a natural or measured fire.")

    def notes(self, values: Values) -> dict[str, float]:
        """What a result should record about this sample of fires.

        :meta private:
        """
        return {}

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        return fire_view(self)

    def temperature(self, time: ArrayLike, *, samples: int = 1000, seed: int | None = None) -> xr.DataArray:
        """The gas temperature.

        Parameters
        ----------
        time
            In min from ignition: a number or a list.
        samples
            How many fires to draw, by Latin hypercube, where an input is random; 1,000 by default.
        seed
            A whole number that fixes the draws. With None, one is drawn and recorded in the result.

        Returns
        -------
        xarray.DataArray
            In °C over ``time``; and over ``sample``, with the sampled inputs as coordinates, where any is random.

        Examples
        --------
        >>> import fireprob as fp
        >>> fp.fires.iso834().temperature([30, 60]).values.round()
        array([842., 945.])
        """
        times = checks.vector("time", time)
        self.check_time(times)
        sampler = Sampler(self.named_inputs())
        if "temperature" in sampler.names:
            raise ValueError("An input is called 'temperature', and so is the result. Rename that input.")
        samples = checks.count("samples", samples)
        seed = checks.seed(seed)
        require_memory(6 * times.size * (samples if sampler.names else 1), "These fire curves")
        values = sampler.values(sampler.draw(samples, "lhs", seed))
        gas = self.gas(values, times[None])
        variable = (("sample", "time"), gas) if sampler.names else ("time", gas[0])
        data = xr.Dataset({"temperature": variable}, {"time": times, **sampler.variables(values)})
        data = label(data, seed if sampler.names else None, fire=self)
        return data.temperature.assign_attrs(data.attrs | self.notes(values), long_name="gas temperature")


def extreme_inputs(fire: Fire, high: tuple[str, ...], low: tuple[str, ...]) -> dict[str, float]:
    """These inputs far out in their upper or lower tails, all at once, and the others at their medians."""
    inputs = fire.named_inputs()
    values = {}
    for name, value in inputs.items():
        score = _EXTREME if name in high else -_EXTREME if name in low else 0.0
        accepted = inputs.quantities[name]
        values[name] = float(np.clip(from_score(value, score), accepted.low, accepted.high))
    return values


def well_after(heating: float, at_least: float = LONG_AFTER) -> float:
    """The burnout time of a fire whose gas may heat for this many min."""
    return min(max(at_least, heating + _COOLING), quantity("time").high)


def check_fire(fire: Fire) -> None:
    checks.instance("fire", fire, Fire, "a fire from fireprob.fires, such as fires.iso834()")
