import warnings
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import stats

import fireprob as fp
from fireprob import postfire
from fireprob.distributions import gumbel, normal
from fireprob.postfire import IsothermDepth, PeakTemperature, ResidualYield, UndamagedYield

ROOM, SLAB = fp.papers.postfire_inputs()
BEAM = replace(fp.papers.beam_inputs()[0], width=300, height=600)
NAMES = ("opening_factor", "fire_load", "thermal_inertia", "yield_strength", "residual_moment")
PEAK, DAMAGED, UNDAMAGED = PeakTemperature(900, 1000), ResidualYield(590, 40), UndamagedYield(620, 40)
# Means and standard deviations from an independent weighting of 600,000 prior draws.
CHECK = {
    "none": ([], [0.0406, 780, 1900, 560, 73.3], [0.0080, 234, 285, 30, 5.4]),
    "peak": ([PEAK], [0.0440, 1028, 1586, 560, 71.5], [0.0041, 267, 214, 30, 5.6]),
    "core 50": ([IsothermDepth(65, 50)], [0.0406, 785, 1899, 560, 73.3], [0.0077, 231, 285, 30, 5.4]),
    "core 5": ([IsothermDepth(65, 5)], [0.0386, 962, 1872, 560, 72.8], [0.0078, 179, 290, 30, 5.3]),
    "bar": ([DAMAGED], [0.0406, 754, 1911, 571, 74.9], [0.0079, 203, 281, 25, 4.8]),
    "bars": ([DAMAGED, UNDAMAGED], [0.0406, 761, 1907, 585, 76.6], [0.0079, 210, 281, 21, 4.6]),
    "all 50": (
        [PEAK, IsothermDepth(65, 50), DAMAGED, UNDAMAGED],
        [0.0444, 972, 1569, 588, 75.5],
        [0.0037, 226, 207, 22, 4.7],
    ),
    "all 5": (
        [PEAK, IsothermDepth(65, 5), DAMAGED, UNDAMAGED],
        [0.0441, 1050, 1625, 589, 75.2],
        [0.0036, 143, 191, 22, 4.6],
    ),
}


def assert_matches(result, case, slack=1):
    _, means, stds = CHECK[case]
    for name, mean, std in zip(NAMES, means, stds, strict=True):
        assert result["posterior"][name].mean() == pytest.approx(mean, abs=0.1 * slack * std), name
        assert result["posterior"][name].std() == pytest.approx(std, rel=0.08 * slack), name


def assert_reproduced(method, case):
    result = postfire.assess(ROOM, SLAB, CHECK[case][0], method=method, seed=1)
    assert_matches(result, case)
    if method != "weights":
        assert result["diagnostics"]["r_hat"].max() < 1.01 and result["diagnostics"]["ess_bulk"].min() > 1000


def assert_calibrated(fires):
    """Within three standard errors."""
    coverage = postfire.calibrate(ROOM, SLAB, fires, seed=2).coverage.values
    assert coverage == pytest.approx(0.9, abs=3 * np.sqrt(0.9 * 0.1 / fires))


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("method", "case"),
    [
        *(("weights", case) for case in CHECK),
        *(("pymc", case) for case in ("none", "peak", "all 5")),
    ],
)
def test_the_check_table(method, case):
    """The benchmark has the other rows by PyMC, and the paper's sampler at its full length."""
    assert_reproduced(method, case)


def test_a_short_run_of_the_papers_sampler():
    with pytest.warns(UserWarning, match="Do not rely"):
        result = postfire.assess(ROOM, SLAB, CHECK["all 5"][0], method="metropolis", seed=1, draws=1000, chains=2)
    assert_matches(result, "all 5", slack=3)


def test_a_short_run_warns_repeats_on_two_cores_and_survives_a_file_and_a_report(tmp_path):
    with pytest.warns(UserWarning, match="Do not rely"):
        one, two = (
            postfire.assess(ROOM, SLAB, CHECK["all 5"][0], seed=1, draws=200, chains=2, cores=each) for each in (1, 2)
        )
    assert one.identical(two)
    fp.io.save(one, tmp_path / "run.nc")
    loaded = fp.io.load(tmp_path / "run.nc")
    assert loaded.identical(one)
    page = postfire.report(loaded)
    assert page.count("data:image/png") == 2 and "Do not rely" in page and "R-hat" in page


