"""Hot concrete, by EN 1992-1-2:2004, read second-hand. Compression is positive."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._core import checks
from .._core.checks import Array
from .._core.jit import inlined


@inlined
def _over_cubic(r: Array) -> Array:
    """1 / (2 + r³). A division is slow, and this way the stress and its slope share one."""
    return 1.0 / (2.0 + r * r * r)


@inlined
def concrete_stress(strain: Array, strength: Array, peak_strain: Array, ultimate_strain: Array) -> Array:
    r"""The stress in concrete, which takes no tension.

    .. math:: \sigma = \frac{3\,r}{2 + r^3}\,f_{c,\theta}, \qquad r = \varepsilon / \varepsilon_{c1,\theta}

    That holds up to the peak. From there a straight line falls to zero at the ultimate strain.

    Parameters
    ----------
    strain
        ε, without the thermal strain. Compression is positive. Each argument is a number or a NumPy array.
    strength
        f_c,θ in MPa, at the concrete's temperature.
    peak_strain
        ε_c1,θ, at which the stress is highest.
    ultimate_strain
        ε_cu1,θ, at which it is gone.

    Returns
    -------
    numpy.ndarray
        In MPa.

    References
    ----------
    EN 1992-1-2:2004, 3.2.2 and Figure 3.1. Table 3.1 gives the strength and both strains over temperature.

    Examples
    --------
    >>> import fireprob as fp
    >>> import numpy as np
    >>> fp.equations.concrete_stress(np.array([-0.001, 0.001, 0.0025, 0.02]), 30, 0.0025, 0.02).round(1)
    array([ 0. , 17.4, 30. ,  0. ])
    """
    r = np.minimum(np.maximum(strain, 0.0), peak_strain) / peak_strain
    rising = 3.0 * r * _over_cubic(r)
    beyond_peak = np.minimum(np.maximum(strain, peak_strain), ultimate_strain) - peak_strain
    softening = 1.0 / (ultimate_strain - peak_strain)
    return strength * (rising - softening * beyond_peak)


@inlined
def concrete_tangent(strain: Array, strength: Array, peak_strain: Array, ultimate_strain: Array) -> Array:
    r"""The slope of ``concrete_stress``. Up to the peak, with r the strain over the peak strain:

    .. math:: E_t = \frac{6\,(1 - r^3)}{(2 + r^3)^2}\,\frac{f_{c,\theta}}{\varepsilon_{c1,\theta}}

    Parameters
    ----------
    strain
        ε, without the thermal strain. Compression is positive. Each argument is a number or a NumPy array.
    strength
        f_c,θ in MPa, at the concrete's temperature.
    peak_strain
        ε_c1,θ, at which the stress is highest.
    ultimate_strain
        ε_cu1,θ, at which it is gone.

    Returns
    -------
    numpy.ndarray
        In MPa. It is 0 in tension, and negative between the peak and the ultimate strain.

    References
    ----------
    EN 1992-1-2:2004, 3.2.2 and Figure 3.1.

    Examples
    --------
    >>> import fireprob as fp
    >>> print(fp.equations.concrete_tangent(0, 30, 0.0025, 0.02))
    18000.0
    """
    r = np.minimum(np.maximum(strain, 0.0), peak_strain) / peak_strain
    rising = 6.0 * (1.0 - r * r * r) * _over_cubic(r) * _over_cubic(r) / peak_strain
    softening = 1.0 / (ultimate_strain - peak_strain)
    is_falling = (strain > peak_strain) * (strain < ultimate_strain)
    return strength * (rising * (strain >= 0.0) - softening * is_falling)


class _Cubic(NamedTuple):
    constant: float
    linear: float
    cubic: float
    most: float


_THERMAL_STRAIN = {
    "siliceous": _Cubic(-1.8e-4, 9e-6, 2.3e-11, 0.014),
    "calcareous": _Cubic(-1.2e-4, 6e-6, 1.4e-11, 0.012),
}


def concrete_thermal_strain(temperature: Array, aggregate: str = "siliceous") -> Array:
    r"""By how much concrete expands from 20 °C: a cubic, up to a plateau. For siliceous aggregate:

    .. math:: \varepsilon_{th} = -1.8 \cdot 10^{-4} + 9 \cdot 10^{-6}\,\theta + 2.3 \cdot 10^{-11}\,\theta^3 \le 0.014

    Parameters
    ----------
    temperature
        θ in °C: a number or an array. Below 20 °C it counts as 20 °C.
    aggregate
        ``"siliceous"`` or ``"calcareous"``.

    Returns
    -------
    numpy.ndarray
        The strain, with the shape of ``temperature``.

    References
    ----------
    EN 1992-1-2:2004, 3.3.1.

    Examples
    --------
    >>> import fireprob as fp
    >>> fp.equations.concrete_thermal_strain([20, 500, 900]).round(4)
    array([0.    , 0.0072, 0.014 ])
    """
    law = _THERMAL_STRAIN[checks.choice("aggregate", aggregate, _THERMAL_STRAIN)]
    theta = np.maximum(temperature, 20.0)
    return np.minimum(law.constant + law.linear * theta + law.cubic * theta**3, law.most)


@inlined
def slab_moment(steel_force: Array, effective_depth: Array, concrete_strength: Array) -> Array:
    r"""The moment capacity of a metre of slab whose steel yields, under a block of concrete of one strength.

    .. math:: M_R = F_s\,d - \frac{F_s^2}{2\,b\,f_c}, \qquad F_s = A_s\,k_y\,f_y, \qquad d = h - c - \varnothing / 2

    Parameters
    ----------
    steel_force
        F_s in kN per metre: the steel's area times its hot yield strength. Each argument is a number or a NumPy array.
    effective_depth
        d in mm, from the compressed face to the bars' axis.
    concrete_strength
        f_c in MPa.

    Returns
    -------
    numpy.ndarray
        In kNm per metre.

    References
    ----------
    Jovanović et al. 2020, Eq. 10.

    Examples
    --------
    >>> import fireprob as fp
    >>> round(fp.equations.slab_moment(785 * 500 / 1000, effective_depth=160, concrete_strength=30), 1)
    60.2
    """
    block_depth = steel_force / concrete_strength  # mm, since kN per metre are N per mm
    lever_arm = effective_depth - block_depth / 2
    return steel_force * lever_arm / 1000
