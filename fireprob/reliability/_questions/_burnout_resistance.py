"""The shortest natural fire that brings a member down, at any time."""

from __future__ import annotations

import numpy as np
import xarray as xr

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.quantities import Quantity
from ..._core.recipes import repeatable
from ..._core.runtime import Client, Values, progress, sample_count, take
from ...distributions._internal import Correlation, Input
from ...fires import Fire, parametric
from ...heat._internal import trials
from ...materials._internal import range_notes
from ...members import Load, Member
from ...members._internal import Model, safety_margin
from .._case import Case, outputs_of
from .._notes import add_note
from .._whole_fire import quietly
from ._arguments import CASE
from ._brackets import Brackets, grid_until
from ._in_minutes import METHOD, Drawn

_SHORTEST = 1.0  # min of heating: the least that a parametric fire takes as its limit_time
_HEATING = Quantity("heating phase", "min", _SHORTEST, 1440, "Times are in min, not h.")
_ANNEX_A = (15, 300)  # min of heating, for its fire loads of 50 to 1000 MJ/m² of enclosure
_FIRE = "parametric(0.04, 12 t, 1160, 100, 360, limit_time=1), which heats for t min"


def _fire(heating: float) -> Fire:
    """With Γ = 1 it heats nearly as the standard fire does. The ventilation controls it however short it is."""
    with quietly():  # the result says once where it leaves the annex's range
        return parametric(0.04, 12 * heating, 1160, floor_area=100, total_area=360, limit_time=_SHORTEST)


def _model(member: Member, heating: float) -> Model:
    """To burnout; with no heating, at the start."""
    fire = _fire(max(heating, _SHORTEST))
    return Model(member, fire, np.array([fire.burnout_time() if heating else 0.0]), so_far=True)


def _bisect(member: Member, values: Values, end: float, client: Client | None) -> Brackets:
    """Closed on each sample's answer, with the marks of the last fire that it met."""
    samples = sample_count(values)
    brackets = Brackets(samples)

    def try_fire(rows: Array, heating: float) -> None:
        model = _model(member, heating)
        own = take(values, rows) | dict(model.fire.named_inputs())
        outputs = outputs_of(model, own, np.array([0]), client)
        brackets.narrow(rows, np.array([heating]), safety_margin(own, outputs["resistance"]))
        brackets.keep_flags(rows, outputs)

    try_fire(np.arange(samples), 0)
    grid = grid_until(end)
    while groups := list(brackets.groups(grid[grid >= _SHORTEST])):
        for rows, inner in groups:
            try_fire(rows, inner[inner.size // 2])
    return brackets


@repeatable
@documented(CASE, SAMPLING, METHOD)
def burnout_resistance(
    member: Member,
    load: Load | Input,
    *,
    end: float = 300,
    samples: int | None = None,
    seed: int | None = None,
    method: str = "lhs",
    correlation: Correlation = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The shortest heating phase of a natural fire that brings failure at any time, the cooling phase included.

    .. math:: t_b = \min \{t_h : K_R \min_t R(t;\, t_h) < K_E (G + Q)\}

    The fire is ``fires.parametric(0.04, 12 * t_h, 1160, 100, 360, limit_time=1)``. It heats for t_h min, nearly as the
    standard fire does, and then cools. The heat goes on moving inwards, so t_b is mostly shorter than the time to
    failure in the standard fire. It is not the time of the failure: ``failure_time`` in that fire gives that.

    A random member or load gives a distribution, and no design value. The share of it up to t_h is the pf that
    ``burnout`` counts in that fire, for the same ``samples`` and ``seed``.

    Parameters
    ----------
    end
        The longest heating phase that is tried, from 1 to 1,440 min. The default of 300 is the longest within the
        range of EN 1991-1-2 Annex A.
    samples
        How many to draw, 1 or more. Each meets about ten fires, so by default 1,000, or 100 for a concrete section
        whose thermal properties are random.

    Returns
    -------
    xarray.Dataset
        ``burnout_resistance`` in min of heating: one number, or where anything is random one for each ``sample``,
        beside the random inputs. It is 0 for a member that fails cold. It is inf, and marked ``is_bound``, for one that
        outlasts a fire which heats until ``end``. The attribute ``model_uncertainty`` says whether any is included.

    References
    ----------
    EN 1991-1-2:2002, Annex A, for the fire.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> print(f"{burnout_resistance(slab, load=30).burnout_resistance:.0f} min")
    127 min
    """
    if isinstance(load, Fire):
        raise ValueError(f"load = {load!r} is a fire. burnout_resistance takes none: it tries fires of its own.")
    end = checks.number("end", end, _HEATING)
    drawn = Drawn(Case.of(member, _fire(end), load), method, samples, seed, correlation, fewer=10)
    # The fire that brings the middle sample down stands for the answer.
    with progress("Burnout resistance"), trials(answer=lambda: _model(member, min(np.median(minutes), end))):
        brackets = _bisect(member, drawn.values, end, client)
        minutes = brackets.crossing()

    is_bound = np.isinf(minutes)
    found = {"burnout_resistance": minutes, "is_bound": is_bound}
    data = drawn.result(found, end, range_notes(brackets.flags), fire=_FIRE)
    shortest, longest = _ANNEX_A
    fires = np.minimum(minutes, end)
    data.attrs["share_outside_annex_a"] = float(np.mean((fires > 0) & (fires < shortest) | (fires > longest)))
    if is_bound.any():
        add_note(
            data,
            f"{drawn.share(is_bound)} outlasted a fire that heats for {end:g} min. A longer one may bring failure.",
        )
    return data
