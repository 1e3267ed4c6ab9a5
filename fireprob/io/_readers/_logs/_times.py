"""A log's time axis, in minutes since ignition."""

from __future__ import annotations

import datetime
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from ...._core import checks
from ...._core.checks import Array
from ...._core.quantities import Quantity
from .._tables._clocks import DAY, Moment, day_number, moment
from .._tables._columns import Column, carried_on, listed
from .._tables._layouts import BARE
from .._tables._numbers import MINUTES, Cell, as_text, folded, is_missing, known_unit, to_number
from .._tables._options import Ignition, LogOptions
from .._tables._table import Table, unit_of
from ._time_columns import is_dates, is_named_time, serial_days

_SPREADSHEET_ORIGIN = datetime.datetime(1899, 12, 30)
_STATED_UNIT = re.compile(r"(?<![a-z])(?:time|zeit)s?(?: is| are)?(?: in |\W*units?\W+| ?[(\[/] ?)([a-z]+)(?!\W*\d)\b")
_HALF_DAY = DAY / 2
_ORDERS = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}
_EPOCH = 1e7  # min: a time this large counts from 1904 or 1970


def _moments(table: Table, column: Column) -> list[Moment | None]:
    found = []
    for row, cell in enumerate(column.cells):
        text = as_text(cell)
        if re.fullmatch(r"\d\d?\.\d\d\.\d\d", text) and is_named_time(column):  # 10.05.00 could be a date too
            text = text.replace(".", ":")
        found.append(None if is_missing(cell) else moment(text))
        if found[-1] is None and not is_missing(cell):
            raise ValueError(
                f"{table.place(column, row)}: {cell!r:.60} is not a time. Write times as numbers, h:mm:ss or "
                "2024-01-31 14:00:00."
            )
    return found


def _unwrapped(minutes: Array, period: float) -> Array:
    """A clock that starts again, where that puts the rows in order."""
    known = ~np.isnan(minutes)
    steps = np.diff(minutes[known])
    counted = np.unwrap(minutes[known], period=period)
    in_order = [(each >= 0).all() or (each <= 0).all() for each in (steps, np.diff(counted))]
    is_rising = (steps >= 0).all() and (steps.size > 1 or minutes[known][0] == 0)
    if in_order[1] and not is_rising and not (in_order[0] and steps.size > 1) and np.nanmax(minutes) <= period + 60:
        minutes = minutes.copy()
        minutes[known] = counted
    return minutes


def _is_am_pm(column: Column) -> bool:
    return bool(column.filled) and {folded(cell) for cell in column.filled} <= {"am", "pm"}


