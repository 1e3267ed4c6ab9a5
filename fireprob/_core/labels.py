"""Units, long names and provenance on results."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from .quantities import Quantity, quantity
from .units import standard
from .version import __version__


def attributes(spec: Quantity) -> dict[str, str]:
    return {"long_name": spec.long_name, "units": standard(spec.units)}


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else repr(value)


def provenance(seed: int | None = None, **settings: Any) -> dict[str, Any]:
    # One JSON string, because netCDF cannot hold None, booleans or dicts.
    attrs = {"fireprob_version": __version__, "settings": json.dumps(settings, default=_plain, ensure_ascii=False)}
    return attrs if seed is None else {**attrs, "seed": seed}


def label(
    data: xr.Dataset, seed: int | None = None, quantities: Mapping[str, Quantity] | None = None, **settings: Any
) -> xr.Dataset:
    """Give every variable a unit and a long name, and record the version, seed and settings.

    A variable's own attributes come first, then ``quantities``, then the shared axes.
    """
    if "sample" in data.dims and "sample" not in data.coords:
        data = data.assign_coords(sample=np.arange(data.sizes["sample"]))
    for name, variable in data.variables.items():
        variable.attrs = attributes((quantities or {}).get(str(name)) or quantity(str(name))) | variable.attrs
        variable.attrs["units"] = standard(variable.attrs["units"])
    data.attrs.update(provenance(seed, **settings))
    return data
