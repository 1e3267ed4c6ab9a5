"""Weighting prior draws by their likelihood, and finding evidence that cannot be true."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import stats

from .._core.checks import Array
from .._core.warning import warn
from ._evidence import Evidence, Measurement, Observation, PeakTemperature
from ._forward import POOL, SurrogateModel

_IMPOSSIBLE = 1e-6  # a tail probability
_SURPRISING = 3.3  # standard deviations
_DISCORDANT = 0.01  # the chance of so much disagreement, if the errors are as stated


class _Reading(NamedTuple):
    """A measurement beside the draws of the pool that lie in every range of the peak."""

    piece: Measurement | Observation
    expected: Array
    misfit: Array


def _is_explained(pieces: list[Evidence], misfit: Array) -> bool:
    """Whether the best draw fits as well as errors of the stated size allow."""
    measurements = sum(not isinstance(piece, PeakTemperature) for piece in pieces)
    return bool(misfit.min() <= stats.chi2.isf(_IMPOSSIBLE, max(measurements, 1)))


def _name_the_cause(evidence: list[Evidence], predicted: list[Array], misfits: list[Array]) -> str:
    for piece, values, misfit in zip(evidence, predicted, misfits, strict=True):
        if not _is_explained([piece], misfit):
            return (
                f"Impossible evidence: {piece}. {POOL:,} draws from the prior give only {values.min():.4g} to "
                f"{f'{values.max():.4g} {piece.units}'.strip()}, and none fits it. Check it, or widen the priors."
            )
    pairs = (list(pair) for pair in itertools.combinations(range(len(evidence)), 2))
    culprits = next(
        (pair for pair in pairs if not _is_explained([evidence[i] for i in pair], misfits[pair[0]] + misfits[pair[1]])),
        list(range(len(evidence))),
    )
    return (
        f"Conflicting evidence: {' and '.join(str(evidence[i]) for i in culprits)}. No fire from the prior "
        "explains these together. Check them, or widen their errors or the priors."
    )


def _normalised(misfit: Array) -> Array:
    """Weights in proportion to the likelihood, exp(−misfit / 2)."""
    weights = np.exp(-np.minimum(misfit - misfit.min(), 1200) / 2) * np.isfinite(misfit)
    return weights / weights.sum()


def likelihood_weights(case: SurrogateModel, evidence: list[Evidence], check: bool = True) -> Array:
    """A weight for each draw of the pool. ``check`` raises on impossible evidence and warns of surprises."""
    predicted = case.expected(evidence)
    misfits = [piece.misfit(values) for piece, values in zip(evidence, predicted, strict=True)]
    total = sum(misfits, np.zeros(POOL))
    if check and not _is_explained(evidence, total):
        raise ValueError(_name_the_cause(evidence, predicted, misfits))
    if check:
        inside = np.flatnonzero(np.isfinite(total))
        measured = [
            _Reading(piece, values[inside], misfit[inside])
            for piece, values, misfit in zip(evidence, predicted, misfits, strict=True)
            if not isinstance(piece, PeakTemperature)
        ]
        for text in list(_surprises(measured, total[inside])) or list(_discord(measured))[:1]:
            warn(text)
    return _normalised(total)


def _surprises(measured: list[_Reading], total: Array) -> Iterator[str]:
    """Single pieces that all the rest speaks against."""
    for piece, expected, misfit in measured:
        others = _normalised(total - misfit)
        mean = np.sum(others * expected)
        spread = np.sqrt(np.sum(others * (expected - mean) ** 2) + piece.error**2)
        nearby = np.sum(others * (np.abs(expected - piece.value) < 2 * piece.error))
        if abs(piece.value - mean) > _SURPRISING * spread and nearby < 0.002:
            yield (
                f"Surprising evidence: {piece} conflicts with the prior and the other evidence, which "
                f"predict {mean:.3g} ± {spread:.2g}."
            )


def _discord(measured: list[_Reading]) -> Iterator[str]:
    """Groups hide each other from that test, so try the repeats of each test together, and then everything."""
    repeats = defaultdict(list)
    for each in measured:
        repeats[each.expected[:64].tobytes()].append(each)
    for group in (*repeats.values(), measured):
        if len(group) < 2:
            continue
        least_misfit = np.min(sum(each.misfit for each in group))
        # The best fire is fitted to the group, which takes at least one degree of freedom.
        if stats.chi2.sf(least_misfit, len(group) - 1) < _DISCORDANT:
            yield (
                f"Conflicting evidence: {'; '.join(str(each.piece) for each in group)}. These differ by more than "
                "their errors allow, so the posterior is too narrow. If the fire was uneven, assess each place by "
                "itself; otherwise widen the errors."
            )


def effective_draws(weights: Array) -> float:
    return float(1 / np.sum(weights**2))


def resample(weights: Array, draws: int, rng: np.random.Generator) -> Array:
    """Systematic resampling, in random order."""
    cumulative = np.cumsum(weights)
    return rng.permutation(
        np.searchsorted(cumulative, (np.arange(draws) + rng.uniform(1e-9, 1)) / draws * cumulative[-1])
    )
