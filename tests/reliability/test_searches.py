"""The design questions spare samples only where the answer does not need them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special

import fireprob as fp
from fireprob import reliability, risk
from fireprob.distributions import normal
from fireprob.reliability._case import Case, Options, Study
from fireprob.reliability._questions._analysis import estimates

ISO = fp.fires.iso834()
# It fails where its size is too small or too large, as a slab does with its cover.
TWO_SIDED = fp.members.Custom(lambda size: 50 - abs(size - 50), fp.heat.InSteel(100), {"size": normal(50, 10)})
LOAD = 15


def exact_beta(size):
    return -special.ndtri(special.ndtr((LOAD - size) / 10) + special.ndtr((size - 100 + LOAD) / 10))


@pytest.mark.parametrize("target", [2, 3.2])
def test_a_required_value_with_two_failure_regions_lies_in_its_interval(target):
    right = optimize.brentq(lambda size: exact_beta(size) - target, 20, 50)
    runs = [reliability.required_value(TWO_SIDED, ISO, LOAD, 0, "size", target, (20, 50), seed=s) for s in range(5)]
    assert [exact_beta(each["size"].item()) for each in runs] == pytest.approx([target] * 5, abs=0.03)
    assert sum(each.size_low < right < each.size_high for each in runs) >= 4


def test_only_a_trial_far_from_the_target_is_sampled_less():
    def trial(sought):
        options = Options(samples=200, seed=1, target_cov=0.01, sought_beta=sought)
        return estimates(Study(Case.of(TWO_SIDED, ISO, LOAD), np.zeros(1), options)).squeeze("time")

    full = trial(None)
    assert trial(exact_beta(50)).beta == full.beta
    far = trial(2)
    assert far.evaluations < full.evaluations / 2 and far["cov"] < 0.1
    assert far.beta == pytest.approx(exact_beta(50), abs=0.05)


def test_least_cost_counts_the_full_sample_where_failure_is_common():
    sizes = [25, 45, 50]
    prices = {"cost": 100, "failure_cost": 1e7, "rate": 1e-4, "discount": 0.02}
    found = risk.least_cost(TWO_SIDED, ISO, LOAD, "size", sizes, **prices, time=0, seed=1).beta.interp(size=sizes)
    assert found.values == pytest.approx(exact_beta(np.array(sizes)), abs=0.05)
    assert found[0] == pytest.approx(reliability.sweep(TWO_SIDED, ISO, LOAD, 0, "size", [25], seed=1).beta.item())


def test_least_cost_draws_no_full_sample_of_random_fires():
    runs = []

    def resistance(size):
        runs.append(len(size))
        return 50 - abs(size - 50)

    case = replace(TWO_SIDED, resistance=resistance), fp.fires.parametric(0.04, normal(600, 50), 1500, 100, 360), LOAD
    sizes = [20, 30, 45, 50]
    found = risk.least_cost(*case, "size", sizes, cost=100, failure_cost=1e6, rate=1e-3, discount=0.02, seed=1)
    assert found.beta.interp(size=sizes).values == pytest.approx(exact_beta(np.array(sizes)), abs=0.08)
    assert sum(runs) < 20_000
