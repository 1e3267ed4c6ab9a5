"""A rate, a probability in a life and one given a fire are never taken for each other."""

import numpy as np
import pytest
import xarray as xr
from scipy import special, stats

import fireprob as fp
from fireprob import risk
from fireprob.distributions import normal

pytestmark = pytest.mark.filterwarnings("error")
OFFICE = risk.fire_rate(400, "office")
ISO = fp.fires.iso834()
STEADY = fp.members.Custom(lambda size: size, fp.heat.InSteel(100), {"size": 100})
GIVEN = fp.reliability.analyse(STEADY, ISO, normal(90, 10), 0, method="form", samples=1)
COSTS = {"cost": 3, "failure_cost": 5e7, "rate": 1e-4, "discount": 0.02, "time": 0, "seed": 1}


def as_released(result):
    """Version 1.0 gave a variable only its long name and its units."""
    old = result.copy(deep=True)
    old.attrs = {name: old.attrs[name] for name in ("fireprob_version", "settings")}
    for variable in old.variables.values():
        variable.attrs = {name: variable.attrs[name] for name in ("long_name", "units")}
    return old


def saved(result, folder):
    fp.io.save(result, folder / "result.nc")
    return fp.io.load(folder / "result.nc")


def test_the_tables_are_those_of_the_jcss_code():
    assert risk.IGNITION_RATES == {
        "dwelling": 4e-6, "school": 4e-6, "office": 1e-6, "shopping centre": 1e-6, "industrial": 1e-5
    }  # fmt: skip
    assert risk.FLASHOVER_PROBABILITIES == {
        "public brigade": 0.1, "sprinklers": 0.01, "site brigade": 0.01, "sprinklers and site brigade": 1e-4
    }  # fmt: skip
    rows = [
        [risk.YEARLY_TARGETS[cost, harm] for harm in ("minor", "moderate", "large")]
        for cost in ("large", "normal", "small")
    ]
    assert rows == [[3.1, 3.3, 3.7], [3.7, 4.2, 4.4], [4.2, 4.4, 4.7]] and len(risk.YEARLY_TARGETS) == 9
    assert risk.fire_rate(100, "school", "Sprinkler and site fire brigade").fire_rate == pytest.approx(4e-8)


@pytest.mark.parametrize("kept", [saved, lambda result, _: as_released(result)], ids=["saved", "version 1.0"])
def test_a_yearly_rate_never_passes_for_a_probability_in_a_life(kept, tmp_path):
    office = kept(OFFICE, tmp_path)
    with pytest.raises(ValueError, match="period of one year"):
        risk.target_beta(office.fire_rate)
    for years in (1, 25, 50):
        target = risk.target_beta(kept(risk.fire_rate(400, "office", years=years), tmp_path))
        assert target.beta.item() == pytest.approx(1.80, abs=0.005) and target.years == years
    with pytest.raises(ValueError, match="rate has the basis 'life'"):
        risk.yearly(GIVEN, office.fire_probability)
    found = risk.yearly(kept(GIVEN, tmp_path), office.fire_rate)
    assert found.pf.sel(basis="yearly").item() == pytest.approx(4e-5 * special.ndtr(-1), rel=0.01)


def test_the_period_is_data():
    one_year = risk.fire_rate(400, "office", years=1).fire_probability.assign_attrs(long_name="p")
    assert risk.target_beta(one_year).beta.item() == pytest.approx(1.80, abs=0.005)
    assert risk.target_beta(one_year, life_pf=4e-6).beta.item() == pytest.approx(special.ndtri(0.9), abs=1e-4)
    # A longer life is allowed no more than 50 years are.
    assert risk.target_beta(risk.fire_rate(400, "office", years=100)).beta.item() == pytest.approx(2.09, abs=0.01)
    assert risk.yearly(GIVEN.assign(pf=GIVEN.pf.assign_attrs(long_name="p")), OFFICE).meets_target
    with pytest.warns(UserWarning, match="Pass years=100"):
        risk.yearly(GIVEN, risk.fire_rate(400, "office", years=100))


def test_each_target_names_its_rule_and_what_the_other_asks():
    by_life, by_year = risk.target_beta(OFFICE), risk.yearly(GIVEN, OFFICE)
    assert (by_life.rule, by_year.rule) == ("life", "yearly")
    assert (by_life.beta.item(), by_life.other_target.item()) == pytest.approx((1.80, 0.43), abs=0.005)
    assert by_year.target.sel(basis="given a fire").item() == pytest.approx(by_life.other_target.item())
    assert by_year.other_target.item() == pytest.approx(by_life.beta.item())
    assert all("1.80" in each.note and "0.43" in each.note for each in (by_life, by_year))
    assert "asks nothing" in risk.target_beta(1e-5).note


