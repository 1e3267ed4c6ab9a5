"""Test results as a table of points, and their grouping by temperature."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from ..._core import checks
from ..._core.checks import Array
from .._curves import Curve

# Why a point is not used in full, as ``Fit.left_out`` gives it.
NO_NUMBER = "no number"
OUTSIDE = "outside temperature_range"
NEGATIVE = "below zero"
NOT_POSITIVE = "zero or less, which four of the six families cannot give"
ZERO = "zero: in the curves, not in the ranking"
FLAT = "no scatter at this temperature: in the curves, not in the ranking"
FLAT_LEVEL = "no scatter at this temperature: sets the level, not the scatter or the ranking"
UNBINNED = "in no bin: in the ranking, not in the curves"
TOO_FEW = "too few results at this temperature"
_TOLD = {
    NO_NUMBER: "The fit leaves out {} with an empty temperature or value.",
    OUTSIDE: "The fit leaves out {} beyond the range of temperatures that was asked for.",
    NOT_POSITIVE: "The fit leaves out {} of zero or less, which this method cannot take. That raises its curves.",
    ZERO: "The curves take in {} of zero, but the choice of the family does not.",
    FLAT: "The curves take in {} at a temperature with no scatter, but the choice of the family does not.",
    FLAT_LEVEL: "The level takes in {} at a temperature with no scatter, but the scatter and the family do not.",
    UNBINNED: "The choice of the family takes in {} at temperatures with few tests, but the curves do not.",
    TOO_FEW: "The fit leaves out {} at temperatures with too few tests.",
}
_IN_WORDS = {"mean": "the mean", "std": "the standard deviation", "scale": "the scale", "shape": "the shape"}
USUAL_COUNT = 5  # the fewest results in a bin, for the method of moments
_FEWEST = 3  # where a small programme has no fuller ones


class Outcome(NamedTuple):
    """What a method finds."""

    family: str
    parameters: Mapping[str, Curve]
    ranking: pd.DataFrame
    groups: pd.DataFrame
    notes: list[str]


class Bins(NamedTuple):
    """The groups of results that share a test temperature, coldest first."""

    rows: list[Array]  # of ``points``
    temperature: Array  # the mean of each bin
    size: Array
    has_scatter: Array

    @classmethod
    def of(cls, points: pd.DataFrame, groups: list[Array]) -> Bins:
        temperature = points.temperature.to_numpy()
        value = points.value.to_numpy()
        return cls(
            rows=groups,
            temperature=np.array([temperature[rows].mean() for rows in groups]),
            size=np.array([rows.size for rows in groups]),
            has_scatter=np.array([has_scatter(value[rows]) for rows in groups], bool),
        )

    def holds(self, points: pd.DataFrame, which: Array | None = None) -> Array:
        """Whether each point lies in a bin, or in one of those marked in ``which``."""
        chosen = self.rows if which is None else compress(self.rows, which)
        return np.isin(np.arange(len(points)), [row for rows in chosen for row in rows])


def as_points(data: Any) -> tuple[pd.DataFrame, Array]:
    """Columns ``temperature``, ``value`` and ``left_out``, which holds a reason or nothing; and each row's name.

    That is its number in the file that it was read from, or else its label in the table.
    """
    if isinstance(data, xr.Dataset) and "value" not in data and len(data.data_vars) == 1:
        data = data[next(iter(data.data_vars))]
    if isinstance(data, xr.DataArray):
        data = data.to_dataset(name="value")
    if isinstance(data, xr.Dataset) and "value" in data and "temperature" in data.variables:
        units = str(data["temperature"].attrs.get("units", "°C"))
        if units.lower().removeprefix("deg").strip("°º _") in ("k", "kelvin", "f", "fahrenheit"):
            raise ValueError(f"data has its temperature in {units}, but °C are needed. Convert it.")
        data = data.to_dataframe().reset_index()
    if not (isinstance(data, pd.DataFrame | dict) and "temperature" in data and "value" in data):
        raise ValueError(
            "data needs columns 'temperature' (°C) and 'value'. io.read_measurements makes them from a file or table."
        )
    table = pd.DataFrame(data)
    row_names = np.asarray(table.get("row", table.index))
    table = table.reset_index(drop=True)
    missing = table[["temperature", "value"]].isna().any(axis=1)
    if missing.all():
        raise ValueError("data holds no test results.")
    checks.vector("temperature", table.temperature[~missing])
    checks.vector("value", table.value[~missing])
    points = table[[name for name in ("temperature", "value", "series", "row") if name in table]]
    points = points.astype({"temperature": float, "value": float})
    return points.assign(left_out=np.where(missing, NO_NUMBER, "")), row_names


def leave_out(points: pd.DataFrame, rows: Any, reason: str) -> None:
    """A point keeps its first reason."""
    points.loc[points.index.isin(points.index[rows]) & (points.left_out == ""), "left_out"] = reason


def left_out_notes(points: pd.DataFrame) -> list[str]:
    """A sentence for each reason."""
    counts = points.left_out.value_counts()
    return [
        _TOLD[reason].format(f"{count} {'result' if count == 1 else 'results'}")
        for reason, count in counts.items()
        if reason in _TOLD
    ]


def _group(points: pd.DataFrame, tolerance: float, min_count: int, centres: Array | None) -> list[Array]:
    """The rows of each bin, coldest first. With no centres given, the fullest window is taken again and again."""
    temperature = points.temperature.to_numpy()
    free = (points.left_out == "").to_numpy().copy()
    groups = []
    tolerance += 1e-9
    waiting = None if centres is None else list(centres)
    while free.any() and waiting != []:
        if waiting is None:
            ordered = np.sort(temperature[free])
            sizes = np.searchsorted(ordered, ordered + 2 * tolerance, side="right") - np.arange(ordered.size)
            if sizes.max() < min_count:
                break
            centre = ordered[sizes.argmax()] + tolerance - 1e-10
        else:
            centre = waiting.pop()
        rows = np.flatnonzero(free & (np.abs(temperature - centre) <= tolerance))
        if rows.size >= min_count:
            groups.append(rows)
            free[rows] = False
    return sorted(groups, key=lambda rows: temperature[rows].mean())


def clusters(temperature: Array) -> list[Array]:
    """Every position once, coldest first. Distinct test temperatures stay apart; a continuum gives about twelve."""
    low, counts = np.unique(np.round(temperature), return_counts=True)
    high = low.copy()  # each cluster runs from low to high
    centre = low.copy()
    span = np.ptp(low)
    while low.size > 2:
        distance = np.diff(centre)
        width = high - low
        blurred = (np.minimum(counts[1:], counts[:-1]) < 2) | (width[1:] + width[:-1] > low[1:] - high[:-1])
        close = distance < span / np.where(blurred, 16, 100)
        if not close.any():
            break
        i = np.where(close, distance**2 / (1 / counts[1:] + 1 / counts[:-1]), np.inf).argmin()  # Ward's criterion
        centre[i] = np.average(centre[i : i + 2], weights=counts[i : i + 2])
        high[i] = high[i + 1]
        counts[i] += counts[i + 1]
        low = np.delete(low, i + 1)
        high = np.delete(high, i + 1)
        centre = np.delete(centre, i + 1)
        counts = np.delete(counts, i + 1)
    index = np.searchsorted(high, np.round(temperature))
    return [np.flatnonzero(index == each) for each in range(high.size)]


def find_bins(
    points: pd.DataFrame, centres: Array | None, tolerance: float, min_count: int | None, needed: int, by_moments: bool
) -> tuple[Bins, list[str]]:
    """At least ``needed`` bins, and a note if they had to be wider than ``tolerance``.

    With no ``min_count``, the method of moments takes bins as full as there are, from ``USUAL_COUNT`` down. That of
    parameters needs four results for its AICc, and only bins with scatter count for it.
    """
    usual = range(USUAL_COUNT, _FEWEST - 1, -1) if by_moments else [4]
    for count in usual if min_count is None else [min_count]:
        bins, notes = _bins_of(points, centres, tolerance, count, needed, by_moments)
        found = bins.size.size if by_moments and bins.has_scatter.any() else bins.has_scatter.sum()
        if found >= needed:
            return bins, notes
    advice = "Add tests" if by_moments else f"Add tests, or take the method 'moments', which makes do with {_FEWEST}"
    raise ValueError(
        f"Too little data: the fit needs {needed} temperatures with {count} or more scattered results within "
        f"±{tolerance:g} K, and these {len(points)} points give {found}. {advice}. "
        "A lower min_count= or degree=, or a wider tolerance=, asks less of the data."
    )


def _bins_of(
    points: pd.DataFrame, centres: Array | None, tolerance: float, min_count: int, needed: int, by_moments: bool
) -> tuple[Bins, list[str]]:
    groups = _group(points, tolerance, min_count, centres)
    usable = points[points.left_out == ""]
    notes = []
    most_are_unbinned = 2 * sum(map(len, groups)) < len(usable)
    wants_wider = len(groups) < needed or (most_are_unbinned and not by_moments)
    if centres is None and len(usable) and wants_wider:
        wide = [usable.index.to_numpy()[cell] for cell in clusters(usable.temperature.to_numpy())]
        wide = [rows for rows in wide if rows.size >= min_count]
        if len(wide) >= needed:
            groups = wide
            notes.append(f"The temperatures are scattered, so the bins are wider than ±{tolerance:g} K.")
    return Bins.of(points, groups), notes


def has_scatter(values: Array) -> bool:
    return bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def akaike_weights(criteria: Array) -> Array:
    """Karaki and Naser 2022, Eq. 2."""
    likelihood = np.exp(-(criteria - np.min(criteria)) / 2)
    return likelihood / likelihood.sum()


def r_squared_note(parameter: str, score: float) -> str:
    return f"The curve of {_IN_WORDS.get(parameter, parameter)} has an R² of {score:.3f}."


def r_squared(observed: Array, fitted: Array) -> float:
    """Karaki and Naser 2022, Eq. 3."""
    spread = np.sum((observed - observed.mean()) ** 2)
    return float(1 - np.sum((observed - fitted) ** 2) / spread) if spread > 0 else 1.0
