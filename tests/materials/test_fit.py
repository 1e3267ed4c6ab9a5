from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import fireprob as fp
from fireprob.materials._families import FAMILIES, values_at
from fireprob.materials._fitting._likelihood import ESTIMATORS
from tests.materials.programmes import TEMPERATURES, programme

METHODS = ["moments", "parameters"]


@pytest.mark.parametrize(
    ("method", "name"), [("moments", "jovanovic2020.specific_heat"), ("parameters", "karaki2022.ms.yield_strength")]
)
def test_each_method_recovers_a_known_model(method, name):
    fit, truth = fp.materials.fit(programme(name, 1500), method, bootstrap=20, seed=1), fp.materials.get(name)
    assert fit.model.family == truth.family == fit.ranking.family[0]
    assert len(fit.ranking) == (12 if method == "moments" else 6) and fit.ranking.weight.sum() == pytest.approx(1)
    asked = ([0.05, 0.5, 0.95], [100, 400, 600])
    assert fit.model.quantile(*asked).values == pytest.approx(truth.quantile(*asked).values, rel=0.04)


@pytest.mark.parametrize("name", ESTIMATORS)
def test_maximum_likelihood_is_at_least_as_good_as_scipys(name):
    values, family = np.random.default_rng(1).gamma(9, 0.1, 12), FAMILIES[name]
    peer = family.scipy.fit(values, **({"floc": 0} if family.positive else {}))
    ours = family.logpdf(values, *ESTIMATORS[name](values)).sum()
    assert ours == pytest.approx(family.scipy.logpdf(values, *peer).sum(), abs=1e-4)


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_takes_the_moments_it_is_given(name):
    scores = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    values = values_at(name, {"mean": np.array(1.5), "std": np.array(0.3)}, scores)
    assert (values.mean(), values.std()) == pytest.approx((1.5, 0.3), rel=5e-3)


def test_moments_match_numpys_weighted_fit_and_scipys_likelihood():
    data = programme("jovanovic2020.conductivity", 12).drop(range(5))
    fit, bins = fp.materials.fit(data, bootstrap=20), data.groupby("temperature").value
    mean, std = (
        np.poly1d(np.polyfit(TEMPERATURES, each, 2, w=np.sqrt(bins.size()))) for each in (bins.mean(), bins.std())
    )
    assert fit.model.parameters["mean"](np.array([333.0])) == pytest.approx(mean(333))
    likelihood = stats.norm.logpdf(data.value, mean(data.temperature), std(data.temperature)).sum()
    assert fit.ranking.set_index("family").aic["normal"] == pytest.approx(12 - 2 * likelihood)


def test_aicc_is_summed_over_the_temperatures():
    data = programme("jovanovic2020.conductivity", 8)
    likelihoods = [stats.norm.logpdf(v, *stats.norm.fit(v)).sum() for _, v in data.groupby("temperature").value]
    ranking = fp.materials.fit(data, "parameters", bootstrap=20).ranking.set_index("family")
    assert ranking.aicc["normal"] == pytest.approx(sum(4 + 12 / 5 - 2 * each for each in likelihoods))
    assert (ranking.shortlisted == (ranking.weight >= 0.2)).all()


def test_monotonic_curves_hold_over_the_whole_range():
    data = programme("jovanovic2020.conductivity", 8)
    fit = fp.materials.fit(data, monotonic="decreasing", temperature_range=(20, 1500), bootstrap=20)
    assert all((np.diff(curve(np.linspace(20, 1500, 61))) < 1e-9).all() for curve in fit.model.parameters.values())
    assert "extrapolated" in fit.model.caveats


def test_a_family_whose_parameters_turn_invalid_gives_way_to_the_next():
    # A scatter that grows linearly makes Weibull's shape so convex that a line through it turns negative.
    model = fp.materials.PropertyModel("synthetic", "weibull", {"mean": 1, "std": lambda t: 0.02 + t / 4000})
    fit = fp.materials.fit(model.sample(300, TEMPERATURES, seed=1), "parameters", degree=1, bootstrap=20)
    assert fit.ranking.family[0] == "weibull" != fit.model.family and "invalid" in fit.ranking.note[0]


@pytest.mark.parametrize("method", METHODS)
def test_no_scatter_at_ambient_zeros_and_strays_are_handled_and_listed(method):
    data = programme("karaki2022.nsc.compressive_strength", 8)
    data.loc[data.temperature == 25, "value"] = 1.0
    data.loc[71, "value"] = 0
    data.loc[72] = (450, 0.7)
    fit = fp.materials.fit(data, method, kind="retention", bootstrap=20)
    assert list(fit.left_out.index) == [*range(8), 71, 72]
    assert fit.left_out.left_out[0].startswith("no scatter") and fit.left_out.left_out[71].startswith("zero")
    assert fit.model.quantile(0.5, 25).item() == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_too_little_data_is_explained(method):
    with pytest.raises(ValueError, match=r"Too little data.*Add tests.*min_count"):
        fp.materials.fit(programme("jovanovic2020.conductivity", 2 if method == "moments" else 3), method)


def test_a_fit_is_an_ordinary_model_in_a_slab(iso):
    name = "jovanovic2020.conductivity"
    fit = fp.materials.fit(programme(name, 400), temperature_range=(20, 1200), monotonic="decreasing", bootstrap=20)
    with pytest.warns(UserWarning, match="outside the 25 to 800 °C"):
        ours = fp.heat.slab(200, iso, 90, 30, fp.heat.Concrete(fit), samples=200, seed=1)
    true = fp.heat.slab(200, iso, 90, 30, fp.heat.Concrete(name), samples=200, seed=1)
    assert ours.temperature.mean() == pytest.approx(true.temperature.mean(), abs=5)


def test_a_model_in_the_wrong_unit_is_refused_by_a_member():
    data = programme("karaki2022.ms.yield_strength", 8)
    in_mpa = fp.materials.fit(data.assign(value=500 * data.value), bootstrap=20)
    with pytest.raises(ValueError, match="over its value at 20 °C"):
        replace(fp.papers.slab_inputs()[0], steel_retention=in_mpa)
