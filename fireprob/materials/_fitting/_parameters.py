"""A family by AICc at each temperature, then regression of its parameters (Karaki and Naser 2022, section 3)."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress, product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyvander

from ..._core.checks import Array
from .._curves import Curve, Polynomial
from .._families import FAMILIES, values_at
from ._likelihood import ESTIMATORS
from ._points import FLAT_LEVEL, TOO_FEW, Bins, Outcome, akaike_weights, leave_out, r_squared, r_squared_note
from ._survey import REPLACE_BELOW, REPLACED, Survey

SHORTLIST = 0.2  # the least Akaike weight
_GRID_POINTS = 201  # at which a curve must be valid

Degrees = tuple[int | None, int | None]  # of the two curves; None leaves it to the fit


class _Form(NamedTuple):
    """A polynomial in T_std, with or without a term in e^(−T_std)."""

    degree: int
    exponential: bool

    def matrix(self, x: Array) -> Array:
        return np.column_stack([polyvander(x, self.degree), *[np.exp(-x)] * self.exponential])

    def curve(self, x: Array, y: Array, span: tuple[float, float]) -> Polynomial:
        found = np.linalg.lstsq(self.matrix(x), y, rcond=None)[0].tolist()
        return Polynomial(
            tuple(found[: self.degree + 1]), span[0], span[1] - span[0], found[-1] if self.exponential else 0.0
        )

    def prediction_error(self, x: Array, y: Array) -> float:
        """Leave one out. R² alone would always pick the longest formula."""
        hat = self.matrix(x) @ np.linalg.pinv(self.matrix(x))
        return float(np.sum(((y - hat @ y) / np.maximum(1 - np.diag(hat), 1e-9)) ** 2))


class _Regression(NamedTuple):
    curves: Mapping[str, Curve]
    r_squared: list[float]
    problem: str


def _forms(x: Array, y: Array, degree: int | None, exponential: bool | None) -> list[_Form]:
    """Best first."""
    degrees = range(4) if degree is None else [degree]
    with_term = (False, True) if exponential is None else [exponential]
    most_terms = x.size - 1 if degree is None else x.size  # a choice of degree needs a point to leave out
    forms = [_Form(*each) for each in product(degrees, with_term)]
    forms = [form for form in forms if form.degree + 1 + form.exponential <= most_terms]
    if exponential is None:  # the paper adds the term to cubics only
        forms = [form for form in forms if form.degree == 3 or not form.exponential]
    if not forms:
        raise ValueError(f"Too little data: {x.size} temperatures cannot fix a formula of this degree. Lower degree.")
    return sorted(forms, key=lambda form: form.prediction_error(x, y))


def _objection(family: str, curves: Mapping[str, Curve], grid: Array) -> str:
    low = values_at(family, {name: curve(grid) for name, curve in curves.items()}, np.array(-1.645))
    return "" if low.min() > 0 else f"its 5 % quantile falls to zero near {grid[low.argmin()]:.0f} °C"


class _Estimates:
    """One family's two parameters by maximum likelihood in each bin; the second only where there is scatter."""

    def __init__(self, family: str, values: Array, bins: Bins) -> None:
        self.family = family
        self.temperatures = (bins.temperature, bins.temperature[bins.has_scatter])
        scattered = [values[rows] for rows in compress(bins.rows, bins.has_scatter)]
        pairs = np.array([ESTIMATORS[family](results) for results in scattered])

        # Equal results fix the first parameter, the level, by themselves.
        level = np.array([values[rows[0]] for rows in bins.rows])
        first = np.log(level) if family in ("lognormal", "loglogistic") else level
        first[bins.has_scatter] = pairs[:, 0]
        self.parameters = (first, pairs[:, 1])

        # Eq. 1 with V = 2 parameters, summed over the temperatures.
        self.aicc = sum(
            4 + 12 / (results.size - 3) - 2 * FAMILIES[family].logpdf(results, *pair).sum()
            for results, pair in zip(scattered, pairs, strict=True)
        )

    def regress(
        self, span: tuple[float, float], degrees: Degrees, exponential: bool | None, valid_only: bool
    ) -> _Regression:
        """A curve for each parameter: the best one, or with ``valid_only`` the best that stays positive."""
        family = FAMILIES[self.family]
        low, high = span
        grid = np.linspace(low, high, _GRID_POINTS)
        curves = {}
        scores = []
        problem = ""
        for index, name in enumerate(family.parameters):
            is_level = index == 0
            x = (self.temperatures[index] - low) / (high - low)
            y = self.parameters[index]
            # The exponential term may be forced on the level only: the scatter is too noisy for it.
            forms = _forms(x, y, degrees[index], None if exponential and not is_level else exponential)
            may_be_negative = is_level and not family.has_scale
            valid = [form for form in forms if may_be_negative or form.curve(x, y, span)(grid).min() > 0]
            chosen = valid[0] if valid_only and valid else forms[0]
            curve = curves[name] = chosen.curve(x, y, span)
            scores.append(r_squared(y, curve(self.temperatures[index])))
            if chosen not in valid:
                problem = f"its {name} turns invalid near {grid[curve(grid).argmin()]:.0f} °C"
        return _Regression(curves, scores, problem or _objection(self.family, curves, grid))


