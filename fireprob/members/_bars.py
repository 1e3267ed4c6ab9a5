"""Reinforcing bars, and whether they fit their section."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations
from math import hypot
from typing import Any, NamedTuple, Self

import numpy as np
import shapely

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity, length
from ..distributions._internal import is_random
from ..sections import Section
from ..sections._internal import CONCRETE
from ._concrete import BAR_DIAMETER

_POSITION = Quantity("position", "mm")
_TOUCHING = 1e-6  # mm
_MOST_BARS = 1000
_RANDOM_INSTEAD = {"x": "side_cover", "y": "cover or top_cover", "diameter": "area_factor"}


@dataclass(frozen=True)
class Bar:
    """A reinforcing bar as drawn. To let it scatter, make the member's covers or its ``area_factor`` random.

    Parameters
    ----------
    x, y
        Its axis, in mm from the left face and from the bottom face. That is the cover plus half the diameter. In a
        ``sections.Section`` they are that section's own coordinates.
    diameter
        From 2 to 100 mm.
    name
        What results call it. By default the bars are numbered.

    Examples
    --------
    >>> Bar(x=45, y=45, diameter=20, name="corner")
    Bar(x=45.0, y=45.0, diameter=20.0, name='corner')
    """

    x: float
    y: float
    diameter: float
    name: str = ""

    def __post_init__(self) -> None:
        checks.instance("name", self.name, str, "text")
        for name, spec in (("x", _POSITION), ("y", _POSITION), ("diameter", BAR_DIAMETER)):
            if is_random(getattr(self, name)):
                raise ValueError(
                    f"A Bar's {name} is the number on the drawing, in mm, and cannot be a distribution. To let it "
                    f"scatter, give the member a random {_RANDOM_INSTEAD[name]}."
                )
            object.__setattr__(self, name, checks.number(name, getattr(self, name), spec))


class Drawing(NamedTuple):
    """Bars as arrays in mm."""

    x: Array
    y: Array
    diameter: Array

    @classmethod
    def of(cls, bars: Iterable[Bar]) -> Self:
        return cls(*np.array([(bar.x, bar.y, bar.diameter) for bar in bars]).reshape(-1, 3).T)

    def distances(self, width: Any, height: Any) -> dict[str, Array]:
        """From each face to the bars' axes."""
        return {"left": self.x, "right": width - self.x, "bottom": self.y, "top": height - self.y}

    def covers(self, width: float, height: float) -> dict[str, float]:
        """Of each face that has a bar in its half of the section."""
        covers = {}
        for face, distance in self.distances(width, height).items():
            is_near = distance < (width if face in ("left", "right") else height) / 2
            if is_near.any():
                covers[face] = float((distance - self.diameter / 2)[is_near].min())
        return covers

    def covers_to(self, edges: Any) -> Array:
        """From the surface of each bar to the nearest of these shapely lines."""
        return shapely.distance(shapely.points(self.x, self.y), edges) - self.diameter / 2


def _check_count(what: str, count: int) -> None:
    if count > _MOST_BARS:
        raise ValueError(f"{what} {count:,} bars is too many: a section takes at most {_MOST_BARS:,}.")


def bar_row(count: int, diameter: float, y: float, left: float, right: float) -> list[Bar]:
    """A row of equal bars, evenly spaced.

    Parameters
    ----------
    count
        From 1 to 1,000. A single bar sits halfway.
    diameter
        From 2 to 100 mm.
    y
        Of their axes, in mm from the bottom face.
    left, right
        The axes of the first and the last bar, both in mm from the left face.

    Returns
    -------
    list of Bar
        From left to right.

    Examples
    --------
    >>> [bar.x for bar in bar_row(3, 20, y=40, left=50, right=250)]
    [50.0, 150.0, 250.0]
    """
    count = checks.count("count", count)
    _check_count("count =", count)
    left = Bar(left, y, diameter).x
    right = Bar(right, y, diameter).x
    if count > 1 and left == right:
        raise ValueError(f"left and right are both {left:g} mm. Each counts from the left face.")
    places = np.linspace(left, right, count) if count > 1 else [(left + right) / 2]
    return [Bar(x, y, diameter) for x in places]


def bar_ring(count: int, diameter: float, radius: float, turn: float = 0) -> list[Bar]:
    """Equal bars, evenly spaced on a circle about (0, 0), for ``sections.circle`` and ``sections.filled_tube``.

    Parameters
    ----------
    count
        From 2 to 1,000.
    diameter
        Of each bar, from 2 to 100 mm.
    radius
        Of the circle through their axes, in mm: the section's radius less the cover and half a bar.
    turn
        Of the first bar from the x axis, in degrees anticlockwise.

    Returns
    -------
    list of Bar
        Anticlockwise.

    Examples
    --------
    >>> [(bar.x, bar.y) for bar in bar_ring(4, 20, radius=105)]
    [(105.0, 0.0), (0.0, 105.0), (-105.0, 0.0), (0.0, -105.0)]
    """
    count = checks.count("count", count, 2)
    _check_count("count =", count)
    radius = checks.number("radius", radius, length("radius", 2, 5000))
    angles = np.radians(checks.number("turn", turn) + 360 * np.arange(count) / count)
    places = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return [Bar(x, y, diameter) for x, y in places.round(10) + 0.0]


def named_bars(bars: Iterable[Bar], may_be_empty: bool = False) -> tuple[Bar, ...]:
    """The bars, with those that have no name numbered from 1."""
    checks.instance("bars", bars, Iterable, "a list of members.Bar")
    given = list(bars)
    if not (given or may_be_empty):
        raise ValueError("bars is empty; a section needs at least one members.Bar.")
    _check_count("A list of", len(given))
    for bar in given:
        checks.instance("bars", bar, Bar, "a flat list of members.Bar(x, y, diameter)")
    return tuple(bar if bar.name else replace(bar, name=f"bar {number}") for number, bar in enumerate(given, 1))


def _shown(bar: Bar) -> str:
    return f"{bar.name!r} (x = {bar.x:g}, y = {bar.y:g}, diameter = {bar.diameter:g} mm)"


def _check_apart(bars: Iterable[Bar]) -> None:
    for first, second in combinations(bars, 2):
        if hypot(first.x - second.x, first.y - second.y) < (first.diameter + second.diameter) / 2 - _TOUCHING:
            raise ValueError(f"{_shown(first)} overlaps {_shown(second)}.")


def check_in_rectangle(bars: Iterable[Bar], width: float, height: float) -> None:
    for bar in bars:
        if min(bar.x, width - bar.x, bar.y, height - bar.y) < bar.diameter / 2 - _TOUCHING:
            raise ValueError(f"{_shown(bar)} lies outside the {width:g} × {height:g} mm section.")
    _check_apart(bars)


def check_in_section(bars: Iterable[Bar], section: Section) -> None:
    concrete = section.shape_of(CONCRETE)
    left, bottom, right, top = concrete.bounds
    # A polygon stands for a curve, so a bar may reach a little over its chords.
    for bar, cover in zip(bars, Drawing.of(bars).covers_to(concrete.boundary), strict=True):
        if cover < -0.05 * bar.diameter or not shapely.contains_xy(concrete, bar.x, bar.y):
            raise ValueError(
                f"{_shown(bar)} lies outside the concrete, wholly or in part. A bar is placed in the section's own "
                f"coordinates, in which the concrete lies within x = {left:.4g} to {right:.4g} and y = {bottom:.4g} to "
                f"{top:.4g} mm."
            )
    _check_apart(bars)
