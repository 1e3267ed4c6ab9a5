"""The temperatures of a cross-section."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.contour import QuadContourSet
from matplotlib.patches import Circle

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.figures import COLOURS, Figure, label_of
from .._core.warning import warn
from ..members import Bar
from ._axes import AXES, axes_for, finish, slices

_LEVELS = np.arange(0, 1301, 100)  # °C; the same for every field, so that two can be compared
_ISOTHERM = 500  # °C


def bars_within(x: Array, y: Array, values: Array, bars: Iterable[Bar]) -> list[Bar]:
    """Those whose centres lie in the field, of which ``values`` are over (y, x) and NaN where there is no section."""

    def is_within(bar: Bar) -> bool:
        if not (x.min() <= bar.x <= x.max() and y.min() <= bar.y <= y.max()):
            return False
        return not np.isnan(values[np.abs(y - bar.y).argmin(), np.abs(x - bar.x).argmin()])

    return [bar for bar in bars if is_within(bar)]


def paint_field(ax: Axes, x: Array, y: Array, values: Array, bars: Iterable[Bar]) -> QuadContourSet:
    """``values`` are over (y, x). Gives what a colour bar needs."""
    filled = ax.contourf(x, y, values, _LEVELS, cmap="inferno", extend="both" if np.nanmin(values) < 0 else "max")
    if np.nanmin(values) < _ISOTHERM < np.nanmax(values):
        ax.contour(x, y, values, [_ISOTHERM], colors="white", linewidths=1)
    bars = list(bars)
    within = bars_within(x, y, values, bars)
    if outside := [f"({bar.x:g}, {bar.y:g})" for bar in bars if bar not in within]:
        warn(
            f"No part of the drawn section is at {', '.join(outside)}, so a bar there has no temperature. The field "
            f"spans x = {x.min():g} to {x.max():g} mm and y = {y.min():g} to {y.max():g} mm."
        )
    circles = [Circle((bar.x, bar.y), bar.diameter / 2) for bar in bars]
    ax.add_collection(PatchCollection(circles, facecolor=COLOURS[5], edgecolor="white", zorder=3), autolim=False)
    ax.set(aspect="equal", xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), xlabel="x (mm)", ylabel="y (mm)")
    return filled


@documented(AXES)
def field(temperature: xr.DataArray, bars: Iterable[Bar] = (), *, ax: Axes | None = None) -> Figure:
    """The temperatures of a cross-section at one time, with the 500 °C isotherm in white.

    Parameters
    ----------
    temperature
        In °C over ``x`` and ``y``, as ``heat.section(...).temperature.sel(time=60)`` or that of ``heat.field``.
        Where it is NaN, nothing is drawn.
    bars
        The bars to draw to scale, such as a beam's ``bars``. By default none. One outside the section gives a warning.

    Returns
    -------
    matplotlib.figure.Figure
        Its colours run from 0 to 1300 °C in every figure.

    Examples
    --------
    >>> import fireprob as fp
    >>> heat = fp.heat.section(200, 300, fp.fires.iso834(), time=60)
    >>> field(heat.temperature, fp.members.bar_row(3, 16, 40, 40, 160))
    <Figure>
    """
    checks.instance("temperature", temperature, xr.DataArray, "heat.section(...).temperature")
    (_, grid), *others = slices("", temperature, ["y", "x"])
    if others:
        raise ValueError("temperature holds several fields; pick one with .sel(time=...).")
    ax = axes_for(ax)
    grid = grid.sortby(["x", "y"])
    filled = paint_field(ax, grid.x.values, grid.y.values, grid.transpose("y", "x").values, bars)
    ax.figure.colorbar(filled, ax=ax, label=label_of(temperature), ticks=np.arange(0, 1201, 200))
    return finish(ax)
