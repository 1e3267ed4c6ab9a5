"""The fit as users call it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.quantities import Quantity, quantity
from ..._core.runtime import require_memory
from ..._core.views import View, Viewed
from ..._core.warning import warn
from .._curves import Table
from .._families import FAMILIES
from .._model import KINDS, ZERO_STRENGTH, PropertyModel, as_span
from .._units import is_plain_number
from .._views import model_view
from ._bands import bands
from ._likelihood import ESTIMATORS
from ._moments import fit_moments
from ._parameters import Degrees, fit_parameters
from ._points import NOT_POSITIVE, OUTSIDE, USUAL_COUNT, as_points, find_bins, leave_out, left_out_notes
from ._slips import slips
from ._survey import WARN_BELOW, Survey

_SLOPES = {"increasing": 1, "decreasing": -1}


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Viewed):
    """The result of ``fit``, which makes it. It goes wherever a model does.

    Parameters
    ----------
    model
        An ordinary ``PropertyModel``.
    ranking
        The families, best first, with their criterion, Akaike ``weight`` and any objection.
    groups
        One row a temperature: the count, and the moments or parameters that the curves were fitted to; then the
        model's ``fitted_mean`` and ``fitted_std``, and the p-value of each against the results (``p_mean``, ``p_std``).
    points
        Every test result; ``left_out`` says why one was not used in full.
    bands
        ``low`` and ``high`` over ``quantile`` and ``temperature``: 90 % bootstrap bands around the 5, 50 and 95 %
        curves.
    notes
        What else a reader should know of this fit.

    Examples
    --------
    >>> import fireprob as fp
    >>> synthetic = fp.materials.get("jovanovic2020.conductivity").sample(8, [20, 400, 800], seed=1)
    >>> fit(synthetic, bootstrap=20, seed=1).groups["count"].tolist()
    [8, 8, 8]
    """

    model: PropertyModel
    ranking: pd.DataFrame
    groups: pd.DataFrame
    points: pd.DataFrame
    bands: xr.Dataset
    notes: tuple[str, ...]

    @property
    def left_out(self) -> pd.DataFrame:
        """The points that were not used in full, with the reason."""
        return self.points[self.points.left_out != ""]

    def view(self) -> View:
        """What a notebook shows of it.

        :meta private:
        """
        points = self.points.temperature.to_numpy(float), self.points.value.to_numpy(float)
        return model_view(self.model, points, [f"The dots are the {len(self.points)} test results.", *self.notes])

    def __repr__(self) -> str:
        return "\n".join([f"{self.model!r} fitted to {len(self.points)} points", *self.notes])


def _degrees(degree: Any) -> Degrees:
    pair = tuple(degree) if isinstance(degree, tuple | list) else (degree, degree)
    if len(pair) != 2 or any(each not in (None, 0, 1, 2, 3, 4) for each in pair):
        raise ValueError(f"degree = {degree!r} must be a whole number from 0 to 4, or a pair of them.")
    first, second = (None if each is None else int(each) for each in pair)
    return first, second


def fit(
    data: xr.Dataset | xr.DataArray | pd.DataFrame | Mapping[str, ArrayLike],
    method: str = "moments",
    *,
    name: str = "fitted",
    kind: str | None = None,
    units: str | None = None,
    family: str | None = None,
    degree: int | tuple[int, int] | None = None,
    monotonic: str | None = None,
    exponential: bool | None = None,
    bins: ArrayLike | None = None,
    tolerance: float = 5,
    min_count: int | None = None,
    temperature_range: tuple[float, float] | None = None,
    bootstrap: int = 200,
    seed: int | None = None,
) -> Fit:
    r"""Fit a property model to test results.

    The families are ranked by Akaike's criterion, for m fitted terms and n results, and by their Akaike weights:

    .. math::

        AIC = 2m - 2\ln L, \qquad AIC_c = AIC + \frac{2m(m + 1)}{n - m - 1}, \qquad
        w_i = \frac{e^{-\Delta_i/2}}{\sum_k e^{-\Delta_k/2}}

    The fit is tested against the results at each temperature. Where the method's formulas cannot follow them, as
    with a plateau and a knee, the mean and standard deviation become broken lines through the data. A misfit that
    remains gives a warning.

    A result that looks like a slip gives a warning that names its row. One below zero is left out. One that is only far
    from the others stays in, since it may be true.

    Parameters
    ----------
    data
        From ``io.read_measurements`` or ``PropertyModel.sample``, or a table with ``temperature`` (°C) and ``value``.
        Each row is a single test, not the mean of several.
    method
        ``"moments"``, the default: polynomials for the mean and standard deviation, then AIC over all points for twelve
        families. ``"parameters"``: maximum likelihood at each temperature for six families, summed AICc, then
        regression of the parameters.
    name
        Of the model; by default ``"fitted"``.
    kind
        As for ``PropertyModel``. By default what the data say, and else ``"other"``.
    units
        Those that the values are in. By default what the data say, and else those of the kind. Nothing is converted:
        an input that needs other units refuses the model.
    family
        Take this family, whatever the ranking. By default the best valid one.
    degree
        Of both curves, or a pair: 0 to 4. By default 2 for ``"moments"``; ``"parameters"`` picks what predicts best.
        Giving it, or ``exponential``, keeps the formulas even where they do not fit.
    monotonic
        For ``"moments"``: ``"increasing"`` or ``"decreasing"`` holds both the mean and the standard deviation to that.
        By default neither is held.
    exponential
        For ``"parameters"``: True forces the term in e^(−T_std) and False forbids it. By default the data decide.
    bins
        The centres of the bins in °C, not their edges. By default they are found from the data.
    tolerance
        Results within ± this many K of a centre form a bin: 0 to 200, by default 5.
    min_count
        The fewest results in a bin. For ``"moments"`` 2 or more: by default 5, or with a caution 4 or 3 where too few
        temperatures have that many. For ``"parameters"`` 4, or more.
    temperature_range
        (low, high) in °C, where the model is to hold; by default where there are data. Results outside it are left
        out. Beyond the data a broken line keeps its end value, or for a retention factor falls to zero at 1200 °C.
    bootstrap
        The replicates behind the bands: 20 or more, by default 200.
    seed
        A whole number that fixes the bootstrap; the model does not depend on it. With None, one is drawn and recorded.

    Returns
    -------
    Fit
        The ``model``, with the ``ranking`` of the families, the ``groups`` and ``points`` behind it, and its ``bands``.

    References
    ----------
    ``"moments"``: Jovanović et al. 2020, doi 10.14264/363ff91, Eq. 5.

    ``"parameters"``: Karaki and Naser 2022, doi 10.1002/fam.3116, Eqs. 1 to 3.

    Examples
    --------
    >>> import fireprob as fp
    >>> synthetic = fp.materials.get("jovanovic2020.conductivity").sample(30, [20, 200, 400, 600, 800], seed=1)
    >>> fit(synthetic, "moments").model.quantile(0.5, temperature=500).values.round(1)
    array([[1.2]])
    """
    by_moments = checks.choice("method", method, ("moments", "parameters")) == "moments"
    if by_moments and exponential is not None:
        raise ValueError(f"exponential does not apply to method = {method!r}.")
    if not by_moments and monotonic is not None:
        raise ValueError(f"monotonic does not apply to method = {method!r}.")
    if exponential not in (None, True, False):
        raise ValueError(f"exponential = {exponential!r} must be True, False or None.")
    if family is not None:
        checks.choice("family", family, FAMILIES if by_moments else ESTIMATORS)
    points, row_names = as_points(data)
    kind, units = _kind_and_units(data, kind, units)
    seed = checks.seed(seed)
    degrees = _degrees(degree)
    slope = 0 if monotonic is None else _SLOPES[checks.choice("monotonic", monotonic, _SLOPES)]
    tolerance = checks.number("tolerance", tolerance, Quantity("tolerance", "K", 0, 200))
    centres = None if bins is None else checks.vector("bins", bins, quantity("temperature"))
    span = None if temperature_range is None else as_span("temperature_range", temperature_range)
    if min_count is not None:
        min_count = checks.count("min_count", min_count, 2 if by_moments else 4)
    bootstrap = checks.count("bootstrap", bootstrap, 20)
    require_memory(8 * bootstrap * len(points), f"bootstrap = {bootstrap:,} of {len(points):,} points")

    if span:
        leave_out(points, ~points.temperature.between(*span), OUTSIDE)
    doubts = list(slips(points, row_names, is_never_negative=kind not in ("strain", "other")))
    for doubt in doubts:  # at once, since a slip may be why the fit fails
        warn(doubt)
    if not by_moments:
        leave_out(points, points.value <= 0, NOT_POSITIVE)
    moment_degrees = (2 if degrees[0] is None else degrees[0], 2 if degrees[1] is None else degrees[1])
    needed = max(*moment_degrees, 1) + 1 if by_moments else 3
    binned, notes = find_bins(points, centres, tolerance, min_count, needed, by_moments)
    is_small = by_moments and min_count is None and binned.size.min() < USUAL_COUNT
    survey = Survey(points[points.left_out == ""] if by_moments else points[binned.holds(points)], is_small)
    covered = float(survey.knots[0]), float(survey.knots[-1])
    span = span or covered

    fallback = survey if degrees == (None, None) and exponential is None else None
    if by_moments:
        outcome = fit_moments(points, binned, span, moment_degrees, slope, family, fallback)
    else:
        outcome = fit_parameters(points, binned, span, degrees, exponential, family, fallback)

    misfit = survey.misfit(outcome.family, outcome.parameters)
    if misfit.chance < WARN_BELOW:
        doubts.append(f"Misfit: the model does not follow the data: {misfit.where}.")
        advice = " Leave out degree= and exponential=." if fallback is None else ""
        warn(f"{doubts[-1]} Look at its figure.{advice}{' Leave out monotonic=.' if monotonic else ''}")
    if is_small:
        doubts.append(
            f"With only {binned.size.min()} results at a temperature, the scatter and the family are uncertain. The 5 "
            "and 95 % curves may lie too close together, so go by their bands, or add tests."
        )
        warn(doubts[-1])
    notes = [*doubts, *notes, *outcome.notes, *left_out_notes(points)]
    if span[0] < covered[0] - 50 or span[1] > covered[1] + 50:
        notes.append(f"The curves are extrapolated outside {covered[0]:.0f} to {covered[1]:.0f} °C.")

    curves = {key: _run_out(curve) if kind == "retention" else curve for key, curve in outcome.parameters.items()}
    model = PropertyModel(
        str(name),
        outcome.family,
        curves,
        kind=kind,
        units=units,
        temperature_range=span,
        data_range=covered,
        source=f"Fitted to {len(points)} points by the {method} method",
        caveats=" ".join(notes),
    )
    ranking = outcome.ranking
    ranking.insert(1, "chosen", ranking.family == outcome.family)
    tested = survey.compare(model.family, curves, [np.searchsorted(survey.rows, rows) for rows in binned.rows])
    groups = outcome.groups.join(tested[["fitted_mean", "fitted_std", "p_mean", "p_std"]])
    return Fit(model, ranking, groups, points, bands(model, survey, ranking, bootstrap, seed), tuple(notes))


def _run_out(curve: Any) -> Any:
    """A strength must not keep its last measured value."""
    if not isinstance(curve, Table) or curve.temperature[-1] >= ZERO_STRENGTH:
        return curve
    return Table((*curve.temperature, ZERO_STRENGTH), (*curve.value, 0.0))


def _kind_and_units(data: Any, kind: str | None, units: str | None) -> tuple[str, str | None]:
    """Those that the user gave, or else those that the data carry. Units of None are those of the kind."""
    if isinstance(data, xr.Dataset) and data.data_vars:
        data = data["value" if "value" in data else next(iter(data.data_vars))]
    carried = getattr(data, "attrs", {})
    if kind is None:
        carried_kind = carried.get("kind", data.name if isinstance(data, xr.DataArray) else None)
        kind = carried_kind if carried_kind in KINDS else "other"
    if units is None and not is_plain_number(carried_units := str(carried.get("units", ""))):
        units = carried_units
    return checks.choice("kind", kind, KINDS), units
