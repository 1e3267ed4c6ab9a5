"""The error of a member's model, from members that were tested to failure."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import xarray as xr

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.recipes import repeatable
from .._core.runtime import progress
from .._core.warning import warn
from ..distributions import Distribution
from ..distributions._internal import Inputs
from ..fires import Fire
from ..fires._internal import check_fire
from ..members._internal import concrete_class
from ._predictive import ACCEPTED, SCATTER, Predictive, shows_scatter
from ._ratios import Population, cov_of, sigma_of
from ._tested import Tested, Tests, listed, named_tests

_NOTHING = 1e-6  # of the load: a resistance below this is none
_WELL_OFF = 1.5  # times, either way
_FAR_OFF = 10.0
_SURELY_HOURS = 6.0  # min
_SURELY_SECONDS = 720.0
_QUANTITIES = {
    "test": Quantity("test"),
    "ratio": Quantity("load over predicted resistance"),
    "stopped": Quantity("stopped before failure"),
    "time": Quantity("measured time", "min"),
    "predicted_time": Quantity("predicted time", "min"),
    "concrete_class": Quantity("strength class of the concrete, 0 for normal strength"),
    "bias": Quantity("median of the ratio"),
    "bias_low": Quantity("lower end of the 95 % interval of the bias"),
    "bias_high": Quantity("upper end of the 95 % interval of the bias"),
    "scatter": SCATTER,
    "scatter_low": Quantity("lower end of the 95 % interval of the scatter"),
    "scatter_high": Quantity("upper end of the 95 % interval of the scatter"),
    "known_scatter": SCATTER._replace(long_name="coefficient of variation of the ratio, as given"),
}


@contextmanager
def _naming(test: Any) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"Test {test!r}: {error}") from None


def _failures_and_bounds(result: xr.Dataset) -> tuple[Array, Array]:
    """No factor explains a member that stood with no predicted resistance, so an infinite ratio is in neither."""
    ratio = np.atleast_1d(result.ratio.values)
    is_stopped = np.atleast_1d(result.stopped.values).astype(bool)
    counts = ~np.isposinf(ratio)
    return ratio[counts & ~is_stopped], ratio[counts & is_stopped]


def _estimates(failures: Array, bounds: Array, scatter: float | None) -> dict[str, float]:
    """The bias and the scatter with their intervals; nothing if the tests cannot tell them."""
    if not (failures.size if scatter else shows_scatter(failures)):
        return {}
    population = Population(failures, bounds, sigma_of(scatter) if scatter else None)
    sigma = population.sigma_interval()
    with np.errstate(over="ignore"):
        bias = np.exp(population.mu_interval(sigma.best))
    names = ("bias", "bias_low", "bias_high", "scatter", "scatter_low", "scatter_high")
    return dict(zip(names, [*bias, *cov_of(np.array(sigma))], strict=True))


def _differing_inputs(tests: list[Tested], taken: set[Any]) -> Inputs:
    """Each over the tests, with NaN for a member that has no such input."""
    numbers = [test.numbers() for test in tests]
    quantities = {name: spec for each in numbers for name, spec in each.quantities.items()}
    differing = Inputs()
    for name, spec in quantities.items():
        values: Any = np.array([each.get(name, np.nan) for each in numbers])
        if not np.isclose(values, values[0], rtol=1e-9, atol=0).all():
            free_name = f"input_{name}" if name in taken else name
            differing |= Inputs({free_name: values}, {free_name: spec})
    return differing


def _load_quantities(tests: list[Tested]) -> dict[str, Quantity]:
    units = list(dict.fromkeys(test.case.member.units for test in tests))
    shared, either = (units[0], "") if len(units) == 1 else ("1", f" ({' or '.join(units)})")
    return {"load": Quantity(f"load{either}", shared), "resistance": Quantity(f"predicted resistance{either}", shared)}


def _seem_swapped(tests: list[Tested], ratio: Array) -> bool:
    """Whether tests that are well off the model would be far nearer to it, were their loads their minutes."""
    off = np.median(np.abs(np.log(ratio)))
    return off > np.log(_WELL_OFF) and np.median(np.abs(np.log([each.swapped_ratio() for each in tests]))) < off / 2


def _doubts(result: xr.Dataset, tests: list[Tested]) -> Iterator[str]:
    names = result.test.values
    ratio = result.ratio.values
    is_infinite = np.isinf(ratio)
    if is_infinite.any():
        yield (
            f"The model leaves no resistance at the end of test {listed(names[is_infinite].tolist())}. Its ratio is "
            "infinite, which no factor explains, so it is left out of the bias and the scatter."
        )
    is_far_off = ~is_infinite & ((ratio > _FAR_OFF) | ((ratio < 1 / _FAR_OFF) & ~result.stopped.values))
    if is_far_off.any():
        yield (
            f"The load is over {_FAR_OFF:g} times off the resistance in test {listed(names[is_far_off].tolist())}. "
            "Check its units: the load is in the member's, and the time in min."
        )
    fails_cold = (result.predicted_time.values == 0) & (result.time.values > 0) & ~is_far_off
    if fails_cold.any():
        yield (
            f"The model fails before the fire under the load of test {listed(names[fails_cold].tolist())}, which the "
            "specimen carried. Check the member, and that each test is (member, load, minutes) in that order."
        )
    elif not is_far_off.any() and _seem_swapped(tests, ratio):
        yield "The tests fit far better with load and minutes swapped. Each is (member, load, minutes), in that order."
    longest = result.time.values.max()
    if 0 < longest <= _SURELY_HOURS or longest > _SURELY_SECONDS:
        yield f"The longest test lasted {longest:g} min. Times are in min, not in h or s."
    if "bias" not in result:
        yield (
            "The result has no bias or scatter. They take two failures whose ratios differ, or one failure and a "
            "known scatter. The ratio of a stopped test is only a lower bound."
        )


def _what_was_taken(tests: list[Tested]) -> Iterator[str]:
    if names := dict.fromkeys(name for test in tests for name in test.at_their_means()):
        yield f"These are at their means: {', '.join(names)}."
    if names := dict.fromkeys(name for test in tests for name in test.set_aside()):
        yield f"These are set to 1, since the ratio takes their place: {', '.join(names)}."


@repeatable
def model_error(tests: Tests, fire: Fire | None = None, *, scatter: float | None = None) -> xr.Dataset:
    r"""How far the model is off, from members that were loaded and heated until they failed.

    .. math:: \theta = \frac{E}{R(t)}

    A member that fails at the time t has a real resistance equal to its load E. So θ is the real resistance over the
    predicted one, and **a ratio below 1 is unsafe**. R is the lowest resistance up to t. The ratios are taken as
    lognormal. ``model_uncertainty`` makes a distribution of the result, and ``plot.model_error`` draws it.

    Give each member its measured strengths and sizes, not characteristic ones. A random input is taken at its mean,
    a property model at its median, and any model uncertainty of the member or the load as 1. What either happened or
    did not has no mean: a ``spalling_probability`` is refused, and so is an input that is one of a few states.

    Parameters
    ----------
    tests
        A list of ``(member, load, minutes)``, or a dict of them by name, such as ``io.read_tests`` gives. The load is
        in the member's units, and above 0. A test that ended with the member still standing is
        ``(member, load, minutes, "stopped")``, and its ratio counts as a lower bound. A test's own fire goes last.
    fire
        That of every test which has none of its own: a nominal fire, or a furnace's log from ``io.read_fire``.
    scatter
        The ratio's coefficient of variation, from 0.001 to 2, where it is known from other tests. One failure is then
        enough. With None, the default, it is estimated from these.

    Returns
    -------
    xarray.Dataset
        Over ``test``: the ``ratio``; whether it was ``stopped``; the ``load`` and the predicted ``resistance``; the
        measured ``time`` and the ``predicted_time`` in min, which is infinite if the member outlasts the fire's record
        or a day; the ``concrete_class`` of EN 1992-1-2, Table 6.1N, whose curve was used, with 0 for normal strength;
        and each input that differs between the tests. Of them all: the ``bias``, which is the ratio's median, and the
        ``scatter``, its coefficient of variation. Their 95 % intervals are ``bias_low`` to ``bias_high`` and
        ``scatter_low`` to ``scatter_high``. With too few failures for those they are left out, with a warning. The
        attribute ``note`` says what was taken.

    References
    ----------
    EN 1990:2002, Annex D. Its bias b is a least-squares slope, which weights large members more. Here all count alike.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> synthetic = [(slab, 40, 105), (slab, 30, 150), (slab, 35, 115), (slab, 25, 120, "stopped")]
    >>> found = model_error(synthetic, fp.fires.iso834())
    >>> found.ratio.values.round(1)
    array([0.8, 1. , 0.8, 0.6])
    """
    if fire is not None:
        check_fire(fire)
    if scatter is not None:
        scatter = checks.number("scatter", scatter, SCATTER)
    named = named_tests(tests)
    tested = []
    rows = []
    with progress("Tests", len(named)) as advance:
        for name, given in named.items():
            with _naming(name):
                test = Tested.of(given, fire)
                rows.append((test.load, test.resistance(), test.time, test.predicted_time()))
            tested.append(test)
            advance(1)

    load, resistance, time, predicted_time = np.array(rows).T
    ratio = np.divide(load, resistance, out=np.full(load.size, np.inf), where=resistance > _NOTHING * load)
    stopped = np.array([test.is_stopped for test in tested])
    columns = {"ratio": ratio, "stopped": stopped, "load": load, "resistance": resistance}
    columns |= {"time": time, "predicted_time": predicted_time}
    classes = np.array([concrete_class(test.case.member) for test in tested], float)  # NaN where there is none
    if np.isfinite(classes).any():
        columns["concrete_class"] = classes
    inputs = _differing_inputs(tested, taken={*columns, *_QUANTITIES})
    data = xr.Dataset({name: ("test", each) for name, each in (columns | inputs).items()}, {"test": list(named)})
    data = data.assign(_estimates(*_failures_and_bounds(data), scatter))
    if scatter is not None:
        data["known_scatter"] = scatter

    doubts = list(_doubts(data, tested))
    for doubt in doubts:
        warn(doubt)
    data.attrs["note"] = " ".join([*_what_was_taken(tested), *doubts]) or "Every input is as given."
    data.attrs["inputs"] = " ".join(inputs)
    quantities = _QUANTITIES | _load_quantities(tested) | inputs.quantities
    return label(data, None, quantities, fire=fire, scatter=scatter)


def model_uncertainty(result: xr.Dataset) -> Distribution:
    r"""The distribution of the next member's ratio, for its ``model_uncertainty`` or a ``resistance_uncertainty``.

    .. math:: \ln\theta = m + s\,\sqrt{1 + 1/n}\;\,T_{n-1}

    m and s are the mean and the standard deviation of the logarithms of n ratios, and T follows Student's t. So few
    tests give a wider distribution, with a long tail on the unsafe side. Where the scatter is known, T is normal. With
    stopped tests the same assumptions are followed through numerically. Values above 10 are put at 10.

    It holds for members and times like those tested, and a member whose concrete is of another strength class warns. It
    takes the place of any other uncertainty of the resistance model, such as the K_R that ``Load.from_characteristic``
    and ``Load.axial`` come with.

    Parameters
    ----------
    result
        Of ``model_error``, or some of its tests, as ``result.sel(test=[...])``.

    Returns
    -------
    Distribution
        A factor on the resistance. It goes wherever a number does.

    Raises
    ------
    ValueError
        With fewer than three failures, or none where the scatter is known; or if the tests scatter too widely.

    References
    ----------
    EN 1990:2002, Annex D. The fractiles at 5 % and 0.1 % are those of its Tables D1 and D2.

    Examples
    --------
    >>> from dataclasses import replace
    >>> import fireprob as fp
    >>> slab = fp.members.Slab(thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500,
    ...                        concrete_strength=30)
    >>> synthetic = [(slab, 40, 105), (slab, 30, 150), (slab, 35, 115), (slab, 25, 160)]
    >>> factor = model_uncertainty(model_error(synthetic, fp.fires.iso834()))
    >>> print(f"{replace(slab, model_uncertainty=factor).model_uncertainty.median():.1f}")
    0.9
    """
    if not (isinstance(result, xr.Dataset) and "ratio" in result and "stopped" in result):
        raise ValueError(f"result = {result!r:.60} is not accepted; pass what furnace.model_error returned.")
    failures, bounds = _failures_and_bounds(result)
    scatter = float(result.known_scatter) if "known_scatter" in result else None
    classes = np.ravel(result.get("concrete_class", []))
    factor = Predictive(tuple(failures), tuple(bounds), scatter, tuple(classes[np.isfinite(classes)]))
    if factor.ppf(0.0499) < ACCEPTED.low:
        raise ValueError(
            f"These tests leave a chance of {factor.cdf(ACCEPTED.low):.0%} that a member has under {ACCEPTED.low:g} of "
            "its predicted resistance. They are too few for their scatter, or a load is in the wrong unit."
        )
    return factor
