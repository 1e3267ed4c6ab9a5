from dataclasses import replace

import numpy as np
import pytest
from scipy import special

import fireprob as fp
from fireprob import reliability
from fireprob.distributions import lognormal, normal, uniform

SLAB, ISO, LOAD = fp.papers.slab_inputs("eurocode")
BEAM = fp.papers.beam_inputs()[0]
NATURAL = fp.fires.parametric(0.04, 900, 1200, 100, 320)
PLAIN = fp.members.Slab(
    thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500, concrete_strength=30
)
# With only a lognormal factor on the capacity, β has a closed form.
FACTORED = [replace(each, model_uncertainty=lognormal(1, 0.1)) for each in (PLAIN, BEAM.as_designed())]
SIGMA = np.sqrt(np.log(1.01))


def exact_beta(member, fire, load, time):
    return (
        np.log(replace(member, model_uncertainty=1).capacity(fire, time).moment.values / load) - SIGMA**2 / 2
    ) / SIGMA


@pytest.mark.parametrize("method", ["auto", "form", "importance", "subset"])
@pytest.mark.parametrize(("member", "load"), [*zip(FACTORED, (36, 255), strict=True)])
def test_beta_over_time_has_its_closed_form(member, load, method):
    options = {"method": method, "samples": 500, "seed": 1} | ({"target_cov": 0.2} if method == "subset" else {})
    found = reliability.analyse(member, ISO, load, [0, 80, 110], **options)
    assert found.beta.values == pytest.approx(exact_beta(member, ISO, load, [0, 80, 110]), abs=0.1)


def test_by_default_every_time_reaches_ten_percent_up_to_beta_6():
    found = reliability.analyse(SLAB, ISO, replace(LOAD, permanent=normal(8, 0.8)), range(0, 241, 30), seed=1)
    assert found.beta.max() > 5.8 and (found["cov"] <= 0.1).all() and not found.is_bound.any()


def test_intervals_of_a_rare_slab_failure_hold_the_independent_value():
    found = [fp.papers.slab_example("eurocode", None, 120, seed, samples=500) for seed in range(25)]
    assert np.mean([each.pf_low.item() <= 1.13e-4 <= each.pf_high.item() for each in found]) >= 0.88


def test_a_rare_failure_is_found_where_the_mean_point_has_no_gradient():
    # The steel of the mean slab is below 400 °C, where it loses no strength.
    found = reliability.analyse(replace(PLAIN, cover=30, steel_depth=normal(35, 3)), ISO, 45, 60, seed=1)
    depths = np.arange(10, 25, 0.5)
    moments = [replace(PLAIN, cover=30, steel_depth=each).capacity(ISO, 60).moment.item() for each in depths]
    assert found.beta.item() == pytest.approx((35 - np.interp(45, moments, depths)) / 3, abs=0.06) and found.beta > 4


def test_a_region_that_only_one_time_has_is_not_missed():
    # At 60 min a low specific heat opens a second region, which is nearer than the one of the load at time 0.
    alone = fp.papers.slab_example(time=60, method="subset", samples=10, target_cov=0.25, seed=1).beta.item()
    curves = [fp.papers.slab_example(time=[0, 60, 90], samples=400, target_cov=0.35, seed=seed) for seed in range(3)]
    assert [each.beta.values[1] for each in curves] == pytest.approx([alone] * 3, abs=0.2)


@pytest.mark.parametrize(("method", "bound"), [("auto", special.ndtr(-7)), ("lhs", 1 - 0.025**1e-4)])
def test_beyond_what_a_method_resolves_it_gives_a_bound(method, bound):
    found = reliability.analyse(FACTORED[0], ISO, 5, 0, method=method, seed=1)
    assert found.is_bound.item() and found.pf.item() == pytest.approx(bound)


def test_a_beam_with_random_thermal_properties():
    beam = replace(BEAM, material=fp.heat.Concrete(fp.distributions.normal(1.1, 0.15)))
    sampled, form = (
        reliability.analyse(beam, ISO, 250, 100, method=each, samples=20, seed=1) for each in ("auto", "form")
    )
    assert sampled.beta.item() == pytest.approx(form.beta.item(), abs=0.2)