def fit_parameters(
    points: pd.DataFrame,
    bins: Bins,
    span: tuple[float, float],
    degrees: Degrees,
    exponential: bool | None,
    family: str | None,
    survey: Survey | None,
) -> Outcome:
    """With a ``survey``, formulas that do not fit give way to its broken lines."""
    leave_out(points, ~bins.holds(points), TOO_FEW)
    flat = bins.holds(points, ~bins.has_scatter)
    leave_out(points, flat, FLAT_LEVEL)

    estimates = {name: _Estimates(name, points.value.to_numpy(), bins) for name in ESTIMATORS}
    ranking = pd.DataFrame({"family": name, "aicc": each.aicc} for name, each in estimates.items())
    ranking = ranking.sort_values("aicc", ignore_index=True)
    ranking["weight"] = akaike_weights(ranking.aicc.to_numpy())
    ranking["shortlisted"] = ranking.weight >= SHORTLIST
    best = [estimates[name].regress(span, degrees, exponential, valid_only=False) for name in ranking.family]
    ranking[["r2_first", "r2_second"]] = [each.r_squared for each in best]
    ranking["note"] = [each.problem for each in best]

    # The shortlist with its best curves, as in the paper; then with plainer curves; then the other families.
    shortlist = [family] if family else list(ranking.family[ranking.shortlisted])
    others = [] if family else list(ranking.family[~ranking.shortlisted])
    passed_over: dict[str, str] = {}
    for valid_only, chosen in [*product((False, True), shortlist), *product((False, True), others)]:
        curves, scores, problem = estimates[chosen].regress(span, degrees, exponential, valid_only)
        if not problem:
            break
        passed_over.setdefault(chosen, f"With {chosen}, {problem}.")
    notes = [r_squared_note(name, score) for name, score in zip(curves, scores, strict=True)]

    if survey and (problem or survey.misfit(chosen, curves).chance < REPLACE_BELOW):
        curves, _ = survey.tables(slope=0)
        grid = np.linspace(*span, _GRID_POINTS)
        chosen = min(shortlist + others, key=lambda name: bool(_objection(name, curves, grid)))
        problem = _objection(chosen, curves, grid)
        notes = [REPLACED]
    elif chosen in passed_over:
        notes.insert(0, "The curves are plainer than those that predict best, which give no valid model.")
    if problem:
        reasons = " ".join(passed_over.values()) or f"With {chosen}, {problem}."
        raise ValueError(f"No valid model was found. {reasons} Take the method 'moments'. A lower degree= may help.")
    if chosen != (shortlist + others)[0]:
        notes.insert(0, f"The family is {chosen}, since those that rank above it give no valid model.")

    first_name, second_name = FAMILIES[chosen].parameters
    first, second = estimates[chosen].parameters
    table = pd.DataFrame({"temperature": bins.temperature, "count": bins.size, first_name: first})
    table[second_name] = pd.Series(second, table.index[bins.has_scatter])
    return Outcome(chosen, curves, ranking, table, notes)
