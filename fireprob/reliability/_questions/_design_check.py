"""The Eurocode's design value set against the sampled capacity (Van Coile et al. 2011, Eqs. 2 to 5)."""

from __future__ import annotations

import math

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import documented
from ..._core.labels import label
from ..._core.recipes import repeatable
from ..._core.runtime import Client, Values
from ...distributions._internal import Correlation
from ...fires import Fire
from ...members import Member
from ...members._internal import EFFECT, design_with_own_curves, member_notes
from .._case import Case, Options, Study, checked_end
from .._estimators._estimate import GIVEN_A_FIRE, QUANTITIES
from .._notes import add_note, caution
from .._whole_fire import quietly
from ._analysis import label_given_a_fire
from ._arguments import CASE, OPTIONS

_EVEN_UNTIL = 480  # min
# A user's own curves are worth a warning if they bring failure sooner by both of these.
_SHARE_SOONER = 0.02
_MINUTES_SOONER = 1.0


def _search_times(end: float) -> Array:
    """Steps of at most 2 min, which grow by 2 % each where ``end`` is very late."""
    if end <= _EVEN_UNTIL:
        return np.linspace(0, end, 241)
    return np.r_[np.arange(120), np.geomspace(120, end, 1 + math.ceil(50 * math.log(end / 120)))]


def _falls_to(loads: Array, design: xr.DataArray) -> tuple[Array, Array]:
    """When a design value first falls below each load, or else its last time; and whether it outlasts that."""
    time = design.time.values
    lowest = np.minimum.accumulate(design.values)
    after = np.clip(np.searchsorted(-lowest, -loads, side="right"), 1, time.size - 1)
    before = after - 1
    share = (lowest[before] - loads) / np.maximum(lowest[before] - lowest[after], 1e-12)
    fails_at = time[before] + np.clip(share, 0, 1) * np.diff(time)[before]
    outlasts = loads <= lowest[-1]
    return np.where(outlasts, time[-1], fails_at), outlasts


def _doubt_on_own_curves(member: Member, fire: Fire, time: Array, loads: Array, minutes: Array) -> str:
    """A warning if the retention models that the design value sets aside would bring failure sooner, or ""."""
    with quietly():
        own = design_with_own_curves(member, fire, time)
    if own is None:
        return ""
    theirs, _ = _falls_to(loads, own)
    sooner = np.flatnonzero(minutes - theirs > np.maximum(_SHARE_SOONER * minutes, _MINUTES_SOONER))
    if not sooner.size:
        return ""
    first = sooner[0]
    return (
        f"The design value sets your {own.attrs['own']} aside for the Eurocode's curve. With yours, at its median, a "
        f"load of {loads[first]:g} brings failure at {theirs[first]:.0f} min, not {minutes[first]:.0f}. Use "
        "failure_time for your own models."
    )


@repeatable
@documented(CASE)
def fire_resistance(member: Member, fire: Fire, load: ArrayLike, *, end: float = 240) -> xr.Dataset:
    r"""The time in min at which the design resistance falls to each design load.

    .. math:: t_{fi} = \min \{t : R_{d,fi,t} < E_{d,fi}\}

    Nothing is sampled: the resistance is the member's ``design_resistance``.

    Parameters
    ----------
    fire
        A fire from ``fires``. A random fire load is taken at its 80 % fractile, and its other inputs at their means.
    load
        E_d,fi in the member's units, 0 or more: a number or a list.
    end
        The latest time that is looked at, in min: 1 or more, and 240 by default.

    Returns
    -------
    xarray.Dataset
        ``fire_resistance`` and ``is_bound``, over ``load`` if that is a list. A member that outlasts ``end`` gets
        ``end`` as a bound, though a natural fire may still bring it down later. One that fails cold gets 0. The
        attribute ``note`` says what the design value took, and what it set aside.

    Warns
    -----
    UserWarning
        If a retention model of yours, which the design value sets aside, would bring failure over 2 % and 1 min sooner.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> print(f"{fire_resistance(slab, fp.fires.iso834(), load=30).fire_resistance:.0f} min")
    147 min
    """
    loads = checks.vector("load", load, EFFECT)
    Case.of(member, fire, 0)  # refuses what is no member or no fire
    end = checked_end(end, fire)
    time = _search_times(end)
    design = member.design_resistance(fire, time)
    minutes, outlasts = _falls_to(loads, design)
    data = xr.Dataset(
        {"fire_resistance": ("load", minutes), "is_bound": ("load", outlasts)},
        {"load": ("load", loads, {"units": member.units})},
        member_notes(member),
    )
    add_note(data, design.attrs.get("note", ""))
    caution(data, _doubt_on_own_curves(member, fire, time, loads, minutes))
    if not np.ndim(load):
        data = data.isel(load=0)
    return label(data, None, QUANTITIES, member=member.description(), fire=fire, end=end)


