"""Failure time and burnout resistance."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal
from fireprob.reliability import analyse, burnout, burnout_resistance, failure_time

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ISO = fp.fires.iso834()
ROOM = fp.fires.parametric(0.04, 900, 1160, 100, 360)
RANDOM_ROOM = fp.fires.parametric(0.04, gumbel(900, 250), 1160, 100, 360)
SLAB = fp.members.Slab(
    thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500, concrete_strength=30
)
RANDOM_SLAB = replace(SLAB, cover=normal(25, 5), yield_strength=lognormal(560, 30))
BARS = [*fp.members.bar_row(2, 20, 45, 45, 255), *fp.members.bar_row(2, 20, 255, 45, 255)]
COLUMN = fp.members.Column(
    width=300, height=300, length=3000, eccentricity=15, bars=BARS, yield_strength=500, concrete_strength=30
)
RANDOM_COLUMN = replace(COLUMN, concrete_strength=lognormal(33, 5))
BARE = fp.members.SteelBeam(section="IPE300", yield_strength=lognormal(380, 25))
BOARD = fp.heat.Layer(normal(20, 2), fp.heat.Material(conductivity=0.12, specific_heat=1100, density=300))
IN_SLAB = fp.heat.InSlab(200, {"bar": 30})


def dipping(temperature):
    return np.interp(temperature, [20, 200, 300, 450, 900], [1, 0.5, 1, 1, 0])


def heating_for(minutes):
    return fp.fires.parametric(0.04, 12 * minutes, 1160, 100, 360, limit_time=1)


def logged(fire, until):
    minutes = np.arange(until + 1)
    return fp.fires.measured(minutes, fire.temperature(minutes).values)


CASES = {
    "the paper's slab": (*fp.papers.slab_inputs(), [0, 120, 151, 180, 300]),
    "slab, random fire": (RANDOM_SLAB, RANDOM_ROOM, gumbel(48, 5), [0, 60, 95, 130, 2000]),
    "slab, short log": (RANDOM_SLAB, logged(ROOM, 240), gumbel(54, 5), [0, 60, 95, 240]),
    "retention recovers": (replace(RANDOM_SLAB, steel_retention=dipping), ISO, normal(33, 4), [20, 33, 60, 200]),
    "wall": (fp.members.Insulation(thickness=normal(100, 10)), ISO, 0, [80, 100, 131]),
    "bare steel": (BARE, fp.fires.hydrocarbon(), gumbel(90, 20), [2, 3, 3.5, 4, 5]),
    "protected steel": (replace(BARE, protection=BOARD), RANDOM_ROOM, gumbel(90, 20), [50, 70, 90, 500]),
    "column": (RANDOM_COLUMN, ISO, normal(900, 150), [0, 60, 77, 90, 120]),
    "column, cooling": (RANDOM_COLUMN, ROOM, normal(750, 100), [75, 100, 150, 1000]),
}


@pytest.mark.parametrize("name", CASES)
def test_the_same_samples_have_failed_as_in_analyse(name):
    member, fire, load, times = CASES[name]
    options = {"samples": 20 if "column" in name else 150, "seed": 3}
    found = failure_time(member, fire, load, **options)
    counted = analyse(member, fire, load, times, method="lhs", **options)
    failed = (counted.margin < 0).values
    assert 0.05 < failed.mean() < 0.95
    np.testing.assert_array_equal(found.failure_time.values[:, None] <= times, failed)


def test_it_agrees_between_whole_minutes_and_takes_the_options_of_analyse():
    options = {"seed": 2, "method": "mc", "correlation": {("cover", "yield_strength"): 0.5}}
    found = failure_time(RANDOM_SLAB, ISO, gumbel(35, 4), **options)
    counted = analyse(RANDOM_SLAB, ISO, gumbel(35, 4), [100.3, 125.5, 140.8], **options)
    xr.testing.assert_identical(found.cover, counted.cover)
    assert (found.failure_time <= counted.time).mean("sample").values == pytest.approx(counted.pf.values, abs=5e-4)


def test_a_linear_loss_has_a_normal_failure_time():
    timber = fp.members.Custom(lambda time, depth: depth - 0.7 * time, IN_SLAB, {"depth": normal(80, 8)})
    found = failure_time(timber, ISO, 17, samples=2000, seed=1)
    assert found.failure_time.values == pytest.approx((found.depth.values - 17) / 0.7)
    assert stats.kstest(found.failure_time, stats.norm(90, 8 / 0.7).cdf).statistic < 0.001


@given(st.floats(1, 350), st.floats(1.1, 8))
def test_a_short_dip_is_a_failure_though_the_member_recovers(start, length):
    member = fp.members.Custom(lambda time: np.where((time >= start) & (time < start + length), 0.0, 2.0), IN_SLAB)
    assert failure_time(member, ISO, 1).failure_time.item() == pytest.approx(start, abs=0.5)


def test_a_fixed_member_fails_at_its_fire_resistance():
    assert failure_time(SLAB, ISO, 30).failure_time.values == pytest.approx(147, abs=0.5)
    assert failure_time(COLUMN, ISO, 800).failure_time.values == pytest.approx(91, abs=0.5)


def test_only_what_fails_cold_gets_zero():
    found = failure_time(SLAB, ISO, normal(60, 3), samples=200, seed=1)
    cold = SLAB.capacity(ISO, 0).resistance.item()
    np.testing.assert_array_equal(found.failure_time == 0, found.permanent > cold)
    at_its_limit = fp.members.Custom(lambda time: 10 - time, IN_SLAB)
    assert 0 < failure_time(at_its_limit, ISO, 10).failure_time.item() < 1e-9


def marks(result):
    stands = np.isinf(result.failure_time)
    assert (stands == (result.outlasts_fire ^ result.is_bound)).all()
    return result.outlasts_fire.values, result.is_bound.values


@pytest.mark.parametrize(("fire", "end"), [(ISO, 360), (fp.fires.rws(), 180), (fp.fires.custom(lambda: 500), 360)])
def test_nothing_outlasts_a_fire_that_never_ends(fire, end):
    found = failure_time(SLAB, fire, 0)
    assert found.end == end and marks(found) == (False, True) and "may fail later" in found.note


def test_a_short_search_tells_who_would_outlast_the_fire():
    case = RANDOM_SLAB, RANDOM_ROOM, gumbel(40, 5)
    whole = failure_time(*case, samples=300, seed=1)
    short = failure_time(*case, end=80, samples=300, seed=1)
    survives = (burnout(*case, method="lhs", samples=300, seed=1).margin >= 0).values
    assert not whole.is_bound.any() and short.is_bound.any()
    np.testing.assert_array_equal(marks(whole)[0], survives)
    np.testing.assert_array_equal(marks(short)[0], survives)


@pytest.mark.parametrize("until", [60, 85])
def test_a_cut_off_record_vouches_for_no_survivor_that_would_fail(until):
    case = {"member": RANDOM_SLAB, "load": gumbel(46, 5), "samples": 300, "seed": 1}
    with pytest.warns(UserWarning, match=f"record ends at {until} min"):
        cut = failure_time(fire=logged(ROOM, until), **case)
    whole = failure_time(fire=ROOM, **case)
    outlasts, is_bound = marks(cut)
    assert is_bound.any() and not (outlasts & np.isfinite(whole.failure_time)).any() and "record_too_short" in cut.attrs


def test_a_whole_record_has_survivors():
    outlasts, is_bound = marks(failure_time(RANDOM_SLAB, logged(ROOM, 240), gumbel(44, 5), samples=300, seed=1))
    assert outlasts.any() and not is_bound.any()


def test_a_model_is_only_read_as_far_as_the_failure():
    curve = {"value": lambda temperature: 1 - temperature / 1500}
    tested = fp.materials.PropertyModel("tested", "deterministic", curve, kind="retention", data_range=(20, 500))
    tie = fp.members.Custom(lambda bar, kept: kept(bar), IN_SLAB, {"kept": tested})
    assert failure_time(tie, ISO, 0.7).failure_time < 120
    with pytest.warns(UserWarning, match="outside the 20 to 500 °C"):
        failure_time(tie, ISO, 0.6)


def test_a_heavy_layer_is_doubted_once():
    heavy = fp.heat.Layer(80, fp.heat.Material(conductivity=0.2, specific_heat=1700, density=800))
    with pytest.warns(UserWarning, match="Eq. 4.27") as caught:
        failure_time(replace(BARE, protection=heavy), fp.fires.parametric(0.1, 600, 1160, 100, 360), 90, samples=50)
    assert len(caught) == 1


def test_an_input_may_have_the_name_of_a_result():
    member = fp.members.Custom(lambda time, end: end - time, IN_SLAB, {"end": normal(60, 5)})
    found = failure_time(member, ISO, 0, samples=20, seed=1)
    assert found.failure_time.values == pytest.approx(found.input_end.values) and found.end == 360


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: failure_time(SLAB, logged(ROOM, 60), 30, end=90), "Pass an earlier end"),
        (lambda: failure_time(SLAB, ISO, 30, end=0), "end"),
        (lambda: failure_time(SLAB, ISO, 30, method="form"), "method"),
        (lambda: failure_time(SLAB, ISO, 30, samples=0), "samples"),
        (lambda: failure_time(SLAB, 30, ISO), "load"),
        (lambda: burnout_resistance(SLAB, ISO), "takes none"),
        (lambda: burnout_resistance(SLAB, 30, end=0.5), "min, not h"),
        (lambda: burnout_resistance(COLUMN, fp.members.Load.from_characteristic(5, 3, 5)), "Load.axial"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(("member", "load", "expected"), [(SLAB, 30, 127), (COLUMN, 800, 67)])
def test_burnout_resistance_by_a_separate_bisection(member, load, expected):
    found = burnout_resistance(member, load)
    assert not found.dims and not found.is_bound and found.burnout_resistance == pytest.approx(expected, abs=1)
    for change, falls in ((-0.2, False), (0.2, True)):
        fire = heating_for(found.burnout_resistance.item() + change)
        assert np.isfinite(failure_time(member, fire, load).failure_time.item()) == falls


@pytest.mark.parametrize(
    ("member", "load", "minutes"),
    [
        (RANDOM_SLAB, gumbel(35, 5), [100, 125]),
        (replace(RANDOM_SLAB, steel_retention=dipping), normal(31, 3), [25, 140]),
        (fp.members.Insulation(thickness=normal(80, 5)), 0, [19, 24]),
    ],
)
def test_a_random_burnout_resistance_has_the_pf_of_burnout(member, load, minutes):
    found = burnout_resistance(member, load, samples=60, seed=4).burnout_resistance
    for heating in minutes:
        failed = burnout(member, heating_for(heating), load, method="lhs", samples=60, seed=4).margin < 0
        assert 0 < failed.mean() < 1
        np.testing.assert_array_equal(found <= heating, failed)


def test_bare_steel_falls_after_a_heating_phase_of_under_twenty_minutes():
    beam = replace(BARE, yield_strength=355)
    found = burnout_resistance(beam, 110)
    heats = failure_time(beam, heating_for(60), 110).failure_time.item()
    heating = found.burnout_resistance.item()
    assert heating < heats < 15 and found.share_outside_annex_a == 1
    with pytest.warns(UserWarning, match="Annex A"):
        shorter, longer = heating_for(heating - 0.1), heating_for(heating + 0.1)
    # The steel goes on heating while the gas begins to cool.
    assert beam.capacity(shorter, 30).resistance > 110 > beam.capacity(longer, 30).resistance


def test_burnout_resistance_of_what_fails_cold_or_never():
    assert burnout_resistance(SLAB, 100).burnout_resistance == 0
    for never in (burnout_resistance(SLAB, 0), burnout_resistance(SLAB, 30, end=100)):
        assert never.burnout_resistance == np.inf and never.is_bound and "A longer one" in never.note


def test_the_figure_gives_the_shares_at_the_rating():
    found = failure_time(RANDOM_SLAB, ISO, 30, end=170, samples=200, seed=1)
    figure = fp.plot.failure_time({"$a$": found, "fixed": burnout_resistance(SLAB, 30)}, [150, "REI 180"])
    ax = figure.axes[0]
    first, fixed, *ratings = ax.get_legend_handles_labels()[1]
    assert f"at R150: {100 * (found.failure_time <= 150).mean():.2g} % failed;" in first and r"\$a\$" in first
    assert "failed by 170 min, where the search ends" in first and "may fail later" in first
    assert fixed == "fixed; at R150: failed; at REI 180: failed" and ratings == ["rating R150", "rating REI 180"]
    assert ax.lines[0].get_xydata()[-1] == pytest.approx([170, 1 - found.is_bound.values.mean()])


@pytest.mark.parametrize(("rating", "message"), [(1.5, "min, not h"), ("ninety", "R90")])
def test_the_figure_refuses_what_is_no_rating(rating, message):
    with pytest.raises(ValueError, match=message):
        fp.plot.failure_time(failure_time(SLAB, ISO, 30), rating)
