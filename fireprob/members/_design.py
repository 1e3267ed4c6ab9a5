"""A member's design value: one run at stated values of its inputs, with a note on what was taken."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import special

from .._core import checks
from .._core.labels import label
from .._core.warning import warn
from ..distributions._internal import Sampler, from_score, is_either_or, is_random, nominal
from ..fires import Fire
from ._model import Model
from ._modelled import Modelled, member_notes, remembers

_FIRE_LOAD_FRACTILE = 0.8  # EN 1991-1-2, Annex E

DESIGN = """
fire
    Any fire of ``fires``. A random ``fire_load`` is taken at its 80 % fractile, and its other inputs at their means.
time
    In min: a number or a list.
"""


def fractile(value: Any, share: float) -> float:
    return float(from_score(value, special.ndtri(share)))


def _differs(own: Any, designed: Any) -> bool:
    if is_random(own) or isinstance(own, float):
        return is_random(own) or own != designed
    return own is not designed and getattr(own, "name", own) != getattr(designed, "name", designed)


def design_value(
    member: Modelled,
    designed: Modelled,
    fire: Fire,
    time: ArrayLike,
    strengths: Mapping[str, float],
    replaced: Sequence[str] = (),
    **settings: Any,
) -> xr.DataArray:
    """The resistance of ``designed``, which is ``member`` with the code's choice for the fields ``replaced``."""
    model = Model(designed, fire, checks.vector("time", time), so_far=remembers(designed))
    taken = dict(strengths)
    notes = [f"The {name.replace('_', ' ')} is {value:.4g} MPa." for name, value in strengths.items()]
    fire_load = fire.named_inputs().get("fire_load", 0)
    if is_random(fire_load):
        taken["fire_load"] = fractile(fire_load, _FIRE_LOAD_FRACTILE)
        notes.append(
            f"The fire load is its 80 % fractile, {taken['fire_load']:.0f} MJ/m², not its mean of "
            f"{nominal(fire_load):.0f}."
        )
    inputs = member.inputs_in(fire)
    at_mean = [name for name, value in inputs.items() if is_random(value)]
    at_mean = [name for name in at_mean if name in model.inputs and name not in (*taken, *replaced)]
    for name in at_mean:
        if is_either_or(inputs[name]):
            warn(
                f"{name} is one of a few states, and the design value takes their mean, which is none of them. "
                "Give the state to design for."
            )
    if at_mean:
        notes.append(f"These are at their means: {', '.join(at_mean)}.")
    if set_aside := [name for name in replaced if _differs(getattr(member, name), getattr(designed, name))]:
        notes.append(f"These are set aside for the Eurocode's own: {', '.join(set_aside)}.")
    if remembers(designed):
        notes.append("It is the load that the column carries from the start of the fire.")

    values = Sampler(model.inputs).typical() | taken
    resistance = (model.lowest if remembers(designed) else model)(values, np.arange(model.time.size))["resistance"][
        0
    ].copy()
    attributes = {"long_name": f"design {designed.long_name} in fire", "units": designed.units}
    data = xr.Dataset({"design_resistance": ("time", resistance, attributes)}, {"time": model.time})
    data = label(data, fire=fire, member=member.description(), **settings)
    recorded = {f"design_{name}": value for name, value in taken.items()} | member_notes(member)
    return data.design_resistance.assign_attrs(data.attrs, **recorded, note=" ".join(notes) or "Nothing is random.")


def design_with_own_curves(member: Any, fire: Fire, time: ArrayLike) -> xr.DataArray | None:
    """The design value with the user's retention models kept, at their medians. None if it sets none aside.

    Its attribute ``own`` names them.
    """
    defaults = {each.name: each.default for each in fields(member)} if is_dataclass(member) else {}
    own = {name: getattr(member, name) for name in member.properties() if name in defaults}
    own = {name: value for name, value in own.items() if getattr(value, "name", value) != defaults[name]}
    if not own:
        return None
    taken = member.design_resistance(fire, 0).attrs
    strengths = {name: taken[f"design_{name}"] for name in member.named_inputs() if f"design_{name}" in taken}
    designed = member.as_designed() if hasattr(member, "as_designed") else replace(member, model_uncertainty=1)
    found = design_value(member, replace(designed, **own), fire, time, strengths)
    return found.assign_attrs(own=" and ".join(own))
