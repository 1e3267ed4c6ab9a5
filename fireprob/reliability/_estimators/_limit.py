"""A limit state over standard normal scores, at one or more times.

A score is one random input's place on a standard normal scale, so the origin is the median of every input and the
distance to failure is β. Arrays of scores lie over (sample, random input), and margins over (sample, time). A time is
known by its index. A user's own limit state has just one.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..._core import checks
from ..._core.checks import Array
from ..._core.runtime import Client, Outputs, Values, map_samples, progress, sample_count, take
from ...distributions._internal import Sampler
from ._estimate import USUAL_COV, Estimate

_CHUNK = 100_000
_FAR = 4  # half-widths of a 95 % interval


class Effort(NamedTuple):
    """How the estimators treat a kind of limit state."""

    step: float  # of finite differences, in standard deviations
    tolerance: float  # of FORM's β
    has_kinks: bool  # FORM may end where the surface has no tangent
    probes: int  # points thrown wide to find further failure regions
    starts: int  # searches of each kind that run side by side
    waves: int  # of searches from unexplained failures, at most
    batch: int  # the first at a design point; too few would miss the heavy weights
    aim: float  # the share of the target coefficient of variation that sampling aims for
    budget: int  # evaluations after which the target is given up
    pooled: int = 6  # neighbouring times that share their samples, each of which is evaluated for all of them


FUNCTION = Effort(
    step=1e-6, tolerance=1e-7, has_kinks=False, probes=200, starts=3, waves=8, batch=300, aim=1, budget=2_000_000
)
MEMBER = Effort(
    step=0.02, tolerance=2e-3, has_kinks=True, probes=400, starts=3, waves=3, batch=600, aim=0.6, budget=200_000
)
SLOW_MEMBER = MEMBER._replace(probes=80, starts=2, waves=2, batch=200, aim=1, budget=10_000, pooled=10_000)

OverTime = Callable[[Values, Array], Array]  # from inputs and time indices, to an array over (sample, time)


class PlainSample(NamedTuple):
    """A crude Monte Carlo sample or a Latin hypercube."""

    scores: Array  # over (sample, random input)
    margin: Array  # over (sample, time)


class LimitState:
    """Failure is a margin below zero.

    ``heat`` gives a member's temperature, which shows the way to failure where the margin is flat. ``time`` is in min,
    and ``is_cumulative`` promises that whatever has failed by one time has failed by any later one.
    ``sought_beta`` is the target of a search, which needs its full precision only near that β.
    """

    def __init__(
        self,
        sampler: Sampler,
        margin: OverTime,
        effort: Effort,
        labels: list[str],
        heat: OverTime | None = None,
        time: Array | None = None,
        is_cumulative: bool = False,
        sought_beta: float | None = None,
    ) -> None:
        if not sampler.names:
            raise ValueError("No input is random, so there is no probability to estimate. Pass a distribution.")
        self.sampler = sampler
        self.margin = margin
        self.effort = effort
        self.labels = labels  # how a message names each time
        self.heat = heat
        self.is_cumulative = is_cumulative
        self.sought_beta = sought_beta
        self.latest_first: list[int] = np.argsort(np.arange(len(labels)) if time is None else time)[::-1].tolist()
        self.size = len(sampler.names)  # the number of random inputs
        self.evaluations = np.zeros(len(labels), int)
        self.doubts: list[str] = []  # what the estimators cannot vouch for
        self.likeliest: dict[int, Array] = {}  # the scores of each time's nearest failure, where it was sought

    def __call__(self, scores: Array, time_indices: int | list[int] | Array, strict_within: float = np.inf) -> Array:
        """Margins over (sample, time). NaN is an error unless a score exceeds ``strict_within``."""
        values = self.sampler.values(scores)
        time_indices = np.atleast_1d(time_indices)
        margin = self.margin(values, time_indices)
        self.evaluations[time_indices] += len(scores)
        if np.isnan(margin).any():
            rows = np.flatnonzero(np.isnan(margin).any(axis=1) & (np.abs(scores).max(axis=1) <= strict_within))
            if rows.size:
                raise ValueError(
                    f"The limit state returned NaN for {rows.size:,} of {len(scores):,} points, first at "
                    f"{self.shown(scores[rows[0]])}."
                )
        return margin

    def needed_cov(self, failure: Estimate, target_cov: float) -> float:
        """The target, or no more than an ordinary analysis's where β is far to one side of what a search seeks."""
        if self.sought_beta is None:
            return target_cov
        beta, high = -special.ndtri([failure.pf, failure.pf_low])
        is_far = abs(beta - self.sought_beta) > _FAR * (high - beta)
        return max(target_cov, USUAL_COV) if is_far else target_cov

    def temperature(self, scores: Array, time_indices: list[int]) -> Array:
        assert self.heat is not None
        self.evaluations[time_indices] += len(scores)
        return self.heat(self.sampler.values(scores), np.array(time_indices))

    def shown(self, score: Array) -> str:
        """The inputs at one point, for a message."""
        values = take(self.sampler.values(score[None]), 0)
        return ", ".join(f"{name} = {value:.6g}" for name, value in values.items())


def _call(function: Callable[..., Any], values: Values) -> Outputs:
    samples = sample_count(values)
    with np.errstate(all="ignore"):
        margin = np.asarray(function(**{name: np.full(samples, value, float) for name, value in values.items()}))
    if margin.shape != (samples,) or margin.dtype.kind not in "iuf":
        raise ValueError(
            f"The limit state must be vectorised and return one real margin for each sample (below 0 is "
            f"failure). For {samples} samples it returned shape {margin.shape} of type {margin.dtype}."
        )
    return {"margin": margin.astype(float, copy=False)[:, None]}


def function_limit_state(function: Callable[..., Any], sampler: Sampler, client: Client | None) -> LimitState:
    checks.instance("limit_state", function, Callable, "a function of the inputs")  # type: ignore[arg-type]
    try:
        inspect.signature(function).bind(**sampler.inputs)
    except TypeError as error:
        raise ValueError(
            f"The limit state is called with the inputs {list(sampler.inputs)} by name: {error}."
        ) from None

    def margin(values: Values, time_indices: Array) -> Array:
        samples = sample_count(values)
        if samples <= _CHUNK // 100:
            return _call(function, values)["margin"]
        if client is not None:
            return map_samples(partial(_call, function), values, _CHUNK // 16, "Limit state", client)["margin"]
        # No threads: a user's function need not be safe on them.
        parts = []
        with progress("Limit state", samples) as advance:
            for start in range(0, samples, _CHUNK):
                parts.append(_call(function, take(values, slice(start, start + _CHUNK)))["margin"])
                advance(len(parts[-1]))
        return np.concatenate(parts)

    return LimitState(sampler, margin, FUNCTION, [""])
