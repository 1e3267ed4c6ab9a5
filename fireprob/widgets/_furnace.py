"""The explorer that moves a prediction against measured temperatures."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr

from .. import furnace, heat, materials
from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity
from ..distributions._internal import nominal
from ..fires import Fire
from ..plot._internal import paint_comparison
from ._canvas import Canvas, title
from ._code import call, keywords, number, script
from ._controls import slider
from ._explorer import Explorer
from ._given import Given
from ._panel import Frame

_MOST_DEPTH_ERROR = 5  # mm
_LIMITS = ("en1992.conductivity.lower", "en1992.conductivity.upper")


def _concrete(share: float, moisture: float, density: float) -> heat.Concrete:
    """With a conductivity that lies this share of the way from the Eurocode's lower limit to its upper one."""

    def conductivity(temperature: Array) -> Array:
        held = np.clip(temperature, 20, 1200)  # the curves' range, beyond which an analysis holds their end values
        lower, upper = (materials.get(name).quantile(0.5, held).values[0] for name in _LIMITS)
        return lower + share * (upper - lower)

    return heat.Concrete(conductivity, moisture=moisture, density=density)


def _agreement_pane(axes: Any, result: xr.Dataset) -> None:
    hottest = result.measured.max().item()
    for sensor in range(result.sizes["depth"]):
        size = 4 if result.measured[:, sensor].count() < 40 else 1.5
        axes.plot(result.measured.values[:, sensor], result.predicted.values[:, sensor], "o", markersize=size)
    axes.plot([0, hottest], [0, hottest], color="black", linewidth=1, label="predicted = measured")
    axes.set(xlabel="measured (°C)", ylabel="predicted (°C)")
    title(axes, "Below the line is too cold")


def _verdict(result: xr.Dataset) -> str:
    bias = round(result.bias.item())
    side = "too cold on average, which is unsafe" if bias < 0 else "too hot on average" if bias else "right on average"
    return (
        f"Bias {bias:+d} K and rms error {result.rms.item():.0f} K over {result.points.item()} readings: "
        f"the prediction is {side}. Values tuned to a test are no longer tested by it."
    )


def furnace_explorer(measured: xr.Dataset, fire: Fire, thickness: float, *, initial: float = 20) -> Explorer:
    r"""Move the predicted temperatures of a concrete slab against those that a test measured.

    The sliders start at the default ``heat.Concrete()``. Its ``conductivity`` is 0 at the lower limit of
    EN 1992-1-2 and 1 at the upper. ``depth_error`` is how much deeper the thermocouples lie than the log says.

    Parameters
    ----------
    measured
        Temperatures in °C over ``time`` and ``depth``, from ``io.read_temperatures``.
    fire
        The fire of the test, from ``fires`` or ``io.read_fire``.
    thickness
        Of the slab, in mm.
    initial
        The slab's temperature at time 0, in °C. Default 20.

    Returns
    -------
    Panel
        Its ``result`` is the Dataset of ``furnace.compare``.

    Examples
    --------
    >>> import fireprob as fp
    >>> log = fp.io.read_temperatures(b"time (min),20 mm,40 mm\n60,534,332\n120,719,502")
    >>> panel = furnace_explorer(log, fp.fires.astm_e119(), thickness=180)
    >>> round(panel.result.bias.item(), -1)
    -60.0
    """
    given = Given(measured=measured, fire=fire)
    thickness = checks.number("thickness", thickness, Quantity("thickness", "mm"))
    start = furnace.compare(measured, fire, thickness, initial=initial, seed=1)  # which refuses bad input at once
    measured = measured.copy(deep=True)
    canvas = Canvas()

    def draw(sketch: bool, depth_error: float, emissivity: float, convection: float, **concrete: float) -> Frame:
        log = measured.assign_coords(depth=np.clip(measured.depth + depth_error, 0, thickness))
        material = _concrete(concrete["conductivity"], concrete["moisture"], concrete["density"])
        surface: dict[str, Any] = {"emissivity": emissivity, "convection": convection, "initial": initial}
        result = furnace.compare(log, fire, thickness, material, seed=1, **surface)
        left, right = canvas.cleared()
        paint_comparison(left, result.assign_coords(depth=start.depth))  # the legend keeps the log's depths
        left.update_datalim([(0, 0)])
        title(left, "Lines are predicted, dots measured")
        _agreement_pane(right, result)
        return Frame(canvas, _verdict(result), result)

    def code(conductivity: float, moisture: float, density: float, depth_error: float, **surface: float) -> str:
        moved = f"np.clip({{measured}}.depth + {number(depth_error)}, 0, {number(thickness)})"
        options = keywords(surface | {"initial": initial, "seed": 1})
        return script(
            "def conductivity(temperature):",
            "    held = np.clip(temperature, 20, 1200)",
            f'    lower = fp.materials.get("{_LIMITS[0]}").quantile(0.5, held).values[0]',
            f'    upper = fp.materials.get("{_LIMITS[1]}").quantile(0.5, held).values[0]',
            f"    return lower + {number(conductivity)} * (upper - lower)\n",
            call("concrete = fp.heat.Concrete", "conductivity", *keywords({"moisture": moisture, "density": density})),
            f"moved = {{measured}}.assign_coords(depth={moved})",
            call("result = fp.furnace.compare", "moved", "{fire}", number(thickness), "concrete", *options),
            "fp.plot.comparison(result)",
        )

    convection = nominal(fire.convection)
    controls = {
        "conductivity": slider("Conductivity (0 lower, 1 upper)", 0, -0.5, 2, 0.05),
        "moisture": slider("Moisture (%)", 3, 0, 6, 0.1),
        "density": slider("Density (kg/m³)", 2400, 2000, 2600, 10),
        "emissivity": slider("Emissivity", 0.7, 0.3, 1, 0.01),
        "convection": slider("Convection (W/m²K)", convection, min(convection, 5), max(convection, 50)),
        "depth_error": slider("Thermocouples deeper by (mm)", 0, -_MOST_DEPTH_ERROR, _MOST_DEPTH_ERROR, 0.25),
    }
    return Explorer(draw, code, controls, given)
