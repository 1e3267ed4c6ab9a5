"""Running an analysis again from the recipe in its result."""

from __future__ import annotations

import inspect
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from ..._core import checks
from ..._core.recipes import QUESTIONS, RECIPE
from ..._core.runtime import Client
from ..._core.version import __version__
from ..._core.warning import warn
from ._encoding import decode, own_things

_ROUNDING = 1e-9  # relative; two processors may round differently


def rerun(
    result: xr.Dataset, functions: Mapping[str, object] | None = None, *, client: Client | None = None
) -> xr.Dataset:
    """Repeat the analysis that gave a result, from what the result holds.

    The new numbers are compared with the old. No warning means that they are the same, to nine digits. A warning names
    those that differ, as they do where a result was sliced or edited. Another says if the versions of fireprob differ.

    Parameters
    ----------
    result
        Of a question of ``reliability`` or ``risk``, or of a member's ``capacity``; fresh, or from ``load``.
    functions
        A result holds no code. Where the study used functions or classes of your own, give them again by their place,
        as ``{"member.resistance": f}``. Call without it first: the error lists what is needed. Default None.
    client
        A ``dask.distributed.Client`` to run the chunks on. With None, the default, they run on this machine's threads.

    Returns
    -------
    xarray.Dataset
        The whole result of the new run.

    Raises
    ------
    ValueError
        If the result does not record its analysis, or a function of your own is missing.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab, fire, load = fp.papers.slab_inputs("eurocode")
    >>> result = slab.capacity(fire, time=60, samples=20)
    >>> rerun(result).identical(result)
    True
    """
    checks.instance("result", result, (xr.Dataset, xr.DataArray, xr.DataTree), "a result, such as io.load(path) gives")
    functions = {} if functions is None else functions
    checks.instance("functions", functions, Mapping, "a dict of your own functions by place")
    name, arguments = _read_recipe(result, functions)
    version = result.attrs.get("fireprob_version", __version__)
    if version != __version__:
        warn(f"This result is of fireprob {version}, and is run again on {__version__}. The numbers may differ.")
    signature = inspect.signature(QUESTIONS[name])
    if client is not None and "client" in signature.parameters:
        arguments["client"] = client
    try:
        signature.bind(**arguments)
    except TypeError as error:
        raise ValueError(f"This fireprob's {name} does not take what version {version} recorded: {error}.") from None
    repeated = QUESTIONS[name](**arguments)
    if differing := _differing(result, repeated):
        causes = ["it was sliced or edited after its analysis", "another version or machine computes differently"]
        causes += ["the functions given are not those that it used"] * bool(functions)
        warn(f"The result given differs from the new run in {', '.join(differing)}. Either {', or '.join(causes)}.")
    return repeated


def _read_recipe(result: Any, functions: Mapping[str, object]) -> tuple[str, dict[str, Any]]:
    """The question's name and its arguments."""
    if not isinstance(result, xr.Dataset) or RECIPE not in result.encoding:
        raise ValueError(
            "This result holds too little to be run again. A whole result of reliability, risk or capacity records "
            "its analysis, and io.save keeps that record. One saved by an earlier release of fireprob or by xarray has "
            "none, nor has one variable of a result. attrs['settings'] may describe the study."
        )
    try:
        recipe = json.loads(result.encoding[RECIPE])
        name = checks.choice("the result's question", recipe["question"], QUESTIONS)
        _require_own(own_things(list(recipe["arguments"].values())), functions)
        return name, {key: decode(each, functions) for key, each in recipe["arguments"].items()}
    except (ArithmeticError, AttributeError, LookupError, TypeError, RecursionError, json.JSONDecodeError) as error:
        raise ValueError(f"The result's record of its analysis is damaged, or of a newer fireprob: {error}") from None


def _require_own(needed: Mapping[str, str], functions: Mapping[str, object]) -> None:
    if needed.keys() - functions.keys():
        listed = ", and ".join(f"{what} as {place}" for place, what in needed.items())
        example = ", ".join(f"{place!r}: ..." for place in needed)
        raise ValueError(
            f"The study used {listed}. A result holds no code, so give that again: "
            f"rerun(result, functions={{{example}}})."
        )
    if unused := functions.keys() - needed.keys():
        raise ValueError(f"functions has {sorted(unused)}, which the study does not need. It needs {list(needed)}.")


def _differing(old: xr.Dataset, new: xr.Dataset) -> list[str]:
    names = dict.fromkeys([*new.variables, *old.variables])
    differing = [str(name) for name in names if not _is_same(old.variables.get(name), new.variables.get(name))]
    return differing + ["the seed"] * (old.attrs.get("seed") != new.attrs.get("seed"))


def _is_same(old: xr.Variable | None, new: xr.Variable | None) -> bool:
    if old is None or new is None or old.dims != new.dims or old.shape != new.shape:
        return False
    if old.dtype.kind == new.dtype.kind == "f":
        # Against each number itself, since a pf of 1e-12 is not the same as one of 1e-15.
        return bool(np.allclose(old.values, new.values, rtol=_ROUNDING, atol=0, equal_nan=True))
    return bool(old.equals(new))
