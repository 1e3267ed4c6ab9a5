"""The distribution of the next member's ratio, given those of the tests."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special, stats
from scipy.interpolate import CubicSpline

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity
from ..distributions._internal import SCORE_LIMIT, Derived, familiar
from ._ratios import Population, sigma_of

SCATTER = Quantity("coefficient of variation of the ratio", "1", 0.001, 2)
ACCEPTED = familiar("model_uncertainty")
_RATIO = Quantity("ratio", "1", 1e-12, 1e12)
_CLASS = Quantity("strength class", "1", 0, 3)
_FEWEST = 3  # failures, where the scatter is not known: EN 1990, Table D1 begins there
_ALIKE = 1e-6  # ratios whose logarithms differ by less are the same
_FARTHEST = 50.0  # in the logarithm, from the median: a ratio so far off is nothing, or without end
_SCORES = np.linspace(-SCORE_LIMIT, SCORE_LIMIT, 6801)


def shows_scatter(failures: Array) -> bool:
    return failures.size > 1 and bool(np.ptp(np.log(failures)) > _ALIKE)


@dataclass(frozen=True, repr=False)
class Predictive(Derived):
    """Its logarithm follows Student's t, or what stands for that where there are ``bounds`` or a known ``scatter``.

    Such a variable has no mean, so all above the highest accepted model uncertainty is put at that value. That is the
    safe side. The lower tail is whole.
    """

    failures: tuple[float, ...]
    bounds: tuple[float, ...]
    scatter: float | None
    concrete_classes: tuple[float, ...] = ()  # of the tested members: another class weakens along another curve

    def __post_init__(self) -> None:
        for name in ("failures", "bounds"):
            ratios = checks.array("ratio", getattr(self, name), _RATIO)
            object.__setattr__(self, name, tuple(ratios.ravel().tolist()))
        classes = checks.array("concrete_class", self.concrete_classes, _CLASS)
        object.__setattr__(self, "concrete_classes", tuple(np.unique(classes).tolist()))
        if not self.failures:
            raise ValueError(
                "No test ran to failure at a finite ratio. Stopped tests give only lower bounds of the ratio, and no "
                "distribution follows from those alone."
            )
        if self.scatter is not None:
            checks.number("scatter", self.scatter, SCATTER)
        elif len(self.failures) < _FEWEST or not shows_scatter(np.array(self.failures)):
            raise ValueError(
                f"The scatter cannot be told from {len(self.failures)} failures: it takes {_FEWEST} or more, whose "
                "ratios differ. If you know it from other tests, pass it to model_error as scatter."
            )

    def __repr__(self) -> str:
        low, median = self.ppf([0.05, 0.5])
        return f"model_uncertainty({len(self.failures + self.bounds)} tests, median {median:.3g}, 5 % {low:.3g})"

    def fingerprint(self) -> Any:
        return self.failures, self.bounds, self.scatter

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """ln(ratio) and its normal score, both rising."""
        known = None if self.scatter is None else sigma_of(self.scatter)
        population = Population(np.array(self.failures), np.array(self.bounds), known)
        peak = np.unravel_index(population.weights.argmax(), population.weights.shape)
        centre = population.mu[peak]
        width = population.sigma[peak[0]]
        # Even steps near the centre, and ever longer ones in the tails.
        reach = np.arcsinh(_FARTHEST / width)
        stretched = np.linspace(-reach, reach, int(16 * reach) + 1)
        scores = population.next_score(centre + width * np.sinh(stretched))
        is_held = np.abs(scores) < 2 * SCORE_LIMIT
        fine = np.linspace(stretched[is_held][0], stretched[is_held][-1], 8001)
        smooth = CubicSpline(stretched[is_held], scores[is_held])(fine)
        return centre + width * np.sinh(fine), np.maximum.accumulate(smooth)

    def _score(self, ratio: Any) -> Array:
        logs, scores = self._table
        with np.errstate(divide="ignore"):
            found = np.interp(np.log(np.maximum(ratio, 0)), logs, scores, left=-np.inf)
        return np.where(np.asarray(ratio) >= ACCEPTED.high, np.inf, found)

    def from_score(self, score: Array) -> Array:
        logs, scores = self._table
        return np.minimum(np.exp(np.interp(score, scores, logs)), ACCEPTED.high)

    def _expected(self, values: Array) -> float:
        return float(np.average(values, weights=stats.norm.pdf(_SCORES)))

    @cached_property
    def _mean(self) -> float:
        return self._expected(self.from_score(_SCORES))

    def mean(self) -> float:
        return self._mean

    def std(self) -> float:
        return self._expected((self.from_score(_SCORES) - self._mean) ** 2) ** 0.5

    def ppf(self, q: Any) -> Any:
        return self.from_score(special.ndtri(q))

    def isf(self, q: Any) -> Any:
        return self.from_score(-special.ndtri(q))

    def cdf(self, x: Any) -> Any:
        return special.ndtr(self._score(x))

    def sf(self, x: Any) -> Any:
        return special.ndtr(-self._score(x))

    def pdf(self, x: Any) -> Any:
        logs, scores = self._table
        ratio = np.maximum(x, 1e-300)
        slope = np.interp(np.log(ratio), logs, np.gradient(scores, logs), right=0)
        return stats.norm.pdf(self._score(x)) * slope / ratio

    def logpdf(self, x: Any) -> Any:
        with np.errstate(divide="ignore"):
            return np.log(self.pdf(x))

    def support(self) -> tuple[float, float]:
        return 0.0, ACCEPTED.high

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        return self.ppf(stats.uniform.rvs(size=size, random_state=random_state))
