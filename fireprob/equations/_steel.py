"""Hot steel, by EN 1992-1-2:2004 for bars and EN 1993-1-2:2005 for profiles, read second-hand."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._core.checks import Array
from .._core.jit import inlined

YIELD_STRAIN = 0.02  # ε_sy, where the plateau starts
LIMITING_STRAIN = 0.15  # ε_st, where it ends
_TINY = 1e-12  # keeps 0 / 0 out of a law that has no ellipse, or no stiffness


class SteelLaw(NamedTuple):
    """The constants of the stress-strain law at one temperature: a straight line, an ellipse and a plateau."""

    modulus: Any  # E, in MPa
    proportional_strain: Any  # ε_sp, where the ellipse starts
    c: Any  # MPa
    b_over_a_squared: Any  # MPa²


@inlined
def steel_law(strength: Array, proportional_limit: Array, modulus: Array) -> SteelLaw:
    r"""The constants of hot steel's stress-strain law, for ``steel_stress`` and ``steel_tangent``.

    .. math::

        c = \frac{(f_{sy} - f_{sp})^2}{s\,E - 2\,(f_{sy} - f_{sp})}, \qquad
        a^2 = s\,(s + c/E), \qquad b^2 = c\,s\,E + c^2, \qquad s = 0.02 - f_{sp}/E

    No ellipse joins the line to the plateau where the strength is far above the proportional limit and the modulus is
    low. The proportional limit is then raised until one does.

    Parameters
    ----------
    strength
        f_sy,θ in MPa, reached at a strain of 2 %. Each argument is a number or a NumPy array.
    proportional_limit
        f_sp,θ in MPa, up to which the steel is elastic.
    modulus
        E_s,θ in MPa.

    Returns
    -------
    tuple
        With the fields ``modulus``, ``proportional_strain``, ``c`` and ``b_over_a_squared``.

    References
    ----------
    EN 1992-1-2:2004, 3.2.3 and Figure 3.3. Table 3.2a gives the three arguments over temperature.

    Examples
    --------
    >>> import fireprob as fp
    >>> at_500 = fp.equations.steel_law(0.78 * 500, 0.36 * 500, 0.6 * 200_000)
    >>> print(at_500.c.round(1))
    24.5
    """
    stiff = np.maximum(modulus, _TINY)
    least_limit = strength - 0.99 * (stiff * YIELD_STRAIN - strength)  # with 1 for 0.99, c would be infinite
    limit = np.minimum(np.maximum(proportional_limit, least_limit), strength)
    gap = strength - limit
    span = np.maximum(YIELD_STRAIN - limit / stiff, _TINY)
    c = gap * gap / np.maximum(span * stiff - 2.0 * gap, _TINY)
    a_squared = span * (span + c / stiff)
    b_squared = c * span * stiff + c * c
    return SteelLaw(modulus, limit / stiff, c, b_squared / a_squared)


@inlined
def _on_the_ellipse(strain: Array, law: SteelLaw) -> tuple[Array, Array]:
    """ε_sy − ε, and (b/a) √(a² − (ε_sy − ε)²), with ε kept within the ellipse's part of the law."""
    span = np.maximum(YIELD_STRAIN - law.proportional_strain, 0.0)
    beyond = np.minimum(np.maximum(np.abs(strain) - law.proportional_strain, 0.0), span)
    # Multiplied out, so that no two large numbers are subtracted: (b/a)² (a² − span²) is c².
    return span - beyond, np.sqrt(law.c * law.c + law.b_over_a_squared * beyond * (2.0 * span - beyond))


@inlined
def steel_stress(strain: Array, law: SteelLaw) -> Array:
    r"""The stress in hot steel, the same in tension and compression. It holds up to a strain of 15 %.

    It is E ε up to the proportional limit, and the strength beyond a strain of 2 %. Between them:

    .. math:: \sigma = f_{sp} - c + \frac{b}{a} \sqrt{a^2 - (0.02 - \varepsilon)^2}

    Parameters
    ----------
    strain
        ε, without the thermal strain: a number or a NumPy array.
    law
        From ``steel_law``.

    Returns
    -------
    numpy.ndarray
        In MPa, with the strain's sign.

    References
    ----------
    EN 1992-1-2:2004, Figure 3.3; EN 1993-1-2:2005, Figure 3.1.

    Examples
    --------
    >>> import fireprob as fp
    >>> import numpy as np
    >>> at_500 = fp.equations.steel_law(0.78 * 500, 0.36 * 500, 0.6 * 200_000)
    >>> fp.equations.steel_stress(np.array([-0.001, 0.005, 0.02, 0.1]), at_500).round()
    array([-120.,  294.,  390.,  390.])
    """
    elastic = law.modulus * np.minimum(np.abs(strain), law.proportional_strain)
    _, ellipse = _on_the_ellipse(strain, law)
    return np.sign(strain) * (elastic - law.c + ellipse)


