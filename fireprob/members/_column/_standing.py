"""Which loads a column carries from the start of the fire: hold each on it, and let the fire go on.

While a tube takes the load from its core, the column may bend so far that it collapses, though a straighter state
would have borne more. A lighter load can even fall where a heavier one, which keeps the core closed, stands. So what
counts is the lightest load that has fallen. Loads are followed over the rungs of a ladder of times, and from the
last rung to the time that is asked for, so that no asked time changes another's result.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled, inlined, subroutine
from ._equilibrium import LOAD, RIGHT, STATE, UNKNOWNS
from ._fibres import Columns, fill_section, heat_pieces, room_for, start_sample
from ._imperfection import Loading, loaded
from ._rest import MANY_TRIES, guess, settle, without_load
from ._section import Section

_TRIALS = 0.88 ** np.arange(60, 0, -1)  # of the cold squash load
_LIGHTEST = 0.4  # of the resistance: no lighter load has been seen to fall
_HEAVIEST = 0.99  # of it: at the very peak a column is slow to settle
_CLOSE = 1e-3


class _Fire(NamedTuple):
    """One sample's way through the fire."""

    concrete: Array  # with ``steel``, a ``Section`` at each time
    steel: Array
    mirrored: int
    stiffness: Array  # over times
    rungs: Array  # the times that are the ladder's, from time 0
    loading: Loading
    direction: int  # of the imperfection
    system: Array
    points: Array  # one to work on, and one to spare


@subroutine
def _rests(fire: _Fire, time: int, load: float) -> bool:
    section = Section(fire.concrete[time], fire.steel[time], fire.mirrored, True)
    strut = loaded(section, fire.loading, fire.direction, fire.system)
    if time == 0:
        guess(fire.points[0], without_load(section), load)
    return settle(strut, fire.points[0], load, fire.stiffness[time], fire.points[1], MANY_TRIES)


@subroutine
def _lives_to(fire: _Fire, time: int, load: float, kept: Array) -> bool:
    """``kept`` holds this load's strains at the last rung that it has passed, and then how many rungs those are."""
    point = fire.points[0]
    for unknown in range(LOAD):
        point[STATE, unknown] = kept[unknown]
    for rung in fire.rungs[int(kept[LOAD]) :]:
        if rung >= time:
            break
        if not _rests(fire, rung, load):
            return False
        for unknown in range(LOAD):
            kept[unknown] = point[STATE, unknown]
        kept[LOAD] += 1
    return _rests(fire, time, load)


@inlined
def _carried(fire: _Fire, time: int, limit: float, squash: float, kept: Array) -> float:
    """The load below which none has fallen by this time, up to ``limit``. ``kept`` is over (trial, then a spare)."""
    stands = 0.0
    falls = _HEAVIEST * limit
    for trial in range(_TRIALS.size):
        load = _TRIALS[trial] * squash
        if _LIGHTEST * limit < load < falls:
            if _lives_to(fire, time, load, kept[trial]):
                stands = load
            else:
                falls = load
    load = falls
    while falls - stands > _CLOSE * limit:
        kept[-1, LOAD] = 0
        if not _lives_to(fire, time, load, kept[-1]):
            falls = load
        elif load == _HEAVIEST * limit:
            return limit
        else:
            stands = load
        load = (stands + falls) / 2
    return stands


@compiled
def standing_loads(columns: Columns, peaks: Array, directions: Array, asked: Array, rungs: Array) -> Array:
    """In N over (sample, time): the ``peaks`` at the ``asked`` times, lowered to what is carried from the start."""
    samples, times = peaks.shape
    carried = peaks.copy()
    pieces, concrete, steel = room_for(columns, times)
    mirrored = columns.fibres.left_groups
    stiffness = np.zeros(times)
    system = np.empty((LOAD, RIGHT + 1))
    points = np.zeros((2, 3, UNKNOWNS))
    kept = np.zeros((_TRIALS.size + 1, UNKNOWNS))
    for sample in range(samples):
        loading = start_sample(pieces, columns, sample)
        squash = 0.0
        for time in range(times):
            section = Section(concrete[time], steel[time], mirrored, True)
            heat_pieces(pieces, columns, sample, time)
            fill_section(section, pieces, columns, sample, time)
            unloaded = without_load(section)
            stiffness[time] = unloaded.stiffness
            squash = max(squash, unloaded.squash)
        lowest = np.inf
        direction = -1
        for time in asked:
            if direction != directions[sample, time]:
                direction = directions[sample, time]
                kept.fill(0.0)
            fire = _Fire(concrete, steel, mirrored, stiffness, rungs, loading, direction, system, points)
            lowest = _carried(fire, time, min(lowest, peaks[sample, time]), squash, kept)
            carried[sample, time] = lowest
    return carried
