"""What members of reinforced concrete share: their materials and their design value."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._core import checks
from .._core.docstrings import documented
from .._core.quantities import Quantity, length, stress
from .._core.warning import warn
from ..distributions._internal import (
    STANDARD_NORMAL,
    Input,
    Inputs,
    declared,
    describe,
    nested,
    nominal,
    shown_as,
)
from ..fires import Fire
from ..heat import Concrete, Material, Surface
from ..materials import get
from ..materials._internal import (
    CONCRETE_STRENGTH,
    HIGH_STRENGTH,
    Property,
    Tabulated,
    declared_property,
)
from ..sections._internal import REINFORCEMENT
from ._classes import class_name, class_of, class_retention, warn_of_other_class
from ._design import DESIGN, design_value, fractile
from ._hints import warn_if_in_metres, warn_of_double_scatter
from ._member import Member
from ._released import OfConcreteMembers
from ._spalling import is_given

YIELD_STRENGTH = stress("yield strength at 20 °C", 50, 2500)
COVER = length("concrete cover", 1, 500)
BAR_DIAMETER = length("bar diameter", 2, 100)
MODEL_UNCERTAINTY = Quantity("model uncertainty of the capacity", "1", 0.01, 10)
STEEL_MODULUS = float(REINFORCEMENT["hot_rolled"].cold_modulus)  # MPa
_SPALLING_TIME = Quantity("time of spalling", "min", 0, 600)
_SPALLING_PROBABILITY = Quantity("probability of spalling", "1", 0, 1)
_RAREST_SPALLING = 0.01
_CONCRETE_STRENGTH = stress("concrete strength at 20 °C", 2, 250)
_PARTIAL_FACTOR = Quantity("partial factor", low=1, high=3)
_FAR_ABOVE = 1.5  # times f_ck: no real strength of that concrete is
_FACTORS = """
gamma_c, gamma_s
    The partial factors in fire of the concrete and the steel, from 1 to 3.
