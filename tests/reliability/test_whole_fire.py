"""Every question about a whole fire notices one that ends too soon, and is silent otherwise."""

from dataclasses import replace

import numpy as np
import pytest

import fireprob as fp
from fireprob import reliability, risk
from fireprob.distributions import gumbel, lognormal, normal
from fireprob.reliability._internal import whole_fire
from tests.members.test_column import square
from tests.reliability.cut_fires import BOARD, COLUMN, DURATION, LOAD, fire, log
from tests.reliability.natural_fires import ROOM, slab

pytestmark = pytest.mark.filterwarnings("error")
QUICK = {"samples": 300, "seed": 1}
COSTS = {"cost": 100, "failure_cost": 1e7, "rate": 1e-4, "discount": 0.02}
QUESTIONS = {
    "sweep": lambda fire: reliability.sweep(COLUMN, fire, LOAD, None, "permanent", [500, 600], **QUICK),
    "required_value": lambda fire: reliability.required_value(
        COLUMN, fire, LOAD, None, "protection_thickness", 2.5, (15, 45), seed=1, target_cov=0.2
    ),
    "fragility": lambda fire: risk.fragility(COLUMN, fire, LOAD, "duration", [60, 165], samples=2000, method="lhs"),
    "least_cost": lambda fire: risk.least_cost(
        COLUMN, fire, LOAD, "protection_thickness", [15, 25, 40], **COSTS, **QUICK, target_cov=0.2
    ),
    "sobol": lambda fire: reliability.sobol(COLUMN, fire, LOAD, None, samples=512, seed=1),
}


@pytest.mark.parametrize(("end", "method"), [(150, "auto"), (180, "auto"), (180, "importance"), (150, "lhs")])
def test_burnout_warns_where_only_the_long_fires_are_cut_off(end, method):
    with pytest.warns(UserWarning, match=f"still heating when the fire's record ends at {end} min") as caught:
        found = reliability.burnout(COLUMN, fire(end), LOAD, method=method, seed=1)
    assert found.record_too_short in found.note and caught[0].filename == __file__
    with pytest.warns(UserWarning, match="still heating"):
        risk.yearly(found, 1e-4)


@pytest.mark.parametrize(("end", "method"), [(240, "auto"), (600, "auto"), (600, "form")])
def test_whole_fires_give_the_right_beta_in_silence(end, method):
    found = reliability.burnout(COLUMN, fire(end), LOAD, method=method, **QUICK)
    assert found.beta.item() == pytest.approx(2.79, abs=0.06) and "note" not in found.attrs


def test_the_rare_failures_count_though_no_plain_sample_is_cut_off():
    thick = replace(COLUMN, protection=fp.heat.Layer(70, BOARD, model="conduction"))
    with pytest.warns(UserWarning, match="still heating"):
        found = reliability.burnout(thick, fire(330), LOAD, **QUICK)
    assert found.duration.max() < 250


@pytest.mark.parametrize("name", QUESTIONS)
def test_each_question_to_burnout_checks_the_record(name):
    with pytest.warns(UserWarning) as caught:
        found = QUESTIONS[name](fire(120))
    assert any("still heating" in str(each.message) for each in caught) and "record_too_short" in found.attrs
    assert "record_too_short" not in QUESTIONS[name](fire(900)).attrs


def test_a_columns_core_heats_on_after_its_bars_have_peaked():
    column = square(300, concrete_strength=lognormal(38, 6))
    cooled_at_once = fp.fires.measured([0, 5, 89, 90, 125], [20, 1000, 1000, 400, 380])
    with pytest.warns(UserWarning, match="still heating"):
        reliability.burnout(column, cooled_at_once, normal(600, 60), samples=200, seed=1, target_cov=0.2)


def test_a_noisy_log_that_has_nearly_cooled_is_ordinary():
    time = np.arange(0, 181.0)
    gas = np.interp(time, [0, 10, 50, 90, 180], [15, 800, 950, 250, 90]) + np.random.default_rng(1).normal(0, 8, 181)
    noisy = fp.fires.measured(time, gas)
    assert "note" not in reliability.burnout(slab(25), noisy, gumbel(35, 3), **QUICK).attrs
    assert not risk.equivalent_time(slab(25), noisy, **QUICK).is_cut_off.any()