def test_a_beta_on_another_basis_is_refused():
    times = xr.Dataset({"equivalent_time": 50.0, "is_bound": False})
    targets = risk.yearly(GIVEN, OFFICE).target
    assert risk.required_rating(times, targets.sel(basis="given a fire")).rating == 60
    with pytest.raises(ValueError, match="basis 'yearly'"):
        risk.required_rating(times, targets.sel(basis="yearly"))
    for given_a_fire in (risk.target_beta(OFFICE), risk.target_beta(OFFICE).beta):
        with pytest.raises(ValueError, match="a β for one year"):
            risk.yearly(GIVEN, OFFICE, given_a_fire)
    with pytest.raises(ValueError, match=r"looks like a probability.*4\.26"):
        risk.yearly(GIVEN, OFFICE, 1e-5)


def test_one_sample_of_a_random_fire_resolves_no_rating():
    one = xr.Dataset({"equivalent_time": ("sample", [50.0]), "is_bound": ("sample", [False])})
    with pytest.raises(ValueError, match="cannot resolve"):
        risk.required_rating(one, 1.8)


def test_an_optimum_that_rests_on_a_bound_says_so():
    case = STEADY, ISO, stats.expon(scale=10), "size", np.arange(40, 141, 10)
    with pytest.warns(UserWarning, match="rests on a bound"):
        counted = risk.least_cost(*case, **COSTS, method="mc", samples=500)
    assert counted.is_bound and "rests on a bound" in counted.note
    assert not risk.least_cost(*case, **COSTS, samples=500).is_bound
    with pytest.raises(ValueError, match="not a percentage"):
        risk.least_cost(*case, **COSTS | {"discount": 2})


@pytest.mark.parametrize("name", ["steel", "field", "block"])
def test_every_point_counts_whatever_its_name(name):
    room = fp.fires.parametric(0.08, 900, 1500, 100, 360)

    def time_of(points):
        member = fp.members.Custom(lambda: 1.0, fp.heat.InSlab(200, points))
        return risk.equivalent_time(member, room).equivalent_time.item()

    hot, cool = time_of({"only": 10}), time_of({"only": 50})
    assert abs(hot - cool) > 5
    assert time_of({name: 50, "other": 10}) == pytest.approx(hot) == time_of({name: 10, "other": 50})


@pytest.mark.parametrize("model", ["en1993", "conduction"])
def test_both_fires_of_an_equivalence_use_one_model_of_the_protection(model):
    layer = fp.heat.Layer(20, fp.heat.Material(conductivity=0.12, specific_heat=1100, density=550), model=model)
    member = fp.members.Custom(lambda: 1.0, fp.heat.InSteel(159, layer))
    room = fp.fires.parametric(0.04, 600, 1500, 100, 360)
    time = risk.equivalent_time(member, room).equivalent_time.item()
    natural = fp.heat.steel(159, room, 600, layer).max_temperature.item()
    assert fp.heat.steel(159, ISO, time, layer).temperature.item() == pytest.approx(natural, abs=1)


def test_a_fragility_curve_has_no_yearly_risk(tmp_path):
    member = fp.members.Custom(lambda size: size, fp.heat.InSteel(100), {"size": normal(100, 10)})
    room = fp.fires.parametric(0.04, 600, 1500, 100, 360)
    counted = {"method": "lhs", "samples": 20, "seed": 1}
    for name, values in (("fire_load", [500, 700]), ("size", [80, 90]), ("permanent", [80, 90])):
        curve = risk.fragility(member, room, normal(90, 10), name, values, **counted)
        for given in (curve, curve.isel({name: 0}), saved(curve, tmp_path)):
            with pytest.raises(ValueError, match=f"takes {name} as known.*burnout, which integrates"):
                risk.yearly(given, OFFICE)
    designs = risk.fragility(STEADY, room, normal(90, 10), "size", [80, 90], **counted)
    assert risk.yearly(designs, OFFICE).pf.sizes == {"basis": 3, "size": 2}


def test_the_usual_life_pf_rounded_does_not_lose_its_period_in_silence():
    with pytest.warns(UserWarning, match="allowed in full in these 10"):
        risk.target_beta(risk.fire_rate(400, "office", years=10), life_pf=7.2e-5)
    assert risk.target_beta(OFFICE, life_pf=7.2e-5).beta.item() == pytest.approx(1.80, abs=0.005)
