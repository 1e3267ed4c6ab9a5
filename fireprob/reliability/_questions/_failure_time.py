"""When each sample of a member fails in a fire, and what is known of those that do not."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import xarray as xr

from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.recipes import repeatable
from ..._core.runtime import Client, Values, progress, take
from ...distributions._internal import Correlation, Input
from ...fires import Fire
from ...materials._internal import range_notes
from ...members import Load, Member
from ...members._internal import Model, safety_margin
from .._case import Case, checked_end, outputs_of
from .._continued import burnout_of, is_burning_at_end, reaches, whole_fire
from .._notes import add_note
from .._whole_fire import ADVICE, mark_too_short, quietly
from ._arguments import CASE
from ._first_failure import FirstFailure
from ._in_minutes import METHOD, Drawn

_RATINGS = (360.0, 240.0, 180.0, 120.0, 90.0, 60.0, 30.0)  # min
_COLD_GAS = 100.0  # °C
_RESISTANCE_LOST = 0.01
_FAILURES_MISSED = 0.05  # of those found: fewer are marked, but not worth a warning


def _longest_rating(fire: Fire) -> float:
    """The longest that the curve is defined for. A curve too short for any is refused."""
    return checked_end(next((rating for rating in _RATINGS if reaches(fire, rating)), _RATINGS[-1]), fire)


class _Afterwards(NamedTuple):
    """What the rest of the fire does to samples that stand at the end of the search."""

    outlasts: Array
    may_fail: Array  # it fails in the rest of the fire, or nothing tells how long that burns


def _afterwards(case: Case, values: Values, end: float, client: Client | None) -> _Afterwards:
    """In a fire that burns out. A record is continued beyond its end, as for ``burnout``."""
    whole = whole_fire(case.fire)
    is_burning = is_burning_at_end(case.fire, values)
    if end >= whole.burnout_time():
        return _Afterwards(~is_burning, is_burning)
    recorded_until = case.fire.burnout_time()
    times = np.array([recorded_until, whole.burnout_time()])
    try:
        with quietly():
            model = Model(case.member, whole, times, so_far=True)
            lowest = outputs_of(model, values, np.arange(2), client)["resistance"]
    except (ValueError, RuntimeError):  # a user's function need not hold at times that were not asked for
        return _Afterwards(np.array([False]), np.array([True]))
    may_fail = is_burning | (safety_margin(values, lowest)[:, 1] < 0)
    # The continuation is a guess. It is not relied on where the gas is still hot and the member still gets worse.
    is_hot = case.fire.gas(values, np.array([[recorded_until]]))[:, 0] > _COLD_GAS
    gets_worse = lowest[:, 0] - lowest[:, 1] > _RESISTANCE_LOST * np.abs(lowest[:, 0])
    return _Afterwards(~may_fail & ~(is_hot & gets_worse), may_fail)


@repeatable
@documented(CASE, SAMPLING, METHOD)
def failure_time(
    member: Member,
    fire: Fire,
    load: Load | Input,
    *,
    end: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    method: str = "lhs",
    correlation: Correlation = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The time at which each sample of a member fails, given that this fire occurs.

    .. math:: t_f = \min \{t : K_R R(t) < K_E (G + Q)\}, \qquad P[t_f \le t] = p_f(t)

    One seed gives the samples of ``analyse``, so the share that has failed by any time is the pf that it counts there.
    Failures too rare for this sample are the matter of ``analyse`` and ``time_to_beta``. For the Eurocode's design
    value, use ``fire_resistance``.

    Parameters
    ----------
    end
        The latest time that is looked at, in min: 1 or more. By default a fire that cools is followed until the member
        has cooled, a measured or custom one to its end, and any other for 360 min or the longest rating that it covers.
    samples
        How many to draw, 1 or more. By default as many as ``analyse`` draws: mostly 10,000.

    Returns
    -------
    xarray.Dataset
        ``failure_time`` in min from the start of the fire: one number, or where anything is random one for each
        ``sample``, beside the random inputs. It is 0 for a sample that fails cold, and inf for one that stands at
        ``end``. Each inf has one of two marks. ``outlasts_fire``: it stands through the whole fire. ``is_bound``: it
        may fail later, since the search or the fire's record ended. Take fractiles with
        ``quantile(..., method="inverted_cdf")``, which does not interpolate towards inf. The attribute
        ``model_uncertainty`` says whether any is included.

    Warns
    -----
    UserWarning
        If a measured or custom fire ends too soon: its gas has not begun to cool, or carried on as it ends it would
        bring 5 % more failures. The attribute ``record_too_short`` keeps the warning.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(25, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> minutes = failure_time(slab, fp.fires.iso834(), load=30, samples=1000, seed=1).failure_time
    >>> print(f"median {minutes.median():.0f} min; {(minutes <= 120).mean():.0%} fail within 120 min")
    median 147 min; 16% fail within 120 min
    """
    case = Case.of(member, fire, load)
    burnout = burnout_of(fire)
    end = (burnout or _longest_rating(fire)) if end is None else checked_end(end, fire)
    drawn = Drawn(case, method, samples, seed, correlation)
    search = FirstFailure(case, drawn.values, end, client)
    with progress("Failure time"):
        minutes = search.times(drawn.is_slow)
        notes = range_notes(search.range_flags()) | fire.notes(drawn.values)
        stands = np.isinf(minutes)
        outlasts = np.zeros_like(stands)
        may_fail = np.zeros_like(stands)
        if burnout and stands.any():
            outlasts[stands], may_fail[stands] = _afterwards(case, take(drawn.values, stands), end, client)

    is_bound = stands & ~outlasts
    data = drawn.result({"failure_time": minutes, "outlasts_fire": outlasts, "is_bound": is_bound}, end, notes)
    if is_bound.any():
        add_note(data, f"{drawn.share(is_bound)} still stood at {end:g} min, and may fail later.")
    if end == burnout and may_fail.sum() > _FAILURES_MISSED * np.sum(~stands):
        doubt = f"The member is still heating when the fire's record ends at {end:g} min."
        mark_too_short(data, f"{doubt} A failure_time of inf that is marked is_bound is no survival. {ADVICE}")
    return data
