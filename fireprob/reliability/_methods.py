"""Choosing an estimator, and the failure probability of a user's own limit state."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.docstrings import SAMPLING, documented
from .._core.labels import label
from .._core.recipes import repeatable
from .._core.runtime import Client, progress
from .._core.warning import warn
from ..distributions._internal import Correlation, Input, Sampler, stream
from ._estimate import QUANTITIES, Estimate, as_columns, counted, never_falling
from ._form import form
from ._importance import importance
from ._limit import LimitState, PlainSample, function_limit_state
from ._subset import subset

METHODS = ("auto", "mc", "lhs", "form", "importance", "subset")
COUNTING = ("auto", "mc", "lhs")
STEERED = ("auto", "importance", "subset")  # these sample until they reach a target_cov
_FEWEST_STEERED = 100  # samples that importance sampling and subset simulation need to find their way


def check_target(method: str, target_cov: float | None, default: float | None) -> float | None:
    if checks.choice("method", method, METHODS) in STEERED:
        return default if target_cov is None else checks.number("target_cov", target_cov, QUANTITIES["target_cov"])
    if target_cov is not None:
        raise ValueError(f"target_cov does not apply to method = {method!r}; use 'auto', 'importance' or 'subset'.")
    return None


def _falls_short(limit: LimitState, found: Estimate, target_cov: float | None) -> bool:
    every_sample_fails = found.is_bound and found.pf_low > 0  # so pf is as good as known
    return target_cov is not None and found.cov > limit.needed_cov(found, target_cov) and not every_sample_fails


def _sampled(
    limit: LimitState,
    method: str,
    seed: int,
    target_cov: float | None,
    plain: PlainSample | None,
    samples: int | None,
) -> dict[str, Any]:
    time_indices = list(range(len(limit.labels)))
    rng = stream(seed, method)
    if method == "subset":
        found = subset(limit, rng, samples or min(3000, 10 * limit.effort.batch), target_cov)
    elif method == "importance":
        found = importance(limit, time_indices, rng, target_cov, samples or limit.effort.budget)
    else:
        assert plain is not None
        hypercube = None if method == "mc" else plain.scores
        found = {each: counted(plain.margin[:, each] < 0, hypercube) for each in time_indices}
        if rare := [each for each in time_indices if _falls_short(limit, found[each], target_cov)]:
            found |= importance(limit, rare, rng, target_cov, limit.effort.budget, plain)
    if limit.is_cumulative:
        order = limit.latest_first[::-1]
        found = dict(zip(order, never_falling([found[each] for each in order]), strict=True))
    limit.doubts += [
        f"The coefficient of variation of pf{limit.labels[each]} is {found[each].cov:.0%} after "
        f"{limit.evaluations[each]:,} evaluations, above the target of {target_cov:.0%}."
        for each in time_indices
        if _falls_short(limit, found[each], target_cov) and not found[each].is_bound
    ]
    return as_columns([found[each] for each in time_indices])


def estimate(
    limit: LimitState,
    method: str,
    seed: int,
    target_cov: float | None,
    plain: PlainSample | None,
    samples: int | None = None,
) -> dict[str, Any]:
    """The variables of a result, with times first. The counting methods need a ``plain`` sample."""
    with progress("Failure probability"):
        found = form(limit) if method == "form" else _sampled(limit, method, seed, target_cov, plain, samples)
    for doubt in limit.doubts:
        warn(doubt)
    return found | {"evaluations": limit.evaluations}


@repeatable
@documented(SAMPLING)
def failure_probability(
    limit_state: Callable[..., ArrayLike],
    inputs: Mapping[str, Input],
    method: str = "auto",
    samples: int | None = None,
    seed: int | None = None,
    *,
    correlation: Correlation = None,
    target_cov: float | None = None,
    client: Client | None = None,
) -> xr.Dataset:
    r"""The probability that a limit state is below zero.

    .. math:: p_f = P[g(X) < 0], \qquad \beta = -\Phi^{-1}(p_f)

    Parameters
    ----------
    limit_state
        g: a function that takes an array for each input, by name, and returns an array of margins. A margin of exactly
        0 is no failure.
    inputs
        Numbers and distributions by name, in your own units. At least one is random.
    method
        ``"mc"`` (crude Monte Carlo), ``"lhs"`` (Latin hypercube), ``"form"``, ``"importance"``, ``"subset"``,
        or ``"auto"``, the default: a Latin hypercube, then importance sampling if that falls short of ``target_cov``.
    samples
        10,000 by default for ``"auto"``, ``"mc"`` and ``"lhs"``. For ``"importance"`` it fixes the number of
        samples, or caps it if ``target_cov`` is given too; for ``"subset"`` it is the number a level. Those two need
        100 or more. FORM uses neither this nor ``seed``.
    target_cov
        Sampling goes on until pf has this coefficient of variation, a share from 0.002 to 1. It is for ``"auto"``,
        ``"importance"`` and ``"subset"``, and is 0.05 by default unless the last two are given ``samples``.
    client
        A ``dask.distributed.Client`` to run the chunks on. With None the function runs on this thread alone.

    Returns
    -------
    xarray.Dataset
        ``pf``, ``beta``, ``evaluations`` and ``is_bound``. FORM adds ``alpha`` and ``design_point`` over ``input``, and
        ``sampled_beta``, and warns where that disagrees with ``beta``. The others add ``cov`` and the 95 % interval
        (``pf_low``, ``pf_high``, ``beta_low``, ``beta_high``). ``"auto"``, ``"mc"`` and ``"lhs"`` also give ``margin``
        and the inputs over ``sample``.

        ``is_bound`` is true where no sample failed, or every one did, or β lies beyond 7. ``pf`` is then the inner end
        of its 95 % interval: the true β probably lies further from 0 than ``beta``. It is never true for FORM.

    Raises
    ------
    RuntimeError
        If FORM finds no design point, or one at a jump that sampling contradicts.

    Examples
    --------
    >>> import fireprob as fp
    >>> inputs = {"r": fp.distributions.normal(10, 1), "s": fp.distributions.normal(4, 1)}
    >>> print(f"{failure_probability(lambda r, s: r - s, inputs, 'form').beta:.3f}")
    4.243
    """
    target_cov = check_target(method, target_cov, 0.05 if samples is None or method == "auto" else None)
    if samples is not None:
        samples = checks.count("samples", samples, 1 if method in (*COUNTING, "form") else _FEWEST_STEERED)
    sampler = Sampler(inputs, correlation, physical=False)
    seed = checks.seed(seed)
    limit = function_limit_state(limit_state, sampler, client)
    plain = None
    variables: dict[str, Any] = {}
    if method in COUNTING:
        scores = sampler.draw(samples or 10_000, "mc" if method == "mc" else "lhs", seed)
        plain = PlainSample(scores, limit(scores, 0))
        variables = {"margin": ("sample", plain.margin[:, 0], {"units": "1"})}
    found = estimate(limit, method, seed, target_cov, plain, samples)
    variables |= {name: (("input",)[: value.ndim - 1], value[0]) for name, value in found.items()}
    if plain is not None:
        # A user's input may well be called "beta" or "margin".
        sampled = sampler.variables(sampler.values(plain.scores)).items()
        variables |= {f"input_{name}" if name in (*variables, "sample") else name: value for name, value in sampled}
    data = xr.Dataset(variables, {"input": sampler.names} if method == "form" else {})
    data.attrs["model_uncertainty"] = "Model uncertainty is included only if one of the inputs stands for it."
    settings = {"inputs": sampler.description(), "correlation": repr(correlation), "target_cov": target_cov}
    return label(data, None if method == "form" else seed, QUANTITIES, method=method, samples=samples, **settings)
