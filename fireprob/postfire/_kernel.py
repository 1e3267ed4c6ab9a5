"""From normal scores to what an inspection would find, compiled because PyMC asks for one point at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined
from ..distributions._internal import SCORE_LIMIT
from ..fires._internal import annex_a_shape
from ..heat._internal import read_points
from ..materials._internal import SCORES, neighbours, read_table
from ._surrogate import coordinates, mode_weights

TABLE_SCORES = np.linspace(-SCORE_LIMIT, SCORE_LIMIT, 3401)
_FIRST_SCORE = float(SCORES[0])
_SCORE_STEP = float(SCORES[1] - SCORES[0])

PEAK = 2  # where a row of ``annex_a_shape`` has the peak gas temperature

# The rows of ``Tables.linear``.
FIRE = 0  # the six inputs of the parametric fire
YIELD = 6
RETENTION_SCORE = 7
WIDTH = 8
HEIGHT = 9
BARS = 10  # each bar's x, then each bar's y, then the surrogate's other coordinates

# What the kernel needs of a ``Core``. Its length is ``share`` times the row ``size`` of ``Tables.linear``.
CORE = np.dtype([("level", float), ("size", np.int64), ("share", float), ("is_probe", bool)], align=True)


class Tables(NamedTuple):
    inputs: Array  # each random input over ``TABLE_SCORES``
    linear: Array  # what the model needs, as a linear function of the random inputs and 1
    bars: int  # how many
    retention: Array  # the steel's residual strength over (score, temperature)


@inlined
def isotherm(line: Array, weights: Array, temperature: float) -> float:
    """How far along a line of falling temperature, given as modes over (point, mode), it passes ``temperature``."""
    hot = -1  # bisection between the last point known to be hotter and the first known to be colder
    cold = len(line)
    above = below = 0.0
    while cold - hot > 1:
        middle = (hot + cold) // 2
        here = 0.0
        for mode in range(weights.size):
            here += weights[mode] * line[middle, mode]
        if here >= temperature:
            hot = middle
            above = here
        else:
            cold = middle
            below = here
    if hot < 0 or cold == len(line):
        return 0.0 if hot < 0 else 1.0
    return (hot + (above - temperature) / (above - below)) / (len(line) - 1)


@inlined
def _temperature_along(line: Array, weights: Array, share: float) -> float:
    """The temperature at a share of such a line."""
    first, second, along = neighbours(share * (len(line) - 1), len(line))
    found = 0.0
    for mode in range(weights.size):
        found += weights[mode] * (line[first, mode] + along * (line[second, mode] - line[first, mode]))
    return max(found, 20.0)


@compiled
def isotherms(lines: Array, temperature: float) -> Array:
    """As ``isotherm``, for temperatures over (sample, point)."""
    result = np.empty(len(lines))
    one = np.ones(1)
    for row in range(len(lines)):
        result[row] = isotherm(lines[row].reshape(-1, 1), one, temperature)
    return result


@compiled
def predict(
    scores: Array,
    inputs: Array,
    linear: Array,
    bars: int,
    retention: Array,
    low: Array,
    high: Array,
    degrees: Array,
    coefficients: Array,
    modes: Array,
    lines: Array,
    cores: Array,
) -> tuple[Array, Array]:
    """What an inspection would find in each sample, and the weights of its field's modes.

    For scores u, the inputs are x = F⁻¹(Φ(u)), and all that the model needs is ``linear`` · (x, 1). The field of
    highest temperatures is T = Σ w_m ``modes``[m], with w from the surrogate. A bar keeps f_y k(T) of its strength.

    The arguments after ``scores`` (sample, input) are the fields of ``Tables`` and of ``Surrogate``, then each core's
    ``lines`` (core, point, mode) and its ``CORE`` record.

    A row of the result holds the random inputs, the yield strength, the peak, each bar's temperature, each bar's
    residual yield strength, and what each core shows. ``SurrogateModel.layout`` names these places.
    """
    samples, input_count = scores.shape
    yield_at = input_count
    peak_at = yield_at + 1
    steel_at = peak_at + 1
    residual_at = steel_at + bars
    cores_at = residual_at + bars
    result = np.empty((samples, cores_at + len(cores)))

    needs = np.empty((samples, len(linear)))
    across = np.empty((samples, bars))
    up = np.empty((samples, bars))
    for row in range(samples):
        for name in range(input_count):
            share = (min(max(scores[row, name] / SCORE_LIMIT, -1.0), 1.0) + 1) / 2
            first, second, along = neighbours(share * (inputs.shape[1] - 1), inputs.shape[1])
            result[row, name] = inputs[name, first] + along * (inputs[name, second] - inputs[name, first])
        for need in range(len(linear)):
            total = linear[need, input_count]
            for name in range(input_count):
                total += linear[need, name] * result[row, name]
            needs[row, need] = total
        for bar in range(bars):
            across[row, bar] = needs[row, BARS + bar] / needs[row, WIDTH]
            up[row, bar] = needs[row, BARS + bars + bar] / needs[row, HEIGHT]

    shape = annex_a_shape(np.ascontiguousarray(needs[:, FIRE:YIELD]))
    points = coordinates(shape, np.ascontiguousarray(needs[:, BARS + 2 * bars :]))
    weights = mode_weights(points, shape[:, PEAK].copy(), low, high, degrees, coefficients)
    steel = read_points(modes, np.arange(len(modes)).reshape(1, -1), weights, across, up)

    for row in range(samples):
        result[row, yield_at] = needs[row, YIELD]
        result[row, peak_at] = shape[row, PEAK]
        score_row = min(max((needs[row, RETENTION_SCORE] - _FIRST_SCORE) / _SCORE_STEP, 0.0), len(retention) - 1.0)
        for bar in range(bars):
            temperature = steel[row, 0, bar]
            result[row, steel_at + bar] = temperature
            result[row, residual_at + bar] = needs[row, YIELD] * read_table(retention, score_row, temperature)
        for index in range(len(cores)):
            core = cores[index]
            length = needs[row, core["size"]] * core["share"]
            if core["is_probe"]:
                found = _temperature_along(lines[index], weights[row], min(core["level"] / length, 1.0))
            else:
                found = length * isotherm(lines[index], weights[row], core["level"])
            result[row, cores_at + index] = found
    return result, weights
