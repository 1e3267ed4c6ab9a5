"""Reading a furnace or compartment log as a fire."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...._core.checks import Array
from ...._core.docstrings import documented
from ....fires import Fire, measured
from ....fires._internal import Points
from .._tables._columns import listed, select
from .._tables._options import LOG, TABLE, Ignition, LogOptions, Missing, Source, Where
from ._faults import ALIKE, dies, strays
from ._log import Log


@dataclass(frozen=True, repr=False, eq=False)
class Logged(Points):
    """A measured fire with the account of what was read from its file."""

    reading: str


def _screen_for_faults(log: Log) -> None:
    """Faulty thermocouples are left out where others can stand in. What is only doubtful gets a warning."""
    if len(log.sensors) > 1:
        log.leave_out_faults(ALIKE)
        for sensor, apart in strays(log.bridged()):
            log.reading.warn(
                f"{log.sensors[sensor].header!r} lies up to {apart:.0f} K from the other thermocouples, and is in "
                "their mean. Leave it out of column if it is faulty."
            )
    elif (dead := dies(log.temperatures[0], log.temperatures[:0])).any():
        log.reading.warn(
            f"{log.sensors[0].header!r} falls to {log.temperatures[0][dead][0]:g} °C at {log.time[dead][0]:g} min, as "
            "if it had died. It is read as it stands; pass that value as missing if so."
        )


def _warn_of_late_start(log: Log, time: Array, gas: Array) -> None:
    rise = np.flatnonzero(gas > gas[0] + 5)
    if rise.size and gas.max() > gas[0] + 100 and time[rise[0] - 1] >= 5 and rise[0] > 1:
        log.reading.warn(
            f"The gas does not warm until {time[rise[0] - 1]:g} min. Pass ignition if the log starts early."
        )


@documented(TABLE, LOG)
def read_fire(
    source: Source,
    column: str | Iterable[str] | None = None,
    *,
    time_column: str | None = None,
    time_unit: str | None = None,
    temperature_unit: str | None = None,
    decimal: str | None = None,
    missing: Missing = (),
    sheet: str | None = None,
    encoding: str | None = None,
    ignition: Ignition | None = None,
    dayfirst: bool | None = None,
    where: Where | None = None,
    keep_faults: bool = False,
    rise_from: float | None = None,
) -> Fire:
    """A measured fire from a log of gas temperatures, in a wide or a long table.

    Parameters
    ----------
    column
        The thermocouple; a list or a pattern such as ``"TC*"`` averages several. By default the only column of
        temperatures. A gap in one is bridged by a straight line. Where one has ended, died, stuck or jumped, the
        others are averaged. Each gives a warning.

    Returns
    -------
    Fire
        In °C over min, linear between the readings, as of ``fires.measured``. ``io.reading(fire)`` shows what was read.

    Raises
    ------
    ValueError
        If the file could be read in two ways, or not at all. The message names the argument that settles it.

    Examples
    --------
    >>> read_fire("Time (s);Gas (°C)\\n0;20,5\\n600;680\\n".encode())
    measured(2 points to 10 min, peak 680 °C)
    """
    log = Log(source, LogOptions.among(locals()))
    sensors = log.candidates if column is None else select("column", column, log.others)
    if column is None and len(sensors) != 1:
        raise ValueError(
            f"The table has {len(sensors)} columns of temperatures among {listed(sensors or log.others)}. Pass column: "
            "one name, or a list or a pattern such as 'TC*' to average several."
        )
    log.read(sensors, are_alike=True)
    if not keep_faults:
        _screen_for_faults(log)
    curves = log.bridged()
    known = ~np.isnan(curves).all(axis=0)
    time = log.time[known]
    gas = np.nanmean(curves[:, known], axis=0)
    if ignition is None:
        _warn_of_late_start(log, time, gas)
    elif time[0] < 0 < time[-1]:
        gas = np.r_[np.interp(0, time, gas), gas[time > 0]]
        time = np.r_[0, time[time > 0]]
    measured(time, gas)  # for its warning of times in s
    if log.gaps:
        gaps = ", ".join(f"{count} in {name!r}" for name, count in log.gaps.items())
        log.reading.warn(f"Temperatures are missing: {gaps}. Gaps are bridged; the fire ends at {time[-1]:g} min.")
    return Logged(time, gas, log.finish(skips_early_rows=ignition is not None))
