"""Van Coile, Annerel, Caspeele and Taerwe 2011: the reliability of a beam in fire."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .. import fires, heat, reliability
from .._core.forwarding import passes_options_to
from ..distributions import beta, lognormal, normal
from ..members import Beam, bar_row
from ._row import Row, judged, printed, simulated

_LOAD = 250.0  # kNm: about 0.7 M_Rd. The paper states none.
_TIMES = tuple(range(0, 121, 5))
_READING = "Hot-rolled steel, siliceous aggregate, 1.5 % moisture, lower conductivity."


def beam_inputs() -> tuple[Beam, fires.Fire]:
    """The beam and the fire of Van Coile et al. 2011.

    Unstated in the paper, and taken here: hot-rolled steel, siliceous aggregate, 1.5 % moisture, the lower
    conductivity, and a 2 % scatter of the steel area.

    Returns
    -------
    beam : members.Beam
        300 × 600 mm, with five Ø20 bars at the bottom and five at the top.
    fire : fires.Fire
        ISO 834.

    References
    ----------
    Van Coile, Annerel, Caspeele and Taerwe 2011, Application of Structural Fire Design, Prague, Tables 1 to 3.

    Examples
    --------
    >>> beam, fire = beam_inputs()
    >>> beam.yield_strength
    lognormal(581, 41)
    """
    beam = Beam(
        width=normal(300, 5),
        height=normal(600, 5),
        bars=bar_row(5, 20, y=40, left=50, right=250) + bar_row(5, 20, y=560, left=50, right=250),
        cover=beta(30, 2, 0, 90),
        top_cover=beta(30, 2, 0, 90),
        area_factor=normal(1, 0.02),
        yield_strength=lognormal(581, 41),
        concrete_strength=lognormal(45.4, 2.7),
        concrete_modulus=lognormal(34_500, 5200),
        model_uncertainty=lognormal(1.2, 0.15),
        steel_retention="vancoile2011.yield_strength",
        concrete_retention="vancoile2011.compressive_strength",
        material=heat.Concrete(moisture=1.5),
        characteristic_yield=500,
        characteristic_concrete=40,
    )
    return beam, fires.iso834()


@passes_options_to(reliability.design_check)
def beam_example(load: float = _LOAD, time: ArrayLike = _TIMES, seed: int | None = None, **options: Any) -> xr.Dataset:
    r"""β1 and β2 of the paper's beam: ``reliability.design_check`` of ``beam_inputs``.

    .. math:: \Phi(-\beta_1) = P[M_{R,fi,t} < M_{Ed,fi}], \qquad \Phi(-\beta_2) = P[M_{R,fi,t} < M_{Rd,fi,t}]

    Parameters
    ----------
    load
        M_Ed,fi in kNm, 0 or more. The paper states none; the default of 250 is about 0.7 M_Rd.
    time
        In min; by default every 5 from 0 to 120.

    Returns
    -------
    xarray.Dataset
        As from ``reliability.design_check``: ``beta1``, ``beta2`` and ``design_resistance`` over ``time``, and more.

    References
    ----------
    Van Coile, Annerel, Caspeele and Taerwe 2011, Application of Structural Fire Design, Prague, Eqs. 3 and 4.

    Examples
    --------
    >>> check = beam_example(time=30, seed=1, method="lhs", samples=100)
    >>> round(check.design_resistance.item(), -1)  # kNm
    420.0
    """
    return reliability.design_check(*beam_inputs(), load, time, seed=seed, **options)


def rows() -> Iterator[Row]:
    beam, fire = beam_inputs()
    cold = beam.design_moment(fire, 0, gamma_c=1.5, gamma_s=1.15).item()
    yield simulated("M_Rd at 20 °C, kNm", 358, cold, note="With γ_c = 1.5 and γ_s = 1.15.")
    yield simulated(
        "median capacity at 20 °C, kNm", 583, beam.capacity(fire, 0, samples=10_000, seed=1).moment.median()
    )
    yield printed("tabulated fire resistance, min", "90", beam.tabulated_resistance())

    load = 0.7 * cold
    needed = beam.design_moment(fire, 83).item()
    resistance = reliability.fire_resistance(beam, fire, load).fire_resistance.item()
    reading = f"{_READING} The load is unstated; 0.7 M_Rd is taken."
    yield simulated(
        "fire resistance, min", 83, resistance, reading, f"83 min needs {needed:.0f} kNm, which would be a calibration."
    )
    curves = beam_example(load, resistance + np.array([-7, 7]), seed=1, method="lhs")
    crossing = np.interp(0, curves.beta2 - curves.beta1, curves.time)
    yield simulated(
        "time at which β1 and β2 cross, min", 80, crossing, reading, "By Eq. 5 they cross at the fire resistance."
    )

    def minutes_gained(**changes: Any) -> float:
        return reliability.fire_resistance(replace(beam, **changes), fire, load).fire_resistance.item() - resistance

    cover = minutes_gained(cover=beta(36, 2, 0, 108))
    strength = minutes_gained(characteristic_concrete=48)
    note = "A claim: above 0. Minutes gained by 20 % more cover, less those by 20 % more concrete strength."
    yield judged("cover helps more than concrete strength, min", 0, cover - strength, cover > strength, reading, note)
