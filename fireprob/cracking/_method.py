"""The paper's method: from β to the partial coefficient, and back."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core.checks import Array
from .._core.docstrings import documented
from .._core.forwarding import passes_options_to
from .._core.quantities import Quantity
from ._arrays import broadcast, labelled

ARGUMENTS = {
    "beta": Quantity("reliability index β", low=-4, high=12),
    "gamma": Quantity("partial coefficient γ", low=0.1, high=100),
    "shrinkage_ratio": Quantity("mean shrinkage over mean thermal strain", low=0, high=1000),
    "b": Quantity("weight of the thermal strain", low=1e-3, high=1000),
    "c": Quantity("weight of the shrinkage", low=0, high=1000),
}
VARIABLES = {
    "strain": "the ultimate strain",
    "method": "the method",
    "geometry": "the geometry",
    "transfer": "the transfer from specimen to structure",
    "temperature": "the thermal strain",
    "shrinkage": "the shrinkage",
}
ARGUMENTS |= {f"cov_{name}": Quantity(f"coefficient of variation of {of}", "1", 0, 1) for name, of in VARIABLES.items()}
ARGUMENTS |= {f"k_{name}": Quantity(f"fractile factor of {of}", "1", 0, 5) for name, of in VARIABLES.items()}
RESISTANCE = ("method", "geometry", "transfer", "strain")  # the lognormal factors of Eq. 12; the loads are normal
_HIGHEST_BETA = 38.0  # beyond it a probability rounds to 0
_RELAXATION = 0.7  # the share of each correction to ψ1 that is applied
_RESULTS = {
    "gamma": ARGUMENTS["gamma"].long_name,
    "alpha_r": "sensitivity factor of the resistance",
    "alpha_T": "sensitivity factor of the thermal strain",
    "alpha_sh": "sensitivity factor of the shrinkage",
    "psi_1": "design load over mean thermal strain, ψ1",
    "psi_2": "characteristic load over mean thermal strain, ψ2",
    "N": "length of the gradient, N",
    "Z": "mean resistance over mean thermal strain, Z",
    "cov_resistance": "coefficient of variation of the resistance, V_r",
    "characteristic_ratio": "characteristic over mean resistance",
    "beta": ARGUMENTS["beta"].long_name,
}


def _psi_1(beta: Array, nu_sh: Array, load_variance: Array, cov_resistance: Array) -> Array:
    """Eq. 21 with α_T and α_sh of steps 6 and 7 put in: ψ1 = 1 + ν_sh + β (V_T² + ν_sh² V_sh²) / N.

    The paper iterates on α_sh, and divides by ν_sh to do so. This iterates on ψ1, so that ν_sh may be 0.
    """
    psi_1 = 1 + nu_sh
    for _ in range(10_000):
        n = np.sqrt(load_variance + (psi_1 * cov_resistance) ** 2)  # step 5
        change = 1 + nu_sh + beta * load_variance / n - psi_1
        if np.abs(change / psi_1).max() < 1e-13:
            return psi_1
        psi_1 = psi_1 + _RELAXATION * change
    raise RuntimeError("The iteration for ψ1 did not converge.")


def design_point(given: Mapping[str, Array], beta: Array) -> dict[str, Array]:
    """Sections 3.1.3 and 3.1.4, in the paper's symbols. The strains are in units of the mean thermal load."""
    nu_sh = given["shrinkage_ratio"] * given["c"] / given["b"]  # Eq. 13
    thermal_std = given["cov_temperature"]
    shrinkage_std = nu_sh * given["cov_shrinkage"]
    load_variance = thermal_std**2 + shrinkage_std**2
    cov_resistance = np.sqrt(sum(given[f"cov_{name}"] ** 2 for name in RESISTANCE))  # Eq. 7
    if (load_variance + cov_resistance == 0).any():
        raise ValueError("Every coefficient of variation is 0, so β has no meaning. Set one above 0.")

    psi_1 = _psi_1(beta, nu_sh, load_variance, cov_resistance)
    if (psi_1 <= 0).any():
        raise ValueError("beta is so far below 0 that the design strain turns negative.")
    n = np.sqrt(load_variance + (psi_1 * cov_resistance) ** 2)  # step 5
    alpha_r = psi_1 * cov_resistance / n  # step 7
    z = psi_1 * np.exp(alpha_r * beta * cov_resistance)  # Eq. 22

    characteristic_ratio = np.exp(-sum(given[f"k_{name}"] * given[f"cov_{name}"] for name in RESISTANCE))  # Eq. 8
    psi_2 = 1 + given["k_temperature"] * thermal_std + nu_sh + given["k_shrinkage"] * shrinkage_std
    return {
        "gamma": z / psi_2 * characteristic_ratio,  # Eq. 25
        "alpha_r": alpha_r,
        "alpha_T": -thermal_std / n,  # step 7
        "alpha_sh": -shrinkage_std / n,  # step 6
        "psi_1": psi_1,
        "psi_2": psi_2,
        "N": n,
        "Z": z,
        "cov_resistance": cov_resistance,
        "characteristic_ratio": characteristic_ratio,
    }


