"""What to do with an assessment: whether the member may stay, and which test to do next."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable

import numpy as np
import xarray as xr

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.labels import label
from .._core.units import readable
from .._core.warning import warn
from ..distributions._internal import STANDARD_NORMAL, Input, Inputs, Sampler, is_random, stream
from ..fires import Compartment
from ..materials._internal import Property
from ..members import Load, Member
from ..members._internal import as_load, load_effect
from ..reliability._internal import BEYOND_REACH, Estimate, add_note, as_columns, model_uncertainty, none_in
from ._arguments import SHARED, checked_errors
from ._evidence import Evidence, IsothermDepth, ResidualYield, UndamagedYield, as_list
from ._exact import RESIDUAL_STEEL
from ._forward import sobol_scores, surrogate_model
from ._quantities import QUANTITIES
from ._result import Assessment, as_result, capacity_name
from ._weights import likelihood_weights, resample

_WIDENING = 2.2  # of the load's scores
_LOAD_POINTS = 2**17
_DRAWS = 12_000
_LOAD_IN_FIRE = (
    "This is the load at the time of a fire, far below the largest in the member's remaining life, so β is too high "
    "for that life. Give a Load whose imposed part is the largest in the target's period."
)


def _exceedance(load: Load, capacity: Array) -> Array:
    """P[K_E (G + Q) / K_R > capacity], from a widened sample of the load so that its far tail is resolved."""
    sampler = Sampler(load.named_inputs())
    scores = _WIDENING * sobol_scores(_LOAD_POINTS, len(sampler.names), "load") if sampler.names else np.zeros((1, 0))
    values = sampler.values(scores)
    demand = np.atleast_1d(load_effect(values) / values["resistance_uncertainty"])
    order = np.argsort(demand)
    weights = np.exp(-(scores[order] ** 2).sum(axis=1) * (1 - _WIDENING**-2) / 2)
    beyond = np.append(weights[::-1].cumsum()[::-1], 0) / weights.sum()
    return beyond[np.searchsorted(demand[order], capacity, side="right")]


def _estimate(chances: Array, effective: float) -> Estimate:
    """From each draw's chance of failure, for a sample that is worth ``effective`` independent draws."""
    pf = float(chances.mean())
    if pf in (0, 1):
        bound = Estimate.at_most(none_in(effective))
        return bound.complement() if pf else bound
    if pf < BEYOND_REACH.pf:
        return BEYOND_REACH
    squares = (chances / pf - 1) ** 2
    cov = math.sqrt(squares.mean() / effective)
    freedom = 2 * squares.sum() ** 2 / max((squares**2).sum(), 1e-300)  # few, where few draws make up the variance
    return Estimate.lognormal(pf, cov, freedom)


def _is_an_offices_load_in_fire(load: Load) -> bool:
    """As ``Load.from_characteristic`` and ``Load.axial`` make it by default, and say in its note."""
    return "an office's" in (load.note or "") and is_random(load.imposed)


def _model_uncertainty(result: xr.DataTree, load: Load) -> str:
    recorded = json.loads(result.attrs["settings"])["inputs"].get("model_uncertainty")
    # A result records a random input as text. Here it matters only that it was random.
    of_member = Inputs({"model_uncertainty": STANDARD_NORMAL} if isinstance(recorded, str) else {})
    return model_uncertainty(of_member | load.named_inputs(), has_own_inputs=False)


