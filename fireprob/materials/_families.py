"""Distribution families, by their own parameters and by mean and standard deviation."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import special, stats

from .._core.checks import Array
from ..distributions._internal import exact_from_score

Pair = tuple[Any, Any]


@dataclass(frozen=True)
class Family:
    """A family with two parameters of its own, and how scipy and a mean and standard deviation map to them."""

    parameters: tuple[str, str]
    scipy: Any
    arguments: Callable[[Any, Any], tuple[Any, ...]]  # own parameters to scipy's shapes, loc and scale
    from_moments: Callable[[Any, Any], Pair]
    positive: bool = True  # lives on the positive numbers

    @property
    def has_scale(self) -> bool:
        """Whether the first parameter must be positive, as the second always must."""
        return self.parameters[0] == "scale"

    def logpdf(self, value: Any, first: Any, second: Any) -> Array:
        return self.scipy.logpdf(value, *self.arguments(first, second))


def _by_scale_and_shape(
    scipy: Any, shapes: tuple[float, float], moments: Callable[[Array], Pair] | None = None
) -> Family:
    """A family whose shape alone sets the coefficient of variation; that relation is inverted by table."""

    @cache
    def table() -> tuple[Array, Array, Array]:
        shape = np.geomspace(*shapes, 4000)
        mean, variance = moments(shape) if moments else scipy.stats(shape, moments="mv")
        cov = np.sqrt(variance) / mean
        order = np.argsort(cov)
        return np.log(cov[order]), np.log(shape[order]), np.log(mean[order])

    def from_moments(mean: Any, std: Any) -> Pair:
        log_cov, log_shape, log_mean = table()
        wanted = np.maximum(np.log(std / mean), log_cov[0])
        unit_mean = np.exp(np.interp(wanted, log_cov, log_mean, right=np.nan))
        return mean / unit_mean, np.exp(np.interp(wanted, log_cov, log_shape, right=np.nan))

    return Family(("scale", "shape"), scipy, lambda scale, shape: (shape, 0, scale), from_moments)


def _rice_moments(shape: Array) -> Pair:
    # Scaled Bessel functions, because scipy's own moments overflow for a narrow distribution.
    quarter = shape**2 / 4
    mean = np.sqrt(np.pi / 2) * ((1 + 2 * quarter) * special.i0e(quarter) + 2 * quarter * special.i1e(quarter))
    return mean, 2 + shape**2 - mean**2


def _lognormal(mean: Any, std: Any) -> Pair:
    variance = np.log1p((std / mean) ** 2)
    return np.log(mean) - variance / 2, np.sqrt(variance)


def _by_location(scipy: Any, *shapes: float) -> Family:
    def from_moments(mean: Any, std: Any) -> Pair:
        unit_mean, unit_variance = scipy.stats(*shapes, moments="mv")
        scale = std / np.sqrt(unit_variance)
        return mean - scale * unit_mean, scale

    return Family(("mu", "sigma"), scipy, lambda mu, sigma: (*shapes, mu, sigma), from_moments, positive=False)


_FISK = _by_scale_and_shape(stats.fisk, (2.01, 5e3))


def _loglogistic(mean: Any, std: Any) -> Pair:
    scale, shape = _FISK.from_moments(mean, std)
    return np.log(scale), 1 / shape


# The six families of Karaki and Naser follow MATLAB's parameters, as that paper does.
FAMILIES = {
    "normal": _by_location(stats.norm),
    "lognormal": Family(("mu", "sigma"), stats.lognorm, lambda mu, sigma: (sigma, 0, np.exp(mu)), _lognormal),
    "gamma": Family(
        ("scale", "shape"),
        stats.gamma,
        lambda scale, shape: (shape, 0, scale),
        lambda mean, std: (std**2 / mean, (mean / std) ** 2),
    ),
    "gumbel": _by_location(stats.gumbel_r),
    "beta44": _by_location(stats.beta, 4, 4),
    "weibull": _by_scale_and_shape(stats.weibull_min, (0.2, 5e3)),
    "inverse_gaussian": _by_scale_and_shape(stats.invgauss, (1e-6, 100)),
    "logistic": _by_location(stats.logistic),
    "loglogistic": Family(("mu", "sigma"), stats.fisk, lambda mu, sigma: (1 / sigma, 0, np.exp(mu)), _loglogistic),
    "rician": _by_scale_and_shape(stats.rice, (0.1, 500), _rice_moments),
    "nakagami": _by_scale_and_shape(stats.nakagami, (0.1, 1e5)),
    "birnbaum_saunders": _by_scale_and_shape(stats.fatiguelife, (1e-4, 20)),
}


BOUNDED = ("logitnormal", "reflected_lognormal")  # families of the literature that stay below ``upper``


def parameter_sets(family: str) -> list[tuple[str, ...]]:
    """The ways in which a family's parameters may be named."""
    if family == "deterministic":
        return [("value",)]
    if family in BOUNDED:
        return [("mu", "sigma", "upper")]
    return [("mean", "std"), FAMILIES[family].parameters]


def values_at(family: str, parameters: Mapping[str, Array], score: Array) -> Array:
    """Quantiles at Φ(score), broadcast against the parameters; NaN where those are invalid."""
    if family == "deterministic":
        return parameters["value"] + 0 * score
    if family in BOUNDED:
        spread = np.where(parameters["sigma"] >= 0, parameters["sigma"], np.nan) * score
        if family == "logitnormal":
            return parameters["upper"] * special.expit(parameters["mu"] + spread)
        return parameters["upper"] - np.exp(parameters["mu"] - spread)
    kind = FAMILIES[family]
    with np.errstate(all="ignore"):
        if "std" not in parameters:
            first, second = (parameters[name] for name in kind.parameters)
            return exact_from_score(kind.scipy(*kind.arguments(first, second)), score)
        mean = parameters["mean"]
        std = parameters["std"]
        frozen = kind.scipy(*kind.arguments(*kind.from_moments(mean, std)))
        return np.where(std == 0, mean, np.where(std > 0, exact_from_score(frozen, score), np.nan))
