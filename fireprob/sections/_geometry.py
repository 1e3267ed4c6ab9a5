"""From polygons that may overlap to pieces that fit together, and the edges of their outline. Lengths are in mm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import MultiLineString, Polygon, affinity

from .._core.checks import Array
from ..heat._internal import Box, Mirrors, segments

TOUCHING = 0.01  # closer than this, two edges are one
_ON_THE_EDGE = 0.05  # how near an ``unexposed`` line must run
_THINNEST = 0.2  # of a piece
_NARROWEST_CAVITY = 2.0
_SMALLEST = 10.0  # of the whole section
_LARGEST = 10_000.0
_MOST_CORNERS = 5000


class Piece(NamedTuple):
    shape: Polygon
    part: int  # which of the parts is seen there


class Edges(NamedTuple):
    heated: MultiLineString
    unheated: MultiLineString


def check_polygon(name: str, shape: Any) -> None:
    if not isinstance(shape, Polygon | shapely.MultiPolygon):
        raise ValueError(f"{name} = {shape!r:.60} is not accepted; pass a shapely Polygon, in mm.")
    if shape.is_empty:
        raise ValueError(f"{name} is empty. A negative buffer leaves nothing if it is more than half the thickness.")
    if not np.isfinite(shapely.get_coordinates(shape)).all():
        raise ValueError(f"{name} has a corner that is not a finite number.")
    if not shape.is_valid:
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


def _thickness(shape: Polygon) -> float:
    """That of a long strip with this area and perimeter."""
    return 2 * shape.area / shape.length


def _near(shape: Any) -> str:
    point = shape.representative_point()
    return f"near x = {point.x:.4g}, y = {point.y:.4g}"


def pieces(shapes: Sequence[Polygon]) -> list[Piece]:
    """What is seen of each shape, where a later one covers an earlier."""
    # Rounding leaves slivers where a corner of one shape stands on a slanted edge of another.
    snapped = list(shapes)
    for index, shape in enumerate(snapped):
        others = shapely.GeometryCollection(snapped[:index] + snapped[index + 1 :])
        snapped[index] = shapely.snap(shape, others, TOUCHING)
    lines = shapely.union_all(shapely.boundary(snapped))
    seen: dict[int, list[Polygon]] = {}
    for face in shapely.get_parts(shapely.polygonize(shapely.get_parts(lines))):
        covering = np.flatnonzero(shapely.contains(snapped, face.representative_point()))
        if covering.size:
            seen.setdefault(int(covering[-1]), []).append(face)
    found = []
    for part in range(len(shapes)):
        if part not in seen:
            raise ValueError(
                f"Nothing is left of part {part + 1}: it is too thin for the grid, or later parts cover all of it. A "
                "later part covers an earlier one, so list the outer parts first."
            )
        found += [Piece(each, part) for each in shapely.get_parts(shapely.union_all(seen[part]))]
    for piece in found:
        if _thickness(piece.shape) < _THINNEST:
            raise ValueError(
                f"Part {piece.part + 1} is {_thickness(piece.shape):.2g} mm thick {_near(piece.shape)}, too thin for "
                f"the grid: it takes {_THINNEST:g} mm or more. Lengths are in mm, not m."
            )
    return found


def outline_of(found: Sequence[Piece]) -> Polygon:
    whole = shapely.union_all([piece.shape for piece in found])
    if not isinstance(whole, Polygon):
        first, second, *_ = shapely.get_parts(whole)
        raise ValueError(
            f"The parts do not touch along an edge: the piece {_near(second)} is {first.distance(second):.3g} mm from "
            f"the piece {_near(first)}. Let them overlap, since a later part covers an earlier one."
        )
    for ring in whole.interiors:
        # A cavity lets no heat through, so one that nobody meant would shield what lies behind it.
        if (gap := _thickness(Polygon(ring))) < _NARROWEST_CAVITY:
            raise ValueError(
                f"The parts do not touch: they leave a gap of about {gap:.2g} mm {_near(Polygon(ring))}. Let them "
                "overlap, since a later part covers an earlier one."
            )
    return whole


def _shares_along(segment: Array, zone: Any) -> list[tuple[float, float]]:
    """From where to where a segment runs within a zone, as shares of its length."""
    line = shapely.LineString(segment)
    slack = 4 * _ON_THE_EDGE  # an edge that only ends at the zone, or crosses it, is not in it
    found = []
    for piece in shapely.get_parts(line.intersection(zone)):
        if piece.length > min(slack, 0.99 * line.length):
            start, end = sorted(shapely.line_locate_point(line, shapely.points(piece.coords))[[0, -1]])
            start = 0 if start < slack else (start + _ON_THE_EDGE) / line.length
            end = 1 if end > line.length - slack else (end - _ON_THE_EDGE) / line.length
            found.append((start, end))
    return sorted(found)


def edges(outline: Polygon, unexposed: Any) -> Edges:
    """The outer edge is heated but along ``unexposed``. A cavity's edge is neither, unless that runs along it."""
    all_segments = segments(outline.boundary)
    outer_count = len(outline.exterior.coords) - 1
    lines = [] if unexposed is None else list(shapely.get_parts(shapely.get_parts(unexposed)))
    for line in lines:
        zone = line.buffer(_ON_THE_EDGE)
        if not any(_shares_along(segment, zone) for segment in all_segments):
            raise ValueError(
                f"unexposed = {line.wkt:.80} runs along no edge of the section, whose bounds are {outline.bounds}. It "
                f"must lie within {_ON_THE_EDGE:g} mm of one; for a curved edge, pass a polygon that covers it."
            )
    zone = shapely.union_all(lines).buffer(_ON_THE_EDGE)
    heated = []
    unheated = []
    for index, (first, last) in enumerate(all_segments):
        shares = [0, *(share for span in _shares_along(all_segments[index], zone) for share in span), 1]
        points = [(1 - share) * first + share * last for share in shares]
        for step in range(len(shares) - 1):
            if shares[step] < shares[step + 1] and step % 2:
                unheated.append(points[step : step + 2])
            elif shares[step] < shares[step + 1] and index < outer_count:
                heated.append(points[step : step + 2])
    if not heated:
        raise ValueError("unexposed runs along the whole outline, so the fire reaches no edge.")
    return Edges(MultiLineString(heated), MultiLineString(unheated))


def face_lines(shape: Polygon) -> dict[str, Any]:
    """The four sides of the box around a shape."""
    left, bottom, right, top = shape.bounds
    ends = {
        "left": [(left, bottom), (left, top)],
        "right": [(right, bottom), (right, top)],
        "bottom": [(left, bottom), (right, bottom)],
        "top": [(left, top), (right, top)],
    }
    return {face: shapely.LineString(each) for face, each in ends.items()}


def mirrors_of(shapes: Sequence[Any], box: Box) -> Mirrors:
    """The symmetry that all these shapes have about the middle of a box."""
    middle = tuple(box.middle)
    left = all(is_same(each, affinity.scale(each, -1, 1, origin=middle)) for each in shapes)
    bottom = all(is_same(each, affinity.scale(each, 1, -1, origin=middle)) for each in shapes)
    turns = left and bottom and all(is_same(each, affinity.rotate(each, 90, origin=middle)) for each in shapes)
    return Mirrors(left, bottom, turns)


def is_same(first: Any, second: Any) -> bool:
    """Whether two shapes, or two sets of lines, lie on each other."""
    if first.is_empty or second.is_empty:
        return first.is_empty and second.is_empty
    return first.buffer(TOUCHING).covers(second) and second.buffer(TOUCHING).covers(first)