@pytest.mark.parametrize(("member", "load"), [*zip(FACTORED, (30, 200), strict=True)])
def test_design_questions_have_their_closed_forms(member, load):
    options = {"seed": 1, "samples": 500}
    when = reliability.time_to_beta(member, ISO, load, 3.8, **options)
    assert exact_beta(member, ISO, load, when.time.item()) == pytest.approx(3.8, abs=0.08)
    assert when.time_low < when.time < when.time_high and not when.is_bound

    cover = reliability.required_value(member, ISO, load, 120, "cover", 3.8, (20, 60), **options).cover.item()
    assert exact_beta(replace(member, cover=cover), ISO, load, 120) == pytest.approx(3.8, abs=0.08)

    curve = reliability.sweep(member, ISO, load, 120, "cover", [30, 35], **options).beta
    expected = [exact_beta(replace(member, cover=each), ISO, load, 120) for each in (30, 35)]
    assert curve.values == pytest.approx(np.array(expected), abs=0.12)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("fire_load", [1200, 700]),
        ("moisture", [0, 3]),
        ("emissivity", [0.9, 0.3]),
        ("permanent", [20, 10]),
        ("thickness", [150, 250]),
    ],
)
def test_any_input_can_be_swept(name, values):
    found = reliability.sweep(SLAB, NATURAL, LOAD, 200, name, values, samples=200, seed=1)
    assert found.beta.dims == (name, "time") and found.beta.diff(name).item() > 0.02


def test_sobol_indices_of_a_linear_margin_are_the_shares_of_the_variance():
    found = reliability.sobol(PLAIN, ISO, fp.members.Load(normal(20, 2), uniform(0, 12**0.5)), [0, 60], seed=1)
    assert list(found.input.values) == ["permanent", "imposed"]
    assert np.array([found.first_order, found.total_order]) == pytest.approx(np.tile([0.8, 0.2], (2, 2, 1)), abs=0.02)


@pytest.mark.parametrize(("member", "load"), [*zip(FACTORED, (38, 260), strict=True)])
def test_burnout_takes_the_lowest_capacity_which_comes_after_the_gas_peak(member, load):
    betas = exact_beta(member, NATURAL, load, np.arange(0, 600, 5.0))
    found = reliability.burnout(member, NATURAL, load, samples=500, seed=1)
    assert found.beta == pytest.approx(betas.min(), abs=0.1) and found.survival == pytest.approx(1 - found.pf)
    assert betas.min() < exact_beta(member, NATURAL, load, 84.4) - 0.5


def test_burnout_needs_a_fire_that_ends():
    with pytest.raises(ValueError, match="never cools"):
        reliability.burnout(SLAB, ISO, LOAD)
    with pytest.warns(UserWarning, match="still heating"):
        reliability.burnout(SLAB, fp.fires.measured([0, 10, 60], [20, 900, 900]), LOAD, samples=100, method="lhs")


def test_a_target_out_of_reach_is_explained():
    with pytest.raises(ValueError, match="both below the target"):
        reliability.required_value(SLAB, ISO, LOAD, 180, "cover", 5, (20, 30))
    assert reliability.time_to_beta(SLAB, ISO, LOAD, 1, end=30).is_bound
    with pytest.raises(ValueError, match="beyond what this sample resolves"):
        reliability.time_to_beta(SLAB, ISO, LOAD, 4.5, method="lhs")


def test_beta1_and_beta2_cross_at_the_fire_resistance():
    time = reliability.fire_resistance(BEAM, ISO, 300).fire_resistance.item()
    found = reliability.design_check(BEAM, ISO, 300, time, samples=2000, seed=1, method="lhs")
    assert found.design_moment.item() == pytest.approx(300, abs=0.3)
    assert found.beta1.item() == pytest.approx(found.beta2.item(), abs=0.02)


def test_every_variable_of_a_result_is_labelled():
    results = [
        reliability.analyse(BEAM, ISO, 250, 60, method="form", samples=10),
        reliability.design_check(SLAB, ISO, 30, 60, samples=100),
        reliability.sweep(SLAB, ISO, LOAD, 120, "cover", [30], samples=100),
    ]
    assert all({"units", "long_name"} <= set(each.attrs) for result in results for each in result.variables.values())
    assert all({"seed", "settings", "fireprob_version"} <= set(result.attrs) for result in results)