def test_an_equivalent_time_needs_the_whole_fire():
    member = slab(35).as_designed()
    assert risk.equivalent_time(member, log(200)).equivalent_time.item() == pytest.approx(76, abs=0.5)
    with pytest.warns(UserWarning, match="still heating when the record of the fire ends at 60 min"):
        cut = risk.equivalent_time(member, log(60))
    with pytest.warns(UserWarning, match="R60 may be too low"):
        assert risk.required_rating(cut, 1.8).is_bound


def test_a_rating_is_doubted_only_where_the_fires_that_are_cut_off_reach_its_fractile():
    with pytest.warns(UserWarning, match="% of the fires ends at 150 min"):
        times = risk.equivalent_time(COLUMN, fire(150), samples=5000, seed=1)
    assert DURATION.sf(150) < times.share_cut_off < DURATION.sf(115)
    assert not risk.required_rating(times, 1.5).is_bound
    with pytest.warns(UserWarning, match="may be too low"):
        assert risk.required_rating(times, 2.8).is_bound


def test_a_yearly_risk_needs_the_whole_natural_fire(iso):
    case = slab(25), ROOM, gumbel(28, 3)
    found = reliability.analyse(*case, [10, 600], **QUICK)
    for early in (found.sel(time=10), reliability.sweep(*case, 10, "cover", [25], **QUICK)):
        with pytest.warns(UserWarning, match="only the first 10 min of a natural fire"):
            assert "first 10 min" in risk.yearly(early, 1e-4).note
    for whole in (found, found.sel(time=600), reliability.analyse(slab(25), iso, 30, 10, **QUICK)):
        assert "natural fire" not in risk.yearly(whole, 1e-4).note
    with pytest.warns(UserWarning) as caught:
        risk.least_cost(*case, "cover", [20, 25, 30], time=10, **COSTS, **QUICK, target_cov=0.3)
    assert any("first 10 min" in str(each.message) for each in caught)


def test_a_time_that_covers_the_typical_fire_may_miss_the_long_ones():
    with pytest.warns(UserWarning, match="only the first 150 min"):
        risk.yearly(reliability.analyse(COLUMN, fire(900), LOAD, 150, **QUICK), 1e-4)


def test_a_search_beyond_a_log_names_its_end():
    member = replace(COLUMN, yield_strength=400)
    with pytest.raises(ValueError, match="Pass an earlier end"):
        reliability.fire_resistance(member, log(100), 600)
    with pytest.raises(ValueError, match="Pass an earlier end"):
        reliability.time_to_beta(member, log(100), LOAD, 2)


def test_sobol_to_burnout_is_that_of_a_late_time():
    late = reliability.sobol(COLUMN, fire(900), LOAD, 900, samples=64, seed=1).isel(time=0)
    whole = reliability.sobol(COLUMN, fire(900), LOAD, None, samples=64, seed=1)
    assert whole.total_order.dims == ("input",) and whole.total_order.values == pytest.approx(late.total_order.values)


def test_a_function_that_holds_only_as_long_as_the_record_still_gets_its_answer():
    member = fp.members.Custom(lambda time: 100 * np.sqrt(1 - time / 400), fp.heat.InSteel(100))
    with pytest.warns(UserWarning, match="could not be checked"):
        found = reliability.burnout(member, log(300), normal(40, 10), **QUICK)
    assert found.beta.item() == pytest.approx(1, abs=0.1)
    with pytest.warns(UserWarning, match="is_cut_off"):
        time = risk.equivalent_time(member, log(300), criterion="resistance").equivalent_time
    assert time.item() == pytest.approx(300, abs=1)


def test_a_continued_fire_is_the_recorded_one_in_all_but_its_end(monkeypatch):
    monkeypatch.setattr(fp.fires.Fire, "emissivity", 1.0, raising=False)  # as if the solvers had come to ask for it
    recorded = log(100)
    vars(recorded)["emissivity"] = 0.8
    continued = whole_fire(recorded)
    assert (continued.emissivity, continued.convection) == (0.8, recorded.convection)
    continued.check_time(np.array([500]))
    assert continued.gas({}, np.array([[500.0]])).item() < recorded.temperature(100).item()