@documented()
def partial_coefficient(
    beta: ArrayLike,
    shrinkage_ratio: ArrayLike,
    cov_strain: ArrayLike,
    cov_method: ArrayLike,
    *,
    b: ArrayLike = 1,
    c: ArrayLike = 1,
    k_method: ArrayLike = 1.65,
    cov_geometry: ArrayLike = 0,
    k_geometry: ArrayLike = 1.65,
    cov_transfer: ArrayLike = 0,
    k_transfer: ArrayLike = 1.65,
    k_strain: ArrayLike = 0.13,
    cov_temperature: ArrayLike = 0.08,
    k_temperature: ArrayLike = 1.65,
    cov_shrinkage: ArrayLike = 0.2,
    k_shrinkage: ArrayLike = 1.65,
) -> xr.Dataset:
    r"""The crack safety value γ = γ_r γ_s that delivers a reliability index.

    .. math::

        \gamma_r \gamma_s = \frac{Z}{\psi_2} \frac{r_c}{\mu_r}, \qquad Z = \psi_1 \exp(\alpha_r \beta V_r)

        \psi_1 = (1 - \alpha_T \beta V_T) + \nu_{sh} (1 - \alpha_{sh} \beta V_{sh}), \qquad
        \psi_2 = (1 + k_T V_T) + \nu_{sh} (1 + k_{sh} V_{sh})

    Each argument is a plain number, a list or a DataArray. A list becomes a dimension named after its argument. The
    defaults are the paper's Table 4. A coefficient of variation is a fraction from 0 to 1, not a percentage. A
    fractile factor, from 0 to 5, is how many standard deviations a characteristic value lies to the safe side of
    its mean.

    Parameters
    ----------
    beta
        The target, from −4 to 12. Safety classes 1, 2 and 3 ask 3.72, 4.26 and 4.75.
    shrinkage_ratio
        Mean shrinkage over mean thermal strain, from 0 to 1000. ν_sh = shrinkage_ratio × c / b.
    cov_strain
        V_ε, the coefficient of variation of the ultimate strain.
    cov_method
        V_C, that of the calculation method, for resistance and load together.
    b
        The weight of the thermal strain, from 0.001 to 1000; by default 1.
    c
        The weight of the shrinkage, from 0 to 1000; by default 1.
    k_method
        k_C, the fractile factor of the method; by default 1.65, for 5 %.
    cov_geometry, k_geometry
        V_a and k_a, of the geometry; by default 0 and 1.65.
    cov_transfer, k_transfer
        V_ρ and k_ρ, of the step from a test specimen to the structure; by default 0 and 1.65.
    k_strain
        k_ε, the fractile factor of the ultimate strain; by default 0.13, for 45 %.
    cov_temperature, k_temperature
        V_T and k_T, of the thermal strain; by default 0.08 and 1.65.
    cov_shrinkage, k_shrinkage
        V_sh and k_sh, of the shrinkage; by default 0.2 and 1.65.

    Returns
    -------
    xarray.Dataset
        ``gamma``; the sensitivity factors ``alpha_r``, ``alpha_T`` and ``alpha_sh``; the help values ``psi_1``,
        ``psi_2``, ``N`` and ``Z``; ``cov_resistance`` (V_r) and ``characteristic_ratio`` (r_c/μ_r). All are plain
        numbers, over the dimensions of the arguments.

    References
    ----------
    Nilsson and Elfgren, Luleå University of Technology, Eqs. 7, 8, 13 and 21 to 25.

    Examples
    --------
    >>> print(f"{partial_coefficient(3.72, 0.01, 0.05, 0.05).gamma:.3f}")
    1.174
    """
    arguments = dict(locals())
    given, template = broadcast(arguments, ARGUMENTS)
    return labelled(design_point(given, given["beta"]), _RESULTS, template, arguments)


def with_defaults(*arguments: Any, **constants: Any) -> dict[str, Any]:
    """Every argument of ``partial_coefficient`` by name."""
    bound = inspect.signature(partial_coefficient).bind(*arguments, **constants)
    bound.apply_defaults()
    return dict(bound.arguments)


@passes_options_to(partial_coefficient)
def safety_index(
    gamma: ArrayLike, shrinkage_ratio: ArrayLike, cov_strain: ArrayLike, cov_method: ArrayLike, **constants: ArrayLike
) -> xr.Dataset:
    """The reliability index that a crack safety value delivers: the inverse of ``partial_coefficient``.

    Each argument is a plain number, a list or a DataArray. Coefficients of variation are fractions from 0 to 1, and
    fractile factors run from 0 to 5.

    Parameters
    ----------
    gamma
        The crack safety value γ_r γ_s, from 0.1 to 100.

    Returns
    -------
    xarray.Dataset
        ``beta``, and all that ``partial_coefficient`` gives but ``gamma``, over the dimensions of the arguments.

    References
    ----------
    Nilsson and Elfgren, Luleå University of Technology, Eq. 25, solved for β by bisection.

    Examples
    --------
    >>> print(f"{safety_index(1.11, 0.01, 0.05, 0.05).beta:.2f}")
    3.14
    """
    arguments = {"gamma": gamma} | with_defaults(0, shrinkage_ratio, cov_strain, cov_method, **constants)
    del arguments["beta"]
    given, template = broadcast(arguments, ARGUMENTS)

    def is_short(beta: Array) -> Array:
        return design_point(given, beta)["gamma"] < given["gamma"]

    widest_load = np.maximum(given["cov_temperature"], given["cov_shrinkage"]).clip(0.01)
    low = np.maximum(ARGUMENTS["beta"].low, -0.95 / widest_load)  # below it a design strain turns negative
    high = np.full(template.shape, _HIGHEST_BETA)
    outside = (given["gamma"] < design_point(given, low)["gamma"]) | is_short(high)
    if outside.any():
        raise ValueError(
            f"gamma = {given['gamma'][outside][0]:g} gives a β outside {low[outside][0]:.3g} to {_HIGHEST_BETA:g}."
        )
    for _ in range(45):
        middle = (low + high) / 2
        short = is_short(middle)
        low = np.where(short, middle, low)
        high = np.where(short, high, middle)
    values = {"beta": high} | design_point(given, high)
    del values["gamma"]
    return labelled(values, _RESULTS, template, arguments)
