"""A pandas table as a Dataset, which a file can hold, and back."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr


def frame_to_dataset(frame: pd.DataFrame) -> xr.Dataset:
    """Columns are numbered, because netCDF does not allow every name. What is no number becomes JSON text."""
    has_index = not frame.index.equals(pd.RangeIndex(len(frame)))
    flat = frame.reset_index(allow_duplicates=True) if has_index else frame
    variables = {}
    for number in range(flat.shape[1]):
        values = flat.iloc[:, number].to_numpy()
        if values.dtype.kind not in "biuf":
            values = np.array([json.dumps(each, ensure_ascii=False, default=_number) for each in values], str)
        variables[f"column_{number}"] = ("entry", values)
    layout = {
        "columns": list(flat.columns),
        "types": [str(each) for each in flat.dtypes],
        "index": list(frame.index.names) if has_index else [],
        "column_names": list(frame.columns.names),
        "attrs": frame.attrs,
    }
    if categories := _categories(flat):
        layout["categories"] = categories
    return xr.Dataset(variables, attrs={"layout": json.dumps(layout, default=_number)})


def _categories(frame: pd.DataFrame) -> dict[str, object]:
    """Of each categorical column, by its number. Their order decides how the table sorts."""
    return {
        str(number): {"categories": list(kind.categories), "ordered": kind.ordered}
        for number, kind in enumerate(frame.dtypes)
        if isinstance(kind, pd.CategoricalDtype)
    }


def _column_type(layout: dict[str, Any], number: int) -> Any:
    name = layout["types"][number]
    if name == "str":  # pandas 2 has no text type of the name that pandas 3 gives its own
        return None
    if categories := layout.get("categories", {}).get(str(number)):
        return pd.CategoricalDtype(**categories)
    kind = pd.api.types.pandas_dtype(name)
    if isinstance(kind, np.dtype) and kind.kind in "SUV":  # these have a width, which could be any size
        raise TypeError(f"{name!r:.60} is no type of column that is saved")
    return kind


def _number(value: object) -> object:
    if not isinstance(value, np.number | np.bool_):
        raise TypeError(f"a table has an entry of type {type(value).__name__}")
    return value.item()


def frame_from_dataset(data: xr.Dataset) -> pd.DataFrame:
    layout = json.loads(data.attrs["layout"])
    columns = {}
    for number in range(len(layout["types"])):
        values = data[f"column_{number}"].values
        entries = values if values.dtype.kind in "biuf" else [json.loads(each) for each in values]
        columns[number] = pd.Series(entries, dtype=_column_type(layout, number))
    frame = pd.DataFrame(columns)
    levels = len(layout["index"])
    if levels:
        frame = frame.set_index(list(range(levels))).rename_axis(layout["index"])
    names = [tuple(each) if isinstance(each, list) else each for each in layout["columns"][levels:]]
    frame.columns = pd.Index(names).set_names(layout.get("column_names", [None]))
    frame.attrs = layout.get("attrs", {})
    return frame
