from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fireprob as fp

get, CATALOGUE = fp.materials.get, fp.materials.catalogue().set_index("name")
LIBRARY = [name for name in CATALOGUE.index if name.startswith(("karaki", "jovanovic"))]
DOUBTFUL = "karaki2022.hsc.specific_heat"
# EN 1992-1-2 Tables 3.1 and 3.2a at 20, 100, 200, ... 1200 °C.
EUROCODE = {
    "compressive_strength.siliceous": [1, 1, 0.95, 0.85, 0.75, 0.6, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01, 0],
    "compressive_strength.calcareous": [1, 1, 0.97, 0.91, 0.85, 0.74, 0.6, 0.43, 0.27, 0.15, 0.06, 0.02, 0],
    "yield_strength.hot_rolled": [1, 1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0],
    "yield_strength.cold_worked": [1, 1, 1, 1, 0.94, 0.67, 0.4, 0.12, 0.11, 0.08, 0.05, 0.03, 0],
    "proportional_limit.hot_rolled": [1, 1, 0.81, 0.61, 0.42, 0.36, 0.18, 0.07, 0.05, 0.04, 0.02, 0.01, 0],
    "elastic_modulus.cold_worked": [1, 1, 0.87, 0.72, 0.56, 0.4, 0.24, 0.08, 0.06, 0.05, 0.03, 0.02, 0],
}


@pytest.mark.parametrize("name", EUROCODE)
def test_eurocode_tables(name):
    assert get(f"en1992.{name}").quantile(0.5, [20, *range(100, 1201, 100)]).values[0] == pytest.approx(EUROCODE[name])


@pytest.mark.parametrize(
    ("name", "expected"), [("conductivity", [0.9478, 1.2010, 1.4958]), ("specific_heat", [628.7, 1089.1, 1733.5])]
)
def test_gamma_models_match_an_independent_calculation(name, expected):
    assert get(f"jovanovic2020.{name}").quantile([0.05, 0.5, 0.95], 500).values[:, 0] == pytest.approx(
        expected, rel=1e-4
    )


@pytest.mark.parametrize("suffix", ["", ".lognormal_stand_in"])
def test_logistic_steel_and_its_stand_in_share_their_moments(suffix):
    draws = get(f"khorasani2015.yield_strength{suffix}").sample(50_000, [20, 500], seed=1).retention
    assert draws.mean("sample").values == pytest.approx([1.144, 0.817], abs=1e-3)
    assert draws.std("sample").values == pytest.approx([0.156, 0.175], abs=1e-3)


@pytest.mark.parametrize(
    ("steel", "medians", "end"),
    [("ms", [0.914, 0.479, 0.083], 880), ("hss", [0.909, 0.420, 0.061], 866), ("cfs", [0.855, 0.339, 0.067], 908)],
)
def test_corrected_yield_models_and_where_they_end(steel, medians, end):
    model = get(f"karaki2022.{steel}.yield_strength")
    assert model.quantile(0.5, [300, 600, 800]).values[0] == pytest.approx(medians, abs=6e-4)
    assert model.temperature_range[1] == pytest.approx(end, abs=2)


def test_the_catalogue_holds_twenty_library_models_each_with_a_source():
    assert sum(name.startswith("karaki2022.") for name in CATALOGUE.index) == 20
    assert (CATALOGUE.source.str.len() > 10).all()


@pytest.mark.filterwarnings("ignore:.*doubtful")
@pytest.mark.parametrize("name", LIBRARY)
@settings(max_examples=5)
@given(position=st.floats(0, 1))
def test_quantiles_are_finite_positive_and_ordered_and_samples_match_them(name, position):
    model, levels = get(name), np.array([0.001, 0.05, 0.5, 0.95, 0.999])
    temperature = np.interp(position, [0, 1], model.temperature_range)
    quantiles = model.quantile(levels, temperature).values[:, 0]
    assert np.isfinite(quantiles).all() and quantiles[0] > 0 and (np.diff(quantiles) > 0).all()
    draws = model.sample(500, temperature, seed=1)[model.kind].values
    assert (draws < quantiles).mean(axis=0) == pytest.approx(levels, abs=0.003)


def test_a_sample_keeps_one_quantile_at_every_temperature():
    draws = get("jovanovic2020.conductivity").sample(50, [20, 900], seed=1).conductivity.values
    assert np.array_equal(draws[:, 0].argsort(), draws[:, 1].argsort())


@pytest.mark.parametrize("name", [name for name in LIBRARY if name != DOUBTFUL and "modulus" not in name])
@pytest.mark.filterwarnings("ignore:The scatter at 20")
def test_each_suitable_model_works_in_a_slab_and_a_beam(name, iso):
    kind = get(name).kind
    if kind == "retention":
        change = {"steel_retention" if "yield" in name else "concrete_retention": name}
    else:
        change = {"material": fp.heat.Concrete(**{kind: name})}
    for member in (fp.papers.slab_inputs("eurocode")[0], fp.papers.beam_inputs()[0]):
        moment = replace(member, **change).capacity(iso, [0, 120], samples=4, seed=1).moment.values
        assert (moment >= 0).all() and 0 < moment[:, 1].mean() < moment[:, 0].mean()


def test_the_doubtful_model_warns_and_is_refused_in_a_calculation():
    with pytest.warns(UserWarning, match="doubtful"):
        assert get(DOUBTFUL).quantile(0.5, 25).item() == pytest.approx(31.8, abs=0.1)
    with pytest.raises(ValueError, match="cannot be used"):
        fp.heat.Concrete(specific_heat=DOUBTFUL)


def test_an_inferred_span_can_be_overridden():
    name = "karaki2022.hsc.conductivity"
    assert get(name, span=(25, 1000)).quantile(0.5, 1000).item() == pytest.approx(get(name).quantile(0.5, 800).item())


def test_outside_its_range_a_model_raises_unless_told_to_extrapolate():
    model = get("karaki2022.nsc.compressive_strength")
    with pytest.raises(ValueError, match=r"900 °C is outside.*extrapolate"):
        model.quantile(0.5, 900)
    assert model.quantile(0.5, 900, extrapolate=True).item() < model.quantile(0.5, 800).item()


def test_an_unknown_name_lists_the_close_ones():
    with pytest.raises(ValueError, match=r"jovanovic2020\.conductivity"):
        get("jovanovic.conductivity")
