"""The explorer of a section's temperatures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._core.checks import Array
from .._core.figures import GREY, label_of
from ..members import Bar
from ..members._internal import named_bars
from ..plot._internal import paint_field
from ._canvas import Canvas, title
from ._code import WrittenArguments, number, script
from ._controls import slider
from ._explorer import Explorer
from ._panel import Frame
from ._pins import FIXED


def show_field(axes: Any, x: Array, y: Array, values: Array, bars: Iterable[Bar], time: float) -> None:
    """``values`` over (y, x) on a canvas, which keeps the colour bar where the other axes have their legends."""
    filled = paint_field(axes, x, y, values, bars)
    has_colour_bar = axes.figure.axes[-1].get_subplotspec() is None
    if not has_colour_bar:
        place = axes.get_position(original=True)
        under = axes.figure.add_axes([(place.x0 + place.x1) / 2 - 0.12, 0.085, 0.24, 0.03])
        axes.figure.colorbar(filled, under, orientation="horizontal", ticks=[0, 400, 800, 1200], format="%g °C")
        under.tick_params(labelsize="small")
        axes.locator_params(nbins="auto")
    title(axes, f"Temperatures at {time:g} min")


def _lowest_bars(bars: Sequence[Bar], middle: float) -> list[Bar]:
    """Up to three of the lowest row, from its left half."""
    return [bar for bar in bars if bar.y < min(each.y for each in bars) + 1e-6 and bar.x <= middle][:3]


def field_explorer(temperature: xr.DataArray, bars: Iterable[Bar] = ()) -> Explorer:
    """The temperatures of a cross-section, with a slider for the ``time`` in min.

    Beside the field stand a cut across the section and the histories of the lowest bars and the coldest point.

    Parameters
    ----------
    temperature
        In °C over ``time``, ``x`` and ``y``: that of ``heat.section`` or ``heat.field`` at two times or more, with
        nothing random.
    bars
        The bars to draw and follow, such as a beam's ``bars``. By default none.

    Returns
    -------
    Panel
        Its ``result`` is ``temperature`` at the time on show, over ``x`` and ``y``.

    Examples
    --------
    >>> import fireprob as fp
    >>> heat = fp.heat.section(200, 200, fp.fires.iso834(), time=[30, 60, 90])
    >>> field_explorer(heat.temperature).result.time.item()
    60.0
    """
    is_field = isinstance(temperature, xr.DataArray) and set(temperature.dims) == {"time", "x", "y"}
    if not is_field or np.unique(temperature.time).size < 2:
        raise ValueError(
            "temperature must be heat.section(...).temperature, or that of heat.field, at several times and "
            "without samples."
        )
    written = WrittenArguments(temperature=temperature)
    canvas = Canvas(3)
    temperature = temperature.drop_duplicates("time").sortby(["time", "x", "y"])
    bars = named_bars(bars) if bars else ()
    times = temperature.time.values
    grids = temperature.transpose("time", "y", "x").values
    ends = temperature.x.values[[0, -1]]
    hottest = temperature.max().item()

    followed = _lowest_bars(bars, ends.mean() + 1e-6)
    of_bars = {f"bar, x = {bar.x:.0f}": temperature.interp(x=bar.x, y=bar.y).values for bar in followed}
    coldest = temperature.min(["x", "y"]).values
    cut_height = followed[0].y if followed else temperature.y.values[[0, -1]].mean()
    cuts = temperature.interp(y=cut_height).transpose("time", "x").values

    def draw(sketch: bool, time: float) -> Frame:
        now = np.abs(times - time).argmin()
        left, centre, right = canvas.cleared()
        show_field(left, temperature.x.values, temperature.y.values, grids[now], bars, times[now])

        centre.plot(temperature.x.values, cuts[now], color="black")
        centre.update_datalim([(0, 0), (0, hottest)])
        centre.set(xlabel="x (mm)", ylabel=label_of(temperature), xlim=ends)
        title(centre, f"Across the section at y = {cut_height:.4g} mm")

        for label, history in (of_bars | {"coldest": coldest}).items():
            right.plot(times, history, label=label, gid=FIXED)
        right.axvline(times[now], color=GREY, linestyle=":")
        right.set(xlabel="time (min)", ylabel=label_of(temperature), xlim=times[[0, -1]])

        text = f"the coldest point is at {coldest[now]:.0f} °C"
        if of_bars:
            steel = ", ".join(f"{history[now]:.0f} °C" for history in of_bars.values())
            text = f"the lowest bars are at {steel}, and {text}"
        return Frame(canvas, f"At {times[now]:g} min {text}.", temperature.isel(time=now))

    def code(time: float) -> str:
        nearest = number(times[np.abs(times - time).argmin()])
        selection = f"result = {written.texts['temperature']}.sel(time={nearest})"
        return script(written.caution(), selection, "fp.plot.field(result)")

    start = times[times.size // 2]
    return Explorer(draw, code, {"time": slider("Time (min)", start, times[0], times[-1], np.diff(times).min())})
