"""How often a severe fire comes. The tables are conventions, read second-hand."""

from __future__ import annotations

import json
from types import MappingProxyType

import numpy as np
import xarray as xr

from .._core import checks
from .._core.labels import label
from .._core.quantities import Quantity
from .._core.recipes import repeatable
from ..fires._internal import plain_name
from ..reliability._internal import LIFE, YEARLY, basis_of, taken_from

# JCSS Probabilistic Model Code, part 2.20. Of a range, the upper end; for shops and offices only one value was legible.
IGNITION_RATES = MappingProxyType(
    {"dwelling": 4e-6, "school": 4e-6, "office": 1e-6, "shopping centre": 1e-6, "industrial": 1e-5}
)
FLASHOVER_PROBABILITIES = MappingProxyType(
    {"public brigade": 0.1, "sprinklers": 0.01, "site brigade": 0.01, "sprinklers and site brigade": 1e-4}
)

YEARS = Quantity("life", "year", 1, 1000)
PROBABILITY = Quantity("probability", "1", 1e-15, 1)
RATE_QUANTITIES = {
    "fire_rate": Quantity("rate of severe fires", "1/year", 1e-15, 1),
    "fire_probability": Quantity("probability of a severe fire in the building's life"),
}


def yearly_rate(rate: float | xr.Dataset) -> float:
    """Severe fires a year, from a number or from the result of ``fire_rate``."""
    given = taken_from(rate, "fire_rate")
    if (basis := basis_of(given)) not in (None, YEARLY):
        raise ValueError(
            f"rate has the basis {basis!r}, but severe fires a year are needed. Pass the whole result of fire_rate."
        )
    return checks.number("rate", given, RATE_QUANTITIES["fire_rate"])


def life_of(value: object) -> float | None:
    """The years that the result of ``fire_rate``, or its ``fire_probability``, covers; None for a plain number."""
    years = getattr(taken_from(value, "fire_probability"), "attrs", {}).get("years")
    if years is None and isinstance(value, xr.Dataset):  # version 1.0 kept it only among the settings
        years = json.loads(value.attrs.get("settings", "{}")).get("years")
    return None if years is None else float(years)


def _ignition_rate(occupancy: str | float) -> float:
    if not isinstance(occupancy, str):
        return checks.number("occupancy", occupancy, Quantity("ignition rate", "1/(m² year)", 1e-12, 0.01))
    if plain_name(occupancy) not in IGNITION_RATES:
        raise ValueError(
            f"occupancy = {occupancy!r} has no ignition rate in the JCSS code, which covers "
            f"{', '.join(IGNITION_RATES)}. Pass your own rate per m² and year in its place."
        )
    return IGNITION_RATES[plain_name(occupancy)]


def _flashover_probability(protection: str | float) -> float:
    if not isinstance(protection, str):
        return checks.number("protection", protection, PROBABILITY)
    words = ["sprinklers" if word == "sprinkler" else word for word in plain_name(protection).split() if word != "fire"]
    return FLASHOVER_PROBABILITIES[checks.choice("protection", " ".join(words), FLASHOVER_PROBABILITIES)]


@repeatable
def fire_rate(
    area: float, occupancy: str | float, protection: str | float = "public brigade", *, years: float = 50
) -> xr.Dataset:
    r"""How often a fire grows beyond control.

    .. math:: \lambda = A \, \nu \, P_{flashover}, \qquad p = 1 - e^{-\lambda T}

    Parameters
    ----------
    area
        A: that of the compartment's floor, from 1 to 1,000,000 m².
    occupancy
        A use among ``IGNITION_RATES``, or your own ν: ignitions per m² and year, up to 0.01.
    protection
        A measure among ``FLASHOVER_PROBABILITIES``, by default ``"public brigade"``; the source gives
        ``"site brigade"`` for industry only. Or your own probability that an ignition becomes a severe fire, which is
        the chance that the measures fail, not that they work.
    years
        T: the building's life, from 1 to 1,000; 50 by default.

    Returns
    -------
    xarray.Dataset
        ``fire_rate`` a year, and ``fire_probability`` in the life. Each has its ``basis`` and its ``years`` as
        attributes, so that neither can be taken for the other.

    References
    ----------
    JCSS Probabilistic Model Code, part 2.20.

    Examples
    --------
    >>> print(f"{fire_rate(400, 'office', 'sprinklers').fire_rate:.1e}")
    4.0e-06
    """
    ignition = _ignition_rate(occupancy)
    flashover = _flashover_probability(protection)
    life = checks.number("years", years, YEARS)
    rate = checks.number("area", area, Quantity("floor area", "m²", 1, 1e6)) * ignition * flashover
    variables = {
        "fire_rate": ((), rate, {"basis": YEARLY, "years": 1.0}),
        "fire_probability": ((), -np.expm1(-rate * life), {"basis": LIFE, "years": life}),
    }
    settings = {"area": area, "occupancy": occupancy, "protection": protection, "years": years}
    return label(xr.Dataset(variables), None, RATE_QUANTITIES, ignition=ignition, flashover=flashover, **settings)
