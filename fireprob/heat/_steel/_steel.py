"""A steel section at one uniform temperature, bare or protected."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import SAMPLING, documented
from ..._core.quantities import Quantity
from ..._core.runtime import Client
from ...distributions._internal import Correlation, Input, Inputs, declared
from ...fires import Fire
from ...fires._internal import check_fire
from ...materials._internal import Property, declared_property
from .._heating import Derived, Heating, Size, Solver
from .._inputs import SURFACE, Material, Surface
from .._layer import Layer, protection_field
from .._study import STUDY, Sampling, run_study
from ._formula_check import warn_if_formula_fails
from ._solver import SECTION_FACTOR, ByConduction, ByFormula, Steel, SteelDriver

_SPECIFIC_HEAT = Quantity("specific heat of the steel", "J/kgK", 100, 10_000, "It is in J/kgK, not kJ/kgK.")

_STEEL = """
section_factor
    A/V, the heated perimeter over the area, in 1/m: a number, a distribution or a function of the other inputs. For
    bare steel, multiply it by the shadow factor yourself. For protected steel take the protection's inner perimeter.
protection
    A ``Layer``, or None for bare steel.
specific_heat
    Of the steel, in J/kgK: a number, a distribution, a function of °C, a model or a model's name. By default the
    Eurocode's curve for carbon steel.
density
    Of the steel, in kg/m³; a number or a distribution.
"""


def steel_heat_field() -> Any:
    return declared_property("specific_heat", "en1993.specific_heat", _SPECIFIC_HEAT)


@documented(_STEEL)
@dataclass(frozen=True)
class InSteel(Heating):
    """A steel section that heats as in ``steel``, for ``members.Custom``. Its one point is ``steel``.

    Parameters
    ----------
    surface
        A ``Surface``. Eq. 4.27 takes only its initial temperature.

    Examples
    --------
    >>> import fireprob as fp
    >>> hanger = fp.members.Custom(
    ...     lambda steel, retention: 0.314 * 355 * retention(steel),
    ...     heating=InSteel(section_factor=200),
    ...     inputs={"retention": "en1993.yield_strength"},
    ...     units="kN",
    ... )
    >>> hanger.capacity(fp.fires.iso834(), time=[0, 10]).resistance.values.round()
    array([111.,  69.])
    """

    section_factor: Input | Derived = Size(SECTION_FACTOR).field()
    protection: Layer | None = protection_field()
    specific_heat: Property = steel_heat_field()
    density: Input = declared(Quantity("density of the steel", "kg/m³", 1000, 20_000, "It is in kg/m³."), 7850)

    def offers(self) -> list[str]:
        return ["steel"]

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        return _driver(self, fire, inputs, time)


def _driver(heating: InSteel, fire: Fire, inputs: Inputs, time: Array, refine: float = 1) -> SteelDriver:
    layer = heating.protection
    metal = Material(conductivity=1, specific_heat=heating.specific_heat, density=heating.density)
    section = Steel(heating.section_factor, metal, layer)
    if layer is not None and layer.model == "conduction":
        return ByConduction(section, fire, inputs, time, refine)
    formula = ByFormula(section, fire, inputs, time, refine)
    if layer is not None:
        warn_if_formula_fails(formula, inputs)
    return formula


@documented(SAMPLING, STUDY, SURFACE, _STEEL)
def steel(
    section_factor: Input,
    fire: Fire,
    time: ArrayLike,
    protection: Layer | None = None,
    *,
    specific_heat: Property = "en1993.specific_heat",
    density: Input = 7850,
    samples: int = 10_000,
    seed: int | None = None,
    method: str = "lhs",
    convection: Input | None = None,
    emissivity: Input = 0.7,
    initial: Input = 20,
    refine: float = 1,
    client: Client | None = None,
    correlation: Correlation = None,
) -> xr.Dataset:
    r"""The temperature of a bare or protected steel section, through heating and cooling.

    Bare steel follows Eq. 4.25 of EN 1993-1-2, and protected steel its Eq. 4.27:

    .. math:: \Delta\theta_a = \frac{A_m/V}{c_a \rho_a}\, \dot h_{net}\, \Delta t

    .. math::

        \Delta\theta_a = \frac{\lambda_p A_p/V}{d_p c_a \rho_a}\, \frac{\theta_g - \theta_a}{1 + \phi/3}\, \Delta t
        - (e^{\phi/10} - 1)\, \Delta\theta_g, \qquad \phi = \frac{c_p \rho_p}{c_a \rho_a}\, d_p A_p/V

    Both are solved in the limit of short steps, so there is no time step to choose. Eq. 4.27 reads the layer's
    properties midway between the gas and the steel, puts its face at the temperature of the gas, and so takes no
    ``convection`` or ``emissivity``. It warns where it strays far from conduction.

    With ``Layer(..., model="conduction")`` the heat equation is solved through a flat layer instead. Its face takes
    convection and radiation, and the steel lies behind it in full contact.

    Parameters
    ----------
    samples
        How many to draw where something is random; 10,000 by default.

    Returns
    -------
    xarray.Dataset
        ``temperature`` and ``max_temperature`` (the highest so far) in °C over ``time``, and over ``sample``, beside
        the sampled inputs, where anything is random.

    References
    ----------
    EN 1993-1-2:2005, Eqs. 4.25 and 4.27.

    Examples
    --------
    >>> import fireprob as fp
    >>> spray = Layer(20, fp.heat.Material(conductivity=0.12, specific_heat=1100, density=550))
    >>> steel(159, fp.fires.iso834(), time=[30, 90], protection=spray).temperature.values.round()
    array([216., 552.])
    >>> conducting = Layer(20, spray.material, model="conduction")
    >>> steel(159, fp.fires.iso834(), time=90, protection=conducting).temperature.values.round()
    array([531.])
    """
    check_fire(fire)
    surface = Surface(convection, emissivity, initial=initial)
    heating = InSteel(section_factor, protection, specific_heat, density, surface=surface)
    inputs = fire.named_inputs().joined(heating.named_inputs() | surface.inputs_in(fire))
    driver = _driver(heating, fire, inputs, checks.vector("time", time), refine)
    return run_study(driver, fire, heating, inputs, {}, Sampling(samples, seed, method, correlation, client))
