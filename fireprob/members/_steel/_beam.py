"""A steel beam in bending about its strong axis."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..._core.checks import Array
from ..._core.docstrings import documented
from ..._core.quantities import Quantity, length
from ..._core.warning import warn
from ...distributions._internal import Input, declared, describe
from ...equations import buckling_factor
from .._model import SampledProperty
from ._member import COLD, SteelMember
from ._section import Shape, check_sides

_POISSON = 0.3
# κ1 under a slab, which keeps the top flange cooler.
_KAPPA_BARE = 0.7
_KAPPA_PROTECTED = 0.85


@documented()
@dataclass(frozen=True, kw_only=True)
class SteelBeam(SteelMember):
    r"""An I-section in bending about its strong axis. Its resistance is in kNm.

    .. math:: M = k_y W f_y / \kappa_1 \quad \text{if restrained, else} \quad M = \chi_{LT}\,k_y W f_y

    with the retention factor k_y at the steel's temperature. Classes 1 and 2 take the plastic modulus W, class 3 the
    elastic one; class 4 is refused. Shear is not checked. Each physical input is a number or a distribution.

    Parameters
    ----------
    sides
        4, or 3 under a concrete slab. The cooler top flange then raises the resistance by 1/0.7 if bare and
        by 1/0.85 if protected, up to its cold value. The slab carries nothing.
    unrestrained_length
        Between lateral and torsional restraints, for lateral-torsional buckling. None is full restraint.
        With a length, the cooler flange under a slab gives no gain.
    moment_factor
        C1, the factor on the elastic critical moment under a uniform moment. The load acts at the shear centre;
        on the top flange it needs a lower value. It counts only with an ``unrestrained_length``.

    References
    ----------
    EN 1993-1-2:2005, 4.2.3.3 and 4.2.3.4.

    Examples
    --------
    >>> import fireprob as fp
    >>> beam = SteelBeam(section="IPE300", yield_strength=235, sides=3)
    >>> beam.capacity(fp.fires.iso834(), time=[0, 15]).resistance.values.round(-1)
    array([150.,  90.])
    """

    sides: int = 4
    unrestrained_length: Input | None = declared(length("length between lateral restraints", 50, 100_000), None)
    moment_factor: Input = declared(Quantity("factor on the elastic critical moment", "1", 0.2, 5), 1)

    units = "kNm"
    long_name = "moment capacity"
    alias = "moment"
    action = "bending"

    def __post_init__(self) -> None:
        check_sides(self.sides)
        super().__post_init__()

    def with_input(self, name: str, value: Input) -> Self:
        changed = super().with_input(name, value)
        if (changed.section_class < 3) != (self.section_class < 3):
            warn(
                f"{name} = {describe(value)} moves the section from class {self.section_class} to class "
                f"{changed.section_class} in fire. Its resistance steps there, between the plastic and the elastic "
                "moment (EN 1993-1-2, 4.2.3.3 and 4.2.3.4)."
            )
        return changed

    def resistance(
        self, steel: Array, yield_retention: SampledProperty, modulus_retention: SampledProperty, **given: Any
    ) -> Array:
        """The member's function of its temperatures and inputs.

        :meta private:
        """
        shape = Shape.sampled(given)
        strength = given["yield_strength"]
        cold = shape.modulus(is_plastic=self.section_class < 3) * strength
        share = kept = yield_retention(steel)
        if self.unrestrained_length is not None:
            critical = _critical_moment(shape, given["elastic_modulus"], given["unrestrained_length"])
            slenderness = np.sqrt(cold / (given["moment_factor"] * critical))
            share = kept * buckling_factor(slenderness, strength, kept, modulus_retention(steel))
        elif self.sides == 3:
            kappa = _KAPPA_BARE if self.protection is None else _KAPPA_PROTECTED
            share = np.minimum(kept / kappa, yield_retention(COLD))
        return given["model_uncertainty"] * cold / 1e6 * share


def _critical_moment(shape: Shape, modulus: Array, span: Array) -> Array:
    """In Nmm, under a uniform moment between fork supports."""
    wave = (np.pi / span) ** 2
    twist = shape.torsion_constant / (2 + 2 * _POISSON) + wave * shape.warping_constant
    return modulus * np.sqrt(wave * shape.second_moment("weak") * twist)
