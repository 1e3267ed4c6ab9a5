"""A section's cells of concrete merged into fibres, which are small at the heated edges and large in the core."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..._core.caching import cached_on_values
from ..._core.checks import Array
from ..._core.jit import compiled
from ..._core.simd import LANES
from ...heat._internal import Cells, Field, centres
from ...sections import Section
from ...sections._internal import concrete_labels
from .._prism import concrete_share

_FROM_FACE_TO_MIDDLE = 10  # fibres of a rectangle; three times as many change a resistance by under 2 %


class Fibres(NamedTuple):
    """The concrete of a section of any shape, in whole groups of ``LANES`` fibres. Spare ones have no area.

    A sample's temperatures are a weighted sum of modes, as in a ``Field``. The fibres of the left half come first, in
    ``left_groups`` groups, and as many groups of the right half follow.
    """

    x: Array  # from −1 at the left of the section's box to 1 at its right
    y: Array  # from −1 at its bottom to 1 at its top
    left_groups: int
    share: Array  # over (mode, time, fibre): of the box's area
    temperature: Array  # the same shape: the mean of the highest so far, in °C
    variation: Array  # the same shape: half the range of an even spread with the cells' variance, in K
    terms: Array  # over (sample, term): the modes that a sample is made of
    weights: Array  # over (sample, term)


class Merging(NamedTuple):
    """Which cells make up each fibre. Cells are counted row by row, and a run is of neighbours in one fibre."""

    starts: Array  # over runs
    ends: Array
    fibre: Array
    x: Array  # over fibres, as in ``Fibres``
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


@lru_cache(16)
def rectangle_merging(rows: int, columns: int) -> Merging:
    """There is an even number of columns."""
    x, y = np.meshgrid(2 * centres(columns) - 1, 2 * centres(rows) - 1)
    return _merging(columns * _blocks(rows)[:, None] + _blocks(columns), Cells(x, y, np.ones_like(x)))


@cached_on_values(16)
def section_merging(section: Section) -> Merging:
    box = section.box
    cells = section.cells
    x = 2 * (cells.x - box.left) / box.width - 1
    y = 2 * (cells.y - box.bottom) / box.height - 1
    return _merging(concrete_labels(cells, section.heated), Cells(x, y, cells.share))


@compiled
def _statistics(cells: Array, share: Array, merging: Merging) -> Array:
    """Each fibre's share, temperature and variation, over (those three, mode, time, fibre).

    ``cells`` is over (mode, time, cell), and ``share`` over (1 or mode, 1 or time, cell).
    """
    modes, times, count = cells.shape
    found = np.zeros((3, modes, times, merging.x.size), np.float32)
    sums = np.empty((merging.x.size, 3))
    for mode in range(modes):
        for time in range(times):
            temperatures = cells[mode, time]
            shares = share[mode % share.shape[0], time % share.shape[1]]
            sums.fill(0.0)
            for run in range(merging.fibre.size):
                area = total = squares = 0.0
                for cell in range(np.uintp(merging.starts[run]), np.uintp(merging.ends[run])):
                    temperature = np.float64(temperatures[cell])
                    area += shares[cell]
                    total += shares[cell] * temperature
                    squares += shares[cell] * temperature * temperature
                owner = np.uintp(merging.fibre[run])
                sums[owner, 0] += area
                sums[owner, 1] += total
                sums[owner, 2] += squares
            for fibre in range(len(sums)):
                area = sums[fibre, 0]
                if area > 0:
                    mean = sums[fibre, 1] / area
                    found[0, mode, time, fibre] = area / count
                    found[1, mode, time, fibre] = mean
                    found[2, mode, time, fibre] = np.sqrt(3 * max(sums[fibre, 2] / area - mean**2, 0.0))
    return found


def merge_cells(field: Field, merging: Merging) -> Fibres:
    def by_cell(grid: Array) -> Array:
        return np.ascontiguousarray(grid, np.float32).reshape(*grid.shape[:2], -1)

    share, temperature, variation = _statistics(by_cell(field.modes), by_cell(concrete_share(field)), merging)
    return Fibres(
        x=merging.x,
        y=merging.y,
        left_groups=merging.x.size // (2 * LANES),
        share=share,
        temperature=temperature,
        variation=variation,
        terms=np.broadcast_to(field.index, field.weights.shape).copy(),
        weights=field.weights,
    )
