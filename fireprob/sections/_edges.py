"""Which edges of an outline the fire reaches. Lengths are in mm."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon

from .._core.checks import Array
from ..heat._internal import segments
from ._geometry import HAIR, near

_ON_THE_EDGE = 0.05  # a line that is this near needs no moving
_LONG = 50.0  # a line that runs along an edge strays from it by at most a hair in this length
_DOUBTFUL = 5.0  # one that misses by more than a hair, but by less than this, may or may not be meant for the edge


class Edges(NamedTuple):
    heated: MultiLineString
    unheated: MultiLineString
    doubt: str  # why the section cannot be heated as it is drawn


class _Stretch(NamedTuple):
    """The piece of an edge beside which a straight line runs."""

    edge: LineString
    gap: float  # the widest, to the line
    slope: float  # of the line to the edge
    is_same_way: bool


def _stretches(rim: Geometry, lines: Geometry) -> Iterator[_Stretch]:
    """Where some lines run beside a rim. Of a thin plate's two faces, a line counts for the nearer."""
    edges = segments(rim)
    strokes = segments(lines)
    tree = shapely.STRtree(shapely.linestrings(edges))
    for stroke, edge in tree.query(shapely.linestrings(strokes), "dwithin", _DOUBTFUL).T:
        # As complex numbers in the edge's own axes: the real part runs along it.
        first, last = edges[edge] @ [1, 1j]
        length = abs(last - first)
        direction = (last - first) / length
        ends = (strokes[stroke] @ [1, 1j] - first) / direction
        start, end = np.clip(np.sort(ends.real), 0, length)
        if end - start < _ON_THE_EDGE:
            continue
        gaps = np.interp([start, end], np.sort(ends.real), np.sort(ends).imag)
        middle = first + direction * complex((start + end) / 2, gaps.mean())
        if rim.distance(shapely.Point(middle.real, middle.imag)) < abs(gaps.mean()) - _ON_THE_EDGE:
            continue
        span = first + direction * np.array([0 if start < HAIR else start, length if end > length - HAIR else end])
        beside = LineString(np.column_stack([span.real, span.imag]))
        yield _Stretch(beside, np.abs(gaps).max(), np.ptp(gaps) / (end - start), ends[1].real > ends[0].real)


def _near_misses(outline: Polygon, shield: Geometry) -> tuple[list[LineString], list[LineString]]:
    """The edges that a line or a polygon misses by a hair, and those of which that is in doubt."""
    is_polygon = shield.area > 0
    lines = shapely.orient_polygons(shield).boundary if is_polygon else shield
    missed = []
    doubtful = []
    for edge, gap, slope, is_same_way in _stretches(shapely.orient_polygons(outline).boundary, lines):
        # A polygon within the section leaves an edge free on purpose, if it keeps clear of it.
        is_within = is_polygon and is_same_way
        if gap <= HAIR and slope <= HAIR / _LONG and not is_within:
            missed.append(edge)
        elif gap < _DOUBTFUL and edge.length > 2 * _LONG and (not is_within or shield.intersects(edge)):
            doubtful.append(edge)
    return missed, doubtful


def _shares_along(segment: Array, zone: Geometry) -> list[tuple[float, float]]:
    """From where to where a segment runs within a zone, as shares of its length."""
    line = LineString(segment)
    slack = 4 * _ON_THE_EDGE  # an edge that only ends at the zone, or crosses it, is not in it
    found = []
    for piece in shapely.get_parts(line.intersection(zone)):
        if piece.length > min(slack, 0.99 * line.length):
            start, end = sorted(shapely.line_locate_point(line, shapely.points(piece.coords))[[0, -1]])
            start = 0 if start < slack else (start + _ON_THE_EDGE) / line.length
            end = 1 if end > line.length - slack else (end - _ON_THE_EDGE) / line.length
            found.append((start, end))
    return sorted(found)


def _divided(outline: Polygon, zone: Geometry) -> tuple[MultiLineString, MultiLineString]:
    """The outer edge is heated but within a zone. A cavity's edge is neither, unless it lies there."""
    outer_count = len(outline.exterior.coords) - 1
    heated = []
    unheated = []
    for index, segment in enumerate(segments(outline.boundary)):
        shares = [0, *(share for span in _shares_along(segment, zone) for share in span), 1]
        points = [(1 - share) * segment[0] + share * segment[1] for share in shares]
        for step in range(len(shares) - 1):
            if shares[step] < shares[step + 1] and step % 2:
                unheated.append(points[step : step + 2])
            elif shares[step] < shares[step + 1] and index < outer_count:
                heated.append(points[step : step + 2])
    return MultiLineString(heated), MultiLineString(unheated)


def edges(outline: Polygon, unexposed: Geometry | None, skins: Sequence[Polygon]) -> Edges:
    """``skins`` were drawn, and dropped from the outline."""
    shields = [] if unexposed is None else list(shapely.get_parts(shapely.get_parts(unexposed)))
    covered = []
    doubtful = []
    doubt = ""
    for shield in shields:
        missed, in_doubt = _near_misses(outline, shield)
        is_on_a_skin = any(skin.dwithin(shield, _ON_THE_EDGE) for skin in skins)
        if not missed and _divided(outline, shield.buffer(_ON_THE_EDGE))[1].is_empty:
            if not is_on_a_skin:
                raise ValueError(
                    f"unexposed = {shield.wkt:.80} runs along no edge of the section, whose bounds are "
                    f"{outline.bounds}. It must lie within {HAIR:g} mm of one; for a curved edge, pass a polygon that "
                    "covers it."
                )
            doubt = f"unexposed runs along a skin {near(shield)}. Make that {HAIR:g} mm thick, or leave it out."
        covered += [shield, *missed]
        doubtful += in_doubt
    zone = shapely.union_all(covered).buffer(_ON_THE_EDGE)
    # No fire is meant for a short step or gap between two unheated edges.
    runs = shapely.get_parts(shapely.line_merge(_divided(outline, zone)[0]))
    specks = [run for run in runs if run.length < _LONG and zone.buffer(HAIR).covers(run)]
    zone = shapely.union_all([zone, *shapely.buffer(specks, _ON_THE_EDGE)])
    heated, unheated = _divided(outline, zone)
    if heated.is_empty:
        raise ValueError("unexposed runs along the whole outline, so the fire reaches no edge.")
    for edge in doubtful:
        if (edge - zone).length > HAIR:
            doubt = (
                f"unexposed just misses the edge {near(edge - zone)}, so it is not clear whether the fire reaches it. "
                f"Draw it on that edge, or {_DOUBTFUL:g} mm or more away."
            )
    return Edges(heated, unheated, doubt)
