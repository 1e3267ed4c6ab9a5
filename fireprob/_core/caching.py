"""Caches keyed on values. A key on identity would miss a change in what a user's function closes over."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import lru_cache, wraps
from typing import Any, TypeVar

import numpy as np

_Result = TypeVar("_Result")
_LEVELS = np.linspace(0, 1, 1001)[1:-1]


def fingerprint(value: Any) -> Any:
    """Equal for things that give the same numbers. What cannot be looked into equals nothing, so is never cached.

    An object that holds a function says what the function gives, with a ``fingerprint`` method.
    """
    if value is None or isinstance(value, str | bytes | int | float | np.generic | type):
        return value
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype.str, hashlib.blake2b(value.tobytes()).digest()
    if isinstance(value, Mapping):
        return fingerprint(list(value.items()))
    if isinstance(value, list | tuple):
        return tuple(map(fingerprint, value))
    if hasattr(type(value), "fingerprint"):
        try:
            with np.errstate(all="ignore"):
                return type(value), fingerprint(value.fingerprint())
        except (ArithmeticError, ValueError):  # a function need not hold beyond where an analysis calls it
            return object()
    if inverse := getattr(value, "ppf", None) or getattr(value, "icdf", None):
        return fingerprint(np.r_[inverse(_LEVELS), inverse([1e-9, 1e-6, 1 - 1e-6, 1 - 1e-9]), value.mean()])
    if is_dataclass(value):
        return type(value), fingerprint([getattr(value, each.name) for each in fields(value)])
    return object()


@dataclass(frozen=True)
class _Call:
    key: Hashable
    arguments: tuple[Any, ...] = field(compare=False)


def cached_on_values(size: int) -> Callable[[Callable[..., _Result]], Callable[..., _Result]]:
    """Keep the last ``size`` results of a function of positional arguments. ``cache_clear`` drops them."""

    def decorate(function: Callable[..., _Result]) -> Callable[..., _Result]:
        remembered = lru_cache(size)(lambda call: function(*call.arguments))

        @wraps(function)
        def cached(*arguments: Any) -> _Result:
            return remembered(_Call(fingerprint(arguments), arguments))

        cached.cache_clear = remembered.cache_clear  # type: ignore[attr-defined]
        return cached

    return decorate
