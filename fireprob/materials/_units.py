"""Whether two spellings mean the same unit. Nothing is converted here: the readers of ``io`` do that."""

from __future__ import annotations

import re
from collections import Counter

_PLAIN = {"", "1", "-", "–", "—", "ratio", "fraction", "dimensionless"}
_DIGITS = str.maketrans("⁻−¹²³", "--123")
_FACTOR = r"(kg|W|J|m|K)(-?\d)?"


def _powers(units: str) -> dict[str, int] | str:
    """The power of each of kg, W, J, m and K; the text itself if it holds anything else.

    All that follows the first slash divides, as an engineer means W/mK.
    """
    if units.strip().lower() in _PLAIN:
        return {}
    compact = re.sub(r"[\s()·⋅.*^]", "", units.translate(_DIGITS))
    compact = re.sub(r"(?:[°º]|deg)?C|[°º]K|k(?!g)$", "K", compact)
    compact = re.sub(r"(?i)kg", "kg", compact).replace("w", "W").replace("j", "J")
    above, _, below = compact.partition("/")
    below = below.replace("/", "")
    if not re.fullmatch(f"({_FACTOR})+", above + below):
        return units
    powers: Counter[str] = Counter()
    for sign, factors in ((1, above), (-1, below)):
        for symbol, power in re.findall(_FACTOR, factors):
            powers[symbol] += sign * int(power or 1)
    return dict(powers)


def same_units(first: str, second: str) -> bool:
    """True for W/mK, W/(m·K) and W m⁻¹ °C⁻¹ alike."""
    return _powers(first) == _powers(second)


def is_plain_number(units: str) -> bool:
    return same_units(units, "1")
