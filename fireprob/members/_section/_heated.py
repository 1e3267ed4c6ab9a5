"""A section in a fire: the hot fibres that a kernel is given."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._core.checks import Array
from ..._core.runtime import Values
from ...heat._internal import Field
from ...sections._internal import STRUCTURAL_STEEL
from .._hot_steel import hot_steel
from .._laws import ConcreteSamples, HotSteel
from .._model import SampledProperty
from ._section import HotSection


class Retentions(NamedTuple):
    steel: SampledProperty
    concrete: SampledProperty
    profile: SampledProperty | None = None


class Steel(NamedTuple):
    """Fibres of steel: the bars, then the structural steel. The last dimension of each array runs over them."""

    x: Array  # over (sample, fibre), in mm from the lower left of the heated section's box
    y: Array
    area: Array  # mm²
    temperature: Array  # over (sample, time, fibre), in °C
    law: HotSteel


def concrete_share(field: Field) -> Array:
    """Of each cell, over (1 or mode, 1 or time, row, column)."""
    return np.ones((1, 1, *field.modes.shape[2:]), np.float32) if field.share is None else field.share


class Heated(NamedTuple):
    """Some samples of a section at some times. Its temperatures are the highest so far."""

    section: HotSection
    given: Values  # the inputs, each over (sample, 1)
    retentions: Retentions
    field: Field
    steel: Any  # the bars' temperatures, over (sample, time, bar); None without bars
    profile: Any  # the structural steel's, over (sample, time, fibre); None without any
    now: Heated | None = None  # the same with the temperatures at those times, where they were asked for

    def cell_temperatures(self) -> Array:
        """Over (sample, time, row, column)."""
        field = self.field
        return np.einsum("sm,smtrc->strc", field.weights, field.modes[field.index], optimize=True)

    def concrete(self) -> ConcreteSamples:
        given = self.given
        retention = self.retentions.concrete
        retention.note(given["initial"][:, 0], self.field.hottest())
        strength = retention.factor * given["concrete_strength"][:, 0]
        assert retention.table is not None
        rows = np.full(len(strength), retention.row, float)
        return ConcreteSamples(strength, self.section.strain_scale(given).ravel(), rows, retention.table)

    def bars(self) -> Steel:
        section = self.section
        given = self.given
        cold = given["yield_strength"], given["steel_modulus"]
        law = hot_steel(section.steel, self.steel, self.retentions.steel, *cold, section.cooled)
        return Steel(*section.heated_axes(given), section.bar_areas(given), self.steel, law)

    def _structural_steel(self) -> Steel:
        section = self.section
        fibres = section.profile
        assert fibres is not None and self.retentions.profile is not None
        cold = self.given["profile_strength"], STRUCTURAL_STEEL.cold_modulus
        law = hot_steel(STRUCTURAL_STEEL, self.profile, self.retentions.profile, *cold, section.cooled)
        ones = np.ones_like(self.given["profile_strength"])
        x = ones * (fibres.x - section.box.left)
        y = ones * (fibres.y - section.box.bottom)
        return Steel(x, y, ones * fibres.area, self.profile, law)

    def all_steel(self) -> Steel:
        kinds = [] if self.steel is None else [self.bars()]
        kinds += [] if self.profile is None else [self._structural_steel()]

        def joined(arrays: tuple[Array, ...]) -> Array:
            return np.ascontiguousarray(np.concatenate(arrays, axis=-1), float)

        *arrays, laws = zip(*kinds, strict=True)
        return Steel._make([*map(joined, arrays), HotSteel(*map(joined, zip(*laws, strict=True)))])
