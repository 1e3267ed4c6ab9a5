"""A log of temperatures over time, in a wide or a long table."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...._core import checks
from ...._core.checks import Array
from ...._core.quantities import Quantity
from .._tables._cells import read_grid
from .._tables._columns import Column, listed, require_room, unstacked
from .._tables._layouts import find_layout
from .._tables._meaning import rise_words
from .._tables._numbers import MINUTES, TO_CELSIUS, folded, is_missing, known_unit
from .._tables._options import LogOptions, Source
from .._tables._table import Table, is_outside
from ._faults import Rules, find_faults
from ._time_columns import OtherClocks, time_column
from ._times import read_minutes

_SENSOR = re.compile(
    r"(sensor|channel|ch|thermocouple|probe|tag|device|depth|position|location)([ _]?(id|name|no\.?))?"
)
_NOT_TEMPERATURE = re.compile(
    r"(?<![a-z])(hrr\w*|mlr|heat.?release|(heat)?flux|power|pressure|load|force|deflection|displacement|strain|velocity|"
    r"flow|mass|weight|volt\w*|batt\w*|humidity|oxygen|o2|co2)(?![a-z])"
)
_START = Quantity("temperature at the start", "°C", -50, 100)
_FAR_OFF = 300.0  # K from a sound thermocouple: a marker of failure, and not a wrong unit


def _is_other_quantity(column: Column) -> bool:
    name = folded(column.name)
    is_temperature = re.search(r"temp|(?<![a-z])tc?(?![a-z])", name)
    return not column.unit and bool(_NOT_TEMPERATURE.search(name)) and not is_temperature


class _Readings(NamedTuple):
    """One sensor's, in the order of the file."""

    rows: Array  # indices of the table's rows
    celsius: Array