def _numbered(found: dict[str, xr.Variable], number: int, against: str) -> dict[str, xr.Variable]:
    """``pf`` as ``pf1``, ``beta_low`` as ``beta1_low``, and so on."""
    variables = {}
    for name, variable in found.items():
        stem = name.removesuffix("_low").removesuffix("_high")
        variable.attrs["long_name"] = f"{GIVEN_A_FIRE[name].long_name}, against {against}"
        variables[name if name == "input" else name.replace(stem, f"{stem}{number}")] = variable
    return variables


@repeatable
@documented(CASE, OPTIONS)
def design_check(
    member: Member,
    fire: Fire,
    load: float,
    time: ArrayLike,
    *,
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""β1 and β2: how likely the real capacity is to be below the design load, and below its own design value.

    .. math:: \beta_1 = -\Phi^{-1}\left(P[R_{fi,t} < E_{d,fi}]\right), \qquad
              \beta_2 = -\Phi^{-1}\left(P[R_{fi,t} < R_{d,fi,t}]\right)

    The load has no scatter here, so neither is the member's reliability: that is the β of ``analyse``.

    Parameters
    ----------
    load
        E_d,fi as one number, 0 or more, in the member's units.
    time
        In min: a number or a list.

    Returns
    -------
    xarray.Dataset
        ``resistance`` over ``sample`` and ``time``; ``design_resistance``, ``beta1`` and ``beta2`` over ``time``.
        Each other estimate of ``analyse`` comes twice too: ``pf1``, ``beta2_low``, ``is_bound1`` and so on. The
        attribute ``note`` says what the design value took, and what it set aside.

    References
    ----------
    Van Coile et al. 2011, Eqs. 2 to 5.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(25, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> found = design_check(slab, fp.fires.iso834(), load=30, time=120, seed=1)
    >>> print(f"{found.beta1.item():.1f} {abs(found.beta2.item()):.1f}")
    1.0 0.0
    """
    load = checks.number("load", load, EFFECT)
    times = checks.vector("time", time)
    case = Case.of(member, fire, load)
    study = Study(case, times, Options(method, samples, seed, correlation, target_cov, client))
    design = member.design_resistance(fire, times)

    def over_load(values: Values, time_indices: Array) -> Array:
        return study.outputs(values, time_indices)["resistance"] - load

    def over_design_value(values: Values, time_indices: Array) -> Array:
        return study.outputs(values, time_indices, lowest=False)["resistance"] - design.values[time_indices]

    first_limit = study.limit_state(over_load)
    second_limit = study.limit_state(over_design_value, is_cumulative=False)
    sample = study.sample()
    first = study.estimate(first_limit, sample.scores, sample.lowest - load)
    second = study.estimate(second_limit, sample.scores, sample.data.resistance.values - design.values)

    described = {"long_name": design.long_name, "units": design.units}
    variables = {
        f"design_{name}": xr.Variable("time", design.values, described) for name in ("resistance", member.alias) if name
    }
    variables |= _numbered(first, 1, "the design load") | _numbered(second, 2, "the design capacity")
    data = sample.data.rename({name: f"input_{name}" for name in variables if name in sample.data}).assign(variables)
    add_note(data, design.attrs.get("note", ""))
    return label_given_a_fire(data, case.notes(), study.seed, **study.settings())
