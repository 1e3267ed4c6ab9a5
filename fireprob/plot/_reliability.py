"""Figures of the results of ``reliability``."""

from __future__ import annotations

import itertools

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from scipy import special

from .._core import checks
from .._core.docstrings import documented
from .._core.figures import COLOURS, GREY, Figure, label_of, long_name, plain
from ..distributions._internal import familiar
from ._axes import AXES, Results, axes_for, by_name, finish, note_uncertainty, require, shade, slices


def _draw_target(ax: Axes, target: float | xr.Dataset | xr.DataArray) -> None:
    given = target.get("beta") if isinstance(target, xr.Dataset) else target
    if not (isinstance(given, xr.DataArray) and isinstance(target, xr.Dataset | xr.DataArray)):
        value = checks.number("target", given)
        ax.axhline(value, color=GREY, linestyle="--", label=f"target {value:.3g} (pf = {special.ndtr(-value):.1e})")
        return
    name = "target given a fire" if "fire" in long_name(given) else "target"
    if "rule" in target.attrs:
        name += f" ({target.attrs['rule']} rule)"
    for value, dashes in zip(given.values.ravel(), itertools.cycle(("--", ":", "-."))):
        ax.axhline(value, color=GREY, linestyle=dashes, label=f"{name}, {value:.2f}")


def _indices(name: str, result: xr.Dataset) -> dict[str, xr.Dataset]:
    """Each ``beta`` of a result by its label, with any ``low``, ``high`` and ``is_bound``. A design check has two."""
    if "beta" not in result:
        require(result, "beta1", "reliability.analyse, sweep or design_check")
    found = {}
    for number in [""] if "beta" in result else ["1", "2"]:
        variables = {
            "beta": f"beta{number}",
            "low": f"beta{number}_low",
            "high": f"beta{number}_high",
            "is_bound": f"is_bound{number}",
        }
        label = f"{name} β{number}".strip() if number else name
        found[label] = xr.Dataset({new: result[old] for new, old in variables.items() if old in result})
    return found


def _draw_beta(ax: Axes, curve: xr.Dataset, x: str, label: str) -> None:
    places = curve[x].values
    values = curve.beta.values
    is_bound = curve.is_bound.values if "is_bound" in curve else np.zeros(places.size, bool)
    (line,) = ax.plot(places, values, marker=".", label=label)
    if "low" in curve:
        shade(ax, places, curve.low.values, curve.high.values, line.get_color(), where=~is_bound)
    for marker, marked in (("^", is_bound & (values > 0)), ("v", is_bound & (values < 0))):
        ax.plot(places[marked], values[marked], marker, color=line.get_color())


@documented(AXES)
def beta(results: Results, target: float | xr.Dataset | None = None, *, ax: Axes | None = None) -> Figure:
    """The reliability index β in its 95 % interval, against time or against the input that was swept.

    Parameters
    ----------
    results
        A result of ``reliability.analyse``, ``sweep`` or ``design_check``, or a dict of them by name.
    target
        These β hold given the fire, so their target should too: pass the result of ``risk.target_beta``. A number
        is a β, and is drawn as it is. By default there is none.

    Returns
    -------
    matplotlib.figure.Figure
        A triangle marks a bound, and points to where the true β lies. A line under the axes says whether any model
        uncertainty is included.

    Examples
    --------
    >>> import fireprob as fp
    >>> result = fp.papers.slab_example(time=[120, 180], method="lhs", samples=500, seed=1)
    >>> beta(result, fp.risk.target_beta(fire_probability=0.0055))
    <Figure>
    """
    named = by_name("results", results, xr.Dataset)
    ax = axes_for(ax)
    for name, result in named.items():
        for title, index in _indices(name, result).items():
            x = str(next((dim for dim in index.dims if dim != "time"), "time"))
            for label, curve in slices(title, index, [x]):
                _draw_beta(ax, curve, x, label)
    if target is not None:
        _draw_target(ax, target)
    note_uncertainty(ax, named)
    ylabel = label_of(result.beta) if "beta" in result else "reliability index β, given a fire"
    return finish(ax, xlabel=label_of(result[x]), ylabel=ylabel)


def _input_names(indices: xr.Dataset) -> list[str]:
    """Results saved without descriptions still get readable names."""
    if "description" in indices:
        names = list(indices.description.values)
    else:
        names = [familiar(name).long_name for name in indices.input.values]
    return [plain(name.removeprefix("normal score of the ")) for name in names]


@documented(AXES)
def sobol(result: xr.Dataset, *, ax: Axes | None = None) -> Figure:
    """Each input's share of the variance of the safety margin, alone and with its interactions.

    Parameters
    ----------
    result
        Of ``reliability.sobol``, at one time or over a whole fire. Pick one of several times with
        ``.sel(time=...)``.

    Returns
    -------
    matplotlib.figure.Figure
        Two bars an input, with their 95 % intervals. An estimate below zero is drawn as zero.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab, fire, load = fp.papers.slab_inputs("eurocode")
    >>> sobol(fp.reliability.sobol(slab, fire, load, time=120, samples=64, seed=1))
    <Figure>
    """
    require(result, "total_order", "reliability.sobol")
    over_inputs = result[[name for name in result.data_vars if "input" in result[name].dims]]
    (_, indices), *other_times = slices("", over_inputs, ["input"])
    if other_times:
        raise ValueError("result holds several times; pick one with .sel(time=...).")
    ax = axes_for(ax)
    indices = indices.sortby("total_order")
    rows = np.arange(indices.input.size)
    intervals = []
    for name, label, heights, colour in (
        ("total_order", "with interactions", rows + 0.2, COLOURS[5]),
        ("first_order", "alone", rows - 0.2, COLOURS[0]),
    ):
        ax.barh(heights, indices[name].clip(0), 0.4, label=label, color=colour)
        if f"{name}_low" in indices:
            low = indices[f"{name}_low"].clip(0)
            high = indices[f"{name}_high"].clip(0)
            intervals.append(ax.hlines(heights, low, high, color="black", linewidth=1))
    if intervals:
        intervals[0].set_label("95 % interval")
    ax.set_yticks(rows, _input_names(indices), fontsize="small")
    note_uncertainty(ax, {"": result})
    return finish(ax, xlabel="share of the variance of the safety margin")
