"""A room, and what is believed of its fire: for design, or before any evidence of a fire that it had."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special, stats

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.quantities import Quantity
from .._core.views import View, Viewed
from ..distributions import gumbel, normal
from ..distributions._internal import Input
from ._fire import Fire
from ._occupancy import USE, occupancy
from ._parametric import HIGHEST_ROOM, OPENING_FACTOR, parametric, warn_beyond_annex_a

_LENGTH = Quantity("length", "m", 0.05, 300)
_FIRE_LOAD = gumbel(780, 0.3 * 780)
_THERMAL_INERTIA = normal(1900, 0.15 * 1900)
# The closed share ξ of the openings is lognormal with a mean and standard deviation of 0.2, cut off at 1.
_SIGMA = math.sqrt(math.log(2))
_MU = math.log(0.2) - _SIGMA**2 / 2
_KEPT = special.ndtr(-_MU / _SIGMA)


class _OpenShare(stats.rv_continuous):
    """1 − ξ."""

    def _pdf(self, share: Array) -> Array:
        return stats.lognorm.pdf(1 - share, _SIGMA, scale=math.exp(_MU)) / _KEPT

    def _sf(self, share: Array) -> Array:
        return special.ndtr((np.log1p(-share) - _MU) / _SIGMA) / _KEPT

    def _cdf(self, share: Array) -> Array:
        return 1 - self._sf(share)

    def _isf(self, above: Array) -> Array:
        return 1 - np.exp(_MU + _SIGMA * special.ndtri(above * _KEPT))

    def _ppf(self, below: Array) -> Array:
        return self._isf(1 - below)

    def _stats(self) -> tuple[float, float, None, None]:
        def moment(n: int) -> float:
            return math.exp(n * _MU + (n * _SIGMA) ** 2 / 2) * special.ndtr(-_MU / _SIGMA - n * _SIGMA) / _KEPT

        return 1 - moment(1), moment(2) - moment(1) ** 2, None, None


_OPEN_SHARE = _OpenShare(a=0, b=1, name="jcss_opening_factor")

_PRIORS = """
opening_factor
    O in m^½, in place of the prior that follows from the openings; a number fixes it.
fire_load
    In MJ/m² of floor. The default is a dwelling's; ``used_as`` gives another use's.
thermal_inertia
    b = √(k ρ c) of the linings, in J/m²s^½K. The default is that of concrete; lighter linings give a hotter fire.
limit_time
    The length of a fuel-controlled heating phase, in min: 25 for slow growth, 20 for medium and 15 for fast.
"""


@documented(_PRIORS)
@dataclass(frozen=True)
class Compartment(Viewed):
    """A room with a random parametric ``fire``, for design and for post-fire work alike.

    Each prior is a number or a distribution.

    Parameters
    ----------
    floor_area
        In m².
    total_area
        In m²: walls, ceiling and floor, openings included.
    max_opening_factor
        In m^½, with every door and window open. The opening factor is then O_max (1 − ξ), with ξ lognormal of mean
        and standard deviation 0.2, cut off at 1. It is not used if ``opening_factor`` is given.

    Examples
    --------
    >>> room = Compartment(100, 340, max_opening_factor=0.08)
    >>> room.fire.temperature(30, samples=100, seed=1).shape
    (100, 1)
    """

    floor_area: Input
    total_area: Input
    max_opening_factor: float | None = None
    _: KW_ONLY
    opening_factor: Input | None = None
    fire_load: Input = _FIRE_LOAD
    thermal_inertia: Input = _THERMAL_INERTIA
    limit_time: Input = 20

    def __post_init__(self) -> None:
        if self.max_opening_factor is None and self.opening_factor is None:
            raise ValueError("Give max_opening_factor, or a prior as opening_factor.")
        _ = self.fire

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        return self.fire.view()

    @classmethod
    @documented(_PRIORS)
    def from_dimensions(
        cls,
        length: float,
        width: float,
        height: float,
        openings: Iterable[tuple[float, float]],
        *,
        opening_factor: Input | None = None,
        fire_load: Input = _FIRE_LOAD,
        thermal_inertia: Input = _THERMAL_INERTIA,
        limit_time: Input = 20,
    ) -> Self:
        r"""A box-shaped room. One over 4 m high is beyond Annex A, and warns.

        .. math:: O_{max} = A_v \sqrt{h_{eq}} / A_t, \qquad h_{eq} = \sum A_i h_i / A_v

        Parameters
        ----------
        length, width, height
            Inside the room, in m, from 0.05 to 300.
        openings
            The (width, height) of each door and window in the walls, in m. The annex allows none in the roof.

        Returns
        -------
        Compartment
            With the areas and the ``max_opening_factor`` of this room.

        Examples
        --------
        >>> room = Compartment.from_dimensions(4, 4, 2.5, openings=[(1, 2), (1, 1)])
        >>> print(f"{room.total_area:g} m², {room.max_opening_factor:.3f} m^½")
        72 m², 0.054 m^½
        """
        length = checks.number("length", length, _LENGTH)
        width = checks.number("width", width, _LENGTH)
        height = checks.number("height", height, _LENGTH)
        checks.instance("openings", openings, Iterable, "a list of (width, height) pairs, in m")
        holes = checks.array("openings", list(openings), _LENGTH)
        if holes.ndim != 2 or holes.shape[1] != 2:
            raise ValueError("openings must be a list of one or more (width, height) pairs, in m.")
        walls = 2 * (length + width) * height
        areas = holes.prod(axis=1)
        heights = holes[:, 1]
        if heights.max() > height or areas.sum() > walls:
            raise ValueError(f"openings = {holes.tolist()} do not fit in walls {height:g} m high of {walls:g} m².")
        if height > HIGHEST_ROOM:
            warn_beyond_annex_a(f"height = {height:g} m is over {HIGHEST_ROOM:g} m")
        total = walls + 2 * length * width
        return cls(
            length * width,
            total,
            math.sqrt(areas.sum() * (areas @ heights)) / total,
            opening_factor=opening_factor,
            fire_load=fire_load,
            thermal_inertia=thermal_inertia,
            limit_time=limit_time,
        )

    @documented(USE)
    def used_as(self, use: str, *, combustion: float = 1) -> Self:
        """This room with the fire load and the growth rate of an occupancy. See ``occupancy``.

        Returns
        -------
        Compartment
            A copy whose ``fire_load`` and ``limit_time`` are the use's, whatever they were.

        Examples
        --------
        >>> library = Compartment(100, 340, 0.08).used_as("library")
        >>> library.fire_load, library.limit_time
        (gumbel(1500, 450), 15)
        """
        found = occupancy(use, combustion=combustion)
        return replace(self, fire_load=found.fire_load, limit_time=found.limit_time)

    @cached_property
    def fire(self) -> Fire:
        """A parametric fire with random inputs."""
        opening = self.opening_factor
        if opening is None:
            opening = _OPEN_SHARE(scale=checks.number("max_opening_factor", self.max_opening_factor, OPENING_FACTOR))
        return parametric(
            opening, self.fire_load, self.thermal_inertia, self.floor_area, self.total_area, self.limit_time
        )
