"""A section's cells of concrete merged into fibres, which are small at the heated edges and large in the core."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..._core.caching import cached_on_values
from ..._core.checks import Array
from ..._core.simd import LANES
from ...heat._internal import Cells, centres
from ...sections import Section
from ...sections._internal import concrete_labels

_FROM_FACE_TO_MIDDLE = 10  # fibres of a rectangle; three times as many change a resistance by under 2 %


class Merging(NamedTuple):
    """Which cells make up each fibre. Cells are counted row by row, and a run is of neighbours in one fibre."""

    starts: Array  # over runs
    ends: Array
    fibre: Array
    x: Array  # over fibres, from −1 to 1 over the section's box
    y: Array


def _merging(labels: Array, cells: Cells) -> Merging:
    """Cells with one label make a fibre, and those with −1 none. No label lies in both halves."""
    fibre: Array = np.full(labels.shape, -1)
    halves = list(zip(np.hsplit(labels, 2), np.hsplit(fibre, 2), strict=True))
    most = max(np.unique(half[half >= 0]).size for half, _ in halves)
    room = LANES * -(-most // LANES)
    for side, (half, numbers) in enumerate(halves):
        numbers[half >= 0] = side * room + np.unique(half[half >= 0], return_inverse=True)[1]
    fibre = fibre.ravel()
    starts = np.flatnonzero(np.diff(fibre, prepend=-2))
    ends = np.r_[starts[1:], fibre.size]
    is_used = fibre[starts] >= 0

    def summed(values: Array) -> Array:
        return np.bincount(fibre + 1, (cells.share * values).ravel(), 2 * room + 1)[1:]

    area = np.maximum(summed(np.ones(1)), 1e-30)
    x = (summed(cells.x) / area).astype(np.float32)
    y = (summed(cells.y) / area).astype(np.float32)
    return Merging(starts[is_used], ends[is_used], fibre[starts][is_used], x, y)


def _blocks(cells: int) -> Array:
    """The block of each cell along a side. They grow from each face to the middle."""
    growing = np.linspace(0, 1, _FROM_FACE_TO_MIDDLE + 1) ** 1.5
    half = np.ceil(cells // 2 * growing).astype(int)
    return np.searchsorted(np.union1d(half, cells - half), np.arange(cells), side="right")


def rectangle_cells(rows: int, columns: int) -> Cells:
    x, y = np.meshgrid(2 * centres(columns) - 1, 2 * centres(rows) - 1)
    return Cells(x, y, np.ones_like(x))


def section_cells(section: Section) -> Cells:
    box = section.box
    cells = section.cells
    return Cells(2 * (cells.x - box.left) / box.width - 1, 2 * (cells.y - box.bottom) / box.height - 1, cells.share)


@lru_cache(16)
def rectangle_merging(rows: int, columns: int) -> Merging:
    """There is an even number of columns."""
    return _merging(columns * _blocks(rows)[:, None] + _blocks(columns), rectangle_cells(rows, columns))


@cached_on_values(16)
def section_merging(section: Section) -> Merging:
    return _merging(concrete_labels(section.cells, section.heated), section_cells(section))
