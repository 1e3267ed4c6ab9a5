"""Units as engineers write them, and as pint and UDUNITS must get them: to those, W/mK is watts per millikelvin."""

from __future__ import annotations

_STANDARD = {
    "W/mK": "W/(m K)",
    "W/m²K": "W/(m² K)",
    "J/kgK": "J/(kg K)",
    "kJ/kgK": "kJ/(kg K)",
    # UDUNITS has no fractional powers. It refuses this spelling, where it would misread m^0.5.
    "m^½": "m^(1/2)",
    "J/m²s^½K": "J/(m² s^(1/2) K)",
    **{
        f"{force}{arm}{per}": f"{force} {arm}{per}"
        for force in ("N", "kN", "MN")
        for arm in ("m", "mm")
        for per in ("", "/m")
    },
}
_READABLE = {standard: readable for readable, standard in _STANDARD.items()}


def standard(units: str) -> str:
    """For a ``units`` attribute."""
    return _STANDARD.get(units, units)


def readable(units: str) -> str:
    """For a figure or a sentence."""
    return _READABLE.get(units, units)
