"""Warnings for inputs that are in range, but that were surely meant as something else."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._core.warning import warn
from ..distributions._internal import Input, describe, is_random
from ..materials import PropertyModel
from ..materials._internal import at_scores
from ._design import fractile

_COLD = 20.0  # °C
_COLD_SCATTER = 0.01  # a coefficient of variation at 20 °C that is worth a warning
_SURELY_METRES = 0.9  # mm: no drawing has an eccentricity or a layer below this
_SURELY_A_LOSS = 0.5  # at 20 °C, a curve of what is kept is near 1, and one of what is lost near 0
_SURELY_A_COV = 0.35
_SURELY_PERCENT = 3.0


def warn_if_in_metres(name: str, value: Input | None) -> None:
    """For a length that may be 0, whose range therefore cannot refuse a value in m."""
    if value is not None and 0 < max(abs(fractile(value, share)) for share in (1e-3, 1 - 1e-3)) < _SURELY_METRES:
        warn(f"{name} = {describe(value)} mm is next to nothing. Lengths are in mm, not m.")


def warn_if_no_factor(name: str, value: Any) -> None:
    """For a model uncertainty that is a plain number far from 1."""
    if not is_random(value) and not _SURELY_A_COV < value < _SURELY_PERCENT:
        cov = value if value < 1 else value / 100
        warn(
            f"{name} = {value:g} multiplies by {value:g}, with no scatter. For a coefficient of variation of "
            f"{100 * cov:g} %, pass distributions.lognormal(1, {cov:g})."
        )


def warn_of_misread_retention(name: str, value: Any) -> None:
    """A retention is a share that is kept: near 1 at 20 °C, and less when hot. A plain number is taken at its word."""
    if isinstance(value, PropertyModel):
        low, high = value.temperature_range
        temperatures = np.linspace(np.clip(_COLD, low, high), high, 13 if value.is_random else 1)
        medians = at_scores(value, np.zeros(1), temperatures)
        is_lost = medians[0] < _SURELY_A_LOSS and low <= _COLD
        only_scatters = value.is_random and np.ptp(medians) == 0
        given = repr(value.name)
    else:
        only_scatters = is_random(value)
        is_lost = not only_scatters and value == 0
        given = describe(value)
    if only_scatters:
        warn(
            f"{name} = {given} is the same at every temperature, so the fire never weakens this material. It takes the "
            "place of the Eurocode's curve, and is no factor on it. For scatter, make the strength random, or pass a "
            "materials.PropertyModel whose mean falls with temperature."
        )
    elif is_lost:
        warn(
            f"{name} = {given} leaves little or nothing at 20 °C. It is the share that is kept, 1 when cold, and not "
            "the share that is lost."
        )


def warn_of_double_scatter(member: Any, **retention_of: str) -> None:
    """For each named strength or modulus that is random, if its retention model scatters at 20 °C as well."""
    for name, retention in retention_of.items():
        model = getattr(member, retention)
        if not (is_random(getattr(member, name)) and isinstance(model, PropertyModel) and model.is_random):
            continue
        low, median, high = at_scores(model, np.array([-1.0, 0, 1]), np.clip([_COLD], *model.temperature_range))
        if high - low > 2 * _COLD_SCATTER * median:
            warn(
                f"The scatter at 20 °C is counted twice: {name} is random, and {retention} = {model.name!r} already "
                f"includes a scatter of {50 * (high - low) / median:.0f} % there. Give {name} as a number."
            )
