"""Temperature fields of many samples, held as weighted sums of a few shared ones."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined
from .._core.quantities import COLDEST, HOTTEST


def centres(cells: int) -> Array:
    """The middles of equal cells, as fractions of the whole."""
    return (np.arange(cells) + 0.5) / cells


@inlined
def _cubic(fraction: float, cells: int, weight: Array) -> int:
    """Fill the weights of the four cells around a point, and return the first. One cell stands for all."""
    if cells == 1:
        weight[0] = 1.0
        return 0
    position = min(max(fraction, 0.0), 1.0) * cells - 0.5
    first = max(0, min(int(position) - 1, cells - 4))
    t = position - first
    weight[0] = (1 - t) * (t - 2) * (t - 3) / 6
    weight[1] = t * (t - 2) * (t - 3) / 2
    weight[2] = t * (1 - t) * (t - 3) / 2
    weight[3] = t * (t - 1) * (t - 2) / 6
    return first


@compiled
def read_points(modes: Array, index: Array, weights: Array, across: Array, up: Array) -> Array:
    """Σ weight × mode at each point, by cubics in both directions. ``Field`` has the layout of the arrays."""
    _, times, rows, columns = modes.shape
    result = np.empty((len(weights), times, across.shape[1]))
    weight_x = np.empty(4)
    weight_y = np.empty(4)
    for sample in range(len(weights)):
        for point in range(across.shape[1]):
            column = _cubic(across[sample, point], columns, weight_x)
            row = _cubic(up[sample, point], rows, weight_y)
            for time in range(times):
                total = 0.0
                for term in range(weights.shape[1]):
                    mode = index[sample % len(index), term]
                    part = 0.0
                    for j in range(4):
                        line = 0.0
                        for i in range(min(4, columns)):
                            line += weight_x[i] * modes[mode, time, row + j, column + i]
                        part += weight_y[j] * line
                    total += weights[sample, term] * part
                result[sample, time, point] = min(max(total, COLDEST), HOTTEST)
    return result


class Field(NamedTuple):
    """Temperatures at the centres of equal cells. Rows run up from the bottom face."""

    modes: Array  # (mode, time, row, column)
    index: Array  # type: ignore[assignment]  # (1 or samples, term): the modes that a sample is made of
    weights: Array  # (sample, term)
    # Of each cell that is concrete, over (1 or mode, 1 or time, row, column). A sample has that of its first mode.
    share: Array | None = None  # None in a full rectangle

    @classmethod
    def own(cls, modes: Array) -> Field:
        """One mode for each sample."""
        return cls(modes, np.arange(len(modes)).reshape(-1, 1), np.ones((len(modes), 1)))

    @classmethod
    def mixed(cls, modes: Array, weights: Array) -> Field:
        """Every sample a sum of all the modes."""
        return cls(modes, np.arange(len(modes)).reshape(1, -1), weights)

    def hottest(self) -> Array:
        """Of each sample's first mode, which is enough to mark a model's range."""
        return self.modes.max(axis=(1, 2, 3))[self.index[:, 0]]

    def at(self, across: Array, up: Array) -> Array:
        """Temperatures over (sample, time, point), at fractions of shape (1 or samples, points)."""
        shape = (len(self.weights), across.shape[1])
        across, up = (np.broadcast_to(each, shape).copy() for each in (across, up))
        return read_points(self.modes, self.index, self.weights, across, up)
