"""The heat that enters a surface, and what it does to steel. The standards were read second-hand."""

from __future__ import annotations

import numpy as np

from .._core.checks import Array
from .._core.jit import inlined

STEFAN_BOLTZMANN = 5.670374419e-8  # W/m²K⁴
KELVIN = 273.15


@inlined
def net_heat_flux(gas: Array, surface: Array, convection: Array, emissivity: Array) -> Array:
    r"""The heat that enters a surface by convection and radiation. With temperatures in K:

    .. math:: \dot h_{net} = \alpha_c\,(T_g - T_m) + \varepsilon\,\sigma\,(T_g^4 - T_m^4)

    The surface sees the whole fire, which radiates at the temperature of the gas.

    Parameters
    ----------
    gas
        The temperature of the gas in °C. Each argument is a number or a NumPy array.
    surface
        That of the surface, in °C.
    convection
        α_c in W/m²K: 25 in the standard fire, and 35 in a parametric one.
    emissivity
        ε, the product of the surface's and the fire's: 0.7 for concrete and carbon steel.

    Returns
    -------
    numpy.ndarray
        In W/m². It is negative where the surface is hotter than the gas.

    References
    ----------
    EN 1991-1-2:2002, 3.1, Eqs. 3.1 to 3.3. It rounds σ to 5.67e-8 W/m²K⁴, and 0 °C to 273 K.

    Examples
    --------
    >>> print(round(net_heat_flux(gas=800, surface=300, convection=25, emissivity=0.7)))
    60861
    """
    hot = gas + KELVIN
    cold = surface + KELVIN
    radiated = emissivity * STEFAN_BOLTZMANN * (hot * hot * hot * hot - cold * cold * cold * cold)
    return convection * (gas - surface) + radiated


@inlined
def heat_flux_fall(surface: Array, convection: Array, emissivity: Array) -> Array:
    """By how much ``net_heat_flux`` falls as the surface warms, in W/m²K. Implicit time steps need it."""
    cold = surface + KELVIN
    return convection + 4 * emissivity * STEFAN_BOLTZMANN * (cold * cold * cold)


@inlined
def bare_steel_increment(
    flux: Array, section_factor: Array, specific_heat: Array, density: Array, seconds: Array
) -> Array:
    r"""By how much bare steel warms in one short step.

    .. math:: \Delta\theta_a = \frac{A_m/V}{c_a\,\rho_a}\,\dot h_{net}\,\Delta t

    Parameters
    ----------
    flux
        In W/m², from ``net_heat_flux``. Each argument is a number or a NumPy array.
    section_factor
        A_m/V, the heated perimeter over the area, in 1/m. Multiply it by the shadow factor k_sh, if there is one.
    specific_heat
        c_a in J/kgK, at the steel's temperature.
    density
        ρ_a in kg/m³.
    seconds
        Δt, the length of the step in s. The Eurocode allows up to 5 s.

    Returns
    -------
    numpy.ndarray
        In K.

    References
    ----------
    EN 1993-1-2:2005, 4.2.5.1, Eq. 4.25.

    Examples
    --------
    >>> print(round(bare_steel_increment(60_000, section_factor=150, specific_heat=600, density=7850, seconds=5), 2))
    9.55
    """
    return section_factor / (specific_heat * density) * flux * seconds


@inlined
def protected_steel_increment(
    gas: Array,
    gas_increment: Array,
    steel: Array,
    section_factor: Array,
    specific_heat: Array,
    density: Array,
    layer_thickness: Array,
    layer_conductivity: Array,
    layer_specific_heat: Array,
    layer_density: Array,
    seconds: Array,
) -> Array:
    r"""By how much steel behind a layer of protection warms in one short step.

    .. math::

        \Delta\theta_a = \frac{\lambda_p A_p/V}{d_p\,c_a\,\rho_a}\,\frac{\theta_g - \theta_a}{1 + \phi/3}\,\Delta t
        - (e^{\phi/10} - 1)\,\Delta\theta_g, \qquad \phi = \frac{c_p\,\rho_p}{c_a\,\rho_a}\,d_p\,A_p/V

    φ is the heat capacity of the layer over that of the steel. The steel may not cool while the gas heats.

    Parameters
    ----------
    gas
        θ_g in °C. Each argument is a number or a NumPy array.
    gas_increment
        Δθ_g, by how much the gas warms in this step, in K.
    steel
        θ_a in °C.
    section_factor
        A_p/V, the layer's inner perimeter over the area of the steel, in 1/m.
    specific_heat
        c_a in J/kgK, at the steel's temperature.
    density
        ρ_a in kg/m³.
    layer_thickness
        d_p in mm.
    layer_conductivity
        λ_p in W/mK.
    layer_specific_heat
        c_p in J/kgK.
    layer_density
        ρ_p in kg/m³.
    seconds
        Δt, the length of the step in s. The Eurocode allows up to 30 s.

    Returns
    -------
    numpy.ndarray
        In K.

    References
    ----------
    EN 1993-1-2:2005, 4.2.5.2, Eq. 4.27.

    Examples
    --------
    >>> board = dict(layer_thickness=20, layer_conductivity=0.12, layer_specific_heat=1100, layer_density=550)
    >>> section = dict(section_factor=150, specific_heat=600, density=7850)
    >>> print(round(protected_steel_increment(gas=800, gas_increment=3, steel=200, seconds=30, **section, **board), 2))
    2.93
    """
    thickness = 0.001 * layer_thickness  # m
    warming = section_factor / (specific_heat * density)  # K for each J/m² that reaches the steel
    phi = layer_specific_heat * layer_density * thickness * warming
    conducted = layer_conductivity * warming / (thickness * (1.0 + phi / 3.0)) * (gas - steel) * seconds
    increment = conducted - np.expm1(phi / 10.0) * gas_increment
    forbidden_cooling = (gas_increment > 0.0) * np.minimum(increment, 0.0)
    return increment - forbidden_cooling
