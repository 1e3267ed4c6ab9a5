"""A column's resistance for each sample and time. ``equations.column_resistance`` finds it plainly, in one plane."""

from __future__ import annotations

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled
from ._equilibrium import LOAD, RIGHT, UNKNOWNS
from ._fibres import Columns, fill_section, heat_pieces, room_for, start_sample
from ._imperfection import Failure, worst_failure
from ._path import POINTS
from ._section import Section


@compiled
def peak_loads(columns: Columns, times: Array, between: Array) -> tuple[Array, Array]:
    """The resistance in N and the worst direction of the imperfection, each over (sample, time), at these ``times``.

    At a time marked ``between`` only a new lowest value matters, so the resistance is cut off at the next time's.
    A time that is left out gets the next one's.
    """
    samples = len(columns.bars.area)
    loads = np.empty((samples, between.size))
    directions = np.zeros((samples, between.size), np.intp)
    pieces, concrete, steel = room_for(columns, 1)
    is_composite = columns.bars.area.shape[1] > columns.bars.displacing
    section = Section(concrete[0], steel[0], columns.fibres.left_groups, is_composite, columns.valley)
    system = np.empty((LOAD, RIGHT + 1))
    points = np.zeros((POINTS, 3, UNKNOWNS))
    for sample in range(samples):
        loading = start_sample(pieces, columns, sample)
        worst = Failure(np.inf, 0)
        warmth = 0.0
        for time in times[::-1]:
            later_warmth = warmth
            warmth = heat_pieces(pieces, columns, sample, time)
            if not between[time]:
                worst = Failure(np.inf, worst.direction)
            if not (between[time] and warmth == later_warmth):  # or else every point has passed its peak
                fill_section(section, pieces, columns, sample, time)
                worst = worst_failure(section, loading, worst, system, points)
            for earlier in range(time + 1):
                loads[sample, earlier] = worst.load
                directions[sample, earlier] = worst.direction
    return loads, directions
