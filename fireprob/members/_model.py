"""A member in a fire: its heating and its resistance function, joined into one pure function of sampled inputs."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from .._core.calls import ask, asked_names, checked_result, shown
from .._core.checks import Array
from .._core.labels import attributes
from .._core.quantities import COLDEST, HOTTEST
from .._core.runtime import Client, Outputs, Values, map_samples, require_memory, sample_count, take
from ..distributions._internal import Sampler, nominal
from ..fires import Fire
from ..materials._internal import Tabulated, merged_flags, range_flags, range_notes, row_and_factor
from ._modelled import LOWEST, Modelled, member_notes

FUNCTION = "The resistance function"


class SampledProperty:
    """A property as the resistance function gets it: a function of °C that gives each sample its own curve.

    A compiled kernel takes ``table``, ``row`` and ``factor`` instead, and calls ``note`` with what it read.
    """

    def __init__(self, tabulated: Tabulated, values: Values) -> None:
        self._tabulated = tabulated
        self._values = values
        self.table = tabulated.table
        self.row, self.factor = row_and_factor(tabulated.name, values)
        self.flags: Outputs = {}

    def note(self, coldest: Any, hottest: Any) -> None:
        self.flags = merged_flags(self.flags, range_flags([self._tabulated.value], coldest, hottest))

    def __call__(self, temperature: Any) -> Array:
        given = np.clip(np.atleast_2d(temperature), COLDEST, HOTTEST)
        given = np.broadcast_to(given, (sample_count(self._values), *given.shape[1:]))
        others = tuple(range(1, given.ndim))
        self.note(given.min(axis=others), given.max(axis=others))
        return self._tabulated(self._values, given)


class Resistance:
    """A member's function with its properties tabulated. ``weakest`` lets no retention factor recover."""

    def __init__(self, member: Modelled, weakest: bool = False) -> None:
        self.member = member
        self.properties = member.properties()
        self.asked = asked_names(FUNCTION, member.resistance, member.offers())
        start = nominal(member.heating.surface.initial)
        self.recovers = weakest and any([each.stop_recovery(start) for each in self.properties.values()])

    def __call__(self, values: Values, heat: dict[str, Any], time: Array, between: Array | None = None) -> Outputs:
        """``resistance`` over (sample, time), what else the member reports, and the range marks.

        ``between`` marks the times that serve only to find the lowest value so far. There a costly function
        may return any lower value that it has by the next unmarked time. It may also return ``LOWEST`` itself.
        """
        shape = (sample_count(values), time.size)
        properties = {name: SampledProperty(each, values) for name, each in self.properties.items()}
        offered = {name: heat[name] for name in self.member.heating.offers() if name in heat}
        marks = np.zeros(time.size, bool) if between is None else between
        clock = {"time": np.broadcast_to(time, shape), "between": marks, "so_far": between is not None}
        found = ask(FUNCTION, self.member.resistance, values, **clock | offered | properties)
        points = {name: each for name, each in offered.items() if getattr(each, "ndim", 0) == 2}
        if not (isinstance(found, dict) and "resistance" in found):
            found = {"resistance": found} | {f"{name}_temperature": each for name, each in points.items()}

        def where(sample: int, time_index: int) -> str:
            temperatures = {name: each[sample, time_index] for name, each in points.items()}
            inputs = {name: value for name, value in take(values, sample).items() if name in self.asked}
            return shown({"time": time[time_index]} | temperatures | inputs)

        is_steady = not {"time", *offered} & set(self.asked)
        shapes = [shape, (shape[0], 1), ()] if is_steady else [shape]
        found["resistance"] = checked_result(FUNCTION, found["resistance"], shapes, where)
        flags = merged_flags(heat, *(each.flags for each in properties.values()))
        return found | {name: np.broadcast_to(marks, shape[0]) for name, marks in flags.items()}


