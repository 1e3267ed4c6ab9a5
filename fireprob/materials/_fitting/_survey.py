"""What the data say by themselves: a broken line through them and a smooth scatter about it.

It is the yardstick for any fitted formula, the model where no formula fits, and the source of the bands.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyvander
from scipy import optimize, special, stats

from ..._core.checks import Array
from .._curves import Curve, Polynomial, Table, evaluate
from .._families import values_at
from ._points import clusters, has_scatter

REPLACE_BELOW = 0.05  # the p-value at which a default formula gives way to the broken line
WARN_BELOW = 0.01
REPLACED = "The curves are broken lines through the data, which do not bear out the smooth formulas of the method."
# A misfit is too small to matter, however many tests prove it, below these.
_LEVEL_MATTERS = 0.2  # standard deviations
_SCATTER_MATTERS = 1.15  # ratio of standard deviations


class Scatter(NamedTuple):
    """std = mean^power × exp(a polynomial in temperature). With no degree, each temperature has its own."""

    power: int
    degree: int | None


class Estimate(NamedTuple):
    """Each over (replicate, ...)."""

    coefficients: Array
    mean: Array  # at the points
    std: Array  # at the points
    log_factor: Array  # std over mean^power, at the temperatures that have scatter
    deviance: Array


class Misfit(NamedTuple):
    chance: float  # of so poor a fit, if the model were true
    where: str  # it is poorest


def interpolation_matrix(knots: Array, at: Array) -> Array:
    """The matrix that interpolates from the knots, continuing the end segments."""
    if knots.size == 1:
        return np.ones((at.size, 1))
    left = np.clip(np.searchsorted(knots, at) - 1, 0, knots.size - 2)
    share = ((at - knots[left]) / np.diff(knots)[left])[:, None]
    return np.eye(knots.size)[left] * (1 - share) + np.eye(knots.size)[left + 1] * share


def _mean_and_std(family: str, parameters: Mapping[str, Curve], temperature: Array) -> tuple[Array, Array]:
    """A model's mean and standard deviation."""
    at, back = np.unique(temperature, return_inverse=True)
    found = {name: evaluate(curve, at) for name, curve in parameters.items()}
    if "std" in found:
        return found["mean"][back], found["std"][back]
    scores, weights = special.roots_hermitenorm(9)
    values = values_at(family, found, scores[:, None])
    mean = np.average(values, 0, weights)
    return mean[back], np.sqrt(np.average((values - mean) ** 2, 0, weights))[back]


