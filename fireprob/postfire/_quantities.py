"""What an assessment adds to the inputs of the fire and the member."""

from __future__ import annotations

from .._core.quantities import HOTTEST, Quantity
from ..members._internal import YIELD_STRENGTH
from ..reliability._internal import QUANTITIES as ESTIMATES

QUANTITIES = ESTIMATES | {
    "yield_strength": YIELD_STRENGTH,
    "steel_temperature": Quantity("highest steel temperature", "°C"),
    "peak_temperature": Quantity("peak gas temperature", "°C", 20, HOTTEST),
    "isotherm_depth": Quantity("depth of the isotherm", "mm", 0, 2000),
    "residual_yield": Quantity("residual yield strength", "MPa", 10, 2500, "Strengths are in MPa."),
    "residual_moment": Quantity("residual moment capacity", "kNm"),
    "max_temperature": Quantity("highest temperature at an observation", "°C"),
}
