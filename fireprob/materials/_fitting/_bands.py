"""90 % bands for the true quantile curves, by a studentised parametric bootstrap.

Refitting the chosen formula would take its form and its family as known, and hold the truth too seldom. So each
replicate is drawn from a family picked by Akaike weight, and is read with curves that have more freedom than the fit.
"""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
import xarray as xr
from numpy.polynomial.polynomial import polyvander
from scipy import special, stats

from ..._core.checks import Array
from ..._core.labels import label
from ...distributions._internal import stream
from .._curves import Curve, Table
from .._families import values_at
from .._model import PropertyModel
from ._survey import Estimate, Scatter, Survey, interpolation_matrix

_QUANTILES = np.array([0.05, 0.5, 0.95])
_SCORES = np.linspace(-4.5, 4.5, 37)


def _basis(survey: Survey, model: PropertyModel) -> Curve:
    """For the mean: a cubic if the data allow one, else the broken line."""

    def cubic(at: Array) -> Array:
        return polyvander((at - survey.knots.mean()) / np.ptp(survey.knots), 3)

    if survey.knots.size > 4 and not any(isinstance(curve, Table) for curve in model.parameters.values()):
        weighted = cubic(survey.temperature) / survey.std[:, None]
        lack = np.linalg.lstsq(weighted, survey.mean / survey.std, rcond=None)[1].sum()
        if stats.chi2.sf(lack, survey.knots.size - 4) > 0.1:
            return cubic
    return partial(interpolation_matrix, survey.knots)


def _standardised(family: str, mean: Array, std: Array) -> Array:
    """(value − mean) / std over (``_SCORES``, place); normal where the family cannot take these moments."""
    found = (values_at(family, {"mean": mean, "std": std}, _SCORES[:, None]) - mean) / std
    return np.where(np.isfinite(found).all(axis=0), found, _SCORES[:, None])


def bands(model: PropertyModel, survey: Survey, ranking: pd.DataFrame, replicates: int, seed: int) -> xr.Dataset:
    grid = np.linspace(*model.temperature_range, 41)
    inside = np.clip(grid, survey.knots[0], survey.knots[-1])
    random = stream(seed, "bootstrap")
    basis = _basis(survey, model)
    at_points = basis(survey.temperature)
    power, degree = survey.scatter
    scatter = Scatter(power, None if degree is None else max(degree, min(2, survey.knots.size - 1)))

    def curves(estimate: Estimate) -> tuple[Array, Array]:
        mean = estimate.coefficients @ basis(grid).T
        within = estimate.coefficients @ basis(inside).T
        return mean[:, None], survey.std_at(grid, within, estimate.log_factor, power)[:, None]

    seen = survey.estimate(survey.value[None], at_points, scatter)
    moments = np.array([(seen.mean[0, cell].mean(), seen.std[0, cell].mean()) for cell in survey.cells]).T
    drawn = random.choice(ranking.family, replicates, p=ranking.weight)
    scores = random.standard_normal((replicates, survey.value.size))
    to_grid = interpolation_matrix(survey.knots, inside).T
    shapes = np.empty((replicates, _QUANTILES.size, grid.size))
    for family in np.unique(drawn):
        table = _standardised(family, np.maximum(moments[0], survey.floor), moments[1])
        shapes[drawn == family] = interpolation_matrix(_SCORES, special.ndtri(_QUANTILES)) @ table @ to_grid
        for column, cell in zip(table.T, survey.cells, strict=True):
            where = np.ix_(drawn == family, cell)
            scores[where] = np.interp(scores[where], _SCORES, column)
    values = np.where(survey.is_fixed, survey.value, seen.mean + seen.std * scores)

    mean, std = curves(seen)
    replicate_mean, replicate_std = curves(survey.estimate(values, at_points, scatter))
    # How many estimated standard deviations the true quantile lies from the estimated mean.
    pivots = (mean + std * shapes - replicate_mean) / replicate_std
    low, high = mean + std * np.quantile(pivots, [0.05, 0.95], axis=0, method="weibull")
    fitted = model.quantile(_QUANTILES, grid).values
    ends = {
        "low": np.minimum(np.maximum(low, 0) if survey.is_positive else low, fitted),
        "high": np.maximum(high, fitted),
    }
    variables = {
        name: (
            ("quantile", "temperature"),
            each,
            {"long_name": f"{name} end of the 90 % bootstrap band", "units": model.units},
        )
        for name, each in ends.items()
    }
    return label(xr.Dataset(variables, {"quantile": _QUANTILES, "temperature": grid}), seed, replicates=replicates)
