"""A section as triangles that follow its edges, and the network of heat capacities and conductances that they make."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from ..._core.caching import cached_on_values
from ..._core.checks import Array
from .._body import Body, Box, Mirrors
from ._kernel import Network
from ._nodes import Grading, Spacing, corners, divided, inner_nodes

_GRID = 1e-3  # mm: the lines are rounded to this, so that those of neighbours coincide
_ON_A_LINE = 0.005  # mm
_ALIGNING_ROUNDS = 2
_MOST_ROUNDS = 16
_NEXT = [1, 2, 0]  # of a triangle's corners
_LAST = [2, 0, 1]


class Stencil(NamedTuple):
    """Some points as weighted means of three nodes. Each is over (1 or samples, point, corner)."""

    nodes: Array
    weights: Array

    def read(self, at_nodes: Array) -> Array:
        """From values over (1 or samples, time, node), those over (1 or samples, time, point)."""
        sample = np.arange(len(at_nodes))[:, None, None]
        at_corners = at_nodes[sample, :, self.nodes]  # over (sample, point, corner, time)
        return np.einsum("spct,spc->stp", at_corners, self.weights.astype(at_nodes.dtype), order="C")


def _kept_part(box: Box, mirrors: Mirrors) -> Any:
    """The half, quarter or eighth that is solved. No heat crosses a line of symmetry."""
    x, y = box.middle
    far = box.width + box.height
    if mirrors.diagonal:
        return shapely.Polygon([(x, y), (x - far, y - far), (x, y - far)])
    return shapely.box(x - far, y - far, x if mirrors.left else x + far, y if mirrors.bottom else y + far)


def _folded(points: Array, box: Box, mirrors: Mirrors) -> Array:
    """The mirror images of some points in the part that is solved."""
    offset = points - box.middle
    offset = np.where([mirrors.left, mirrors.bottom], -np.abs(offset), offset)
    if mirrors.diagonal:
        offset = np.sort(offset, axis=-1)[..., ::-1]
    return offset + box.middle


def _split(edges: Array, shares: Array) -> Array:
    """Cut each edge whose share is a number, that far along it."""
    is_cut = np.isfinite(shares)
    first, last = edges[is_cut].swapaxes(0, 1)
    cut = first + shares[is_cut, None] * (last - first)
    return np.concatenate([edges[~is_cut], np.stack([first, cut], axis=1), np.stack([cut, last], axis=1)])


def _feet_of_intruders(edges: Array, nodes: Array) -> Array:
    """Where a node faces an edge at a very blunt angle, as a share of the edge. NaN where none does.

    A cut there lines up the nodes on the two sides of a thin wall.
    """
    first, last = edges.swapaxes(0, 1)
    length = np.linalg.norm(last - first, axis=1)
    distance, nearest = KDTree(nodes).query((first + last) / 2)
    shares = ((nodes[nearest] - first) * (last - first)).sum(axis=1) / length**2
    return np.where(distance < 0.45 * length, shares, np.nan)


def _triangulated(edges: Array, inner: Array, box: Box) -> Delaunay:
    """Delaunay triangles, about the middle of the box, among whose sides are all the edges or their pieces."""
    # Without a frame, nodes in a line on the hull would make triangles of no area.
    frame = 2 * (box.width + box.height) * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    for _ in range(_ALIGNING_ROUNDS):
        edges = _split(edges, _feet_of_intruders(edges, np.concatenate([edges.reshape(-1, 2), inner])))
    for _ in range(_MOST_ROUNDS):
        on_edges, ends = np.unique(edges.reshape(-1, 2), axis=0, return_inverse=True)
        found = Delaunay(np.concatenate([on_edges - box.middle, inner - box.middle, frame]))
        sides = _side_numbers(found.simplices, found.simplices[:, _NEXT])
        is_missing = ~np.isin(_side_numbers(*ends.reshape(-1, 2).T), sides)
        if not is_missing.any():
            return found
        edges = _split(edges, np.where(is_missing, 0.5, np.nan))
    x, y = edges[-1, 0]
    raise ValueError(f"The section is too thin for the grid near ({x:.1f}, {y:.1f}). Blunt the sliver there.")


def _side_numbers(first: Array, second: Array) -> Array:
    """One number for each pair of nodes, whichever comes first."""
    return np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)


def _shares_of_triangles(points: Array) -> tuple[Array, Array]:
    """From corners over (triangle, corner, x or y): the area that is nearest to each, and its far side's conductance.

    The conductance of linear elements is k cot(α) / 2, with α the angle that faces the side.
    """
    to_next = points[:, _NEXT] - points
    to_last = points[:, _LAST] - points
    area = np.abs(to_next[..., 0] * to_last[..., 1] - to_next[..., 1] * to_last[..., 0]) / 2
    half_cotangent = (to_next * to_last).sum(axis=2) / (4 * area)
    beside_far_side = half_cotangent * ((to_next - to_last) ** 2).sum(axis=2) / 4
    nearest = beside_far_side[:, _NEXT] + beside_far_side[:, _LAST]
    # In a blunt triangle that rule gives negative areas, so the blunt corner takes half and the others a quarter.
    is_blunt = half_cotangent < 0
    nearest = np.where(is_blunt.any(axis=1, keepdims=True), np.where(is_blunt, area / 2, area / 4), nearest)
    return nearest, half_cotangent


class Mesh:
    """The triangles of the part of a body that its symmetry leaves to solve."""

    def __init__(self, body: Body, grading: Grading) -> None:
        self._body = body
        self._box = body.box
        self._mirrors = body.mirrors
        kept = _kept_part(body.box, body.mirrors)
        regions = body.regions
        prefixes = body.prefixes
        shapes = [region.shape for region in regions]
        heated = body.heated
        pieces = shapely.get_parts(shapely.intersection(shapes, kept))
        lines = shapely.union_all(shapely.boundary(pieces[shapely.area(pieces) > 0]), grid_size=_GRID)
        sharp = np.concatenate([corners(each) for each in [heated, *shapely.boundary(shapes)]])
        spacing = Spacing(grading, heated, sharp)
        edges = divided(lines, spacing)
        inner = inner_nodes(body.outline & kept, lines, edges[_lie_on(heated, edges)], spacing)
        self._delaunay = _triangulated(edges, inner, body.box)
        _ = self._delaunay.transform  # scipy would make it at the first search, when threads may share the mesh

        points = self._delaunay.points + body.box.middle
        centres = points[self._delaunay.simplices].mean(axis=1)
        material = np.full(len(centres), -1)
        for shape, region in zip(shapes, regions, strict=True):
            material[shapely.contains_xy(shape, *centres.T)] = prefixes.index(region.prefix)
        self._is_solid = (material >= 0) & shapely.contains_xy(kept, *centres.T)
        used = np.unique(self._delaunay.simplices[self._is_solid])
        used = used[np.argsort(spacing.depth(points[used]), kind="stable")]  # the solver sweeps from the fire inwards
        self._node_of_point = np.zeros(len(points), int)
        self._node_of_point[used] = np.arange(used.size)
        self.nodes = points[used]  # mm
        self.triangles = self._node_of_point[self._delaunay.simplices[self._is_solid]]
        self.network, self._rim = self._network(material[self._is_solid], heated, body.unheated)

    def _network(self, material: Array, heated: Any, unheated: Any) -> tuple[Network, Array]:
        """With the sides that have a triangle on one hand only, over (side, end)."""
        nearest, half_cotangent = _shares_of_triangles(self.nodes[self.triangles])
        far_sides = _side_numbers(self.triangles[:, _NEXT], self.triangles[:, _LAST])
        numbers, side, uses = np.unique(far_sides, return_inverse=True, return_counts=True)
        ends = np.column_stack([numbers >> 32, numbers & 0xFFFFFFFF])
        area = np.zeros((len(self.nodes), len(self._body.prefixes)))
        np.add.at(area, (self.triangles, material[:, None]), nearest / 1e6)
        shape_factor = np.zeros((len(ends), area.shape[1]))
        np.add.at(shape_factor, (side.reshape(-1, 3), material[:, None]), half_cotangent)
        rim = ends[uses == 1]

        def length_at_nodes(lines: Any) -> Array:
            sides = rim[_lie_on(lines, self.nodes[rim])]
            lengths = np.linalg.norm(self.nodes[sides[:, 0]] - self.nodes[sides[:, 1]], axis=1) / 1e3
            return np.bincount(sides.ravel(), np.repeat(lengths / 2, 2), len(self.nodes)).astype(float)

        conducts = np.abs(shape_factor).max(axis=1) > 1e-9  # the diagonal of a rectangle does not
        first, second = np.ascontiguousarray(ends[conducts].T, dtype=np.uint32)
        lengths = length_at_nodes(heated), length_at_nodes(unheated)
        return Network(area, first, second, shape_factor[conducts], *lengths), rim

    def stencil(self, x: Array, y: Array) -> Stencil:
        """For points in mm over (1 or samples, point). One outside the body is read on the nearest edge."""
        points = _folded(np.stack(np.broadcast_arrays(x, y), axis=-1), self._box, self._mirrors)
        flat = points.reshape(-1, 2)
        triangle = self._delaunay.find_simplex(flat - self._box.middle)
        nodes = self._node_of_point[self._delaunay.simplices[triangle]]
        is_outside = (triangle < 0) | ~self._is_solid[triangle]
        weights = np.empty(nodes.shape)
        # A corner's weight is the share of the triangle that lies between the point and the far side.
        to_corners = self.nodes[nodes[~is_outside]] - flat[~is_outside, None]
        areas = to_corners[:, _NEXT, 0] * to_corners[:, _LAST, 1] - to_corners[:, _NEXT, 1] * to_corners[:, _LAST, 0]
        weights[~is_outside] = areas / areas.sum(axis=1, keepdims=True)
        if is_outside.any():
            nodes[is_outside], weights[is_outside] = self._on_the_rim(flat[is_outside])
        return Stencil(nodes.reshape(*points.shape[:-1], 3), weights.reshape(*points.shape[:-1], 3))

    @cached_property
    def at_cells(self) -> Stencil:
        """For the body's cells, row by row."""
        cells = self._body.cells
        return self.stencil(cells.x.reshape(1, -1), cells.y.reshape(1, -1))

    def _on_the_rim(self, points: Array) -> Stencil:
        first, last = self.nodes[self._rim].swapaxes(0, 1)
        near = KDTree((first + last) / 2).query(points, k=min(6, len(first)))[1]
        along = (last - first)[near]
        offset = points[:, None] - first[near]
        share = np.clip((offset * along).sum(axis=2) / (along**2).sum(axis=2), 0, 1)
        best = np.arange(len(points)), ((offset - share[..., None] * along) ** 2).sum(axis=2).argmin(axis=1)
        weights = np.column_stack([1 - share[best], share[best], np.zeros(len(points))])
        return Stencil(self._rim[near[best]][:, [0, 1, 1]], weights)


def _lie_on(lines: Any, edges: Array) -> Array:
    shapely.prepare(lines)
    return shapely.dwithin(lines, shapely.points(edges.mean(axis=1)), _ON_A_LINE)


@cached_on_values(32)
def mesh_of(body: Body, first: float, growth: float) -> Mesh:
    return Mesh(body, Grading(first, growth))
