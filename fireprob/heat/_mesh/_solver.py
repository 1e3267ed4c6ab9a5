"""The driver of a section of any shape. Each solve gives the temperatures at all nodes, and points are read there."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ..._core.checks import Array
from ..._core.runtime import Outputs, Values, sample_count
from ...distributions._internal import Inputs
from ...fires import Fire
from .._body import Body
from .._driver import CURRENT, HIGHEST, SolidDriver, solved_once
from .._field import Field
from .._heating import Solid
from ._conduction import Conduction, one_by_one
from ._mesh import Mesh, mesh_of


class ShapeDriver(SolidDriver):
    solves_at_points = False

    def __init__(
        self, heating: Solid, body: Body, fire: Fire, inputs: Inputs, time: Array, with_field: bool, refine: float = 1
    ) -> None:
        super().__init__(heating, inputs, time, with_field)
        self.body = body
        self.prefixes = body.prefixes
        materials = {region.prefix: region.material or heating.material for region in body.regions}
        self.conduction = Conduction(fire, materials, inputs, min(self.size.values()), time.max(), refine)
        self.refine = self.conduction.refine
        self.batch = max(1, int(16 / self.refine**3))
        self.is_slow = self.conduction.is_random
        self.is_shared = not self.is_slow

    @cached_property
    def mesh(self) -> Mesh:
        return mesh_of(self.body, *self.conduction.grading)

    def key(self) -> Any:
        return self.conduction.key(), self.body

    def _at_nodes(self, values: Values, time: Array, *wanted: str) -> Outputs:
        conduction = self.conduction
        network = self.mesh.network
        prefixes = self.prefixes

        def solve(own: Values) -> Outputs:
            history = conduction.history(network, prefixes, own, conduction.steps(own, time.max()))
            highest = history.highest(time)
            found = {name: (highest if name == HIGHEST else history.at(time))[None] for name in wanted}
            return found | conduction.range_flags(network, prefixes, own, highest)

        return one_by_one(solve, values, sample_count(values))

    def everywhere(self, values: Values, time: Array, wanted: str) -> Outputs:
        return self._at_nodes(values, time, wanted)

    def temperatures(self, values: Values, time: Array, *places: Any) -> Outputs:
        """``places`` mark the points of one time's result that lie inside, and give their stencil. The rest is NaN."""
        is_inside, stencil = places
        heat = self._at_nodes(values, time, CURRENT, HIGHEST)
        for name in CURRENT, HIGHEST:
            found = np.full((*heat[name].shape[:2], *is_inside.shape), np.nan)
            found[:, :, is_inside] = stencil.read(heat[name])
            heat[name] = found
        return heat

    def _at_cells(self, at_nodes: Array) -> Array:
        return self.mesh.at_cells.read(at_nodes).reshape(*at_nodes.shape[:2], *self.body.cells.share.shape)

    def fields(self, values: Values) -> Outputs:
        heat = solved_once(self, HIGHEST) if self.is_shared else self.everywhere(values, self.time, HIGHEST)
        return heat | {HIGHEST: self._at_cells(heat[HIGHEST])}

    def read(self, values: Values, field: Field) -> dict[str, Any]:
        """The modes of this ``field`` are over nodes, and those of the member's over cells."""
        at_nodes = field.modes
        box = self.body.box

        def at_points(across: Array, up: Array) -> Array:
            is_fixed = (across == across[0]).all(axis=0) & (up == up[0]).all(axis=0)
            found = np.empty((len(across), at_nodes.shape[1], across.shape[1]))
            # Points that are the same in every sample are looked for once.
            for chosen, rows in ((is_fixed, slice(1)), (~is_fixed, slice(None))):
                x = box.left + box.width * across[rows, chosen]
                y = box.bottom + box.height * up[rows, chosen]
                found[..., chosen] = self.mesh.stencil(x, y).read(at_nodes)
            return found

        found: dict[str, Any] = self.heating.at_points(values, at_points) if self.heating.offers() != ["field"] else {}
        if self.with_field:
            found["field"] = field._replace(modes=self._at_cells(at_nodes), share=self.body.cells.share[None, None])
        return found
