"""The design with the least lifetime cost."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import interpolate, special

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.recipes import repeatable
from .._core.runtime import Client
from .._core.warning import warn
from ..distributions._internal import Correlation, Input
from ..fires import Fire
from ..heat._internal import trials
from ..members import Load, Member
from ..reliability._internal import (
    BEYOND_REACH,
    CASE,
    GIVEN_A_FIRE,
    MOVED_INPUT,
    OPTIONS,
    Case,
    Options,
    Study,
    caution,
    swept,
)
from ._rates import yearly_rate
from ._targets import part_of_the_fire

_NEARLY = 1.05  # of the least cost
_POINTS = 401  # of the interpolated curves
_LIKE_A_PERCENTAGE = 0.5
_MONEY = Quantity("cost", low=0)
_QUANTITIES = GIVEN_A_FIRE | {
    "cost": Quantity("lifetime cost"),
    "building_cost": Quantity("cost of building and renewing"),
    "expected_loss": Quantity("expected loss from failure in fire"),
    "is_bound": Quantity("the optimum rests on a bound of pf, not on an estimate"),
}


def _share_a_year(name: str, value: float, low: float) -> float:
    hint = "It is a share a year, not a percentage: 2 % is 0.02."
    share = checks.number(name, value, Quantity(name, "1/year", low))
    if share > 1:
        raise ValueError(f"{name} = {share:g} is outside the accepted range ({low:g} to 1). {hint}")
    if share >= _LIKE_A_PERCENTAGE:
        warn(f"{name} = {share:g} is taken as {share:.0%} a year. {hint}")
    return share


def _deciding_bounds(found: xr.Dataset, values: Array, optimum: float, could_be_cheaper: Array) -> Array:
    """The values that have only an upper bound of pf, and lie next to the optimum or may hide a cheaper one."""
    pf = found.pf.values.ravel()
    no_failure_seen = found.is_bound.values.ravel() & (pf < 0.5) & (pf > BEYOND_REACH.pf)
    below = values[values <= optimum].max()
    above = values[values >= optimum].min()
    return values[no_failure_seen & (could_be_cheaper | np.isin(values, [below, above]))]


@repeatable
@documented(CASE, OPTIONS, MOVED_INPUT)
def least_cost(
    member: Member,
    fire: Fire,
    load: Load | Input,
    input: str,
    values: ArrayLike,
    *,
    cost: float | Callable[[float], float],
    failure_cost: float,
    rate: float | xr.Dataset,
    discount: float,
    obsolescence: float = 0,
    time: float | None = None,
    keep: str = "std",
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The cover, protection or other input with the least lifetime cost.

    .. math:: C(p) \left(1 + \frac{\omega}{\gamma}\right) + \frac{\lambda \, p_f(p) \, D}{\gamma}

    This is the usual objective for a building that is renewed for ever; its form is unconfirmed. Costs are in your own
    currency. β is estimated at ``values``, as by ``reliability.sweep``, and interpolated between them. Where
    failure is rare or the fire is random, the default plain sample stops at 1,000, and importance sampling does the
    rest.

    Parameters
    ----------
    values
        p: three or more values of the input, in its own unit.
    cost
        C, 0 or more: the cost of one unit of the input, such as 1 mm of cover, or a function of its value. It covers
        all the members that the fire may bring down, as ``failure_cost`` does.
    failure_cost
        D, 0 or more: all that is lost if the member fails.
    rate
        λ: severe fires a year, up to 1, or the result of ``fire_rate``.
    discount
        γ, a share a year from 0.0001 to 1: 2 % is 0.02.
    obsolescence
        ω, a share a year from 0, the default, to 1.
    time
        In min, in place of burnout, which is the default. It warns if a natural fire goes on after that time.

    Returns
    -------
    xarray.Dataset
        ``optimum``, and ``optimum_low`` and ``optimum_high``, between which the cost is within 5 % of the least.
        ``cost``, its two parts, and ``beta`` and ``pf`` given a fire run over the input. ``is_bound`` is true, with a
        warning, where the optimum rests on a value at which no sample failed.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> found = least_cost(slab, fp.fires.iso834(), 30, "cover", [20, 30, 40], cost=100, failure_cost=1e6, rate=1e-4,
    ...                    discount=0.02, time=120, seed=1)
    >>> print(f"{found.optimum:.0f} mm")
    28 mm
    """
    means = np.unique(checks.vector("values", values))
    if means.size < 3:
        raise ValueError(f"values = {values!r} needs three or more different values to find a least cost between.")
    discount = _share_a_year("discount", discount, 1e-4)
    obsolescence = _share_a_year("obsolescence", obsolescence, 0)
    rate = yearly_rate(rate)
    failure_cost = checks.number("failure_cost", failure_cost, _MONEY)
    time = None if time is None else checks.number("time", time)
    grid = np.linspace(means[0], means[-1], _POINTS)
    prices = [cost(each) for each in grid] if callable(cost) else checks.number("cost", cost, _MONEY) * grid
    building = checks.vector("cost", prices, _MONEY) * (1 + obsolescence / discount)

    case = Case.of(member, fire, load)
    options = Options(method, samples, seed, correlation, target_cov, client, needs_sample=False)
    times = None if time is None else np.array([time])
    with trials(answer=lambda: Study(case.with_mean(input, optimum, keep), times, options)):
        found = swept(case, partial(case.with_mean, keep=keep), time, input, means, options)
        beta = interpolate.pchip_interpolate(means, found.beta.values.ravel(), grid)
        pf = special.ndtr(-beta)
        expected_loss = rate * failure_cost / discount * pf
        total = building + expected_loss
        optimum = grid[total.argmin()]
    near = grid[total <= _NEARLY * total.min()]
    bounds = _deciding_bounds(found, means, optimum, np.interp(means, grid, building) < total.min())

    curves = {"cost": total, "building_cost": building, "expected_loss": expected_loss, "beta": beta, "pf": pf}
    described = found[found.beta.dims[0]].attrs
    axis = f"input_{input}" if input in (*curves, "optimum") else found.beta.dims[0]
    data = xr.Dataset({name: (axis, each) for name, each in curves.items()}, {axis: (axis, grid, described)})
    data.beta.attrs = found.beta.attrs
    data.pf.attrs = found.pf.attrs
    at_least = described | {"long_name": f"{described['long_name']} at the least cost"}
    nearly = described | {"long_name": f"{described['long_name']} at nearly least cost"}
    data["optimum"] = ((), optimum, at_least)
    data["optimum_low"] = ((), near[0], nearly)
    data["optimum_high"] = ((), near[-1], nearly)
    data["is_bound"] = bounds.size > 0
    data.attrs = found.attrs | {"kept": case.kept(input, keep)}

    caution(data, part_of_the_fire(found))
    if bounds.size:
        caution(
            data,
            f"The optimum rests on a bound: no sample failed at {input} = {', '.join(f'{x:g}' for x in bounds)}, so "
            "the loss there is only an upper limit. Use method='auto' or more samples.",
        )
    if optimum in (grid[0], grid[-1]):
        caution(data, f"The cost is least at the end of values, {input} = {optimum:g}. Extend them.")
    settings = {"failure_cost": failure_cost, "rate": rate, "discount": discount, "obsolescence": obsolescence}
    return label(data, found.attrs["seed"], _QUANTITIES, sweep=found.attrs["settings"], **settings)
