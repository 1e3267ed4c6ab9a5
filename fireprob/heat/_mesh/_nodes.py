"""Where the nodes of a section's mesh go: in rows along the heated edges, thin near them and thicker with depth."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..._core.checks import Array
from ..._core.runtime import require_memory
from .._body import segments

_SHARP = math.radians(20)  # an outline that turns by more than this has a corner
_ALONG_GROWTH = 1.6  # the spacing along an edge grows this much faster, away from a corner, than rows do with depth
_SLENDEREST = 10  # the spacing along a heated edge, in thicknesses of the first row
_CROWDED = 0.7  # of a row's thickness: nodes are kept this far apart
_NEAR_AN_EDGE = 0.5  # and this far from an edge


class Grading(NamedTuple):
    """A row of cells at a depth d from the nearest heated edge is ``first + growth × d`` thick."""

    first: float  # mm
    growth: float

    def thickness(self, depth: Array) -> Array:
        return self.first + self.growth * depth

    def depths(self, deepest: float) -> Array:
        """Of the rows of nodes below a heated edge, in mm."""
        rows = math.ceil(math.log1p(self.growth * deepest / self.first) / self.growth)
        return self.first * np.expm1(self.growth * np.arange(1, rows + 1)) / self.growth


def _points_along(lines: Any, spacing: float) -> Array:
    return shapely.get_coordinates(shapely.segmentize(lines, spacing))


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def corners(lines: Any) -> Array:
    """Where some lines end or turn sharply, over (corner, x or y)."""
    found = [np.empty((0, 2))]
    for line in shapely.get_parts(shapely.line_merge(lines)):
        points = shapely.get_coordinates(shapely.remove_repeated_points(line))
        leaving = _unit(np.diff(points, axis=0))
        is_sharp = (leaving * np.roll(leaving, 1, axis=0)).sum(axis=1) < math.cos(_SHARP)
        found.append(points[:-1][is_sharp])
        if not line.is_closed:
            found.append(points[[0, -1]])
    return np.concatenate(found)


class Spacing:
    """How far apart the nodes should be at each place in a section."""

    def __init__(self, grading: Grading, heated: Any, sharp: Array) -> None:
        self.grading = grading
        self.heated = heated
        self._heated = KDTree(_points_along(heated, grading.first / 2))
        self._sharp = KDTree(sharp)

    def depth(self, points: Array) -> Array:
        """From the nearest heated edge, in mm."""
        return self._heated.query(points)[0]

    def along(self, points: Array, depth: Array) -> Array:
        """Along a row. The temperature changes little that way, except near a corner."""
        first, growth = self.grading
        from_corner = self._sharp.query(points)[0]
        wide = np.minimum(first + _ALONG_GROWTH * growth * from_corner, _SLENDEREST * first)
        return np.maximum(wide, self.grading.thickness(depth))


def divided(lines: Any, spacing: Spacing) -> Array:
    """The lines, cut into edges of the right length, over (edge, end, x or y)."""
    edges = []
    for first, last in segments(lines):
        length = math.dist(first, last)
        shares = np.linspace(0, 1, 2 + int(length / spacing.grading.first))
        probes = first + shares[:, None] * (last - first)
        depth = spacing.depth(probes)
        rows_crossed = np.abs(np.diff(np.log(spacing.grading.thickness(depth)))) / spacing.grading.growth
        wanted = spacing.along(probes, depth)
        cells_passed = length * shares[1] * 2 / (wanted[1:] + wanted[:-1])
        cells = np.r_[0, np.maximum(rows_crossed, cells_passed).cumsum()]
        cuts = np.interp(np.linspace(0, cells[-1], 1 + math.ceil(cells[-1] - 1e-6)), cells, shares)[:, None]
        points = (1 - cuts) * first + cuts * last
        edges.append(np.stack([points[:-1], points[1:]], axis=1))
    return np.concatenate(edges)


def _rays(heated_edges: Array, spacing: Spacing) -> tuple[Array, Array]:
    """The starts and directions of rays: square to the heated edges at each node, and all around their corners."""
    along = _unit(heated_edges[:, 1] - heated_edges[:, 0])
    normal = np.repeat(along[:, ::-1] * [1, -1], 2, axis=0)
    nodes, node_of_end = np.unique(heated_edges.reshape(-1, 2), axis=0, return_inverse=True)
    # The two edges at a node may run either way, so their normals are first turned to one side.
    any_normal = np.empty_like(nodes)
    any_normal[node_of_end.ravel()] = normal
    is_opposed = (normal * any_normal[node_of_end.ravel()]).sum(axis=1) < 0
    mean_normal = np.zeros_like(nodes)
    np.add.at(mean_normal, node_of_end.ravel(), np.where(is_opposed[:, None], -normal, normal))
    mean_normal = _unit(mean_normal)

    hubs = corners(spacing.heated)
    angles = np.linspace(0, 2 * np.pi, 4 * math.ceil(1 / spacing.grading.growth), endpoint=False)
    fan = np.column_stack([np.cos(angles), np.sin(angles)])
    starts = np.concatenate([nodes, nodes, np.repeat(hubs, len(fan), axis=0)])
    return starts, np.concatenate([mean_normal, -mean_normal, np.tile(fan, (len(hubs), 1))])


def _thinned(points: Array, apart: Array) -> Array:
    """Keep each point in turn, unless one that was kept lies too close."""
    is_kept = np.ones(len(points), bool)
    for point, neighbours in enumerate(KDTree(points).query_ball_point(points, apart)):
        if is_kept[point] and len(neighbours) > 1:
            is_kept[[each for each in neighbours if each > point]] = False
    return points[is_kept]


def inner_nodes(domain: Any, lines: Any, heated_edges: Array, spacing: Spacing) -> Array:
    """Nodes inside the domain and clear of its lines. Each lies on a ray from a heated edge, so rows line up."""
    grading = spacing.grading
    starts, directions = _rays(heated_edges, spacing)
    left, bottom, right, top = domain.bounds
    depths = grading.depths(math.hypot(right - left, top - bottom))
    require_memory(60 * depths.size * len(starts), f"A mesh of up to {depths.size * len(starts):,} nodes")
    points = (starts + depths[:, None, None] * directions).reshape(-1, 2)
    depth = np.repeat(depths, len(starts))
    is_inside = shapely.contains_xy(domain, *points.T)
    points = points[is_inside]
    depth = depth[is_inside]
    thickness = grading.thickness(depth)
    # A ray ends where another heated edge is nearer than its own.
    is_own = spacing.depth(points) > depth - 0.2 * thickness
    is_clear = KDTree(_points_along(lines, grading.first / 4)).query(points)[0] > _NEAR_AN_EDGE * thickness
    return _thinned(points[is_own & is_clear], _CROWDED * thickness[is_own & is_clear])
