"""Predictions beside furnace tests: temperatures, and the failures of members."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from .._core import checks
from .._core.checks import Array
from .._core.docstrings import documented
from .._core.figures import COLOURS, GREY, Figure, label_of, plain, subplots
from .._core.views import heading
from ._axes import AXES, Results, axes_for, by_name, finish, require, shade, shared_label, slices

_TESTS = """
result
    Of ``furnace.model_error``, or a dict of such results by name. Each has its own colour.
"""
_PREDICTED_AND_MEASURED = {"time": ("predicted_time", "time"), "resistance": ("resistance", "load")}
_PANELS_ACROSS = 4


def paint_comparison(ax: Axes, result: xr.Dataset) -> None:
    """A line, a band and the measured dots in one colour for each thermocouple."""
    curves = result[["measured", "predicted", "predicted_low", "predicted_high"]]
    time = result.time.values
    for label, sensor in slices("", curves, ["time"]):
        (line,) = ax.plot(time, sensor.predicted.values, label=label)
        colour = line.get_color()
        shade(ax, time, sensor.predicted_low, sensor.predicted_high, colour)
        ax.plot(time, sensor.measured.values, "o", color=colour, markersize=4 if time.size < 40 else 1.5)
    ax.set(xlabel=label_of(result.time), ylabel="temperature (°C)")


@documented(AXES)
def comparison(result: xr.Dataset, *, ax: Axes | None = None) -> Figure:
    r"""Measured temperatures as dots, and the predicted median as a line in its 5 to 95 % band.

    Parameters
    ----------
    result
        Of ``furnace.compare``.

    Returns
    -------
    matplotlib.figure.Figure
        In °C against min, with one colour for each thermocouple. The title gives the bias, which is negative where
        the prediction is too cold.

    Examples
    --------
    >>> import fireprob as fp
    >>> log = fp.io.read_temperatures(b"time (min),20 mm,40 mm\n60,534,332\n120,719,502")
    >>> comparison(fp.furnace.compare(log, fp.fires.astm_e119(), thickness=180))
    <Figure>
    """
    require(result, "predicted", "furnace.compare")
    ax = axes_for(ax)
    paint_comparison(ax, result)
    ax.set_title(f"Lines are predicted, dots measured; bias {result.bias.item():+.0f} K", fontsize="medium")
    return finish(ax)


def _programmes(result: Results) -> dict[str, xr.Dataset]:
    named = by_name("result", result, xr.Dataset)
    for each in named.values():
        require(each, "predicted_time", "furnace.model_error")
    return {name: each if "test" in each.dims else each.expand_dims("test") for name, each in named.items()}


def _paint_tests(ax: Axes, x: Array, y: Array, stopped: Array, name: str, number: int, edge: float) -> None:
    """A dot for a failure, and a hollow arrowhead for a bound. What is infinite stands at ``edge``."""
    marks = {
        "failed": (~stopped & ~np.isinf(x) & ~np.isinf(y), "o"),
        "stopped, so at least this": (stopped & ~np.isinf(x) & ~np.isinf(y), "^"),
        "outlasts the search": (~stopped & np.isinf(x), ">"),
        "stopped, and outlasts the search": (stopped & np.isinf(x), "D"),
        "no resistance predicted": (np.isinf(y), "X"),
    }
    colour = COLOURS[number % len(COLOURS)]
    for text, (is_such, marker) in marks.items():
        if is_such.any():
            style: dict[str, Any] = {"color": colour, "markerfacecolor": colour if text == "failed" else "none"}
            label = plain(name if name and text == "failed" else ", ".join(filter(None, (str(name), text))))
            points = (np.where(np.isinf(each), edge, each)[is_such] for each in (x, y))
            ax.plot(*points, marker, markersize=5.5, label=label, clip_on=False, **style)


def _largest(arrays: Iterable[xr.DataArray]) -> float:
    return max(np.max(each.values, where=np.isfinite(each.values), initial=0) for each in arrays) or 1.0


@documented(AXES, _TESTS)
def model_error(result: Results, quantity: str = "time", *, ax: Axes | None = None) -> Figure:
    """Measured against predicted, a dot a test. Below the diagonal the prediction is unsafe.

    Parameters
    ----------
    quantity
        ``"time"``, the default, for the times to failure. ``"resistance"`` for each load against the resistance that
        is predicted at the end of its test.

    Returns
    -------
    matplotlib.figure.Figure
        A stopped test is a hollow arrowhead. A member that is predicted to outlast the search stands at the right edge.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.papers.slab_inputs("eurocode")[0]
    >>> model_error(fp.furnace.model_error([(slab, 40, 160), (slab, 30, 230)], fp.fires.iso834()))
    <Figure>
    """
    named = _programmes(result)
    predicted, measured = _PREDICTED_AND_MEASURED[checks.choice("quantity", quantity, _PREDICTED_AND_MEASURED)]
    ax = axes_for(ax)
    edge = 1.1 * _largest(each[name] for each in named.values() for name in (predicted, measured))
    ax.plot([0, edge], [0, edge], color=GREY, linewidth=0.8)
    ax.fill_between([0, edge], 0, [0, edge], color=GREY, alpha=0.08, linewidth=0, label="unsafe")
    for number, (name, tests) in enumerate(named.items()):
        _paint_tests(ax, tests[predicted].values, tests[measured].values, tests.stopped.values, name, number, edge)
    ax.set(xlim=(0, edge), ylim=(0, edge))
    xlabel, ylabel = (shared_label(each[name] for each in named.values()) for name in (predicted, measured))
    return finish(ax, xlabel=xlabel, ylabel=ylabel)


def _trend_inputs(results: list[xr.Dataset], wanted: str | Iterable[str] | None) -> list[str]:
    """By default those that differ, but only the first of several that are equal in every test, as covers may be."""
    if wanted is not None:
        known = dict.fromkeys(str(name) for each in results for name in each if each[name].dims == ("test",))
        names = [checks.choice("inputs", name, known) for name in ([wanted] if isinstance(wanted, str) else wanted)]
        if not names:
            raise ValueError(f"inputs is empty; name one or more of {', '.join(map(repr, known))}.")
        return names
    by_values: dict[Any, str] = {}
    for name in dict.fromkeys(name for each in results for name in [*each.attrs.get("inputs", "").split(), "load"]):
        values = tuple(each[name].values.round(6).tobytes() if name in each else None for each in results)
        by_values.setdefault((values, name.endswith("cover") or name), name)
    return list(by_values.values())


@documented(_TESTS)
def error_trends(result: Results, inputs: str | Iterable[str] | None = None) -> Figure:
    """The ratio of each test against each of its inputs. A slope shows something that the model misses.

    Parameters
    ----------
    inputs
        The names of the result's variables to draw against, such as ``["bar_diameter", "time"]``. By default the load,
        and every input that differs between the tests.

    Returns
    -------
    matplotlib.figure.Figure
        A panel an input, with the ratio on a logarithmic axis. Below 1 the prediction is unsafe.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = fp.papers.slab_inputs("eurocode")[0]
    >>> error_trends(fp.furnace.model_error([(slab, 40, 160), (slab, 30, 230)], fp.fires.iso834()))
    <Figure>
    """
    named = _programmes(result)
    names = _trend_inputs(list(named.values()), inputs)
    rows = math.ceil(len(names) / _PANELS_ACROSS)
    figure, axes = subplots(rows, math.ceil(len(names) / rows), height=2.5, sharey=True, squeeze=False)
    top = 1.25 * max(_largest(each.ratio for each in named.values()), 1)
    bottom = min(1, *(each.ratio.values.min() for each in named.values())) / 1.25
    for ax, name in zip(axes.flat, names, strict=False):
        ax.axhspan(bottom, 1, color=GREY, alpha=0.08, linewidth=0, label="unsafe")
        ax.axhline(1, color=GREY, linewidth=0.8)
        for number, (title, tests) in enumerate(named.items()):
            if name in tests:
                x = tests[name].values.astype(float)
                _paint_tests(
                    ax, np.where(np.isinf(x), np.nan, x), tests.ratio.values, tests.stopped.values, title, number, top
                )
                ax.set_xlabel(plain(textwrap.fill(heading(name, tests[name].attrs), 30)))
    for ax in axes.flat[len(names) :]:
        ax.set_visible(False)
    for ax in axes[:, 0]:
        ax.set(yscale="log", ylim=(bottom, top), ylabel="load over resistance")
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7) if top < 20 * bottom else (1, 3)))
        ax.yaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_formatter=NullFormatter())
    entries = {text: handle for ax in axes.flat for handle, text in zip(*ax.get_legend_handles_labels(), strict=True)}
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=3, fontsize="small", frameon=False)
    return figure