class _Clock:
    """A column of dates or clocks, in minutes on one axis."""

    def __init__(self, table: Table, column: Column, unit: str | None, dayfirst: bool | None) -> None:
        self.table = table
        self.column = column
        self.order = "dmy"
        moments = _moments(table, column)
        given = [each for each in moments if each]
        others = [each for each in table.columns if each is not column and each.rows is None]
        date_column = next(filter(is_dates, others), None)
        am_pm_column = next(filter(_is_am_pm, others), None)

        is_time_of_day = am_pm_column or (date_column and unit != "min")
        is_short = any(each.is_short for each in given) and not is_time_of_day
        if is_short and unit not in ("min", "h"):
            row = next(row for row, each in enumerate(moments) if each and each.is_short)
            raise ValueError(
                f"{table.place(column, row)}: {column.cells[row]!r} could be minutes or hours. "
                "Pass time_unit='min' or 'h'."
            )
        self.scale = 1 / 60 if is_short and unit == "min" else 1.0  # a:b is then minutes and seconds
        self.zone = given[0].zone
        minutes = np.array([self._time_of_day(each) - each.zone if each else np.nan for each in moments])
        if am_pm_column:
            is_pm = np.array([folded(cell) == "pm" for cell in am_pm_column.cells])
            minutes = minutes % _HALF_DAY + _HALF_DAY * is_pm

        days = self._days(date_column) if date_column else [each.date if each else "" for each in moments]
        if any(days):
            minutes = self._dated(minutes, days, dayfirst)
        if len(set(days) - {""}) <= 1:
            midnight = np.nanmin(minutes) // DAY * DAY if any(days) and not self.zone else 0
            has_am_pm = bool(am_pm_column) or any(each.has_half for each in given)
            minutes = self._counted_on(minutes - midnight, has_am_pm) + midnight
        self.minutes = minutes

    def _days(self, date_column: Column) -> list[str]:
        """Each row's date as written."""
        self.table.reading.column("Date", date_column, "as dates")
        return carried_on(each.date if each else "" for each in _moments(self.table, date_column))

    def _counted_on(self, minutes: Array, has_am_pm: bool) -> Array:
        """Past the hour, noon or midnight, where the clock starts again and no date tells."""
        hours = minutes[~np.isnan(minutes)] / 60
        is_twelve_hour = not has_am_pm and ((hours >= 1) & (hours < 13)).all()
        period = 60 if self.scale < 1 else _HALF_DAY if is_twelve_hour else DAY
        counted = _unwrapped(minutes, period)
        header = self.column.header
        if not np.allclose(counted, minutes, rtol=0, atol=1e-3, equal_nan=True):
            self.table.reading.note(f"The clock in {header!r} starts again during the log, and is counted on.")
        elif np.ptp(hours) > 20 and np.diff(hours).min() < -12:
            raise ValueError(f"The clock in {header!r} passes midnight, out of order. Give dates, or sort it.")
        return counted

    def _time_of_day(self, found: Moment) -> float:
        return found.minutes * (self.scale if found.is_short else 1)

    def _dated(self, minutes: Array, days: list[str], dayfirst: bool | None) -> Array:
        if untold := [row for row, day in enumerate(days) if not day and not np.isnan(minutes[row])]:
            raise ValueError(f"{self.table.place(self.column, untold[0])} has no date, and other rows have one.")
        readings = {}
        for order in {None: _ORDERS, True: ["dmy"], False: ["mdy", "ymd"]}[dayfirst]:
            numbers = {day: day_number(day, order) if day else 0 for day in set(days)}
            if None not in numbers.values():
                readings[order] = minutes + DAY * np.array([numbers[day] for day in days])
        if not readings:
            raise ValueError(
                f"The dates {listed(list(dict.fromkeys(filter(None, days))))} fit no one order of day and month"
                f"{'' if dayfirst is None else f' with dayfirst = {dayfirst}'}."
            )
        spans = {order: np.nanmax(each) - np.nanmin(each) for order, each in readings.items()}
        self.order = min(spans, key=lambda order: round(spans[order], 3))
        swapped = spans.get({"dmy": "mdy", "mdy": "dmy", "ymd": "dmy"}[self.order], 0)
        if swapped > spans[self.order] + 1:
            self.table.reading.warn(
                f"Day and month could be swapped in dates such as {next(filter(None, days))!r}. They are read as "
                f"{_ORDERS[self.order]}, so the log lasts {spans[self.order]:g} min and not {swapped / DAY:.0f} days. "
                "Pass dayfirst to say which is meant."
            )
        return readings[self.order]

    def at(self, found: Moment) -> float:
        """A time with no date is its occurrence nearest to the log."""
        start = np.nanmin(self.minutes)
        end = np.nanmax(self.minutes)
        minutes = self._time_of_day(found) - (found.zone or self.zone)
        if found.date and start > _EPOCH:
            return minutes + DAY * (day_number(found.date, self.order) or np.inf)
        return minutes + DAY * max(np.ceil((start - minutes - max(DAY - (end - start), 0) / 2) / DAY), 0)


def _ignition_time(
    table: Table, ignition: Ignition, clock: _Clock | None, minutes: Array, dayfirst: bool | None
) -> float:
    """On the axis of ``minutes``."""
    origin = np.nanmin(minutes) if clock or np.nanmin(minutes) > _EPOCH else 0.0
    if isinstance(ignition, datetime.timedelta):
        return origin + ignition.total_seconds() / 60
    if not isinstance(ignition, str | datetime.datetime | datetime.time | np.datetime64):
        return origin + checks.number("ignition", ignition, Quantity("ignition", "min"))
    if (span := re.fullmatch(r"(-?\d+\.?\d*) ?([a-z]+)", str(ignition))) and known_unit(span[2]) in MINUTES:
        return origin + float(span[1]) * MINUTES[str(known_unit(span[2]))]
    if (found := moment(str(ignition))) is None:
        raise ValueError(f"ignition = {ignition!r} is no time. Pass minutes, or text such as '300 s' or '10:05:00'.")
    if clock:
        return clock.at(found)
    beside = next((each for each in table.columns if each.is_clock and each.rows is None and not is_dates(each)), None)
    if beside is None:
        raise ValueError(f"ignition = {ignition!r} is a time of day, and the log has no clock. Pass it in minutes.")
    clock = _Clock(table, beside, "h", dayfirst)
    return clock.at(found) + float(np.nanmedian(minutes - clock.minutes))