class Log:
    """A table with its time axis. ``read`` then takes the chosen sensors from it.

    Attributes
    ----------
    minutes
        Since ignition, for each row of the table.
    others, candidates
        Every column that can be asked for by name, and those of them that look like temperatures.
    time, temperatures, is_faulty
        After ``read``: the distinct times in order, and over (sensor, time) the readings in °C, NaN where there is
        none, and whether that is for a fault.
    gaps
        After ``read``: how many readings each sensor lacks.
    """

    def __init__(self, source: Source, options: LogOptions) -> None:
        grid = read_grid(source, options.sheet, options.encoding)
        table = Table(grid, find_layout(grid), options.decimal, options.missing)
        table.keep(options.where)
        self.table = table
        self.options = options
        self.reading = table.reading
        self.clock = time_column(table, options.time_column)
        self.minutes = read_minutes(table, self.clock, options)
        self.other_clocks = OtherClocks(table, self.clock, self.minutes)
        self.others = [each for each in table.columns if each is not self.clock]
        labels = [each for each in self.others if self._is_label(each)]
        self.candidates = self._temperature_columns({*labels, *self.other_clocks.columns})
        if len(self.candidates) == 1 and labels:  # a long table
            named = [each for each in labels if _SENSOR.fullmatch(folded(each.name))]
            self.others = self.candidates = unstacked((named or labels)[0], self.candidates[0])

    def _temperature_columns(self, excluded: set[Column]) -> list[Column]:
        numeric = [each for each in self.others if each.is_values and each not in excluded]
        numeric = [each for each in numeric if known_unit(each.unit) not in MINUTES]
        by_unit = [each for each in numeric if known_unit(each.unit) in TO_CELSIUS or each.unit in ("", "1")] or numeric
        return [each for each in by_unit if not _is_other_quantity(each)] or by_unit

    def _is_label(self, column: Column) -> bool:
        """Whether it names the sensor of each row."""
        is_named = bool(_SENSOR.fullmatch(folded(column.name)))
        if (column.is_numeric and not is_named) or column.rows is not None or any(map(is_missing, column.cells)):
            return False
        label_count = len(set(column.cells))
        times_repeat = 2 * len(set(self.clock.cells)) <= len(column.cells) + 1
        labels_repeat = 2 * label_count <= len(column.cells)
        return label_count > 1 and (times_repeat or (is_named and not column.is_numeric and labels_repeat))

    def read(self, sensors: list[Column], are_alike: bool) -> None:
        """``are_alike`` says that the sensors measure the same thing, so that one can stand in for another."""
        self.other_clocks.require_own(sensors, is_chosen=self.options.time_column is not None)
        self.sensors = [self.table.with_listed_unit(each) for each in sensors]
        self.gaps: dict[str, int] = {}
        self._refuse_mixed_rises()
        in_celsius = [self._celsius(sensor) for sensor in self.sensors]
        readings = [self._readings(*each) for each in zip(self.sensors, in_celsius, strict=True)]
        self.is_used = np.zeros(self.minutes.size, bool)
        for own in readings:
            self.is_used[own.rows] = True
        self.time = np.unique(self.minutes[self.is_used])
        if self.time.size < 2:
            raise ValueError(f"{listed(sensors)} holds fewer than two temperatures.")
        require_room(len(sensors), self.time.size)
        self.temperatures = np.array([self._on_axis(*each) for each in zip(self.sensors, readings, strict=True)])
        self.is_faulty = np.zeros(self.temperatures.shape, bool)
        self._account_for_impossible(readings, in_celsius, are_alike)
        self.reading.skip("no reading", self.table.row_numbers[~self.is_used])

    def _refuse_mixed_rises(self) -> None:
        if self.options.rise_from is not None:
            rises = [each for each in self.sensors if rise_words(each, self.table.values(each), self.table.remarks)]
            if 0 < len(rises) < len(self.sensors):
                raise ValueError(f"rise_from would be added to every column, but only {listed(rises)} holds a rise.")

    def _celsius(self, sensor: Column) -> Array:
        unit = self.options.temperature_unit
        if _is_other_quantity(sensor) and unit is None:
            raise ValueError(
                f"Column {sensor.header!r} has no unit, and its name is not that of a temperature. Choose another, "
                "or pass temperature_unit."
            )
        start = self.options.rise_from
        return self.table.celsius(sensor, unit, None if start is None else checks.number("rise_from", start, _START))

    def _readings(self, sensor: Column, celsius: Array) -> _Readings:
        """Those that are there and still stand. It counts the gaps."""
        rows = self.table.rows_of(sensor)
        is_filled = ~np.isnan(celsius)
        is_timed = ~np.isnan(self.minutes[rows])
        for row in rows[is_filled & ~is_timed]:
            raise ValueError(f"Row {self.table.row_numbers[row]} has a temperature but no time.")
        if gaps := int(np.sum(is_timed & ~is_filled)):
            self.gaps[sensor.header] = gaps
        stands = ~self._is_replaced(rows[is_filled])
        return _Readings(rows[is_filled][stands], celsius[is_filled][stands])

    def _is_replaced(self, rows: Array) -> Array:
        """Where the time goes back and runs over a span again, as after a restart, the later run counts."""
        minutes = self.minutes[rows]
        numbers = self.table.row_numbers[rows]
        is_replaced = np.zeros(rows.size, bool)
        steps = np.diff(minutes)
        if (steps >= 0).all() or (steps <= 0).all():
            return is_replaced
        starts = np.flatnonzero(steps < 0) + 1
        runs = np.split(minutes, starts)
        if all(run.size > 2 for run in runs) and runs[1][0] <= minutes[1] < runs[1][-1]:
            raise ValueError(
                f"The time starts again at row {numbers[starts[0]]}, so the table holds several tests. Keep one, or "
                "choose it by a column's label, as in where={'test': 'A'}."
            )
        # One row out of place is no restart: both runs must have several in the span that they share.
        pairs = pairwise(runs)
        if all(np.sum(old >= new[0]) > 1 and np.sum((new >= old[0]) & (new <= old[-1])) > 1 for old, new in pairs):
            earliest_later = np.minimum.accumulate(minutes[::-1])[::-1]
            for start in starts:
                is_replaced[:start] |= minutes[:start] >= earliest_later[start]
            self.reading.skip("replaced after a restart", numbers[is_replaced])
            self.reading.warn(
                f"The time goes back to {minutes[starts[0]]:g} min at row {numbers[starts[0]]}, as after a restart. "
                f"The later run replaces {is_replaced.sum()} earlier rows. Sort the rows by time if all should count."
            )
        else:
            self.reading.warn(f"The time goes back at row {numbers[starts[0]]}. The rows are sorted by time.")
        return is_replaced

    def _on_axis(self, sensor: Column, readings: _Readings) -> Array:
        """Over ``time``: the mean where a time is repeated, and NaN where there is no possible reading."""
        is_possible = ~is_outside(readings.celsius)
        rows = readings.rows[is_possible]
        celsius = readings.celsius[is_possible]
        time_indices = np.searchsorted(self.time, self.minutes[rows])
        counts = np.bincount(time_indices, minlength=self.time.size)
        mean = np.bincount(time_indices, celsius, self.time.size) / np.where(counts, counts, np.nan)
        if (differs := np.abs(mean[time_indices] - celsius) > 1e-9).any():
            repeating = self.table.row_numbers[rows[time_indices == time_indices[differs][0]]]
            self.reading.warn(
                f"Rows {repeating[0]} and {repeating[-1]} repeat a time. The mean of the readings is taken at "
                f"{np.unique(time_indices[differs]).size} such times in {sensor.header!r}."
            )
        return mean

    def _account_for_impossible(self, readings: list[_Readings], in_celsius: list[Array], are_alike: bool) -> None:
        """A reading such as -9999 is a fault where a sound sensor stands in for it, and otherwise an error."""
        hottest = np.fmax.reduce(self.temperatures)
        coldest = np.fmin.reduce(self.temperatures)
        for index, (sensor, own) in enumerate(zip(self.sensors, readings, strict=True)):
            is_impossible = is_outside(own.celsius)
            if not is_impossible.any():
                continue
            rows = own.rows[is_impossible]
            impossible = own.celsius[is_impossible]
            time_indices = np.searchsorted(self.time, self.minutes[rows])
            distance = np.fmax(np.abs(impossible - hottest[time_indices]), np.abs(impossible - coldest[time_indices]))
            if not (are_alike and (distance > _FAR_OFF).all()):
                self.table.require_range(sensor, in_celsius[index])
            self.is_faulty[index, time_indices] = True
            self.reading.warn(
                f"{sensor.header!r} reads {impossible[0]:g} °C in row {self.table.row_numbers[rows[0]]}, which is no "
                f"temperature. {rows.size} such readings are left out."
            )

    def bridged(self) -> Array:
        """``temperatures`` with straight lines across the gaps, though not where a sensor was faulty."""
        lines = [
            np.interp(self.time, self.time[known], own[known], np.nan, np.nan) if known.any() else own
            for own, known in zip(self.temperatures, ~np.isnan(self.temperatures), strict=True)
        ]
        return np.where(self.is_faulty, np.nan, lines)

    def leave_out_faults(self, rules: Rules) -> None:
        for fault in find_faults(self.temperatures, self.bridged(), rules):
            self.temperatures[fault.sensor, fault.time_indices] = np.nan
            self.is_faulty[fault.sensor, fault.time_indices] = True
            times = self.time[fault.time_indices]
            self.reading.warn(
                f"Thermocouple {self.sensors[fault.sensor].header!r} {fault.kind}: {times.size} of its readings, from "
                f"{times[0]:g} to {times[-1]:g} min, are left out. Pass keep_faults=True if they are real."
            )

    def finish(self, skips_early_rows: bool) -> str:
        """The account of what was read. Its warnings are given now."""
        is_early = (self.minutes < 0) & skips_early_rows
        self.reading.skip("before ignition", self.table.row_numbers[is_early])
        return self.reading.finish(self.table.row_numbers[self.is_used & ~is_early])
