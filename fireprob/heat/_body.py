"""What the heat solver knows of a cross-section of any shape. ``sections.Section`` is the one that users make."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import MultiLineString, Polygon

from .._core.checks import Array
from ..distributions._internal import Part
from ._inputs import Material


class Region(NamedTuple):
    """A piece of one material. Neighbouring regions share their vertices along the edge between them."""

    shape: Polygon
    material: Material | None  # None for the concrete, whose properties the member or the call gives
    prefix: str | None  # before the names of the material's inputs; None where they are constants


class Box(NamedTuple):
    """The upright rectangle around a section, in mm."""

    left: float
    bottom: float
    width: float
    height: float

    @property
    def middle(self) -> Array:
        return np.array([self.left + self.width / 2, self.bottom + self.height / 2])


class Mirrors(NamedTuple):
    """Where a section, with its materials and its heated edges, is its own mirror image."""

    left: bool  # its left half mirrors its right
    bottom: bool
    diagonal: bool  # both of those, and it is the same turned by 90°


class Cells(NamedTuple):
    """Equal cells over a section's box, each over (row, column). Rows run up, and both counts are even."""

    x: Array  # mm: the centroid of the cell's concrete, or its middle where it has none
    y: Array
    share: Array  # of the cell that is concrete


class Body(Part):
    """Regions, and the edges of their outline. An edge that is neither heated nor unheated lets no heat through."""

    regions: tuple[Region, ...]
    outline: Polygon
    heated: MultiLineString  # its vertices are among the regions'
    unheated: MultiLineString
    box: Box
    cells: Cells
    faces: tuple[str, ...] | None  # the heated ones, if it is an upright rectangle of concrete with whole faces heated
    mirrors: Mirrors

    def picture(self, dots: Iterable[tuple[float, float, float, str]] = ()) -> str:
        """Its materials and heated edges, with dots of x, y, diameter and name.

        :meta private:
        """
        raise NotImplementedError

    @property
    def prefixes(self) -> list[str | None]:
        """One for each of its materials.

        :meta private:
        """
        return list(dict.fromkeys(region.prefix for region in self.regions))


def segments(lines: Any) -> Array:
    """The straight pieces of some lines, over (segment, end, x or y)."""
    corners = [shapely.get_coordinates(line) for line in shapely.get_parts(lines)]
    return np.concatenate([np.empty((0, 2, 2))] + [np.stack([each[:-1], each[1:]], axis=1) for each in corners])
