"""A fire that travels along a large floor, with Alpert's ceiling jet ahead of it and behind it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._core.checks import Array
from .._core.quantities import HOTTEST, Quantity
from .._core.runtime import Values
from .._core.warning import warn
from ..distributions._internal import Input, declared, describe, from_score, nominal
from ._fire import FIRE_LOAD, LONG_AFTER, Fire, extreme_inputs, well_after

_ABOVE = 0.18  # of the height: within this of the fire's middle, the distance no longer matters
_RINGS = np.array([1, 2.5, 7])  # distances from the fire at which steps start anew, over that of the near field
_STEPS = 20  # while the fire moves by such a distance
_FASTEST = 0.1  # m/s: a faster front crosses a large floor within minutes, and was most likely meant in mm/s
_BEYOND = 0.05  # the share of positions that may lie beyond the floor; they count as its far end
_SCORES = special.ndtri((np.arange(1000) + 0.5) / 1000)


class _Band(NamedTuple):
    """The band of fire and the member, each over (sample, 1)."""

    burning: Array  # min for which a point burns
    power_per_metre: Array  # kW
    length: Array  # m
    speed: Array  # m/min
    height: Array  # m
    position: Array  # m
    near_field: Array  # °C


def _metres(name: str, low: float, high: float) -> Any:
    return declared(Quantity(name, "m", low, high, "A room is measured in m."))


@dataclass(frozen=True, repr=False)
class Travelling(Fire):
    fire_load: Input = declared(FIRE_LOAD)
    heat_release: Input = declared(Quantity("heat release per floor area", "MW/m²", 0.02, 20, "It is in MW/m²."))
    room_length: Input = _metres("length of the floor", 1, 500)
    room_width: Input = _metres("width of the floor", 1, 500)
    spread: Input = declared(Quantity("speed of the fire's front", "m/s", 1e-4, 1))
    room_height: Input = _metres("height of the member above the fuel", 0.5, 50)
    position: Input = _metres("distance from where the fire starts", 0, 500)
    near_field: Input = declared(Quantity("near-field temperature", "°C", 100, HOTTEST))

    convection = 35.0

    def __post_init__(self) -> None:
        super().__post_init__()
        if nominal(self.position) > nominal(self.room_length):
            raise ValueError(
                f"position = {nominal(self.position):g} m is beyond length = {nominal(self.room_length):g} m."
            )
        positions = np.atleast_1d(from_score(self.position, _SCORES))
        lengths = np.atleast_1d(from_score(self.room_length, _SCORES))
        if (share := np.searchsorted(lengths, positions).mean() / lengths.size) > _BEYOND:
            raise ValueError(
                f"position = {describe(self.position)} m is beyond length = {describe(self.room_length)} m in "
                f"{100 * share:.0f} % of the fires. Keep it on the floor, as uniform(0, length) does."
            )
        if (spread := nominal(self.spread)) > _FASTEST:
            warn(
                f"spread = {spread:g} m/s crosses the floor in {nominal(self.room_length) / spread:.0f} s, so the fire "
                f"hardly travels. It is in m/s, not mm/s or m/min: for {spread:g} mm/s, pass {spread / 1000:g}."
            )

    def __repr__(self) -> str:
        return f"travelling({', '.join(f'{k}={v}' for k, v in self.named_inputs().description().items())})"

    def _band(self, values: Values) -> _Band:
        def given(name: str) -> Array:
            return np.reshape(values[name], (-1, 1)).astype(float)

        band = _Band(
            burning=given("fire_load") / given("heat_release") / 60,
            power_per_metre=1e3 * given("heat_release") * given("room_width"),
            length=given("room_length"),
            speed=60 * given("spread"),
            height=given("room_height"),
            position=np.minimum(given("position"), given("room_length")),
            near_field=given("near_field"),
        )
        return _Band(*np.broadcast_arrays(*band))

    def gas(self, values: Values, time: Array) -> Array:
        band = self._band(values)
        front = np.minimum(band.speed * time, band.length)
        rear = np.clip(band.speed * (time - band.burning), 0, band.length)
        power = band.power_per_metre * (front - rear)
        distance = np.abs(band.position - (front + rear) / 2)
        # Above the fire, Alpert's 16.9 Q^⅔ / H^(5/3) is written in the form of his ceiling jet.
        factor = np.where(distance > _ABOVE * band.height, 5.38, 16.9 * _ABOVE ** (2 / 3))
        rise = factor * np.cbrt(power / np.maximum(distance, _ABOVE * band.height)) ** 2 / band.height
        return np.minimum(20 + rise, band.near_field)

    def kinks(self, values: Values) -> tuple[Array, Array]:
        """The gas climbs ever faster as the fire nears, so rings around the member count as kinks too."""
        band = self._band(values)
        length = band.length
        speed = band.speed
        position = band.position
        grown = np.minimum(band.burning, length / speed)  # when the fire has its full size
        shrinks = np.maximum(band.burning, length / speed)
        end = grown + shrinks
        size = speed * grown
        power = band.power_per_metre * np.clip(2 * np.minimum(position, length - position), 0.05 * size, size)
        flame_reach = power * (5.38 / band.height / (band.near_field - 20)) ** 1.5
        rings = _RINGS * np.maximum(flame_reach, _ABOVE * band.height)
        middle = np.clip(np.c_[position - rings, position + rings], 0, length)
        # The fire's middle moves at half speed while the fire grows and while it shrinks.
        passes = np.where(middle < size / 2, 2 * middle / speed, grown + (middle - size / 2) / speed)
        passes = np.where(middle > length - size / 2, end - 2 * (length - middle) / speed, passes)
        times = np.c_[passes, grown, shrinks, end - 0.1 * grown, end]
        steps = np.c_[rings, rings] / speed / _STEPS
        steps = np.c_[np.minimum(steps, grown / 20), grown / 100, grown / 100, grown / 200, grown / 200]
        order = np.argsort(times, axis=1)
        # The solvers start with the step in which a jump of the slope moves the gas by 0.6 K.
        return np.maximum(np.take_along_axis(times, order, 1), 0.01), 0.6 / np.take_along_axis(steps, order, 1)

    def burnout_time(self) -> float:
        def duration(values: Values) -> float:
            band = self._band(values)
            return (band.burning + band.length / band.speed).item()

        typical = {name: nominal(value) for name, value in self.named_inputs().items()}
        longest = extreme_inputs(self, high=("fire_load", "room_length"), low=("heat_release", "spread"))
        return well_after(duration(longest), at_least=LONG_AFTER + 5 * duration(typical))


def travelling(
    fire_load: Input,
    heat_release: Input,
    length: Input,
    width: Input,
    spread: Input,
    height: Input,
    position: Input,
    near_field: Input = 1200,
) -> Fire:
    r"""A travelling fire, for floors too large to burn all at once. Convection defaults to 35 W/m²K.

    A band of fire as wide as the floor moves along it, and each point burns until its fuel is spent. The gas at the
    member follows Alpert's correlation, up to ``near_field``. Each input is a number or a distribution. In results
    the floor's sizes are ``room_length``, ``room_width`` and ``room_height``.

    With the fire's power Q in kW, and the distance r from its middle to the member in m,

    .. math::

        \theta_g - 20 = \frac{5.38}{H} \left(\frac{Q}{r}\right)^{2/3} \text{ where } r > 0.18 H,
        \qquad \text{else } 16.9\, \frac{Q^{2/3}}{H^{5/3}}

    Parameters
    ----------
    fire_load
        In MJ/m² of floor.
    heat_release
        In MW/m² of the floor that burns, from 0.02 to 20. ``occupancy`` has values by use.
    length
        Of the floor along the fire's path, in m, from 1 to 500.
    width
        Of the floor across that path, in m, from 1 to 500.
    spread
        The speed of the front, in m/s: 0.01 is 10 mm/s. From 0.0001 to 1; above 0.1 it warns of the unit.
    height
        H, from the fuel to the member, in m, from 0.5 to 50.
    position
        Of the member, in m from the end at which the fire starts. A distribution may have up to 5 % beyond
        ``length``, and those samples stand at the far end.
    near_field
        The flames' temperature in °C, 1200 by default. It caps the gas; a small fire stays below it.

    Returns
    -------
    Fire
        One that has burnt out after ``length / spread + fire_load / heat_release`` seconds.

    Examples
    --------
    >>> travelling(600, 0.25, 40, 16, 0.01, 3, 30).temperature([30, 70, 110]).values.round()
    array([ 428., 1200.,   20.])
    """
    return Travelling(fire_load, heat_release, length, width, spread, height, position, near_field)
