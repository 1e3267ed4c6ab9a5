"""Polynomials for the mean and standard deviation, then a family by AIC (Jovanović et al. 2020, section 2)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyvander
from scipy import optimize

from ..._core.checks import Array
from .._curves import Curve, Polynomial
from .._families import FAMILIES, values_at
from ._points import FLAT, NEGATIVE, UNBINNED, ZERO, Bins, Outcome, akaike_weights, leave_out, r_squared, r_squared_note
from ._survey import REPLACE_BELOW, REPLACED, Survey

_GRID = np.linspace(0, 1, 61)
_LOW_SCORE = -3.09  # the 0.1 % quantile
_UNFIT = "cannot describe these data"


def _constrained_fit(x: Array, y: Array, sizes: Array, degree: int, slope: int, floor: float | None) -> Array:
    """A polynomial's coefficients by least squares weighted by bin size, with its slope's sign and a floor held.

    Both limits are linear in the coefficients, and are held on a grid from 0 to 1. The dual of that problem is
    non-negative least squares.
    """
    base = floor or 0.0
    q, r = np.linalg.qr(polyvander(x, degree) * np.sqrt(sizes)[:, None])
    target = q.T @ ((y - base) * np.sqrt(sizes))
    powers = polyvander(_GRID, degree)
    derivatives = np.zeros_like(powers)
    derivatives[:, 1:] = powers[:, :-1] * np.arange(1, degree + 1)
    not_negative = slope * derivatives if floor is None else np.vstack([slope * derivatives, powers])
    limits = np.linalg.solve(r.T, not_negative.T)
    if (target @ limits < 0).any():
        target = target + limits @ optimize.nnls(limits, -target, maxiter=5000)[0]
    coefficients = np.linalg.solve(r, target)
    coefficients[0] += base
    return coefficients


def _ranking(
    results: pd.DataFrame, curves: dict[str, Curve], terms: int, span: tuple[float, float], is_positive: bool
) -> pd.DataFrame:
    """The families by AIC = 2 m − 2 ln L (Eq. 5), best first, each with any objection to it."""
    temperature = results.temperature.to_numpy()
    on_grid = {name: curve(np.linspace(*span, _GRID.size)) for name, curve in curves.items()}
    entries = []
    for name, family in FAMILIES.items():
        with np.errstate(all="ignore"):
            own = family.from_moments(curves["mean"](temperature), curves["std"](temperature))
            log_likelihood = family.logpdf(results.value.to_numpy(), *own).sum()
        log_likelihood = np.nan_to_num(log_likelihood, nan=-np.inf, neginf=-np.inf)
        lowest = values_at(name, on_grid, np.array(_LOW_SCORE))
        objection = ""
        if np.isinf(log_likelihood) or np.isnan(lowest).any():
            objection = _UNFIT
        elif is_positive and lowest.min() <= 0 and not family.positive:
            objection = "reaches below zero"
        entries.append({"family": name, "aic": 2 * terms - 2 * log_likelihood, "note": objection})
    ranking = pd.DataFrame(entries).sort_values("aic", kind="stable", ignore_index=True)
    ranking.insert(2, "weight", akaike_weights(ranking.aic.to_numpy()))
    return ranking


def fit_moments(
    points: pd.DataFrame,
    bins: Bins,
    span: tuple[float, float],
    degrees: tuple[int, int],
    slope: int,
    family: str | None,
    survey: Survey | None,
) -> Outcome:
    """With a ``survey``, polynomials that do not fit give way to its broken lines."""
    value = points.value.to_numpy()
    is_positive = bool(np.nanmin(value[points.left_out != NEGATIVE]) >= 0)
    means = np.array([value[rows].mean() for rows in bins.rows])
    stds = np.array([value[rows].std(ddof=1) for rows in bins.rows])
    moments = {"mean": means, "std": stds}

    # Without the floors a polynomial can dip to zero, where no distribution exists.
    floors = {"mean": None, "std": 0.25 * stds[bins.has_scatter].min()}
    if is_positive:
        floors["mean"] = 0.1 * means.min() if means.min() > 0 else 0.01 * means.max()

    low, high = span
    scaled = (bins.temperature - low) / (high - low)
    curves: dict[str, Curve] = {}
    fit_notes = []
    for name, degree in zip(moments, degrees, strict=True):
        coefficients = _constrained_fit(scaled, moments[name], bins.size, degree, slope, floors[name])
        curves[name] = Polynomial(tuple(coefficients.tolist()), low, high - low)
        fit_notes.append(r_squared_note(name, r_squared(moments[name], curves[name](bins.temperature))))
    terms = sum(degrees) + 2
    not_in_curves = ~bins.holds(points)

    notes = []
    if survey and (survey.is_small or survey.misfit("normal", curves).chance < REPLACE_BELOW):
        curves, terms = survey.tables(slope)
        not_in_curves[:] = False
        fit_notes = []
        notes.append(REPLACED)

    flat = bins.holds(points, ~bins.has_scatter)
    leave_out(points, flat, FLAT)
    if is_positive:
        leave_out(points, value == 0, ZERO)
    elif means.min() > 0:
        notes.append("Some results are below zero, so the model may be too.")
    ranking = _ranking(points[points.left_out == ""], curves, terms, span, is_positive)
    leave_out(points, not_in_curves, UNBINNED)

    family = family or str(ranking.family[ranking.note == ""].iloc[0])
    if ranking.note[ranking.family == family].item() == _UNFIT:
        raise ValueError(f"family = {family!r} {_UNFIT}; leave family out to see the ranking.")
    if ranking.note[0] and family != ranking.family[0]:
        notes.append(f"The family is {family}. The ranking has {ranking.family[0]} first, but that {ranking.note[0]}.")
    table = pd.DataFrame({"temperature": bins.temperature, "count": bins.size, **moments})
    return Outcome(family, curves, ranking, table, notes + fit_notes)
