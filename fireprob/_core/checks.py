"""Argument checks whose errors name the argument, the value, the unit and the accepted range."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .quantities import Quantity, quantity

Array = NDArray[Any]


def unit_suffix(spec: Quantity) -> str:
    return "" if spec.units == "1" else f" {spec.units}"


def accepted(spec: Quantity) -> str:
    if np.isinf([spec.low, spec.high]).all():
        return "any finite number"
    if np.isinf(spec.high):
        return f"{spec.low:g}{unit_suffix(spec)} or more"
    return f"{spec.low:g} to {spec.high:g}{unit_suffix(spec)}"


def array(name: str, value: Any, spec: Quantity | None = None) -> Array:
    """Finite floats within the range of ``spec``, which defaults to the axis called ``name``, if any."""
    spec = spec or quantity(name)
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO" or value is None:
            raise TypeError
        values = given.astype(float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} = {value!r:.80} is not numeric; accepted: {accepted(spec)}.") from None
    bad = ~(np.isfinite(values) & (values >= spec.low) & (values <= spec.high))
    if bad.any():
        first = values[bad][0]
        hint = f" {spec.hint}" if spec.hint and 0 < first < spec.low else ""
        raise ValueError(
            f"{name} = {first:g}{unit_suffix(spec)} is outside the accepted range ({accepted(spec)}).{hint}"
        )
    return values


def number(name: str, value: Any, spec: Quantity | None = None) -> float:
    values = array(name, value, spec)
    if values.ndim:
        raise ValueError(f"{name} must be one number, not {values.size} values.")
    return float(values)


def vector(name: str, value: Any, spec: Quantity | None = None) -> Array:
    """One number or a flat, non-empty list of numbers, as a 1D array."""
    values = np.atleast_1d(array(name, value, spec))
    if values.ndim != 1 or not values.size:
        raise ValueError(f"{name} must be a number or a flat, non-empty list; got shape {values.shape}.")
    return values


def count(name: str, value: Any, low: int = 1) -> int:
    whole = number(name, value, Quantity(name, low=low))
    if not whole.is_integer():
        raise ValueError(f"{name} = {value!r} must be a whole number, {low} or more.")
    return int(whole)


def choice(name: str, value: Any, options: Iterable[str]) -> str:
    known = list(options)
    if isinstance(value, str) and value in known:
        return value
    if len(known) <= 24:
        raise ValueError(f"{name} = {value!r} is unknown; choose from {', '.join(map(repr, known))}.")
    close = difflib.get_close_matches(str(value), known, n=5, cutoff=0)
    raise ValueError(f"{name} = {value!r} is unknown; the closest are {', '.join(map(repr, close))}.")


def instance(name: str, value: Any, kind: type | tuple[type, ...], example: str) -> None:
    if not isinstance(value, kind):
        raise ValueError(f"{name} = {value!r:.80} is not accepted; pass {example}.")


def seed(value: int | None) -> int:
    """The given seed, or a fresh one that the result can record."""
    if value is None:
        return int(np.random.default_rng().integers(2**31))
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not 0 <= value < 2**63:
        raise ValueError(f"seed = {value!r} must be None or a whole number from 0 to 2**63 - 1.")
    return int(value)
