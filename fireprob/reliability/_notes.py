"""What a result says beside its numbers: its basis, and its model uncertainty."""

from __future__ import annotations

from collections.abc import Container, Mapping
from typing import Any

import numpy as np
import xarray as xr

from .._core import checks
from .._core.quantities import Quantity
from .._core.warning import warn
from ..distributions._internal import Inputs, is_random

# The bases of a probability or a β.
GIVEN_FIRE = "given a fire"
YEARLY = "yearly"
LIFE = "life"

UNCERTAINTIES = {
    "model_uncertainty": "the member",
    "resistance_uncertainty": "the resistance (K_R)",
    "load_uncertainty": "the load effect (K_E)",
}
_LARGEST_PF_AS_BETA = 0.01  # a positive target up to this is more likely a probability


def add_note(data: xr.Dataset, text: str) -> None:
    if text:
        data.attrs["note"] = f"{data.attrs.get('note', '')} {text}".strip()


def caution(data: xr.Dataset, *doubts: str | None) -> None:
    """Warn of each doubt that is not empty, and keep it in the result's note."""
    for doubt in filter(None, doubts):
        warn(doubt)
        add_note(data, doubt)


def beside(results: Container[Any], inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Sampled inputs under names that no result has taken: a user's own may well be called "beta" or "end"."""
    return {f"input_{name}" if name in results else name: each for name, each in inputs.items()}


def model_uncertainty(inputs: Inputs, has_own_inputs: bool) -> str:
    """A sentence or two on the model uncertainties that are given. Warns where the resistance has two random ones."""
    given = {name: inputs.get(name, 1) for name in UNCERTAINTIES}
    random = [name for name, value in given.items() if is_random(value)]
    fixed = [f"{given[name]:g} for {UNCERTAINTIES[name]}" for name in given if name not in random and given[name] != 1]
    sentences = []
    if {"model_uncertainty", "resistance_uncertainty"} <= set(random):
        warn(
            "The uncertainty of the resistance model is counted twice: as the member's model_uncertainty, and as the "
            "load's resistance_uncertainty. Set one to 1, as with dataclasses.replace(load, resistance_uncertainty=1)."
        )
        sentences.append("Model uncertainty is included, and that of the resistance is counted twice.")
    elif random:
        places = [UNCERTAINTIES[name] for name in random]
        sentences.append(f"Model uncertainty is included for {', and for '.join(places)}.")
    if fixed:
        sentences.append(f"A fixed factor, with no scatter, stands for the model's error: {', and '.join(fixed)}.")
    unless = ", unless one of the member's own inputs stands for it" if has_own_inputs else ""
    return " ".join(sentences) or f"No model uncertainty is included{unless}."


def basis_of(value: Any) -> str | None:
    """What a labelled probability or β refers to; None for a plain number."""
    if not isinstance(value, xr.DataArray):
        return None
    if "basis" in value.coords:
        return " and ".join(map(str, value.coords["basis"].values.ravel()))
    if "basis" in value.attrs:
        return value.attrs["basis"]
    # Results of version 1.0 say it only in words.
    long_name = value.attrs.get("long_name", "")
    words = {"given a fire": GIVEN_FIRE, "rate of severe fires": YEARLY, "in the building's life": LIFE}
    return next((basis for text, basis in words.items() if text in long_name), None)


def taken_from(value: Any, name: str) -> Any:
    """The variable of this name where a whole result is given; otherwise the value itself."""
    return value[name] if isinstance(value, xr.Dataset) and name in value else value


def target_given_a_fire(beta: Any, accepted: Quantity) -> float:
    """A target β from a number or from the result of ``risk.target_beta``."""
    beta = taken_from(beta, "beta")
    if (basis := basis_of(beta)) not in (None, GIVEN_FIRE):
        raise ValueError(
            f"beta has the basis {basis!r}, but the target given a fire is needed. Pass the result of risk.target_beta."
        )
    if np.ravel(beta).tolist() == [-np.inf]:
        if accepted.low == -np.inf:
            return -np.inf
        raise ValueError("beta = -inf: a severe fire is so rare that any member meets the target.")
    target = checks.number("beta", beta, accepted)
    if basis is None and 0 < target <= _LARGEST_PF_AS_BETA:
        warn(f"beta = {target:g} looks like a failure probability. It is taken as a β, which allows a pf of a half.")
    return target
