from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import fireprob as fp
from fireprob.distributions import lognormal, normal
from fireprob.furnace import model_error, model_uncertainty
from fireprob.furnace._error import _estimates
from fireprob.members import Load
from fireprob.plot import error_trends
from fireprob.plot import model_error as measured_and_predicted
from tests.furnace.programmes import coverage, factor

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
DATA = Path(__file__).parents[2] / "notebooks" / "data"
ISO = fp.fires.iso834()
SLAB = fp.members.Slab(
    thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500, concrete_strength=30
)
TESTS = [(SLAB, 40, 105), (SLAB, 30, 150), (replace(SLAB, cover=35), 35, 165), (SLAB, 25, 120, "stopped")]
NONE = np.empty(0)


def of_time(function):
    return fp.members.Custom(function, fp.heat.InSlab(100, {"bar": 20}), units="kN")


LINEAR = of_time(lambda time: 200 - time)


def with_moments(count, mean, std):
    """Ratios whose logarithms have exactly this mean and standard deviation."""
    return np.exp(mean + std * stats.zscore(np.arange(count), ddof=1))


@cache
def result():
    return model_error(TESTS, ISO)


def test_the_ratio_is_the_load_over_the_resistance_then():
    found = model_error({"early": (LINEAR, 100, 50), "late": (LINEAR, 60, 160)}, ISO)
    assert found.test.values.tolist() == ["early", "late"] and found["load"].units == "kN"
    assert found.ratio.values == pytest.approx([100 / 150, 60 / 40])
    assert found.predicted_time.values == pytest.approx([100, 140])


def test_a_member_with_its_ratio_as_its_factor_fails_when_it_did():
    found = result()
    for (member, load, minutes), ratio, predicted in zip(TESTS[:3], found.ratio, found.predicted_time, strict=False):
        corrected = replace(member, model_uncertainty=ratio.item())
        assert corrected.capacity(ISO, minutes).resistance.item() == pytest.approx(load)
        assert member.capacity(ISO, predicted.item()).resistance.item() == pytest.approx(load, rel=0.005)


def test_a_programme_of_real_members_gives_back_the_factors_that_made_it():
    factors = [0.7, 0.9, 1.2]

    def lasts(factor):
        return optimize.brentq(lambda time: factor * SLAB.capacity(ISO, time).resistance.item() - 30, 1, 400)

    found = model_error([(SLAB, 30, lasts(each)) for each in factors], ISO)
    assert found.ratio.values == pytest.approx(factors, rel=1e-4)
    assert found.bias == pytest.approx(stats.gmean(factors), rel=1e-4)


def test_the_resistance_is_the_lowest_so_far():
    recovers = of_time(lambda time: 100 + np.maximum(np.abs(time - 60) - 20, 0))
    found = model_error([(recovers, 90, 200)], ISO, scatter=0.1)
    assert found.ratio.item() == pytest.approx(0.9) and found.predicted_time.item() == np.inf


def test_each_test_may_have_its_own_fire_which_may_end_with_it():
    log = fp.fires.measured([0, 10, 47], [20, 700, 900])
    found = model_error([(SLAB, 45, 47, log), (SLAB, 45, 47, fp.fires.hydrocarbon(), "failed"), (SLAB, 45, 47)], ISO)
    expected = [SLAB.capacity(fire, 47).resistance.item() for fire in (log, fp.fires.hydrocarbon(), ISO)]
    assert found.resistance.values == pytest.approx(expected) and found.predicted_time[0] == np.inf


def test_random_inputs_are_at_their_means_and_model_uncertainties_are_set_aside():
    uncertain = replace(SLAB, cover=normal(25, 5), model_uncertainty=lognormal(1.2, 0.15))
    load = Load(normal(30, 3), 10, load_uncertainty=1.1, resistance_uncertainty=0.8)
    found = model_error([(uncertain, load, 105)], ISO, scatter=0.1)
    assert found.ratio.item() == pytest.approx(result().ratio[0].item())
    assert "means: cover, permanent." in found.note and "model_uncertainty, resistance_uncertainty" in found.note


@pytest.mark.parametrize("count", [2, 3, 5, 12, 300])
def test_the_intervals_against_their_closed_forms(count):
    found = _estimates(with_moments(count, -0.1, 0.2), NONE, None)
    mu = -0.1 + 0.2 / count**0.5 * stats.t(count - 1).ppf([0.5, 0.025, 0.975])
    sigma = 0.2 * np.sqrt(np.r_[1, (count - 1) / stats.chi2(count - 1).ppf([0.975, 0.025])])
    values = np.array(list(found.values()))
    assert np.log(values[:3]) == pytest.approx(mu, abs=2e-4)
    assert np.sqrt(np.log1p(values[3:] ** 2)) == pytest.approx(sigma, rel=1e-3)


