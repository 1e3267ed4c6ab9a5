"""Correlated inputs by the Nataf model: a Gaussian copula tuned to the stated Pearson coefficients."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity
from ._variables import Input, from_score

Correlation = Mapping[tuple[str, str], float] | ArrayLike | None  # pairs by name, or a matrix over the random inputs

_COEFFICIENT = Quantity("correlation", low=-1, high=1)
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(48)
_WEIGHTS /= _WEIGHTS.sum()


def _in_order(table: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """A table with names on it is read by those names, never by position."""
    if not any(isinstance(each, str) for each in table.columns):
        return table
    if set(table.columns) != set(names):
        raise ValueError(f"correlation has the columns {list(table.columns)}, but the random inputs are {names}.")
    if set(table.index) != set(names):
        table = table.set_axis(table.columns)
    return table.loc[names, names]


def _as_matrix(names: list[str], correlation: Correlation) -> Array:
    if isinstance(correlation, Mapping):
        matrix = np.eye(len(names))
        for pair, value in correlation.items():
            if not isinstance(pair, tuple) or len(pair) != 2 or pair[0] == pair[1]:
                raise ValueError(f"correlation key {pair!r} must be a pair of two different input names.")
            i, j = (names.index(checks.choice("correlated input", name, names)) for name in pair)
            if correlation.get(pair[::-1], value) != value:
                raise ValueError(f"correlation of {pair!r} is given twice, with different values.")
            matrix[i, j] = matrix[j, i] = checks.number(f"correlation of {pair!r}", value, _COEFFICIENT)
        return matrix
    if isinstance(correlation, pd.DataFrame):
        correlation = _in_order(correlation, names)
    matrix = checks.array("correlation", correlation, _COEFFICIENT._replace(low=-1 - 1e-12, high=1 + 1e-12))
    square = matrix.shape == (len(names), len(names))
    if not (square and np.allclose(matrix, matrix.T) and np.allclose(np.diag(matrix), 1)):
        raise ValueError(f"correlation must be a symmetric matrix with ones on its diagonal, over {names}.")
    return matrix


def _copula_coefficient(inputs: Mapping[str, Input], first: str, second: str, target: float) -> float:
    """The correlation of two scores that gives their inputs the ``target``, by Gauss-Hermite quadrature."""

    def standardised(name: str, scores: Array) -> Array:
        at_nodes = from_score(inputs[name], _NODES)
        mean = _WEIGHTS @ at_nodes
        return (from_score(inputs[name], scores) - mean) / np.sqrt(_WEIGHTS @ (at_nodes - mean) ** 2)

    weighted_first = _WEIGHTS * standardised(first, _NODES)

    def pearson(coefficient: float) -> float:
        scores = coefficient * _NODES[:, None] + np.sqrt(1 - coefficient**2) * _NODES
        return float(weighted_first @ standardised(second, scores) @ _WEIGHTS)

    lowest = pearson(-1)
    highest = pearson(1)
    if not lowest < target < highest:
        raise ValueError(
            f"correlation = {target:g} between {first!r} and {second!r} is impossible: their distributions "
            f"allow only {lowest:.4f} to {highest:.4f}."
        )
    return optimize.brentq(lambda coefficient: pearson(coefficient) - target, -1, 1, xtol=1e-12)


def _cholesky(matrix: Array, what: str) -> Array:
    smallest = np.linalg.eigvalsh(matrix)[0]
    if smallest < 1e-10:
        raise ValueError(
            f"{what} is not positive definite (smallest eigenvalue {smallest:.3g}): the coefficients "
            "contradict each other, or one is ±1."
        )
    return np.linalg.cholesky(matrix)


def correlation_root(inputs: Mapping[str, Input], correlation: Correlation) -> Array | None:
    """The lower Cholesky factor that turns independent scores into correlated ones."""
    if correlation is None:
        return None
    names = list(inputs)
    matrix = _as_matrix(names, correlation)
    _cholesky(matrix, "correlation")
    for i, j in combinations(range(len(names)), 2):
        if matrix[i, j]:
            matrix[i, j] = matrix[j, i] = _copula_coefficient(inputs, names[i], names[j], matrix[i, j])
    return _cholesky(matrix, "correlation, once adapted to these distributions,")