@inlined
def steel_tangent(strain: Array, law: SteelLaw) -> Array:
    r"""The slope of ``steel_stress``: the modulus, then the ellipse's, then 0. On the ellipse:

    .. math:: \frac{d\sigma}{d\varepsilon} = \frac{b\,(0.02 - \varepsilon)}{a \sqrt{a^2 - (0.02 - \varepsilon)^2}}

    Parameters
    ----------
    strain
        ε, without the thermal strain: a number or a NumPy array.
    law
        From ``steel_law``.

    Returns
    -------
    numpy.ndarray
        In MPa.

    References
    ----------
    EN 1993-1-2:2005, Figure 3.1.

    Examples
    --------
    >>> import fireprob as fp
    >>> import numpy as np
    >>> at_500 = fp.equations.steel_law(0.78 * 500, 0.36 * 500, 0.6 * 200_000)
    >>> fp.equations.steel_tangent(np.array([0.001, 0.005, 0.1]), at_500).round(-3)
    array([120000.,  17000.,      0.])
    """
    to_yield, ellipse = _on_the_ellipse(strain, law)
    curved = law.b_over_a_squared * to_yield / (ellipse + _TINY)
    is_elastic = np.abs(strain) < law.proportional_strain
    return is_elastic * law.modulus + (1.0 - is_elastic) * curved


def steel_thermal_strain(temperature: Array) -> Array:
    r"""By how much steel expands from 20 °C.

    .. math:: \varepsilon_{th} = -2.416 \cdot 10^{-4} + 1.2 \cdot 10^{-5}\,\theta + 0.4 \cdot 10^{-8}\,\theta^2

    That holds up to 750 °C. A plateau of 0.011 follows while the steel changes phase, and a line from 860 °C.

    Parameters
    ----------
    temperature
        θ in °C: a number or an array. Below 20 °C it counts as 20 °C.

    Returns
    -------
    numpy.ndarray
        The strain, with the shape of ``temperature``.

    References
    ----------
    EN 1992-1-2:2004, 3.4.

    Examples
    --------
    >>> import fireprob as fp
    >>> fp.equations.steel_thermal_strain([500, 800, 1000]).round(4)
    array([0.0068, 0.011 , 0.0138])
    """
    theta = np.maximum(temperature, 20.0)
    parabola = -2.416e-4 + 1.2e-5 * theta + 0.4e-8 * theta**2
    line = -6.2e-3 + 2e-5 * theta
    return np.maximum(np.minimum(parabola, 0.011), line)


def buckling_factor(slenderness: Array, yield_strength: Array, kept_yield: Array, kept_modulus: Array) -> Array:
    r"""χ_fi: the share of its hot strength at which a steel member buckles, as a column or sideways as a beam.

    .. math::

        \chi = \frac{1}{\varphi + \sqrt{\varphi^2 - \lambda_\theta^2}}, \qquad
        \varphi = \frac{1 + 0.65 \sqrt{235 / f_y}\,\lambda_\theta + \lambda_\theta^2}{2}, \qquad
        \lambda_\theta = \lambda \sqrt{k_y / k_E}

    Parameters
    ----------
    slenderness
        λ, the relative slenderness at 20 °C. Each argument is a number or a NumPy array.
    yield_strength
        f_y in MPa, at 20 °C.
    kept_yield, kept_modulus
        k_y and k_E: the shares of its strength and of its modulus that the hot steel keeps.

    Returns
    -------
    numpy.ndarray
        From 0 to 1.

    References
    ----------
    EN 1993-1-2:2005, Eqs. 4.6 and 4.7; for beams, 4.2.3.3.

    Examples
    --------
    >>> import fireprob as fp
    >>> print(fp.equations.buckling_factor(0.7, 355, kept_yield=0.61, kept_modulus=0.44).round(2))
    0.58
    """
    hot = slenderness * np.sqrt(kept_yield / np.maximum(kept_modulus, 1e-30))
    imperfection = 0.65 * np.sqrt(235 / yield_strength)
    phi = (1 + imperfection * hot + hot**2) / 2
    return 1 / (phi + np.sqrt(phi**2 - hot**2))
