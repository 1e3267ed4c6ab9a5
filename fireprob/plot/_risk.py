"""Figures of the results of ``risk``."""

from __future__ import annotations

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from scipy import special

from .._core import checks
from .._core.docstrings import documented
from .._core.figures import COLOURS, GREY, Figure, label_of, plain
from ._axes import AXES, Results, axes_for, by_name, finish, note_uncertainty, require, shade, slices


@documented(AXES)
def fragility(results: Results, *, ax: Axes | None = None) -> Figure:
    """The failure probability in its 95 % interval, on a log scale, against the input that measures the fire.

    Parameters
    ----------
    results
        A result of ``risk.fragility``, or a dict of them by name.

    Returns
    -------
    matplotlib.figure.Figure
        A triangle marks an upper bound. A line under the axes says whether any model uncertainty is included.

    Examples
    --------
    >>> import fireprob as fp
    >>> beam = fp.members.SteelBeam(section="IPE300", yield_strength=355)
    >>> fire = fp.fires.parametric(0.04, 600, 1500, floor_area=100, total_area=360)
    >>> load = fp.distributions.gumbel(60, 15)
    >>> fragility(fp.risk.fragility(beam, fire, load, "fire_load", [200, 250], samples=200, method="lhs", seed=1))
    <Figure>
    """
    named = by_name("results", results, xr.Dataset)
    ax = axes_for(ax)
    for name, result in named.items():
        require(result, "pf_low", "risk.fragility")
        x = str(next((dim for dim in result.pf.dims if dim != "time"), "time"))
        for label, curve in slices(name, result[["pf", "pf_low", "pf_high", "is_bound"]], [x]):
            places = curve[x].values
            pf = curve.pf.values
            is_bound = curve.is_bound.values
            (line,) = ax.semilogy(places, pf, marker=".", label=label)
            shade(ax, places, curve.pf_low, curve.pf_high, line.get_color(), where=~is_bound)
            is_upper_bound = is_bound & (pf < 0.5)
            ax.plot(places[is_upper_bound], pf[is_upper_bound], "v", color=line.get_color())
    note_uncertainty(ax, named)
    return finish(ax, xlabel=label_of(result[x]), ylabel=label_of(result.pf))


@documented(AXES)
def equivalent_time(results: Results, target: float | xr.Dataset | None = None, *, ax: Axes | None = None) -> Figure:
    """The share of fires that do more harm than each time of standard fire, on a log scale.

    Parameters
    ----------
    results
        A result of ``risk.equivalent_time``, or a dict of them by name.
    target
        The result of ``risk.target_beta``, or a β given a fire. It is drawn as the share that it allows, Φ(−β). By
        default there is none.

    Returns
    -------
    matplotlib.figure.Figure
        A curve crosses the target at the time that the member needs, in min. It leaves out times that are only
        bounds, and the legend gives their share.

    Examples
    --------
    >>> import fireprob as fp
    >>> board = fp.heat.Layer(20, fp.heat.Material(conductivity=0.12, specific_heat=1100, density=300))
    >>> beam = fp.members.SteelBeam(section="IPE300", yield_strength=355, protection=board)
    >>> fire = fp.fires.parametric(0.04, fp.distributions.normal(600, 80), 1500, floor_area=100, total_area=360)
    >>> equivalent_time(fp.risk.equivalent_time(beam, fire, samples=200, seed=1), target=2)
    <Figure>
    """
    named = by_name("results", results, xr.Dataset)
    ax = axes_for(ax)
    for name, result in named.items():
        require(result, "equivalent_time", "risk.equivalent_time")
        times = np.sort(result.equivalent_time.values, axis=None)
        bounds = result.is_bound.values.sum()
        beyond = f"{100 * bounds / times.size:.2g} % lie beyond the end" if bounds else ""
        label = "; ".join(filter(None, (plain(name), beyond)))
        known = times.size - bounds
        ax.semilogy(times[:known], 1 - np.arange(known) / times.size, label=label)
    if target is not None:
        betas = np.ravel(target.beta) if isinstance(target, xr.Dataset) else [checks.number("target", target)]
        for beta in betas:
            ax.axhline(special.ndtr(-beta), color=GREY, linestyle="--", label=f"target given a fire, β = {beta:.2f}")
    note_uncertainty(ax, named)
    return finish(ax, xlabel="equivalent time of standard fire (min)", ylabel="share exceeding, given a fire")


@documented(AXES)
def cost(result: xr.Dataset, *, ax: Axes | None = None) -> Figure:
    """The lifetime cost against the input that is chosen, with its two parts: building, and the expected loss.

    Parameters
    ----------
    result
        Of ``risk.least_cost``.

    Returns
    -------
    matplotlib.figure.Figure
        A dot marks the least cost, and a band where the cost is within 5 % of it. The axis ends at three times the
        least cost.

    Examples
    --------
    >>> import fireprob as fp
    >>> wall = fp.members.Insulation(thickness=fp.distributions.normal(100, 10))
    >>> prices = {"cost": 1, "failure_cost": 1e5, "rate": 1e-4, "discount": 0.02}
    >>> options = {"time": 90, "method": "lhs", "samples": 200, "seed": 1}
    >>> cost(fp.risk.least_cost(wall, fp.fires.iso834(), 0, "thickness", [90, 110, 130, 150], **prices, **options))
    <Figure>
    """
    require(result, "optimum", "risk.least_cost")
    ax = axes_for(ax)
    x = result[result.cost.dims[0]]
    least = result.cost.min().item()
    near_least = (result.optimum_low.item(), result.optimum_high.item())
    ax.axvspan(*near_least, color=COLOURS[0], alpha=0.12, linewidth=0, label="within 5 % of least")
    ax.plot(x, result.cost, "-", label="total")
    ax.plot(x, result.building_cost, "--", label="building")
    ax.plot(x, result.expected_loss, ":", label="loss")
    ax.plot(result.optimum, least, "o", color=COLOURS[0])
    ax.set_ylim(0, min(1.05 * result.cost.max().item(), 3 * least) or None)
    note_uncertainty(ax, {"": result})
    return finish(ax, xlabel=label_of(x), ylabel=label_of(result.cost))
