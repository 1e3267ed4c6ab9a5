"""Fire loads and growth rates by a building's use: EN 1991-1-2, Tables E.4 and E.5, read second-hand."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .._core import checks
from .._core.docstrings import documented
from .._core.quantities import Quantity
from ..distributions import Distribution, gumbel
from ..distributions._internal import Input

_COV = 0.3  # gives every 80 % fractile of Table E.4
# The mean fire load in MJ/m², the growth rate and the heat release in MW/m²
_USES = {
    "dwelling": (780, "medium", 0.25),
    "hospital": (230, "medium", 0.25),
    "hotel": (310, "medium", 0.25),
    "library": (1500, "fast", 0.5),
    "office": (420, "medium", 0.25),
    "school": (285, "medium", 0.25),
    "shopping centre": (600, "fast", 0.25),
    "theatre": (300, "fast", 0.5),
    "transport": (100, "slow", 0.25),
}
_OTHER_NAMES = {"classroom": "school", "classroom of a school": "school", "cinema": "theatre", "theater": "theatre"}
_OTHER_NAMES |= {"shop": "shopping centre", "shopping center": "shopping centre"}
_GROWTH = {"slow": (10, 25), "medium": (5, 20), "fast": (2.5, 15)}  # min to 1 MW, and Annex A's t_lim

USE = """
use, occupancy
    Dwelling, hospital, hotel, library, office, school, shopping centre, theatre or transport.
combustion
    A factor on the fire load, from 0.1 to 1. The annex's 0.8 for cellulosic fuel is unconfirmed, so the default is 1.
"""


class Occupancy(NamedTuple):
    fire_load: Input
    growth: str
    growth_time: float
    limit_time: float
    heat_release: float


def plain_name(use: Any) -> str:
    """So that "Hotel (room)" and "shopping_centre" are known."""
    name = " ".join(re.sub(r"\(.*\)|[_-]", " ", str(use)).lower().split())
    return _OTHER_NAMES.get(name, name)


def _row(use: str) -> tuple[int, str, float]:
    return _USES[checks.choice("occupancy", plain_name(use), _USES)]


@documented(USE)
def occupancy(use: str, *, combustion: float = 1) -> Occupancy:
    """What Annex E of EN 1991-1-2 gives for a use.

    Returns
    -------
    tuple
        ``fire_load``, a Gumbel distribution in MJ/m² of floor; ``growth``, as a word; ``growth_time`` to 1 MW and
        ``limit_time`` for ``parametric``, in min; and ``heat_release`` for ``travelling``, in MW/m².

    References
    ----------
    EN 1991-1-2:2002, Tables E.4 and E.5, and Annex A for the limit times.

    Examples
    --------
    >>> occupancy("office")
    Occupancy(fire_load=gumbel(420, 126), growth='medium', growth_time=5, limit_time=20, heat_release=0.25)
    """
    _, growth, heat_release = _row(use)
    return Occupancy(fire_load(use, combustion=combustion), growth, *_GROWTH[growth], heat_release)


@documented(USE)
def fire_load(occupancy: str, *, combustion: float = 1) -> Distribution:
    """The fire load of a use, as a distribution in MJ/m² of floor. ``occupancy`` gives its growth rate too.

    It has none of the annex's factors for size, use or sprinklers: ``risk.fire_rate`` allows for those.

    Returns
    -------
    Distribution
        A Gumbel with the table's mean and a CoV of 0.3, which gives the table's 80 % fractile.

    References
    ----------
    EN 1991-1-2:2002, Table E.4.

    Examples
    --------
    >>> round(float(fire_load("office").ppf(0.8)))
    511
    """
    mean = _row(occupancy)[0] * checks.number("combustion", combustion, Quantity("combustion factor", "1", 0.1, 1))
    return gumbel(mean, _COV * mean)
