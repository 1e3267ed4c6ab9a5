"""A section's cells of concrete merged into fibres, which are small at the heated edges and large in the core."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.simd import LANES
from ...heat._internal import Cells


class Merging(NamedTuple):
    """Which cells make up each fibre. Cells are counted row by row, and a run is of neighbours in one fibre."""

    starts: Array  # over runs
    ends: Array
    fibre: Array
    x: Array  # over fibres, from −1 to 1 over the section's box
    y: Array


def merging_of(labels: Array, cells: Cells) -> Merging:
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
