"""Results that look like slips of the pen: a wrong sign, or a decimal point out of place."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from ..._core.checks import Array
from ._points import NEGATIVE, clusters, leave_out

# A slip lies beyond both of these, from the median at its temperature.
_TIMES_OFF = 2.5
_DEVIATIONS = 6.0
_TIMES_ALL_OTHERS = 4.0  # so far above every other result, it is one however wide the scatter
_NEXT_TO_NOTHING = 0.02  # of the highest median: ratios to less than this mean little
_MOST_NAMED = 5


def _surroundings(temperature: Array, value: Array) -> tuple[Array, Array, Array]:
    """At each result: the median, a robust coefficient of variation, and whether others share its temperature."""
    cells = [cell for cell in clusters(temperature) if cell.size > 2] or [np.arange(value.size)]
    at = [temperature[cell].mean() for cell in cells]
    median = np.interp(temperature, at, [np.median(value[cell]) for cell in cells])
    has_company = np.zeros(value.size, bool)
    for cell in cells:
        median[cell] = np.median(value[cell])
        has_company[cell] = True
    offset = (value - median) / np.where(median == 0, np.inf, median)
    # A few results show their scatter poorly, so that of the next temperatures counts too, where it is larger.
    covs = []
    for index, cell in enumerate(cells):
        around = np.concatenate(cells[max(index - 1, 0) : index + 2])
        scattered = [offset[rows][offset[rows] != 0] for rows in (cell, around)]
        spreads = [np.median(np.abs(each)) / stats.norm.ppf(0.75) if each.size > 2 else 0 for each in scattered]
        covs.append(max(spreads))
    return median, np.interp(temperature, at, covs), has_company


def _named(points: pd.DataFrame, median: Array, which: Array) -> str:
    found = [
        f"row {point.row} has {point.value:.4g} at {point.temperature:.0f} °C, where the median is {usual:.3g}"
        for point, usual in zip(points[which].itertuples(), median[which], strict=True)
    ]
    more = f"; and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
    return "; ".join(found[:_MOST_NAMED]) + more


def slips(points: pd.DataFrame, row_names: Array, is_never_negative: bool) -> Iterator[str]:
    """A sentence on each kind of slip among the points. Those that cannot be true are left out."""
    usable = points.assign(row=row_names)[points.left_out == ""]
    if len(usable) < 3:
        return
    value = usable.value.to_numpy()
    median, cov, has_company = _surroundings(usable.temperature.to_numpy(), value)
    is_clear = np.abs(median) > _NEXT_TO_NOTHING * np.abs(median).max()
    ratio = np.divide(value, median, out=np.ones(value.size), where=is_clear)
    # Scatter that is wide is skewed too, so a high result is judged by its logarithm.
    is_high = ratio > np.maximum(_TIMES_OFF, np.exp(np.minimum(_DEVIATIONS * cov, 50)))
    is_high |= np.abs(value) > _TIMES_ALL_OTHERS * np.sort(np.abs(value))[-2]
    is_low = has_company & (ratio < np.minimum(1 / _TIMES_OFF, 1 - _DEVIATIONS * cov))
    is_turned = (ratio < -1 / _TIMES_OFF) & (np.mean(value < 0) < 0.1)
    is_negative = (value < 0) & (is_never_negative | ((median > 0) & (is_low | is_turned)))
    if is_negative.any():
        leave_out(points, usable.index[is_negative], NEGATIVE)
        yield f"A result below zero is taken as a slip, and left out: {_named(usable, median, is_negative)}."
    if (is_wild := (is_high | is_low) & ~is_negative).any():
        yield (
            f"A result lies far from the others, and distorts the fit: {_named(usable, median, is_wild)}. If it is a "
            "slip, correct it and fit again."
        )
