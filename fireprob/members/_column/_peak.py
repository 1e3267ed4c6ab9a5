"""Which peak counts: the highest load under which the column can stand, at one time and with one eccentricity.

A hot tube, or hot bars, expand and carry the load alone, until they give way and the cooler core closes. So the path
from a small load may have several peaks, of which the highest counts. With structural steel, the path may also
bend away and never meet a straighter, stronger state, in which a column stays if its load has kept the core closed
since before the fire. That state counts too, unless the loads between it and the path have no state at all.
``_standing`` then checks which loads live through the whole fire.
"""

from __future__ import annotations

import math

from ..._core.checks import Array
from ..._core.jit import inlined, subroutine
from ._equilibrium import Strut
from ._path import follow
from ._rest import FEW_TRIES, MANY_TRIES, Unloaded, guess, settle, stands_straight, without_load

_NOTHING = 1e-6  # of the squash load: a column that cannot carry this has no resistance
_MOST_PEAKS = 8  # a path that has more is a closed loop
# The lightest load of a straighter state, over the path's peak. Its credit falls from all to nothing between the ends.
_GAPS = (1.03, 1.08, 1.13, 1.19, 1.25)


@inlined
def _with_straighter_state(strut: Strut, peak: float, ceiling: float, unloaded: Unloaded, points: Array) -> float:
    fails = _GAPS[0]
    for stands in _GAPS:
        if stands_straight(strut, points[0], stands * peak, unloaded):
            break
        fails = stands
    else:
        return peak
    highest = follow(strut, math.inf, 1, unloaded, points)
    while stands - fails > 1e-4:
        between = (fails + stands) / 2
        if stands_straight(strut, points[0], between * peak, unloaded):
            stands = between
        else:
            fails = between
    credit = (_GAPS[-1] - stands) / (_GAPS[-1] - _GAPS[0])
    # Such a state is born for a single load, and it dies so. Its credit grows with the range of loads that it bears.
    credit *= ((highest - stands * peak) / (highest - _GAPS[0] * peak)) ** 2 if stands > _GAPS[0] else 1.0
    return min(peak + credit * (highest - peak), ceiling)


@subroutine
def peak_load(strut: Strut, ceiling: float, points: Array) -> float:
    """In N; ``ceiling`` if the peak is higher, and NaN if the path is lost."""
    here, spare = points[0], points[2]
    unloaded = without_load(strut.section)
    if not (unloaded.bending_up > 0 and unloaded.bending_across > 0):
        return 0.0
    if ceiling < unloaded.squash:  # most often the column bears it, and that is quickly shown
        guess(here, unloaded, ceiling)
        if settle(strut, here, ceiling, unloaded.stiffness, spare, FEW_TRIES):
            return ceiling
    # Rankine's rule gives the scale: 1/P = 1/P_section + 1/P_Euler.
    per_section = (1 + 2 * math.hypot(strut.arm.up, strut.arm.across)) / unloaded.squash
    flexibility = max(strut.slenderness.up / unloaded.bending_up, strut.slenderness.across / unloaded.bending_across)
    load = 0.1 / (per_section + 4 / math.pi**2 * flexibility)
    while load >= _NOTHING * unloaded.squash:
        guess(here, unloaded, load)
        if settle(strut, here, load, unloaded.stiffness, spare, MANY_TRIES):
            peak = follow(strut, ceiling, _MOST_PEAKS, unloaded, points)
            if peak < ceiling and strut.section.is_composite:
                return _with_straighter_state(strut, peak, ceiling, unloaded, points)
            return peak
        load /= 4
    return 0.0
