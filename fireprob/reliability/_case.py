"""A member under a fire and a load: its inputs, and its limit state over time."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity, quantity
from .._core.runtime import Client, Outputs, Values, map_samples, require_memory, sample_count
from ..distributions._internal import Correlation, Input, Inputs, Sampler, is_random, nominal, with_mean
from ..fires import Fire
from ..materials._internal import merged_flags, range_notes, unconfirmed_note
from ..members import Custom, Load, Member
from ..members._internal import LOWEST, Model, as_load, member_notes, safety_margin, warn_of_other_class
from ._estimators._estimate import USUAL_COV
from ._estimators._limit import MEMBER, SLOW_MEMBER, LimitState, OverTime, PlainSample
from ._estimators._methods import COUNTING, check_target, estimate
from ._notes import model_uncertainty

_KEPT = {"std": "standard deviation", "cov": "coefficient of variation"}
_PILOT = 1000  # samples
_RARE = 0.01  # below this pf, counting 10,000 samples misses the usual target, and importance sampling decides


@dataclass(frozen=True)
class Case:
    member: Member
    fire: Fire
    load: Load

    @classmethod
    def of(cls, member: Member, fire: Fire, load: Load | Input) -> Case:
        checks.instance("member", member, Member, "a member from fireprob.members")
        case = cls(member, fire, as_load(load))
        case.inputs()  # refuses anything that is not a fire
        return case

    def inputs(self) -> Inputs:
        return self.member.inputs_in(self.fire).joined(self.load.inputs_on(self.member.units))

    def full_name(self, name: str) -> str:
        """A point's name stands for its depth."""
        names = [each for each in self.inputs() if not each.endswith("_score")]
        if name not in names and f"{name}_depth" in names:
            return f"{name}_depth"
        return checks.choice("input", name, names)

    def quantity_of(self, name: str) -> Quantity:
        return self.inputs().quantities[self.full_name(name)]

    def with_mean(self, name: str, mean: float, keep: str = "std") -> Case:
        """The case with one input moved. A distribution keeps its ``"std"`` or its ``"cov"``."""
        old = self.inputs()[self.full_name(name)]
        if checks.choice("keep", keep, _KEPT) == "std" or not is_random(old):
            return self.with_input(name, with_mean(old, mean))
        old_mean = nominal(old)
        if old_mean == 0 or mean / old_mean < 0:
            raise ValueError(
                f"keep = 'cov' scales {name}, which cannot take its mean from {old_mean:g} to {mean:g}. Use keep='std'."
            )
        scalable: Any = with_mean(old, old_mean)  # scipy's own distributions cannot be multiplied
        return self.with_input(name, scalable * (mean / old_mean))

    def kept(self, name: str, keep: str) -> str:
        """A sentence on what ``with_mean`` keeps."""
        value: Any = self.inputs()[self.full_name(name)]
        if not is_random(value):
            return f"{name} is a fixed number at each value."
        spread = with_mean(value, nominal(value)).std()  # type: ignore[union-attr]
        if keep == "cov":
            size = f"{abs(spread / nominal(value)):.3g}"
        else:
            size = f"{spread:.4g}{checks.unit_suffix(self.quantity_of(name))}"
        return f"Each value is the mean of {name}, which keeps its {_KEPT[keep]} of {size}."

    def with_input(self, name: str, value: Input) -> Case:
        name = self.full_name(name)
        parts = {"load": self.load, "fire": self.fire}
        owner = next((part for part, each in parts.items() if name in each.named_inputs()), "member")
        moved = replace(self, **{owner: getattr(self, owner).with_input(name, value)})
        if not math.isclose(nominal(moved.inputs()[name]), nominal(value), rel_tol=1e-6, abs_tol=1e-9):
            raise ValueError(f"input = {name!r} cannot be changed: it is not a declared field of the {owner}.")
        return moved

    def model_uncertainty(self) -> str:
        """The sentence that a result records. Warns where an uncertainty is counted twice, or is another model's."""
        warn_of_other_class(self.member, self.load.resistance_uncertainty)
        has_own_inputs = isinstance(self.member, Custom) and any(map(is_random, self.member.inputs.values()))
        models = [each.value for each in self.member.properties().values()]
        return f"{model_uncertainty(self.inputs(), has_own_inputs)} {unconfirmed_note(models)}".strip()

    def notes(self) -> dict[str, str]:
        """What every result says of its case, as attributes."""
        notes = {"model_uncertainty": self.model_uncertainty(), "load_note": self.load.note}
        return {name: text for name, text in notes.items() if text} | member_notes(self.member)

    def description(self) -> dict[str, Any]:
        return {"member": self.member.description(), "fire": self.fire, "inputs": self.inputs().description()}


class Options(NamedTuple):
    """How an analysis estimates. ``analyse`` describes all but the last two, which tell what a question can spare."""

    method: str = "auto"
    samples: int | None = None
    seed: int | None = None
    correlation: Correlation = None
    target_cov: float | None = None
    client: Client | None = None
    sought_beta: float | None = None  # the target of a search
    needs_sample: bool = True  # False where only the estimates are used

    def checked(self) -> Options:
        """With a seed drawn where there is none, so that every run of one question shares it."""
        return self._replace(
            samples=None if self.samples is None else checks.count("samples", self.samples),
            seed=checks.seed(self.seed),
            target_cov=check_target(self.method, self.target_cov, USUAL_COV),
        )

    def description(self) -> dict[str, Any]:
        settings = {"method": self.method, "samples": self.samples, "target_cov": self.target_cov}
        return settings | {"correlation": repr(self.correlation)}


