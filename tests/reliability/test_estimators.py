import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.reliability import failure_probability
from tests.reliability.problems import AWKWARD, CURVED, PUBLISHED, U, misses

SAMPLED = ["mc", "lhs", "importance", "subset", "auto"]
METHODS = [*SAMPLED, "form"]


@pytest.mark.parametrize("method", ["mc", "lhs", "importance", "subset"])
def test_intervals_hold_the_published_value_about_95_times_in_100(method):
    """The benchmark ``intervals`` has each problem alone, on many more seeds."""
    missed = np.array([misses(problem, method, 40).sum() for problem in PUBLISHED.values()])
    # Three binomial standard deviations below 95 %, and not so wide as to hold always.
    assert 0 < missed.mean() <= 0.1 and missed.max() <= 0.15


@pytest.mark.parametrize("name", AWKWARD)
def test_importance_sampling_misses_no_region(name):
    assert misses(AWKWARD[name], "importance", 25).sum() <= 0.12


@pytest.mark.parametrize(("name", "samples", "runs", "most"), [("slab-like", 100, 150, 7), ("bowl", None, 12, 1)])
def test_an_interval_seldom_lies_on_the_unsafe_side_where_few_heavy_weights_decide(name, samples, runs, most):
    below, _ = misses(CURVED[name], "importance", runs, samples=samples)
    assert round(below * runs) <= most


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.filterwarnings("ignore:The coefficient of variation")
def test_subset_simulation_on_awkward_problems(name):
    function, inputs, pf = AWKWARD[name]
    assert failure_probability(function, inputs, "subset", seed=1).pf == pytest.approx(pf, rel=0.2)


@given(st.floats(-4, 12), st.floats(0.1, 10), st.floats(-0.9, 0.999))
def test_form_is_exact_for_correlated_normal_inputs(beta, spread, rho):
    std = np.sqrt(1 + spread**2 - 2 * rho * spread)
    inputs = {"r": normal(beta * std, 1), "s": normal(0, spread)}
    found = failure_probability(lambda r, s: r - s, inputs, "form", correlation={("r", "s"): rho})
    assert found.beta == pytest.approx(beta, abs=1e-4)
    assert found.design_point.values[0] == pytest.approx(found.design_point.values[1], abs=1e-4)
    assert found.alpha.values == pytest.approx(np.array([1, -spread]) / np.hypot(1, spread), abs=1e-3)


def test_form_leaves_a_saddle_for_the_nearer_point():
    with pytest.warns(UserWarning, match="surface is curved"):
        found = failure_probability(lambda a, b: 5 - b - a**2 / 2, {"a": U, "b": U}, "form")
    assert found.beta == pytest.approx(3, abs=1e-3)


@pytest.mark.parametrize(
    "function", [lambda a: 1 + 0 * a, lambda a: 9 - a**2, lambda a: 2 + np.sin(a), lambda a: 1 + np.exp(a)]
)
def test_form_raises_on_a_zero_gradient_or_without_convergence(function):
    with pytest.raises(RuntimeError, match=r"gradient|converge"):
        failure_probability(function, {"a": U}, "form")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rho", [-0.5, 0.7, 0.999])
def test_methods_agree_with_the_closed_form_of_correlated_lognormals(method, rho):
    variance = np.log(1.04)
    ratio = np.exp(2 * np.sqrt(2 * variance - 2 * np.log1p(0.04 * rho)))  # makes β 2
    inputs = {"r": lognormal(ratio, 0.2 * ratio), "s": lognormal(1, 0.2)}
    found = failure_probability(lambda r, s: r - s, inputs, method, seed=1, correlation=[[1, rho], [rho, 1]])
    assert found.beta == pytest.approx(2, abs=0.08)


@pytest.mark.parametrize("method", METHODS)
def test_a_mean_point_that_fails_gives_a_negative_beta(method):
    assert failure_probability(lambda a: a - 1.5, {"a": U}, method, seed=1).beta == pytest.approx(-1.5, abs=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_nan_is_an_error_that_names_the_inputs(method):
    with pytest.raises(ValueError, match=r"NaN.*strength = .*load = 0.5"):
        failure_probability(
            lambda strength, load: np.sqrt(strength - 10.5) + load, {"strength": normal(10, 1), "load": 0.5}, method
        )


@pytest.mark.parametrize("method", SAMPLED)
def test_where_nothing_fails_the_result_is_a_bound_and_never_zero(method):
    found = failure_probability(lambda a: 2 - a, {"a": uniform(0, 1)}, method, seed=1)
    assert found.is_bound and 0 == found.pf_low < found.pf == found.pf_high < 4e-4 and np.isfinite(found.beta)


@pytest.mark.parametrize("method", METHODS)
def test_evaluations_are_counted(method):
    calls = []
    found = failure_probability(lambda a: calls.append(a.size) or 25 - a, {"a": gumbel(10, 2)}, method, seed=1)
    assert found.evaluations == sum(calls)


def test_a_scipy_distribution_resolves_far_in_its_tail():
    found = failure_probability(lambda a: 20 - a, {"a": stats.expon()}, seed=1)
    assert found.pf == pytest.approx(np.exp(-20), rel=0.15) and found["cov"] <= 0.05


def test_a_missed_target_is_a_warning():
    with pytest.warns(UserWarning, match="above the target"):
        failure_probability(*PUBLISHED["RP22"][:2], "importance", samples=200, target_cov=0.01, seed=1)


def test_an_input_called_beta_does_not_replace_the_result():
    found = failure_probability(lambda beta: 2 - beta, {"beta": U}, "lhs", seed=1)
    assert found.pf == pytest.approx(special.ndtr(-2), rel=0.01) and found.input_beta.size == 10_000


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"correlation": {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9}}, "not positive definite"),
        ({"correlation": {("a", "z"): 0.5}}, "'z' is unknown"),
        ({"method": "sorm"}, "choose from"),
        ({"limit_state": lambda a, b: a}, "by name"),
        ({"limit_state": lambda a, b, c: a < b}, "real margin"),
        ({"inputs": dict.fromkeys("abc", 1)}, "No input is random"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        failure_probability(**{"limit_state": lambda a, b, c: 3 - a, "inputs": dict.fromkeys("abc", U)} | change)
