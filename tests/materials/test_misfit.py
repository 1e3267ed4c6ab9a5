"""Whether a fit follows its data, says so when it does not, and knows how far to trust itself."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fireprob as fp
from tests.materials.programmes import TEMPERATURES, held, programme, scattered

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
METHODS = ["moments", "parameters"]
STEEL = "en1992.yield_strength.hot_rolled"


@pytest.fixture(scope="module")
def plateau():
    """Synthetic: EN 1992-1-2's curve for hot-rolled steel, with 8 % scatter."""
    return fp.io.read_measurements(Path(__file__).with_name("fit_steel_plateau.csv"))


def median(fit, temperature):
    return fit.model.quantile(0.5, temperature).values[0]


@pytest.mark.parametrize("method", METHODS)
def test_the_default_follows_a_plateau_and_its_knee(plateau, method):
    fit = fp.materials.fit(plateau, method, bootstrap=20)
    found = median(fit, [20, 150, 250, 400, 500, 600, 700, 800])
    assert found == pytest.approx([1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11], rel=0.04)
    assert "broken lines" in fit.notes[0] and "R²" not in fit.model.caveats
    assert (fit.groups[["p_mean", "p_std"]] > 0.05).all(axis=None)


@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.sampled_from([200, 300, 500]), st.floats(0.05, 0.4), st.floats(0.03, 0.1), st.sampled_from([1, 550]))
def test_the_default_follows_any_knee_in_any_unit(knee, end, cov, scale):
    def mean(temperature):
        return scale * np.interp(temperature, [knee, knee + 200, 800], [1, 1.3 * end, end])

    truth = fp.materials.PropertyModel("synthetic", "lognormal", {"mean": mean, "std": lambda t: cov * mean(t)})
    fit = fp.materials.fit(programme(truth, 10), bootstrap=20)
    assert median(fit, TEMPERATURES) == pytest.approx(truth.quantile(0.5, TEMPERATURES).values[0], rel=1.2 * cov)


def test_the_default_follows_results_at_scattered_temperatures():
    fit = fp.materials.fit(programme(scattered(STEEL, 0.08), 15, jitter=50), bootstrap=20)
    assert median(fit, [100, 300, 600, 700]) == pytest.approx([1, 1, 0.47, 0.23], rel=0.1)


def test_a_parabola_through_three_temperatures_may_not_swing_between_them(plateau):
    three = plateau.to_dataframe().reset_index().query("temperature in (20, 400, 800)")
    assert median(fp.materials.fit(three, bootstrap=20), 200) == pytest.approx(1, abs=0.04)
    with pytest.warns(UserWarning, match="swings"):
        fp.materials.fit(three, degree=2, bootstrap=20)


def test_a_strength_that_ends_at_zero_is_no_misfit():
    spent = pd.DataFrame({"temperature": [1200] * 6, "value": 0.0})
    fit = fp.materials.fit(pd.concat([programme(scattered(STEEL, 0.08), 6), spent]), bootstrap=20)
    assert median(fit, 1200) < 0.002


@pytest.mark.parametrize(("method", "options"), [("moments", {"degree": 2}), ("parameters", {"degree": 1})])
def test_a_formula_that_was_asked_for_is_kept_and_its_misfit_is_warned_of(plateau, method, options):
    with pytest.warns(UserWarning, match=r"Misfit.* at \d00 °C the mean"):
        fit = fp.materials.fit(plateau, method, bootstrap=20, **options)
    assert median(fit, 700) != pytest.approx(0.23, rel=0.1) and "Misfit" in fit.model.caveats
    assert fit.groups.p_mean.min() < 1e-6


def test_a_misfit_of_the_scatter_or_against_a_forced_trend_is_warned_of(plateau):
    truth = fp.materials.PropertyModel("synthetic", "normal", {"mean": 1, "std": lambda t: 0.01 + t / 5000})
    with pytest.warns(UserWarning, match="at 25 °C the standard deviation"):
        fp.materials.fit(programme(truth, 10), degree=0, bootstrap=20)
    with pytest.warns(UserWarning, match="Leave out monotonic"):
        fp.materials.fit(plateau, monotonic="increasing", bootstrap=20)


@pytest.mark.parametrize(
    ("method", "truth"),
    [("moments", scattered(STEEL, 0.08)), ("parameters", fp.materials.get("jovanovic2020.conductivity"))],
)
def test_nine_bands_in_ten_hold_the_truth_and_more_tests_narrow_them(method, truth):
    fits = [fp.materials.fit(programme(truth, 8, seed), method, bootstrap=100, seed=seed) for seed in range(30)]
    share = np.mean([held(fit, truth) for fit in fits], axis=(0, 2))
    assert 0.86 < share.mean() < 0.95 and share.min() > 0.83  # thirty programmes leave an error of about 0.02
    few, many = fits[0].bands, fp.materials.fit(programme(truth, 200), method, bootstrap=60, seed=1).bands
    assert (many.high - many.low).mean() < 0.4 * (few.high - few.low).mean()


@pytest.mark.parametrize("saved", [False, True])
def test_an_analysis_warns_where_it_leans_on_a_fit_beyond_its_data(plateau, iso, saved, tmp_path):
    cool = plateau.to_dataframe().reset_index().query("temperature <= 600")
    fit = fp.materials.fit(cool, kind="retention", temperature_range=(20, 1200), bootstrap=20)
    if saved:
        fp.io.save(fit, tmp_path / "fit.nc")
        fit = fp.io.load(tmp_path / "fit.nc")
    assert fit.model.data_range == fit.model.curve(0.05).data_range == (20, 600)
    assert median(fit, [600, 900, 1200]) == pytest.approx([0.47, 0.235, 0], abs=0.02)
    slab, load = replace(fp.papers.slab_inputs()[0], steel_retention=fit), fp.distributions.gumbel(25, 4)
    with warnings.catch_warnings(action="error"):
        slab.capacity(iso, 30, samples=200, seed=1)
    for analysis in (slab.capacity, lambda *given, **k: fp.reliability.analyse(slab, given[0], load, given[1], **k)):
        with pytest.warns(UserWarning, match="outside the 20 to 600 °C that its data cover"):
            analysis(iso, [180], samples=500, seed=1)


def test_a_heat_solve_warns_beyond_the_data_of_a_thermal_fit(iso):
    fit = fp.materials.fit(programme("jovanovic2020.conductivity", 8), kind="conductivity", bootstrap=20)
    with pytest.warns(UserWarning, match="outside the 25 to 800 °C"):
        fp.heat.slab(200, iso, 120, 30, fp.heat.Concrete(fit), samples=20, seed=1)