@pytest.mark.parametrize("count", [3, 4, 12, 100])
def test_the_distribution_against_students_t_far_into_the_unsafe_tail(count):
    found = factor(with_moments(count, -0.1, 0.05))
    exact = stats.t(count - 1, -0.1, 0.05 * np.sqrt(1 + 1 / count))
    values = np.array([0.01, 0.1, 0.5, 0.8, 0.9, 1, 1.2])
    values = values[exact.cdf(np.log(values)) > 1e-12]
    assert stats.norm.ppf(found.cdf(values)) == pytest.approx(stats.norm.ppf(exact.cdf(np.log(values))), abs=1e-3)
    assert found.pdf(values) == pytest.approx(exact.pdf(np.log(values)) / values, rel=0.01)
    assert found.ppf(found.cdf(values)) == pytest.approx(values)


# EN 1990, Tables D1 (5 %) and D2 (0.1 %), read second-hand. With the scatter unknown, D2 is rounded loosely.
@pytest.mark.parametrize(
    ("count", "known", "unknown", "design_known", "design_unknown"),
    [
        (1, 2.31, None, 4.36, None),
        (2, 2.01, None, 3.77, None),
        (3, 1.89, 3.37, 3.56, None),
        (4, 1.83, 2.63, 3.44, 11.40),
        (5, 1.80, 2.33, 3.37, 7.85),
        (6, 1.77, 2.18, 3.33, 6.36),
        (8, 1.74, 2.00, 3.27, 5.07),
        (10, 1.72, 1.92, 3.23, 4.51),
        (20, 1.68, 1.76, 3.16, 3.64),
        (30, 1.67, 1.73, 3.13, 3.44),
    ],
)
def test_the_fractiles_of_annex_d(count, known, unknown, design_known, design_unknown):
    failures = with_moments(count, 0, 0.1) if count > 1 else [1.0]
    given_scatter = factor(failures, scatter=np.sqrt(np.expm1(0.01)))
    assert -np.log(given_scatter.ppf([0.05, 0.001])) / 0.1 == pytest.approx([known, design_known], abs=0.02)
    for share, tabulated in ((0.05, unknown), (0.001, design_unknown)):
        if tabulated:
            assert -np.log(factor(failures).ppf(share)) / 0.1 == pytest.approx(tabulated, rel=0.01)


def test_stopped_tests_against_a_plain_integration():
    failures, bounds = np.array([0.8, 0.9, 1.1, 0.95]), np.array([1.0, 1.2, 1.2, 0.7])
    mu, log_sigma = np.meshgrid(np.linspace(-4, 4, 1601), np.linspace(-4, 2, 121))
    population = stats.norm(mu, np.exp(log_sigma))
    logs = sum(population.logpdf(np.log(each)) for each in failures) + sum(population.logsf(np.log(b)) for b in bounds)
    weights = np.exp(logs) / np.exp(logs).sum()
    expected = [(weights * population.cdf(np.log(each))).sum() for each in (0.3, 0.7, 1, 1.5)]
    assert factor(failures, bounds).cdf([0.3, 0.7, 1, 1.5]) == pytest.approx(expected, rel=0.02)
    found = _estimates(failures, bounds, None)
    shares = [weights[mu < np.log(found[end])].sum() for end in ("bias_low", "bias_high")]
    assert shares == pytest.approx([0.025, 0.975], abs=0.002)


def test_many_stopped_tests_against_scipys_censored_fit():
    true = np.exp(np.random.default_rng(1).normal(0, 0.2, 200))
    failures, bounds = true[true < 1.1], np.full(np.sum(true >= 1.1), 1.1)
    mu, sigma = stats.norm.fit(stats.CensoredData(np.log(failures), right=np.log(bounds)))
    found = _estimates(failures, bounds, None)
    assert (found["bias"], found["scatter"]) == pytest.approx((np.exp(mu), np.sqrt(np.expm1(sigma**2))), rel=0.01)


