"""A fast stand-in for the heat solver: the field of highest temperatures as a few modes with polynomial weights.

The polynomial is in the shape of the fire curve, not in the compartment's inputs. The jump between fuel- and
ventilation-controlled fires lies in the map from inputs to shape, which is exact, and what is left is smooth.
"""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, subroutine

FIRE_COORDINATES = 3
_FIRE_COSTS = (1, 1, 1.3)  # how much of the total degree a power of each uses up
_MODE_TOLERANCE = 0.03  # K, root mean square of what the modes leave out
_MOST_MODES = 32
_ENOUGH = 0.15  # K, root mean square over the section
_DEGREES_END = 12


class Surrogate(NamedTuple):
    low: Array  # of each coordinate in training; beyond, the polynomial holds its end value
    high: Array
    degrees: Array  # (term, coordinate)
    coefficients: Array  # (term, mode)
    modes: Array  # (mode, 1, row, column); the first is uniform


@compiled
def coordinates(shape: Array, others: Array) -> Array:
    """From rows of ``annex_a_shape``, and the other inputs that bear on heating."""
    result = np.empty((len(shape), FIRE_COORDINATES + others.shape[1]))
    for row in range(len(shape)):
        speed, peak_time, peak, rate = shape[row]
        cooling_time = (peak - 20) / rate
        result[row, 0] = math.log(speed * peak_time / 60 + 0.05)
        result[row, 1] = math.log(peak_time)
        result[row, 2] = math.log(cooling_time / peak_time + 0.2)
        result[row, FIRE_COORDINATES:] = others[row]
    return result


@compiled
def _terms(points: Array, low: Array, high: Array, degrees: Array) -> Array:
    """Π_axis T_n(x_axis) over (point, term), with n from ``degrees`` and Chebyshev's T_n = 2 x T_(n−1) − T_(n−2)."""
    terms = np.ones((len(points), len(degrees)))
    chebyshev = np.ones((points.shape[1], _DEGREES_END))
    for row in range(len(points)):
        for axis in range(points.shape[1]):
            x = min(max(2 * (points[row, axis] - low[axis]) / (high[axis] - low[axis]) - 1, -1.0), 1.0)
            chebyshev[axis, 1] = x
            for degree in range(2, _DEGREES_END):
                chebyshev[axis, degree] = 2 * x * chebyshev[axis, degree - 1] - chebyshev[axis, degree - 2]
        for term in range(len(degrees)):
            product = 1.0
            for axis in range(points.shape[1]):
                product *= chebyshev[axis, degrees[term, axis]]
            terms[row, term] = product
    return terms


@subroutine
def mode_weights(points: Array, peak: Array, low: Array, high: Array, degrees: Array, coefficients: Array) -> Array:
    """The field is 20 °C plus the gas's rise times the polynomial, so a fire that stays cold is exact."""
    terms = _terms(points, low, high, degrees)
    weights = np.zeros((len(points), coefficients.shape[1]))
    for row in range(len(points)):
        for term in range(len(degrees)):
            factor = terms[row, term] * (peak[row] - 20)
            for mode in range(coefficients.shape[1]):
                weights[row, mode] += factor * coefficients[term, mode]
        weights[row, 0] = 20.0
    return weights


def _degrees(costs: list[float], total: float) -> list[tuple[int, ...]]:
    """Every choice of a degree for each coordinate whose cost stays within ``total``."""
    if not costs:
        return [()]
    return [
        (degree, *rest)
        for degree in itertools.takewhile(lambda degree: degree * costs[0] <= total, itertools.count())
        for rest in _degrees(costs[1:], total - degree * costs[0])
    ]


def _modes(fields: Array, usual_rise: float) -> Array:
    """The leading singular vectors of fields over (sample, cell), from the smaller of their two Gram matrices."""
    has_few_cells = fields.shape[1] < len(fields)
    gram = fields.T @ fields if has_few_cells else fields @ fields.T
    energy, vectors = np.linalg.eigh(gram.astype(float))  # smallest first
    left_out = np.sqrt(np.maximum(energy.cumsum(), 0) / fields.size) * usual_rise
    count = min(_MOST_MODES, max(1, int((left_out > _MODE_TOLERANCE).sum())))
    leading = vectors[:, ::-1][:, :count]
    return leading.T if has_few_cells else np.linalg.qr(fields.T @ leading)[0].T


class _Regression(NamedTuple):
    error: float  # K, root mean square over the section, that 90 % of left-out samples stay within
    degrees: Array
    coefficients: Array


def fit(points: Array, peak: Array, fields: Array, costs: list[float], importance: Array) -> Surrogate:
    """Weighted least squares, at the degree with the smallest leave-one-out error.

    ``costs`` tell how much of the total degree a power of each of the other coordinates uses up.
    """
    rise = np.maximum(peak - 20, 1)[:, None]
    scaled = (fields.reshape(len(fields), -1) - 20) / rise
    modes = _modes(scaled, rise.mean())
    targets = scaled @ modes.T * importance[:, None]

    low = points.min(axis=0)
    high = points.max(axis=0)
    all_costs = np.where(high - low > 1e-9, [*_FIRE_COSTS, *costs], _DEGREES_END).tolist()  # a constant gets no power
    high = np.maximum(high, low + 1e-9)
    tried: list[_Regression] = []
    for total in range(3, _DEGREES_END):
        degrees = np.array(_degrees(all_costs, total))
        if tried and len(degrees) > min(len(points) / 2.5, 700):
            break
        terms = _terms(points, low, high, degrees) * importance[:, None]
        solver = np.linalg.solve(terms.T @ terms + 1e-9 * len(points) * np.eye(len(degrees)), terms.T)
        coefficients = solver @ targets
        leverage = np.einsum("ij,ji->i", terms, solver)
        misses = np.linalg.norm(targets - terms @ coefficients, axis=1) / np.maximum(1 - leverage, 1e-9)
        error = np.quantile(misses, 0.9) * rise.mean() / math.sqrt(scaled.shape[1])
        tried.append(_Regression(error, degrees, coefficients))
        if error < _ENOUGH:
            break
    best = min(tried, key=lambda each: each.error)
    with_uniform = np.vstack([np.ones(modes.shape[1]), modes]).reshape(-1, *fields.shape[1:])
    return Surrogate(low, high, best.degrees, np.pad(best.coefficients, ((0, 0), (1, 0))), with_uniform)
