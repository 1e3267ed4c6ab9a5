"""The explorer of a post-fire assessment."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets
import xarray as xr

from .. import fires, papers, postfire
from .._core.units import readable
from ..members import Member
from ..postfire._internal import compare
from ..reliability._internal import Case
from ._canvas import Canvas
from ._code import call, number, script
from ._controls import slider
from ._explorer import Explorer
from ._given import Given
from ._panel import Frame

_SHOWN = ("fire_load", "yield_strength", "residual_resistance")
_DRAWS = 3000
_SKETCH_DRAWS = 600
_WORDING = {r"Use method='pymc'\.": "Raise the errors, widen the range of the peak, or switch a piece of evidence off."}


def _evidence(values: dict[str, Any]) -> list[tuple[type, tuple[float, ...]]]:
    """The kind and the arguments of each piece that is switched on."""
    pieces = {
        "use_peak": (postfire.PeakTemperature, values["peak"]),
        "use_core": (postfire.IsothermDepth, (values["depth"], values["core_error"])),
        "use_damaged": (postfire.ResidualYield, (values["damaged"], values["bar_error"])),
        "use_undamaged": (postfire.UndamagedYield, (values["undamaged"], values["bar_error"])),
    }
    return [piece for switch, piece in pieces.items() if values[switch]]


def _verdict(result: xr.DataTree, sketch: bool) -> str:
    def spread(group: str) -> str:
        capacity = result[group]["residual_resistance"].data
        return f"{capacity.mean():.1f} ± {capacity.std():.1f}"

    name = "Residual capacity (provisional)" if sketch else "Residual capacity"
    units = readable(result["posterior"]["residual_resistance"].attrs["units"])
    return f"{name}: {spread('posterior')} {units}; before the evidence {spread('prior')}."


def postfire_explorer(compartment: postfire.Compartment | None = None, member: Member | None = None) -> Explorer:
    """Switch the evidence from a fire on, edit it, and see what it says of the fire and of the capacity that is left.

    The controls are the ``depth`` of the 300 °C isotherm in mm, the range of the ``peak`` temperature in °C, the yield
    strengths of a ``damaged`` and an ``undamaged`` bar in MPa, and the standard deviations ``core_error`` in mm and
    ``bar_error`` in MPa. ``use_core``, ``use_peak``, ``use_damaged`` and ``use_undamaged`` switch each piece on.

    Parameters
    ----------
    compartment
        The room that burnt. By default that of ``papers.postfire_inputs``.
    member
        The member to assess. By default the slab of ``papers.postfire_inputs``.

    Returns
    -------
    Panel
        Its ``result`` is the DataTree of ``postfire.assess``, with the groups ``prior`` and ``posterior``.

    Examples
    --------
    >>> panel = postfire_explorer()
    >>> panel.controls["use_core"].value = False
    >>> "IsothermDepth" in panel.code
    False
    """
    given = Given(compartment=compartment, member=member)
    canvas = Canvas(3)
    papers_room, papers_slab = papers.postfire_inputs()
    room = compartment or papers_room
    assessed = member or papers_slab
    uncertainty = Case.of(assessed, fires.iso834(), load=0).model_uncertainty()  # the member's, in any fire

    def draw(sketch: bool, **values: Any) -> Frame:
        evidence = [kind(*arguments) for kind, arguments in _evidence(values)]
        draws = _SKETCH_DRAWS if sketch else _DRAWS
        result = postfire.assess(room, assessed, evidence, method="weights", draws=draws, seed=1)
        for axes, name in zip(canvas.cleared(), _SHOWN, strict=True):
            compare(axes, name, {"posterior": result})
            axes.set_autoscaley_on(True)
        return Frame(canvas, f"{_verdict(result, sketch)} {uncertainty}", result, provisional=sketch)

    def code(**values: Any) -> str:
        pieces = [
            f"    fp.postfire.{kind.__name__}({', '.join(map(number, arguments))}),"
            for kind, arguments in _evidence(values)
        ]
        room_text = "{compartment}" if compartment else "room"
        member_text = "{member}" if member else "slab"
        options = ['method="weights"', f"draws={_DRAWS}", "seed=1"]
        from_paper = f"{'_' if compartment else 'room'}, {'_' if member else 'slab'} = fp.papers.postfire_inputs()"
        return script(
            "" if compartment and member else from_paper,
            "evidence = [",
            *pieces,
            "]",
            call("result = fp.postfire.assess", room_text, member_text, "evidence", *options),
            "fp.plot.posterior(result)",
        )

    def switch(description: str) -> widgets.Checkbox:
        return widgets.Checkbox(True, description=description)

    controls = {
        "depth": slider("300 °C isotherm (mm)", 65, 10, 120),
        "use_core": switch("Use the core"),
        "peak": widgets.IntRangeSlider(value=(900, 1000), min=600, max=1200, step=10, description="Peak (°C)"),
        "use_peak": switch("Use the peak temperature"),
        "damaged": slider("Damaged bar (MPa)", 590, 350, 700, 5),
        "use_damaged": switch("Use the damaged bar"),
        "undamaged": slider("Undamaged bar (MPa)", 620, 450, 700, 5),
        "use_undamaged": switch("Use the undamaged bar"),
        "core_error": slider("Error of the core (mm)", 5, 2, 50),
        "bar_error": slider("Error of a bar (MPa)", 40, 10, 80),
    }
    return Explorer(draw, code, controls, given, _WORDING)
