"""What a notebook shows of an object: tables in HTML, each with a plain-text twin that nbval can compare."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr

from .units import readable

# Keeps MathJax from typesetting a user's "$".
_LITERAL = 'class="tex2jax_ignore mathjax_ignore"'
_LONGEST = 500  # rows

Tabular: TypeAlias = (
    xr.Dataset | xr.DataArray | pd.DataFrame | pd.Series | Mapping[Any, Any] | Iterable[Any]
)  # or a list of rows


def number(value: float, digits: int = 3) -> str:
    """So many significant digits, but never fewer than the whole part has."""
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "")
    if 10 ** (digits - 1) <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def heading(name: Any, attributes: Mapping[Any, Any]) -> str:
    title = attributes.get("long_name", name)
    units = readable(attributes.get("units", "1"))
    return str(title) if units == "1" else f"{title} ({units})"


def _small_print(notes: Iterable[str]) -> str:
    return "".join(f'<div style="font-size:smaller">{html.escape(note)}</div>' for note in notes if note)


def uncertainty_notes(named: Iterable[tuple[Any, Any]]) -> list[str]:
    """What results, each given after its name, say of their model uncertainty. Where they differ, they are named."""
    names_by_note: dict[str, list[str]] = {}
    for name, result in named:
        note = result.attrs.get("model_uncertainty", "") if isinstance(result, xr.Dataset | xr.DataArray) else ""
        names = names_by_note.setdefault(str(note), [])
        if str(name) not in names:
            names.append(str(name))
    if len(names_by_note) == 1:
        return [note for note in names_by_note if note]
    return [f"{', '.join(names)}: {note}" for note, names in names_by_note.items() if note]


@dataclass(frozen=True, repr=False)
class Table:
    """Cells of text. ``numeric`` says which columns are set flush right, and ``notes`` stand below."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    caption: str = ""
    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        specs = [f"{'>' if right else '<'}{width}" for right, width in zip(self.numeric, widths, strict=True)]
        body = ["  ".join(map(format, line, specs)).rstrip() for line in lines]
        return "\n".join([self.caption, *body, *self.notes] if self.caption else [*body, *self.notes])

    def _repr_html_(self) -> str:
        return self.html()

    def html(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            styles = ("right;white-space:nowrap" if right else "left" for right in self.numeric)
            marked = (
                f'<{tag} style="text-align:{s}">{html.escape(c)}</{tag}>' for s, c in zip(styles, cells, strict=True)
            )
            return f"<tr>{''.join(marked)}</tr>\n"

        title = f"<div><b>{html.escape(self.caption)}</b></div>" if self.caption else ""
        body = "".join(row("td", cells) for cells in self.rows)
        return (
            f'<div {_LITERAL}>{title}<table class="dataframe" style="margin-left:0;table-layout:auto">\n'
            f"<thead>{row('th', self.header)}</thead><tbody>{body}</tbody></table>{_small_print(self.notes)}</div>"
        )


@dataclass(frozen=True)
class View:
    """A short table beside a picture, with notes below. The ``rest`` of the table opens on a click."""

    table: Table
    picture: str = ""
    notes: Sequence[str] = ()
    rest: Table | None = None

    def html(self) -> str:
        rest = ""
        if self.rest:
            rest = f"<details><summary>{len(self.rest.rows)} more, as by default</summary>{self.rest.html()}</details>"
        return (
            f'<div {_LITERAL}><div style="display:inline-block;vertical-align:top;margin-right:1.5em">'
            f"{self.table.html()}{rest}</div>{self.picture}{_small_print(self.notes)}</div>"
        )


class Viewed:
    """A notebook shows the ``view``. Its ``repr`` stays as it is."""

    def view(self) -> View:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return self.view().html()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        view = self.view()
        return {"text/html": view.html(), "text/plain": "\n".join(filter(None, [repr(view.table), *view.notes]))}


def _unwrapped(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic | np.ndarray | xr.DataArray) and value.size == 1 else value


def _cell(value: Any, spec: str | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return "" if value is None or value is pd.NA else str(value)
    if spec is None or not math.isfinite(value):
        return str(value) if isinstance(value, Integral) else number(float(value))
    text = format(value, spec)
    return text.removeprefix("-") if not text.strip("-0.") else text  # the sign of a rounded zero is not stable


class _Column(NamedTuple):
    key: Any  # what ``formats`` calls it
    heading: str
    values: list[Any]
    labels_rows: bool = False


def _grid_columns(grid: xr.DataArray) -> list[_Column]:
    """Down its first dimension, and across its second."""
    down, across = (grid[dim] for dim in grid.dims)
    units = readable(across.attrs.get("units", "1"))
    suffix = "" if units == "1" else f" {units}"
    columns = [_Column(down.name, heading(down.name, down.attrs), list(down.values), labels_rows=True)]
    for place, values in zip(across.values, grid.values.T, strict=True):
        columns.append(_Column(grid.name, _cell(_unwrapped(place), "g") + suffix, list(values)))
    return columns


def _result_columns(result: xr.Dataset) -> list[_Column]:
    _check_length(math.prod(result.sizes.values()))  # before the rows are made, which may be millions
    frame = (result if result.dims else result.expand_dims("")).to_dataframe().reset_index()
    keys = [*result.dims, *result.data_vars]
    return [_Column(key, heading(key, result[key].attrs), list(frame[key]), key in result.dims) for key in keys]


def _frame_columns(data: Any) -> list[_Column]:
    if isinstance(data, Mapping):
        data = {key: np.atleast_1d(np.array(column, object)) for key, column in data.items()}
    try:
        frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data, dtype=object)
    except (TypeError, ValueError) as error:
        raise ValueError(f"data = {data!r:.80} is not a table: {error}") from None
    index = frame.index
    columns = []
    only_counts_rows = index.names == [None] and index.dtype.kind in "iu"
    for level, name in enumerate([] if only_counts_rows else index.names):
        columns.append(_Column(name, str(name or ""), list(index.get_level_values(level)), labels_rows=True))
    return columns + [_Column(key, str(key), list(column)) for key, column in frame.items()]


def _format_of(column: _Column, formats: str | Mapping[Any, str] | None) -> str | None:
    """One format for all is meant for the values, and leaves the rows' labels as they are."""
    default = "g" if column.labels_rows else None
    if isinstance(formats, Mapping):
        return formats.get(column.key) or default
    return default or formats or None


def _columns(data: Any) -> list[_Column]:
    if isinstance(data, xr.DataArray) and data.ndim == 2:
        return _grid_columns(data)
    if isinstance(data, xr.DataArray):
        return _result_columns(data.to_dataset(name=data.name or "value"))
    return _result_columns(data) if isinstance(data, xr.Dataset) else _frame_columns(data)


def _check_length(rows: int) -> None:
    if rows > _LONGEST:
        raise ValueError(f"data has {rows} rows and a table shows {_LONGEST}. Select or summarise first.")


def _results_within(data: Any) -> list[tuple[str, Any]]:
    """The results in a table that say what model uncertainty they hold, each after the name of its column or row."""
    found: list[tuple[str, Any]] = []
    if isinstance(data, xr.Dataset | xr.DataArray):
        found = [("", data)]
    elif isinstance(data, Mapping):
        for key, column in data.items():
            if isinstance(column, list | tuple):
                found += [(f"Row {row}", cell) for row, cell in enumerate(column, 1)]
            else:
                found.append((str(key), column))
    elif isinstance(data, list | tuple):
        for row, cells in enumerate(data, 1):
            found += [(f"Row {row}", cell) for cell in cells.values()] if isinstance(cells, Mapping) else []
    results = [(name, each) for name, each in found if isinstance(each, xr.Dataset | xr.DataArray)]
    return [(name, result) for name, result in results if "model_uncertainty" in result.attrs]


def table(data: Tabular, formats: str | Mapping[str, str] | None = None, caption: str = "") -> Table:
    """A table that a notebook shows as HTML, and ``print`` as text. Any text in it stays text.

    Parameters
    ----------
    data
        A result (Dataset or DataArray), whose long names and units head the columns; a DataFrame; a dict of columns;
        or a list of rows, each a dict. A DataArray with two dimensions runs down the first and across the second.
        At most 500 rows.
    formats
        A format such as ``".2f"`` for all the values, or one for each column or variable named. The default is three
        significant digits.
    caption
        A line above the table. By default there is none, but for the name of a DataArray with two dimensions.

    Returns
    -------
    Table
        To show or print. Under a result of an analysis, a line says whether any model uncertainty is included.

    Examples
    --------
    >>> import fireprob as fp
    >>> fp.plot.table({"Cover (mm)": [25, 35], "β": [2.514, 3.6]}, {"β": ".2f"})
    Cover (mm)     β
            25  2.51
            35  3.60
    """
    columns = _columns(data)
    keys = [column.key for column in columns]
    if isinstance(formats, Mapping) and (unknown := [key for key in formats if key not in keys]):
        raise ValueError(f"formats names {unknown[0]!r}, which is not among the columns {keys}.")
    _check_length(len(columns[0].values) if columns else 0)
    cells = []
    numeric = []
    for column in columns:
        values = [_unwrapped(value) for value in column.values]
        cells.append([_cell(value, _format_of(column, formats)) for value in values])
        numeric.append(any(isinstance(value, Real) and not isinstance(value, bool) for value in values))
    if not caption and isinstance(data, xr.DataArray) and data.ndim == 2:
        caption = heading(data.name or "", data.attrs)
    rows = list(zip(*cells, strict=True))
    return Table(
        [column.heading for column in columns], rows, numeric, caption, uncertainty_notes(_results_within(data))
    )
