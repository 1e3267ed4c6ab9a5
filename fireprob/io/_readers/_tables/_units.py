"""The unit of a material property: finding it in a text, and converting it to the package's own with pint.

pint alone would take W/mK for watts per millikelvin and Btu/h ft °F for a product, so a unit is first cut into its
symbols here. All that follows the first slash divides, as an engineer means it.
"""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ...._core.units import standard
from ....materials._internal import KINDS

# pint's name for each symbol. Within a compound unit, a degree is a difference of temperature.
_SYMBOLS = {
    **{each: each for each in ("W", "mW", "kW", "J", "kJ", "MJ", "N", "kN", "MN", "kgf", "lbf", "psi", "ksi")},
    **{each: each for each in ("Pa", "kPa", "MPa", "GPa", "m", "dm", "cm", "mm", "ft", "g", "kg", "Mg", "t", "lb")},
    **dict.fromkeys(("cal", "calories"), "cal_it"),
    **dict.fromkeys(("in", "inch"), "inch"),
    **dict.fromkeys(("s", "sec"), "second"),
    **dict.fromkeys(("h", "hr", "hour"), "hour"),
    **dict.fromkeys(("K", "°K", "C", "°C", "degC", "degK"), "kelvin"),
    **dict.fromkeys(("F", "°F", "degF", "R", "°R"), "degR"),
    **dict.fromkeys(("lbm", "lbs"), "lb"),
    "kcal": "kcal_it",
    "Btu": "Btu_it",
    "min": "minute",
    "cc": "cm**3",
    "l": "litre",
    "pcf": "lb/ft**3",
}
_ANY_CASE = {symbol.lower(): name for symbol, name in _SYMBOLS.items() if symbol != "Mg"}
_FACTOR = re.compile(rf"[ ·⋅.*_-]*({'|'.join(sorted(_SYMBOLS, key=len, reverse=True))})\^?(-?[1-4])?", re.IGNORECASE)
# Where a unit begins in running text: at one of these words, or at a symbol that is followed by "per" something.
_START = re.compile(
    r"(?<![^\W_])(?:(?:btu|kcal|[kmg]pa|[pk]si|pcf)(?![a-z])|(?:cal|[mk]?[wj]|[km]?g|t|lb[mfs]?|[km]?n|kgf)"
    r"(?: ?/ ?\(?|[ ·⋅._])(?:[cdm]?m|k?g|ft|in|cc|[lsh](?![a-z])))",
    re.IGNORECASE,
)
_POWER_OF_TEN = re.compile(r"(?<![a-wyz\d])(?:[x×*] ?10(?:0+|\^?-\d|\^\d|[⁻²³⁴-⁹])|10(?:\^|[⁻²³⁴-⁹]))")
_TARGETS = {kind: KINDS[kind].units for kind in ("conductivity", "specific_heat", "density")} | {"other": "MPa"}


class Conversion(NamedTuple):
    kind: str  # as of a property model
    units: str
    factor: float  # from the file's unit to ``units``


def _expression(unit: str) -> str | None:
    """As pint must get it. None if the text is not made of known symbols."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("−", "-").replace(" per ", "/")
    text = re.sub(r"(°|deg) ", r"\1", re.sub(r"[()\[\]{}]", " ", text))
    text = re.sub(r"(?<=[\d ])o(?=[CF])|\ufffd+|ø|Â°", "°", text)  # a degree sign as typed, or garbled
    factors: list[tuple[str, int]] = []
    for slashes, part in enumerate(text.split("/")):
        rest = part.strip()
        while rest:
            if not (found := _FACTOR.match(rest)):
                return None
            name = _SYMBOLS.get(found[1]) or _ANY_CASE.get(found[1].lower())
            if name is None:
                return None
            factors.append((name, int(found[2] or 1) * (-1 if slashes else 1)))
            rest = rest[found.end() :]
    if "_" in text and all(power > 0 for _, power in factors):  # a name such as k_W_mK cannot hold the slash
        factors[1:] = [(name, -power) for name, power in factors[1:]]
    return " * ".join(f"({name})**{power}" for name, power in factors) if 0 < len(factors) < 10 else None


@cache
def _registry() -> Any:
    import pint  # takes half a second, so only where a unit is not ours

    return pint.UnitRegistry()


@lru_cache(maxsize=256)
def conversion(unit: str) -> Conversion | None:
    """To W/mK, J/kgK, kg/m³ or MPa. None for a unit of anything else, or one that is not understood."""
    expression = _expression(unit)
    if expression is None:
        return None
    if expression == _expression("GPa"):  # as usual for a modulus as MPa is
        return Conversion("other", "GPa", 1.0)
    for kind, target in _TARGETS.items():
        if expression == _expression(target):
            return Conversion(kind, target, 1.0)
    one = _registry().Quantity(1.0, expression)
    for kind, target in _TARGETS.items():
        if one.is_compatible_with(standard(target)):
            return Conversion(kind, target, float(f"{one.m_as(standard(target)):.12g}"))
    return None


def scaled_unit(text: str) -> str:
    """A unit with a factor, as in "k ×10⁻³ W/mK". Authors differ on which side it multiplies, so none is applied."""
    found = _POWER_OF_TEN.search(text)
    return _unbracketed(text[found.start() :]) if found else ""


def _unbracketed(text: str) -> str:
    """Without the closing bracket of a pair that began earlier."""
    text = text.strip()
    return (
        text[:-1]
        if text[-1:] in (")", "]") and len(re.findall(r"[(\[]", text)) < len(re.findall(r"[)\]]", text))
        else text
    )


def unit_within(text: str) -> str:
    """The unit that a name or a title states, as in "conductivity in kcal/m h °C of mix A". Empty if there is none.

    That of a number, as in "density 2300 kg/m³", is not about the table. That of "test 1 W/mK" is.
    """
    for start in _START.finditer(text[:300]):
        before = text[: start.start()]
        if scaled_unit(before[-12:]):
            return scaled_unit(text)
        if re.search(r"\d\s*$", before) and not re.search(r"(?<![=:])(?<![=:] )(?<![\d.,])(?<!^)1?\d\s*$", before):
            continue
        rest = text[start.start() : start.start() + 40]
        ends = [end.start() for end in re.finditer(r"[\s,;:)\]_]|$", rest)]
        if known := next((rest[:end] for end in reversed(ends) if conversion(rest[:end])), ""):
            return _unbracketed(known)
        if re.match(r"(?i:btu|kcal|cal/)|[mk]?[JW]/\S", rest):
            return _unbracketed(rest)
    return ""
