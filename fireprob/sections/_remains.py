"""What spalling leaves of a section. A bar that it lays bare becomes a part of steel, with its own heated edge."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from .._core.caching import cached_on_values
from .._core.checks import Array
from ..heat._internal import Body, Mirrors, Region, segments
from ._fibres import concrete_cells
from ._geometry import TOUCHING, face_lines, mirrors_of
from ._section import Section
from ._substances import CONCRETE, STEEL

_CORNER = math.radians(40)  # an outline that turns outwards by more than this has a corner that can spall
_BAR_SIDES = 24
_CRUMB = 1.0  # mm²: a smaller piece of concrete falls off too


def bare_concrete(section: Section) -> Any:
    """The heated edges that are of concrete."""
    edges = segments(section.heated)
    is_concrete = shapely.dwithin(section.shape_of(CONCRETE), shapely.points(edges.mean(axis=1)), TOUCHING)
    return shapely.multilinestrings(edges[is_concrete])


def heated_corners(section: Section) -> Array:
    """Outer corners between two heated edges of concrete, each between its neighbours: (corner, 3, x or y)."""
    ring = shapely.get_coordinates(shapely.orient_polygons(section.outline.simplify(TOUCHING)).exterior)[:-1]
    before = np.roll(ring, 1, axis=0)
    after = np.roll(ring, -1, axis=0)
    arriving, leaving = ((end - start) @ [1, 1j] for start, end in ((before, ring), (ring, after)))
    is_corner = np.angle(leaving / arriving) > _CORNER
    bare = bare_concrete(section)
    for neighbour in (before, after):
        beside = ring + 5 * TOUCHING * (neighbour - ring) / np.linalg.norm(neighbour - ring, axis=1, keepdims=True)
        is_corner &= shapely.dwithin(bare, shapely.points(beside), TOUCHING)
    return np.stack([before, ring, after], axis=1)[is_corner]


def _lost(section: Section, layer: float, corner: float) -> Any:
    lost = [shapely.line_merge(bare_concrete(section)).buffer(layer, quad_segs=4)]
    for before, tip, after in heated_corners(section) if corner > 0 else []:
        ends = [tip + (each - tip) * min(1, corner / math.dist(each, tip)) for each in (before, after)]
        # A little larger, so that rounding leaves no skin along a slanted edge.
        lost.append(Polygon([ends[0], tip, ends[1]]).buffer(TOUCHING, join_style="mitre"))
    return shapely.union_all(lost)


def _bar(x: float, y: float, diameter: float) -> Polygon:
    """A polygon with the bar's area."""
    angles = np.linspace(0, 2 * np.pi, _BAR_SIDES, endpoint=False)
    radius = diameter / 2 * math.sqrt(angles[1] / math.sin(angles[1]))
    return Polygon(np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)]))


def _pieces(shape: Any) -> list[Polygon]:
    return [each for each in shapely.get_parts(shape) if each.area > _CRUMB]


class Remains(Body):
    """A section less an even ``layer`` and its heated corners, in mm. ``bars`` are each x, y and diameter.

    Its ``cells`` are those of the whole section's box, ``grid`` rows and columns of them.
    """

    def __init__(
        self, section: Section, layer: float, corner: float, bars: Sequence[Sequence[float]], grid: tuple[int, ...]
    ) -> None:
        lost = _lost(section, layer, corner)
        whole = section.shape_of(CONCRETE)
        concrete = shapely.union_all(_pieces(whole - lost))
        bare = shapely.union_all([bar for bar in (_bar(*each) for each in bars) if (bar & lost).area > 0])
        others = [region for region in section.regions if region.prefix != ""]
        bare -= shapely.union_all([region.shape for region in others])
        self.regions = (
            *(Region(each, None, "") for each in _pieces(concrete - bare)),
            *(Region(each, STEEL.thermal, None) for each in _pieces(bare)),
            *others,
        )
        self.outline = shapely.union_all([region.shape for region in self.regions], grid_size=1e-6)
        self.unheated = section.unheated
        rim = shapely.multilinestrings(
            [segment for each in _pieces(self.outline) for segment in segments(each.exterior)]
        )
        self.heated = rim - section.unheated.buffer(TOUCHING / 10)
        self.box = section.box
        self.cells = concrete_cells(concrete, self.box, grid)
        self.faces = None
        self.mirrors = Mirrors(*np.logical_and(section.mirrors, mirrors_of([bare], self.box)).tolist())

    def fingerprint(self) -> Any:
        regions = [(each.shape.wkb, each.prefix) for each in self.regions]
        return regions, self.heated.wkb, self.unheated.wkb, self.box, self.cells.share.shape


remains = cached_on_values(32)(Remains)


@cached_on_values(32)
def rectangle(width: float, height: float, heated: tuple[str, ...]) -> Section:
    """Of concrete, with its lower left corner at (0, 0)."""
    box = shapely.box(0, 0, width, height)
    return Section([(box, "concrete")], [line for face, line in face_lines(box).items() if face not in heated])
