"""Random variables by their mean and standard deviation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import special, stats
from scipy.interpolate import PchipInterpolator

from .._core import checks
from .._core.checks import Array
from ._variables import SCORE_LIMIT, Distribution, Input, Moved, exact_from_score


@lru_cache(maxsize=128)
def _quantile_table(family: str, shapes: tuple[float, ...]) -> Callable[[Array], Array]:
    scores = np.linspace(-SCORE_LIMIT, SCORE_LIMIT, 1701)
    return PchipInterpolator(scores, exact_from_score(getattr(stats, family)(*shapes), scores))


@dataclass(frozen=True, repr=False)
class Family(Distribution):
    """One of this module's distributions. What it lacks comes from the frozen scipy distribution behind it."""

    make: Callable[..., Distribution]
    arguments: tuple[float, ...]
    scipy_name: str
    shapes: tuple[float, ...]
    loc: float
    scale: float

    @cached_property
    def _frozen(self) -> Any:
        return getattr(stats, self.scipy_name)(*self.shapes, loc=self.loc, scale=self.scale)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._frozen, name)

    def __repr__(self) -> str:
        return f"{self.make.__name__}({', '.join(f'{each:.12g}' for each in self.arguments)})"

    def fingerprint(self) -> Any:
        return self.make.__name__, self.arguments

    def mean(self) -> float:
        return sum(self.arguments) / 2 if self.make is uniform else self.arguments[0]

    def from_score(self, score: Array) -> Array:
        match self.scipy_name:
            case "norm":
                standard = score
            case "lognorm":
                standard = np.exp(self.shapes[0] * score)
            case "gumbel_r":
                standard = -np.log(-special.log_ndtr(np.minimum(score, 37)))
            case "uniform":
                standard = special.ndtr(score)
            case _:  # the inverse Gamma and Beta functions would cost more than a heat solve
                standard = _quantile_table(self.scipy_name, self.shapes)(np.clip(score, -SCORE_LIMIT, SCORE_LIMIT))
        return self.loc + self.scale * standard

    def _remade(self, factor: float, shift: float) -> Distribution:
        moved = [factor * each + shift for each in self.arguments]
        if self.make is uniform:
            return uniform(*sorted(moved))
        return self.make(moved[0], abs(factor) * self.arguments[1], *sorted(moved[2:]))

    def moved(self, factor: float, shift: float) -> Input:
        if self.make in (lognormal, gamma):
            stays_in_family = factor > 0 and not shift
        else:
            stays_in_family = factor > 0 or self.make is not gumbel
        return self._remade(factor, shift) if stays_in_family else Moved(self, factor, shift)

    def with_mean(self, mean: float) -> Input:
        return self._remade(1, mean - self.mean())


def _checked_moments(mean: float, std: float, positive: bool = False) -> tuple[float, float]:
    mean = checks.number("mean", mean)
    std = checks.number("std", std)
    if std <= 0:
        raise ValueError(f"std = {std:g} must be above 0. For a fixed value, pass the number itself.")
    if positive and mean <= 0:
        raise ValueError(f"mean = {mean:g} must be above 0 for this distribution.")
    return mean, std


def _checked_bounds(low: float, high: float) -> tuple[float, float]:
    low = checks.number("low", low)
    high = checks.number("high", high)
    if low >= high:
        raise ValueError(f"low = {low:g} must be below high = {high:g}.")
    return low, high


def normal(mean: float, std: float) -> Distribution:
    r"""Normal distribution.

    .. math:: X = \mu + \sigma U, \qquad U \text{ standard normal}

    Parameters
    ----------
    mean
        In the unit of the input that it stands for.
    std
        The standard deviation, in the unit of the mean and above 0. For a coefficient of variation V, give V × mean.

    Returns
    -------
    Distribution
        It goes wherever a number does.

    Examples
    --------
    >>> print(f"{normal(35, 5).ppf(0.05):.1f}")
    26.8
    """
    mean, std = _checked_moments(mean, std)
    return Family(normal, (mean, std), "norm", shapes=(), loc=mean, scale=std)


