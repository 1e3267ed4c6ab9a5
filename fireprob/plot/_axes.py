"""What every figure does: it finds its axes, splits labelled data into curves, and ends with labels and a legend."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, cast

import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._core.figures import Figure, add_note, label_of, legend, long_name, plain, subplots
from .._core.units import readable
from .._core.views import uncertainty_notes

Labelled = TypeVar("Labelled", xr.DataArray, xr.Dataset)
Arrays = xr.DataArray | Mapping[str, xr.DataArray]  # one, or several by the name that the legend gives each
Results = xr.Dataset | Mapping[str, xr.Dataset]

AXES = """
ax
    The matplotlib axes to draw into, such as one of those that ``subplots`` gives. By default a new figure's.
"""


def axes_for(ax: Axes | None) -> Axes:
    if ax is None:
        return subplots()[1]
    if not isinstance(ax, Axes):
        raise ValueError(f"ax = {ax!r:.60} must be one matplotlib axes. Of several, pick one, as axes[0].")
    return ax


def finish(ax: Axes, **labels: str) -> Figure:
    ax.set(**labels)
    legend(ax)
    return cast(Figure, ax.figure)


def shade(ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: Any, **options: Any) -> None:
    """A pale band between two curves."""
    ax.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0, **options)


def by_name(argument: str, given: Labelled | Mapping[str, Labelled], kind: type[Labelled]) -> dict[str, Labelled]:
    """One result has the name ""."""
    if isinstance(given, xr.DataArray | xr.Dataset):
        named: Any = {"": given}
    else:
        named = dict(given) if hasattr(given, "items") else {}
    if not named or not all(isinstance(each, kind) for each in named.values()):
        wanted = "one variable of a result, such as result.beta" if kind is xr.DataArray else "a whole result"
        raise ValueError(f"{argument} must be {wanted} (an xarray.{kind.__name__}), or a dict of them by name.")
    return named


def shared_label(arrays: Iterable[xr.DataArray]) -> str:
    """That of the last array; but where their units differ, one label would misname some curves."""
    listed = list(arrays)
    by_units = {array.attrs["units"]: label_of(array) for array in listed if "units" in array.attrs}
    return "; ".join(by_units.values()) if len(by_units) > 1 else label_of(listed[-1])


def note_uncertainty(ax: Axes, named: Mapping[str, Labelled]) -> None:
    """Write under the axes whether the results include any model uncertainty."""
    for note in uncertainty_notes(named.items()):
        add_note(ax, note)


def require(result: object, variable: str, source: str) -> None:
    if not (isinstance(result, xr.Dataset) and variable in result):
        raise ValueError(f"This figure needs a result of {source}, which holds {variable}.")


def _value_label(coordinate: xr.DataArray, value: Any) -> str:
    if not isinstance(value, int | float):
        return str(value)
    units = readable(coordinate.attrs.get("units", "1"))
    return f"{long_name(coordinate)} = {value:g}" if units == "1" else f"{value:g} {units}"


def slices(name: str, data: Labelled, keep: list[str]) -> list[tuple[str, Labelled]]:
    """A legend's label and a slice, for each value of the one dimension that is not kept."""
    data = data.squeeze([dim for dim in data.dims if dim not in keep and data.sizes[dim] == 1])
    others = [dim for dim in data.dims if dim not in keep]
    if len(others) > 1 or not set(keep) <= set(data.dims):
        raise ValueError(
            f"This figure needs the dimensions {keep} and at most one more; the data has {list(data.dims)}. Use .sel()."
        )
    if not others:
        return [(plain(name), data)]
    (along,) = others
    prefix = f"{name}, " if name != "" else ""
    return [
        (plain(prefix + _value_label(data[along], value)), data.isel({along: index}))
        for index, value in enumerate(data[along].values.tolist())
    ]
