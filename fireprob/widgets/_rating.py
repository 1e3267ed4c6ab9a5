"""The explorer from a building's use to a rating."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
import xarray as xr
from scipy import special

from .. import fires, risk
from .._core import checks
from .._core.figures import COLOURS, GREY
from ..members import Member
from ._canvas import Canvas, band, fractiles, title
from ._code import number, script
from ._controls import dropdown, slider
from ._explorer import Explorer
from ._given import Given
from ._panel import Frame

_ROOM_HEIGHT = 3  # m
_WINDOW_HEIGHT = 1.8  # m
_SAMPLES = 10_000
_SKETCH_SAMPLES = 200
_TIME = np.arange(0, 241, 2.0)  # min


def _dimensions(area: float, windows: float) -> tuple[float, float, float, list[tuple[float, float]]]:
    """The arguments of ``Compartment.from_dimensions``, for windows that take this percentage of the floor's area."""
    side = round(area**0.5, 3)
    window_width = round(area * windows / 100 / _WINDOW_HEIGHT, 3)
    return side, side, _ROOM_HEIGHT, [(window_width, _WINDOW_HEIGHT)]


def _gas_pane(axes: Any, gas: xr.DataArray) -> None:
    band(axes, _TIME, fractiles(gas.values), COLOURS[1], "median, 5 to 95 %")
    axes.set(xlabel="time (min)", ylabel="gas temperature (°C)", xlim=_TIME[[0, -1]], ylim=(0, 1300))


def _exceedance_pane(axes: Any, found: xr.Dataset, beta: float) -> None:
    times = np.sort(found.equivalent_time.values)
    axes.semilogy(times, 1 - np.arange(times.size) / times.size, color=COLOURS[0])
    axes.axhline(special.ndtr(-beta), color=GREY, linestyle="--", label="target given a fire")
    axes.set(xlabel="equivalent time (min)", ylabel="share exceeding, given a fire", xlim=(0, 240), ylim=(1e-3, 1.1))


def _target_text(targets: xr.Dataset) -> str:
    beta = targets.beta.item()
    if beta == -np.inf:
        return "Severe fires are too rare to count."
    other = targets.other_target.item()
    yearly = f"{other:.2f}" if np.isfinite(other) else "nothing"
    return f"The target given a fire is β = {beta:.2f} by the life rule (the yearly rule asks {yearly})."


def _verdict(needed: xr.Dataset) -> str:
    rating = f"R{needed.rating:.0f}" if np.isfinite(needed.rating) else "more than R240"
    # Rounded outwards, so that 90.2 min is seen to lie beyond R90.
    low = np.floor(needed.equivalent_time_low.item())
    high = np.ceil(needed.equivalent_time_high.item())
    if needed.is_bound:
        found = f"{low:.0f} min or more, which calls for {'at least ' * bool(np.isfinite(needed.rating))}{rating}"
    else:
        interval = f"Its 95 % interval is {low:.0f} to {high:.0f} min, and the upper end calls for {rating}"
        found = f"{needed.equivalent_time:.0f} min. {interval}"
    return f"The member needs {found}.\n{needed.attrs['model_uncertainty']}"


def rating_explorer(member: Member) -> Explorer:
    """The rating that a member needs in a square room 3 m high, from the room's use, size, windows and protection.

    The controls are the floor's ``area`` in m², the area of the ``windows`` in % of it, the room's ``use``, and its
    active ``protection``. The windows are 1.8 m high.

    Parameters
    ----------
    member
        Any member that ``risk.equivalent_time`` takes. Its load plays no part.

    Returns
    -------
    Panel
        Its ``result`` is the Dataset of ``risk.required_rating``: the ``rating`` and ``equivalent_time`` in min.

    Examples
    --------
    >>> import fireprob as fp
    >>> spray = fp.heat.Layer(20, fp.heat.Material(conductivity=0.12, specific_heat=1100, density=550))
    >>> panel = rating_explorer(fp.members.SteelBeam(section="IPE300", yield_strength=355, protection=spray))
    >>> before = panel.result.equivalent_time
    >>> panel.controls["protection"].value = "sprinklers"
    >>> bool(panel.result.equivalent_time < before)
    True
    """
    checks.instance("member", member, Member, "a member from fireprob.members")
    given = Given(member=member)
    canvas = Canvas()

    @lru_cache(2)  # protection moves only the target
    def sampled(area: float, windows: float, use: str, samples: int) -> tuple[xr.DataArray, xr.Dataset]:
        fire = fires.Compartment.from_dimensions(*_dimensions(area, windows)).used_as(use).fire
        return fire.temperature(_TIME, samples=200, seed=1), risk.equivalent_time(member, fire, samples=samples, seed=1)

    def draw(sketch: bool, area: float, windows: float, use: str, protection: str) -> Frame:
        gas, found = sampled(area, windows, use, _SKETCH_SAMPLES if sketch else _SAMPLES)
        targets = risk.target_beta(risk.fire_rate(area, use, protection))
        beta = targets.beta.item()
        left, right = canvas.cleared()
        _gas_pane(left, gas)
        _exceedance_pane(right, found, beta)
        title(right, "Provisional" if sketch else f"{_SAMPLES:,} fires", COLOURS[1] if sketch else "black")
        target = _target_text(targets)
        if sketch:
            text = f"{target} The curve is provisional: the rating follows when you stop."
            return Frame(canvas, text, provisional=True)
        needed = risk.required_rating(found, beta)
        return Frame(canvas, f"{target} {_verdict(needed)}", needed)

    def code(area: float, windows: float, use: str, protection: str) -> str:
        return script(
            f'room = fp.fires.Compartment.from_dimensions{_dimensions(area, windows)}.used_as("{use}")',
            f"times = fp.risk.equivalent_time({{member}}, room.fire, samples={_SAMPLES}, seed=1)",
            f'target = fp.risk.target_beta(fp.risk.fire_rate({number(area)}, "{use}", "{protection}"))',
            "result = fp.risk.required_rating(times, target)",
        )

    controls: dict[str, Any] = {
        "area": slider("Floor area (m²)", 400, 20, 495, 5),
        "windows": slider("Windows (% of floor)", 18, 10, 30),
        "use": dropdown("Use", ["office", "dwelling", "school", "shopping centre"]),
        "protection": dropdown("Protection", ["public brigade", "sprinklers", "sprinklers and site brigade"]),
    }
    return Explorer(draw, code, controls, given)
