"""A question says which model of the concrete it solved, and warns where that is not the one that was meant."""

from dataclasses import replace

import numpy as np
import pytest

import fireprob as fp
from fireprob import reliability, risk
from fireprob.distributions import lognormal, normal

ISO = fp.fires.iso834()
BARS = [*fp.members.bar_row(2, 20, 45, 45, 255), *fp.members.bar_row(2, 20, 255, 45, 255)]
COLUMN = fp.members.Column(
    width=300, height=300, length=3000, eccentricity=15, bars=BARS, yield_strength=500, concrete_strength=30
)
SLAB = fp.members.Slab(
    thickness=100, cover=25, bar_diameter=12, steel_area=1500, yield_strength=500, concrete_strength=80
)
LOAD = normal(20, 5)
COUNTED = {"method": "lhs", "samples": 200, "seed": 1}
COSTS = {"cost": 0.01, "failure_cost": 1e4, "rate": 1e-3, "discount": 0.02}
OVER_STRENGTHS = {
    "sweep": lambda slab: reliability.sweep(slab, ISO, LOAD, 120, "concrete_strength", [80, 91], **COUNTED),
    "fragility": lambda slab: risk.fragility(slab, ISO, LOAD, "concrete_strength", [80, 91], time=120, **COUNTED),
    "least_cost": lambda slab: risk.least_cost(
        slab, ISO, LOAD, "concrete_strength", [80, 86, 91], time=120, **COSTS, **COUNTED
    ),
}


@pytest.mark.filterwarnings("ignore:The cost is least at the end")
@pytest.mark.parametrize("name", OVER_STRENGTHS)
def test_a_range_of_strengths_holds_its_class_or_warns_and_names_both(name):
    with pytest.warns(UserWarning, match="moves the concrete from class 2 to"):
        said = OVER_STRENGTHS[name](SLAB).concrete_class
    assert "= 80: The concrete is class 2" in said and "At 91: The concrete is class 3" in said
    held = OVER_STRENGTHS[name](replace(SLAB, characteristic_concrete=80))
    assert held.concrete_class.startswith("The concrete is class 2")


def test_a_search_names_the_class_of_its_answer_and_warns_only_of_that():
    def needed(slab):
        return reliability.required_value(slab, ISO, normal(38, 1), 0, "concrete_strength", 2, (20, 95), **COUNTED)

    assert "normal strength" in needed(replace(SLAB, concrete_strength=30)).concrete_class
    with pytest.warns(UserWarning, match="from class 2 to normal strength") as caught:
        assert "normal strength" in needed(SLAB).concrete_class
    assert len(caught) == 1


def test_every_question_names_the_class():
    room = fp.fires.parametric(0.04, 600, 1500, 100, 360)
    few = {"samples": 16, "seed": 1}
    results = [
        reliability.burnout(SLAB, room, LOAD, **COUNTED),
        reliability.time_to_beta(SLAB, ISO, LOAD, 1, **COUNTED),
        reliability.failure_time(SLAB, ISO, LOAD, **few),
        reliability.burnout_resistance(SLAB, 30),
        reliability.fire_resistance(SLAB, ISO, 30),
        reliability.sobol(SLAB, ISO, LOAD, 60, **few),
        risk.equivalent_time(SLAB, room),
    ]
    assert all("class 2" in each.concrete_class for each in results)


def test_a_model_uncertainty_from_another_class_is_warned_of(tmp_path):
    tested = replace(SLAB, concrete_strength=93)
    error = fp.furnace.model_error([(tested, 30, 90), (tested, 25, 115), (tested, 35, 85)], ISO)
    assert error.concrete_class.values.tolist() == [3, 3, 3]
    fp.io.save(fp.furnace.model_uncertainty(error), tmp_path / "factor.nc")
    factor = fp.io.load(tmp_path / "factor.nc")
    load = fp.members.Load(LOAD, resistance_uncertainty=factor)
    studied = replace(SLAB, concrete_strength=lognormal(93, 6))  # whose 5 % fractile is of class 2
    for study in (
        lambda: replace(studied, model_uncertainty=factor),
        lambda: reliability.analyse(studied, ISO, load, 90, **COUNTED),
        lambda: reliability.failure_time(studied, ISO, load, samples=10),
    ):
        with pytest.warns(UserWarning, match="tests whose concrete is class 3, but this member's is class 2"):
            study()
    reliability.analyse(replace(studied, characteristic_concrete=93), ISO, load, 90, **COUNTED)


def test_a_fire_resistance_warns_where_the_curve_that_it_sets_aside_fails_sooner():
    def retention(lost_at):
        return lambda temperature: np.clip((lost_at - temperature) / (lost_at - 100), 0, 1)

    weaker = replace(COLUMN, concrete_retention=retention(700))
    fails_at = reliability.failure_time(weaker, ISO, 800).failure_time.item()
    with pytest.warns(UserWarning, match="sets your concrete_retention aside") as caught:
        found = reliability.fire_resistance(weaker, ISO, 800, end=120)
    said = float(str(caught[0].message).split("failure at ")[1].split()[0])
    assert said == pytest.approx(fails_at, abs=1) and said < found.fire_resistance - 5 and "With yours" in found.note
    assert "With yours" not in reliability.fire_resistance(replace(SLAB, steel_retention=retention(1200)), ISO, 25).note
