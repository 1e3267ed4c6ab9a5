"""Numbers and units as people write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ._clocks import moment
from ._units import conversion, unit_within

Cell = str | float

_MISSING = {"", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none", "–", "—"}
_MISSING |= {"burnout", "open", "over", "overrange", "overload"}  # what loggers write for a broken thermocouple
_NUMBER = re.compile(
    r"([+-] *)?(\d+([.,]\d*)?|[.,]\d+|[1-9]\d{0,2}([., ']\d{3})+([.,]\d*)?)(e[+-]?\d+|d[+-]\d\d)?%?", re.IGNORECASE
)
_MEAN_AND_SCATTER = re.compile(r"[+-]?[\d.,]+ *(±|\+/?-) *[\d.,]+ ?%?|[\d.,]+ \((± ?)?[\d.,]+%?\)")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?") for mark, other in (".,", ",.")}
_ROOM = re.compile(
    r"(room|ambient|amb|raum)\.?[ _-]?(temp\w*\.?)?|r\.?t\.?|unheated|not heated|unfired|control", re.IGNORECASE
)

MINUTES = {"ms": 1 / 60_000, "s": 1 / 60, "min": 1.0, "h": 60.0}
_SPELLINGS = {
    "ms": "ms|msec|milliseconds?",
    "s": "s|secs?|seconds?|sek",
    "min": "mins?|minutes?|minuten|mm:ss",
    "h": "h|hrs?|hours?|hh?:mm(:ss)?",
    "°C": r"([^\x00-\x7f]{1,2}|o|deg\.?|degrees?|grad|\?)?(c|celsius)",
    "°F": r"([^\x00-\x7f]{1,2}|o|deg\.?|degrees?|\?)?(f|fahrenheit)",
    "K": r"([^\x00-\x7f]|deg\.?|degrees?)?(k|kelvins?)",
}
_OTHER_UNITS = re.compile(
    r"(k|m|g|µ|μ|u)?(w|j|pa|n|nm|v|g|m|bar|ohms?|hz)[23]?|cm|ma|psi|ksi|ppm|rpm|volts?|watts?|kips?|lbs?|rh|(vol)?%(rh|vol)?|"
    r"(k|m)?(w|j|g|m|n|l|mol|btu)[23]?(/[\w/^·.*°-]+|[·.*]?[a-z]-[123].*)",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[{](.+)[)\]}]\s*\*?", re.DOTALL)
_AFTER_BRACKETS = re.compile(r"([^(\[]*[(\[][^()\[\]]*[)\]][^(\[/]*?)\s*[(\[](.+)[)\]]\s*\*?")  # gas (north) (°F)
_LONGEST_HEADER = 300


class Scale(NamedTuple):
    freezing: float  # what it reads at 0 °C
    degree: float  # in K


TO_CELSIUS = {"°C": Scale(0.0, 1.0), "K": Scale(273.15, 1.0), "°F": Scale(32.0, 5 / 9)}


def _tidy(cell: str) -> str:
    return (
        cell
        if cell.isascii() and cell[:1] != "'"
        else unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'").lstrip("'")
    )


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell.lower() in _MISSING or not cell.strip("+-"))


def is_room(cell: Cell) -> bool:
    """A word that stands for room temperature."""
    return isinstance(cell, str) and bool(_ROOM.fullmatch(cell))


def is_number(cell: Cell) -> bool:
    """Also true of "45.2 ± 1.5", so that its table is found and ``to_number`` can say what is wrong with it."""
    return isinstance(cell, float) or bool(_NUMBER.fullmatch(_tidy(cell)) or _MEAN_AND_SCATTER.fullmatch(cell))


def is_numeric(cell: Cell) -> bool:
    """Also true of a date or a time of day."""
    return is_number(cell) or moment(str(cell)) is not None


def as_text(cell: Cell) -> str:
    """A whole number keeps every digit, since it may be a label such as 20240301."""
    if not isinstance(cell, float):
        return cell
    return f"{cell:.15g}" if cell.is_integer() else f"{cell:g}"


def folded(text: object) -> str:
    return " ".join(str(text).casefold().split())


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell proves to be decimal: 1,5 does, and 1,500 does not."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and _NUMBER.fullmatch(text := _tidy(cell)) and (found := re.findall("[.,]", text)):
            if len(set(found)) == 2 or not _GROUPED[found[-1]].fullmatch(text):
                marks.add(found[-1])
            elif len(found) > 1:
                marks.add(".,".replace(found[0], ""))
    return marks


def to_number(cell: Cell, decimal: str | None) -> float:
    """Raises a ValueError that says what is wrong with the cell."""
    if isinstance(cell, float):
        return cell
    if decimal == "." and cell.isascii() and cell.replace(".", "", 1).isdigit():
        return float(cell)  # most cells of a long log
    if _MEAN_AND_SCATTER.fullmatch(cell):
        raise ValueError(
            "is a mean with its scatter, and holds no single tests. A fit of means would understate the scatter. Give "
            "the result of each test, or write the mean and std into a materials.PropertyModel"
        )
    text = _tidy(cell)
    if not _NUMBER.fullmatch(text):
        raise ValueError("is not a number. Correct it, or pass it as missing")
    factor = 0.01 if text.endswith("%") else 1.0
    text = text.removesuffix("%").replace(" ", "").replace("'", "").lower().replace("d", "e")
    if decimal is None and ("." in text or "," in text):
        proven = decimal_marks([text])
        if not proven:
            raise ValueError("could have a decimal or a thousands mark. Pass decimal='.' or decimal=','")
        decimal = proven.pop()
    grouping = "," if decimal == "." else "."
    if grouping in text and not _GROUPED[grouping].fullmatch(text):
        raise ValueError(f"does not fit the decimal mark {decimal!r}. Correct it, or pass decimal")
    return factor * float(text.replace(grouping, "").replace(",", "."))


def _compact(unit: str) -> str:
    return re.sub(r"[\s_()\[\]]", "", unicodedata.normalize("NFKC", unit)).lower()


@lru_cache(maxsize=1024)
def known_unit(text: str) -> str | None:
    """The usual spelling of a unit of time or temperature."""
    return next((unit for unit, pattern in _SPELLINGS.items() if re.fullmatch(pattern, _compact(text))), None)


def is_other_unit(text: str) -> bool:
    """A unit of something that is neither time nor temperature."""
    return bool(_OTHER_UNITS.fullmatch(_compact(text))) and not known_unit(text)


def split_header(header: str) -> tuple[str, str]:
    """A column's name, and the unit in its header as written."""
    header = header.translate(str.maketrans("（）［］", "()[]"))
    if len(header) > _LONGEST_HEADER:
        return header, ""
    if bracketed := _AFTER_BRACKETS.fullmatch(header) or _BRACKETED.fullmatch(header):
        is_place = re.fullmatch(r"[\d.,]+ ?([cm]?m)?", bracketed[2])  # TC(1), or TC (20 mm)
        return (header, "") if is_place and bracketed[2] != "1" else (bracketed[1], bracketed[2].strip())
    if (compound := unit_within(header)) and conversion(compound) and header.endswith(compound):
        return re.sub(r"(\bin)?[\s_,/]*$", "", header.removesuffix(compound)).strip(), compound
    ending = re.fullmatch(
        r"(.+?)(?:\s+in\s+|\s*[/,]\s*|[\s_]+|(?=[°º℃℉]))((?:deg\w*\.?[\s_]?|[°º]\s?)?[^\s_/,]+)", header, re.IGNORECASE
    )
    # A bare letter is a unit after "temperature" or "time", and a name in "Specimen C" or "Line F".
    if (
        ending
        and known_unit(ending[2])
        and (len(ending[2]) > 1 or not ending[2].isascii() or re.search(r"temp|time|gas|^t$", ending[1], re.IGNORECASE))
    ):
        return ending[1], ending[2]
    # "TC 20 mm" is a place, and "TC_NW" or "TC_W" a corner.
    other = re.fullmatch(r"(.+?)(?:\s+in\s+|[\s_/,]+)((?:[kM][WJN]|[kMG]?Pa|mV|m?bar|ppm|kg|W/|m/|%)\S*)", header, re.I)
    if other and is_other_unit(other[2]) and not is_number(other[1]):
        return other[1], other[2]
    return header, header if len(header) > 1 and (known_unit(header) or header in ("kW", "MW")) else ""
