"""The strength, proportional limit and modulus of hot steel, from its cold ones and its curves."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from .._core.checks import Array
from ..materials import get
from ..materials._internal import Tabulated
from ..sections._internal import SteelLaw
from ._laws import HotSteel
from ._model import SampledProperty


@cache
def _code_curve(name: str) -> Tabulated:
    return Tabulated(name, get(name))


def hot_steel(
    law: SteelLaw, temperature: Array, retention: SampledProperty, strength: Array, modulus: Any, cooled: bool
) -> HotSteel:
    """With the shape of the temperatures. ``strength`` and ``modulus`` are the cold ones, over (sample, 1)."""
    flat = temperature.reshape(len(temperature), -1)

    def code(name: str) -> Array:
        return _code_curve(name)({}, flat)

    hot_strength = strength * retention(flat)
    limit = hot_strength
    hot_modulus = modulus * np.ones_like(flat)
    if not cooled:
        # Another retention model keeps the Eurocode's ratio of proportional limit to yield strength.
        limit = hot_strength * code(law.proportional_limit) / (code(law.yield_strength) + 1e-300)
        hot_modulus = modulus * code(law.elastic_modulus)
    return HotSteel(*np.array([hot_strength, limit, hot_modulus], float).reshape(3, *temperature.shape))
