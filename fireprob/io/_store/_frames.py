"""A pandas table as a Dataset, which a file can hold, and back."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ._entries import from_json, to_json


def _levels(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _stored(column: pd.Series | pd.Index) -> Any:
    """What is no plain number becomes JSON text."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.to_numpy()
    return np.array([to_json(each) for each in column], str)


def _types(columns: list[Any]) -> dict[str, Any]:
    """With the categories of each categorical column, by its number. Their order decides how the table sorts."""
    categories = {
        str(number): {"categories": list(each.dtype.categories), "ordered": each.dtype.ordered}
        for number, each in enumerate(columns)
        if isinstance(each.dtype, pd.CategoricalDtype)
    }
    return {"types": [str(each.dtype) for each in columns], "categories": categories}


def frame_to_dataset(frame: pd.DataFrame) -> xr.Dataset:
    """The levels of the index come first. Columns are numbered, because netCDF does not allow every name."""
    index = frame.index
    only_counts = isinstance(index, pd.RangeIndex) and index.name is None and index.equals(pd.RangeIndex(len(frame)))
    levels = [] if only_counts and frame.shape[1] else _levels(index)
    columns = [*levels, *(column for _, column in frame.items())]
    names = [level.name for level in levels]
    layout = {
        **_types(columns),
        "index": names,
        "columns": [*names, *frame.columns],
        "column_names": list(frame.columns.names),
        "header": _types(_levels(frame.columns)),
        "attrs": frame.attrs,
    }
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex) and index.freq and index.freq == index.freqstr:
        layout["freq"] = index.freqstr
    variables = {f"column_{number}": ("entry", _stored(column)) for number, column in enumerate(columns)}
    return xr.Dataset(variables, attrs={"layout": to_json(layout)})


def _column_type(described: dict[str, Any], number: int) -> Any:
    name = described["types"][number]
    if name == "str":  # pandas 2 has no text type of the name that pandas 3 gives its own
        return None if pd.api.types.pandas_dtype(name).kind == "U" else name
    if categories := described.get("categories", {}).get(str(number)):
        return pd.CategoricalDtype(**categories)
    kind = pd.api.types.pandas_dtype(name)
    if isinstance(kind, np.dtype) and kind.kind in "SUV":  # these have a width, which could be any size
        raise TypeError(f"{name!r:.60} is no type of column that is saved")
    return kind


def _index(levels: list[pd.Series], names: list[Any]) -> pd.Index:
    indexes = [pd.Index(level, dtype=level.dtype, tupleize_cols=False) for level in levels]
    return pd.MultiIndex.from_arrays(indexes, names=names) if len(names) > 1 else indexes[0].rename(names[0])


def _header(layout: dict[str, Any]) -> pd.Index:
    labels = layout["columns"][len(layout["index"]) :]
    names = layout.get("column_names", [None])
    if "header" not in layout:  # formats 1 and 2
        return pd.Index([tuple(each) if isinstance(each, list) else each for each in labels]).set_names(names)
    rows = [[label[level] for label in labels] for level in range(len(names))] if len(names) > 1 else [labels]
    return _index([pd.Series(row, dtype=_column_type(layout["header"], at)) for at, row in enumerate(rows)], names)


def frame_from_dataset(data: xr.Dataset) -> pd.DataFrame:
    layout = from_json(data.attrs["layout"])
    columns = []
    for number in range(len(layout["types"])):
        values = data[f"column_{number}"].values
        entries = values if values.dtype.kind in "biuf" else [from_json(each) for each in values]
        columns.append(pd.Series(entries, dtype=_column_type(layout, number)))
    levels = len(layout["index"])
    frame = pd.DataFrame(dict(enumerate(columns[levels:])), index=columns[0].index if columns else None)
    if levels:
        frame.index = _index(columns[:levels], layout["index"])
    if "freq" in layout:
        frame.index.freq = layout["freq"]
    frame.columns = _header(layout)
    frame.attrs = layout.get("attrs", {})
    return frame
