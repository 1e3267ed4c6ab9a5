"""Problems that fool a search from the mean: flat margins, rare states, curved surfaces, a β that peaks."""

import warnings
from functools import cache

import numpy as np
import pytest
from scipy import special, stats

import fireprob as fp
from fireprob import reliability
from fireprob.distributions import gumbel, lognormal, normal, uniform
from tests.reliability.natural_fires import ROOM, TABLE, TIMES, slab
from tests.reliability.ordinary import problem
from tests.reliability.problems import U

ISO = fp.fires.iso834()


def spalling(chance, depth=25):
    return stats.rv_discrete(values=([0, depth], [1 - chance, chance]))


@pytest.mark.parametrize("row", range(len(TABLE)))
def test_a_slab_in_a_random_natural_fire(row):
    """The benchmark ``natural_fires`` has many seeds."""
    cover, load, right = TABLE[row]
    found = reliability.analyse(slab(cover), ROOM, load, TIMES, samples=200, seed=row)
    assert found.beta.values == pytest.approx(right, abs=0.08) and (np.diff(found.pf) >= 0).all()


def test_every_question_sees_the_fire():
    cover, load, right = TABLE[1]
    member, options = slab(cover), {"seed": 1, "samples": 200}
    subset = reliability.analyse(member, ROOM, load, 30, method="subset", target_cov=0.25, **options)
    assert subset.beta == pytest.approx(5.03, abs=0.12)
    assert reliability.sweep(slab(), ROOM, load, 45, "cover", [25], **options).beta == pytest.approx(4.86, abs=0.08)
    assert 35 < reliability.time_to_beta(member, ROOM, load, right[1], end=120, target_cov=0.08, **options).time < 60
    needed = reliability.required_value(member, ROOM, load, 30, "cover", right[0], (20, 30), target_cov=0.08, seed=1)
    assert needed.cover == pytest.approx(25, abs=0.7)
    checked = reliability.design_check(member, ROOM, 25, 45, **options).beta1
    assert checked == pytest.approx(reliability.analyse(member, ROOM, 25, 45, seed=2).beta, abs=0.08)


@pytest.mark.parametrize("index", [3, 5, 9])
def test_generated_problems_against_an_independent_integration(index):
    """The benchmark ``ordinary`` has many, and those in random fires."""
    case = problem(index)
    assert case.estimate(seed=index).beta == pytest.approx(case.beta, abs=0.1)


@cache
def pf_with_spalling(lost, method="auto"):
    options = {"method": method, "samples": 200, "seed": 1, "target_cov": 0.2 if method == "subset" else 0.1}
    return reliability.analyse(slab(spalling=lost), ISO, normal(20, 1), 60, **options).pf.item()


@pytest.mark.parametrize("chance", [0.1, 1e-3, 1e-7])
@pytest.mark.parametrize("method", ["auto", "subset"])
def test_a_rare_state_is_weighted_by_its_probability(chance, method):
    right = -special.ndtri(chance * pf_with_spalling(25) + (1 - chance) * pf_with_spalling(0))
    assert -special.ndtri(pf_with_spalling(spalling(chance), method)) == pytest.approx(right, abs=0.08)


@pytest.mark.filterwarnings("ignore:FORM gives")
def test_form_finds_the_design_point_of_the_fire():
    needed = reliability.required_value(slab(), ISO, gumbel(22, 3), 45, "cover", 4.7, (15, 40), method="form")
    assert needed.cover == pytest.approx(24.3, abs=0.5)
    curve = reliability.analyse(slab(25), ROOM, TABLE[1][1], TIMES, method="form", samples=10)
    assert curve.beta.values == pytest.approx(TABLE[1][2], abs=0.35) and (np.diff(curve.beta) < 0).all()
    fire = fp.fires.parametric(0.04, gumbel(420, 126), 1500, 100, 360)
    found = reliability.burnout(slab(25), fire, gumbel(30, 3), method="form", samples=10)
    assert found.beta == pytest.approx(4.25, abs=0.1) and found.alpha.sel(input="fire_load") < -0.5


def test_form_does_not_pass_over_a_discrete_input():
    try:
        found = reliability.analyse(slab(spalling=spalling(0.1)), ISO, gumbel(25, 4), 60, method="form", samples=10)
    except RuntimeError as refusal:
        assert "but sampling 2.0" in str(refusal) or "but sampling 1.9" in str(refusal)
    else:
        assert found.beta == pytest.approx(2.0, abs=0.1)


