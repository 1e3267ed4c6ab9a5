"""Recording in a result the call that made it, so that ``io.rerun`` can make it again.

The recipe is JSON text in ``result.encoding``. It may hold a whole furnace log, so it is kept out of the attributes,
which every view of a result shows. ``io.save`` writes it to the file.
"""

from __future__ import annotations

import inspect
import json
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import xarray as xr

RECIPE = "fireprob_recipe"
QUESTIONS: dict[str, Callable[..., xr.Dataset]] = {}  # all that a recipe can call

_Arguments = ParamSpec("_Arguments")
_encode: Callable[[Any, str], Any]


def encode_with(encode: Callable[[Any, str], Any]) -> None:
    """Set how an argument becomes plain data. ``io`` does so, since it alone knows every kind of part."""
    global _encode
    _encode = encode


def stored_name(item: Any) -> str:
    """A class or function of ours by its package, as ``"members.Slab"``, so that it can move between files."""
    package = item.__module__.split(".")[1]
    return f"{package}.{item.__qualname__.lstrip('_')}"


def _recipe(name: str, call: inspect.BoundArguments, result: xr.Dataset) -> str:
    call.apply_defaults()  # a later release may have other defaults
    arguments = dict(call.arguments)
    for parameter in call.signature.parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            arguments |= {"seed": None, **arguments.pop(parameter.name)}
    arguments.pop("client", None)
    if "seed" in arguments and arguments["seed"] is None:
        arguments["seed"] = result.attrs.get("seed")
    encoded = {key: _encode(value, "member" if key == "self" else key) for key, value in arguments.items()}
    return json.dumps({"question": name, "arguments": encoded})


def repeatable(question: Callable[_Arguments, xr.Dataset]) -> Callable[_Arguments, xr.Dataset]:
    """Record each call of a function or method in the Dataset that it returns.

    A seed of None is recorded as the one that was drawn, which the result must hold in ``attrs["seed"]``. A ``client``
    is left out. The wrapper adds a frame, so warn from within with ``warning.warn`` and not by ``stacklevel``.
    """
    name = stored_name(question)
    signature = inspect.signature(question)

    @wraps(question)
    def recorded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> xr.Dataset:
        result = question(*args, **kwargs)
        result.encoding = {**result.encoding, RECIPE: _recipe(name, signature.bind(*args, **kwargs), result)}
        return result

    QUESTIONS[name] = recorded
    return recorded
