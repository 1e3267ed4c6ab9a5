"""The Swedish bridge code's check."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.quantities import Quantity
from .._core.warning import warn
from ._arrays import broadcast, labelled

_INPUTS = {
    "strain": Quantity("calculated tensile strain", low=0),
    "ultimate_strain": Quantity("ultimate tensile strain", low=1e-12),
    "cement": Quantity("cement content", "kg/m³", 360, 460),
}
_RESULTS = {
    "safety": "ultimate over calculated strain",
    "required": "crack safety value",
    "utilisation": "crack safety value over the safety at hand",
    "passes": "the crack safety value is met",
}
_RICH_CEMENT = 430  # kg/m³
_IMPLAUSIBLE_SAFETY = 1000  # as from a strain set against microstrains


class _SafetyValues(NamedTuple):
    """A row of Table 1."""

    method_3: float
    method_2_lean: float
    method_2_rich: float


CRACK_SAFETY = {
    "A2": _SafetyValues(1.11, 1.25, 1.42),
    "A3": _SafetyValues(1.18, 1.33, 1.54),
    "A4": _SafetyValues(1.25, 1.42, 1.67),
}


def crack_check(
    strain: ArrayLike, ultimate_strain: ArrayLike, *, method: int, environment: str, cement: ArrayLike | None = None
) -> xr.Dataset:
    r"""Check calculated tensile strains against the crack safety values of the Swedish bridge code.

    .. math:: r_c / s_c \ge \gamma_r \gamma_s

    Parameters
    ----------
    strain
        s_c, the calculated tensile strain: 0 or more, with tension positive.
    ultimate_strain
        r_c, above 0 and in the unit of ``strain``. Two lists give every combination; for a pair at each point, give
        two DataArrays on one dimension.
    method
        2 (material data from the code) or 3 (complete material data).
    environment
        ``"A2"``, ``"A3"`` or ``"A4"``: moderately, very or extremely aggressive to reinforcement.
    cement
        The cement content, 360 to 460 kg/m³. Method 2 needs it and method 3 does not use it. The table has 430 in both
        of its columns; the stricter one is taken.

    Returns
    -------
    xarray.Dataset
        ``safety`` (ultimate over calculated strain), ``required``, ``utilisation`` (required over safety) and
        ``passes``, over the dimensions of the arguments.

    References
    ----------
    Nilsson and Elfgren, Luleå University of Technology, Eq. 4 and Table 1.

    Examples
    --------
    >>> check = crack_check(80, 100, method=3, environment="A3")
    >>> check.safety.item(), check.required.item(), check.passes.item()
    (1.25, 1.18, True)
    """
    row = CRACK_SAFETY[checks.choice("environment", environment, CRACK_SAFETY)]
    if method not in (2, 3):
        raise ValueError(f"method = {method!r} must be 2 or 3. Method 1 sets casting rules and has no safety value.")
    if method == 2 and cement is None:
        raise ValueError("Method 2 needs cement, the cement content: 360 to 460 kg/m³.")
    arguments: dict[str, Any] = {"strain": strain, "ultimate_strain": ultimate_strain}
    if method == 2:
        arguments["cement"] = cement
    given, template = broadcast(arguments, _INPUTS)
    if method == 2:
        required = np.where(given["cement"] < _RICH_CEMENT, row.method_2_lean, row.method_2_rich)
    else:
        required = np.full(template.shape, row.method_3)
    with np.errstate(divide="ignore"):
        safety = given["ultimate_strain"] / given["strain"]
    if _IMPLAUSIBLE_SAFETY < safety.min() < np.inf:
        warn(f"ultimate_strain is {safety.min():.3g} times strain or more. Are both in one unit?")
    values = {"safety": safety, "required": required, "utilisation": required / safety}
    values["passes"] = safety >= required * (1 - 1e-12)
    return labelled(values, _RESULTS, template, arguments | {"method": method, "environment": environment})
