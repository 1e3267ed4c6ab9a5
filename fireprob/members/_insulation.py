"""The insulation criterion of a slab or wall."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from .._core.checks import Array
from .._core.docstrings import documented
from .._core.quantities import Quantity
from ..distributions._internal import Input, declared, nested
from ..heat import Concrete, InSlab, Layer, Material, Surface
from ..heat._internal import THICKNESS, protection_field
from ._member import Member


@documented()
@dataclass(frozen=True, kw_only=True)
class Insulation(Member):
    """A slab or wall that must keep its unexposed face cool. Analyse it under a load of 0.

    Its resistance, in K, is what is left of the allowed rise.

    Parameters
    ----------
    thickness
        Of the slab or wall, without its protection.
    rise
        Allowed above the temperature at the start; by default the standard test's limit on the face's mean.
    protection
        A ``heat.Layer`` on the heated face.
    material
        A ``heat.Concrete`` or a ``heat.Material``.
    surface
        How heat enters and leaves it: a ``heat.Surface``.

    Examples
    --------
    >>> import fireprob as fp
    >>> wall = Insulation(thickness=fp.distributions.normal(100, 10))
    >>> fp.reliability.analyse(wall, fp.fires.iso834(), load=0, time=90, seed=1).pf.values.round(2)
    array([0.14])
    """

    thickness: Input = declared(THICKNESS)
    rise: Input = declared(Quantity("allowed rise of the unexposed face", "K", 1, 1500), 140)
    protection: Layer | None = protection_field()
    material: Material = nested(Material, "a heat.Concrete or heat.Material", default_factory=Concrete)
    surface: Surface = nested(Surface, "a heat.Surface", default_factory=Surface)

    units = "K"
    long_name = "reserve of the allowed rise"
    may_recover = False

    @cached_property
    def heating(self) -> InSlab:  # type: ignore[override]
        """Its body and points, for the heat solver.

        :meta private:
        """
        return InSlab(
            self.thickness, {"unexposed": "unexposed"}, self.protection, material=self.material, surface=self.surface
        )

    def resistance(self, unexposed: Array, initial: Array, rise: Array) -> Array:
        """The member's function of its temperatures and inputs.

        :meta private:
        """
        return rise - (unexposed - initial)
