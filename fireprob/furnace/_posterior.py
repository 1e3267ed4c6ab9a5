"""The posterior density of a furnace test's unknowns, with its gradient.

The sampler moves on unbounded coordinates. All but the last are u, of the scores R tanh(u/R) of the two properties and
of each thermocouple's depth. The last is v, of the misfit σ = σ_least + exp(v). With N misfits e that are independent,

    ln p = −Σ score² / 2 − σ² / (2 σ_usual²) − N ln σ − Σ e² / (2 σ²) + Σ ln(d score / du) + ln(dσ / dv).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._core.checks import Array

REACH = 4.0  # R: the standard deviations that the polynomial covers
USUAL_MISFIT = 30.0  # K, the scale of its half-normal prior
_LEAST_MISFIT = 2.0  # K
_WIDEST = 50.0  # of a coordinate: no probability lies this far out, and further on exp(v) would overflow


def scores_and_misfit(coordinates: Array) -> tuple[Array, Array]:
    """From coordinates over (…, unknown). The misfit is in K."""
    return REACH * np.tanh(coordinates[..., :-1] / REACH), _LEAST_MISFIT + np.exp(coordinates[..., -1])


class Posterior(NamedTuple):
    polynomial: Array  # of the misfits in each score over R: coefficients over (k, c, shift, reading)
    sensors: Array  # the thermocouple of each reading
    thermocouples: int

    def start(self) -> Array:
        """The coordinates of the prior's middle."""
        return np.r_[np.zeros(2 + self.thermocouples), math.log(USUAL_MISFIT)]

    def _misfits(self, shares: Array) -> tuple[Array, Array, Array, Array]:
        """Over readings: the misfits, and their slopes in k, in c and in their own thermocouple's shift."""
        terms, _, shift_terms, readings = self.polynomial.shape
        exponents = np.arange(terms)
        powers = np.zeros((shares.size, 2, terms))  # of each share, and their derivatives
        powers[:, 0] = shares[:, None] ** exponents
        powers[:, 1, 1:] = exponents[1:] * powers[:, 0, :-1]
        # Each sum over powers leaves an axis of two: the value, and the slope.
        at_k = powers[0] @ self.polynomial.reshape(terms, -1)
        at_c = powers[1] @ at_k.reshape(2, terms, -1)
        shifts = powers[2 + self.sensors, :, :shift_terms]
        found = np.einsum("kcsr,rds->kcdr", at_c.reshape(2, 2, shift_terms, readings), shifts)
        return found[0, 0, 0], found[1, 0, 0], found[0, 1, 0], found[0, 0, 1]

    def log_density(self, coordinates: Array) -> tuple[float, Array]:
        """Up to a constant; and its gradient."""
        gradient = np.zeros(coordinates.size)
        if not np.abs(coordinates).max() < _WIDEST:
            return -np.inf, gradient
        scores, sigma = scores_and_misfit(coordinates)
        shares = scores / REACH
        stretch = 1 - shares**2  # d score / du
        misfits, by_k, by_c, by_shift = self._misfits(shares)
        chi_squared = misfits @ misfits / sigma**2
        log_prior = -(scores @ scores + (sigma / USUAL_MISFIT) ** 2) / 2 + np.log(stretch).sum() + coordinates[-1]
        log_likelihood = -misfits.size * math.log(sigma) - chi_squared / 2

        pull = np.empty(shares.size)  # the slope of Σ e² / 2 in each share
        pull[:2] = misfits @ by_k, misfits @ by_c
        pull[2:] = np.bincount(self.sensors, misfits * by_shift, self.thermocouples)
        gradient[:-1] = -stretch * (scores + pull / (REACH * sigma**2)) - 2 * shares / REACH
        by_sigma = (chi_squared - misfits.size) / sigma - sigma / USUAL_MISFIT**2
        gradient[-1] = by_sigma * (sigma - _LEAST_MISFIT) + 1
        return log_prior + log_likelihood, gradient
