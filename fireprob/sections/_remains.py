"""What spalling leaves of a section. A bar that it lays bare becomes a part of steel, with its own heated edge."""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, Polygon

from .._core.caching import cached_on_values
from ..heat._internal import Body, Mirrors, Region, segments
from ._cleaning import sealed
from ._corners import Corner, corners
from ._fibres import concrete_cells
from ._geometry import TOUCHING, face_lines, mirrors_of
from ._section import Section
from ._substances import CONCRETE, STEEL

_BAR_SIDES = 24
_CRUMB = 1.0  # mm²: a smaller piece of concrete falls off too


def bare_concrete(section: Section) -> Geometry:
    """The heated edges that are of concrete."""
    edges = segments(section.heated)
    is_concrete = shapely.dwithin(section.shape_of(CONCRETE), shapely.points(edges.mean(axis=1)), TOUCHING)
    return shapely.multilinestrings(edges[is_concrete])


@cached_on_values(32)
def heated_corners(section: Section) -> list[Corner]:
    """Outer corners between two heated faces of concrete."""
    return corners(section.outline, bare_concrete(section))


def _lost(section: Section, layer: float, corner: float) -> Geometry:
    even = shapely.line_merge(bare_concrete(section)).buffer(layer, quad_segs=4)
    triangles = [each.lost(corner) for each in heated_corners(section)] if corner > 0 else []
    return shapely.union_all([even, *triangles])


def _bar(x: float, y: float, diameter: float) -> Polygon:
    """A polygon with the bar's area."""
    angles = np.linspace(0, 2 * np.pi, _BAR_SIDES, endpoint=False)
    radius = diameter / 2 * math.sqrt(angles[1] / math.sin(angles[1]))
    return Polygon(np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)]))


def _pieces(shape: Geometry) -> list[Polygon]:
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
        self._regions = (
            *(Region(each, None, "") for each in _pieces(concrete - bare)),
            *(Region(each, STEEL.thermal, None) for each in _pieces(bare)),
            *others,
        )
        self._outline = sealed([region.shape for region in self._regions])
        self._unheated = section.unheated
        rim = shapely.multilinestrings(
            [segment for each in _pieces(self.outline) for segment in segments(each.exterior)]
        )
        self._heated = rim - section.unheated.buffer(TOUCHING / 10)
        self.box = section.box
        self.cells = concrete_cells(concrete, self.box, grid)
        self.faces = None
        self.mirrors = Mirrors(*np.logical_and(section.mirrors, mirrors_of([bare, concrete], self.box)).tolist())

    # As a ``Section`` does, it hands out copies, which threads may prepare.
    regions = property(lambda self: tuple(each._replace(shape=copy(each.shape)) for each in self._regions))
    outline = property(lambda self: copy(self._outline))
    heated = property(lambda self: copy(self._heated))
    unheated = property(lambda self: copy(self._unheated))

    def fingerprint(self) -> Any:
        regions = [(each.shape.wkb, each.prefix) for each in self._regions]
        return regions, self._heated.wkb, self._unheated.wkb, self.box, self.cells.share.shape


remains = cached_on_values(32)(Remains)


@cached_on_values(32)
def rectangle(width: float, height: float, heated: tuple[str, ...]) -> Section:
    """Of concrete, with its lower left corner at (0, 0)."""
    box = shapely.box(0, 0, width, height)
    return Section([(box, "concrete")], [line for face, line in face_lines(box).items() if face not in heated])
