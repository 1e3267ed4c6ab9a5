"""What a few ratios tell of the lognormal population behind them, where some are only lower bounds.

The logarithm of a ratio is normal, with a mean μ and a standard deviation σ. The prior is flat in μ and in ln σ, as
behind EN 1990, Annex D. With no bounds the posterior has closed forms: Student's t and χ². With bounds it has none, so
it is summed on a grid in either case.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import optimize, special
from scipy.interpolate import CubicSpline

from .._core.checks import Array

_INTERVAL = np.array([0.025, 0.975])
_NEGLIGIBLE = 40.0  # a logarithm of the density, below that of its peak
_TRIED_LOG_SIGMAS = np.arange(-20, 25, 0.5)
_SIGMAS = 161
_MU_STEPS = np.linspace(-9, 9, 121)  # in σ/√(failures), which no conditional standard deviation of μ exceeds
_NEWTON_STEPS = 30


def sigma_of(cov: float) -> float:
    """Of the logarithm of a lognormal variable with this coefficient of variation."""
    return float(np.sqrt(np.log1p(cov**2)))


def cov_of(sigma: Array | float) -> Array:
    with np.errstate(over="ignore"):  # two tests far apart leave the scatter without an upper end
        return np.sqrt(np.expm1(np.square(sigma)))


class Interval(NamedTuple):
    """An estimate, with the ends of its 95 % interval."""

    best: float
    low: float
    high: float


class Population:
    """The posterior of μ and σ, as ``weights`` over (σ, μ). ``known_sigma`` fixes σ.

    Without it, ``failures`` must hold two different values.
    """

    def __init__(self, failures: Array, bounds: Array, known_sigma: float | None) -> None:
        self._failures = np.log(failures)
        self._bounds = np.log(bounds)
        self._is_known = known_sigma is not None
        self.sigma = np.exp(self._likely_log_sigmas()) if known_sigma is None else np.array([known_sigma])
        self.mu, log_weights = self._slices(self.sigma)
        self.weights = special.softmax(log_weights)

    def _likeliest_mu(self, sigma: Array) -> Array:
        """At each σ, by Newton's method. The likelihood is log-concave in μ."""
        count = self._failures.size
        mu = np.full(sigma.shape, self._failures.mean())
        for _ in range(_NEWTON_STEPS):
            above = (mu[:, None] - self._bounds) / sigma[:, None]
            pull = np.sqrt(2 / np.pi) / special.erfcx(-above / np.sqrt(2))  # φ/Φ, also far out in the tail
            slope = count * (self._failures.mean() - mu) / sigma + pull.sum(axis=1)
            curvature = count + np.clip(pull * (pull + above), 0, 1).sum(axis=1)
            step = slope / curvature
            mu += sigma * step
            if np.abs(step).max() < 1e-6:
                break
        return mu

    def _slices(self, sigma: Array) -> tuple[Array, Array]:
        """For each σ a row of values of μ, and the logarithms of their weights."""
        count = self._failures.size
        column = sigma[:, None]
        mu = self._likeliest_mu(sigma)[:, None] + column / np.sqrt(count) * _MU_STEPS
        squares = count * (self._failures.var() + (mu - self._failures.mean()) ** 2)
        log_likelihood = -count * np.log(column) - squares / (2 * column**2)
        for bound in self._bounds:
            log_likelihood += special.log_ndtr((mu - bound) / column)
        return mu, log_likelihood + np.log(column)  # a row's steps are in proportion to its σ

    def _log_density(self, log_sigma: Array) -> Array:
        """Of ln σ, but for a constant."""
        return special.logsumexp(self._slices(np.exp(np.atleast_1d(log_sigma)))[1], axis=1)

    def _likely_log_sigmas(self) -> Array:
        density = self._log_density(_TRIED_LOG_SIGMAS)
        likely = _TRIED_LOG_SIGMAS[density > density.max() - _NEGLIGIBLE]
        return np.linspace(likely[0] - 0.5, likely[-1] + 0.5, _SIGMAS)

    def sigma_interval(self) -> Interval:
        """The estimate is the peak of the density of ln σ. With no bounds that is the sample's standard deviation."""
        if self._is_known:
            return Interval(*self.sigma.repeat(3))
        logs = np.log(self.sigma)
        density = self.weights.sum(axis=1)
        near_peak = logs[density.argmax()] + np.diff(logs)[0] * np.array([-1, 1])
        peak = optimize.minimize_scalar(lambda at: -self._log_density(at)[0], bounds=near_peak, options={"xatol": 1e-7})
        below = CubicSpline(logs, density).antiderivative()
        ends = [below.solve(share * below(logs[-1]), extrapolate=False)[0] for share in _INTERVAL]
        return Interval(*np.exp([peak.x, *ends]))

    def mu_interval(self, sigma: float) -> Interval:
        """The estimate is the likeliest value at this σ. With no bounds that is the sample's mean."""
        rows = CubicSpline(_MU_STEPS, self.weights, axis=1).antiderivative()
        fine = np.linspace(_MU_STEPS[0], _MU_STEPS[-1], 2001)
        below = rows(fine) / rows(fine[-1]).sum()
        centres = self.mu[:, _MU_STEPS.size // 2]
        widths = self.sigma / np.sqrt(self._failures.size)

        def excess(mu: float, share: float) -> float:
            steps = (mu - centres) / widths
            return sum(np.interp(step, fine, row) for step, row in zip(steps, below, strict=True)) - share

        span = (self.mu.min(), self.mu.max())
        ends = [optimize.brentq(excess, *span, args=(share,), maxiter=500) for share in _INTERVAL]
        return Interval(self._likeliest_mu(np.array([sigma]))[0], *ends)

    def next_score(self, log_ratio: Array) -> Array:
        """Φ⁻¹ of the chance that one more member's ln(ratio) is below each of these."""
        scores = []
        for each in log_ratio:
            standard = (each - self.mu) / self.sigma[:, None]
            below = np.vdot(self.weights, special.ndtr(standard))
            is_upper = below > 0.999  # where 1 − below would lose its digits
            above = np.vdot(self.weights, special.ndtr(-standard)) if is_upper else 0.0
            scores.append(-special.ndtri(above) if is_upper else special.ndtri(below))
        return np.array(scores)
