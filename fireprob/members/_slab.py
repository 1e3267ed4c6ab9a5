"""A one-way slab in sagging, heated from below."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from .._core.checks import Array
from .._core.docstrings import documented
from .._core.quantities import Quantity, length
from .._core.runtime import Outputs, Values
from .._core.warning import warn
from ..distributions._internal import Input, Inputs, declared, nominal
from ..fires import Fire
from ..heat import InSlab, InSteel, Layer
from ..heat._internal import SECTION_FACTOR, THICKNESS, Loss, Solver, SpallingSlab, Strip, protection_field
from ..materials._internal import PEAK_STRAIN
from ..sections._internal import REINFORCEMENT, STEEL
from ._block import NODES, block_moments
from ._concrete import BAR_DIAMETER, COVER, STEEL_MODULUS, InBending
from ._hot_steel import hot_steel
from ._model import SampledProperty
from ._spalling import WithBareBars, bareness, even_loss, is_given, is_in_upper_tail, loss_time, spalls
from ._tables import slab_class

_SURELY_TOP_STEEL = 0.6  # of the thickness: a mesh in the middle of a thin slab is ordinary


@documented()
@dataclass(frozen=True, kw_only=True)
class Slab(InBending):
    r"""A one-way slab with bottom steel, heated from below. Moments are in kNm per metre of width.

    Where the compression block is cool and the steel yields, its capacity is

    .. math:: M_R = A_s k_y f_y \left(h - c - \frac{\varnothing}{2}\right) - \frac{(A_s k_y f_y)^2}{2\,b\,f_c}

    with the steel's retention factor k_y. Otherwise the concrete's strength is integrated over the block, and a deep
    block keeps the steel from its full strength. Each physical input is a number or a distribution.

    Parameters
    ----------
    thickness
        h.
    cover
        c, from the heated face to the surface of the bars, not to their axis.
    bar_diameter
        ∅. It places the bars' axis, and does not change ``steel_area``.
    steel_area
        A_s, in a metre of width.
    steel_depth
        The depth at which the steel temperature is read. With None it is each sample's own bar axis. Once it is
        given, another ``cover`` changes the lever arm alone.
    protection
        A ``heat.Layer`` on the heated face. The cover and depths count from the concrete.

    References
    ----------
    Jovanović et al. 2020, Eq. 10.

    Examples
    --------
    >>> import fireprob as fp
    >>> slab = Slab(thickness=200, cover=35, bar_diameter=10, steel_area=785, yield_strength=500, concrete_strength=30)
    >>> slab.capacity(fp.fires.iso834(), time=[0, 180]).moment.values.round()
    array([60., 37.])
    """

    thickness: Input = declared(THICKNESS)
    cover: Input = declared(COVER)
    bar_diameter: Input = declared(BAR_DIAMETER)
    steel_area: Input = declared(Quantity("steel area", "mm²/m", 10, 100_000, "Steel areas are in mm² per metre."))
    steel_depth: Input | None = declared(length("depth at which the steel temperature is read", 1, 1000), None)
    protection: Layer | None = protection_field()

    units = "kNm/m"
    first_inputs = (
        *("thickness", "cover", "bar_diameter", "steel_area", "yield_strength", "concrete_strength"),
        *("model_uncertainty", "spalling", "steel_depth"),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        thickness = nominal(self.thickness)
        cover = nominal(self.cover)
        diameter = nominal(self.bar_diameter)
        if cover + diameter >= thickness:
            raise ValueError(
                f"cover = {cover:g} mm and bar_diameter = {diameter:g} mm do not fit in thickness = {thickness:g} mm."
            )
        if self.steel_depth is not None and nominal(self.steel_depth) > thickness:
            raise ValueError(f"steel_depth = {nominal(self.steel_depth):g} mm exceeds thickness = {thickness:g} mm.")
        if self.protection is not None and is_given(self.spalling_time):
            raise ValueError("spalling_time is for a bare slab: the model cannot drop concrete behind a protection.")
        if cover > _SURELY_TOP_STEEL * thickness:
            warn(
                f"cover = {cover:g} mm puts the bars near the top of a slab {thickness:g} mm thick, where they have "
                "little lever arm. A Slab sags, and its cover counts from the heated face. For top steel over a "
                'support, use a Beam with bending="hogging" and exposed="bottom".'
            )
        self._check_spalling()

    def tabulated_resistance(self) -> int:
        """The fire resistance class of a one-way slab from the Eurocode's table, whatever its load.

        It takes the mean dimensions, and no protection. High-strength concrete and spalling lie outside the table, and
        give a warning.

        Returns
        -------
        int
            In min, from 30 to 240; 0 if the slab meets no class.

        References
        ----------
        EN 1992-1-2:2004, Table 5.8.

        Examples
        --------
        >>> slab = Slab(thickness=200, cover=35, bar_diameter=10, steel_area=785, yield_strength=500,
        ...             concrete_strength=30)
        >>> slab.tabulated_resistance()
        120
        """
        self._warn_beyond_table("5.8")
        return slab_class(nominal(self.thickness), nominal(self.cover) + nominal(self.bar_diameter) / 2)

    @cached_property
    def heating(self) -> InSlab | SpallingSlab:  # type: ignore[override]
        """Its body and points, for the heat solver.

        :meta private:
        """
        made_of: dict[str, Any] = {"material": self.material, "surface": self.surface}
        if is_given(self.spalling) and is_given(self.spalling_time):
            return SpallingSlab(
                thickness=self.thickness,
                points={"steel": _cast_steel_depth, "block": _cast_block_depths},
                loss=_loss,
                occurs=spalls,
                causes=("thickness", "cover", "bar_diameter", "steel_depth", "spalling", "spalling_time"),
                materials={None: STEEL.thermal},
                **made_of,
            )
        points: dict[str, Any] = {"steel": _steel_depth, "block": _block_depths}
        if not is_given(self.spalling):
            return InSlab(self.thickness, points, self.protection, **made_of)
        # Behind a protection the fire does not reach a bar that lies bare: it is as hot as the new face.
        kind = _ThinnerSlab if self.protection is None else InSlab
        return kind(_spalled_thickness, points, self.protection, **made_of)

    def resistance(
        self,
        steel: Array,
        block: Array,
        steel_retention: SampledProperty,
        concrete_retention: SampledProperty,
        **given: Any,
    ) -> Outputs:
        """The member's function of its temperatures and inputs.

        :meta private:
        """
        depth = _effective_depth(given["thickness"], given["cover"], given["bar_diameter"])
        law = REINFORCEMENT[self.steel]
        bars = hot_steel(law, steel, steel_retention, given["yield_strength"], STEEL_MODULUS, self.cooled)
        strength = given["concrete_strength"][..., None] * concrete_retention(block)
        moment = block_moments(given["steel_area"][:, 0], depth[:, 0], bars, strength, PEAK_STRAIN(block))
        return {"resistance": given["model_uncertainty"] * moment / 1e6, "steel_temperature": steel}


def _effective_depth(thickness: Array, cover: Array, bar_diameter: Array) -> Array:
    return np.maximum(thickness - cover - bar_diameter / 2, 0)


def _cast_steel_depth(cover: Array, bar_diameter: Array, steel_depth: Array | None = None) -> Array:
    return cover + bar_diameter / 2 if steel_depth is None else steel_depth


def _cast_block_depths(thickness: Array, cover: Array, bar_diameter: Array) -> Array:
    from_top = _effective_depth(thickness, cover, bar_diameter)[..., None] * NODES
    return thickness[..., None] - from_top


# The heating reads from these arguments' names whether its size is random, and gathers no other inputs.
def _lost(
    thickness: Array, spalling: Array, spalling_probability: Array | None = None, spalling_score: Array | None = None
) -> Array:
    return np.minimum(spalling * is_in_upper_tail(spalling_score, spalling_probability), thickness - 1.0)


def _spalled_thickness(
    thickness: Array, spalling: Array, spalling_probability: Array | None = None, spalling_score: Array | None = None
) -> Array:
    return thickness - _lost(thickness, spalling, spalling_probability, spalling_score)


def _steel_depth(
    thickness: Array,
    cover: Array,
    bar_diameter: Array,
    spalling: Array,
    steel_depth: Array | None = None,
    spalling_probability: Array | None = None,
    spalling_score: Array | None = None,
) -> Array:
    lost = _lost(thickness, spalling, spalling_probability, spalling_score)
    return np.maximum(_cast_steel_depth(cover, bar_diameter, steel_depth) - lost, 0)


def _block_depths(
    thickness: Array,
    cover: Array,
    bar_diameter: Array,
    spalling: Array,
    spalling_probability: Array | None = None,
    spalling_score: Array | None = None,
) -> Array:
    lost = _lost(thickness, spalling, spalling_probability, spalling_score)
    return np.maximum(_cast_block_depths(thickness, cover, bar_diameter) - lost[..., None], 0)


def _bareness(**given: Array) -> Array:
    return bareness(even_loss(given) - given["cover"], given["bar_diameter"])


def _section_factor(**given: Array) -> Array:
    """In 1/m. The fire reaches the arc that stands out of the new face, and a whole bar's factor is 4 / d."""
    diameter = given["bar_diameter"]
    half_angle = np.arccos(np.clip(1 - 2 * (even_loss(given) - given["cover"]) / diameter, -1, 1))
    return np.maximum(half_angle / np.pi * 4e3 / diameter, SECTION_FACTOR.low)


def _loss(**given: Array) -> Loss:
    """Of one sample."""
    thickness = given["thickness"]
    after = Strip(
        thickness=thickness.item(),
        lost=_lost(thickness, given["spalling"]).item(),
        bar_depth=_cast_steel_depth(given["cover"], given["bar_diameter"], given.get("steel_depth")).item(),
        section_factor=_section_factor(**given).item(),
        bareness=_bareness(**given).item(),
    )
    return Loss(loss_time(given), Strip(thickness.item()), after)


class _ThinnerSlab(InSlab):
    """A layer that falls at once only makes the slab thinner. A bar that it lays bare heats as a lump of steel."""

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        bar = InSteel(_section_factor, surface=self.surface)
        of_steel = {"density": bar.density}  # in place of the concrete's
        lumps = bar.solver(fire, inputs | of_steel, time, False)

        def bare(values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
            return lumps({**values, **of_steel}, time_indices, current)

        concrete = super().solver(fire, inputs, time, with_field)
        return WithBareBars(concrete, cast(Solver, bare), _bareness, least_excess=0)
