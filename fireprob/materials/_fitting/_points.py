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


def as_points(data: Any) -> pd.DataFrame:
    """Columns ``temperature``, ``value`` and ``left_out``, which holds a reason or nothing."""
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
    table = pd.DataFrame(data).reset_index(drop=True)
    missing = table[["temperature", "value"]].isna().any(axis=1)
    if missing.all():
        raise ValueError("data holds no test results.")
    checks.vector("temperature", table.temperature[~missing])
    checks.vector("value", table.value[~missing])
    points = table[[name for name in ("temperature", "value", "series", "row") if name in table]]
    return points.astype({"temperature": float, "value": float}).assign(left_out=np.where(missing, "no number", ""))


def leave_out(points: pd.DataFrame, rows: Any, reason: str) -> None:
    """A point keeps its first reason."""
    points.loc[points.index.isin(points.index[rows]) & (points.left_out == ""), "left_out"] = reason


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
    points: pd.DataFrame, centres: Array | None, tolerance: float, min_count: int, needed: int, by_moments: bool
) -> tuple[Bins, list[str]]:
    """At least ``needed`` bins, and a note if they had to be wider than ``tolerance``.

    The method of parameters uses binned results only, and only bins with scatter count for it.
    """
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
    bins = Bins.of(points, groups)
    found = len(groups) if by_moments and bins.has_scatter.any() else bins.has_scatter.sum()
    if found < needed:
        raise ValueError(
            f"Too little data: the fit needs {needed} temperatures with {min_count} or more scattered results within "
            f"±{tolerance:g} K, and these {len(points)} points give {found}. Add tests, lower min_count or degree, or "
            "widen tolerance."
        )
    return bins, notes


def has_scatter(values: Array) -> bool:
    return bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def akaike_weights(criteria: Array) -> Array:
    """Karaki and Naser 2022, Eq. 2."""
    likelihood = np.exp(-(criteria - np.min(criteria)) / 2)
    return likelihood / likelihood.sum()


def r_squared(observed: Array, fitted: Array) -> float:
    """Karaki and Naser 2022, Eq. 3."""
    spread = np.sum((observed - observed.mean()) ** 2)
    return float(1 - np.sum((observed - fitted) ** 2) / spread) if spread > 0 else 1.0