def test_form_warns_of_a_curved_surface():
    with pytest.warns(UserWarning, match=r"β = 4.50, but sampling 3.[67]"):
        reliability.failure_probability(
            lambda x, **u: 4.5 - x - 0.1 * sum(each**2 for each in u.values()), dict.fromkeys("xabcde", U), "form"
        )


@pytest.mark.parametrize("beta", [-0.3, 0, 0.1])
def test_a_mean_point_on_the_surface_misleads_no_method(beta):
    with warnings.catch_warnings(action="error"):
        for method in ("importance", "form"):
            found = reliability.failure_probability(lambda a, b: beta - b, {"a": U, "b": U}, method, seed=1)
            assert found.beta == pytest.approx(beta, abs=0.15)


def test_a_required_value_where_beta_rises_and_then_falls():
    def cover(beta, **options):
        return reliability.required_value(slab(), ISO, gumbel(25, 4), 120, "cover", beta, (20, 80), seed=1, **options)

    found = cover(3.5)
    assert found.cover_low < found.cover < found.cover_high
    found = cover(3.8)
    assert found.cover == pytest.approx(37.5, abs=0.5) and "again" in found.note
    with pytest.raises(ValueError, match=r"comes nearest, at 4\.\d+, for [45]\d.*another input"):
        cover(5.5)
    with pytest.raises(ValueError, match="beyond what this sample resolves"):
        cover(3.8, method="lhs")


def test_sobol_intervals_hold_the_shares_of_a_linear_margin():
    plain = fp.members.Slab(
        thickness=200, cover=25, bar_diameter=10, steel_area=785, yield_strength=500, concrete_strength=30
    )
    load = fp.members.Load(normal(20, 2), uniform(0, 12**0.5))
    few, many = (reliability.sobol(plain, ISO, load, 60, samples=each, seed=1) for each in (64, 2048))
    for order in ("first_order", "total_order"):
        for found in (few, many):
            assert ((found[f"{order}_low"] <= [0.8, 0.2]) & (found[f"{order}_high"] >= [0.8, 0.2])).all()
        widths = [(each[f"{order}_high"] - each[f"{order}_low"]).values for each in (few, many)]
        assert (widths[1] < np.minimum(0.3 * widths[0], 0.2)).all()


def test_failure_is_cumulative_with_a_retention_model_that_recovers():
    member = slab(15, steel_retention="vancoile2011.yield_strength")
    found = reliability.analyse(member, ISO, gumbel(35, 4), np.arange(0, 40, 2), method="lhs", samples=2000, seed=1)
    assert (found.margin.diff("time") <= 1e-9).all() and (np.diff(found.pf[~found.is_bound]) >= 0).all()


def test_a_fit_that_only_the_rare_failure_reads_beyond_its_data_is_warned_of():
    steel = fp.materials.get("en1992.yield_strength.hot_rolled")
    model = fp.materials.PropertyModel(
        "cool tests", "deterministic", steel.parameters, kind="retention", temperature_range=(20, 1200),
        data_range=(20, 600),
    )  # fmt: skip
    with pytest.warns(UserWarning, match="data cover, at the likeliest failure"):
        reliability.analyse(slab(30, steel_retention=model), ISO, lognormal(20, 1), 60, samples=100, seed=1)


@pytest.mark.parametrize(
    "cover",
    [
        stats.Normal(mu=35, sigma=5),
        stats.rv_histogram((stats.norm(35, 5).pdf(np.arange(15.5, 55)), np.arange(15, 56)), density=True),
        stats.rv_discrete(values=(np.arange(15, 56), special.softmax(-0.5 * ((np.arange(15, 56) - 35) / 5) ** 2))),
    ],
)
def test_scipys_own_distributions_are_analysed_and_swept(cover):
    def swept(member):
        return reliability.sweep(member, ISO, gumbel(25, 4), 120, "cover", [28, 31], samples=2000, seed=1).beta.values

    assert swept(slab().with_input("cover", cover)) == pytest.approx(swept(slab()), abs=0.08)


def test_an_imposed_load_with_a_coefficient_of_variation_above_one():
    load = fp.members.Load(normal(15, 1.5), gumbel(1.875, 2.06))
    counted = reliability.analyse(slab(), ISO, load, 240, method="lhs", samples=50_000, seed=1)
    assert reliability.analyse(slab(), ISO, load, 240, seed=2).beta == pytest.approx(counted.beta, abs=0.08)
