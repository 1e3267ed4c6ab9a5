"""The temperatures of a column's fibres, from those of the cells of concrete that are merged into each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled
from ..._core.simd import LANES
from ...heat._internal import Field
from .._section import Merging, concrete_share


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