def _as_timestamps(days: Array) -> list[Cell]:
    """A spreadsheet's dates as text, to the hundredth of a second that their digits hold."""
    seconds = np.round(days * DAY * 60, 2)
    return ["" if np.isnan(each) else str(_SPREADSHEET_ORIGIN + datetime.timedelta(seconds=each)) for each in seconds]


def _counts(table: Table, column: Column) -> Array:
    """A column of times. A marker such as 0 or 1372 is a time like any other where it is in step with those around."""
    counts = table.values(column)
    known = pd.Series(counts, copy=True)
    before = known.ffill().to_numpy()
    after = known.bfill().to_numpy()
    longest_step = known.dropna().diff().abs().max()
    for row in np.flatnonzero(np.isnan(counts)):
        with suppress(ValueError):  # the cell is empty, or its marker is no number
            count = to_number(column.cells[row], table.decimal)
            is_between = (count - before[row]) * (after[row] - count) >= 0
            is_first = np.isnan(before[row]) and (count == 0 or abs(after[row] - count) <= longest_step)
            is_last = np.isnan(after[row]) and abs(count - before[row]) <= longest_step
            if is_between or is_first or is_last:
                counts[row] = count
    return counts


def _counted_minutes(table: Table, column: Column, given: str | None) -> Array:
    """From a column of plain numbers."""
    unit = unit_of(column, given, "time_unit", MINUTES)
    if unit is None:
        owner = (
            "The table has no header, so its times have" if table.layout == BARE else f"Column {column.header!r} has"
        )
        raise ValueError(f"{owner} no unit. Pass time_unit='s', 'min' or 'h'.")
    table.reading.column("Time", column, f"in {unit}")
    minutes = _counts(table, column) * MINUTES[unit]
    if not known_unit(column.unit):  # the user's word is all there is
        for text in table.titles:
            stated = _STATED_UNIT.search(folded(text))
            if stated and known_unit(stated[1]) in MINUTES.keys() - {unit}:
                raise ValueError(f"time_unit = {given!r} contradicts the file, which says {text!r:.100}.")
        duration = np.fmax.reduce(minutes) - np.fmin.reduce(minutes)
        if 0 < duration < 1:
            table.reading.warn(
                f"With time_unit = {given!r} the log lasts only {duration:.3g} min. If its times are a spreadsheet's "
                "fractions of a day, format them as h:mm:ss."
            )
    return minutes


def read_minutes(table: Table, column: Column, options: LogOptions) -> Array:
    """Since ignition, for each row; NaN where a row has no time."""
    ignition = options.ignition
    dayfirst = options.dayfirst
    checks.instance("dayfirst", dayfirst, (bool, type(None)), "True, False or None")
    clock = None
    if column.is_clock:
        table.reading.column("Time", column, "as a clock")
        clock = _Clock(table, column, known_unit(str(options.time_unit or column.unit)), dayfirst)
    elif (days := serial_days(table, column)) is not None:
        table.reading.column("Time", column, "as a spreadsheet's dates")
        if options.time_unit is not None:
            table.reading.warn(f"Column {column.header!r} holds a spreadsheet's dates, so time_unit is not used.")
        clock = _Clock(table, replace(column, cells=_as_timestamps(days)), None, dayfirst)
    minutes = clock.minutes if clock else _counted_minutes(table, column, options.time_unit)
    if np.isnan(minutes).all():
        raise ValueError(f"Column {column.header!r} holds no times.")
    start = np.nanmin(minutes)
    end = np.nanmax(minutes)
    if ignition is None:
        if not (clock or start > _EPOCH):
            return minutes
        if start > 0:
            table.reading.warn(
                f"Times count from the earliest entry in column {column.header!r}. Pass ignition if not."
            )
        return np.round(minutes - start, 6)
    zero = _ignition_time(table, ignition, clock, minutes, dayfirst)
    if not start - 60 <= zero < end:
        raise ValueError(
            f"ignition = {ignition!r} is {zero - start:g} min after the first row, outside the log's {end - start:g} "
            "min. A number is in min."
        )
    side = "after" if zero >= start else "before"
    (table.reading.note if zero >= start - 1e-6 else table.reading.warn)(
        f"Times count from ignition, {round(abs(zero - start), 4):g} min {side} the first row."
    )
    return np.round(minutes - zero, 6)
