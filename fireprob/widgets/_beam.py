"""The explorer of a beam's capacity and fire resistance."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .. import papers
from .._core.checks import Array
from .._core.figures import COLOURS, GREY, label_of
from ..distributions import beta, lognormal
from ..distributions._internal import Sampler
from ..fires import Fire
from ..members import Beam, bar_row
from ..reliability._internal import Case
from ._canvas import Canvas, band, fractiles, title
from ._code import call, keywords, number, script, vector
from ._controls import dropdown, slider
from ._explorer import Explorer
from ._field import show_field
from ._panel import Frame

_TIMES = np.arange(0, 181, 10.0)  # min
_SAMPLES = 500
_SKETCH_SAMPLES = 16
_FIELD_TIME = 90  # min
_GRID = np.linspace(0, 1, 37)  # where the field is read, as shares of the width and of the height


class _Arguments(NamedTuple):
    """What the sliders ask for, as the numbers that both the beam and its Python are made from."""

    rows: list[tuple[int, float, float, float, float]]  # of ``bar_row``
    cover: tuple[float, float, float, float]  # of ``distributions.beta``
    strength: tuple[float, float]  # of ``distributions.lognormal``
    fixed: dict[str, Any]  # of ``Beam``


def _arguments(cover: float, width: float, height: float, bars: float, diameter: float, concrete: str) -> _Arguments:
    axis_distance = cover + diameter / 2
    leftmost = axis_distance + 10
    f_ck = float(concrete[1:3])
    return _Arguments(
        rows=[(int(bars), diameter, y, leftmost, width - leftmost) for y in (axis_distance, height - axis_distance)],
        cover=(cover, 2, 0, 3 * cover),
        strength=(round(f_ck * 45.4 / 40, 4), round(f_ck * 2.7 / 40, 4)),  # the paper's C40/50, scaled
        fixed={"width": width, "height": height, "characteristic_concrete": f_ck},
    )


def _changed(beam: Beam, given: _Arguments) -> Beam:
    bottom, top = (bar_row(*row) for row in given.rows)
    return replace(
        beam,
        bars=bottom + top,
        cover=beta(*given.cover),
        concrete_strength=lognormal(*given.strength),
        top_cover=None,
        **given.fixed,
    )


def _code(load: float, **values: Any) -> str:
    def written(function: str, arguments: tuple[float, ...]) -> str:
        return f"fp.{function}({', '.join(map(number, arguments))})"

    given = _arguments(**values)
    changes = [
        f"bars={' + '.join(written('members.bar_row', row) for row in given.rows)}",
        f"cover={written('distributions.beta', given.cover)}",
        "top_cover=None",
        f"concrete_strength={written('distributions.lognormal', given.strength)}",
    ]
    return script(
        "beam, fire = fp.papers.beam_inputs()",
        call("beam = replace", "beam", *keywords(given.fixed), *changes),
        f"result = beam.capacity(fire, {vector(_TIMES)}, samples={_SAMPLES}, seed=1)",
        f"design = beam.design_moment(fire, result.time)  # against a load of {load:g} kNm",
        "fp.plot.fractiles(result.moment)",
    )


def _typical_field(beam: Beam, fire: Fire) -> Array:
    """Temperatures over (y, x). They are read from the solve that the capacity has just used."""
    inputs = beam.inputs_in(fire)
    solve = beam.heating.solver(fire, inputs, _TIMES, True)
    heat = solve(Sampler(inputs).typical(), np.flatnonzero(_TIMES == _FIELD_TIME))
    across, up = np.meshgrid(_GRID, _GRID)
    return heat["field"].at(across.reshape(1, -1), up.reshape(1, -1)).reshape(across.shape)


def _capacity_pane(axes: Any, moment: xr.DataArray, design: Array, load: float) -> None:
    band(axes, _TIMES, fractiles(moment.values), COLOURS[0], "median, 5 to 95 %")
    axes.plot(_TIMES, design, color=COLOURS[1], label="design capacity")
    axes.plot(_TIMES[[0, -1]], [load, load], color=GREY, linestyle="--", label="design load")
    axes.update_datalim([(0, 0)])
    axes.set(xlabel="time (min)", ylabel=label_of(moment), xlim=_TIMES[[0, -1]])


def _verdict(beam: Beam, design: Array, load: float) -> str:
    if design[0] < load:
        calculated = "none, since the load exceeds the design capacity before the fire"
    elif design[-1] > load:
        calculated = f"over {_TIMES[-1]:g} min by calculation"
    else:
        calculated = f"about {np.interp(-load, -design, _TIMES):.0f} min by calculation"
    rating = beam.tabulated_resistance()
    tabulated = f"R{rating}" if rating else "no class"
    return f"Fire resistance: {calculated}; {tabulated} by Table 5.5."


def beam_explorer() -> Explorer:
    """Capacity and fire resistance of a beam like the beam paper's, in the standard fire. Its size is not random here.

    The controls are ``cover``, ``width``, ``height`` and the bars' ``diameter`` in mm, the design ``load`` in kNm, the
    number of ``bars`` in each row, and the class of ``concrete``.

    Returns
    -------
    Panel
        Its ``result`` is the Dataset of ``Beam.capacity``, with ``moment`` in kNm over ``sample`` and ``time``.

    Examples
    --------
    >>> print(f"{beam_explorer().result.moment.sel(time=0).median():.1g}")
    6e+02
    """
    canvas = Canvas()
    papers_beam, fire = papers.beam_inputs()
    uncertainty = f"{Case.of(papers_beam, fire, load=0).model_uncertainty()} It is in the band alone."

    def draw(sketch: bool, load: float, **values: Any) -> Frame:
        beam = _changed(papers_beam, _arguments(**values))
        result = beam.capacity(fire, _TIMES, samples=_SKETCH_SAMPLES if sketch else _SAMPLES, seed=1)
        design = beam.design_moment(fire, _TIMES).values
        left, right = canvas.cleared()
        _capacity_pane(left, result.moment, design, load)
        title(left, "Provisional band" if sketch else f"{_SAMPLES} samples", COLOURS[1] if sketch else "black")
        x = values["width"] * _GRID
        y = values["height"] * _GRID
        show_field(right, x, y, _typical_field(beam, fire), beam.bars, _FIELD_TIME)
        right.set(xlim=(0, 500), ylim=(0, 900))  # the largest beam's, so that the section grows and the axes stand
        return Frame(canvas, f"{_verdict(beam, design, load)}\n{uncertainty}", result, provisional=sketch)

    controls = {
        "cover": slider("Cover (mm)", 30, 15, 60),
        "load": slider("Design load (kNm)", 250, 50, 600, 10),
        "width": slider("Width (mm)", 300, 200, 500, 5),
        "height": slider("Height (mm)", 600, 300, 900, 10),
        "bars": slider("Bars, top and bottom", 5, 2, 8),
        "diameter": slider("Bar diameter (mm)", 20, 10, 32),
        "concrete": dropdown("Concrete class", ["C40/50", "C20/25", "C30/37", "C50/60"]),
    }
    return Explorer(draw, _code, controls)