class MemberSample(NamedTuple):
    """The plain sample that a result holds."""

    scores: Array  # over (sample, random input)
    data: xr.Dataset  # the inputs and the member's outputs
    lowest: Array  # the lowest resistance so far, over (sample, time)
    margin: Array  # of that resistance


def checked_end(end: float, fire: Fire) -> float:
    """The latest time that a search looks at, which the fire must reach."""
    end = checks.number("end", end, quantity("time")._replace(low=1))
    try:
        fire.check_time(np.array([end]))
    except ValueError as error:
        raise ValueError(f"The search runs to end = {end:g} min, but: {error} Pass an earlier end.") from None
    return end


def outputs_of(
    model: Model, values: Values, time_indices: Array, client: Client | None, lowest: bool = True
) -> Outputs:
    """At some of the model's times, with the lowest resistance so far or else the one at each time."""
    function = partial(model.lowest if lowest else model, time_indices=time_indices)
    is_large = sample_count(values) > model.chunk  # a round trip to a cluster costs more than a small batch
    return map_samples(function, values, model.chunk, "Capacity", client if is_large else None)


def point_temperatures(outputs: Outputs) -> list[Array]:
    """Each point, or row of points, over (sample, time, point)."""
    return [np.atleast_3d(each) for name, each in outputs.items() if name.endswith("_temperature")]


class Study:
    """A case at some times, or with None at burnout, ready for the estimators."""

    def __init__(self, case: Case, time: Array | None, options: Options) -> None:
        self.case = case
        self.options = options = options.checked()
        self.seed = checks.seed(options.seed)
        self.is_burnout = time is None
        self.time = np.array([case.fire.burnout_time()]) if time is None else time
        # Before the model is made, since that may solve the heat at every time.
        asked = options.samples or 1000
        require_memory(4 * asked * self.time.size, f"{asked:,} samples at {self.time.size:,} times")
        self.sampler = Sampler(case.inputs(), options.correlation)
        self.model = Model(case.member, case.fire, self.time, so_far=True)
        self.samples = options.samples or (1000 if self.model.is_slow else case.member.usual_samples)
        self.likeliest_failures: list[Array] = []  # their scores, where an estimate sought them

    def settings(self) -> dict[str, Any]:
        return self.options._replace(samples=self.samples).description() | self.case.description()

    def outputs(self, values: Values, time_indices: Array, lowest: bool = True) -> Outputs:
        return outputs_of(self.model, values, time_indices, self.options.client, lowest)

    def mean_temperature(self, values: Values, time_indices: Array) -> Array:
        """Of the member's points, over (sample, time); 0 where it reports none."""
        outputs = self.outputs(values, time_indices, lowest=False)
        means = [each.mean(axis=2) for each in point_temperatures(outputs)]
        return np.mean(means, axis=0) if means else np.zeros_like(outputs["resistance"])

    def margin(self, values: Values, time_indices: Array) -> Array:
        return safety_margin(values, self.outputs(values, time_indices)["resistance"])

    def limit_state(self, margin: OverTime | None = None, is_cumulative: bool = True) -> LimitState:
        return LimitState(
            self.sampler,
            margin or self.margin,
            effort=SLOW_MEMBER if self.model.is_slow else MEMBER,
            labels=[" at burnout"] if self.is_burnout else [f" at {each:g} min" for each in self.time],
            heat=self.mean_temperature,
            time=self.time,
            is_cumulative=is_cumulative,
            sought_beta=self.options.sought_beta,
        )

    def sample(self) -> MemberSample:
        """The plain sample. One that is not needed for itself may stop at a pilot."""
        options = self.options
        if not options.needs_sample and options.method == "auto" and options.samples is None and self.samples > _PILOT:
            pilot = self._sample(_PILOT)
            # Each random fire costs a heat solve, so importance sampling is the cheaper way to the target there.
            has_random_fire = any(map(is_random, self.case.fire.named_inputs().values()))
            if has_random_fire or np.mean(pilot.margin < 0, axis=0).max() < _RARE:
                return pilot
        return self._sample(self.samples)

    def _sample(self, samples: int) -> MemberSample:
        scores = self.sampler.draw(samples, "mc" if self.options.method == "mc" else "lhs", self.seed)
        data = self.model.run(self.sampler, scores, self.options.client)
        lowest = data.get(LOWEST, data.resistance).values
        margin = safety_margin(self.sampler.values(scores), lowest)
        return MemberSample(scores, data.drop_vars(LOWEST, errors="ignore"), lowest, margin)

    def estimate(self, limit: LimitState, scores: Array, margin: Array) -> dict[str, xr.Variable]:
        """Variables over ``time``, given the scores and margins of the plain sample."""
        method = self.options.method
        if method in COUNTING:
            limit.evaluations += len(scores)
        found = estimate(limit, method, self.seed, self.options.target_cov, PlainSample(scores, margin))
        self.likeliest_failures = list(limit.likeliest.values())
        # A rare failure can be far hotter than anything in the plain sample.
        hot = [self.model(self.sampler.values(point[None]), np.array([at])) for at, point in limit.likeliest.items()]
        range_notes(merged_flags(*hot), "at the likeliest failure")
        variables = {name: xr.Variable(("time", "input")[: value.ndim], value) for name, value in found.items()}
        if method == "form":
            variables["input"] = xr.Variable("input", self.sampler.names)
        return variables