@documented(SHARED)
def decide(result: Assessment, load: Load | Input, target: float = 3.8) -> xr.Dataset:
    r"""The residual capacity, and β under a load against a target, before and after the evidence.

    .. math:: P_f = P[K_R R < K_E (G + Q)], \qquad \beta = -\Phi^{-1}(P_f)

    β refers to the period that the load's model does.

    Parameters
    ----------
    load
        What the member must carry from now on: a ``members.Load``, or a number or a distribution in the member's
        units. A load in other units is refused. ``Load.from_characteristic`` and ``Load.axial`` give the load at the
        time of a fire, which is too low here, and so a warning.

    Returns
    -------
    xarray.Dataset
        Over ``stage`` (prior, posterior): ``mean_resistance``; ``characteristic_resistance``, the 5 % fractile;
        ``pf``, ``beta`` and their intervals, as from ``reliability.analyse``; and ``meets_target``, which asks it of
        ``beta_low``. For slabs and beams the first two are also ``mean_moment`` and ``characteristic_moment``. The
        attribute ``model_uncertainty`` says whether any is included.

    Examples
    --------
    >>> import fireprob as fp
    >>> result = fp.papers.postfire_example(method="weights", seed=1)
    >>> decide(result, fp.distributions.gumbel(30, 3)).meets_target.values
    array([ True,  True])
    """
    result = as_result(result)
    load = as_load(load)
    target = checks.number("target", target, QUANTITIES["beta"])
    name = capacity_name(result["posterior"])
    units = result["posterior"][name].attrs["units"]
    load.inputs_on(readable(units))  # refuses a load in other units

    prior = result["prior"][name].data.ravel()
    posterior = result["posterior"][name].data.ravel()
    diagnostics = result["diagnostics"]
    effective = diagnostics["effective_draws"] if "effective_draws" in diagnostics else diagnostics["ess_bulk"].min()
    chances = _exceedance(load, np.concatenate([prior, posterior]))
    before = _estimate(chances[: prior.size], prior.size)
    after = _estimate(chances[prior.size :], min(posterior.size, float(effective)))
    if after.cov > 0.3 and not after.is_bound:
        warn("A few of the weakest draws decide β, so it is uncertain. Assess with more draws.")

    estimates = {key: ("stage", values) for key, values in as_columns([before, after]).items()}
    data = xr.Dataset(estimates, {"stage": ["prior", "posterior"]})
    means = [prior.mean(), posterior.mean()]
    fractiles = [np.quantile(prior, 0.05), np.quantile(posterior, 0.05)]
    for word in dict.fromkeys(["resistance", name.removeprefix("residual_")]):
        data[f"mean_{word}"] = ("stage", means, {"long_name": "mean residual capacity", "units": units})
        fractile = {"long_name": "5 % fractile of the residual capacity", "units": units}
        data[f"characteristic_{word}"] = ("stage", fractiles, fractile)
    data["meets_target"] = ("stage", data.beta_low.values >= target)
    data.attrs["model_uncertainty"] = _model_uncertainty(result, load)
    if load.note:
        add_note(data, load.note)
    if _is_an_offices_load_in_fire(load):
        add_note(data, _LOAD_IN_FIRE)
        warn(_LOAD_IN_FIRE)
    return label(data.assign(target=target), None, QUANTITIES, load=Sampler(load.named_inputs()).description())


def _expected_std(predicted: Array, error: float, capacity: Array) -> float:
    """The standard deviation of the capacity after a test, averaged over what the test may show."""
    bins = np.linspace(predicted.min(), predicted.max() + 1e-9, 400)
    index = np.digitize(predicted, bins) - 1
    sums = np.array([np.bincount(index, (capacity - capacity.mean()) ** power, bins.size) for power in (0, 1, 2)])
    error = max(error, 3 * (bins[1] - bins[0]))
    outcomes = np.arange(bins[0] - 4 * error, bins[-1] + 4 * error, error / 3)
    # For each outcome: its chance, and that times the first and second moments of the capacity.
    chance, first, second = sums @ np.exp(-0.5 * ((bins[:, None] - outcomes) / error) ** 2)
    return float(np.sqrt(np.maximum(second * chance - first**2, 0)).sum() / chance.sum())


@documented(SHARED)
def next_test(
    compartment: Compartment,
    member: Member,
    evidence: Iterable[Evidence],
    *,
    core_error: float = 5,
    bar_error: float = 40,
    seed: int | None = None,
    residual_steel: Property = RESIDUAL_STEEL,
) -> xr.Dataset:
    r"""How much one more core, damaged bar or undamaged bar is expected to narrow the residual capacity R.

    .. math:: \text{narrowing} = 1 - \frac{E_y[\sigma(R \mid y)]}{\sigma(R)}

    Here y is what the test may show, and both standard deviations are given the evidence so far.

    Returns
    -------
    xarray.Dataset
        ``current_std`` in the member's units; over ``test``, ``expected_std`` and ``narrowing``.

    Examples
    --------
    >>> import fireprob as fp
    >>> room, slab = fp.papers.postfire_inputs()
    >>> next_test(room, slab, [fp.postfire.IsothermDepth(65, 5)], seed=1).narrowing.idxmax().item()
    'damaged bar'
    """
    core_error, bar_error = checked_errors(core_error, bar_error)
    tests = {
        "core": IsothermDepth(0, core_error),
        "damaged bar": ResidualYield(500, bar_error),
        "undamaged bar": UndamagedYield(500, bar_error),
    }
    pieces = as_list(evidence)
    seed = checks.seed(seed)
    case = surrogate_model(compartment, member, residual_steel)
    rows = resample(likelihood_weights(case, pieces), _DRAWS, stream(seed, "next test"))
    capacity = case.predict(case.pool[rows], [])["residual_moment"]
    if np.ptp(capacity) <= 1e-9 * capacity.max():
        raise ValueError("The residual capacity is already certain, so no test can narrow it.")
    expected = np.array(
        [_expected_std(case.pooled([test.key])[0][rows], test.error, capacity) for test in tests.values()]
    )
    units = member.units
    variables = {
        "current_std": (
            (),
            capacity.std(),
            {"long_name": "standard deviation of the residual capacity", "units": units},
        ),
        "expected_std": ("test", expected, {"long_name": "expected standard deviation after the test", "units": units}),
        "narrowing": ("test", 1 - expected / capacity.std(), {"long_name": "expected narrowing"}),
    }
    settings = {"evidence": [str(piece) for piece in pieces], "core_error": core_error, "bar_error": bar_error}
    return label(xr.Dataset(variables, {"test": list(tests)}), seed, None, **settings)
