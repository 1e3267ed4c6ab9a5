"""The arguments that the functions of this package share: their text, and the check on a test's error."""

from __future__ import annotations

from .._core import checks
from .._core.quantities import Quantity

SHARED = """
compartment
    The room, whose opening factor, fire load and thermal inertia are the priors of its parametric fire.
member
    A ``members.Slab``, ``Beam`` or ``Column``. Its random inputs are priors too.
evidence
    Any number of ``PeakTemperature``, ``IsothermDepth``, ``ResidualYield``, ``UndamagedYield`` and ``Observation``.
    With none the posterior is the prior.
residual_steel
    The bars' yield strength after cooling over that before the fire, against their highest temperature: a retention
    model, its name or a function of °C. By default the paper's Eq. 1. It replaces the member's ``steel_retention``.
seed
    A whole number that fixes the draws. With None, one is drawn and recorded in the result.
core_error
    The standard deviation of the depth that a core shows: 0.01 to 2000 mm, by default 5.
bar_error
    The standard deviation of a bar's tested yield strength: 0.01 to 2500 MPa, by default 40.
result
    From ``assess``, or a trace of ``model``, however you extended it.
target
    The β that the member must reach. The default, 3.8, is EN 1990's for 50 years, so it goes with the largest load
    in 50 years.
"""


def checked_errors(core_error: float, bar_error: float) -> tuple[float, float]:
    core = checks.number("core_error", core_error, Quantity("error of a core", "mm", 0.01, 2000, "It is in mm."))
    bar = checks.number("bar_error", bar_error, Quantity("error of a bar", "MPa", 0.01, 2500, "It is in MPa."))
    return core, bar
