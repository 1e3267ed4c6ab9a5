"""The entries and labels of tables and arrays as JSON text: also dates, intervals and each kind of missing value."""

from __future__ import annotations

import datetime
import json
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

ENTRY_MAKERS: dict[str, Callable[..., Any]] = {
    "tuple": lambda items: tuple(items),
    "NA": lambda: pd.NA,
    "NaT": lambda: pd.NaT,
    "Timestamp": lambda text, zone: pd.Timestamp(text).tz_convert(zone) if zone else pd.Timestamp(text),
    "Timedelta": lambda count, unit: pd.Timedelta(np.timedelta64(count, unit)),
    "date": lambda text: datetime.date.fromisoformat(text),
    "time": lambda text: datetime.time.fromisoformat(text),
    "Period": lambda ordinal, freq: pd.Period(ordinal=ordinal, freq=freq),
    "Interval": lambda left, right, closed: pd.Interval(left, right, closed),
}


def entry_call(value: Any) -> tuple[str, dict[str, Any]] | None:
    """The maker and the arguments of an entry that JSON lacks; None for anything else."""
    if value is pd.NA:
        return "NA", {}
    match value:
        case datetime.datetime() | np.datetime64() | np.timedelta64() if pd.isna(value):
            return "NaT", {}
        case datetime.datetime() | np.datetime64():
            moment = pd.Timestamp(value)
            # The text has the offset from UTC. A zone's name, as zoneinfo or pytz holds it, says more.
            zone = getattr(moment.tzinfo, "key", None) or getattr(moment.tzinfo, "zone", None)
            return "Timestamp", {"text": moment.isoformat(), "zone": zone}
        case datetime.timedelta() | np.timedelta64():
            span = pd.Timedelta(value)
            return "Timedelta", {"count": int(span.asm8.view(np.int64)), "unit": span.unit}
        case datetime.date():
            return "date", {"text": value.isoformat()}
        case datetime.time():
            return "time", {"text": value.isoformat()}
        case pd.Period():
            return "Period", {"ordinal": value.ordinal, "freq": value.freqstr}
        case pd.Interval():
            return "Interval", {"left": value.left, "right": value.right, "closed": value.closed}
    return None


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if call := ("tuple", {"items": list(value)}) if isinstance(value, tuple) else entry_call(value):
        return {"make": call[0], "with": _plain(call[1])}
    if isinstance(value, np.number | np.bool_):
        return value.item()
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    raise TypeError(f"it has an entry of type {type(value).__name__}")


def _made(data: dict[str, Any]) -> Any:
    return ENTRY_MAKERS[data["make"]](**data["with"]) if data.keys() == {"make", "with"} else data


def to_json(value: Any) -> str:
    return json.dumps(_plain(value), ensure_ascii=False)


from_json = json.JSONDecoder(object_hook=_made).decode
