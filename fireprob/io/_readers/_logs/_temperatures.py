"""Reading the temperatures that were measured inside a member."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
import xarray as xr

from ...._core import checks
from ...._core.docstrings import documented
from ...._core.labels import label
from ...._core.quantities import Quantity
from .._tables._columns import Column, listed, select
from .._tables._options import LOG, TABLE, Ignition, LogOptions, Missing, Source, Where
from ._faults import INSIDE
from ._log import Log

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_LENGTH = re.compile(rf"(?<![\d.,/]){_NUMBER}[ _]?(mm|cm|m|in)(?![a-z/])(?! °)", re.IGNORECASE)
_MARKED_DEPTH = re.compile(rf"(?<![a-z])(?:depth|d)[ _=:]*{_NUMBER}", re.IGNORECASE)
_NO_DEPTH = re.compile(r"\d ?(?:[x×]|to) ?\d|unexposed|unheated|cold|thick|diam|[ø⌀]|height|width", re.IGNORECASE)


def _millimetres(length: re.Match[str]) -> float:
    return float(length[1].replace(",", ".")) * _MILLIMETRES[length[2].lower()]


def _length_in(name: str) -> re.Match[str] | None:
    """The one length in a name, or of several the shortest if that is marked as the depth: "S200mm_d20mm"."""
    lengths = list(_LENGTH.finditer(name))
    if not lengths:
        return None
    shortest = min(lengths, key=_millimetres)
    marked = [each.start(1) for each in _MARKED_DEPTH.finditer(name)]
    # In "D1_20mm" the D numbers a sensor, and in "200mm_d20" it marks a depth that has no unit.
    is_alone = len(lengths) == 1 and not _NO_DEPTH.search(name) and all(at < shortest.start() for at in marked)
    if not (is_alone or (shortest.start() in marked and not re.search("unexposed|unheated|cold", name.lower()))):
        raise ValueError(
            f"The name {name!r} does not tell which length is the depth from the heated face. Pass depth, a dict of "
            "each column's depth in mm."
        )
    return shortest


def _depth(column: Column, unit: str | None) -> float | None:
    """From a name such as "20 mm", "TC3_20mm" or, given its unit, "0.02"."""
    lengths = [found for name in (column.header, *column.aliases) if (found := _length_in(name))]
    if len(set(map(_millimetres, lengths))) > 1:
        raise ValueError(
            f"The header gives column {column.header!r} several lengths: {listed(each[0] for each in lengths)}. "
            "Pass depth, a dict of each column's depth in mm."
        )
    for length in lengths:
        if unit not in (None, length[2].lower()):
            raise ValueError(f"depth_unit = {unit!r} contradicts column {column.header!r}.")
        return _millimetres(length)
    if found := re.fullmatch(rf"(?:(?:depth|[dxz]) ?=? ?)?{_NUMBER}", column.name, re.IGNORECASE):
        if unit is None:
            raise ValueError(
                f"Column {column.header!r} may be named after its depth, in a unit that it does not give. Pass "
                "depth_unit='mm', 'cm', 'm' or 'in'; or depth, a dict of each column's depth in mm."
            )
        return float(found[1].replace(",", ".")) * _MILLIMETRES[unit]
    return None


def _depths(log: Log, depth: Mapping[str, float] | None, unit: str | None) -> dict[Column, float]:
    if depth is not None:
        checks.instance("depth", depth, Mapping, "a dict of depths in mm by column, such as {'TC1': 20}")
        given = {
            each: checks.number("depth", at) for name, at in depth.items() for each in select("depth", name, log.others)
        }
    else:
        unit = None if unit is None else checks.choice("depth_unit", unit, _MILLIMETRES)
        given = {each: round(at, 6) for each in log.candidates if (at := _depth(each, unit)) is not None}
        if given and (unread := [each for each in log.candidates if each not in given]):
            log.reading.warn(f"{listed(unread)} names no depth and was not read. Pass depth to choose the columns.")
        if len(given) > 1 and len(set(given.values())) == 1:
            log.reading.warn(
                f"Every name gives a depth of {max(given.values()):g} mm. Pass depth if that is the specimen's size."
            )
    if not given:
        raise ValueError(
            f"No depth was found for any of {listed(log.others)}. Pass depth, a dict of each column's depth in mm."
        )
    if 0 < max(given.values()) < 1:
        raise ValueError(f"The greatest depth is {max(given.values()):g} mm. Depths are in mm, not m.")
    return dict(sorted(given.items(), key=lambda item: item[1]))


@documented(TABLE, LOG)
def read_temperatures(
    source: Source,
    depth: Mapping[str, float] | None = None,
    *,
    depth_unit: str | None = None,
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
) -> xr.Dataset:
    """A log of thermocouples inside a member, ready for ``furnace.compare`` and ``furnace.infer``.

    Parameters
    ----------
    depth
        The depth from the heated face, in mm, of each column or pattern to read: ``{"TC1": 20, "B*": 40}``.
        By default the names give it, as in ``20 mm`` or ``TC1_20mm``.
    depth_unit
        ``"mm"``, ``"cm"``, ``"m"`` or ``"in"``, where the columns are named by bare numbers. Default None.

    Returns
    -------
    xarray.Dataset
        ``temperature`` (°C) over ``time`` (min) and ``depth`` (mm), with each depth's ``sensor``. Thermocouples at one
        depth stay apart. A reading that is missing, or that of a failed thermocouple, is NaN, with a warning.

    Raises
    ------
    ValueError
        If the file could be read in two ways, or not at all. The message names the argument that settles it.

    Examples
    --------
    >>> read_temperatures(b"time (min),20 mm,40 mm\\n30,352,193\\n60,534,332").temperature.sel(depth=40).values
    array([193., 332.])
    """
    log = Log(source, LogOptions.among(locals()))
    depths = _depths(log, depth, depth_unit)
    log.read(list(depths), are_alike=False)
    if not keep_faults:
        log.leave_out_faults(INSIDE)
    if log.gaps:
        log.reading.warn(f"Temperatures are missing: {', '.join(f'{n} in {name!r}' for name, n in log.gaps.items())}.")
    log.reading.note(f"Depths in mm: {', '.join(f'{each.header!r} at {at:g}' for each, at in depths.items())}.")
    if not (lit := log.time >= 0).any():
        raise ValueError(f"The log ends at {log.time[-1]:g} min, before ignition.")
    data = xr.Dataset(
        {"temperature": (("time", "depth"), log.temperatures.T[lit])},
        {
            "time": log.time[lit],
            "depth": list(depths.values()),
            "sensor": ("depth", np.array([each.header for each in depths])),
        },
        {"reading": log.finish(skips_early_rows=True)},
    )
    return label(data, None, {"sensor": Quantity("thermocouple")}, columns=[each.header for each in depths])
