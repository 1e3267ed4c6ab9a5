"""A member's β from a small sample, quick enough to follow a drag."""

from __future__ import annotations

from time import process_time
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._core.checks import Array
from ..distributions._internal import Sampler
from ..members._internal import Model, load_effect, safety_margin
from ..reliability._internal import Case

REACH = 7.0  # no estimator gives a β beyond this
_FEWEST_SAMPLES = 16
_MOST_SAMPLES = 128
_SECONDS = 0.008  # the sample doubles while it takes less than this


class Sample(NamedTuple):
    outputs: dict[str, Any]  # the member's, over (sample, time)
    load: Array  # over sample
    beta: Array  # over time
    seconds: float = 0  # that the member took


def _tail_beta(margin: Array) -> Array:
    """β over time, from margins over (sample, time).

    On normal paper, the half of the margins that lies towards zero is fitted by margin = middle + slope · score.
    That line crosses zero at β = middle / slope.
    """
    side = np.where(np.median(margin, axis=0) < 0, -1, 1)
    count = len(margin) // 2
    scores = special.ndtri((np.arange(count) + 0.5) / len(margin))
    slope, middle = np.polyfit(scores, np.sort(side * margin, axis=0)[:count], 1)
    return side * middle / np.maximum(slope, 1e-3 * np.abs(middle) + 1e-300)


class Sketcher:
    """So few samples misjudge a far tail, so each full estimate is used to correct the sketches that follow it."""

    def __init__(self, time: Array) -> None:
        self._time = time
        self._samples = _FEWEST_SAMPLES
        self._scores: dict[tuple[Any, ...], Array] = {}
        # The correction: a table from a small sample's β to the full estimate's.
        self._rough_betas = np.array([0, 1.0])
        self._full_betas = np.array([0, 1.0])

    def _rough_sample(self, case: Case) -> Sample:
        sampler = Sampler(case.inputs())
        model = Model(case.member, case.fire, self._time)
        key = (self._samples, *sampler.names)
        if key not in self._scores:
            self._scores[key] = sampler.draw(self._samples, "lhs", 1)
        values = sampler.values(self._scores[key])
        start = process_time()
        outputs = model(values, np.arange(self._time.size))
        seconds = process_time() - start
        margin = np.minimum.accumulate(safety_margin(values, outputs["resistance"]), axis=1)
        beta = np.minimum.accumulate(_tail_beta(margin)) if sampler.names else np.full(self._time.size, np.nan)
        return Sample(outputs, np.atleast_1d(load_effect(values)), beta, seconds)

    def __call__(self, case: Case) -> Sample:
        sample = self._rough_sample(case)
        # Past the table's end the correction is a factor, and it never raises β.
        factor = min(self._full_betas[-1] / self._rough_betas[-1], 1)
        beyond = np.maximum(sample.beta - self._rough_betas[-1], 0)
        corrected = np.interp(sample.beta, self._rough_betas, self._full_betas) + factor * beyond
        return sample._replace(beta=np.clip(np.where(sample.beta > 0, corrected, sample.beta), -REACH, REACH))

    def learn(self, case: Case, beta: Array) -> None:
        """``beta`` is the full estimate for this case."""
        sample = self._rough_sample(case)
        while sample.seconds < _SECONDS and self._samples < _MOST_SAMPLES:
            self._samples *= 2
            sample = self._rough_sample(case)
        positive = (sample.beta > 0) & (beta > 0)
        self._rough_betas = np.r_[0, np.sort(sample.beta[positive]) if positive.any() else 1]
        self._full_betas = np.r_[0, np.sort(beta[positive]) if positive.any() else 1]
