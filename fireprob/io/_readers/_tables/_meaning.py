"""What a column's numbers mean, by all that the file says of it: in its header, a title, a comment or a footnote."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from ...._core.checks import Array
from ....materials._internal import KINDS
from ._columns import Column, listed
from ._numbers import folded
from ._reading import Reading
from ._units import Conversion, conversion, scaled_unit, unit_within

# A bare letter counts only where it must be a unit, since a thermocouple may be of type K or face F.
_DEGREES = r"(?:[°º]\s?|(?<![a-z])deg(?:rees?|\.)?[\s_]?|\bin |\bunits?\W+|\bscale\W+){0}(?![^\W_])|[(\[]{0}[)\]]"
_TEMPERATURE_UNITS = {
    "°C": re.compile(_DEGREES.format("C") + "|℃|celsius", re.IGNORECASE),
    "°F": re.compile(_DEGREES.format("F") + "|℉|fahrenheit", re.IGNORECASE),
    "K": re.compile(_DEGREES.format("K") + r"|(?<![a-z])kelvins?\b", re.IGNORECASE),
}
_RISE = re.compile(
    r"[δ∆] ?[tθ]|delta[ _-]?(t(?![a-z])|temp|θ)|(?<![a-z])(?<!high.)(?<!low.)(?<!mid.)(rise|increase)s?(?![a-z])|"
    r"(above|over|minus) (the )?(ambient|initial|room)|(?<![a-z])[tθ] ?[-−] ?[tθ]_?(0|amb|init)|erhöhung|excess temp"
)
_MAYBE_RISE = re.compile(r"(?<![a-z])d[tθ](?![a-z])|change|differen")
_NEAR_ZERO = 5.0  # degrees: a rise starts within this
_KIND_BY_NAME = {"conductiv": "conductivity", "specific.heat": "specific_heat"}
_RELATIVE = re.compile("retention|reduction|normali[sz]ed|relative")


def temperature_units_in(texts: Iterable[str]) -> dict[str, str]:
    """Each unit of temperature that the texts mention, with the first text that does."""
    found: dict[str, str] = {}
    for text in texts:
        compound = unit_within(text)  # the K of W/(m K) is no temperature's
        rest = text.replace(compound, "") if compound and "F" not in compound.upper() else text
        for unit, pattern in _TEMPERATURE_UNITS.items():
            if pattern.search(rest):
                found.setdefault(unit, text)
    return found


def rise_words(column: Column, values: Array, remarks: Iterable[str]) -> str:
    """The text which says that a column holds a rise in temperature. Empty if none does."""
    own = [column.header, *column.aliases]
    first = values[~np.isnan(values)][:1]
    if not (np.abs(first) < _NEAR_ZERO).any():
        return next((text for text in own if _RISE.search(folded(text))), "")
    named = (text for text in own if _MAYBE_RISE.search(folded(text)))
    return next((text for text in (*own, *remarks) if _RISE.search(folded(text))), "") or next(named, "")


def _unit_in_remarks(column: Column, named_kind: str | None, remarks: Iterable[str], reading: Reading) -> str:
    stated: dict[Conversion | str, tuple[str, str]] = {}
    for text in remarks:
        unit = unit_within(text)
        known = conversion(unit)
        if known and known.kind == "other" and known.factor == 1:  # a title's MPa may well be the grade's
            continue
        if unit and (known is None or named_kind in (None, known.kind)):
            stated[known or unit] = unit, text
    if len(stated) > 1:
        units = listed(unit for unit, _ in stated.values())
        raise ValueError(f"Column {column.header!r} has no unit, and the file mentions {units}. Write its unit in.")
    for unit, text in stated.values():
        known = conversion(unit)
        remark = reading.note if known and known.factor == 1 else reading.warn
        remark(f"Results with no unit in their header are taken to be in {unit}, because the file says {text!r:.100}.")
        return unit
    return ""


def property_meaning(column: Column, remarks: Iterable[str], reading: Reading) -> Conversion:
    """The kind of property in a column of results, its unit in the result, and the factor to that unit."""
    name = folded(column.name)
    named_kind = next((kind for pattern, kind in _KIND_BY_NAME.items() if re.search(pattern, name)), None)
    is_relative = bool(_RELATIVE.search(name))
    unit = (
        scaled_unit(column.header)
        or column.unit
        or next(filter(None, map(unit_within, (column.header, *column.aliases))), "")
    )
    has_percent_signs = any(str(cell).endswith("%") for cell in column.cells)
    if not (unit or is_relative or has_percent_signs):
        unit = _unit_in_remarks(column, named_kind, remarks, reading)
    if not unit and named_kind and not (is_relative or has_percent_signs):
        meaning = Conversion(named_kind, KINDS[named_kind].units, 1)
        reading.column("Results", column, f"with no unit, taken as {meaning.units}")
        return meaning
    if unit in ("", "-", "–", "1", "%"):
        factor = 0.01 if unit == "%" and not has_percent_signs else 1
        meaning = Conversion("retention" if is_relative and not named_kind else "other", "1", factor)
    else:
        meaning = conversion(unit) or Conversion("other", unit, 1)
        if named_kind not in (None, meaning.kind):
            reading.warn(
                f"{unit!r} in column {column.header!r} is not understood as a unit of {KINDS[named_kind].long_name}. "
                f"The results are not converted to {KINDS[named_kind].units}, so an analysis will refuse a fit of them."
            )
    target = "a fraction" if meaning.units == "1" else meaning.units
    converted = "" if meaning.factor == 1 else f", times {meaning.factor:g} for {target}"
    reading.column("Results", column, (f"in {unit}" if unit else "with no unit") + converted)
    return meaning
