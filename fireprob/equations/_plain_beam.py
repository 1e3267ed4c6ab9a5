"""A beam's moment-curvature curve, as plainly as it can be found. ``members._fibres.bend`` is the fast way."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity

_CURVATURE = Quantity("curvature", "1/m", 1e-9, 100)


def beam_moments(depth: ArrayLike, area: ArrayLike, stress: Callable[[Array], Array], curvature: ArrayLike) -> Array:
    r"""The moments that bend a section of fibres to these curvatures. The largest is its capacity.

    Plane sections stay plane. For each curvature κ, the neutral axis lies at the depth x where the forces balance:

    .. math:: \varepsilon = \kappa\,(x - z), \qquad \sum \sigma A = 0, \qquad M = \sum \sigma A\,(x - z)

    It is slow, and is there to be read, and to check ``members.Beam``.

    Parameters
    ----------
    depth
        z of each fibre in mm, from the compressed face.
    area
        A of each fibre in mm².
    stress
        A function from the strains of all the fibres to their stresses in MPa. Compression is positive.
    curvature
        κ in 1/m, above 0: a number or a list.

    Returns
    -------
    numpy.ndarray
        The moment in kNm at each curvature.

    References
    ----------
    Van Coile et al. 2011, Section 1.1.

    Examples
    --------
    A bar of steel, 100 mm deep and 20 mm wide, reaches its plastic moment of f_y b h² / 4 = 25 kNm.

    >>> import fireprob as fp
    >>> import numpy as np
    >>> steel = fp.equations.steel_law(500, 500, 200_000)
    >>> fp.equations.beam_moments(
    ...     depth=np.arange(0.5, 100), area=20, stress=lambda strain: fp.equations.steel_stress(strain, steel),
    ...     curvature=[0.03, 0.1, 1],
    ... ).round(1)
    array([10. , 22.9, 25. ])
    """
    z = checks.vector("depth", depth, Quantity("depth of a fibre", "mm"))
    areas = checks.vector("area", area, Quantity("area of a fibre", "mm²"))

    def forces(axis: float, kappa: float) -> Array:
        return stress(kappa * (axis - z)) * areas

    moments = []
    for kappa in checks.vector("curvature", curvature, _CURVATURE) / 1e3:
        axis = optimize.brentq(lambda axis, kappa: forces(axis, kappa).sum(), z.min(), z.max(), args=(kappa,))
        moments.append(forces(axis, kappa) @ (axis - z))
    return np.array(moments) / 1e6
