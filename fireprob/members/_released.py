"""Methods that are public only because they were released. Nothing here is used by the package."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.checks import Array
from .._core.runtime import Values
from ..fires import Fire
from ..sections._internal import REINFORCEMENT
from ._hot_steel import hot_steel


class OfConcreteMembers:
    def steel_laws(self: Any, temperature: Array, retention: Any, strength: Array, modulus: Any) -> Array:
        """Yield strength, proportional limit and modulus in MPa, stacked before the temperature's dimensions.

        :meta private:
        """
        return np.array(hot_steel(REINFORCEMENT[self.steel], temperature, retention, strength, modulus, self.cooled))


class OfBeamsAndColumns:
    def bar_areas(self: Any, given: Values) -> Array:
        """In mm², over (sample, bar).

        :meta private:
        """
        return self._hot.bar_areas(given)

    def heated_size(self: Any, given: Values) -> tuple[Array, Array]:
        """The width and height after spalling, each over (sample, 1).

        :meta private:
        """
        return self._hot.heated_size(given)

    def heated_axes(self: Any, given: Values) -> tuple[Array, Array]:
        """x and y of the bars over (sample, bar), from the faces that spalling leaves.

        :meta private:
        """
        return self._hot.heated_axes(given)

    def strain_scale(self: Any, given: Values) -> Array:
        """By how much a ``concrete_modulus`` stiffens the Eurocode's law, over (sample, 1).

        :meta private:
        """
        return self._hot.strain_scale(given)

    def mean_state(self: Any, fire: Fire, time: ArrayLike) -> Any:
        """What the resistance function gets for one sample at the means.

        :meta private:
        """
        return self._heated(fire, time)
