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
from ._encoding import decode, encode, own_things

ODD_ATTRIBUTES = "fireprob_attributes"
_ODD_NAMES = "fireprob_names"
_TIME = "fireprob_time_type"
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
    return isinstance(value, float | np.number) or (type(value) is int and abs(value) < 2**63)


def _as_json(value: Any) -> str:
    data = encode(value, "attrs")
    for place, what in own_things(data).items():
        raise TypeError(f"{place} is {what}")
    return json.dumps(data)


def attribute_holders(data: xr.Dataset) -> list[Any]:
    return [data, *data.variables.values()]


def pack(data: xr.Dataset) -> xr.Dataset:
    """A copy that netCDF holds as it is. Odd names get a stand-in, and odd attributes become one JSON text."""
    names = dict.fromkeys([*data.variables, *data.dims])
    odd_names = [name for name in names if not _is_plain_name(name)]
    stand_ins = {name: f"fireprob_name_{number}" for number, name in enumerate(odd_names)}
    packed = data.drop_encoding().copy().rename(stand_ins)
    for name, variable in dict(packed.variables).items():
        if variable.dtype.kind in "mM":  # as whole numbers, since nothing is decoded as a time on reading
            packed[name] = (variable.dims, variable.values.view(np.int64), variable.attrs | {_TIME: variable.dtype.str})
    for holder in attribute_holders(packed):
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
    if recipe is not None:
        data.encoding[RECIPE] = recipe
    return data


def write_groups(groups: Mapping[str, xr.Dataset], path: str | os.PathLike[str]) -> None:
    # HDF5 can crash the process when a write fails, so it writes to memory and Python writes to the disk.
    with replacing(path) as temporary, io.BytesIO() as image:
        xr.DataTree.from_dict(groups).to_netcdf(image, engine="h5netcdf")
        temporary.write_bytes(image.getvalue())


def _claimed_bytes(group: h5netcdf.Group) -> int:
    """The size of its arrays once read. HDF5 fills in whatever a file declares and does not hold."""
    own = sum(math.prod(each.shape) * max(1, np.dtype(each.dtype).itemsize) for each in group.variables.values())
    return own + sum(map(_claimed_bytes, group.groups.values()))


def read_groups(path: str | os.PathLike[str]) -> dict[str, xr.Dataset]:
    # xarray shares its handles by path, so given a path it may read a file that has since been replaced.
    with Path(path).expanduser().open("rb") as file:
        try:
            with h5netcdf.File(file, "r", phony_dims="access") as declared:
                claimed = _claimed_bytes(declared)
            if claimed > _MOST_PACKED * os.fstat(file.fileno()).st_size:
                raise ValueError(f"it declares {claimed / 1e6:,.0f} MB of data, far more than it holds")
            file.seek(0)
            with xr.open_datatree(file, engine="h5netcdf", decode_times=False, decode_timedelta=False) as tree:
                return {node.path: node.to_dataset(inherit=False).load() for node in tree.subtree}
        except (OSError, ValueError, KeyError, RuntimeError) as error:
            raise ValueError(f"{str(path)!r} is not a netCDF file, or is damaged: {error}") from None
