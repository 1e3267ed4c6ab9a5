"""The reliability of a member over time, and to the end of a natural fire."""

from __future__ import annotations

from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.docstrings import documented
from ..._core.labels import label
from ..._core.recipes import repeatable
from ..._core.runtime import Client
from ...distributions._internal import Correlation, Input
from ...fires import Fire
from ...members import Load, Member
from .._case import Case, Options, Study
from .._estimators._estimate import GIVEN_A_FIRE
from .._notes import GIVEN_FIRE
from .._whole_fire import GOES_ON_AFTER, mark_too_short, record_too_short, times_too_early
from ._arguments import CASE, OPTIONS


def label_given_a_fire(data: xr.Dataset, notes: dict[str, str], seed: int | None, **settings: Any) -> xr.Dataset:
    """Label a result whose β holds given a fire, and record that basis and the ``notes`` of its case."""
    data = label(data, seed, GIVEN_A_FIRE, **settings)
    notes = notes | {"basis": GIVEN_FIRE}
    for variable in data.variables.values():
        if GIVEN_FIRE in variable.attrs["long_name"]:
            variable.attrs |= {name: notes[name] for name in ("basis", "model_uncertainty")}
    return data.assign_attrs(notes)


def estimates(study: Study) -> xr.Dataset:
    """The plain sample, and pf and β beside it."""
    limit = study.limit_state()
    sample = study.sample()
    found = study.estimate(limit, sample.scores, sample.margin)
    described = {"long_name": "safety margin", "units": sample.data.resistance.units}
    found["margin"] = xr.Variable(("sample", "time"), sample.margin, described)
    # A user's input may well be called "beta" or "alpha".
    taken = {name: f"input_{name}" for name in (*found, "survival") if name in sample.data}
    data = sample.data.rename(taken).assign(found)
    if not study.is_burnout:
        return data
    for name in filter(None, ("resistance", study.case.member.alias)):
        data[name] = data[name].copy(data=sample.lowest)
    return data.assign(survival=1 - data.pf).isel(time=0, drop=True)


@repeatable
@documented(CASE, OPTIONS)
def analyse(
    member: Member,
    fire: Fire,
    load: Load | Input,
    time: ArrayLike,
    *,
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""Resistance, failure probability and β of a member over time, given that this fire occurs.

    .. math:: p_f(t) = P\left[K_R \min_{s \le t} R(s) - K_E (G + Q) < 0\right], \qquad \beta = -\Phi^{-1}(p_f)

    A member that has failed stays failed, so pf never falls with time. For the whole of a natural fire, use
    ``burnout``.

    Parameters
    ----------
    time
        In min from the start of the fire, 0 or more: a number or a list.

    Returns
    -------
    xarray.Dataset
        Over ``sample``: the random inputs. Over ``sample`` and ``time``: what the member's ``capacity`` gives, and
        ``margin``, which uses the lowest resistance so far. Over ``time``: ``pf``, ``beta``, ``is_bound`` and the other
        variables of ``failure_probability``. The attribute ``model_uncertainty`` says whether any is included, and
        ``load_note`` what a load made from characteristic values assumes. In a natural fire,
        ``fire_goes_on_after`` holds the latest of the times after which the member still gets worse.

    References
    ----------
    Jovanović et al. 2020, Eq. 11, for the limit state.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=fp.distributions.lognormal(560, 30), concrete_strength=40)
    >>> analyse(slab, fp.fires.iso834(), load=30, time=180, seed=1).beta.values.round(1)
    array([1.3])
    """
    case = Case.of(member, fire, load)
    study = Study(case, checks.vector("time", time), Options(method, samples, seed, correlation, target_cov, client))
    data = estimates(study)
    if (early := times_too_early(study, data)).size:
        data.attrs[GOES_ON_AFTER] = float(early.max())
    return label_given_a_fire(data, case.notes(), study.seed, **study.settings())


@repeatable
@documented(CASE, OPTIONS)
def burnout(
    member: Member,
    fire: Fire,
    load: Load | Input,
    *,
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The probability of surviving a natural fire to its end, the cooling phase included.

    .. math:: p_f = P\left[K_R \min_t R(t) - K_E (G + Q) < 0\right]

    Parameters
    ----------
    fire
        A fire that cools: a parametric, travelling or measured one, or a custom one with an ``end``.

    Returns
    -------
    xarray.Dataset
        As ``analyse`` without ``time``. ``resistance`` is the lowest that each sample passes through, and ``survival``
        is 1 − pf.

    Warns
    -----
    UserWarning
        If a measured or custom fire ends too soon: carried on as it ends, it would lower β by more than 0.1. The
        attribute ``record_too_short`` keeps the warning.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(20, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> room = fp.fires.parametric(0.04, 900, 1200, 100, 320)
    >>> print(f"{burnout(slab, room, load=30, seed=1).survival:.1f}")
    0.9
    """
    case = Case.of(member, fire, load)
    study = Study(case, None, Options(method, samples, seed, correlation, target_cov, client))
    data = estimates(study)
    mark_too_short(data, record_too_short(study, data))
    return label_given_a_fire(data, case.notes(), study.seed, **study.settings())
