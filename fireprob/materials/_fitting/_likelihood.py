"""Maximum likelihood for six families, along the last axis. scipy's ``fit`` is slower, and may stop short."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import special

from ..._core.checks import Array

Pair = tuple[Array, Array]


def _root(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Of a rising function."""
    for _ in range(48):
        middle = (low + high) / 2
        below = function(middle) < 0
        low = np.where(below, middle, low)
        high = np.where(below, high, middle)
    return (low + high) / 2


def _normal(values: Array) -> Pair:
    return values.mean(axis=-1), values.std(axis=-1)


def _logistic(values: Array) -> Pair:
    """Newton's method on z = a x − b, in which the likelihood is concave."""
    mean, std = _normal(values)
    x = (values - mean[..., None]) / std[..., None]
    a = np.full(mean.shape, 1.8)
    b = np.zeros(mean.shape)
    for _ in range(30):
        tanh = np.tanh((a[..., None] * x - b[..., None]) / 2)
        bend = (1 - tanh**2) / 2
        # The gradient of the mean log-likelihood, and minus its Hessian.
        by_a = 1 / a - (tanh * x).mean(axis=-1)
        by_b = tanh.mean(axis=-1)
        aa = 1 / a**2 + (bend * x**2).mean(axis=-1)
        ab = -(bend * x).mean(axis=-1)
        bb = bend.mean(axis=-1)
        determinant = aa * bb - ab**2
        a = np.maximum(a + (bb * by_a - ab * by_b) / determinant, a / 2)
        b = b + (aa * by_b - ab * by_a) / determinant
    return mean + std * b / a, std / a


def _weibull(values: Array) -> Pair:
    mean, std = _normal(np.log(values))
    x = (np.log(values) - mean[..., None]) / std[..., None]

    def equation(log_shape: Array) -> Array:
        shape = np.exp(log_shape)
        return (special.softmax(shape[..., None] * x, axis=-1) * x).sum(axis=-1) - 1 / shape

    shape = np.exp(_root(equation, np.full(mean.shape, -4.0), np.full(mean.shape, 6.0)))
    log_scale = special.logsumexp(shape[..., None] * x, axis=-1, b=1 / x.shape[-1]) / shape
    return np.exp(mean + std * log_scale), shape / std


def _birnbaum_saunders(values: Array) -> Pair:
    """The scale lies between the harmonic and the arithmetic mean (Birnbaum and Saunders 1969)."""
    mean = values.mean(axis=-1)
    harmonic = 1 / (1 / values).mean(axis=-1)

    def equation(scale: Array) -> Array:
        shifted = 1 / (1 / (scale[..., None] + values)).mean(axis=-1)
        return scale * (2 * harmonic + shifted) - scale**2 - harmonic * (mean + shifted)

    scale = _root(equation, harmonic, mean)
    return scale, np.sqrt(mean / scale + scale / harmonic - 2)


ESTIMATORS: dict[str, Callable[[Array], Pair]] = {
    "normal": _normal,
    "lognormal": lambda values: _normal(np.log(values)),
    "logistic": _logistic,
    "loglogistic": lambda values: _logistic(np.log(values)),
    "weibull": _weibull,
    "birnbaum_saunders": _birnbaum_saunders,
}
