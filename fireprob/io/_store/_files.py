"""Saving and loading results and parts. The layout of a file is described in docs/files.md."""

from __future__ import annotations

import json
import os
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from ..._core import checks
from ...materials import Fit
from ._encoding import decode, encode, own_things, tree_groups
from ._frames import frame_from_dataset, frame_to_dataset
from ._migrations import CONTENT, KIND, MIGRATIONS, VERSION
from ._netcdf import pack, read_groups, unpack, write_groups

FORMAT = 3
_FIT_TABLES = ("ranking", "groups", "points")


class _Contents(NamedTuple):
    kind: str
    groups: dict[str, xr.Dataset]  # by their path in the file
    rest: Any  # what is kept as JSON


def _taken_apart(result: object) -> _Contents:
    match result:
        case xr.DataTree():
            return _Contents("DataTree", tree_groups(result), result.name)
        case xr.Dataset():
            return _Contents("Dataset", {"/": result}, None)
        case xr.DataArray():
            return _Contents("DataArray", {"/": result.to_dataset(name="values")}, result.name)
        case pd.DataFrame():
            return _Contents("DataFrame", {"/": frame_to_dataset(result)}, None)
        case Fit():
            tables = {f"/{name}": frame_to_dataset(getattr(result, name)) for name in _FIT_TABLES}
            groups = {"/": xr.Dataset(), "/bands": result.bands, **tables}
            return _Contents("Fit", groups, [result.model, list(result.notes)])
    return _Contents("Object", {"/": xr.Dataset()}, result)


def _put_together(contents: _Contents) -> Any:
    root = contents.groups["/"]
    match contents.kind:
        case "DataTree":
            return xr.DataTree.from_dict(contents.groups, name=contents.rest)
        case "Dataset":
            return root
        case "DataArray":
            array = root["values"]
            array.name = contents.rest
            return array
        case "DataFrame":
            return frame_from_dataset(root)
        case "Fit":
            model, notes = contents.rest
            tables = {name: frame_from_dataset(contents.groups[f"/{name}"]) for name in _FIT_TABLES}
            return Fit(model=model, bands=contents.groups["/bands"], notes=tuple(notes), **tables)
        case "Object":
            return contents.rest
    raise ValueError(f"It holds a {contents.kind!r:.80}, which this fireprob does not know.")


def save(result: object, path: str | os.PathLike[str]) -> None:
    """Write a result or a part of a study to a netCDF file, with a checksum.

    Parameters
    ----------
    result
        A Dataset, DataArray, DataTree or DataFrame; a member, fire, load, material, distribution, property model or
        fit; or a list, tuple or dict of these. The result of an analysis keeps what ``rerun`` needs.
    path
        The file, usually ending in ``.nc``. One that is already there is replaced, once the new one is whole.

    Raises
    ------
    ValueError
        If a part is made of your own functions or classes, which a file cannot hold. Its results can be saved.
    OSError
        If the write fails, as on a full disk. A file already at ``path`` is left as it was.

    Examples
    --------
    >>> import tempfile
    >>> import fireprob as fp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fp.io.save(fp.distributions.normal(35, 5), f"{folder}/cover.nc")
    ...     fp.io.load(f"{folder}/cover.nc")
    normal(35, 5)
    """
    checks.instance("path", path, (str, os.PathLike), "what is to be saved first, and then the file's name")
    try:
        contents = _taken_apart(result)
        groups = {name: pack(each) for name, each in contents.groups.items()}
        rest = encode(contents.rest, type(result).__name__.lstrip("_"))
        for place, what in own_things(rest).items():
            raise ValueError(
                f"{place} is {what}, which cannot be saved: a file holds data and no code. Keep the code that makes "
                "it. The results of a study that uses it can be saved."
            )
        groups["/"].attrs |= {VERSION: FORMAT, KIND: contents.kind, CONTENT: json.dumps(rest)}
        write_groups(groups, path)
    except (TypeError, NotImplementedError) as error:
        raise ValueError(f"The result holds something that a file cannot: {error}.") from None


def load(path: str | os.PathLike[str], *, edited: bool = False) -> Any:
    """Read what ``save`` wrote, in this release or an earlier one.

    The file's checksum is checked first, so a damaged file is refused. No code is run from the file, and it is closed
    again.

    Parameters
    ----------
    path
        The file.
    edited
        True skips the checksum, for a file that you changed with another program. Damage may then go unnoticed.
        Default False.

    Returns
    -------
    object
        What was saved, of the same type.

    Raises
    ------
    ValueError
        If the file is damaged or was edited, is of a newer format, or was not written by ``save``.

    Examples
    --------
    >>> import tempfile
    >>> import fireprob as fp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fp.io.save({"fire": fp.fires.iso834(), "minutes": [30, 60]}, f"{folder}/study.nc")
    ...     fp.io.load(f"{folder}/study.nc")
    {'fire': iso834(), 'minutes': [30, 60]}
    """
    checks.instance("path", path, (str, os.PathLike), "the name of a file that io.save wrote")
    checks.instance("edited", edited, bool, "True or False")
    groups = read_groups(path, edited)
    version = groups["/"].attrs.pop(VERSION, None)
    if not isinstance(version, int | np.integer) or version < 1:
        raise ValueError(f"{str(path)!r} was not written by fireprob. Open it with xarray.")
    if version > FORMAT:
        raise ValueError(
            f"{str(path)!r} has format version {version}, and this fireprob reads up to {FORMAT}. "
            "Upgrade to a newer fireprob."
        )
    try:
        for older in range(version, FORMAT):
            MIGRATIONS[older](groups)
        kind = groups["/"].attrs.pop(KIND)
        rest = decode(json.loads(groups["/"].attrs.pop(CONTENT)), {})
        return _put_together(_Contents(kind, {name: unpack(each) for name, each in groups.items()}, rest))
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, RecursionError) as error:
        raise ValueError(f"{str(path)!r} is damaged, or cannot be read by this fireprob: {error}") from None
