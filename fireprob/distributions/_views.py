"""What a notebook shows of any part, from the fields that it declares."""

from __future__ import annotations

import inspect
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, field, fields, is_dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._core.quantities import Quantity
from .._core.units import readable
from .._core.views import Table, View, number
from ._variables import describe, is_random

_HEADER = ("Quantity", "Value", "Unit", "Name")


class Row(NamedTuple):
    quantity: Quantity
    value: Any
    name: str = ""
    is_default: bool = False


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Real):
        return number(float(value), 4)
    if is_random(value):
        return re.sub(r"(?<![\w.])\d+\.\d{3,}(e[-+]\d+)?", lambda long: number(float(long[0]), 4), describe(value))
    if isinstance(value, tuple | list | np.ndarray):
        if len(value) and all(hasattr(each, "diameter") for each in value):
            return " + ".join(f"{count} Ø{size:g}" for size, count in Counter(bar.diameter for bar in value).items())
        return ", ".join(map(_text, value)) if len(value) <= 6 else f"{len(value)} values"
    if callable(value):
        return f"function {getattr(value, '__name__', '')}".removesuffix(" <lambda>")
    return value.name if hasattr(value, "temperature_range") else str(value)


def shown_as(spec: Quantity) -> Any:
    """A field that is no input and may be left out, with the name and unit that a view gives it."""
    return field(default=None, metadata={"quantity": spec})


def input_rows(part: Any) -> list[Row]:
    inputs = part.named_inputs()
    return [Row(inputs.quantities[name], value, name) for name, value in inputs.items()]


def field_rows(part: Any, prefix: str = "") -> Iterator[Row]:
    """Every field that is given, and those of the parts within. A subclass's own come first."""
    if not is_dataclass(part):
        yield from input_rows(part)
        return
    order = [name for kind in type(part).__mro__ for name in inspect.get_annotations(kind)]
    for each in sorted(fields(part), key=lambda each: order.index(each.name)):
        value = getattr(part, each.name)
        rule = each.metadata.get("rule")
        spec = rule.quantity if rule else each.metadata.get("quantity", Quantity(each.name.replace("_", " ")))
        if hasattr(value, "named_inputs"):
            yield from field_rows(value, "_".join(filter(None, (prefix, getattr(rule, "prefix", "")))))
        elif isinstance(value, Mapping):
            for key, item in value.items():
                title = key if spec.units == "1" else f"{spec.long_name} of {key}"
                yield Row(Quantity(title, getattr(item, "units", spec.units)), item, key)
        elif value is not None and each.name != "units":
            title = each.name.replace("_", " ") if each.name.endswith("_retention") else spec.long_name
            spec = spec._replace(long_name=f"{title} of the {prefix}" if prefix else title)
            is_default = each.default not in (MISSING, None) and _text(each.default) == _text(value)
            yield Row(spec, value, f"{prefix}_{each.name}" if prefix else each.name, is_default)


def part_view(title: str, rows: Iterable[Row], picture: str = "", *notes: str) -> View:
    """Rows at their defaults are folded away, unless the whole table is short."""
    rows = list(rows)
    shown: list[tuple[str, ...]] = []
    rest: list[tuple[str, ...]] = []
    for spec, value, name, is_default in rows:
        cells = (spec.long_name, _text(value), "" if spec.units == "1" else readable(spec.units), name)
        (rest if is_default and len(rows) > 6 else shown).append(cells)
    flush_left = [False] * len(_HEADER)
    return View(
        Table(_HEADER, shown, flush_left, title), picture, notes, Table(_HEADER, rest, flush_left) if rest else None
    )
