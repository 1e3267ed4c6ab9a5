"""Parts and arguments as plain JSON data, and back.

A number, a text, a list and None stand for themselves. Anything else is ``{"make": name, "with": arguments}``, where
the name is a key of ``_makers``. Nothing outside that table is ever called, so a file cannot run code. A user's own
function or class becomes ``{"own": place, "what": words}``, and must be given again.
"""

from __future__ import annotations

import base64
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import cache, partial
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from ... import distributions, fires, materials
from ..._core import views
from ..._core.checks import Array
from ..._core.recipes import RECIPE, encode_with, stored_name
from ...distributions._internal import Part
from ...furnace._internal import Predictive
from ...materials._internal import MODELS, Polynomial, QuantileCurve, Table
from ._entries import ENTRY_MAKERS, entry_call
from ._frames import frame_from_dataset, frame_to_dataset
from ._scipy import scipy_call, scipy_makers

_Call = tuple[str, dict[str, Any]]  # a maker's name, and its arguments by name

_PACKAGE = __name__.partition(".")[0]
_PACKAGES_WITH_PARTS = ("materials", "fires", "heat", "sections", "members", "postfire")
_FAMILIES = ("normal", "lognormal", "gamma", "gumbel", "beta", "uniform")
NOMINAL_FIRES = ("iso834", "external", "hydrocarbon", "hydrocarbon_modified", "rws", "astm_e119")
_ARRAY_KINDS = "biufmMUO"
_LONGEST_LIST = 200  # a longer array of numbers is kept as bytes, which are a hundred times quicker to write
_WIDEST_ENTRY = 4000  # bytes that a file may claim for an array's entry; a longer text gets the width that it needs
_CATALOGUE_CURVES = {
    id(curve): {"model": name, "parameter": parameter}
    for name, model in MODELS.items()
    for parameter, curve in model.parameters.items()
}


def _our_subclasses(base: type) -> Iterator[type]:
    subclasses: list[type] = base.__subclasses__()
    for kind in subclasses:
        if kind.__module__.partition(".")[0] == _PACKAGE:
            yield kind
            yield from _our_subclasses(kind)


def _field_names(kind: type) -> list[str]:
    if is_dataclass(kind):
        return [each.name for each in fields(kind) if each.init]
    return list(getattr(kind, "_fields", ()))


def _added_names(kind: type) -> list[str]:
    """What a plain subclass of a dataclass holds beside the fields, as an inferred concrete does its posterior."""
    is_plain_subclass = is_dataclass(kind) and "__dataclass_fields__" not in vars(kind)
    return list(inspect.get_annotations(kind)) if is_plain_subclass else []


@cache
def _classes() -> dict[type, str]:
    """The classes that are stored field by field: every part, and the other records that users meet."""
    packages = [sys.modules[f"{_PACKAGE}.{name}"] for name in _PACKAGES_WITH_PARTS]
    public = [getattr(package, name) for package in packages for name in package.__all__]
    shifted_lognormal = distributions.lognormal(1, 1) + 1
    private = [
        Predictive,
        Polynomial,
        Table,
        QuantileCurve,
        views.Table,
        type(shifted_lognormal),
        type(fires.occupancy("office")),
    ]
    kinds = [each for each in (*_our_subclasses(Part), *public, *private) if isinstance(each, type)]
    return {kind: stored_name(kind) for kind in kinds if _field_names(kind)}


def _build(kind: type, /, **given: Any) -> Any:
    """Through the constructor, so that every check on a part is made on one from a file too."""
    added = {name: given.pop(name) for name in _added_names(kind) if name in given}
    built = kind(**given)
    for name, value in added.items():
        object.__setattr__(built, name, value)
    return built


def _array(dtype: str, shape: list[int], values: list[Any] | str) -> Array:
    if isinstance(values, str):
        return np.frombuffer(base64.b64decode(values), dtype).reshape(shape).copy()
    claimed = np.dtype(dtype)
    if claimed.kind not in _ARRAY_KINDS:
        raise TypeError(f"{dtype!r:.60} is no type of array that is saved")
    return np.array(values, str if claimed.itemsize > _WIDEST_ENTRY else claimed).reshape(shape)


def _dataset(variables: dict[Any, Any], coords: dict[Any, Any], attrs: Any, recipe: str | None = None) -> xr.Dataset:
    data = xr.Dataset(variables, coords, attrs)
    if recipe is not None:
        data.encoding[RECIPE] = recipe
    return data


@cache
def _makers() -> dict[str, Callable[..., Any]]:
    """All that a file can call."""
    return {
        **ENTRY_MAKERS,
        "dict": lambda items: dict(items),
        "path": lambda text: Path(text),
        "shape": lambda wkb: shapely.from_wkb(base64.b64decode(wkb)),
        "array": _array,
        "DataArray": lambda variable, coords, name: xr.DataArray(xr.Variable(*variable), coords, name=name),
        "Dataset": _dataset,
        "DataTree": lambda groups, name: xr.DataTree.from_dict(groups, name=name),
        "DataFrame": lambda data: frame_from_dataset(data),
        "Series": lambda frame, name: frame["values"].rename(name),
        "Index": lambda frame: frame.index,
        "catalogue.model": lambda name: materials.get(name),
        "catalogue.curve": lambda model, parameter: materials.get(model).parameters[parameter],
        **{f"distributions.{name}": getattr(distributions, name) for name in _FAMILIES},
        **{f"fires.{name}": getattr(fires, name) for name in NOMINAL_FIRES},
        **{name: partial(_build, kind) for kind, name in _classes().items()},
        **scipy_makers(),
    }


