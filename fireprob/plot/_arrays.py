"""Figures of any variable of a result."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from .._core import figures
from .._core.docstrings import documented
from .._core.figures import Figure
from ._axes import AXES, Arrays, axes_for, by_name, finish, note_uncertainty, shade, shared_label, slices

_SHARED = """
arrays
    One variable of a result, such as ``result.temperature``, or a dict of them whose keys go in the legend. One
    further dimension gives a curve for each of its values; pick from any others with ``.sel()``.
x
    The dimension along the horizontal axis. By default the longest, ``sample`` aside.
"""


def _longest_dimension(arrays: Iterable[xr.DataArray]) -> str:
    sizes = {str(dim): size for dim, size in next(iter(arrays)).sizes.items() if dim != "sample"}
    return max(sizes, key=sizes.__getitem__, default="time")


def lines(arrays: Arrays, x: str | None = None, *, ax: Axes | None = None, **style: object) -> Figure:
    """Curves of an array along one of its dimensions.

    Parameters
    ----------
    arrays
        One variable of a result, such as ``result.temperature``, or a dict of them whose keys go in the legend. One
        further dimension gives a curve for each of its values; pick from any others with ``.sel()``.
    x
        The dimension along the horizontal axis. By default the longest, ``sample`` aside.
    ax
        The matplotlib axes to draw into, such as one of those that ``subplots`` gives. By default a new figure's.
    **style
        Properties of matplotlib's lines, such as ``linestyle="--"``.

    Returns
    -------
    matplotlib.figure.Figure
        With the long names and units of the array on its axes.

    Examples
    --------
    >>> import fireprob as fp
    >>> lines(fp.heat.slab(200, fp.fires.iso834(), time=[30, 60]).temperature, x="depth")
    <Figure>
    """
    named = by_name("arrays", arrays, xr.DataArray)
    ax = axes_for(ax)
    x = x or _longest_dimension(named.values())
    for name, array in named.items():
        for label, curve in slices(name, array, [x]):
            properties: dict[str, Any] = {"label": label} | style
            ax.plot(curve[x].values, curve.values, **properties)
    note_uncertainty(ax, named)
    xlabel = shared_label(array[x] for array in named.values())
    return finish(ax, xlabel=xlabel, ylabel=ax.get_ylabel() or shared_label(named.values()))


@documented(_SHARED, AXES)
def fractiles(arrays: Arrays, x: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The median of an array over ``sample``, in the band from its 5 % to its 95 % fractile.

    Returns
    -------
    matplotlib.figure.Figure
        The band shows how the samples scatter. It is no interval of the median.

    Examples
    --------
    >>> import fireprob as fp
    >>> fire = fp.fires.parametric(0.04, fp.distributions.gumbel(600, 180), 1500, floor_area=100, total_area=360)
    >>> fractiles(fire.temperature(range(0, 121, 5), samples=200, seed=1))
    <Figure>
    """
    named = by_name("arrays", arrays, xr.DataArray)
    ax = axes_for(ax)
    x = x or _longest_dimension(named.values())
    for name, array in named.items():
        for label, samples in slices(name, array, ["sample", x]):
            low, median, high = np.quantile(samples.transpose("sample", x).values, [0.05, 0.5, 0.95], axis=0)
            (line,) = ax.plot(samples[x].values, median, label=label or "median, 5 to 95 %")
            shade(ax, samples[x].values, low, high, line.get_color())
    note_uncertainty(ax, named)
    xlabel = shared_label(array[x] for array in named.values())
    return finish(ax, xlabel=xlabel, ylabel=shared_label(named.values()))


def density(arrays: Arrays, *, cumulative: bool = False, ax: Axes | None = None, **style: object) -> Figure:
    """The distribution of an array over ``sample``.

    Parameters
    ----------
    arrays
        One variable of a result, such as ``result.resistance``, or a dict of them whose keys go in the legend. One
        further dimension gives a curve for each of its values; pick from any others with ``.sel()``.
    cumulative
        With True, the share of samples at or below each value, on a log scale that shows the lower tail. By default
        the probability density, as a smoothed histogram that ends where the sample does.
    ax
        The matplotlib axes to draw into, such as one of those that ``subplots`` gives. By default a new figure's.
    **style
        Properties of matplotlib's lines, such as ``linestyle="--"``.

    Returns
    -------
    matplotlib.figure.Figure
        An array with one value throughout is an upright line.

    Examples
    --------
    >>> import fireprob as fp
    >>> density(fp.distributions.sample({"cover": fp.distributions.normal(35, 5)}, 1000, seed=1).cover)
    <Figure>
    """
    named = by_name("arrays", arrays, xr.DataArray)
    ax = axes_for(ax)
    for name, array in named.items():
        for label, samples in slices(name, array, ["sample"]):
            values = np.sort(samples.values.astype(float))
            properties: dict[str, Any] = {"label": label} | style
            if np.isnan(values).any():
                raise ValueError('arrays holds NaN. Leave those samples out with .dropna("sample").')
            if cumulative:
                ax.semilogy(values, np.arange(1, values.size + 1) / values.size, **properties)
            elif np.isinf(values).any():
                raise ValueError("arrays holds infinite values, which have no density. Pass cumulative=True.")
            else:
                figures.density(ax, values, **properties)
    note_uncertainty(ax, named)
    ylabel = "cumulative probability" if cumulative else "probability density"
    return finish(ax, xlabel=shared_label(named.values()), ylabel=ylabel)
