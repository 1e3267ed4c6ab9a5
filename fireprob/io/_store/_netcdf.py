"""Datasets into a netCDF file and back, with the names and attributes that netCDF would refuse or alter."""

from __future__ import annotations

import io
import json
import math
import os
import re
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import h5netcdf
import numpy as np
import xarray as xr

from ..._core.files import replacing
from ..._core.recipes import RECIPE
from ._checksum import CHECKSUM, EXPLANATION, is_changed, last_line
from ._encoding import decode, encode, own_things
from ._entries import from_json, to_json

ODD_ATTRIBUTES = "fireprob_attributes"
_ODD_NAMES = "fireprob_names"
_TIME = "fireprob_time_type"
_ENTRIES = "fireprob_entries"
_MOST_PACKED = 1100  # bytes of data to a byte of file: zlib, which another tool may apply, stops at 1,032
_PLAIN_NAME = re.compile(r"[^\W_]\w{0,99}")
# netCDF, HDF5 or xarray take these as instructions.
_RESERVED = re.compile(
    r"coordinates|scale_factor|add_offset|missing_value|dtype|CLASS|NAME|\w+_LIST|fireprob_(?!version).*"
)


def _is_plain_name(name: Hashable) -> bool:
    return isinstance(name, str) and bool(_PLAIN_NAME.fullmatch(name))


def _is_plain_attribute(name: Any, value: Any) -> bool:
    if not _is_plain_name(name) or _RESERVED.fullmatch(name):
        return False
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "iuf" and value.ndim == 1 and value.size > 1
    if type(value) is str:
        return "\0" not in value
    if isinstance(value, np.number):
        return value.dtype.kind != "m"
    return isinstance(value, float) or (type(value) is int and abs(value) < 2**63)


def _as_json(value: Any) -> str:
    data = encode(value, "attrs")
    for place, what in own_things(data).items():
        raise TypeError(f"{place} is {what}")
    return json.dumps(data)


def _as_stored(variable: xr.Variable) -> tuple[Any, ...] | None:
    """Dates and mixed entries in a form that netCDF keeps. None for numbers and texts, which it keeps as they are."""
    if not isinstance(variable.dtype, np.dtype):  # a type of pandas' own, such as dates with a time zone
        held = variable.to_index() if isinstance(variable, xr.IndexVariable) else variable.data
        entries = np.asarray(held.astype(object))
    elif variable.dtype.kind in "mM":  # as whole numbers, since nothing is decoded as a time on reading
        return variable.dims, variable.values.view(np.int64), variable.attrs | {_TIME: variable.dtype.str}
    elif variable.dtype.kind == "O":
        entries = variable.values
    else:
        return None
    if all(isinstance(each, str) for each in entries.flat):
        return None
    texts = np.array([to_json(each) for each in entries.flat]).reshape(variable.shape)  # or a missing label becomes ""
    return variable.dims, texts, variable.attrs | {_ENTRIES: "JSON"}


def attribute_holders(data: xr.Dataset) -> list[Any]:
    return [data, *data.variables.values()]


def pack(data: xr.Dataset) -> xr.Dataset:
    """A copy that netCDF holds as it is. Odd names get a stand-in, and odd attributes become one JSON text."""
    names = dict.fromkeys([*data.variables, *data.dims])
    odd_names = [name for name in names if not _is_plain_name(name)]
    stand_ins = {name: f"fireprob_name_{number}" for number, name in enumerate(odd_names)}
    packed = data.copy().rename(stand_ins)
    for name, variable in dict(packed.variables).items():
        if stored := _as_stored(variable):
            packed[name] = stored
    for holder in attribute_holders(packed):
        holder.encoding = {}
        plain = {name: value for name, value in holder.attrs.items() if _is_plain_attribute(name, value)}
        odd = {name: value for name, value in holder.attrs.items() if name not in plain}
        holder.attrs = plain | ({ODD_ATTRIBUTES: _as_json(odd)} if odd else {})
    if stand_ins:
        packed.attrs[_ODD_NAMES] = _as_json({stand_in: name for name, stand_in in stand_ins.items()})
    if RECIPE in data.encoding:
        packed.attrs[RECIPE] = data.encoding[RECIPE]
    return packed


def unpack(packed: xr.Dataset) -> xr.Dataset:
    data = packed.drop_encoding()
    recipe = data.attrs.pop(RECIPE, None)
    data = data.rename(decode(json.loads(data.attrs.pop(_ODD_NAMES, "null")), {}))
    for holder in attribute_holders(data):
        plain = {name: each.item() if isinstance(each, np.generic) else each for name, each in holder.attrs.items()}
        odd = decode(json.loads(plain.pop(ODD_ATTRIBUTES, "null")), {})
        holder.attrs = plain | (odd or {})
    for name, variable in dict(data.variables).items():
        if dtype := variable.attrs.pop(_TIME, None):
            data[name] = (variable.dims, variable.values.view(dtype), variable.attrs)
        elif variable.attrs.pop(_ENTRIES, None):
            entries = np.fromiter(map(from_json, variable.values.flat), object).reshape(variable.shape)
            data[name] = (variable.dims, entries, variable.attrs)
    if recipe is not None:
        data.encoding[RECIPE] = recipe
    return data


def write_groups(groups: Mapping[str, xr.Dataset], path: str | os.PathLike[str]) -> None:
    tree = xr.DataTree.from_dict(groups)
    tree.attrs = {CHECKSUM: EXPLANATION, **tree.attrs}
    # HDF5 can crash the process when a write fails, so it writes to memory and Python writes to the disk.
    with replacing(path) as temporary, io.BytesIO() as image:
        tree.to_netcdf(image, engine="h5netcdf")
        data = image.getvalue()
        with temporary.open("wb") as file:
            file.writelines([data, last_line(data)])


def _claimed_bytes(group: h5netcdf.Group) -> int:
    """The size of its arrays once read. HDF5 fills in whatever a file declares and does not hold."""
    own = sum(math.prod(each.shape) * max(1, np.dtype(each.dtype).itemsize) for each in group.variables.values())
    return own + sum(map(_claimed_bytes, group.groups.values()))


def read_groups(path: str | os.PathLike[str], edited: bool) -> dict[str, xr.Dataset]:
    # Read once, so that what is checked is what is used. Given a path, xarray may also reuse a handle on an older file.
    content = Path(path).expanduser().read_bytes()
    if not edited and is_changed(content):
        raise ValueError(
            f"{str(path)!r} does not match its checksum: it is damaged, or another program has changed it. "
            "If you edited it yourself, pass edited=True."
        )
    try:
        with h5netcdf.File(io.BytesIO(content), "r", phony_dims="access") as declared:
            claimed = _claimed_bytes(declared)
        if claimed > _MOST_PACKED * len(content):
            raise ValueError(f"it declares {claimed / 1e6:,.0f} MB of data, far more than it holds")
        image = io.BytesIO(content)
        with xr.open_datatree(image, engine="h5netcdf", decode_times=False, decode_timedelta=False) as tree:
            groups = {node.path: node.to_dataset(inherit=False).load() for node in tree.subtree}
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        raise ValueError(f"{str(path)!r} is not a netCDF file, or is damaged: {error}") from None
    groups["/"].attrs.pop(CHECKSUM, None)
    return groups
