"""The forward model through the surrogate, built once for a case and checked against the real solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import special
from scipy.stats import qmc

from .._core import checks
from .._core.caching import cached_on_values
from .._core.calls import asked_names
from .._core.checks import Array
from .._core.runtime import Outputs, Values, map_samples, progress
from ..distributions._internal import Sampler, nominal, stream
from ..fires import Compartment
from ..heat._internal import Field
from ..materials._internal import Property, retention_table
from ..members import Member
from ..members._internal import Resistance
from . import _kernel, _surrogate
from ._evidence import Evidence, Key, Observation
from ._exact import DISCOLOURATION, Core, ExactModel, residual_moment

POOL = 2**18  # prior draws behind the weights
_WIDENING = 1.35  # training reaches further into the tails than the prior does
_SLAB_RUNS = (4096, 1024)  # to train and to check
_SECTION_RUNS = (512, 256)  # a section's solve costs far more
_USUAL_KEYS: tuple[Key, ...] = (
    ("peak_temperature",),
    ("yield_strength",),
    ("residual_yield", None),
    ("isotherm_depth", DISCOLOURATION, None),
)


def sobol_scores(samples: int, size: int, name: str) -> Array:
    return special.ndtri(qmc.Sobol(size, rng=stream(0, name)).random(samples) + 2.0**-31)


def _predict(arguments: Any, sampler: Sampler, resistance: Resistance | None, modes: Array, given: Values) -> Outputs:
    table, weights = _kernel.predict(np.array(given["scores"], order="C"), *arguments)
    if resistance is None:
        return {"table": table}
    values = sampler.inputs | dict(zip(sampler.names, table.T, strict=False))
    return {"table": table, "residual_moment": residual_moment(resistance, values, Field.mixed(modes, weights))}


class SurrogateModel(ExactModel):
    """The same model through a surrogate that is trained on it, with a pool of prior draws to weigh."""

    def __init__(self, compartment: Compartment, member: Member, residual_steel: Property) -> None:
        super().__init__(compartment, member, residual_steel)
        if not self.sampler.names:
            raise ValueError("No input is random, so evidence has nothing to update. Pass a distribution.")
        training, checking = _SECTION_RUNS if self.has_section else _SLAB_RUNS
        scores = _WIDENING * sobol_scores(training, len(self.sampler.names), "training")
        values = self.sampler.values(scores)
        self.check_scores = self.sampler.draw(checking, "lhs", 0)
        with progress(f"Building the surrogate from {training + checking:,} runs"):
            fields = self.fields(values)
            self.check_fields = self.fields(self.sampler.values(self.check_scores))
        others, costs = self._other_coordinates(values)
        shape = np.broadcast_to(self.fire.shape(values), (training, 4)).copy()
        points = _surrogate.coordinates(shape, np.column_stack([np.empty((training, 0)), *others]))
        # The most extreme fires must not cost the likely ones their accuracy.
        is_of_fire = [name in self.fire.named_inputs() for name in self.sampler.names]
        extremity = np.abs(scores[:, is_of_fire]).max(axis=1, initial=0)
        importance = 1 / (1 + (extremity / 3) ** 6)
        self.surrogate = _surrogate.fit(points, shape[:, _kernel.PEAK], fields, costs, importance)
        self.tables = self._tables(values, others)
        self._pooled: dict[Key, Array] = {}
        self._checked: dict[tuple[Core, ...], Outputs] = {}

    def _other_coordinates(self, values: Values) -> tuple[list[Array], list[float]]:
        """What bears on heating beside the fire, and the cost of a power of each: high where it varies little."""
        names = self.heating.named_inputs()
        thermal = [values[name] for name in self.sampler.names if name in names]
        sizes = [size for size in self.sizes(values) if np.ptp(size) > 0]
        costs = [1.8] * len(thermal) + [3.0 if np.std(size) < 0.05 * size.mean() else 1.8 for size in sizes]
        return thermal + sizes, costs

    def _tables(self, values: Values, others: list[Array]) -> _kernel.Tables:
        names = self.sampler.names
        width, height = self.sizes(values)
        across, up = self.bar_points(values)
        direct = [
            values.get(name, 0.0) for name in (*self.fire.named_inputs(), "yield_strength", "steel_retention_score")
        ]
        needs = np.broadcast_arrays(*direct, width, height, *across.T * width, *up.T * height, *others)
        drawn = np.column_stack([values[name] for name in names] + [np.ones_like(width)])
        scale = np.abs(drawn).max(axis=0)
        # Sizes and bar positions are linear in the inputs, except where spalling lays the bars bare.
        linear = np.linalg.lstsq(drawn / scale, np.column_stack(needs), rcond=None)[0].T / scale
        quantiles = self.sampler.values(np.tile(_kernel.TABLE_SCORES[:, None], len(names)))
        inputs = [quantiles[name] for name in names]
        retention = retention_table(self.member.steel_retention)
        return _kernel.Tables(np.array(inputs), np.ascontiguousarray(linear), len(self.bars), retention)

    def arguments(self, cores: list[Core]) -> tuple[Any, ...]:
        """What ``_kernel.predict`` takes after the scores."""
        modes = self.surrogate.modes
        points = self.core_line(self.faces[0]).up.size
        lines = np.empty((len(cores), points, len(modes)))
        records = np.empty(len(cores), _kernel.CORE)
        for index, core in enumerate(cores):
            line = self.core_line(core.face)
            lines[index] = Field.own(modes).at(line.across, line.up)[:, 0].T
            size = _kernel.HEIGHT if line.is_vertical else _kernel.WIDTH
            records[index] = (core.level, size, line.share, core.is_probe)
        return *self.tables, *self.surrogate, lines, records

    def layout(self, cores: list[Core]) -> dict[str, Any]:
        """Where each quantity stands in a row of the kernel's predictions: an index, or a slice over bars or cores."""
        yield_at = len(self.sampler.names)
        steel_at = yield_at + 2
        residual_at = steel_at + len(self.bars)
        cores_at = residual_at + len(self.bars)
        return {name: index for index, name in enumerate(self.sampler.names)} | {
            "yield_strength": yield_at,
            "peak_temperature": yield_at + 1,
            "steel_temperature": slice(steel_at, residual_at),
            "residual_yield": slice(residual_at, cores_at),
            "isotherm_depth": slice(cores_at, cores_at + len(cores)),
        }

    @cached_property
    def hottest_bar(self) -> int:
        steel = self.predict(self.check_scores, [], capacity=False)["steel_temperature"]
        return int(steel.mean(axis=0).round(3).argmax())

    def keys(self, piece: Evidence) -> dict[str, Key]:
        """What a piece needs of the kernel; for an observation, by the name that its function asks for."""
        if not isinstance(piece, Observation):
            return {"value": piece.key}
        offered: dict[str, Key] = {name: (name,) for name in ("peak_temperature", *self.sampler.names)}
        offered |= {name: (name, None) for name in ("steel_temperature", "residual_yield")}
        offered["max_temperature"] = ("max_temperature", piece.depth, piece.face)
        asked = asked_names(f"The function of the {piece}", piece.function, list(offered | self.inputs))
        if piece.depth is None and "max_temperature" in asked:
            raise ValueError(f"The function of the {piece} asks for max_temperature. Give the depth, in mm.")
        most = self.core_length(self.core_line(self.face(piece.face)), self.sampler.typical()).item()
        if (piece.depth or 0) > most:
            raise ValueError(f"depth = {piece.depth:g} mm is too deep: this member allows 0 to {most:.0f} mm.")
        if not offered.keys() & asked:
            raise ValueError(f"The function of the {piece} asks for nothing that is random, so it tells nothing.")
        return {name: offered[name] for name in asked if name in offered}

    def constants(self, piece: Observation) -> dict[str, float]:
        """The fixed inputs that an observation's function asks for."""
        asked = asked_names("function", piece.function, list(self.keys(piece) | self.inputs))
        return {name: nominal(self.inputs[name]) for name in asked if name not in self.keys(piece)}

    def _core(self, key: Key) -> Core | None:
        match key:
            case ("isotherm_depth", temperature, face):
                return Core(temperature, self.face(face))
            case ("max_temperature", depth, face):
                return Core(depth, self.face(face), is_probe=True)
        return None

    def cores(self, keys: Iterable[Key]) -> list[Core]:
        """The distinct cores among these, after the 300 °C one that every result holds."""
        return list(dict.fromkeys([Core(DISCOLOURATION, self.face(None)), *filter(None, map(self._core, keys))]))

    def cores_for(self, evidence: list[Evidence]) -> list[Core]:
        return self.cores(key for piece in evidence for key in self.keys(piece).values())

    def place_of(self, key: Key, cores: list[Core]) -> int:
        """Where one observed quantity stands in a row of the kernel's predictions."""
        layout = self.layout(cores)
        if core := self._core(key):
            return layout["isotherm_depth"].start + cores.index(core)
        match key:
            case (name, None):
                return layout[name].start + self.hottest_bar
            case (name, bar):
                return layout[name].start + self.bars.index(checks.choice("bar", bar, self.bars))
        return layout[key[0]]

    def portable(self, cores: list[Core], capacity: bool) -> Callable[[Values], Outputs]:
        """The model as a function of ``{"scores": ...}``, without the pool, to send to another process."""
        return partial(
            _predict, self.arguments(cores), self.sampler, self.resistance if capacity else None, self.surrogate.modes
        )

    def predict(self, scores: Array, cores: list[Core], capacity: bool = True) -> Outputs:
        """The inputs and all that follows from them, by name; ``table`` is the kernel's own result."""
        outputs = map_samples(self.portable(cores, capacity), {"scores": scores}, 2048, "Forward model")
        return {name: outputs["table"][:, place] for name, place in self.layout(cores).items()} | outputs

    @cached_property
    def pool(self) -> Array:
        return sobol_scores(POOL, len(self.sampler.names), "pool")

    def pooled(self, keys: list[Key]) -> list[Array]:
        """What each draw of the pool predicts for these observations."""
        if any(key not in self._pooled for key in keys):
            cores = self.cores(keys)
            places = {key: self.place_of(key, cores) for key in (*keys, *_USUAL_KEYS)}
            table = self.predict(self.pool, cores, capacity=False)["table"]
            self._pooled |= {key: table[:, place].copy() for key, place in places.items()}
        return [self._pooled[key] for key in keys]

    def expected(self, evidence: list[Evidence]) -> list[Array]:
        """What each draw of the pool would show in each test. A user's function is never cached."""
        self.pooled([key for piece in evidence for key in self.keys(piece).values()])

        def one(piece: Evidence) -> Array:
            given = {name: self._pooled[key] for name, key in self.keys(piece).items()}
            if not isinstance(piece, Observation):
                return given["value"]
            return piece.expected(given | {name: np.full(POOL, each) for name, each in self.constants(piece).items()})

        return [one(piece) for piece in evidence]

    def errors(self, cores: list[Core], scores: Array | None = None) -> Outputs:
        """Absolute errors against the real solver, at these scores or on prior draws unseen in training."""
        if scores is None and tuple(cores) in self._checked:
            return self._checked[tuple(cores)]
        points = self.check_scores if scores is None else scores
        fields = self.check_fields if scores is None else None
        exact = self.observe(self.sampler.values(points), cores, fields)
        fast = self.predict(points, cores)
        names = ("isotherm_depth", "steel_temperature", "residual_moment")
        probes = [each.is_probe for each in cores]
        errors = {name: np.abs(fast[name] - exact[name]).reshape(len(points), -1) for name in names}
        if any(probes):
            errors["max_temperature"] = errors["isotherm_depth"][:, probes]
            errors["isotherm_depth"] = errors["isotherm_depth"][:, np.logical_not(probes)]
        errors = {name: each.max(axis=1) for name, each in errors.items()}
        if scores is None:
            self._checked[tuple(cores)] = errors
        return errors


_cached = cached_on_values(4)(SurrogateModel)


def surrogate_model(compartment: Compartment, member: Member, residual_steel: Property) -> SurrogateModel:
    """Trained once for each case, and kept."""
    case = ExactModel(compartment, member, residual_steel)  # checks the arguments, and makes a model of a function
    return _cached(compartment, case.member, case.member.steel_retention)