@given(st.lists(st.floats(0.3, 3), min_size=3, max_size=8, unique_by=lambda each: round(each, 2)), st.floats(0.2, 3))
def test_a_stopped_test_never_lowers_the_bias_and_one_stopped_at_once_tells_nothing(failures, bound):
    plain = _estimates(np.array(failures), NONE, 0.3)
    assert _estimates(np.array(failures), np.array([bound]), 0.3)["bias"] >= plain["bias"] * (1 - 1e-9)
    assert _estimates(np.array(failures), np.array([1e-3]), 0.3) == pytest.approx(plain)


def test_intervals_hold_the_truth_on_synthetic_programmes():
    bias, scatter, below, _ = coverage(10, 0.2, 0.3, programmes=30)
    assert bias > 0.88 and scatter > 0.88 and 0.03 < below < 0.07


@pytest.mark.parametrize("count", [3, 6, 30])
@pytest.mark.parametrize("where", ["member", "load"])
def test_beta_with_the_factor_against_its_closed_form(count, where):
    found = factor(with_moments(count, 0, 0.15))
    member = replace(SLAB, model_uncertainty=found) if where == "member" else SLAB
    effect = lognormal(20, 2)
    load = Load(effect, resistance_uncertainty=found if where == "load" else 1)
    resistance = SLAB.capacity(ISO, 60).resistance.item()
    exact = stats.t(count - 1, 0, 0.15 * np.sqrt(1 + 1 / count))
    pf = integrate.quad(lambda each: effect.pdf(each) * exact.cdf(np.log(each / resistance)), 8, 50)[0]
    beta = fp.reliability.analyse(member, ISO, load, 60, samples=2000, seed=1).beta.item()
    assert beta == pytest.approx(stats.norm.isf(pf), abs=0.08)


def test_a_wide_distribution_is_cut_only_on_the_safe_side_and_is_accepted():
    wide = factor([0.4, 1, 2.5])
    assert wide.ppf(0.95) == 10 and wide.ppf(0.001) < 1e-6 and replace(SLAB, model_uncertainty=wide)
    draws = wide.rvs(100_000, random_state=1)
    assert (wide.mean(), wide.std()) == pytest.approx((draws.mean(), draws.std()), rel=0.02)
    with pytest.raises(ValueError, match="too few for their scatter"):
        factor([0.15, 1, 6])


def test_it_is_shown_scaled_and_swept_like_any_distribution():
    found = model_uncertainty(result())
    assert "Median" in found._repr_html_() and "4 tests" in replace(SLAB, model_uncertainty=found)._repr_html_()
    assert (2 * found).ppf(0.05) == pytest.approx(2 * found.ppf(0.05))
    for keep in ("std", "cov"):
        load = Load(35, resistance_uncertainty=found)
        swept = fp.reliability.sweep(SLAB, ISO, load, 90, "resistance_uncertainty", [0.9, 1.1], keep=keep, seed=1)
        assert np.diff(swept.beta.values.ravel()) > 0


def test_the_result_and_a_study_with_its_factor_are_saved_and_run_again(tmp_path):
    found = model_uncertainty(result())
    study = replace(SLAB, model_uncertainty=found).capacity(ISO, 60, samples=20)
    fp.io.save([result(), found, study], tmp_path / "all.nc")
    loaded, distribution, study_again = fp.io.load(tmp_path / "all.nc")
    assert distribution == found == model_uncertainty(loaded)
    xr.testing.assert_identical(fp.io.rerun(loaded), result())
    xr.testing.assert_identical(fp.io.rerun(study_again), study)


def test_some_of_the_tests_make_a_distribution_of_their_own():
    assert model_uncertainty(result().sel(test=[1, 2, 3])) == model_uncertainty(model_error(TESTS[:3], ISO))


@pytest.mark.parametrize("tests", [TESTS[:1], TESTS[3:] * 3, TESTS[:1] * 3])
def test_one_failure_or_none_or_equal_ones_give_ratios_and_no_estimate(tests):
    with pytest.warns(UserWarning, match="no bias or scatter"):
        found = model_error(tests, ISO)
    assert np.isfinite(found.ratio).all() and "bias" not in found
    with pytest.raises(ValueError, match=r"scatter cannot be told|only lower bounds"):
        model_uncertainty(found)


def test_two_failures_give_intervals_but_a_distribution_only_with_a_known_scatter():
    found = model_error(TESTS[:2], ISO)
    assert found.scatter_high > 20 * found.scatter
    with pytest.raises(ValueError, match="takes 3 or more"):
        model_uncertainty(found)
    assert model_uncertainty(model_error(TESTS[:2], ISO, scatter=0.2)).median() == pytest.approx(
        found.bias.item(), rel=1e-4
    )


