"""One tested member: what a user gives of it, and what the model says of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from .._core import checks
from .._core.checks import Array
from .._core.quantities import Quantity, quantity
from ..distributions._internal import Inputs, Sampler, describe, is_either_or, is_random, nominal
from ..fires import Fire
from ..members._internal import Model
from ..reliability._internal import UNCERTAINTIES, Case, burnout_of, quietly, reaches

Tests = Sequence[Sequence[Any]] | Mapping[str, Sequence[Any]]

_FORM = "(member, load, minutes), followed by 'stopped' if it did not fail, and by its own fire if it has one"
_LADDER = np.r_[0, 5, 10, 15, 20:60:10, 60:240:15, 240:600:30, 600:1441:120].astype(float)  # min
_FINE_STEPS = 12  # between two of those
_LARGEST_BAR = Quantity("diameter of the largest bar", "mm")


@dataclass(frozen=True)
class Tested:
    case: Case
    time: float  # min
    is_stopped: bool

    @classmethod
    def of(cls, test: Sequence[Any], common_fire: Fire | None) -> Self:
        if not isinstance(test, tuple | list) or len(test) < 3:
            raise ValueError(f"{test!r:.60} is not {_FORM}.")
        member, load, minutes, *more = test
        fires = [each for each in more if isinstance(each, Fire)]
        outcomes = [each for each in more if isinstance(each, str)]
        if len(fires) > 1 or len(outcomes) > 1 or len(fires) + len(outcomes) < len(more):
            raise ValueError(f"It ends with {more!r:.60}, but a test is {_FORM}.")
        fire = fires[0] if fires else common_fire
        if fire is None:
            raise ValueError("It has no fire of its own. Pass fire, such as fires.iso834().")
        outcome = checks.choice("The outcome", outcomes[0] if outcomes else "failed", ("failed", "stopped"))
        time = checks.number("minutes", minutes, quantity("time"))
        tested = cls(Case.of(member, fire, load), time, outcome == "stopped")
        if tested.load <= 0:
            raise ValueError(
                f"load = {tested.load:g} must be above 0, since the ratio is the load over the resistance."
            )
        tested._refuse_what_was_left_to_chance()
        return tested

    def _refuse_what_was_left_to_chance(self) -> None:
        """A random input is taken at its mean, which for an event is a state that no specimen was in."""
        chance = self._inputs.get("spalling_probability", 1)
        if 0 < nominal(chance) < 1:
            raise ValueError(
                f"spalling_probability = {describe(chance)}, but a specimen spalled or it did not. Leave it out, and "
                "give the spalling that was seen in this test, or none."
            )
        for name in self.at_their_means():
            if is_either_or(self._inputs[name]):
                raise ValueError(
                    f"{name} = {describe(self._inputs[name])} is one of a few states, and the specimen was not at "
                    "their mean. Give the value that it had."
                )

    @property
    def load(self) -> float:
        return nominal(self.case.load.permanent) + nominal(self.case.load.imposed)

    @cached_property
    def _inputs(self) -> Inputs:
        return self.case.inputs()

    def set_aside(self) -> list[str]:
        """The model uncertainties that it was given. They are what the tests are to find."""
        return [name for name in UNCERTAINTIES if is_random(value := self._inputs.get(name, 1)) or value != 1]

    def at_their_means(self) -> list[str]:
        return [name for name, value in self._inputs.items() if is_random(value) and name not in UNCERTAINTIES]

    def numbers(self) -> Inputs:
        """The inputs of the member and the fire that could explain a trend, at their means."""
        member = self.case.member
        inputs = member.inputs_in(self.case.fire)
        if diameters := [bar.diameter for bar in getattr(member, "bars", ())]:
            inputs |= Inputs({"bar_diameter": max(diameters)}, {"bar_diameter": _LARGEST_BAR})
        kept = [name for name in inputs if name not in UNCERTAINTIES and not name.endswith("_score")]
        return Inputs({name: nominal(inputs[name]) for name in kept}, inputs.quantities)

    def _lowest(self, time: Array) -> Array:
        """The lowest resistance up to each of these rising times."""
        model = Model(self.case.member, self.case.fire, time, so_far=True)
        values = Sampler(model.inputs).typical()
        values |= {name: 1.0 for name in UNCERTAINTIES if name in values}
        return np.minimum.accumulate(model.lowest(values, np.arange(time.size))["resistance"][0])

    def resistance(self) -> float:
        """The lowest up to the end of the test: a member that fails in cooling has been through its worst."""
        return max(float(self._lowest(np.array([self.time]))[0]), 0.0)

    def swapped_ratio(self) -> float:
        """Its ratio if its minutes were the load, and its load the minutes; infinite if that cannot be."""
        if self.load > _LADDER[-1]:
            return np.inf
        try:
            with quietly():
                resistance = self._lowest(np.array([self.load]))[0]
        except (ValueError, RuntimeError):  # a fire's record, or a user's function, need not reach so far
            return np.inf
        return self.time / resistance if resistance > 0 and self.time > 0 else np.inf

    def _searched_times(self) -> Array:
        fire = self.case.fire
        times = [*_LADDER, self.time, min(burnout_of(fire) or 0, _LADDER[-1])]
        return np.unique([each for each in times if reaches(fire, each)])

    def predicted_time(self) -> float:
        """When the resistance falls to the load; infinite if it does not within the fire's record, or a day."""
        coarse = self._searched_times()
        has_failed = self._lowest(coarse) <= self.load
        if has_failed[0] or not has_failed.any():
            return 0.0 if has_failed[0] else np.inf
        first = has_failed.argmax()
        fine = np.linspace(coarse[first - 1], coarse[first], _FINE_STEPS + 1)
        return float(np.interp(-self.load, -self._lowest(fine), fine))


def named_tests(tests: Tests) -> dict[Any, Sequence[Any]]:
    """By the names given, or else numbered from 1."""
    checks.instance("tests", tests, (list, tuple, Mapping), f"a list of tests or a dict of them by name, each {_FORM}")
    if not tests:
        raise ValueError(f"tests is empty. Each test is {_FORM}.")
    if not isinstance(tests, Mapping):
        return dict(enumerate(tests, 1))
    named = {str(name): test for name, test in tests.items()}
    if len(named) < len(tests):
        raise ValueError("tests has two names that read the same. Give each test a name of its own.")
    return named


def listed(names: Iterable[Any]) -> str:
    return ", ".join(map(repr, names))
