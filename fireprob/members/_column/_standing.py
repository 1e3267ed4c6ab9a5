"""Which loads a column carries from the start of the fire: hold each on it, and let the fire go on.

While a tube takes the load from its core, the column may bend so far that it collapses, though a straighter state
would have borne more. A lighter load can even fall where a heavier one, which keeps the core closed, stands. So what
counts is the lightest load that has fallen. Loads are followed over the rungs of a ladder of times, and from the
last rung to the time that is asked for, so that no asked time changes another's result. A step in which the column
straightens or falls is cut into shorter ones, since it may have leapt over a collapse, or into one.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.jit import compiled, inlined, subroutine
from ..._core.simd import load as load_lanes
from ..._core.simd import store
from ._equilibrium import LOAD, MIDDLE, RIGHT, STATE, UNKNOWNS, read
from ._fibres import Columns, fill_section, heat_pieces, room_for, start_sample
from ._imperfection import Loading, loaded
from ._rest import MANY_TRIES, guess, settle, without_load
from ._section import Section

_TRIALS = 0.86 ** np.arange(50, 0, -1)  # of the cold squash load
_LIGHTEST = 0.4  # of the resistance: lighter loads are tried only where this one falls
_HEAVIEST = 0.99  # of it: at the very peak a column is slow to settle
_CLOSE = 3e-3
_TRIES = 16  # of Newton's steps, before a shorter time is tried
_SHORTEST = 1 / 16  # of the way between two rungs
_KEPT_BEND = 0.8  # of its curvature: a column that keeps less in one step has straightened
_STRAIGHT = 3e-4  # a curvature, as a strain, that is too small to matter


class _Fire(NamedTuple):
    """One sample's way through the fire."""

    concrete: Array  # with ``steel``, a ``Section`` at each time, and room for one more
    steel: Array
    mirrored: int
    stiffness: Array  # over times
    rungs: Array  # the times that are the ladder's, from time 0
    loading: Loading
    direction: int  # of the imperfection
    system: Array
    points: Array  # the column's state, one to spare, and the state before a step


@inlined
def _copy(source: Array, target: Array) -> None:
    for unknown in range(LOAD):
        target[unknown] = source[unknown]


@inlined
def _blend(fibres: Array, earlier: int, later: int, share: float) -> None:
    """Into the last place, the fibres at this share of the way between two times."""
    rows = fibres.shape[1] * fibres.shape[2]
    for row in range(rows):
        start = load_lanes(fibres, earlier * rows + row)
        end = load_lanes(fibres, later * rows + row)
        store(fibres, (len(fibres) - 1) * rows + row, start + share * (end - start))


@inlined
def _has_straightened(before: Array, after: Array) -> bool:
    old = read(before, STATE, MIDDLE)
    new = read(after, STATE, MIDDLE)
    return math.hypot(new.up, new.across) < _KEPT_BEND * math.hypot(old.up, old.across) - _STRAIGHT


@subroutine
def _rests(fire: _Fire, earlier: int, later: int, load: float) -> bool:
    """Take the column from its state at one time to a later one, or to time 0. False if it collapses."""
    point, spare, before = fire.points[0], fire.points[1], fire.points[2]
    done = 0.0
    step = 1.0
    while done < 1:
        step = min(step, 1 - done)
        at = later
        if done + step < 1:
            at = -1
            _blend(fire.concrete, earlier, later, done + step)
            _blend(fire.steel, earlier, later, done + step)
        section = Section(fire.concrete[at], fire.steel[at], fire.mirrored, True, 0.0)
        strut = loaded(section, fire.loading, fire.direction, fire.system)
        if later == 0:
            guess(point, without_load(section), load)
        is_last_try = step <= _SHORTEST or later == 0
        _copy(point[STATE], before[STATE])
        rests = settle(strut, point, load, fire.stiffness[later], spare, MANY_TRIES if is_last_try else _TRIES)
        if rests and (is_last_try or not _has_straightened(before, point)):
            done += step
            step *= 2
        elif is_last_try:
            return False
        else:
            _copy(before[STATE], point[STATE])
            step /= 2
    return True


@subroutine
def _lives_to(fire: _Fire, time: int, load: float, kept: Array) -> bool:
    """``kept`` holds this load's strains at the last rung that it has passed, and then how many rungs those are."""
    _copy(kept, fire.points[0, STATE])
    while True:
        passed = int(kept[LOAD])
        later = min(fire.rungs[passed], time) if passed < fire.rungs.size else time
        if not _rests(fire, fire.rungs[max(passed - 1, 0)], later, load):
            return False
        if later == time:
            return True
        _copy(fire.points[0, STATE], kept)
        kept[LOAD] += 1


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
    pieces, concrete, steel = room_for(columns, times + 1)
    mirrored = columns.fibres.left_groups
    stiffness = np.zeros(times)
    system = np.empty((LOAD, RIGHT + 1))
    points = np.zeros((3, 3, UNKNOWNS))
    kept = np.zeros((_TRIALS.size + 1, UNKNOWNS))
    for sample in range(samples):
        loading = start_sample(pieces, columns, sample)
        squash = 0.0
        for time in range(times):
            section = Section(concrete[time], steel[time], mirrored, True, 0.0)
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
