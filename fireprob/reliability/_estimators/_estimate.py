"""An estimate of a probability with its 95 % interval, and the estimate from counting failures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from ..._core.checks import Array
from ..._core.quantities import Quantity

HIGHEST_BETA = 7.0  # the tables of the input distributions end at a score of 8.5
USUAL_COV = 0.1  # the default target for a member's pf

QUANTITIES = {
    "input": Quantity("input"),
    "margin": Quantity("safety margin"),
    "pf": Quantity("failure probability"),
    "pf_low": Quantity("failure probability, lower end of the 95 % interval"),
    "pf_high": Quantity("failure probability, upper end of the 95 % interval"),
    "beta": Quantity("reliability index β", "1", -8, 8),
    "beta_low": Quantity("β, lower end of the 95 % interval"),
    "beta_high": Quantity("β, upper end of the 95 % interval"),
    "sampled_beta": Quantity("β by the sampling that checks FORM"),
    "cov": Quantity("coefficient of variation of the estimate"),
    "target_cov": Quantity("target coefficient of variation", "1", 0.002, 1),
    "is_bound": Quantity("the result is a bound, not an estimate"),
    "evaluations": Quantity("evaluations of the limit state"),
    "alpha": Quantity("sensitivity factor α"),
    "design_point": Quantity("design point, in each input's own unit"),
    "survival": Quantity("probability of surviving to burnout"),
    "load": Quantity("design load in fire"),
    "fire_resistance": Quantity("fire resistance time", "min"),
    "first_order": Quantity("first-order Sobol index"),
    "total_order": Quantity("total Sobol index"),
}


def interval_end(spec: Quantity, end: str) -> Quantity:
    """The quantity of the "lower" or "upper" end of another's interval."""
    return spec._replace(long_name=f"{spec.long_name}, {end} end of the 95 % interval")


def _given_a_fire(spec: Quantity) -> Quantity:
    head, comma, rest = spec.long_name.partition(",")
    return spec._replace(long_name=f"{head} given a fire{comma}{rest}")


# The quantities of a member's result, where each β and pf says what it refers to.
GIVEN_A_FIRE = QUANTITIES | {
    name: _given_a_fire(spec) for name, spec in QUANTITIES.items() if name.startswith(("pf", "beta"))
}


class Estimate(NamedTuple):
    """A probability, its 95 % interval and its coefficient of variation.

    ``is_bound`` tells that the event, or its opposite, was never seen. ``pf`` is then the inner end of the interval.
    """

    pf: float
    pf_low: float
    pf_high: float
    cov: float
    is_bound: bool = False

    @classmethod
    def at_most(cls, bound: float) -> Estimate:
        return cls(bound, 0.0, bound, math.inf, True)

    @classmethod
    def lognormal(cls, pf: float, cov: float, freedom: float) -> Estimate:
        """With the interval pf × exp(± t cov), where t is Student's for these degrees of freedom."""
        pf = min(pf, 1 - 1e-12)
        factor = math.exp(special.stdtrit(max(freedom, 2), 0.975) * cov)
        return cls(pf, pf / factor, min(pf * factor, 1.0), cov)

    def complement(self) -> Estimate:
        cov = self.cov * self.pf / (1 - self.pf)
        return Estimate(1 - self.pf, 1 - self.pf_high, 1 - self.pf_low, cov, self.is_bound)


BEYOND_REACH = Estimate.at_most(float(special.ndtr(-HIGHEST_BETA)))


def none_in(samples: float) -> float:
    """The upper end of the 95 % interval of a probability that never came up: the p with (1 − p)ⁿ = 0.025."""
    return 1 - 0.025 ** (1 / samples)


def _stratified_share(failed: Array, scores: Array) -> float:
    """The share of the variance that a Latin hypercube removes: the inputs' main effects (Stein 1987)."""
    pf = failed.mean()
    removed = 0.0
    for score in scores.T:
        bins = np.clip((3 * score + 9).astype(int), 0, 17)  # a third of a standard deviation wide, from −3 to 3
        size = np.bincount(bins)
        hits = np.bincount(bins, failed)
        size, hits = size[size > 1], hits[size > 1]
        within = (hits * (size - hits) / (size - 1)).sum() / size.sum() if size.size else pf * (1 - pf)
        removed += 1 - within / (pf * (1 - pf))
    return min(max(removed, 0.0), 0.9)


def counted(failed: Array, hypercube: Array | None) -> Estimate:
    """The share that failed, with its interval. A ``hypercube`` counts as a larger crude sample."""
    samples = failed.size
    failures = int(failed.sum())
    if failures in (0, samples):
        bound = Estimate.at_most(none_in(samples))
        return bound.complement() if failures else bound
    pf = failures / samples
    effective = float(samples)
    if hypercube is not None and min(failures, samples - failures) >= 30:
        effective /= 1 - _stratified_share(failed, hypercube)
    # Jeffreys' interval covers 95 % on average; Clopper and Pearson's would cover more.
    low, high = special.betaincinv(pf * effective + 0.5, (1 - pf) * effective + 0.5, [0.025, 0.975])
    return Estimate(pf, low, high, math.sqrt((1 - pf) / pf / effective))


def never_falling(estimates: Sequence[Estimate]) -> list[Estimate]:
    """Estimates of a probability that cannot fall, in the order of time, made not to.

    Neighbours that differ by noise are averaged. One that is clearly below an earlier one has missed a region, and is
    raised to it. A bound takes a later estimate's limit, where that is tighter.
    """
    result = list(estimates)
    known = [at for at, each in enumerate(estimates) if not each.is_bound]
    for earlier, at in pairwise(known):
        if result[at].pf_high < result[earlier].pf_low:
            result[at] = result[earlier]
    if known:
        logs = np.array([math.log(result[at].pf) for at in known])
        covs = np.array([result[at].cov for at in known])
        rising = np.exp(optimize.isotonic_regression(logs, weights=covs**-2).x)
        for at, pf in zip(known, rising, strict=True):
            own = result[at]
            factor = pf / result[at].pf
            if abs(factor - 1) > 1e-9:
                low = own.pf_low * min(factor, 1)
                high = min(own.pf_high * max(factor, 1), 1)
                result[at] = Estimate(pf, low, high, own.cov)
    for at in reversed(range(len(result) - 1)):
        if result[at].pf_low == 0 and result[at].pf > result[at + 1].pf_high:
            result[at] = Estimate.at_most(result[at + 1].pf_high)
    return result


def as_columns(estimates: Sequence[Estimate]) -> dict[str, Any]:
    """The variables of a result, each with one entry an estimate."""
    fields = {name: np.array([getattr(each, name) for each in estimates]) for name in Estimate._fields}
    betas = {"beta": "pf", "beta_low": "pf_high", "beta_high": "pf_low"}
    return fields | {name: -special.ndtri(fields[source]) for name, source in betas.items()}