"""


def characteristic(strength: Input, given: float | None = None) -> float:
    """The value given, or else the 5 % fractile."""
    return given or fractile(strength, 0.05)


@documented()
@dataclass(frozen=True, kw_only=True)
class ConcreteMember(Member, OfConcreteMembers):
    """What ``Slab``, ``Beam`` and ``Column`` share. Each physical input is a number or a distribution.

    Parameters
    ----------
    yield_strength
        The bars' real strength at 20 °C: a distribution with its mean, or a number that has no scatter.
    concrete_strength
        The concrete's real cylinder strength at 20 °C, in the same way.
    material
        How the concrete conducts and stores heat: a ``heat.Concrete`` or a ``heat.Material``.
    surface
        How heat enters and leaves it: a ``heat.Surface``.
    steel
        ``"hot_rolled"`` or ``"cold_worked"``, for the bars' curves in EN 1992-1-2, Table 3.2a.
    aggregate
        ``"siliceous"`` or ``"calcareous"`` (also ``"carbonate"``), for the concrete's strength in Table 3.1 and its
        thermal strain. It does not change ``material``. From an f_ck of 55 MPa the strength follows Table 6.1N
        instead: class 1, then class 2 from 70 and class 3 from 90 MPa. Over the 5 MPa below each, the curve passes to
        that class's. Results name it in the attribute ``concrete_class``.
    steel_retention, concrete_retention
        Strength over its value at 20 °C, in place of the Eurocode's curve: a model, its name, a function of °C or a
        number for all temperatures. It is read at the highest temperature so far, so cooling gives nothing back.
    model_uncertainty
        A factor on the sampled capacity, not on the design value. A load's ``resistance_uncertainty`` is the same
        factor, so give only one of the two.
    spalling
        The depth of concrete that is lost evenly from every heated face. Bars that it lays bare heat as bare steel, and
        keep their bond.
    spalling_time
        When the concrete falls off, in min from the start of the fire. With None, at once.
    spalling_probability
        The chance that it falls off at all in a fire: 0, or from 0.01 to 1. With None it does. A sample spalls where
        the normal score ``spalling_score`` lies in that upper tail. A design value takes it to spall unless this is 0.
    characteristic_yield, characteristic_concrete
        f_yk and f_ck in MPa, for the design value; f_ck sets the concrete's class too. With None, the 5 % fractile of
        the strength.
    cooled
        True after a fire: the bars have their cold stiffness again, and ``steel_retention`` is a residual law.

    Examples
    --------
    >>> import fireprob as fp
    >>> issubclass(fp.members.Slab, ConcreteMember)
    True
    """

    yield_strength: Input = declared(YIELD_STRENGTH)
    concrete_strength: Input = declared(_CONCRETE_STRENGTH)
    material: Material = nested(Material, "a heat.Concrete or heat.Material", default_factory=Concrete)
    surface: Surface = nested(Surface, "a heat.Surface", default_factory=Surface)
    steel: str = "hot_rolled"
    aggregate: str = "siliceous"
    steel_retention: Property | None = declared_property("retention", None)
    concrete_retention: Property | None = declared_property("retention", None)
    model_uncertainty: Input = declared(MODEL_UNCERTAINTY, 1)
    spalling: Input = declared(Quantity("cover lost by spalling", "mm", 0, 500), 0)
    spalling_time: Input | None = declared(_SPALLING_TIME, None)
    spalling_probability: Input | None = declared(_SPALLING_PROBABILITY, None)
    characteristic_yield: float | None = shown_as(Quantity("characteristic yield strength", "MPa"))
    characteristic_concrete: float | None = shown_as(Quantity("characteristic concrete strength", "MPa"))
    cooled: bool = False

    may_recover = False

    def __post_init__(self) -> None:
        checks.choice("steel", self.steel, REINFORCEMENT)
        if checks.choice("aggregate", self.aggregate, [*CONCRETE_STRENGTH, "carbonate"]) == "carbonate":
            object.__setattr__(self, "aggregate", "calcareous")
        checks.instance("cooled", self.cooled, (bool, np.bool_), "True or False")
        super().__post_init__()
        for name, spec in (("characteristic_yield", YIELD_STRENGTH), ("characteristic_concrete", _CONCRETE_STRENGTH)):
            if getattr(self, name) is not None:
                checks.number(name, getattr(self, name), spec)
        if not self.cooled and ".residual_" in getattr(self.steel_retention, "name", ""):
            warn(
                "steel_retention is a law for steel that has cooled again, which is far stronger than hot steel. "
                "Use a law for hot steel, or pass cooled=True for a member after a fire."
            )
        warn_of_double_scatter(self, yield_strength="steel_retention", concrete_strength="concrete_retention")
        self._check_class()

    def named_inputs(self) -> Inputs:
        inputs = super().named_inputs()
        if self.spalling_probability is None:
            return inputs
        return inputs | Inputs({"spalling_score": STANDARD_NORMAL})

    @property
    def _loses_concrete(self) -> bool:
        return is_given(self.spalling)

    def _check_spalling(self) -> None:
        warn_if_in_metres("spalling", self.spalling)
        if 0 < nominal(1 if self.spalling_probability is None else self.spalling_probability) < _RAREST_SPALLING:
            raise ValueError(
                f"spalling_probability is below {_RAREST_SPALLING:g}, so a sample could miss it. Analyse the member "
                "with and without spalling, and weigh the two values of pf."
            )
        for name in ("spalling_time", "spalling_probability"):
            if getattr(self, name) is not None and not self._loses_concrete:
                warn(f"{name} is given, but nothing spalls. Give the depth that is lost, in mm, as spalling.")

    @property
    def _f_ck(self) -> float:
        return characteristic(self.concrete_strength, self.characteristic_concrete)

    def _warn_beyond_table(self, table: str) -> None:
        if self._f_ck >= min(HIGH_STRENGTH):
            warn(
                f"Table {table} is for concrete of normal strength, and f_ck = {self._f_ck:.0f} MPa is high-strength "
                "concrete, which needs more. Its class may be too high: use reliability.fire_resistance."
            )
        if self._loses_concrete:
            warn(f"Table {table} knows no spalling, so its class may be too high. Use reliability.fire_resistance.")

    @property
    def _concrete_class(self) -> float | None:
        return class_of(self._f_ck) if self.concrete_retention is None else None

    def _check_class(self) -> None:
        warn_of_other_class(self, self.model_uncertainty)
        if self.characteristic_concrete is None or self._concrete_class is None:
            return
        if class_of(characteristic(self.concrete_strength) / _FAR_ABOVE) > self._concrete_class:
            warn(
                f"concrete_strength = {describe(self.concrete_strength)} MPa is far above characteristic_concrete = "
                f"{self._f_ck:g} MPa, which holds the concrete at {class_name(self._concrete_class)}. So strong a "
                "concrete weakens faster in a fire. Leave characteristic_concrete out, or raise it."
            )

    def with_input(self, name: str, value: Input) -> Self:
        changed = super().with_input(name, value)
        if self._concrete_class is not None and name == "concrete_strength":
            old = class_name(self._concrete_class)
            new = class_name(class_of(characteristic(value, self.characteristic_concrete)))
            if old != new:
                warn(
                    f"concrete_strength = {describe(value)} MPa moves the concrete from {old} to {new} (EN 1992-1-2, "
                    "Table 6.1N). A higher class weakens faster, so more strength may give less resistance. To hold "
                    "one class, give characteristic_concrete."
                )
        return changed

    def _notes(self) -> dict[str, str]:
        if self._concrete_class is None:
            return {}
        return {"concrete_class": f"The concrete is {class_name(self._concrete_class)}: f_ck is {self._f_ck:.1f} MPa."}

    def _remarks(self) -> list[str]:
        return [note for name, note in self._notes().items() if name != "concrete_class" or self._concrete_class]

    def properties(self) -> dict[str, Tabulated]:
        steel = get(f"en1992.yield_strength.{self.steel}") if self.steel_retention is None else self.steel_retention
        if self.concrete_retention is None:
            concrete = class_retention(class_of(self._f_ck), self.aggregate)
        else:
            concrete = Tabulated("concrete_retention", self.concrete_retention)
        return {"steel_retention": Tabulated("steel_retention", steel), "concrete_retention": concrete}

    def _characteristic_steels(self) -> dict[str, float]:
        return {"yield_strength": characteristic(self.yield_strength, self.characteristic_yield)}

    def as_designed(self) -> Self:
        """This member with the numbers on the drawing and the Eurocode's curves.

        Returns
        -------
        ConcreteMember
            A copy whose own inputs are at their means, with no retention model or model uncertainty of yours.

        Examples
        --------
        >>> import fireprob as fp
        >>> slab = fp.members.Slab(thickness=200, cover=fp.distributions.normal(35, 5), bar_diameter=10,
        ...                        steel_area=785, yield_strength=500, concrete_strength=30)
        >>> slab.as_designed().cover
        35.0
        """
        own = self.named_inputs().keys() & vars(self).keys()
        means: dict[str, Any] = {name: nominal(getattr(self, name)) for name in own if getattr(self, name) is not None}
        plain: dict[str, Any] = {"steel_retention": None, "concrete_retention": None, "model_uncertainty": 1}
        if means.get("spalling_probability"):
            plain["spalling_probability"] = None
        return replace(self, **means | plain, characteristic_concrete=self._f_ck)

    @documented(DESIGN, _FACTORS)
    def design_resistance(self, fire: Fire, time: ArrayLike, *, gamma_c: float = 1, gamma_s: float = 1) -> xr.DataArray:
        r"""The Eurocode's design resistance in fire, with its curves in place of any retention model of yours.

        .. math:: R_{d,fi,t} = R(f_{yk}/\gamma_s,\; f_{ck}/\gamma_c,\; t)

        The member's other inputs are at their means, thermal models are at their medians, and there is no model
        uncertainty.

        Returns
        -------
        xarray.DataArray
            In the member's units, over ``time``. Its attribute ``note`` says what was taken and what was set aside.

        References
        ----------
        Van Coile et al. 2011; for the fire load, EN 1991-1-2, Annex E.

        Examples
        --------
        >>> import fireprob as fp
        >>> slab = fp.members.Slab(thickness=200, cover=35, bar_diameter=10, steel_area=785, concrete_strength=30,
        ...                        yield_strength=fp.distributions.lognormal(560, 30), characteristic_yield=500)
        >>> slab.design_resistance(fp.fires.iso834(), time=[0, 180]).values.round()
        array([60., 37.])
        """
        steel_factor = checks.number("gamma_s", gamma_s, _PARTIAL_FACTOR)
        strengths = {name: f_yk / steel_factor for name, f_yk in self._characteristic_steels().items()}
        strengths["concrete_strength"] = self._f_ck / checks.number("gamma_c", gamma_c, _PARTIAL_FACTOR)
        replaced = ["steel_retention", "concrete_retention", "profile_retention", "model_uncertainty"]
        replaced += ["concrete_modulus"]
        replaced = [name for name in replaced if hasattr(self, name)]
        return design_value(self, self.as_designed(), fire, time, strengths, replaced, gamma_c=gamma_c, gamma_s=gamma_s)


class InBending(ConcreteMember):
    long_name = "moment capacity"
    alias = "moment"

    @documented(DESIGN, _FACTORS)
    def design_moment(self, fire: Fire, time: ArrayLike, *, gamma_c: float = 1, gamma_s: float = 1) -> xr.DataArray:
        """M_Rd,fi,t: ``design_resistance`` under the name that it has in bending.

        Returns
        -------
        xarray.DataArray
            In kNm, or kNm per metre of a slab, over ``time``. Its attribute ``note`` says what was taken.

        Examples
        --------
        >>> import fireprob as fp
        >>> slab = fp.members.Slab(thickness=200, cover=35, bar_diameter=10, steel_area=785, yield_strength=500,
        ...                        concrete_strength=30)
        >>> slab.design_moment(fp.fires.iso834(), time=180).values.round()
        array([37.])
        """
        return self.design_resistance(fire, time, gamma_c=gamma_c, gamma_s=gamma_s).rename("design_moment")
