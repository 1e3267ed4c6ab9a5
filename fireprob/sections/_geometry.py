"""The tolerances of a drawing, the checks of its polygons, and its symmetry. Lengths are in mm."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry, Polygon, affinity

from ..heat._internal import Box, Mirrors

TOUCHING = 0.01  # closer than this, two edges are one
HAIR = 2.0  # what a drawing may miss by: rounding to 1 mm moves a corner up to 1.4 mm from an edge
_SMALLEST = 10.0  # of the whole section
_LARGEST = 10_000.0
_MOST_CORNERS = 5000


def near(shape: Geometry) -> str:
    """Its place, for a message."""
    point = shape.representative_point()
    return f"near x = {point.x:.0f}, y = {point.y:.0f}"


def mended(shape: Polygon) -> Polygon:
    """Without the spikes and tiny loops by which a rounded outline touches itself."""
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


def check_polygon(name: str, shape: object) -> None:
    if not isinstance(shape, Polygon | shapely.MultiPolygon):
        raise ValueError(f"{name} = {shape!r:.60} is not accepted; pass a shapely Polygon, in mm.")
    if shape.is_empty:
        raise ValueError(f"{name} is empty. A negative buffer leaves nothing if it is more than half the thickness.")
    if not np.isfinite(shapely.get_coordinates(shape)).all():
        raise ValueError(f"{name} has a corner that is not a finite number.")
    # A loop counts against the area until it is mended, so the difference is twice its size.
    if abs(mended(shape).area - shape.area) >= min(2 * HAIR**2, shape.area / 100):
        raise ValueError(
            f"The outline of {name} crosses or touches itself: {shapely.is_valid_reason(shape)}. List its corners in "
            "order around it."
        )


def check_size(shapes: Sequence[Polygon]) -> None:
    left, bottom, right, top = shapely.total_bounds(shapes)
    size = f"The section is {right - left:.4g} × {top - bottom:.4g} mm"
    if max(right - left, top - bottom) < _SMALLEST:
        raise ValueError(f"{size}, and must be at least {_SMALLEST:g} mm across. Lengths are in mm, not m.")
    if max(right - left, top - bottom) > _LARGEST:
        raise ValueError(f"{size}, too large for memory: a side may be {_LARGEST:,.0f} mm at most. Lengths are in mm.")
    if (corners := shapely.get_num_coordinates(shapes).sum()) > _MOST_CORNERS:
        raise ValueError(
            f"The section has {corners:,} corners, too many for the grid: it takes {_MOST_CORNERS:,}. Thin them out "
            "with polygon.simplify(0.1)."
        )


def face_lines(shape: Polygon) -> dict[str, Geometry]:
    """The four sides of the box around a shape."""
    left, bottom, right, top = shape.bounds
    ends = {
        "left": [(left, bottom), (left, top)],
        "right": [(right, bottom), (right, top)],
        "bottom": [(left, bottom), (right, bottom)],
        "top": [(left, top), (right, top)],
    }
    return {face: shapely.LineString(each) for face, each in ends.items()}


def mirrors_of(shapes: Sequence[Geometry], box: Box) -> Mirrors:
    """The symmetry that all these shapes have about the middle of a box."""
    middle = tuple(box.middle)
    left = all(is_same(each, affinity.scale(each, -1, 1, origin=middle)) for each in shapes)
    bottom = all(is_same(each, affinity.scale(each, 1, -1, origin=middle)) for each in shapes)
    turns = left and bottom and all(is_same(each, affinity.rotate(each, 90, origin=middle)) for each in shapes)
    return Mirrors(left, bottom, turns)


def is_same(first: Geometry, second: Geometry, tolerance: float = TOUCHING) -> bool:
    """Whether two shapes, or two sets of lines, lie on each other."""
    if first.is_empty or second.is_empty:
        return first.is_empty and second.is_empty
    return first.buffer(tolerance).covers(second) and second.buffer(tolerance).covers(first)