def _array_call(array: Array) -> _Call | None:
    if array.dtype.kind not in _ARRAY_KINDS:
        return None
    as_bytes = array.dtype.kind in "mM" or (array.size > _LONGEST_LIST and array.dtype.kind in "biuf")
    values = base64.b64encode(array.tobytes()).decode() if as_bytes else array.ravel().tolist()
    return "array", {"dtype": array.dtype.str, "shape": list(array.shape), "values": values}


def _variables(variables: Mapping[Any, Any]) -> dict[Any, Any]:
    return {name: (each.dims, each.values, each.attrs) for name, each in variables.items()}


def tree_groups(tree: xr.DataTree) -> dict[str, xr.Dataset]:
    """By their paths, with this node as the root."""
    return {node.path: node.to_dataset(inherit=False) for node in tree.copy().subtree}


def _container_call(value: Any) -> _Call | None:
    match value:
        case tuple() if type(value) not in _classes():
            return "tuple", {"items": list(value)}
        case xr.Dataset():
            held = {"variables": _variables(value), "coords": _variables(value.coords), "attrs": value.attrs}
            return "Dataset", held | ({"recipe": value.encoding[RECIPE]} if RECIPE in value.encoding else {})
        case xr.DataTree():
            return "DataTree", {"groups": tree_groups(value), "name": value.name}
        case xr.DataArray():
            variable = (value.dims, value.values, value.attrs)
            return "DataArray", {"variable": variable, "coords": _variables(value.coords), "name": value.name}
        case shapely.Geometry():
            return "shape", {"wkb": base64.b64encode(value.wkb).decode()}
        case Path():
            return "path", {"text": str(value)}
        case pd.Series():
            return "Series", {"frame": value.to_frame("values"), "name": value.name}
        case pd.DataFrame():
            return "DataFrame", {"data": frame_to_dataset(value)}
        case pd.Index():
            return "Index", {"frame": pd.DataFrame(index=value)}
        case np.ndarray() | range():
            return _array_call(np.asarray(value))
    return None


def _is_unchanged(fire: Any, made: Any) -> bool:
    names = _field_names(type(made))
    return type(fire) is type(made) and all(np.array_equal(getattr(fire, each), getattr(made, each)) for each in names)


def _part_call(value: Any) -> _Call | None:
    kind = type(value)
    if kind is type(distributions.normal(0, 1)):
        names = inspect.signature(value.make).parameters
        return f"distributions.{value.make.__name__}", dict(zip(names, value.arguments, strict=True))
    if isinstance(value, materials.PropertyModel) and MODELS.get(value.name) is value:
        return "catalogue.model", {"name": value.name}
    if isinstance(value, fires.Fire) and value.is_nominal:
        for name in NOMINAL_FIRES:
            if _is_unchanged(value, getattr(fires, name)()):
                return f"fires.{name}", {}
    if kind in _classes():
        names_held = [*_field_names(kind), *(name for name in _added_names(kind) if hasattr(value, name))]
        return _classes()[kind], {name: getattr(value, name) for name in names_held}
    if id(value) in _CATALOGUE_CURVES:
        return "catalogue.curve", _CATALOGUE_CURVES[id(value)]
    return None


def encode(value: Any, place: str) -> Any:
    """As JSON data. ``place`` says where the value sits, as ``"member.resistance"``."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, np.bool_ | Real) and not isinstance(value, np.timedelta64):  # to numpy that is an integer
        return value.item() if isinstance(value, np.bool_ | np.integer) else float(value)
    if isinstance(value, list):
        return [encode(each, f"{place}[{index}]") for index, each in enumerate(value)]
    if isinstance(value, Mapping) and not isinstance(value, xr.Dataset | xr.DataTree):
        items = [[encode(key, place), encode(each, f"{place}.{key}")] for key, each in value.items()]
        return {"make": "dict", "with": {"items": items}}
    call = _container_call(value) or _part_call(value) or scipy_call(value) or entry_call(value)
    if call is None:
        return _own(value, place)
    name, arguments = call
    return {"make": name, "with": {key: encode(each, f"{place}.{key}") for key, each in arguments.items()}}


def _own(value: Any, place: str) -> dict[str, str]:
    what = f"the function {value.__name__}" if inspect.isroutine(value) else f"a {type(value).__name__}"
    # A function given as a property is wrapped in a model, which its user never saw.
    return {"own": place.removesuffix(".parameters.value").replace(".items[", "["), "what": what}


def own_things(data: Any) -> dict[str, str]:
    """What the data could not hold, in words, by place."""
    if isinstance(data, dict) and "own" in data:
        return {data["own"]: data["what"]}
    within = data.values() if isinstance(data, dict) else data if isinstance(data, list) else ()
    return {place: what for each in within for place, what in own_things(each).items()}


def decode(data: Any, own: Mapping[str, object]) -> Any:
    """The value again. ``own`` gives the user's own things by place."""
    if isinstance(data, list):
        return [decode(each, own) for each in data]
    if not isinstance(data, dict):
        return data
    if "own" in data:
        return own[data["own"]]
    if data["make"] not in _makers():
        raise ValueError(f"It holds a {data['make']!r:.80}, which this fireprob does not know. A newer one may.")
    return _makers()[data["make"]](**{name: decode(each, own) for name, each in data["with"].items()})


def _encode_argument(value: Any, place: str) -> Any:
    """Never fails, since the analysis that is being recorded is already done."""
    try:
        if isinstance(value, xr.Dataset) and "pf" in value:  # an estimate is passed on for its figures alone
            value = value.drop_dims("sample", errors="ignore")
        return encode(value.drop_encoding() if isinstance(value, xr.Dataset) else value, place)
    except Exception:  # a user's object may raise anything when it is looked into
        return _own(value, place)


encode_with(_encode_argument)
