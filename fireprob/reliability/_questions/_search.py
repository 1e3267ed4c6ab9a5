"""The time, or the value of an input, at which β meets a target."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr

from ..._core import checks
from ..._core.docstrings import documented
from ..._core.labels import attributes
from ..._core.quantities import Quantity, quantity
from ..._core.recipes import repeatable
from ..._core.runtime import Client, progress
from ..._core.warning import warn
from ...distributions._internal import Correlation, Input
from ...fires import Fire
from ...heat._internal import trials
from ...members import Load, Member
from .._case import Case, Options, Study, checked_end
from .._estimators._estimate import HIGHEST_BETA, QUANTITIES, interval_end
from .._estimators._methods import check_target
from .._notes import target_given_a_fire
from .._whole_fire import mark_too_short, quietly, record_too_short
from ._analysis import estimates, label_given_a_fire
from ._arguments import CASE, MOVED_INPUT, SEARCH_OPTIONS
from ._crossing import Crossing

_TARGET = QUANTITIES["beta"]._replace(low=-3, high=HIGHEST_BETA - 0.5)
_SEARCH_COV = 0.04
_SEARCH_SAMPLES = 200
_ONLY_COUNTING = ("mc", "lhs")


def _for_a_search(options: Options, target: float) -> Options:
    """A steered method needs no large plain sample, which would only be thrown away."""
    if options.samples is None and options.method not in _ONLY_COUNTING:
        options = options._replace(samples=_SEARCH_SAMPLES)
    target_cov = check_target(options.method, options.target_cov, _SEARCH_COV)
    return options._replace(target_cov=target_cov, sought_beta=target).checked()


def _with_interval(name: str, value: float, error: float, spec: Quantity) -> dict[str, Any]:
    return {
        name: ((), value, attributes(spec)),
        f"{name}_low": ((), value - error, attributes(interval_end(spec, "lower"))),
        f"{name}_high": ((), value + error, attributes(interval_end(spec, "upper"))),
    }


@repeatable
@documented(CASE, SEARCH_OPTIONS)
def time_to_beta(
    member: Member,
    fire: Fire,
    load: Load | Input,
    beta: float | xr.Dataset,
    *,
    end: float = 240,
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    """The time in min at which β falls to a target.

    Parameters
    ----------
    end
        The latest time that is looked at, in min: 1 or more, and 240 by default.

    Returns
    -------
    xarray.Dataset
        ``time``, with ``time_low`` and ``time_high`` for the 95 % sampling error, and the target as ``beta``.
        ``is_bound`` is true where β starts below the target, and the time is then 0; or where it is still above it at
        ``end``, and the time is then ``end``. That says nothing of what a natural fire does later: ask ``burnout``.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> print(f"{time_to_beta(slab, fp.fires.iso834(), 30, beta=2, method='lhs', seed=1).time:.0f}")
    147
    """
    case = Case.of(member, fire, load)
    end = checked_end(end, fire)
    target = target_given_a_fire(beta, _TARGET)
    options = _for_a_search(Options(method, samples, seed, correlation, target_cov, client), target)
    crossing = Crossing(
        lambda time: estimates(Study(case, np.array([time]), options)), target, is_counted=method in _ONLY_COUNTING
    )
    with progress("Time to β"), trials(answer=lambda: Study(case, np.array([time or end]), options)):
        fails_cold = crossing.excess(0.0) <= 0
        is_bound = fails_cold or crossing.excess(end) >= 0
        if is_bound:
            time = 0.0 if fails_cold else end
            error = 0.0
            if crossing.is_open(time):
                raise crossing.unresolved(time)
        else:
            time, error = crossing.solve(0.0, end)
    variables = _with_interval("time", time, error, quantity("time"))
    data = xr.Dataset(variables | {"beta": crossing.target, "is_bound": is_bound})
    return label_given_a_fire(data, case.notes(), options.seed, end=end, **options.description(), **case.description())


@repeatable
@documented(CASE, SEARCH_OPTIONS, MOVED_INPUT)
def required_value(
    member: Member,
    fire: Fire,
    load: Load | Input,
    time: float | None,
    input: str,
    beta: float | xr.Dataset,
    between: tuple[float, float],
    *,
    keep: str = "std",
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    """The value of an input, or the mean of its distribution, at which β meets a target.

    Where β rises and falls again, as it does with cover, this is the lower of the two values, and the attribute
    ``note`` tells of the other.

    Parameters
    ----------
    time
        One time in min. None is to burnout, and warns as ``burnout`` does.
    between
        The lowest and the highest value to try, in the input's own unit.

    Returns
    -------
    xarray.Dataset
        A variable named after the input, with ``<input>_low`` and ``<input>_high`` for the 95 % sampling error, and the
        target as ``beta``.

    Raises
    ------
    ValueError
        If β stays on one side of the target throughout ``between``, or the sample cannot resolve the target.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10, steel_area=785,
    ...                        yield_strength=500, concrete_strength=30)
    >>> found = required_value(slab, fp.fires.iso834(), 30, 120, "cover", 2, between=(20, 35), method="lhs", seed=1)
    >>> print(f"{found.cover:.0f} mm")
    30 mm
    """
    case = Case.of(member, fire, load)
    times = None if time is None else np.array([checks.number("time", time)])
    ends = checks.vector("between", between)
    if ends.size != 2 or ends[0] >= ends[1]:
        raise ValueError(f"between = {between} must be (low, high).")
    low, high = ends.tolist()
    target = target_given_a_fire(beta, _TARGET)
    options = _for_a_search(Options(method, samples, seed, correlation, target_cov, client), target)

    def trial(mean: float) -> xr.Dataset:
        with quietly():  # a hint on this value would be about one that the user never gave
            study = Study(case.with_mean(input, mean, keep), times, options)
        return estimates(study)

    crossing = Crossing(trial, target, is_counted=method in _ONLY_COUNTING)
    with progress(f"Required {input}"):
        brackets = crossing.scan(low, high)
        value, error = crossing.solve(*brackets[0]) if brackets else (crossing.nearest(), 0.0)
        tried = min(crossing.results, key=lambda mean: abs(mean - value))
        study = Study(case.with_mean(input, tried, keep), times, options)  # the answer gives its own warnings
        doubt = record_too_short(study, crossing.result(tried))
    if not brackets:
        if doubt:
            warn(doubt)
        raise _out_of_reach(crossing, input, low, high)

    name = f"input_{input}" if input in QUANTITIES else input
    variables = _with_interval(name, value, error, case.quantity_of(input))
    data = xr.Dataset(variables | {"beta": target}, {} if times is None else {"time": times[0]})
    data.attrs["kept"] = case.kept(input, keep)
    if len(brackets) > 1:
        data.attrs["note"] = "β crosses the target again between {:g} and {:g}.".format(*brackets[1])
    mark_too_short(data, doubt)
    settings = options.description() | case.description()
    return label_given_a_fire(data, study.case.notes(), options.seed, between=between, **settings)


def _out_of_reach(crossing: Crossing, input: str, low: float, high: float) -> ValueError:
    best = crossing.nearest()
    if crossing.is_open(best):
        return crossing.unresolved(best)
    at_end = min(abs(crossing.excess(low)), abs(crossing.excess(high))) < abs(crossing.excess(best)) + 0.03
    advice = f"It comes nearest, at {crossing.beta(best):.2f}, for {best:.4g}; change another input."
    return ValueError(
        f"β is {crossing.beta(low):.2f} at {input} = {low:g} and {crossing.beta(high):.2f} at {high:g}, both "
        f"{'above' if crossing.excess(low) > 0 else 'below'} the target of {crossing.target:g}, as it is between them. "
        + ("Widen between." if at_end else advice)
    )
