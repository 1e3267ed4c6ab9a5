"""Reading test results of a material property over temperature."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np
import xarray as xr

from ...._core.checks import Array
from ...._core.docstrings import documented
from ...._core.labels import label
from ....materials._internal import KINDS
from .._tables._cells import read_grid
from .._tables._columns import Column, listed, require_room, select, unstacked
from .._tables._layouts import BARE, find_layout
from .._tables._meaning import property_meaning
from .._tables._numbers import TO_CELSIUS, folded, is_numeric, known_unit
from .._tables._options import TABLE, Missing, Source, Where
from .._tables._table import Table
from ._repeats import why_not_repeats
from ._turned import TEMPERATURE, turned

_PROPERTY = re.compile(
    r"conductiv|heat|densit|strength|modul|yield|strain|stress|moist|mass|mean|avg|average|std|dev|error|cov|min|max|count|\bage|time|^(k|c_?p|f_?[cy]|e)$"
)
_SETTING = re.compile(r"level|ratio|rate|grade|class|\bage\b|days|w/[cb]|duration|hold|soak|preload|content")
_SUMMARY = re.compile(r"(total|sum|mean|average|avg|median|std|st\.? ?dev|standard deviation)[.:]?")
_IS_SUMMARY = "Row {} is marked {!r}, so it is a summary and not a test. Remove it."
_MIXED = re.compile(r"propert(y|ies)|quantity|variable|parameter|material|units?")
_MEAN = re.compile(r"(?<![a-z])(mean|average|avg|median)(?![a-z])")


def _temperature_column(table: Table, wanted: str | None) -> Column:
    if wanted is not None:
        return select("temperature_column", wanted, [each for each in table.columns if each.rows is None])[0]
    numeric = [each for each in table.columns if each.is_numeric and each.rows is None]
    # Two columns with no names, or called x and y, could be either way round.
    is_fixed = table.layout != BARE and folded(table.columns[-1].header) != "y"
    if table.key and is_fixed:
        return table.key
    found = [each for each in numeric if TEMPERATURE.search(folded(each.name))]
    found = found or [each for each in numeric if known_unit(each.unit) in TO_CELSIUS]
    if len(found) != 1:
        raise ValueError(
            f"{len(found) or 'No'} temperature columns were recognised among {listed(table.columns)}. "
            "Pass temperature_column."
        )
    return found[0]


def _value_columns(table: Table, temperature: Column, wanted: str | Iterable[str] | None) -> list[Column]:
    others = [each for each in table.columns if each is not temperature]
    numeric = [each for each in others if each.is_values]
    mixed = [
        each
        for each in others
        if _MIXED.fullmatch(folded(each.header)) and len({folded(cell) for cell in each.cells} - {""}) > 1
    ]
    if mixed and len(numeric) == 1:
        others = numeric = unstacked(mixed[0], numeric[0])
    elif mixed:
        raise ValueError(f"Column {mixed[0].header!r} mixes different things. Choose one with where.")
    if wanted is not None:
        return select("column", wanted, others, several=True)
    for each in numeric:
        if each.turned_row and _SUMMARY.fullmatch(folded(each.name)):
            raise ValueError(_IS_SUMMARY.format(each.turned_row, each.name))
    if not numeric:
        raise ValueError(f"No column of results was found among {listed(others)}. Pass column.")
    if len(numeric) > 1:
        sizes = [np.nanmedian(np.abs(table.values(each))) for each in numeric]
        words = {
            tuple(_PROPERTY.findall(folded(each.name))) and re.sub(r"[\W\d_]+[a-z]?$", "", folded(each.name))
            for each in numeric
        }
        if mixed or len(words) > 1 or len({folded(each.unit) for each in numeric}) > 1 or max(sizes) > 4 * min(sizes):
            raise ValueError(
                f"{listed(numeric)} may be different quantities. Pass column: one name, or a list of repeat tests."
            )
    return numeric


def refuse_summaries(table: Table) -> None:
    for column in (each for each in table.columns if not each.is_numeric):
        for number, cell in zip(table.row_numbers[table.rows_of(column)], column.cells, strict=True):
            if _SUMMARY.fullmatch(folded(cell)):
                raise ValueError(_IS_SUMMARY.format(number, cell))


def _warn_if_pooled(table: Table, columns: list[Column], temperature: Array, values: Array, is_chosen: bool) -> None:
    """Different concretes or conditions must not pass for repeats. Columns that the user listed are meant to."""
    series, rows = np.nonzero(~np.isnan(values))
    points = (temperature[rows], values[series, rows])
    names = np.array([" ".join(each.aliases) if each.turned_row else each.name for each in columns])
    if not is_chosen and (reason := why_not_repeats("", names[series].tolist(), *points)):
        table.reading.warn(
            f"{listed(columns)} are pooled as repeats of one test, but {reason}. Pass column: one name, or a list of "
            "those that are repeats."
        )
    headers = {each.header for each in columns}
    for each in table.columns:
        is_label = not each.is_values or (each.header not in headers and _SETTING.search(folded(each.name)))
        if is_label and each.filled and not each.is_clock and not TEMPERATURE.search(folded(each.name)):
            labels = np.array(table.labels(each))[rows].tolist()
            is_grouping = 2 * len(set(labels)) <= len(labels) and not set(labels) >= headers
            if is_grouping and (reason := why_not_repeats(each.name, labels, *points)):
                table.reading.warn(
                    f"Column {each.header!r} holds {listed(dict.fromkeys(labels))}. Their results are pooled as "
                    f"repeats, but {reason}. Choose one, as in where={{{each.header!r}: {labels[0]!r}}}."
                )


def _warn_of_unread(table: Table, columns: list[Column], temperature: Array, filled: Array, is_chosen: bool) -> None:
    is_whole = all(each.cut_from is None for each in columns)
    empty = table.row_numbers[~np.isnan(temperature) & ~filled.any(axis=0)]
    if empty.size and is_whole:
        table.reading.warn(f"{empty.size} rows have a temperature but no result, the first being row {empty[0]}.")
    mostly_text = [each for each in table.columns if not each.is_numeric and not each.is_counter]
    if not is_chosen and (unread := [each for each in mostly_text if any(map(is_numeric, each.cells))]):
        table.reading.warn(f"{listed(unread)} holds more text than numbers and was not read.")
    if means := [each for each in columns if _MEAN.search(folded(each.name))]:
        table.reading.warn(f"{listed(means)} holds means and no single tests, so a fit will understate the scatter.")


@documented(TABLE)
def read_measurements(
    source: Source,
    column: str | Iterable[str] | None = None,
    *,
    temperature_column: str | None = None,
    temperature_unit: str | None = None,
    decimal: str | None = None,
    missing: Missing = (),
    sheet: str | None = None,
    encoding: str | None = None,
    where: Where | None = None,
) -> xr.Dataset:
    """Test results of one property, ready for ``materials.fit``.

    The table is long (a row a test) or wide (a column a specimen, or a column a temperature). Results are converted
    from the unit that the file states to W/mK, J/kgK, kg/m³ or MPa, and from % to a fraction. GPa and any other unit
    stay as they are, and go with the result. Results that look like different materials or test conditions give a
    warning: choose among them with ``column`` or ``where``.

    Parameters
    ----------
    column
        The column of results, or a list or a pattern such as ``"test*"`` for several that are repeats. By default
        every column of numbers, if they look like one quantity.
    temperature_column
        The column of temperatures. By default it is recognised by its name or its unit.

    Returns
    -------
    xarray.Dataset
        ``temperature`` (°C) and ``value`` over ``point``, coldest first, with the ``series`` and the ``row``
        of the file that each came from. ``value`` has the attributes ``units`` and ``kind``. ``io.reading`` shows what
        was read.

    Raises
    ------
    ValueError
        If the file could be read in two ways, or not at all, or holds means such as 45.2 ± 1.5 in place of tests.

    Examples
    --------
    >>> read_measurements(b"T (K),test 1,test 2\\n293.15,1.61,1.75\\n673.15,1.2,1.31").temperature.values
    array([ 20.,  20., 400., 400.])
    """
    grid = read_grid(source, sheet, encoding)
    turned_layout = turned(grid, temperature_column is not None)
    table = Table(grid, turned_layout or find_layout(grid), decimal, missing)
    if turned_layout and where:
        raise ValueError("The temperatures run along the header, so each row is a column: choose rows with column.")
    table.keep(where)
    refuse_summaries(table)

    key = _temperature_column(table, None if turned_layout else temperature_column)
    temperature = table.celsius(table.with_listed_unit(key), temperature_unit)
    columns = [table.with_listed_unit(each) for each in _value_columns(table, key, column)]
    table.require_range(key, temperature)

    meanings = [property_meaning(each, table.titles, table.reading) for each in columns]
    if len({each.units for each in meanings}) > 1:
        raise ValueError(f"{listed(columns)} are in different units. Pass column with those of one property.")
    require_room(len(columns), temperature.size)
    values = np.full((len(columns), temperature.size), np.nan)  # over (series, row)
    for own, each, meaning in zip(values, columns, meanings, strict=True):
        own[table.rows_of(each)] = table.values(each) * meaning.factor
    filled = ~np.isnan(values)
    for number in table.row_numbers[np.isnan(temperature) & filled.any(axis=0)]:
        raise ValueError(f"Row {number} has a result but no temperature. Fill in every row's temperature.")
    if not filled.any():
        raise ValueError(f"{listed(columns)} holds no results.")
    _warn_of_unread(table, columns, temperature, filled, is_chosen=column is not None)
    _warn_if_pooled(table, columns, temperature, values, is_chosen=column is not None)

    series, rows = np.nonzero(filled)
    numbers = np.array([columns[at].turned_row or table.row_numbers[row] for at, row in zip(series, rows, strict=True)])
    table.reading.skip("no result", [] if turned_layout else table.row_numbers)
    order = np.lexsort((values[filled], temperature[rows]))
    kind = meanings[0].kind
    attributes = {"long_name": KINDS[kind].long_name, "units": meanings[0].units, "kind": kind}
    variables = {
        "temperature": ("point", temperature[rows][order]),
        "value": ("point", values[filled][order], attributes),
        "series": ("point", np.array([each.header for each in columns])[series][order]),
        "row": ("point", numbers[order]),
    }
    data = xr.Dataset(variables, attrs={"reading": table.reading.finish(numbers)})
    return label(data, columns=[each.header for each in columns], empty_cells=int((~filled).sum()))
