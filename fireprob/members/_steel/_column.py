"""A steel column under an axial load."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.checks import Array
from ..._core.docstrings import documented
from ..._core.quantities import length
from ...distributions._internal import Input, declared
from ...equations import buckling_factor
from .._model import SampledProperty
from ._member import SteelMember
from ._section import Shape


@documented()
@dataclass(frozen=True, kw_only=True)
class SteelColumn(SteelMember):
    r"""An I-section heated on four sides, with flexural buckling. Its resistance is in kN.

    .. math:: N = \chi A k_y f_y, \qquad \chi = \frac{1}{\varphi + \sqrt{\varphi^2 - \lambda^2}}, \qquad
        \varphi = \frac{1 + 0.65 \sqrt{235/f_y}\,\lambda + \lambda^2}{2}

    with the retention factors k_y and k_E at the steel's temperature, and the slenderness λ = λ₂₀ √(k_y/k_E). The load
    is axial, the column is free to expand, and class 4 is refused. Each physical input is a number or a distribution.

    Parameters
    ----------
    length
        The buckling length in fire.
    axis
        ``"weak"``, or ``"strong"`` where the other is braced. Only this axis is checked.

    References
    ----------
    EN 1993-1-2:2005, 4.2.3.2.

    Examples
    --------
    >>> import fireprob as fp
    >>> spray = fp.heat.Layer(20, fp.heat.Material(conductivity=0.12, specific_heat=1100, density=550))
    >>> column = SteelColumn(section="HEB180", length=2450, yield_strength=355, protection=spray)
    >>> column.capacity(fp.fires.iso834(), time=[0, 90]).resistance.values.round(-1)
    array([1500.,  830.])
    >>> round(column.critical_temperature(load=825).item())
    554
    """

    length: Input = declared(length("buckling length", 50, 100_000))
    axis: str = "weak"

    units = "kN"
    long_name = "buckling resistance"
    action = "compression"

    def __post_init__(self) -> None:
        checks.choice("axis", self.axis, ("weak", "strong"))
        super().__post_init__()

    def resistance(
        self, steel: Array, yield_retention: SampledProperty, modulus_retention: SampledProperty, **given: Any
    ) -> Array:
        """The member's function of its temperatures and inputs.

        :meta private:
        """
        shape = Shape.sampled(given)
        strength = given["yield_strength"]
        kept = yield_retention(steel)
        squash = shape.area * strength
        euler = np.pi**2 * given["elastic_modulus"] * shape.second_moment(self.axis) / given["length"] ** 2
        factor = buckling_factor(np.sqrt(squash / euler), strength, kept, modulus_retention(steel))
        return given["model_uncertainty"] * squash / 1e3 * kept * factor
