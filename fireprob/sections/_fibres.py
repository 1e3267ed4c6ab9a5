"""A section cut up for its strength: equal cells of concrete, which a column merges, and fibres of steel."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from .._core.checks import Array
from .._core.runtime import require_memory
from ..heat._internal import Box, Cells

_CELL = 5.0  # mm
_FEWEST_CELLS = 30  # along a side
_BLOCKS = 12  # along a side: no fibre of a column is larger
_STEEL_BLOCKS = 14
_BANDS = 2.2 * np.arange(1, 200) ** 1.5 + 2.9  # mm from the heated edge: the gradient is steepest there


class SteelFibres(NamedTuple):
    x: Array  # mm: the centroid
    y: Array
    area: Array  # mm²
    inner_x: Array  # a point within the steel, at which to read its temperature
    inner_y: Array


def _grid(box: Box, rows: int, columns: int) -> tuple[Array, Array]:
    """The middles of equal cells, over (row, column)."""
    across = box.left + box.width * (np.arange(columns) + 0.5) / columns
    up = box.bottom + box.height * (np.arange(rows) + 0.5) / rows
    x, y = np.meshgrid(across, up)
    return x, y


def concrete_cells(concrete: shapely.Geometry, box: Box, grid: tuple[int, ...] | None = None) -> Cells:
    """A cell that an edge cuts keeps its true area and centroid. ``grid`` fixes the rows and columns."""
    rows, columns = grid or (2 * math.ceil(max(side / _CELL, _FEWEST_CELLS) / 2) for side in (box.height, box.width))
    require_memory(60 * rows * columns, f"A section of {rows * columns:,} cells")
    x, y = _grid(box, rows, columns)
    half_width = box.width / columns / 2
    half_height = box.height / rows / 2
    share = shapely.contains_xy(concrete, x, y).astype(float)
    if concrete.is_empty:
        return Cells(x, y, share)
    rim = concrete.boundary.buffer(1.1 * math.hypot(half_width, half_height))
    is_cut = shapely.contains_xy(rim, x, y)
    cut_x = x[is_cut]
    cut_y = y[is_cut]
    cut = shapely.box(cut_x - half_width, cut_y - half_height, cut_x + half_width, cut_y + half_height)
    cut = shapely.intersection(cut, concrete)
    share[is_cut] = (shapely.area(cut) / (4 * half_width * half_height)).round(9)
    holds_some = share[is_cut] > 0
    x[is_cut & (share > 0)], y[is_cut & (share > 0)] = shapely.get_coordinates(shapely.centroid(cut[holds_some])).T
    return Cells(x, y, share)


def _blocks(cells: int) -> Array:
    """The block of each cell along a side, the same from either end."""
    first_half = np.arange(cells // 2) * _BLOCKS // cells
    return np.r_[first_half, _BLOCKS - 1 - first_half[::-1]]


def concrete_labels(cells: Cells, heated: shapely.Geometry) -> Array:
    """Over (row, column), a number that cells share if they lie in one block and at one depth; −1 without concrete."""
    rows, columns = cells.share.shape
    holds_some = cells.share > 0
    depth = shapely.distance(shapely.points(cells.x[holds_some], cells.y[holds_some]), heated)
    block = _BLOCKS * _blocks(rows)[:, None] + _blocks(columns)
    labels = np.full((rows, columns), -1)
    labels[holds_some] = block[holds_some] + _BLOCKS**2 * np.searchsorted(_BANDS, depth.round(4))
    return labels


def steel_fibres(steel: shapely.Geometry, bends_in_a_plane: bool) -> SteelFibres:
    """Each piece is cut on a grid over its own box. For bending in the upright plane alone, rows matter most."""
    rows, columns = (2 * _STEEL_BLOCKS, _STEEL_BLOCKS // 2) if bends_in_a_plane else (_STEEL_BLOCKS, _STEEL_BLOCKS)
    fibres = []
    for piece in shapely.get_parts(steel):
        left, bottom, right, top = piece.bounds
        across = np.linspace(left, right, columns + 1)
        up = np.linspace(bottom, top, rows + 1)[:, None]
        cut = shapely.intersection(shapely.box(across[:-1], up[:-1], across[1:], up[1:]).ravel(), piece)
        fibres += [each for each in shapely.get_parts(cut) if each.area > 1e-9 * piece.area]
    centroids = shapely.centroid(fibres)
    inner = np.where(shapely.contains(fibres, centroids), centroids, shapely.point_on_surface(fibres))
    x, y = shapely.get_coordinates(centroids).T
    inner_x, inner_y = shapely.get_coordinates(inner).T
    return SteelFibres(x, y, shapely.area(fibres), inner_x, inner_y)
