"""What beams and columns share: the strengths of their materials, and the hot fibres that a kernel is given."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity, stress
from .._core.runtime import Outputs, Values
from ..distributions._internal import Input, Sampler, declared, shown_as
from ..fires import Fire
from ..heat._internal import Field
from ..materials import get
from ..materials._internal import PEAK_STRAIN, Property, Tabulated, declared_property
from ..sections._internal import REINFORCEMENT, STRUCTURAL_STEEL, SteelLaw
from ._concrete import STEEL_MODULUS, YIELD_STRENGTH, characteristic, hot_steel, warn_of_double_scatter
from ._heated_layout import HeatedLayout
from ._laws import ConcreteSamples, HotSteel
from ._model import SampledProperty

_PROFILE_STRENGTH = stress("yield strength of the structural steel at 20 °C", 50, 2500)
_OF_BARS = ("yield_strength", "steel_retention", "characteristic_yield")
_OF_THE_PROFILE = ("profile_strength", "profile_retention", "characteristic_profile")


class Retentions(NamedTuple):
    steel: SampledProperty
    concrete: SampledProperty
    profile: SampledProperty | None = None


class Heated(NamedTuple):
    """What the resistance function of a section gets."""

    steel: Array  # the bars' highest temperatures, over (sample, time, bar); None without bars
    field: Field
    retentions: Retentions
    given: Values  # the inputs, each over (sample, 1)
    profile: Any = None  # the structural steel's, over (sample, time, fibre)


class Steel(NamedTuple):
    """Fibres of steel: the bars, then the structural steel. The last dimension of each array runs over them."""

    x: Array  # over (sample, fibre), in mm from the lower left of the heated section's box
    y: Array
    area: Array  # mm²
    temperature: Array  # over (sample, time, fibre), in °C
    expansion: Array  # the thermal strain
    law: HotSteel


def concrete_share(field: Field) -> Array:
    """Of each cell, over (1 or mode, 1 or time, row, column)."""
    return np.ones((1, 1, *field.modes.shape[2:]), np.float32) if field.share is None else field.share


@dataclass(frozen=True, kw_only=True)
class Prism(HeatedLayout):
    """A member whose section is the same all along it.

    Parameters
    ----------
    yield_strength
        The bars' real strength at 20 °C: a distribution with its mean, or a number that has no scatter. Leave it out
        where there are no bars.
    steel_modulus
        Of the bars at 20 °C.
    concrete_modulus
        At 20 °C. It scales the strains of the Eurocode's law so that its initial slope is this modulus. With None
        that slope is the law's own, 1.5 f_c / 0.0025.
    profile_strength
        The real yield strength at 20 °C of the section's ``"steel"`` parts, such as a tube or an I-section. Their
        modulus is 210,000 MPa, and they do not buckle locally.
    profile_retention
        Their strength over its value at 20 °C, in place of the curve of EN 1993-1-2: a model, its name, a function of
        °C or a number.
    characteristic_profile
        Their f_yk in MPa, for the design value. With None, the 5 % fractile of the strength.
    """

    yield_strength: Input | None = declared(YIELD_STRENGTH, None)  # type: ignore[assignment]
    steel_modulus: Input = declared(stress("steel modulus at 20 °C", 100_000, 300_000), STEEL_MODULUS)
    concrete_modulus: Input | None = declared(stress("concrete modulus at 20 °C", 2000, 150_000), None)
    profile_strength: Input | None = declared(_PROFILE_STRENGTH, None)
    profile_retention: Property | None = declared_property("retention", None)
    characteristic_profile: float | None = shown_as(Quantity("characteristic strength of the structural steel", "MPa"))

    first_inputs = (
        *("cover", "top_cover", "width", "height", "area_factor", "steel_modulus", "yield_strength"),
        *("concrete_strength", "model_uncertainty", "spalling", "concrete_modulus"),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_strengths(_OF_BARS, "bars", bool(self.bars), "A tube or an I-section takes profile_strength.")
        has_profile = self._profile is not None
        self._check_strengths(_OF_THE_PROFILE, '"steel" parts', has_profile, "Bars take yield_strength.")
        if self.characteristic_profile is not None:
            checks.number("characteristic_profile", self.characteristic_profile, _PROFILE_STRENGTH)
        warn_of_double_scatter(self, profile_strength="profile_retention")

    def _check_strengths(self, names: tuple[str, ...], steel: str, is_there: bool, hint: str) -> None:
        if is_there and getattr(self, names[0]) is None:
            raise ValueError(f"The section has {steel}, so give their {names[0]} in MPa.")
        for name in names:
            if not is_there and getattr(self, name) is not None:
                raise ValueError(f"{name} is of {steel}, and this section has none. {hint}")

    def properties(self) -> dict[str, Tabulated]:
        if self._profile is None:
            return super().properties()
        retention = get(STRUCTURAL_STEEL.yield_strength) if self.profile_retention is None else self.profile_retention
        return super().properties() | {"profile_retention": Tabulated("profile_retention", retention)}

    def as_designed(self) -> Self:
        return replace(super().as_designed(), concrete_modulus=None, profile_retention=None)

    def _characteristic_steels(self) -> dict[str, float]:
        found = super()._characteristic_steels() if self.bars else {}
        if self.profile_strength is not None:
            found["profile_strength"] = characteristic(self.profile_strength, self.characteristic_profile)
        return found

    def strain_scale(self, given: Values) -> Array:
        """By how much a ``concrete_modulus`` stiffens the Eurocode's law, over (sample, 1).

        :meta private:
        """
        code_modulus = 1.5 * given["concrete_strength"] / PEAK_STRAIN(np.array(20.0))
        return given.get("concrete_modulus", code_modulus) / code_modulus

    def _concrete_samples(self, heated: Heated) -> ConcreteSamples:
        given = heated.given
        retention = heated.retentions.concrete
        retention.note(given["initial"][:, 0], heated.field.hottest())
        strength = retention.factor * given["concrete_strength"][:, 0]
        assert retention.table is not None
        rows = np.full(len(strength), retention.row, float)
        return ConcreteSamples(strength, self.strain_scale(given).ravel(), rows, retention.table)

    def _expansion(self, law: SteelLaw, temperature: Array) -> Array:
        """A cooled member has shrunk back, and a beam's thermal strains are left out."""
        return np.zeros_like(temperature) if self.cooled or self._bends_in_a_plane else law.expansion(temperature)

    def _hot_bars(self, heated: Heated) -> Steel:
        given = heated.given
        law = REINFORCEMENT[self.steel]
        temperature = heated.steel
        strength = given["yield_strength"]
        hot = hot_steel(law, temperature, heated.retentions.steel, strength, given["steel_modulus"], self.cooled)
        x, y = self.heated_axes(given)
        return Steel(x, y, self.bar_areas(given), temperature, self._expansion(law, temperature), hot)

    def _hot_profile(self, heated: Heated) -> Steel:
        fibres = self._profile
        assert fibres is not None and heated.retentions.profile is not None
        law = STRUCTURAL_STEEL
        temperature = heated.profile
        strength = heated.given["profile_strength"]
        hot = hot_steel(law, temperature, heated.retentions.profile, strength, law.cold_modulus, self.cooled)
        ones = np.ones_like(strength)
        x = ones * (fibres.x - self._box.left)
        y = ones * (fibres.y - self._box.bottom)
        return Steel(x, y, ones * fibres.area, temperature, self._expansion(law, temperature), hot)

    def _steel(self, heated: Heated) -> Steel:
        kinds = [self._hot_bars(heated)] if self.bars else []
        kinds += [] if self._profile is None else [self._hot_profile(heated)]

        def joined(arrays: tuple[Array, ...]) -> Array:
            return np.ascontiguousarray(np.concatenate(arrays, axis=-1), float)

        *arrays, laws = zip(*kinds, strict=True)
        return Steel._make([*map(joined, arrays), HotSteel(*map(joined, zip(*laws, strict=True)))])

    def mean_state(self, fire: Fire, time: ArrayLike) -> Heated:
        """What the resistance function gets for one sample at the means.

        :meta private:
        """
        times = checks.vector("time", time)
        inputs = self.inputs_in(fire)
        values = Sampler(inputs).typical()
        heat = self.heating.solver(fire, inputs, times, True)(values, np.arange(times.size))
        retentions = Retentions(*(SampledProperty(each, values) for each in self.properties().values()))
        given = {name: np.full((1, 1), value, float) for name, value in values.items()}
        steel: Any = heat.get("steel")
        return Heated(steel, heat["field"], retentions, given, heat.get("profile"))

    def _capacity(self, heated: Heated) -> Outputs:
        """``resistance`` over (sample, time) with no model uncertainty, and what else the member reports."""
        raise NotImplementedError

    def resistance(
        self,
        steel: Any = None,
        field: Any = None,
        steel_retention: Any = None,
        concrete_retention: Any = None,
        profile: Any = None,
        profile_retention: Any = None,
        **given: Any,
    ) -> Outputs:
        """The member's function of its temperatures and inputs, which ``Heated`` describes.

        :meta private:
        """
        retentions = Retentions(steel_retention, concrete_retention, profile_retention)
        found = self._capacity(Heated(steel, field, retentions, given, profile))
        found["resistance"] = given["model_uncertainty"] * found["resistance"]
        if steel is not None:
            found["steel_temperature"] = steel
        if profile is not None:
            found["profile_temperature"] = profile.max(axis=2)
        return found
