"""The arguments that the readers share: their types and their descriptions."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import IO, Any, NamedTuple

import numpy as np
import pandas as pd

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any] | Mapping[str, Any] | pd.DataFrame
Missing = float | str | Iterable[float | str]
Where = Mapping[str, str | float | Iterable[str | float]]
Ignition = float | str | datetime.datetime | datetime.time | datetime.timedelta | np.datetime64


class LogOptions(NamedTuple):
    """How to read a log of temperatures over time. ``TABLE`` and ``LOG`` describe each."""

    time_column: str | None
    time_unit: str | None
    temperature_unit: str | None
    decimal: str | None
    missing: Missing
    sheet: str | None
    encoding: str | None
    ignition: Ignition | None
    dayfirst: bool | None
    where: Where | None
    rise_from: float | None

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> LogOptions:
        return cls(**{name: arguments[name] for name in cls._fields})


TABLE = """
source
    A text table, an xlsx workbook or a logger's export of up to 50 MB, as a path, an open file, bytes or an entry of a
    ``FileUpload`` widget; or a DataFrame.
temperature_unit
    ``"°C"``, ``"K"`` or ``"°F"``, where the header does not tell. By default °C, unless the file hints at another.
decimal
    ``"."`` or ``","``. By default the numbers themselves tell.
missing
    Numbers or texts that mark a missing value, such as -9999. Empty cells, ``NaN`` and the like always do.
sheet
    The name of a workbook's sheet. By default the only one that holds a table.
encoding
    A code page such as ``"cp1250"``. By default UTF-8 or UTF-16, and failing those cp1252.
where
    Read only the rows with these labels, such as ``{"test": "A"}`` or ``{"mix": [1, 2]}``. By default all.
"""

LOG = """
time_column
    The name of the column of times. By default it is recognised by its name, its unit or its clock.
time_unit
    ``"ms"``, ``"s"``, ``"min"`` or ``"h"``. It is needed where the header does not tell.
ignition
    Time 0; earlier rows are skipped. A number is in min, on the log's own axis or after the first entry of a clock.
    Text is a span such as ``"300 s"``, or a time such as ``"10:05:00"``, with or without its date. By default the
    log's own 0, or the first entry of a clock.
dayfirst
    Whether 05/03/2024 is in March. By default the order that gives the shorter log, with a warning where it matters.
keep_faults
    True keeps the readings that look like those of a failed thermocouple. Default False.
rise_from
    For a log of rises such as ΔT: the temperature in °C, from −50 to 100, that they are added to. Without it, such a
    log is refused.
"""
