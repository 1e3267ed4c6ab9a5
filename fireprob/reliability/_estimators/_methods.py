"""Choosing an estimator, and running it."""

from __future__ import annotations

from typing import Any

from ..._core import checks
from ..._core.runtime import progress
from ..._core.warning import warn
from ...distributions._internal import stream
from ._estimate import QUANTITIES, Estimate, as_columns, counted, never_falling
from ._form import form
from ._importance import importance
from ._limit import LimitState, PlainSample
from ._subset import subset

METHODS = ("auto", "mc", "lhs", "form", "importance", "subset")
COUNTING = ("auto", "mc", "lhs")
STEERED = ("auto", "importance", "subset")  # these sample until they reach a target_cov
FEWEST_STEERED = 100  # samples that importance sampling and subset simulation need to find their way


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