class Survey:
    """Every result counts at its own temperature, so a trend within a bin is not taken for scatter.

    In a programme that ``is_small``, results may agree by chance, so no temperature sets its own scatter.
    """

    def __init__(self, points: pd.DataFrame, is_small: bool) -> None:
        self.is_small = is_small
        self.rows = points.index.to_numpy()
        self.temperature = points.temperature.to_numpy()
        self.value = points.value.to_numpy()
        self.cells = clusters(self.temperature)
        self.knots = np.array([np.median(self.temperature[cell]) for cell in self.cells])
        self.knots[[0, -1]] = self.temperature.min(), self.temperature.max()
        self.line = interpolation_matrix(self.knots, self.temperature)
        self.is_positive = bool(self.value.min() >= 0)
        self.floor = 1e-3 * self.value.max() if self.is_positive else -np.inf

        # 1 where a point lies in a cell, over (cell, point)
        member = np.array([np.isin(np.arange(self.value.size), cell) for cell in self.cells], float)
        # Results divided by their own value at 20 °C are all 1 there, which says nothing of the scatter elsewhere.
        self._is_flat = np.array([cell.size > 2 and not has_scatter(self.value[cell]) for cell in self.cells])
        self.is_fixed = self._is_flat @ member > 0
        # Each point's share of the degrees of freedom: 1 less its leverage on the broken line.
        self._freedom = 1 - np.einsum("ik,ki->i", self.line, np.linalg.pinv(self.line))
        live = ~self._is_flat & (member @ self._freedom > 0.1)
        if not live.any():
            raise ValueError("Too little data: no temperature has results enough to show their scatter. Add tests.")
        self._membership = member[live]
        self._scatter_knots = self.knots[live]

        degrees: list[int | None] = [*range(min(2 if is_small else 4, self._scatter_knots.size))]
        degrees += [None] if not is_small and (self._membership @ self._freedom).min() > 1.9 else []
        powers = (1, 0) if self.is_positive else (0,)
        forms = [Scatter(power, degree) for degree in degrees for power in powers]
        found = {form: self.estimate(self.value[None], self.line, form) for form in forms}
        self.scatter = min(forms, key=lambda form: found[form].deviance.item() + 3 * self._design(form).shape[1])
        self.mean = found[self.scatter].mean[0]
        self.std = found[self.scatter].std[0]
        self._log_factor = found[self.scatter].log_factor

    def _design(self, scatter: Scatter) -> Array:
        if scatter.degree is None:
            return np.eye(self._scatter_knots.size)
        return polyvander((self._scatter_knots - self._scatter_knots.mean()) / np.ptp(self.knots), scatter.degree)

    def std_at(self, at: Array, mean: Array, log_factor: Array, power: int) -> Array:
        factor = np.exp(
            log_factor
            @ interpolation_matrix(self._scatter_knots, np.clip(at, self._scatter_knots[0], self._scatter_knots[-1])).T
        )
        flat = np.interp(at, self.knots, self._is_flat)
        return np.maximum(mean, self.floor) ** power * factor * (1 - 0.9 * flat)

    def estimate(self, values: Array, basis: Array, scatter: Scatter) -> Estimate:
        """Weighted least squares for the mean and a gamma regression for the variance, in turn."""
        design = self._design(scatter)
        weights = np.ones_like(values)
        for _ in range(3):
            normal = np.array([(basis.T * each) @ basis for each in weights])
            inverse = np.linalg.pinv(normal, hermitian=True)
            coefficients = np.einsum("rjk,rk->rj", inverse, (weights * values) @ basis)
            mean = coefficients @ basis.T
            unit = np.maximum(mean, self.floor) ** scatter.power
            leverage = weights[0] * np.einsum("ij,ij->i", basis @ inverse[0], basis)
            freedom = np.maximum(self._membership @ (1 - leverage), 0.1)
            variance = ((values - mean) / unit) ** 2 @ self._membership.T / freedom
            variance = np.maximum(variance, 1e-6 * variance.max(axis=1, keepdims=True))
            smoother = design @ np.linalg.pinv(design * freedom[:, None] ** 0.5) * freedom**0.5
            fitted = np.log(variance) @ smoother.T
            for _ in range(20):
                step = (variance * np.exp(-fitted) - 1) @ smoother.T
                fitted += step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1.25)
            std = self.std_at(self.temperature, mean, fitted / 2, scatter.power)
            weights = (std.mean() / std) ** 2
        jacobian = 2 * np.log(unit) @ (self._freedom * self._membership.sum(axis=0))
        deviance = (fitted + variance * np.exp(-fitted)) @ (self._membership @ self._freedom) + jacobian
        return Estimate(coefficients, mean, std, fitted / 2, deviance)

    def compare(self, family: str, parameters: Mapping[str, Curve], cells: list[Array]) -> pd.DataFrame:
        """Test a model's mean and standard deviation against the results in each cell."""
        mean, std = _mean_and_std(family, parameters, self.temperature)
        residual = self.value - self.mean
        kurtosis = max(stats.kurtosis((residual / self.std)[~self.is_fixed]), 0)
        # The pooled scatter is itself estimated, from this many degrees of freedom at any one temperature.
        pooled = max(self._freedom[~self.is_fixed].sum() / self._design(self.scatter).shape[1], 1)
        entries = []
        for cell in cells:
            gap = (self.value - mean)[cell].mean()
            freedom = self._freedom[cell].sum()
            fixed = self.is_fixed[cell].all()
            usual = np.sqrt(np.mean(self.std[cell] ** 2)) * (10 if fixed else 1)
            matters = abs(gap) > max(_LEVEL_MATTERS * usual, 1.1 * self.floor * (self.value[cell].mean() < self.floor))
            level = 2 * stats.t.sf(abs(gap) / usual * np.sqrt(cell.size), pooled)
            ratio = np.sqrt(np.sum((residual / std)[cell] ** 2) / freedom) if freedom > 1.5 and not fixed else np.nan
            effective = freedom / (1 + kurtosis / 2)  # long tails make a variance less certain (Box 1953)
            below = stats.chi2.cdf(ratio**2 * effective, effective)
            entries.append(
                {
                    "temperature": self.temperature[cell].mean(),
                    "mean": self.value[cell].mean(),
                    "fitted_mean": mean[cell].mean(),
                    "std": ratio * std[cell].mean(),
                    "fitted_std": std[cell].mean(),
                    "p_mean": level if matters else max(level, 0.5),
                    "p_std": 2 * min(below, 1 - below) if abs(np.log(ratio + 1e-99)) > np.log(_SCATTER_MATTERS) else 1,
                }
            )
        return pd.DataFrame(entries)

    def misfit(self, family: str, parameters: Mapping[str, Curve]) -> Misfit:
        """Test a model against all the results together."""
        table = self.compare(family, parameters, self.cells)
        level_curve = next(iter(parameters.values()))
        terms = len(level_curve.coefficients) if isinstance(level_curve, Polynomial) else 0
        if terms >= len(table):  # it passes through every mean, so it can only go wrong between them
            grid = np.linspace(self.knots[0], self.knots[-1], 61)
            mean, std = _mean_and_std(family, parameters, grid)
            beyond = np.abs(mean - np.clip(mean, table["mean"].min(), table["mean"].max())) / std
            if beyond.max() > 2 * _LEVEL_MATTERS:
                at = beyond.argmax()
                where = f"at {grid[at]:.0f} °C the mean swings to {mean[at]:.3g}, where there are no results"
                return Misfit(0, where)
        together = stats.chi2.sf(stats.chi2.isf(table.p_mean, 1).sum(), max(len(table) - terms, 1))
        level = min(together, len(table) * table.p_mean.min())
        scatter = len(table) * table.p_std.min()
        name, words = ("mean", "mean") if level <= scatter or level < 1e-3 else ("std", "standard deviation")
        worst = table.loc[table[f"p_{name}"].idxmin()]
        where = f"at {worst.temperature:.0f} °C the {words} is {worst['fitted_' + name]:.3g}"
        return Misfit(min(level, 2 * scatter, 1), f"{where}, and the results give {worst[name]:.3g}")

    def tables(self, slope: int) -> tuple[dict[str, Curve], int]:
        """The mean and std as broken lines, without the corners that the data do not call for; and their terms."""
        knots = self.knots
        counts = np.array([cell.size for cell in self.cells])
        while True:
            basis = interpolation_matrix(knots, self.temperature) / self.std[:, None]
            covariance = np.linalg.pinv(basis.T @ basis, hermitian=True)
            level = covariance @ basis.T @ (self.value / self.std)
            bends = np.diff(np.diff(np.eye(knots.size), axis=0) / np.diff(knots)[:, None], axis=0)
            # Akaike's price of 2 for a corner, and more where a single stray result would make one.
            worth = (bends @ level) ** 2 / np.diag(bends @ covariance @ bends.T) / (2 + 6 / counts[1:-1] ** 2)
            if not worth.size or worth.min() > 1:
                break
            knots = np.delete(knots, worth.argmin() + 1)
            counts = np.delete(counts, worth.argmin() + 1)
        if slope:
            level = optimize.isotonic_regression(level, weights=1 / np.diag(covariance), increasing=slope > 0).x
        mean = np.maximum(np.interp(self.knots, knots, level), self.floor)
        std = self.std_at(self.knots, mean, self._log_factor, self.scatter.power)[0]
        if slope:
            std = optimize.isotonic_regression(std, weights=[cell.size for cell in self.cells], increasing=slope > 0).x
        at = tuple(self.knots.tolist())
        terms = knots.size + self._design(self.scatter).shape[1]
        return {"mean": Table(at, tuple(mean.tolist())), "std": Table(at, tuple(std.tolist()))}, terms