def lognormal(mean: float, std: float) -> Distribution:
    r"""Lognormal distribution, by the mean and standard deviation of the variable, not of its logarithm.

    .. math:: \sigma_{\ln X}^2 = \ln(1 + \sigma^2/\mu^2), \qquad \mu_{\ln X} = \ln\mu - \sigma_{\ln X}^2/2

    Parameters
    ----------
    mean
        In the unit of the input that it stands for. Above 0.
    std
        The standard deviation, in the unit of the mean and above 0. For a coefficient of variation V, give V × mean.

    Returns
    -------
    Distribution
        It goes wherever a number does.

    Examples
    --------
    >>> print(f"{lognormal(42.9, 6.44).ppf(0.05):.1f}")
    33.2
    """
    mean, std = _checked_moments(mean, std, positive=True)
    log_variance = float(np.log1p((std / mean) ** 2))
    median = mean * np.exp(-log_variance / 2)
    return Family(lognormal, (mean, std), "lognorm", shapes=(log_variance**0.5,), loc=0, scale=median)


def gamma(mean: float, std: float) -> Distribution:
    r"""Gamma distribution.

    .. math:: \text{shape} = \mu^2/\sigma^2, \qquad \text{scale} = \sigma^2/\mu

    Parameters
    ----------
    mean
        In the unit of the input that it stands for. Above 0.
    std
        The standard deviation, in the unit of the mean and above 0. For a coefficient of variation V, give V × mean.

    Returns
    -------
    Distribution
        It goes wherever a number does.

    Examples
    --------
    >>> print(f"{gamma(2, 2).sf(2):.3f}")  # with std = mean it is the exponential distribution
    0.368
    """
    mean, std = _checked_moments(mean, std, positive=True)
    return Family(gamma, (mean, std), "gamma", shapes=((mean / std) ** 2,), loc=0, scale=std**2 / mean)


def gumbel(mean: float, std: float) -> Distribution:
    r"""Gumbel distribution of maxima.

    .. math:: F(x) = \exp(-e^{-(x - u)/a}), \qquad a = \sigma\sqrt{6}/\pi, \qquad u = \mu - 0.5772\,a

    Parameters
    ----------
    mean
        In the unit of the input that it stands for.
    std
        The standard deviation, in the unit of the mean and above 0. For a coefficient of variation V, give V × mean.

    Returns
    -------
    Distribution
        It goes wherever a number does.

    Examples
    --------
    >>> print(f"{gumbel(420, 126).ppf(0.8):.0f}")  # an office's fire load, MJ/m²
    511
    """
    mean, std = _checked_moments(mean, std)
    scale = std * 6**0.5 / np.pi
    return Family(gumbel, (mean, std), "gumbel_r", shapes=(), loc=mean - np.euler_gamma * scale, scale=scale)


def beta(mean: float, std: float, low: float, high: float) -> Distribution:
    r"""Beta distribution between two bounds.

    .. math::

        p = \nu\,\frac{\mu - a}{b - a}, \qquad q = \nu\,\frac{b - \mu}{b - a}, \qquad
        \nu = \frac{(\mu - a)(b - \mu)}{\sigma^2} - 1

    Bounds three standard deviations to each side of the mean give the shapes p = q = 4.

    Parameters
    ----------
    mean
        In the unit of the input that it stands for. Between the bounds.
    std
        The standard deviation, above 0 and below √((mean − low)(high − mean)).
    low, high
        The bounds a and b, in the unit of the mean.

    Returns
    -------
    Distribution
        It goes wherever a number does.

    Examples
    --------
    >>> print(f"{beta(35, 5, 20, 50).ppf(0.05):.1f}")  # a cover, mm
    26.8
    """
    mean, std = _checked_moments(mean, std)
    low, high = _checked_bounds(low, high)
    if not low < mean < high:
        raise ValueError(f"mean = {mean:g} must lie between low = {low:g} and high = {high:g}.")
    widest = ((mean - low) * (high - mean)) ** 0.5
    if std >= widest:
        raise ValueError(f"std = {std:g} must be below {widest:.4g} for a mean of {mean:g} on {low:g} to {high:g}.")
    weight = ((widest / std) ** 2 - 1) / (high - low)
    shapes = (weight * (mean - low), weight * (high - mean))
    return Family(beta, (mean, std, low, high), "beta", shapes=shapes, loc=low, scale=high - low)


def uniform(low: float, high: float) -> Distribution:
    """Uniform distribution, by its bounds.

    Parameters
    ----------
    low, high
        The bounds, in the unit of the input that it stands for. ``high`` is the upper bound, not scipy's width.

    Returns
    -------
    Distribution
        It goes wherever a number does.

    Examples
    --------
    >>> uniform(10, 30).mean()
    20.0
    """
    low, high = _checked_bounds(low, high)
    return Family(uniform, (low, high), "uniform", shapes=(), loc=low, scale=high - low)


STANDARD_NORMAL = normal(0, 1)
