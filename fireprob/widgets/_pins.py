"""Curves kept from an earlier frame, to compare with."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .._core.figures import COLOURS

FIXED = "fixed"  # the gid of a line that is not worth pinning
PIN_COLOURS = (COLOURS[3], COLOURS[2], COLOURS[4])


def _places(figure: Any) -> Iterator[tuple[Any, Any]]:
    """Each axes with what it measures, because a curve must not return on axes of another quantity."""
    for index, axes in enumerate(figure.axes):
        yield (index, axes.get_xlabel(), axes.get_ylabel()), axes


class _Curve(NamedTuple):
    place: Any
    points: Any  # over (point, x and y)
    dashes: str


class Pin(NamedTuple):
    number: int
    text: str
    curves: list[_Curve]

    @classmethod
    def of(cls, number: int, text: str, figure: Any) -> Pin:
        curves = [
            _Curve(place, line.get_xydata().copy(), line.get_linestyle())
            for place, axes in _places(figure)
            for line in axes.lines
            if line.get_gid() != FIXED and line.get_transform() == axes.transData and line.get_linestyle() != "None"
        ]
        return cls(number, text, curves)

    @property
    def colour(self) -> str:
        return PIN_COLOURS[(self.number - 1) % len(PIN_COLOURS)]

    def draw(self, figure: Any) -> list[Any]:
        """The lines that it adds. The text under the figure is their legend."""
        style = {"color": self.colour, "linewidth": 3, "alpha": 0.6, "zorder": 1.5, "gid": FIXED}
        return [
            axes.plot(*curve.points.T, linestyle=curve.dashes, **style)[0]
            for place, axes in _places(figure)
            for curve in self.curves
            if curve.place == place
        ]
