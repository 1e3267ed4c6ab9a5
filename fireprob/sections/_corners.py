"""The corners of a section that can spall: where two faces meet, or would meet but for a chamfer or a radius.

Each test of whether there is a corner is a ramp from 0 to 1, so that the loss follows the drawing without a jump.
Points are complex numbers here, in mm.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from .._core.checks import Array
from ._geometry import HAIR, TOUCHING

_STRAIGHT = 2  # °: a face may turn outwards by this much at a rounded point
_BESIDE = 10.0  # this much of each face, beside the corner, must be heated concrete
# The ends of the ramps, at 0 and at 1.
_TURN = (6, 40)  # °, of the outline: a circle's 64 sides turn by less
_HEIGHT = (HAIR, 2 * HAIR)  # of a corner over the far ends of its faces
_PROUD = (2 * HAIR, HAIR)  # by how much the sides between two faces stand out of them
_DOMINANT = (0.25, 1)  # the ``dominance`` at which two faces make a corner
_HIDING = (1, 2)  # and at which the sides between them make none of their own,
_BLUNT = (70, 50)  # if they turn by no more degrees than this: the bottom of a tapered rib is no chamfer


class Corner(NamedTuple):
    """Where the lines of two faces meet. Each array is over those two."""

    tip: complex
    directions: Array  # from the tip along the faces
    reaches: Array  # from the tip to their far ends
    missing: float  # the legs of the largest triangle at the tip that holds no concrete
    weight: float  # from 0 to 1: the share of the cut that it takes

    def lost(self, size: float) -> Geometry:
        """The triangle with legs of this size from the tip, and a margin of air around it."""
        if size <= self.missing:
            return Polygon()
        legs = np.minimum(self.missing + self.weight * (size - self.missing), self.reaches)
        first, second = self.tip + legs * self.directions
        points = [(each.real, each.imag) for each in (first, self.tip, second)]
        # The margin leaves no skin where a face strays from its line.
        margin = LineString(points).buffer(-_PROUD[0], single_sided=True, join_style="mitre")
        return (Polygon(points) | margin).buffer(TOUCHING, join_style="mitre")


class _Pair(NamedTuple):
    """Two faces that may make a corner."""

    corner: Corner
    between: list[complex]  # the bends from the end of the one to the start of the other
    turn: float  # °
    dominance: float  # by how much both outdo the longest side between them, over the length of all those sides


def _ramp(value: float, ends: tuple[float, float]) -> float:
    return min(max((value - ends[0]) / (ends[1] - ends[0]), 0), 1)


def _bends(ring: Geometry) -> Array:
    """Its vertices, less those that only rounding has moved out of a straight face."""
    points = shapely.get_coordinates(ring.simplify(TOUCHING))[:-1] @ [1, 1j]
    while True:
        arriving = points - np.roll(points, 1)
        leaving = np.roll(arriving, -1)
        turns = np.angle(leaving / arriving, deg=True)
        heights = np.abs((arriving.conj() * leaving).imag / (arriving + leaving))
        is_needless = (heights < HAIR) & (turns < _STRAIGHT)
        if not is_needless.any():
            return points
        points = np.delete(points, np.where(is_needless, turns, np.inf).argmin())


def _runs(bends: Array) -> Iterator[Array]:
    """Each run of bends whose first and last sides are longer than all between them."""
    for start in range(bends.size):
        points = np.roll(bends, -start)
        first, *others = np.abs(np.diff(points))
        longest = 0.0
        for end, length in enumerate(others, 2):
            if longest < min(first, length):
                longest = length
                yield points[: end + 1]


def _pair(points: Array) -> _Pair | None:
    """The first and the last side of a run."""
    sides = np.diff(points)
    first, *between, last = np.abs(sides)
    directions = np.array([-sides[0] / first, sides[-1] / last])
    turn = np.angle(sides[-1] / sides[0], deg=True)
    if not _TURN[0] < turn < 180 - _TURN[0]:
        return None
    sine = np.sin(np.radians(turn))
    # How far each point lies within the line of each face, over (face, point).
    depths = np.array([((points - points[0]) / -directions[0]).imag, ((points - points[-1]) / directions[1]).imag])
    reaches = np.array([depths[1, 0], depths[0, -1]]) / sine
    if reaches.min() <= 0:
        return None
    tip = points[0] - reaches[0] * directions[0]
    height = reaches.prod() * sine / abs(points[-1] - points[0])
    # The sides of a regular polygon are not each other's chamfers.
    dominance = (min(first, last) - max(between)) / sum(between) if between else np.inf
    weight = _ramp(turn, _TURN) * _ramp(height, _HEIGHT) * _ramp(-depths.min(), _PROUD) * _ramp(dominance, _DOMINANT)
    missing = max(depths.sum(axis=0).min() / sine, 0)
    return _Pair(Corner(tip, directions, reaches, missing, weight), list(points[1:-1]), turn, dominance)


def _bare_share(ring: Geometry, bare: Geometry, first: complex, last: complex) -> float:
    """The least of those of the ring just before a point, from it to another, and just after that."""
    start, end = shapely.line_locate_point(ring, shapely.points([first.real, last.real], [first.imag, last.imag]))
    starts = np.array([start - _BESIDE, start, end])
    lengths = np.array([_BESIDE, (end - start) % ring.length, _BESIDE])
    stations = starts + lengths * np.linspace(0.025, 0.975, 20)[:, None]
    probes = shapely.line_interpolate_point(ring, stations % ring.length)
    return shapely.dwithin(bare, probes, TOUCHING).mean(axis=0).min()


def corners(outline: Polygon, bare: Geometry) -> list[Corner]:
    """Those of an outline whose two faces are among the ``bare`` edges."""
    ring = shapely.orient_polygons(outline).exterior
    pairs = [pair for run in _runs(_bends(ring)) if (pair := _pair(run)) and pair.corner.weight > 0]
    found = []
    for corner, between, turn, _ in pairs:
        around = [each for each in pairs if set(between) < set(each.between)]
        hidden = max((each.corner.weight * _ramp(each.dominance, _HIDING) for each in around), default=0)
        weight = corner.weight * (1 - hidden * _ramp(turn, _BLUNT)) * _bare_share(ring, bare, between[0], between[-1])
        if weight > 0:
            found.append(corner._replace(weight=weight))
    return found
