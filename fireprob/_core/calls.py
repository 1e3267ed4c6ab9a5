"""Calling a user's function with whatever it asks for by name, and checking what comes back."""

from __future__ import annotations

import difflib
import inspect
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from . import checks
from .checks import Array
from .runtime import Values, sample_count


def asked_names(what: str, function: Callable[..., Any], known: Collection[str]) -> list[str]:
    """The known names that a function takes; all of them if it takes ``**names``."""
    checks.instance(what, function, Callable, "a function")  # type: ignore[arg-type]
    asked = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.VAR_KEYWORD:
            return list(known)
        if each.name in known and each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            asked.append(each.name)
        elif each.default is each.empty:
            close = difflib.get_close_matches(each.name, known, n=1)
            hint = f" Did you mean {close[0]!r}?" if close and close[0] != each.name else ""
            raise ValueError(
                f"{what} asks for {each.name!r}, which is unknown. It is called by name, with any of: "
                f"{', '.join(known)}.{hint}"
            )
    return asked


def ask(what: str, function: Callable[..., Any], values: Values, **others: Any) -> Any:
    """Call a function with the sampled inputs that it names, each over (sample, 1), and any of ``others``."""
    samples = sample_count(values)
    arguments = {}
    for name in asked_names(what, function, [*others, *values]):
        arguments[name] = others[name] if name in others else np.full(samples, values[name], float)[:, None]
    with np.errstate(all="ignore"):
        return function(**arguments)


def checked_result(what: str, result: Any, shapes: Collection[tuple[int, ...]], where: Callable[..., str]) -> Array:
    """Finite numbers in one of ``shapes``, spread to the first. ``where`` describes the place of an index."""
    found = np.asarray(result)
    wanted = next(iter(shapes))
    if found.dtype.kind not in "iuf":
        raise ValueError(f"{what} must return real numbers, but returned {result!r:.60} of type {found.dtype}.")
    if found.shape not in shapes:
        raise ValueError(
            f"{what} returned shape {found.shape} where {wanted} is needed. It is given arrays with a row for each "
            "sample, and must work on them element by element."
        )
    found = np.broadcast_to(found.astype(float, copy=False), wanted)
    if not np.isfinite(found).all():
        first = tuple(np.argwhere(~np.isfinite(found))[0])
        raise ValueError(f"{what} returned {'NaN' if np.isnan(found[first]) else 'infinity'} at {where(*first)}.")
    return found


def shown(values: Values) -> str:
    return ", ".join(f"{name} = {value:.6g}" for name, value in values.items())
