"""A column's resistance, as plainly as it can be found. ``members._column`` is the fast way."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity
from ._steel import LIMITING_STRAIN

_BENDS = 2e-4 * np.sinh(np.linspace(-7.3, 7.3, 121))  # curvatures times the depth, close together near 0
# Axial strains, beyond the one that gives no force. A cracked core closes within a few of the even steps.
_SQUEEZES = np.r_[0, np.geomspace(1e-6, 1e-3, 30), np.arange(11e-4, 0.016, 1.5e-4), np.geomspace(0.016, 0.06, 20)]
_STEPS = 24  # from mid-height to an end


def column_resistance(
    y: ArrayLike, area: ArrayLike, stress: Callable[[Array], Array], length: float, eccentricity: float
) -> float:
    r"""The highest load under which a pinned column of fibres can stand, bent in one plane.

    Under a load P, a section's moment-curvature curve tells its curvature κ from the load's arm u = M / P. The column
    stands if it has a deflected shape whose arm at the ends is the eccentricity:

    .. math:: u'' = -\kappa(u), \qquad u'(0) = 0, \qquad u(L/2) = e

    Every arm at mid-height is tried, and every load from the top down, so no peak of the load path is missed.
    It is slow, and is there to be read, and to check ``members.Column``.

    Parameters
    ----------
    y
        Of each fibre in mm.
    area
        A of each fibre in mm².
    stress
        A function from strains to stresses in MPa, with the fibres along the last dimension. Compression is positive,
        and a hot fibre adds its thermal strain to the strain that it is given.
    length
        L in mm, between the pins.
    eccentricity
        e in mm: the y of the load at both ends, with any imperfection.

    Returns
    -------
    float
        In kN, to half a per cent.

    References
    ----------
    EN 1992-1-2:2004, 4.3.3.

    Examples
    --------
    A slender bar of steel, 100 mm square, comes close to Euler's load of π² E I / L² = 164 kN.

    >>> import fireprob as fp
    >>> import numpy as np
    >>> steel = fp.equations.steel_law(500, 500, 200_000)
    >>> load = fp.equations.column_resistance(
    ...     y=np.arange(-49.5, 50), area=100, stress=lambda strain: fp.equations.steel_stress(strain, steel),
    ...     length=10_000, eccentricity=1,
    ... )
    >>> round(load, -1)
    160.0
    """
    levels = checks.vector("y", y, Quantity("place of a fibre", "mm"))
    areas = checks.vector("area", area, Quantity("area of a fibre", "mm²"))
    step = checks.number("length", length, Quantity("length", "mm", 1, 1e6)) / 2 / _STEPS
    end = checks.number("eccentricity", eccentricity)
    curvatures = _BENDS / np.ptp(levels)

    def fibre_forces(axial: Array) -> Array:
        """Over (curvature, fibre), for an axial strain at each curvature."""
        return stress(axial[:, None] + curvatures[:, None] * levels) * areas

    # At each curvature, find by halving the axial strain that gives no force. Tabulate N and M from there on.
    unloaded = -LIMITING_STRAIN - np.abs(curvatures) * np.abs(levels).max()
    for share in 0.5 ** np.arange(1, 25):
        trial = unloaded + share * (LIMITING_STRAIN + 2 * np.abs(curvatures) * np.abs(levels).max())
        unloaded = np.where(fibre_forces(trial).sum(axis=1) <= 0, trial, unloaded)
    table = np.array([fibre_forces(unloaded + squeeze) for squeeze in _SQUEEZES])
    forces = np.maximum.accumulate(table.sum(axis=2)).T  # a section cannot rest where its force falls
    moments = (table @ levels).T

    def stands(load: float) -> bool:
        arms = np.array([np.interp(load, n, m, right=np.nan) for n, m in zip(forces, moments, strict=True)]) / load
        rising = slice(np.nanargmin(arms), np.nanargmax(arms) + 1)
        arms, bends = np.fmax.accumulate(arms[rising]), curvatures[rising]
        if not (arms.size and arms[0] < end < arms[-1]):
            return False
        side = 1 if np.interp(end, arms, bends) >= 0 else -1
        arm = end + ((arms[-1] if side > 0 else arms[0]) - end) * np.linspace(0, 1, 300) ** 2  # at mid-height
        slope = -np.interp(arm, arms, bends) * step / 2
        stays_outside = True
        for _ in range(_STEPS):
            arm = arm + slope * step
            slope = slope - np.interp(arm, arms, bends) * step
            stays_outside = stays_outside & (side * (arm - end) >= 0)
        return bool(np.any(stays_outside))

    for load in forces.max() * 0.98 ** np.arange(1, 600):
        if stands(load):
            return float(max(each for each in load * np.array([1, 1.005, 1.01, 1.015]) if stands(each))) / 1e3
    return 0.0
