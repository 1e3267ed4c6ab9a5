"""The parametric fire of EN 1991-1-2 Annex A."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from .._core.checks import Array
from .._core.jit import compiled, inlined
from .._core.quantities import Quantity
from .._core.runtime import Values
from .._core.warning import warn
from ..distributions._internal import Input, declared, is_random, nominal
from ._fire import FIRE_LOAD, Fire, extreme_inputs, well_after

OPENING_FACTOR = Quantity("opening factor", "m^½", 1e-3, 1)
FLOOR_AREA = Quantity("floor area", "m²", 0.1, 100_000)
_LOWEST_ROOM = 1.0  # m
HIGHEST_ROOM = 4.0  # m: the annex's limit
_CORRIDOR = 10  # the length over the width of the narrowest likely room


@inlined
def _annex_a_heating(hours: Any) -> Any:
    """EN 1991-1-2 Annex A heating curve, of the fictitious time t* in hours."""
    return 20 + 1325 * (1 - 0.324 * np.exp(-0.2 * hours) - 0.204 * np.exp(-1.7 * hours) - 0.472 * np.exp(-19 * hours))


@compiled
def annex_a_shape(inputs: Array) -> Array:
    """Rows of ``Parametric`` inputs to rows of heating Γ, time of the peak, peak and cooling rate (K/min).

    These four fix the whole curve in both regimes.
    """
    shape = np.empty((len(inputs), 4))
    for row in range(len(inputs)):
        opening, fire_load, inertia, floor_area, total_area, limit_time = inputs[row]
        load = fire_load * floor_area / total_area  # q_t, in MJ/m² of the enclosure
        gamma = (opening / inertia / (0.04 / 1160)) ** 2
        burning_hours = 0.2e-3 * load / opening
        limit_hours = limit_time / 60
        heating_gamma = gamma
        if burning_hours < limit_hours:  # the fuel controls the fire, so Γ_lim holds
            limit_opening = 0.1e-3 * load / limit_hours
            heating_gamma = (limit_opening / inertia / (0.04 / 1160)) ** 2
            if opening > 0.04 and load < 75 and inertia < 1160:
                k = 1 + (opening - 0.04) / 0.04 * (load - 75) / 75 * (1160 - inertia) / 1160
                heating_gamma *= max(k, 1e-6)  # k turns negative in a corner of the annex's own range
        peak_hours = max(burning_hours, limit_hours)
        peak = max(20.0, _annex_a_heating(heating_gamma * peak_hours))
        # The cooling rate follows the true opening factor in both regimes.
        cooling_rate = min(625.0, max(250.0, 250 * (3 - burning_hours * gamma))) * gamma / 60
        shape[row] = heating_gamma, 60 * peak_hours, peak, cooling_rate
    return shape


@dataclass(frozen=True, repr=False)
class Parametric(Fire):
    opening_factor: Input = declared(OPENING_FACTOR)
    fire_load: Input = declared(FIRE_LOAD)
    thermal_inertia: Input = declared(Quantity("thermal inertia of the linings", "J/m²s^½K", 50, 20_000))
    floor_area: Input = declared(FLOOR_AREA)
    total_area: Input = declared(Quantity("total area of the enclosure", "m²", 0.1, 500_000))
    limit_time: Input = declared(Quantity("shortest heating phase", "min", 1, 120, "Times are in min, not h."))

    convection = 35.0
    hottest = 1345.0

    def __post_init__(self) -> None:
        super().__post_init__()
        floor, total = nominal(self.floor_area), nominal(self.total_area)
        if total <= 2 * floor:
            raise ValueError(
                f"total_area = {total:g} m² must exceed twice floor_area = {floor:g} m²: it counts the walls, "
                "ceiling and floor."
            )

    def __repr__(self) -> str:
        return f"parametric({', '.join(f'{k}={v}' for k, v in self.named_inputs().description().items())})"

    def with_input(self, name: str, value: Input) -> Parametric:
        changed = super().with_input(name, value)
        return self if changed is self else _warned(changed)

    def shape(self, values: Values) -> Array:
        return annex_a_shape(np.column_stack(np.broadcast_arrays(*(values[each.name] for each in fields(self)))))

    def gas(self, values: Values, time: Array) -> Array:
        gamma, peak_time, peak, rate = self.shape(values).T[..., None]
        # Capping t* spares numpy its slow path for exponentials that underflow.
        heating = _annex_a_heating(np.minimum(gamma / 60 * np.minimum(time, peak_time), 200))
        return np.maximum(np.where(time < peak_time, heating, peak - rate * (time - peak_time)), 20)

    def kinks(self, values: Values) -> tuple[Array, Array]:
        gamma, peak_time, peak, rate = self.shape(values).T
        rise = peak - _annex_a_heating(gamma / 60 * (peak_time - 0.5))
        return np.c_[peak_time, peak_time + (peak - 20) / rate], np.c_[rate + 2 * rise, rate]

    def burnout_time(self) -> float:
        longest = extreme_inputs(self, high=("fire_load", "floor_area"), low=("opening_factor", "total_area"))
        _, peak_time, _, _ = self.shape(longest)[0]
        return well_after(float(peak_time))

    def notes(self, values: Values) -> dict[str, float]:
        return {"share_outside_annex_a": float(np.mean(sum(self.outside(values).values()) > 0))}

    def outside(self, values: Values) -> dict[str, Any]:
        load = values["fire_load"] * values["floor_area"] / values["total_area"]
        limits = [
            ("opening_factor", values["opening_factor"], 0.02, 0.2),
            ("thermal_inertia", values["thermal_inertia"], 100, 2200),
            ("fire_load × floor_area / total_area", load, 50, 1000),
            ("floor_area", values["floor_area"], 0, 500),
        ]
        return {
            f"{name} = {np.mean(value):.4g} is outside {low:g} to {high:g}": (value < low) | (value > high)
            for name, value, low, high in limits
        }


def parametric(
    opening_factor: Input,
    fire_load: Input,
    thermal_inertia: Input,
    floor_area: Input,
    total_area: Input,
    limit_time: Input = 20,
) -> Fire:
    r"""The parametric fire of EN 1991-1-2 Annex A. Convection defaults to 35 W/m²K.

    With :math:`t^* = \Gamma t` in hours, the gas heats as

    .. math:: \theta_g = 20 + 1325 \left(1 - 0.324 e^{-0.2 t^*} - 0.204 e^{-1.7 t^*} - 0.472 e^{-19 t^*}\right)

    .. math:: \Gamma = \left(\frac{O/b}{0.04/1160}\right)^2, \qquad t_{max} = \max(0.0002\, q_t/O,\ t_{lim})

    and then cools linearly. Where ``limit_time`` takes over, the fuel controls the fire, and the annex heats it with
    half the opening factor or less. So the curve jumps there: a little less fuel can lower the peak by 200 K.

    Each input is a number or a distribution. Outside the annex's range the formula is still evaluated: a number or mean
    out there gives a warning, and results record ``share_outside_annex_a``. The annex holds for rooms up to 4 m high.
    Areas show the height only roughly; ``Compartment.from_dimensions`` checks it.

    Parameters
    ----------
    opening_factor
        O = A_v √h / A_t, in m^½. The annex covers 0.02 to 0.2.
    fire_load
        q_f, in MJ per m² of floor, with any combustion factor already in it. The annex covers 50 to 1000 MJ/m² of
        q_t = q_f × ``floor_area`` / ``total_area``.
    thermal_inertia
        b = √(k ρ c) of the linings, in J/m²s^½K. The annex covers 100 to 2200.
    floor_area
        In m². The annex covers up to 500; for more, see ``travelling``.
    total_area
        A_t, in m²: walls, ceiling and floor, openings included.
    limit_time
        t_lim, the length of a fuel-controlled heating phase, in min: 25 for slow growth, 20 (the default) for medium
        and 15 for fast.

    Returns
    -------
    Fire
        With these inputs under their own names.

    References
    ----------
    EN 1991-1-2:2002, Annex A.

    Examples
    --------
    >>> fire = parametric(0.04, 600, 1500, floor_area=100, total_area=360)
    >>> fire.temperature([50, 300]).values.round()
    array([841.,  20.])
    """
    return _warned(Parametric(opening_factor, fire_load, thermal_inertia, floor_area, total_area, limit_time))


def _warned(fire: Parametric) -> Parametric:
    inputs = fire.named_inputs()
    means = {name: nominal(value) for name, value in inputs.items()}
    problems = [text for text, outside in fire.outside(means).items() if outside]
    floor = means["floor_area"]
    walls = means["total_area"] - 2 * floor
    # A round room has the least wall for its floor, and so the greatest height. A corridor has the least height.
    highest = walls / np.sqrt(4 * np.pi * floor)
    lowest = walls / (2 * (1 + _CORRIDOR) * np.sqrt(floor / _CORRIDOR))
    if highest < _LOWEST_ROOM:
        problems.append(f"total_area leaves walls at most {highest:.2g} m high, once floor and ceiling are counted")
    if lowest > HIGHEST_ROOM:
        problems.append(
            f"total_area means a room over {HIGHEST_ROOM:g} m high, unless it is more than {_CORRIDOR} times as long "
            "as it is wide"
        )
    if fire.shape(means)[0, 2] < 21 and not any(map(is_random, inputs.values())):
        problems.append("the annex's k factor leaves these inputs no heating at all")
    if problems:
        warn_beyond_annex_a(*problems)
    return fire


def warn_beyond_annex_a(*problems: str) -> None:
    warn(f"EN 1991-1-2 Annex A does not cover this fire: {'; '.join(problems)}.")
