"""Dates and times of day as people write them."""

from __future__ import annotations

import datetime
import re
from typing import NamedTuple

DAY = 1440.0  # min
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DATE = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?P<date>\d{4}[-./]\d\d?[-./]\d\d?|\d\d?(?:[-/]|\. ?)\d\d?(?:[-/]|\. ?)(?:\d{4}|\d\d)|"
    rf"\d\d?\.?[-/ ]?{_MONTH}[-/ ]?(?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}}|\d{{4}}[-/ ]{_MONTH}[-/ ]\d\d?)"
)
_CLOCK = (
    r"(?P<first>\d+)MARK(?P<second>\d\d?(?:[.,]\d+(?![.\d]))??)(?:MARK(?P<third>\d\d?(?:[.,:]\d+)?))?"
    r"(?: ?(?P<half>[ap])\.? ?m\.?)?(?: ?(?:z|utc|gmt|uhr|(?P<zone>[+-]\d\d:?\d\d)))?"
)
_FORMS = [
    re.compile(form)
    for form in (
        r"(?:(?P<days>\d+) ?d(?:ays?)?,? )?" + _CLOCK.replace("MARK", ":"),
        rf"{_DATE}(?:(?:[t_,]| -)? ?(?<!\d){_CLOCK.replace('MARK', '[:.]')})?",
        rf"{_CLOCK.replace('MARK', ':')},? {_DATE}",
        r"(?=.*m\.?$)" + _CLOCK.replace("MARK", r"\."),
    )
]


class Moment(NamedTuple):
    date: str  # as written; empty for a time alone
    minutes: float  # since midnight or the start, reading a:b as hours and minutes
    is_short: bool = False  # a:b alone, which may be minutes and seconds
    has_half: bool = False  # AM or PM is given
    zone: float = 0.0  # min ahead of UTC


def moment(text: str) -> Moment | None:
    """None if the text is neither a date nor a time."""
    text = " ".join(text.lower().split())
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None) if len(text) < 60 else None
    if found is None:
        return None
    parts = {name: part for name, part in found.groupdict().items() if part}
    hours, minutes, seconds, days = (
        float(re.sub("[,:]", ".", parts.get(name, "0"))) for name in ("first", "second", "third", "days")
    )
    if minutes >= 60 or seconds >= 61 or ("half" in parts and hours > 12):
        return None
    if "half" in parts:
        hours = hours % 12 + 12 * (parts["half"] == "p")
    zone = parts.get("zone", "+0000")
    return Moment(
        parts.get("date", ""),
        days * DAY + 60 * hours + minutes + seconds / 60,
        parts.keys() == {"first", "second"},
        "half" in parts,
        int(f"{zone[0]}1") * (60 * int(zone[1:3]) + int(zone[-2:])),
    )


def day_number(date: str, order: str) -> int | None:
    """``order`` is "dmy", "mdy" or "ymd", for a date that does not show its own. None if there is no such day."""
    parts = re.findall(r"\d+|[a-z]+", date)
    if len(parts[0]) == 4:
        order = "ymd"
    elif parts[0].isalpha() or parts[1].isalpha():
        order = "mdy" if parts[0].isalpha() else "dmy"
    elif order == "ymd" and len(parts[2]) == 4:
        return None
    numbers = (_MONTHS.index(part[:3]) + 1 if part.isalpha() else int(part) for part in parts)
    named = dict(zip(order, numbers, strict=True))
    try:
        return datetime.date(named["y"] + 2000 * (named["y"] < 100), named["m"], named["d"]).toordinal()
    except ValueError:
        return None