def test_chains_that_never_move_give_a_plain_warning(monkeypatch):
    monkeypatch.setattr("fireprob.postfire._pymc.sample", lambda model, method, starts, *_: 0 * starts + starts[0, 0])
    with pytest.warns(UserWarning, match="Do not rely"):
        postfire.assess(ROOM, SLAB, [PEAK], seed=1, draws=1500)


def test_the_pymc_model_can_be_extended():
    import pymc as pm

    with postfire.model(ROOM, SLAB, [PEAK]) as model, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        pm.Normal("measured_thickness", model["thickness"], 5, observed=190)
        trace = pm.sample_smc(600, chains=1, cores=1, random_seed=1, progressbar=False)
    draws, decision = trace["posterior"], postfire.decide(trace, normal(50, 5))
    right = stats.norm.sf(draws["residual_moment"], 50, 5).mean()
    assert decision.pf.sel(stage="posterior") == pytest.approx(right, rel=0.01)
    assert decision.mean_moment.sel(stage="prior") == pytest.approx(CHECK["none"][1][-1], abs=0.5)
    page = postfire.report(trace, load=normal(50, 5))
    assert "measured_thickness, added to the model" in page and "peak temperature 900 to 1000" in page
    assert float(draws["thickness"].mean()) == pytest.approx(195, abs=0.8)  # two equal normal spreads
    assert float(draws["peak_temperature"].min()) >= 900 and float(draws["residual_moment"].mean()) < 71


@pytest.mark.parametrize(("room", "expected"), [("stated", (863, 52, 620)), ("fitting", (914, 64, 602))])
def test_the_true_fire_by_an_independent_calculation(room, expected):
    known = replace(fp.papers.postfire_inputs(room)[0], opening_factor=0.04, fire_load=1000, thermal_inertia=1600)
    found = postfire.simulate(known, replace(SLAB, thickness=200, yield_strength=620), 1)
    assert [found[name].item() for name in ("peak_temperature", "isotherm_depth", "residual_yield")] == pytest.approx(
        expected, abs=1
    )


@pytest.mark.filterwarnings("ignore:EN 1991")
def test_the_surrogate_holds_across_the_jump_between_the_regimes():
    room, slab = postfire.Compartment(100, 320, 0.14, fire_load=gumbel(600, 180)), replace(SLAB, steel_depth=None)
    result = postfire.assess(room, slab, [IsothermDepth(10, 5, temperature=600)], method="weights", seed=1)
    prior = result["prior"]
    assert 0.3 < (0.2e-3 * prior["fire_load"] / 3.2 / prior["opening_factor"] < 1 / 3).mean() < 0.7
    assert result["surrogate"]["isotherm_depth"].item() < 1 and result["surrogate"]["steel_temperature"].item() < 3
    for one in (prior.to_dataset().isel(chain=0, draw=each) for each in range(8)):
        fire = fp.fires.parametric(*(one[name].item() for name in NAMES[:3]), 100, 320)
        real = fp.heat.slab(
            one.thickness.item(), fire, 2000, [one.cover.item() + 5, one.isotherm_depth.item()]
        ).max_temperature
        assert real.values[0] == pytest.approx([one.steel_temperature.item(), 300], abs=3)


def test_a_beam_with_a_named_bar_and_a_core_from_its_side():
    evidence = [IsothermDepth(60, 4, face="left"), ResidualYield(500, 15, bar="bar 1"), UndamagedYield(580, 15)]
    result = postfire.assess(ROOM, BEAM, evidence, method="weights", seed=1)
    before, after = (result[stage]["residual_yield"].mean(["chain", "draw"]) for stage in ("prior", "posterior"))
    assert 500 < after.sel(bar="bar 1") < before.sel(bar="bar 1") and after.sel(bar="bar 3") > after.sel(bar="bar 1")
    assert result["surrogate"]["isotherm_depth"].item() < 1 and result["surrogate"]["steel_temperature"].item() < 3
    with pytest.raises(ValueError, match="heated one"):
        postfire.assess(ROOM, BEAM, [IsothermDepth(60, 4, face="top")])


def test_an_observation_on_the_side_of_a_beam_tells_what_a_core_does():
    probe = postfire.Observation(lambda max_temperature: max_temperature, 300, 8, depth=60, face="left")
    by_probe, by_core = (
        postfire.assess(ROOM, BEAM, [each], method="weights", seed=1)["posterior"]["fire_load"].values.mean()
        for each in (probe, IsothermDepth(60, 2, face="left"))
    )
    assert by_probe == pytest.approx(by_core, rel=0.02)


