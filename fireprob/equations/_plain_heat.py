"""Heat in one slab and in one steel section, written to be read. The package ``heat`` has the fast solvers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.quantities import COLDEST, Quantity, quantity
from ._heat import bare_steel_increment, net_heat_flux, protected_steel_increment

OfTemperature = ArrayLike | Callable[[Array], ArrayLike]  # a property: a number, or a function of °C
_LAYER = ("thickness", "conductivity", "specific_heat", "density")


def _at(value: OfTemperature, temperature: Any) -> Any:
    return value(temperature) if callable(value) else value


def _rising(name: str, values: ArrayLike) -> Array:
    found = checks.vector(name, values, quantity(name))
    if found.size < 2 or (np.diff(found) <= 0).any():
        raise ValueError(f"{name} must be two or more values that rise, such as numpy.linspace(0, 60, 721).")
    return found


def _fire(time: ArrayLike, gas: ArrayLike) -> tuple[Array, Array]:
    """The times in s, and the gas at each."""
    seconds = 60 * _rising("time", time)
    gas = checks.vector("gas", gas, Quantity("gas temperature", "°C", COLDEST))
    if gas.size != seconds.size:
        raise ValueError(f"gas has {gas.size} values, and needs one for each of the {seconds.size} times.")
    return seconds, gas


def slab_temperatures(
    time: ArrayLike,
    gas: ArrayLike,
    depth: ArrayLike,
    conductivity: OfTemperature,
    specific_heat: OfTemperature,
    density: OfTemperature,
    *,
    convection: float = 25,
    emissivity: float = 0.7,
    unexposed: float = 9,
    initial: float = 20,
) -> Array:
    r"""The temperatures in one slab that is heated on one face: a plain, slow ``heat.slab``.

    .. math::

        \rho c \frac{\partial T}{\partial t} = \frac{\partial}{\partial x} \left(k \frac{\partial T}{\partial x}\right)

    The slab is cut into cells. A node stores the heat of half the cell on each side, and warms by what flows in less
    what flows out. scipy follows that through time.

    Parameters
    ----------
    time
        In min, rising. The slab is at ``initial`` at the first.
    gas
        In °C, at each time. It is linear between them.
    depth
        Of the nodes, in mm, from the heated face to the other. In concrete, 1 mm apart is close enough.
    conductivity, specific_heat, density
        In W/mK, J/kgK and kg/m³. Each is a number, an array with one value for each cell, or a function of an array
        that holds a temperature in °C for each cell.
    convection
        On the heated face, in W/m²K.
    emissivity
        Of the heated face, from 0 to 1.
    unexposed
        The heat transfer coefficient of the other face, in W/m²K with radiation included.
    initial
        The temperature of the slab at first, and of the air behind it, in °C.

    Returns
    -------
    numpy.ndarray
        In °C, over (time, depth).

    References
    ----------
    EN 1991-1-2:2002, 3.1, for the heated face.

    Examples
    --------
    >>> import fireprob as fp
    >>> import numpy as np
    >>> time = np.linspace(0, 60, 361)
    >>> gas = fp.fires.iso834().temperature(time).values
    >>> found = slab_temperatures(time, gas, np.arange(101), conductivity=1.3, specific_heat=1000, density=2300)
    >>> found[-1, [20, 40]].round()  # after an hour, 20 and 40 mm deep
    array([614., 403.])
    """
    from scipy.integrate import solve_ivp  # which is slow to import

    seconds, gas = _fire(time, gas)
    widths = np.diff(_rising("depth", depth)) / 1000  # m

    def half_cells(temperature: Array) -> Array:
        """The heat capacity of half of each cell, in J/m²K."""
        return _at(density, temperature) * _at(specific_heat, temperature) * widths / 2

    def warming(now: float, temperature: Array) -> Array:
        """Of each node, in K/s."""
        front = temperature[:-1]  # of each cell
        back = temperature[1:]
        entering = net_heat_flux(np.interp(now, seconds, gas), temperature[0], convection, emissivity)
        conducted = _at(conductivity, (front + back) / 2) * (front - back) / widths
        leaving = unexposed * (temperature[-1] - initial)
        gain = np.append(entering, conducted) - np.append(conducted, leaving)
        capacity = np.append(half_cells(front), 0) + np.append(0, half_cells(back))
        return gain / capacity

    start = np.full(widths.size + 1, float(initial))
    # A node feels only its two neighbours, and no step may skip a part of the fire.
    options = {"lband": 1, "uband": 1, "max_step": np.diff(seconds).max() + 10, "rtol": 1e-5, "atol": 1e-3}
    solution = solve_ivp(warming, seconds[[0, -1]], start, "LSODA", seconds, **options)
    if not (solution.success and np.isfinite(solution.y).all()):
        raise ValueError("The slab's heat balance has no solution. Check that each property stays above 0.")
    return solution.y.T


def steel_temperatures(
    time: ArrayLike,
    gas: ArrayLike,
    section_factor: float,
    specific_heat: OfTemperature,
    protection: Mapping[str, OfTemperature] | None = None,
    *,
    density: float = 7850,
    convection: float = 25,
    emissivity: float = 0.7,
    initial: float = 20,
) -> Array:
    """The temperature of one steel section, step by step as the Eurocode prints it: a plain, slow ``heat.steel``.

    Each step adds ``bare_steel_increment`` or ``protected_steel_increment``, with the gas at the middle of the step.

    Parameters
    ----------
    time
        The ends of the steps, in min. They are at most 5 s apart for bare steel, and 30 s for protected steel.
    gas
        In °C, at each time.
    section_factor
        A/V, the heated perimeter over the area, in 1/m.
    specific_heat
        Of the steel, in J/kgK: a number, or a function of °C.
    protection
        None for bare steel, or a dict of the layer's ``thickness`` in mm, ``conductivity`` in W/mK, ``specific_heat``
        in J/kgK and ``density`` in kg/m³. A function of °C is read midway between the gas and the steel.
    density
        Of the steel, in kg/m³.
    convection
        On bare steel, in W/m²K.
    emissivity
        Of bare steel, from 0 to 1.
    initial
        The temperature of the steel at the first time, in °C.

    Returns
    -------
    numpy.ndarray
        In °C, at each time.

    References
    ----------
    EN 1993-1-2:2005, 4.2.5, Eqs. 4.25 and 4.27.

    Examples
    --------
    >>> import fireprob as fp
    >>> import numpy as np
    >>> time = np.linspace(0, 30, 361)
    >>> gas = fp.fires.iso834().temperature(time).values
    >>> board = dict(thickness=20, conductivity=0.12, specific_heat=1100, density=550)
    >>> print(steel_temperatures(time, gas, section_factor=159, specific_heat=600, protection=board)[-1].round())
    191.0
    """
    seconds, gas = _fire(time, gas)
    steps = np.diff(seconds)
    longest = 5 if protection is None else 30
    if steps.max() > longest + 1e-6:
        raise ValueError(f"time has a step of {steps.max():g} s, and the Eurocode allows {longest} s. It is in min.")
    if protection is not None and set(protection) != set(_LAYER):
        raise ValueError(f"protection has {tuple(protection)}, and needs {_LAYER}.")

    steel = [initial]
    for step, before, after in zip(steps.tolist(), gas[:-1].tolist(), gas[1:].tolist(), strict=True):
        now = steel[-1]
        middle = (before + after) / 2
        section = {"section_factor": section_factor, "specific_heat": _at(specific_heat, now), "density": density}
        if protection is None:
            flux = net_heat_flux(middle, now, convection, emissivity)
            increment = bare_steel_increment(flux, seconds=step, **section)
        else:
            layer = {f"layer_{name}": _at(protection[name], (middle + now) / 2) for name in _LAYER}
            increment = protected_steel_increment(middle, after - before, now, seconds=step, **section, **layer)
        steel.append(now + increment)
    return np.array(steel)
