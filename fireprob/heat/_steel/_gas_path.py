"""Each sample's fire as a chain of parabolas, which is all that the lumped solver needs of it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled
from ..._core.runtime import Values, take
from ...fires import Fire

_LADDER = np.r_[0, 2.0 ** np.arange(3, 24)] / 60  # min
_ROUGH = 2.5  # K off one parabola; the two that are used instead are about eight times closer
_SHORTEST = 2e-4  # of the time so far, plus a minute: a jump of the gas is placed this well


class GasPath(NamedTuple):
    """The fires of all samples, laid end to end. One path may serve them all.

    Every three points that start at an even place are evenly spaced, and the gas follows a parabola through them.
    """

    time: Array  # min
    gas: Array  # °C
    starts: Array  # the place at which each sample's fire begins


def gas_path(fire: Fire, values: Values, end: float, refine: float) -> GasPath:
    """Intervals between the kinks and a ladder of times, halved until parabolas fit the gas."""
    kinks = np.minimum(fire.kinks(values)[0], end)
    ladder = np.r_[_LADDER[end > _LADDER], end, end]
    edges = np.sort(np.c_[np.broadcast_to(ladder, (len(kinks), ladder.size)), kinks[:, (kinks < end).any(axis=0)]])
    time = _quartered(edges)
    time, gas = map(np.ascontiguousarray, np.broadcast_arrays(time, fire.gas(values, time)))
    starts = np.arange(len(time)) * time.shape[1]
    time = time.ravel()
    gas = gas.ravel()

    while (rough := _rough(time, gas, _ROUGH / refine**3)).size:
        between = time[rough, None] + (time[rough + 1] - time[rough])[:, None] * (np.arange(4) + 0.5)
        if starts.size > 1:
            found = fire.gas(take(values, np.searchsorted(starts, rough, side="right") - 1), between)
        else:
            found = fire.gas(values, between.reshape(1, -1))
        places = (rough[:, None] + np.arange(1, 5)).ravel()
        time = np.insert(time, places, between.ravel())
        gas = np.insert(gas, places, found.ravel())
        starts = starts + 4 * np.searchsorted(rough, starts)
    return GasPath(time, gas, starts)


@compiled
def _quartered(edges: Array) -> Array:
    time = np.empty((len(edges), 4 * (edges.shape[1] - 1)))
    for row in range(len(edges)):
        for edge in range(edges.shape[1] - 1):
            for part in range(4):
                time[row, 4 * edge + part] = edges[row, edge] + part / 4 * (edges[row, edge + 1] - edges[row, edge])
    return time


@compiled
def _rough(time: Array, gas: Array, tolerance: float) -> Array:
    """The first places of the runs of five points that are too far from one parabola."""
    found = np.empty(time.size // 4, np.int64)
    count = 0
    for at in range(0, time.size - 4, 4):
        early = gas[at + 1] - (3 * gas[at] + 6 * gas[at + 2] - gas[at + 4]) / 8
        late = gas[at + 3] - (3 * gas[at + 4] + 6 * gas[at + 2] - gas[at]) / 8
        if max(abs(early), abs(late)) > tolerance and time[at + 4] - time[at] > _SHORTEST * (1 + time[at]):
            found[count] = at
            count += 1
    return found[:count]
