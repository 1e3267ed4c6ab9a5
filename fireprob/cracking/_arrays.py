"""From numbers, lists and DataArrays to arrays of one shape, and back to a labelled result."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.runtime import require_memory

_ARRAYS_AT_ONCE = 40  # of the full shape, while the method iterates


def _as_data_array(name: str, value: ArrayLike, spec: Quantity) -> xr.DataArray:
    if isinstance(value, xr.DataArray):
        return value.copy(data=checks.array(name, value.values, spec))
    if not np.ndim(value):
        return xr.DataArray(checks.number(name, value, spec))
    values = checks.vector(name, value, spec)
    axis = (name, values, {"long_name": spec.long_name, "units": spec.units})
    return xr.DataArray(values, {name: axis}, name)


def broadcast(arguments: Mapping[str, Any], specs: Mapping[str, Quantity]) -> tuple[dict[str, Array], xr.DataArray]:
    """Checked arrays of one shape, and a template that holds their labels."""
    given = [_as_data_array(name, value, specs[name]) for name, value in arguments.items()]
    sizes = {dimension: size for each in given for dimension, size in each.sizes.items()}
    combinations = math.prod(sizes.values())
    require_memory(_ARRAYS_AT_ONCE * combinations, f"{combinations:,} combinations of {', '.join(map(str, sizes))}")
    arrays = xr.broadcast(*xr.align(*given, join="exact"))
    return {name: each.values for name, each in zip(arguments, arrays, strict=True)}, arrays[0]


def labelled(
    values: Mapping[str, Array], long_names: Mapping[str, str], template: xr.DataArray, settings: Mapping[str, Any]
) -> xr.Dataset:
    variables = {name: (template.dims, value, {"long_name": long_names[name]}) for name, value in values.items()}
    plain: dict[str, Any] = {
        name: each if isinstance(each, int | str) else np.asarray(each) for name, each in settings.items()
    }
    return label(xr.Dataset(variables, template.coords), **plain)
