"""From each earlier file format to the next. A migration takes a file's groups and changes them in place."""

from __future__ import annotations

import json
from typing import Any

import xarray as xr

from ._encoding import encode
from ._netcdf import ODD_ATTRIBUTES, attribute_holders

VERSION = "fireprob_format"
KIND = "fireprob_kind"
CONTENT = "fireprob_content"


def _model_from_1(model: dict[str, Any]) -> dict[str, Any]:
    curves = [[name, _curve_from_1(**curve)] for name, curve in model["parameters"].items()]
    return {
        "make": "materials.PropertyModel",
        "with": model | {"parameters": {"make": "dict", "with": {"items": curves}}},
    }


def _curve_from_1(type: str, **fields: Any) -> dict[str, Any]:
    if type == "catalogue":
        return {"make": "catalogue.curve", "with": fields}
    if type == "quantile":
        return {"make": "materials.QuantileCurve", "with": fields | {"model": _model_from_1(fields["model"])}}
    arguments = {name: encode(tuple(each) if isinstance(each, list) else each, name) for name, each in fields.items()}
    return {"make": f"materials.{type.title()}", "with": arguments}


def _from_1(groups: dict[str, xr.Dataset]) -> None:
    """Format 1 had its own JSON for property models, and plain JSON for odd attributes."""
    for group in groups.values():
        for holder in attribute_holders(group):
            if ODD_ATTRIBUTES in holder.attrs:
                holder.attrs[ODD_ATTRIBUTES] = json.dumps(encode(json.loads(holder.attrs[ODD_ATTRIBUTES]), "attrs"))
    root = groups["/"].attrs
    content = json.loads(root[CONTENT])
    if root[KIND] == "PropertyModel":
        root[KIND] = "Object"
        content = _model_from_1(content)
    elif root[KIND] == "Fit":
        content = [_model_from_1(content["model"]), content["notes"]]
    root[CONTENT] = json.dumps(content)


def _from_2(groups: dict[str, xr.Dataset]) -> None:
    """Format 3 only adds: the checksum, more kinds of entry, and the types of a table's header."""


MIGRATIONS = {1: _from_1, 2: _from_2}  # by the format that each reads
