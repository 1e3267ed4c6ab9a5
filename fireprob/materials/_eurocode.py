"""Eurocode curves. The tables were read second-hand, in public implementations and manuals."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._core.checks import Array
from ._curves import Curve, Polynomial, Table
from ._model import PropertyModel

_CELSIUS = (20, *range(100, 1201, 100))  # °C

# EN 1992-1-2:2004 Table 3.1. It gives no strains at 1200 °C, where those of 1100 °C are held.
CONCRETE_STRENGTH = {
    "siliceous": Table(_CELSIUS, (1, 1, 0.95, 0.85, 0.75, 0.6, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01, 0)),
    "calcareous": Table(_CELSIUS, (1, 1, 0.97, 0.91, 0.85, 0.74, 0.6, 0.43, 0.27, 0.15, 0.06, 0.02, 0)),
}
PEAK_STRAIN = Table(_CELSIUS[:7], (0.0025, 0.004, 0.0055, 0.007, 0.01, 0.015, 0.025))
ULTIMATE_STRAIN = Table((20, 100, 1100), (0.02, 0.0225, 0.0475))

# EN 1992-1-2:2004 Table 6.1N, high-strength concrete, by the least f_ck in MPa of classes 1, 2 and 3.
HIGH_STRENGTH = {
    55: Table(
        (50, 100, 250, 300, 400, 800, 900, 1000, 1100, 1200), (1, 0.9, 0.9, 0.85, 0.75, 0.15, 0.08, 0.04, 0.01, 0)
    ),
    70: Table((50, 100, 400, 800, 1200), (1, 0.75, 0.75, 0.15, 0)),
    90: Table(
        (50, 100, 300, 400, 500, 800, 900, 1000, 1100, 1200), (1, 0.75, 0.65, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01, 0)
    ),
}

# EN 1992-1-2:2004 Table 3.2a, class N.
STEEL_YIELD = {
    "hot_rolled": Table(_CELSIUS, (1, 1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0)),
    "cold_worked": Table(_CELSIUS, (1, 1, 1, 1, 0.94, 0.67, 0.4, 0.12, 0.11, 0.08, 0.05, 0.03, 0)),
}
STEEL_PROPORTIONAL_LIMIT = {
    "hot_rolled": Table(_CELSIUS, (1, 1, 0.81, 0.61, 0.42, 0.36, 0.18, 0.07, 0.05, 0.04, 0.02, 0.01, 0)),
    "cold_worked": Table(_CELSIUS, (1, 0.96, 0.92, 0.81, 0.63, 0.44, 0.26, 0.08, 0.06, 0.05, 0.03, 0.02, 0)),
}
STEEL_MODULUS = {
    "hot_rolled": Table(_CELSIUS, (1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.07, 0.04, 0.02, 0)),
    "cold_worked": Table(_CELSIUS, (1, 1, 0.87, 0.72, 0.56, 0.4, 0.24, 0.08, 0.06, 0.05, 0.03, 0.02, 0)),
}

DRY_SPECIFIC_HEAT = Table((100, 200, 400), (900, 1000, 1100))
DENSITY_RATIO = Table((115, 200, 400, 1200), (1, 0.98, 0.95, 0.88))
_MOISTURE_PEAKS = {1.5: 1470, 3.0: 2020}  # J/kgK by moisture in %
MOISTURE_STEP = 1.5  # % between the rows of ``moisture_excess``


def moisture_excess(temperature: Array) -> Array:
    """J/kgK above the dry curve, in rows for 0, 1.5 and 3 % moisture (EN 1992-1-2, 3.3.2)."""
    wet = (temperature >= 100) & (temperature <= 200)
    peaks = [np.interp(temperature, (115, 200), (peak, 1000)) for peak in _MOISTURE_PEAKS.values()]
    return np.array([0 * temperature, *(wet * (peak - DRY_SPECIFIC_HEAT(temperature)) for peak in peaks)])


def _steel_specific_heat(t: Array) -> Array:
    """EN 1993-1-2:2005, 3.4.1.2, in J/kgK."""
    cubic = 425 + 0.773 * t - 1.69e-3 * t**2 + 2.22e-6 * t**3
    rising = 666 + 13002 / (738 - np.minimum(t, 735))
    falling = 545 + 17820 / (np.maximum(t, 735) - 731)
    return np.select([t < 600, t < 735, t < 900], [cubic, rising, falling], 650.0)


def _steel_conductivity(t: Array) -> Array:
    """EN 1993-1-2:2005, 3.4.1.3, in W/mK."""
    return np.where(t < 800, 54 - 3.33e-2 * t, 27.3)


def _code_model(name: str, kind: str, curve: Curve, clause: str, **options: Any) -> PropertyModel:
    standard = "EN 1992-1-2:2004" if name.startswith("en1992") else "EN 1993-1-2:2005"
    source = f"{standard}, {clause} (read second-hand)"
    return PropertyModel(name, "deterministic", {"value": curve}, kind=kind, source=source, **options)


_STRUCTURAL_MODULUS = Table(_CELSIUS, (1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.0675, 0.045, 0.0225, 0))
_REINFORCEMENT = {
    "yield_strength": STEEL_YIELD,
    "proportional_limit": STEEL_PROPORTIONAL_LIMIT,
    "elastic_modulus": STEEL_MODULUS,
}

MODELS = [
    _code_model("en1992.conductivity.lower", "conductivity", Polynomial((1.36, -0.136, 0.0057), span=100), "3.3.3"),
    _code_model("en1992.conductivity.upper", "conductivity", Polynomial((2, -0.2451, 0.0107), span=100), "3.3.3"),
    _code_model(
        "en1992.specific_heat",
        "specific_heat",
        DRY_SPECIFIC_HEAT,
        "3.3.2",
        caveats="Dry concrete; heat.Concrete adds the moisture peak.",
    ),
    _code_model("en1992.density_ratio", "other", DENSITY_RATIO, "3.3.2"),
    *(
        _code_model(f"en1992.compressive_strength.{aggregate}", "retention", curve, "Table 3.1")
        for aggregate, curve in CONCRETE_STRENGTH.items()
    ),
    *(
        _code_model(f"en1992.compressive_strength.class_{number}", "retention", curve, "Table 6.1N")
        for number, curve in enumerate(HIGH_STRENGTH.values(), 1)
    ),
    _code_model("en1992.peak_strain", "strain", PEAK_STRAIN, "Table 3.1"),
    _code_model("en1992.ultimate_strain", "strain", ULTIMATE_STRAIN, "Table 3.1"),
    *(
        _code_model(f"en1992.{name}.{steel}", "retention", curve, "Table 3.2a")
        for name, curves in _REINFORCEMENT.items()
        for steel, curve in curves.items()
    ),
    _code_model("en1993.yield_strength", "retention", STEEL_YIELD["hot_rolled"], "Table 3.1"),
    _code_model("en1993.elastic_modulus", "retention", _STRUCTURAL_MODULUS, "Table 3.1"),
    _code_model("en1993.conductivity", "conductivity", _steel_conductivity, "3.4.1.3"),
    _code_model("en1993.specific_heat", "specific_heat", _steel_specific_heat, "3.4.1.2"),
]
