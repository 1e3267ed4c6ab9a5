"""The explorer of a section's temperatures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._core.checks import Array
from .._core.figures import GREY, label_of
from ..members import Bar
from ..members._internal import named_bars
from ..plot._internal import bars_within, paint_field
from ._canvas import Canvas, title
from ._code import number, script
from ._controls import Stops
from ._explorer import Explorer
from ._given import Given
from ._panel import Frame
from ._pins import FIXED

_MOST_BARS = 4  # whose histories are drawn
_ALIKE = 0.5  # K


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


class _History(NamedTuple):
    bar: Bar
    values: Array  # °C over time

    @classmethod
    def of(cls, bar: Bar, temperature: xr.DataArray) -> _History:
        nearest = temperature.sel(x=bar.x, y=bar.y, method="nearest")  # for a bar that is within a step of an edge
        return cls(bar, temperature.interp(x=bar.x, y=bar.y).fillna(nearest.drop_vars(["x", "y"])).values)


def _lowest_row(histories: Sequence[_History]) -> list[_History]:
    """From the left, without a bar that heats like an earlier one, as its mirror image may."""
    lowest = min((each.bar.y for each in histories), default=0)
    row: list[_History] = []
    for each in sorted(histories, key=lambda each: each.bar.x):
        if each.bar.y < lowest + 1e-6 and not any(np.allclose(each.values, kept.values, 0, _ALIKE) for kept in row):
            row.append(each)
    return row


def _about_bars(histories: Sequence[_History], row: Sequence[_History], now: int) -> str:
    """The lowest row, and the hottest bar if it lies elsewhere."""
    found = [each.values[now] for each in row]
    listed = ", ".join(f"{each:.0f} °C" for each in found)
    text = f"the lowest bars are at {listed if len(row) <= _MOST_BARS else f'{min(found):.0f} to {max(found):.0f} °C'}"
    bar, values = max(histories, key=lambda each: each.values[now])
    if values[now] > max(found) + _ALIKE:
        text += f", the hottest (x = {bar.x:.0f}, y = {bar.y:.0f}) is at {values[now]:.0f} °C"
    return text


def _followed(histories: Sequence[_History], row: Sequence[_History]) -> dict[str, Array]:
    """By their labels: the hottest of the lowest row, and any bar elsewhere that gets hotter still."""
    peaks = sorted(each.values.max() for each in row)[-_MOST_BARS:]
    followed = {f"bar, x = {bar.x:.0f}": values for bar, values in row if values.max() >= peaks[0]}
    for bar, values in sorted(histories, key=lambda each: each.values.max())[-1:]:
        if values.max() > peaks[-1] + _ALIKE:
            followed[f"bar, x = {bar.x:.0f}, y = {bar.y:.0f}"] = values
    return followed


def field_explorer(temperature: xr.DataArray, bars: Iterable[Bar] = ()) -> Explorer:
    """The temperatures of a cross-section, with a slider for the ``time`` in min.

    Beside the field stand a cut across the section, and the histories of the lowest bars, the hottest bar and the
    coldest point. Bars that heat alike are shown once.

    Parameters
    ----------
    temperature
        In °C over ``time``, ``x`` and ``y``: that of ``heat.section`` or ``heat.field`` at two times or more, with
        nothing random.
    bars
        The bars to draw and follow, such as a beam's ``bars``. By default none.
        One outside the section gives a warning.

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
    given = Given(temperature=temperature)
    canvas = Canvas(3)
    is_tidy = all((np.diff(temperature[name]) > 0).all() for name in temperature.dims)
    tidying = "" if is_tidy else '.drop_duplicates("time").sortby(["x", "y"])'
    temperature = temperature.drop_duplicates("time").sortby(["time", "x", "y"])
    bars = named_bars(bars) if bars else ()
    times = temperature.time.values
    grids = temperature.transpose("time", "y", "x").values
    ends = temperature.x.values[[0, -1]]
    hottest = temperature.max().item()

    within = bars_within(temperature.x.values, temperature.y.values, grids[0], bars)
    histories = [_History.of(bar, temperature) for bar in within]
    row = _lowest_row(histories)
    curves = _followed(histories, row) | {"coldest": temperature.min(["x", "y"]).values}
    cut_height = row[0].bar.y if row else temperature.y.values[[0, -1]].mean()
    cuts = temperature.interp(y=cut_height).transpose("time", "x").values

    def draw(sketch: bool, time: float) -> Frame:
        now = int(np.searchsorted(times, time))
        left, centre, right = canvas.cleared()
        show_field(left, temperature.x.values, temperature.y.values, grids[now], bars, times[now])

        centre.plot(temperature.x.values, cuts[now], color="black")
        centre.update_datalim([(0, 0), (0, hottest)])
        centre.set(xlabel="x (mm)", ylabel=label_of(temperature), xlim=ends)
        title(centre, f"Across the section at y = {cut_height:.4g} mm")

        for label, history in curves.items():
            right.plot(times, history, label=label, gid=FIXED)
        right.axvline(times[now], color=GREY, linestyle=":")
        right.set(xlabel="time (min)", ylabel=label_of(temperature), xlim=times[[0, -1]])

        text = f"the coldest point is at {curves['coldest'][now]:.0f} °C"
        if row:
            text = f"{_about_bars(histories, row, now)}, and {text}"
        return Frame(canvas, f"At {times[now]:g} min {text}.", temperature.isel(time=now))

    def code(time: float) -> str:
        return script(f"result = {{temperature}}{tidying}.sel(time={number(time)})", "fp.plot.field(result)")

    return Explorer(draw, code, {"time": Stops("Time (min)", times[times.size // 2], times)}, given)
