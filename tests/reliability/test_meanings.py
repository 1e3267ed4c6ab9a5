"""Arguments mean what they say, and results say what they rest on."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

import fireprob as fp
from fireprob import reliability, risk
from fireprob.distributions import gumbel, lognormal, normal
from tests.reliability.cut_fires import BOARD
from tests.reliability.natural_fires import slab

pytestmark = pytest.mark.filterwarnings("error")
QUICK = {"samples": 200, "seed": 1}
ISO = fp.fires.iso834()
FLOOR = fp.members.Load.from_characteristic(permanent=6.5, imposed=3, span=5)
# A resistance of 100, whatever the fire, so that β has a closed form.
STEADY = fp.members.Custom(lambda size: size, fp.heat.InSteel(100), {"size": 100})


def test_every_beta_says_whether_model_uncertainty_is_included():
    member, room = slab(25), fp.fires.parametric(0.04, 900, 1200, 100, 320)
    costs = {"cost": 100, "failure_cost": 1e6, "rate": 1e-4, "discount": 0.02}
    for load, words in (
        (gumbel(28, 3), "No model uncertainty is included."),
        (FLOOR, "(K_R), and for the load"),
    ):
        burnout = reliability.burnout(member, room, load, **QUICK)
        results = [
            burnout,
            risk.yearly(burnout, 1e-4),
            reliability.analyse(member, ISO, load, 90, **QUICK),
            reliability.sweep(member, ISO, load, 90, "cover", [25], **QUICK),
            reliability.time_to_beta(member, ISO, load, 1, method="lhs", **QUICK),
            reliability.required_value(member, ISO, load, 120, "cover", 1, (15, 30), method="lhs", **QUICK),
            risk.fragility(member, room, load, "fire_load", [900], **QUICK),
            risk.least_cost(member, ISO, load, "cover", [15, 25, 35], time=120, **costs, **QUICK),
        ]
        assert all(words in each.attrs["model_uncertainty"] for each in results)
        assert all(("office" in each.attrs.get("load_note", "")) == (load is FLOOR) for each in results)
    factored = replace(member, model_uncertainty=lognormal(1, 0.1))
    assert "for the member" in reliability.design_check(factored, ISO, 30, 90, **QUICK).attrs["model_uncertainty"]


def test_a_model_uncertainty_that_is_counted_twice_is_warned_of_once():
    factored = replace(slab(25), model_uncertainty=lognormal(1, 0.1))
    with pytest.warns(UserWarning, match="counted twice") as caught:
        found = reliability.sweep(factored, ISO, FLOOR, 90, "cover", [20, 25], **QUICK)
    assert len(caught) == 1 and "twice" in found.attrs["model_uncertainty"]
    once = reliability.analyse(factored, ISO, replace(FLOOR, resistance_uncertainty=1), 90, **QUICK)
    assert "twice" not in once.attrs["model_uncertainty"]


@pytest.mark.parametrize("load", [normal(40, 10), stats.norm(40, 10)], ids=["ours", "scipy's"])
def test_a_moved_input_keeps_its_std_or_its_cov(load):
    case = STEADY, ISO, load, 0, "permanent"
    by_std = reliability.sweep(*case, [50, 80], method="form", samples=1)
    by_cov = reliability.sweep(*case, [50, 80], method="form", samples=1, keep="cov")
    assert by_std.beta.values.ravel() == pytest.approx([5, 2], abs=0.01) and "standard deviation of 10" in by_std.kept
    assert by_cov.beta.values.ravel() == pytest.approx([4, 1], abs=0.01) and "variation of 0.25" in by_cov.kept
    needed = reliability.required_value(*case, 3, (30, 90), method="form", keep="cov")
    assert needed.permanent.item() == pytest.approx(100 / 1.75, abs=0.2) and needed.kept == by_cov.kept
    with pytest.raises(ValueError, match="keep = 'mean' is unknown"):
        reliability.sweep(*case, [50], keep="mean")


def test_a_gumbel_fire_load_that_keeps_its_cov_is_that_of_another_use():
    def room(mean):
        return fp.fires.parametric(0.04, gumbel(mean, 0.3 * mean), 1500, 100, 360)

    swept = reliability.sweep(slab(25), room(420), 30, None, "fire_load", [780], keep="cov", **QUICK)
    assert swept.beta.item() == pytest.approx(reliability.burnout(slab(25), room(780), 30, **QUICK).beta.item())


def test_form_is_never_a_bound():
    assert not reliability.failure_probability(lambda r: r, {"r": normal(3, 1)}, "form").is_bound
    found = reliability.analyse(STEADY, ISO, normal(70, 10), [0, 10], method="form", samples=1)
    assert found.is_bound.values.tolist() == [False, False]


def test_a_huge_request_is_refused_before_any_work():
    def never(size):
        raise AssertionError("The model ran.")

    case = replace(STEADY, resistance=never), ISO, normal(70, 10)
    with pytest.raises(ValueError, match="at most 10,000"):
        reliability.sweep(*case, 60, "size", np.linspace(50, 100, 10**6))
    with pytest.raises(ValueError, match="GB of memory"):
        reliability.sweep(*case, np.linspace(0, 100, 10**6), "size", np.linspace(50, 100, 10**4))
    with pytest.raises(ValueError, match="GB of memory"):
        reliability.analyse(*case, np.linspace(0, 100, 10**6), samples=10**7)
    with pytest.raises(ValueError, match="permanent = -1"):
        reliability.sweep(*case[:2], 30, 60, "permanent", [20, -1])


def test_a_search_takes_a_correlation_and_a_targets_result():
    member = replace(STEADY, inputs={"size": normal(100, 10)})
    options = {"correlation": {("size", "permanent"): 0.5}, "method": "form"}
    target = risk.target_beta(0.0055)
    found = reliability.required_value(member, ISO, normal(50, 10), 0, "size", target, (60, 100), **options)
    assert found["size"].item() == pytest.approx(50 + 10 * target.beta.item(), abs=0.1)
    assert "0.5" in json.loads(found.settings)["correlation"]
    with pytest.raises(ValueError, match="any member meets the target"):
        reliability.time_to_beta(member, ISO, 50, risk.target_beta(1e-5))
    with pytest.warns(UserWarning, match="looks like a failure probability"):
        reliability.time_to_beta(member, ISO, 50, 1e-3, method="form")


def test_a_late_end_does_not_coarsen_a_time():
    fading = fp.members.Custom(lambda time: 100 * np.exp(-((time / 20) ** 2)), fp.heat.InSteel(100))
    found = reliability.fire_resistance(fading, ISO, 50, end=2000)
    assert found.fire_resistance.item() == pytest.approx(20 * np.log(2) ** 0.5, abs=0.05)
    when = reliability.time_to_beta(fading, ISO, normal(40, 10), 1, end=2000, method="form")
    assert when.time.item() == pytest.approx(20 * np.log(2) ** 0.5, abs=0.2)


def test_a_design_value_takes_the_fire_loads_fractile_and_says_so():
    column = fp.members.SteelColumn(
        section=fp.members.ISection(180, 180, 8.5, 14, 15),
        length=2450,
        yield_strength=355,
        protection=fp.heat.Layer(15, BOARD),
    )
    office = fp.fires.Compartment(250, 700, opening_factor=0.04, thermal_inertia=1500).used_as("office").fire
    found = reliability.fire_resistance(column, office, 900)
    assert found.fire_resistance.item() == pytest.approx(84, abs=1) and "511" in found.note
    assert "511" in reliability.design_check(column, office, 900, 90, method="lhs", **QUICK).note


def test_an_input_may_have_the_name_of_a_result():
    member = fp.members.Custom(lambda beta1: beta1, fp.heat.InSteel(100), {"beta1": normal(100, 10)})
    found = reliability.design_check(member, ISO, 80, 0, method="form", samples=50)
    assert found.beta1.item() == pytest.approx(2, abs=0.01) and found.input_beta1.dims == ("sample",)
    assert found.pf1.item() == pytest.approx(special.ndtr(-2), rel=0.03) and found.pf1.basis == "given a fire"


def test_a_search_checks_the_protections_formula_only_at_its_answer():
    heavy = fp.heat.Layer(25, fp.heat.Material(conductivity=0.2, specific_heat=1700, density=800))
    room = fp.fires.parametric(0.1, 600, 1160, 100, 360)
    member = fp.members.Custom(lambda steel: 1000 - steel, fp.heat.InSteel(200, heavy))
    search = None, "protection_thickness", 3, (5, 40)
    assert reliability.required_value(member, room, normal(300, 20), *search, seed=1).protection_thickness < 20
    with pytest.warns(UserWarning, match="out of its depth") as caught:
        reliability.required_value(member, room, normal(500, 20), *search, seed=1)
    assert len(caught) == 1


def test_a_fixed_model_factor_is_named():
    load = fp.members.Load(normal(70, 10), resistance_uncertainty=0.8)
    said = reliability.analyse(STEADY, ISO, load, 0, method="lhs", **QUICK).attrs["model_uncertainty"]
    assert "no scatter" in said and "0.8 for the resistance" in said and "No model" not in said