class Model:
    """All that the estimators know of a member. ``time_indices`` are positions in ``time``.

    ``so_far`` prepares ``lowest``, the lowest resistance so far; ``recovers`` tells whether that can differ from a
    plain call. A member that ``may_recover`` is then also looked at on a ladder of earlier times. Any other falls as it
    heats, so it is enough to keep its retention factors from rising again.
    """

    def __init__(self, member: Modelled, fire: Fire, time: Array, so_far: bool = False) -> None:
        self.member = member
        self.fire = fire
        self.time = time
        self.inputs = member.inputs_in(fire)
        self._now = self._weakest = Resistance(member)
        if so_far and not member.may_recover:
            self._weakest = Resistance(member, weakest=True)
        self._looks_back = so_far and member.may_recover
        self.recovers = self._looks_back or self._weakest.recovers
        earlier = member.earlier_times(fire, time.max()) if self._looks_back else np.empty(0)
        self._solved_times = np.union1d(time, earlier)
        self._solved_index = np.searchsorted(self._solved_times, time)  # of each of ``time``
        self._heat = member.heating.solver(fire, self.inputs, self._solved_times, "field" in self._now.asked)
        self.chunk = self._heat.chunk
        self.is_slow = self._heat.is_slow

    def _at(self, resistance: Resistance, values: Values, time_indices: Array) -> Outputs:
        wanted = self._solved_index[time_indices]
        return resistance(values, self._heat(values, wanted), self._solved_times[wanted])

    def __call__(self, values: Values, time_indices: Array) -> Outputs:
        """``resistance`` and each ``<point>_temperature`` over (sample, time), and range marks over samples."""
        return self._at(self._now, values, time_indices)

    def lowest(self, values: Values, time_indices: Array) -> Outputs:
        """The same, with the lowest resistance so far: what has failed stays failed."""
        if not self._looks_back:
            return self._at(self._weakest, values, time_indices)
        outputs = self._with_lowest(values, time_indices)
        outputs["resistance"] = outputs.pop(LOWEST)
        return outputs

    def _with_lowest(self, values: Values, time_indices: Array) -> Outputs:
        """Both resistances from one heat solve."""
        wanted = self._solved_index[time_indices]
        if not self._looks_back:
            heat = self._heat(values, wanted)
            time = self._solved_times[wanted]
            return self._now(values, heat, time) | {LOWEST: self._weakest(values, heat, time)["resistance"]}
        so_far = np.arange(wanted.max() + 1)
        between = ~np.isin(so_far, wanted)
        outputs = self._now(values, self._heat(values, so_far), self._solved_times[so_far], between)
        outputs[LOWEST] = np.minimum.accumulate(outputs.get(LOWEST, outputs["resistance"]), axis=1)
        return {name: each[:, wanted] if each.ndim > 1 else each for name, each in outputs.items()}

    def run(self, sampler: Sampler, scores: Array, client: Client | None) -> xr.Dataset:
        """The member's outputs at these scores, beside the sampled inputs; and ``LOWEST`` if it ``recovers``."""
        member = self.member
        coordinates = member.coordinates()
        per_time = 3 + len(member.heating.offers()) + sum(map(len, coordinates.values()))
        require_memory(len(scores) * self.time.size * per_time, f"{len(scores):,} samples at {self.time.size:,} times")
        values = sampler.values(scores)
        function = partial(self._with_lowest if self.recovers else self, time_indices=np.arange(self.time.size))
        outputs = map_samples(function, values, self.chunk, "Capacity", client)
        variables: dict[str, Any] = {}
        for name in sorted(outputs.keys() - merged_flags(outputs)):
            dims = ("sample", "time", *coordinates)[: outputs[name].ndim]
            variables[name] = (dims, outputs[name], attributes(member.quantity_of(name)))
        if member.alias:
            variables[member.alias] = variables["resistance"]
        taken = {*variables, *coordinates}
        for name, sampled in sampler.variables(values).items():
            variables[f"input_{name}" if name in taken else name] = sampled
        notes = range_notes(outputs) | self.fire.notes(values) | member_notes(member)
        return xr.Dataset(variables, {"time": self.time, **coordinates}, notes)