@pytest.mark.parametrize("member", [SLAB, BEAM], ids=["slab", "beam"])
def test_a_bar_that_lies_bare_gives_a_warning_and_a_covered_one_none(member):
    with warnings.catch_warnings(action="error"):
        covered = postfire.simulate(ROOM, replace(member, spalling=10), 2, seed=1)
    assert (covered.steel_temperature > postfire.simulate(ROOM, member, 2, seed=1).steel_temperature).all()
    with pytest.warns(UserWarning, match=r"lays a bar bare.*\d+ K too cool"):
        postfire.simulate(ROOM, replace(member, spalling=45), 2, seed=1)


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        ([PeakTemperature(1400, label="melted steel")], "Impossible evidence: melted steel"),
        ([DAMAGED, UndamagedYield(1500, 10)], "Impossible evidence: undamaged bar 1500"),
        ([PeakTemperature(high=700), DAMAGED, PEAK], "Conflicting evidence: peak temperature below 700 °C and peak"),
        ([UndamagedYield(500, 5), PEAK, ResidualYield(620, 5)], "Conflicting evidence: undamaged bar.*and damaged bar"),
        (["65 mm"], "IsothermDepth"),
    ],
)
def test_impossible_and_conflicting_evidence_is_named_before_sampling(evidence, message, monkeypatch):
    monkeypatch.delattr("fireprob.postfire._pymc.sample")
    with pytest.raises(ValueError, match=message):
        postfire.assess(ROOM, SLAB, evidence)


def test_surprising_evidence_and_too_few_weights_give_warnings():
    with pytest.warns(UserWarning) as caught:
        postfire.assess(ROOM, SLAB, [UndamagedYield(695, 3)], method="weights")
    assert ["Surprising" in str(caught[0].message), "effective draws" in str(caught[1].message)] == [True, True]


def test_melting_gives_a_range_or_names_the_conflict():
    assert PeakTemperature.from_melting(["Lead", "aluminum"], "copper") == PeakTemperature(600, 1085)
    assert PeakTemperature.from_melting(melted="brass") == PeakTemperature(900, np.inf)
    with pytest.raises(ValueError, match=r"brass melted.*zinc did not"):
        PeakTemperature.from_melting("brass", "zinc")


def test_the_decision_averages_the_loads_exceedance_over_the_capacity(posterior):
    with pytest.warns(UserWarning, match="weakest draws"):
        found = postfire.decide(posterior, normal(45, 5), target=4.2)
    expected = [stats.norm.sf(posterior[stage]["residual_moment"], 45, 5).mean() for stage in ("prior", "posterior")]
    assert found.pf.values == pytest.approx(expected, rel=0.01) and list(found.meets_target.values) == [False, True]
    assert postfire.decide(posterior, 20).is_bound.all()


def test_the_value_of_an_undamaged_bar_has_its_closed_form():
    # In a mild fire with only f_y uncertain, the capacity narrows as f_y does.
    room = replace(ROOM, opening_factor=0.04, fire_load=400, thermal_inertia=1900)
    slab = replace(SLAB.as_designed(), yield_strength=normal(560, 30))
    found = postfire.next_test(room, slab, [], bar_error=40, seed=1).narrowing
    assert found.values == pytest.approx([0, 0.2, 0.2], abs=0.01)


def test_ninety_percent_intervals_hold_the_truth_nine_times_in_ten():
    assert_calibrated(60)  # the benchmark takes 300


def test_the_report_is_self_contained_and_labels_stay_text(tmp_path):
    hostile, tags, text = '<script src="x"></script> & $x$', [], []
    result = postfire.assess(ROOM, SLAB, [IsothermDepth(65, 5, label=hostile)], method="weights")
    postfire.report(result, tmp_path / "report.html", title=hostile, load=normal(40, 8))
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = (
        lambda tag, attributes: tags.append((tag, dict(attributes))),
        text.append,
    )
    parser.feed((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert "script" not in dict(tags) and sum(hostile in each for each in text) == 3
    assert all(each["src"].startswith("data:") for _, each in tags if "src" in each)
    assert {"Result", "Decision", "Evidence", "Inputs", "Assumptions", "Diagnostics"} <= set(text)
