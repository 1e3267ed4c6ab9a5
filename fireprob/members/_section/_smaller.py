"""The heating of a rectangle that loses an even layer at once: a smaller rectangle, with meshes for bare bars."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.calls import ask
from ..._core.checks import Array
from ..._core.runtime import Values
from ...distributions._internal import Inputs, nominal
from ...fires import Fire
from ...heat import InSection
from ...heat._internal import Solid, Solver
from .._spalling import WithBareBars, bareness, even_loss

# The shares of its diameter by which a bar stands out in the meshes that all samples share.
_NODES = np.array([0.04, 0.15, 0.3, 0.5, 0.7, 0.85, 1.01])


@dataclass(frozen=True, kw_only=True)
class Smaller(InSection):
    meshed: Solid  # the same loss, on a mesh that holds the bare bars
    covers: Callable[..., Array]  # from the inputs by name, to the heated faces, over (across or up, sample, bar)
    diameters: tuple[float, ...]

    def solver(self, fire: Fire, inputs: Inputs, time: Array, with_field: bool) -> Solver:
        concrete = super().solver(fire, inputs, time, with_field)
        bare = self.meshed.solver(fire, inputs, time, False)
        if bare.is_slow and not concrete.is_slow:
            bare = _SharedMeshes(self, concrete, fire, inputs, time)
        return WithBareBars(concrete, bare, self._bareness)

    def standing_out(self, **given: Any) -> Array:
        """In mm, over (across or up, sample, bar); below 0 for a bar that is covered."""
        return even_loss(given) - self.covers(**given)

    def _bareness(self, **given: Any) -> Array:
        return bareness(self.standing_out(**given).max(axis=0), np.array(self.diameters))[:, None]


def _bare_share(standing_out: Array, diameter: float) -> Array:
    """Of a bar's perimeter, from how far it stands out of two faces that meet at a right angle."""
    half_angles = np.arccos(np.clip(1 - 2 * standing_out / diameter, -1, 1))
    overlap = np.clip(half_angles.sum(axis=0) - np.pi / 2, 0, 2 * half_angles.min(axis=0))
    return np.minimum((2 * half_angles.sum(axis=0) - overlap) / (2 * np.pi), 1)


class _SharedMeshes:
    """Bare bars where only sizes and depths are random. A mesh for each sample would take minutes in a study.

    A bar is interpolated between meshes of the mean section in which more and less of its perimeter is bare. The part
    that is still embedded also follows its own sample's concrete, which is hotter nearer to a corner.
    """

    chunk = 1000
    is_slow = False

    def __init__(self, heating: Smaller, concrete: Solver, fire: Fire, inputs: Inputs, time: Array) -> None:
        self._heating = heating
        self._concrete = concrete
        self._means = {name: nominal(value) for name, value in inputs.items() if name != "spalling_score"}
        self._meshed = heating.meshed.solver(fire, Inputs(self._means, inputs.quantities), time, False)
        self._covers = ask("Spalling", heating.covers, self._means)[:, 0]
        self._every_time = np.arange(time.size)
        self._solved: dict[tuple[float, bool], Array] = {}

    def _mean_section(self, layer: float, current: bool) -> Array:
        """The bars on the mesh and in plain concrete, over (those two, time, bar)."""
        key = round(layer, 6), current
        if key not in self._solved:
            values = self._means | {"spalling": key[0]}
            solvers = self._meshed, self._concrete
            self._solved[key] = np.concatenate([each(values, self._every_time, current)["steel"] for each in solvers])
        return self._solved[key]

    def __call__(self, values: Values, time_indices: Array, current: bool = False) -> dict[str, Any]:
        in_concrete = self._concrete(values, time_indices, current)["steel"]
        standing_out = ask("Spalling", self._heating.standing_out, values)
        steel = np.zeros_like(in_concrete)
        for bar, diameter in enumerate(self._heating.diameters):
            share = _bare_share(standing_out[..., bar], diameter)
            layers = self._covers[:, bar].min() + _NODES * diameter
            nodes, first = np.unique(_bare_share(layers - self._covers[:, bar, None], diameter), return_index=True)
            for node, layer in zip(nodes, layers[first], strict=True):
                weight = np.interp(share, nodes, nodes == node) * (share > 0)
                if weight.any():
                    meshed, concrete = self._mean_section(layer, current)[:, time_indices, bar]
                    steel[..., bar] += weight[:, None] * (meshed + (1 - node) * (in_concrete[..., bar] - concrete))
        return {"steel": steel}
