"""Which column of a log holds its times, and whether another column keeps different ones."""

from __future__ import annotations

import re
from contextlib import suppress

import numpy as np

from ...._core.checks import Array
from .._tables._clocks import DAY, moment
from .._tables._columns import Column, listed, select
from .._tables._numbers import MINUTES, as_text, folded, known_unit
from .._tables._table import Table

_TIME = re.compile(r"(?<![a-z])(time|timestamp|datetime|elapsed|duration|zeit|uhrzeit|tijd|temps|tiempo)(?![a-z])")
_DATE = re.compile(r"dat(e|um)")
_EPOCH = 1e8  # a count this large is of the seconds since 1904 or 1970
_SERIAL_DAYS = (20_000, 80_000)  # a spreadsheet's numbers for the days of 1954 and 2119


def _has_time_in_name(column: Column) -> bool:
    return bool(_TIME.search(folded(column.name)))


def is_named_time(column: Column) -> bool:
    """And not date."""
    return _has_time_in_name(column) and not _DATE.search(folded(column.name))


def is_dates(column: Column) -> bool:
    """Days with no time of day, which a workbook writes as midnight."""
    if not column.is_clock or (is_named_time(column) and re.fullmatch(r"[\d.]{7,8}", as_text(column.filled[0]))):
        return False
    return all((found := moment(as_text(cell))) and found.date and not found.minutes for cell in column.filled)


def serial_days(table: Table, column: Column) -> Array | None:
    """Its numbers, if they are a spreadsheet's dates such as 45300.4. No log counts so far and moves so little."""
    if not column.is_numeric or column.is_clock or known_unit(column.unit):
        return None
    days = table.values(column)
    known = days[~np.isnan(days)]
    longest = 60 if _DATE.search(folded(column.name)) else 5
    is_serial = known.size and _SERIAL_DAYS[0] < known.min() < _SERIAL_DAYS[1] and 0 < np.ptp(known) < longest
    return days if is_serial and (known % 1).any() else None


def time_column(table: Table, wanted: str | None) -> Column:
    if wanted is not None:
        named = select("time_column", wanted, table.columns)  # a date and a clock may both be named
        chosen = next((each for each in named if not is_dates(each)), named[0])
        if chosen.rows is not None:
            raise ValueError(f"time_column = {wanted!r} is one of several curves that each have their own times.")
        return chosen
    if table.key and not is_dates(table.key):
        return table.key
    numeric = [each for each in table.columns if each.is_numeric and each.rows is None and not is_dates(each)]
    clocks = [each for each in numeric if each.is_clock]
    with_unit = [each for each in numeric if known_unit(each.unit) in MINUTES]
    with_unit = [each for each in with_unit if not (clocks and folded(each.header) == "ms")]
    by_name = list(filter(_has_time_in_name, numeric))
    found = (
        [each for each in with_unit if _has_time_in_name(each)]
        or with_unit
        or clocks
        or by_name
        or [each for each in numeric if _DATE.search(folded(each.name)) and serial_days(table, each) is not None]
        or [each for each in numeric[:1] if folded(each.name) in ("t", "x", "s")]
    )
    if not found:
        raise ValueError(f"No time column was recognised among {listed(table.columns)}. Pass time_column.")
    if len({folded(each.unit) for each in found}) < len(found) or len({len(each.filled) for each in found}) > 1:
        raise ValueError(f"Several columns hold times: {listed(found)}. Pass time_column.")
    return found[0]


class OtherClocks:
    """The further columns of times in a log. A sensor belongs to the nearest one on its left."""

    def __init__(self, table: Table, clock: Column, minutes: Array) -> None:
        self.table = table
        self.clock = clock
        self.minutes = minutes
        self.columns = [each for each in table.columns if each is not clock and self._holds_times(each)]

    def _holds_times(self, column: Column) -> bool:
        if not column.is_numeric or column.rows is not None:
            return False
        if column.is_clock:
            return not is_dates(column)
        is_namesake = re.sub(r"[\W\d_]", "", column.name) == re.sub(r"[\W\d_]", "", self.clock.name)  # t and t2
        is_named = not column.unit and (_has_time_in_name(column) or (is_namesake and column.filled[0] in ("0", 0.0)))
        if is_named or known_unit(column.unit) in MINUTES:
            with suppress(ValueError):  # a typing error in a column that is not read does no harm
                values = self.table.values(column)
                steps = np.diff(values[~np.isnan(values)])
                return bool((steps >= 0).all() or (steps <= 0).all()) and bool(steps.any())
        return False

    def _agrees(self, other: Column) -> bool:
        """Whether it keeps the time of the log's clock, in some unit that it may have."""
        if other.is_clock:
            moments = [moment(as_text(cell)) for cell in other.cells]
            as_hours = np.array([each.minutes if each else np.nan for each in moments])
            return self._keeps_pace(as_hours, DAY / 2, 1.0) or self._keeps_pace(as_hours / 60, 60, 1 / 60)
        values = self.table.values(other)
        unit = known_unit(other.unit)
        factors = [MINUTES[unit]] if unit in MINUTES else [*MINUTES.values(), DAY]
        return self._has_same_zero(other, values) and any(
            self._keeps_pace(values * each, np.inf, 0) for each in factors
        )

    def _has_same_zero(self, other: Column, values: Array) -> bool:
        """A clock or a calendar has no zero to compare."""
        if self.clock.is_clock or any(serial_days(self.table, each) is not None for each in (self.clock, other)):
            return True
        own = self.table.values(self.clock)
        shared = ~np.isnan(own + values)
        counts = [each[shared] for each in (own, values)]
        if not all(each.size and np.ptp(each) and each.min() < _EPOCH for each in counts):
            return True
        own_start, other_start = (each.min() / np.ptp(each) for each in counts)  # as shares of the log's length
        return bool(abs(own_start - other_start) < 0.01)

    def _keeps_pace(self, minutes: Array, period: float, resolution: float) -> bool:
        """For times that start again after ``period`` min, and are rounded to ``resolution`` min."""
        lead = minutes - self.minutes
        lead = lead[~np.isnan(lead)]
        drift = lead - lead[:1]
        if np.isfinite(period):
            drift = (drift + period / 2) % period - period / 2
        duration = np.nanmax(self.minutes) - np.nanmin(self.minutes)
        return bool((np.abs(drift) <= resolution + 0.01 * duration).all())

    def require_own(self, sensors: list[Column], is_chosen: bool) -> None:
        """Refuse a sensor that belongs to another clock; or warn of it, if the user chose the clock."""
        differing = {each for each in self.columns if not self._agrees(each)}
        if not differing:
            return
        wanted = {each.cut_from or each for each in sensors}
        nearest = next(each for each in self.table.columns if each is self.clock or each in self.columns)
        for column in self.table.columns:
            if column is self.clock or column in self.columns:
                nearest = column
            elif column in wanted and nearest in differing:
                text = (
                    f"Column {column.header!r} stands beside the times in {nearest.header!r}, which differ from those "
                    f"in {self.clock.header!r}."
                )
                if not is_chosen:
                    raise ValueError(f"{text} Pass time_column to say which it was logged against.")
                self.table.reading.warn(f"{text} It is read against the latter, as time_column asks.")
