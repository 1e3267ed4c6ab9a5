"""Browsing the catalogue of property models."""

from __future__ import annotations

from functools import cache

import numpy as np
import xarray as xr

from .. import materials
from .._core.figures import COLOURS, GREY, label_of
from ._canvas import Canvas, band, title
from ._code import number, script
from ._controls import dropdown, slider
from ._explorer import Explorer
from ._panel import Frame


def _within(name: str, temperature: float) -> float:
    return float(np.clip(temperature, *materials.get(name).temperature_range))


def model_browser() -> Explorer:
    """Any model of the catalogue over temperature, and its distribution at one temperature.

    The controls are the model's ``name`` in ``materials.catalogue()`` and the ``temperature`` in °C. Beyond a model's
    range, the nearer end of the range is shown.

    Returns
    -------
    Panel
        Its ``result`` is the property at that temperature, over 100 values of ``quantile``.

    Examples
    --------
    >>> panel = model_browser()
    >>> panel.controls["name"].value = "en1992.yield_strength.hot_rolled"
    >>> print(f"{panel.result.mean():.2f}")
    0.78
    """
    canvas = Canvas()

    @cache
    def fractile_curves(name: str) -> xr.DataArray:
        model = materials.get(name)
        return model.quantile([0.05, 0.5, 0.95], np.linspace(*model.temperature_range, 237))

    def draw(sketch: bool, name: str, temperature: float) -> Frame:
        model = materials.get(name)
        low, high = model.temperature_range
        shown = _within(name, temperature)
        curves = fractile_curves(name)
        levels = model.quantile(np.linspace(0.005, 0.995, 100), shown)
        left, right = canvas.cleared()
        band(left, curves.temperature.values, curves.values, COLOURS[0])
        left.axvline(shown, color=GREY, linestyle=":")
        left.set(xlim=(0, high), xlabel="temperature (°C)", ylabel=label_of(curves))
        title(left, "Median and 5 to 95 %" if model.is_random else "No scatter")
        right.plot(levels.values[:, 0], levels["quantile"].values)
        right.update_datalim([(curves.values.min(), 0), (curves.values.max(), 1)])  # so the axis stands still
        right.set(xlabel=label_of(curves), ylabel="cumulative probability", ylim=(0, 1))
        title(right, f"At {shown:g} °C" if shown == temperature else f"At {shown:g} °C, the end of the range")
        beyond = "" if shown == temperature else f"It has no value at {temperature:g} °C, so {shown:g} °C is shown. "
        text = f"{model.family}, {low:g} to {high:g} °C. {beyond}{model.source}. {model.caveats}"
        return Frame(canvas, text, levels)

    def code(name: str, temperature: float) -> str:
        quantiles = f"result = model.quantile(np.linspace(0.005, 0.995, 100), {number(_within(name, temperature))})"
        return script(f'model = fp.materials.get("{name}")', quantiles)

    choice = dropdown("Model", sorted(materials.catalogue().name, key=lambda name: not name.startswith("karaki")))
    choice.style.description_width = "50px"  # the names are long
    return Explorer(draw, code, {"name": choice, "temperature": slider("Temperature (°C)", 500, 20, 1200, 20)})
