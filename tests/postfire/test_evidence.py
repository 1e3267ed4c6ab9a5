"""Evidence of the user's own, evidence at odds with itself, and inputs that change between calls."""

import warnings

import numpy as np
import pytest

import fireprob as fp
from fireprob import postfire
from fireprob.postfire import IsothermDepth, Observation, UndamagedYield

ROOM, SLAB = fp.papers.postfire_inputs()
REBOUND = Observation(lambda max_temperature: 1 - max_temperature / 1200, value=0.5, error=0.03, depth=20)


def weighted(evidence, member=SLAB, **options):
    return postfire.assess(ROOM, member, evidence, method="weights", seed=1, **options)["posterior"]


def test_an_observation_agrees_with_weighting_real_heat_solves_by_both_methods():
    heat = fp.heat.slab(200, ROOM.fire, 2000, 20, samples=8000, seed=1)
    weights = np.exp(-0.5 * ((1 - heat.max_temperature.values.ravel() / 1200 - 0.5) / 0.03) ** 2)
    mean = np.average(heat.fire_load, weights=weights)
    std = np.sqrt(np.average((heat.fire_load - mean) ** 2, weights=weights))
    with warnings.catch_warnings(action="ignore"):  # a short run
        sampled = postfire.assess(ROOM, SLAB, [REBOUND], draws=600, chains=2, seed=1)
    assert sampled["surrogate"]["max_temperature"].max() < 3
    for found in (weighted([REBOUND])["fire_load"], sampled["posterior"]["fire_load"]):
        assert found.mean() == pytest.approx(mean, abs=0.15 * std) and found.std() == pytest.approx(std, rel=0.12)


def test_an_observation_of_inputs_equals_the_built_in_test():
    own = Observation(lambda yield_strength, bar_diameter: yield_strength * bar_diameter / 10, 620, 40)
    assert weighted([own])["residual_moment"].equals(weighted([UndamagedYield(620, 40)])["residual_moment"])


@pytest.mark.parametrize(
    ("function", "depth", "message"),
    [
        (lambda max_temperatur: 0, 20, "Did you mean 'max_temperature'"),
        (lambda max_temperature: max_temperature, None, "Give the depth"),
        (lambda max_temperature: max_temperature, 300, "too deep"),
        (lambda max_temperature: np.log(max_temperature - 400), 20, "NaN at max_temperature"),
        (lambda max_temperature: max_temperature.mean(), 20, "returned shape"),
        (lambda bar_diameter: bar_diameter, None, "nothing that is random"),
        (lambda max_temperature: max_temperature, 20, "Impossible evidence: observation at 20 mm"),
    ],
)
def test_a_faulty_observation_is_named(function, depth, message):
    with pytest.raises(ValueError, match=message):
        weighted([Observation(function, 1, 0.1, depth)])


@pytest.mark.parametrize("each", [1, 2, 3, 4])
def test_two_groups_of_cores_that_contradict_each_other(each):
    with pytest.warns(UserWarning, match=r"(Conflicting|Surprising) evidence.*40 ± 5"):
        weighted([IsothermDepth(40, 5)] * each + [IsothermDepth(60, 5)] * each)


@pytest.mark.filterwarnings("error::UserWarning")
def test_cores_that_scatter_as_stated_give_no_warning():
    assert 46 < weighted([IsothermDepth(each, 5) for each in (44, 47, 50, 53, 57)])["isotherm_depth"].mean() < 54


def test_a_change_in_what_a_function_closes_over_is_seen():
    kept = {"share": 1.0}

    def residual_steel(temperature):
        return kept["share"] + 0 * temperature

    before = weighted([], residual_steel=residual_steel)["residual_moment"].mean()
    kept["share"] = 0.75
    assert weighted([], residual_steel=residual_steel)["residual_moment"].mean() / before == pytest.approx(
        0.76, abs=0.01
    )
    piece = Observation(lambda yield_strength: kept["share"] * yield_strength, 450, 5)
    assert weighted([piece])["yield_strength"].mean() == pytest.approx(598, abs=3)
    kept["share"] = 0.8
    assert weighted([piece])["yield_strength"].mean() == pytest.approx(562, abs=3)