def test_a_test_with_no_predicted_resistance_is_shown_and_left_out():
    with pytest.warns(UserWarning, match="no resistance at the end of test 3"):
        found = model_error([(LINEAR, 100, 50), (LINEAR, 60, 160), (LINEAR, 10, 250)], ISO)
    assert found.ratio[2] == np.inf and found.bias == pytest.approx(1)
    for figure in (measured_and_predicted(found, "resistance"), error_trends(found)):
        assert figure._repr_png_()


@pytest.mark.parametrize(
    ("tests", "message"),
    [([(SLAB, 40_000, 105), (SLAB, 30_000, 150)], "Check its units"), ([(SLAB, 40, 1.7), (SLAB, 30, 2.5)], "not in h")],
)
def test_a_wrong_unit_is_warned_of(tests, message):
    with pytest.warns(UserWarning, match=message):
        model_error(tests, ISO)


@pytest.mark.parametrize(
    ("tests", "fire", "message"),
    [
        ([], ISO, "tests is empty"),
        (TESTS[0], ISO, r"Test 1: .* is not \(member, load, minutes\)"),
        ([(SLAB, 40, 100, True)], ISO, "followed by 'stopped'"),
        ([(SLAB, 40, 100, "stoped")], ISO, "choose from 'failed', 'stopped'"),
        ([(SLAB, 0, 100)], ISO, "must be above 0"),
        ([(SLAB, 40, np.nan)], ISO, "minutes = nan"),
        ([(SLAB, Load.axial(40, 0), 100)], ISO, "load is in kN"),
        ({"A": (SLAB, 40, 600)}, fp.fires.astm_e119(), "Test 'A': time = 600 min is beyond"),
        (TESTS, None, "no fire of its own"),
    ],
)
def test_bad_input_is_refused(tests, fire, message):
    with pytest.raises(ValueError, match=message):
        model_error(tests, fire)


SPALLED = [(40, 118), (30, 170), (35, 150), (25, 190)]  # load, minutes


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"spalling": 15, "spalling_probability": 0.4}, "Test 1: .* spalled or it did not"),
        ({"spalling": 15, "spalling_probability": 0.6}, "spalled or it did not"),
        ({"spalling": 15, "spalling_probability": fp.distributions.uniform(0.2, 0.8)}, "spalled or it did not"),
        ({"spalling": stats.rv_discrete(values=([0, 15], [0.6, 0.4]))}, "spalling = .* one of a few states"),
        ({"yield_strength": stats.rv_discrete(values=([400, 500], [0.9, 0.1]))}, "one of a few states"),
    ],
)
def test_what_happened_or_did_not_is_never_taken_at_its_mean(given, message):
    with pytest.raises(ValueError, match=message):
        model_error([(replace(SLAB, **given), *test) for test in SPALLED], ISO)


def test_a_certain_event_and_a_finely_stepped_size_are_taken():
    def ratio(**given):
        return model_error([(replace(SLAB, **given), 40, 105)], ISO, scatter=0.1).ratio.item()

    assert ratio(spalling=5, spalling_probability=1) == pytest.approx(ratio(spalling=5), rel=0.01)
    assert ratio(spalling=5, spalling_probability=0) == pytest.approx(ratio(), rel=0.01)
    assert ratio(cover=stats.binom(50, 0.5)) == pytest.approx(ratio())


def test_load_and_minutes_swapped_are_warned_of():
    with pytest.warns(UserWarning, match=r"fails before the fire under the load of test 1, 2, 3, 4.*in that order"):
        model_error([(replace(SLAB, cover=30), minutes, load) for load, minutes in SPALLED], ISO)
    # This one stands cold under either reading.
    tie = of_time(lambda time: 1000 * np.exp(-time / 100))
    with pytest.warns(UserWarning, match="far better with load and minutes swapped"):
        model_error([(tie, 120, 300), (tie, 100, 380)], ISO)


def test_the_figures_show_every_test_and_every_input_that_differs():
    ax = measured_and_predicted({"$a$": result()}).axes[0]
    failed, stopped = ax.lines[1:]
    assert failed.get_ydata().tolist() == [105, 150, 165] and stopped.get_marker() == "^"
    assert ax.get_xlabel() == "predicted time (min)"
    panels = error_trends(result()).axes
    assert [each.get_xlabel() for each in panels] == ["concrete cover (mm)", "load (kNm/m)"]
    assert panels[0].lines[1].get_xdata().tolist() == [25, 25, 35]
    with pytest.raises(ValueError, match="inputs = 'depth' is unknown"):
        error_trends(result(), "depth")
