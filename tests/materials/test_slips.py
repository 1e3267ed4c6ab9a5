"""A slip among test results is named by its row, and a small programme is fitted with a caution."""

import numpy as np
import pandas as pd
import pytest

import fireprob as fp
from fireprob.materials._fitting._points import as_points
from fireprob.materials._fitting._slips import slips
from tests.materials.programmes import programme

METHODS = ["moments", "parameters"]


def strengths(count=6, seed=1):
    """Synthetic, in MPa."""
    temperature = np.repeat([20, 200, 400, 600, 800], count)
    mean = np.interp(temperature, [200, 800], [38.5, 10])
    return pd.DataFrame({"temperature": temperature, "value": np.random.default_rng(seed).normal(mean, 0.08 * mean)})


def with_value(data, row, value):
    data = data.copy()
    data.loc[row, "value"] = value
    return data


def low(fit):
    return fit.model.quantile(0.05, [20, 300, 700]).values


@pytest.mark.parametrize("method", METHODS)
def test_a_negative_strength_is_named_and_left_out(method):
    with pytest.warns(UserWarning, match="left out: row 2 has -38 at 20 °C"):
        fit = fp.materials.fit(with_value(strengths(), 2, -38), method, bootstrap=20)
    assert fit.left_out.index.tolist() == [2] and "row 2" in fit.notes[0]
    assert low(fit) == pytest.approx(low(fp.materials.fit(strengths().drop(2), method, bootstrap=20)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("value", [385, 3.85])
def test_a_decimal_point_out_of_place_is_named(method, value):
    with pytest.warns(UserWarning) as caught:
        fit = fp.materials.fit(with_value(strengths(), 8, value), method, bootstrap=20)
    assert f"row 8 has {value} at 200 °C" in str(caught[0].message) and "row 8" in fit.model.caveats


def test_a_row_has_the_number_of_its_file_or_the_label_of_its_table():
    data = with_value(strengths(), 8, -38)
    text = data.rename(columns={"temperature": "temperature (°C)", "value": "strength (MPa)"}).to_csv(index=False)
    for given, name in ((fp.io.read_measurements(text.encode()), "10"), (data.rename(index="S{}".format), "S8")):
        assert f"row {name} has -38" in next(slips(*as_points(given), is_never_negative=False))


def test_values_of_either_sign_are_slips_only_where_the_property_has_one():
    strains = strengths().assign(value=lambda data: data.value - 26)
    assert not list(slips(*as_points(strains), is_never_negative=False))
    assert "row 29 has -0.01" in next(slips(*as_points(with_value(strengths(), 29, -0.01)), is_never_negative=True))


@pytest.mark.parametrize("name", ["jovanovic2020.specific_heat", "karaki2022.ms.yield_strength"])
@pytest.mark.parametrize("count", [3, 10, 100])
def test_wide_but_true_scatter_is_no_slip(name, count):
    assert not [each for seed in range(10) for each in slips(*as_points(programme(name, count, seed)), True)]


@pytest.mark.parametrize("seed", range(4))
def test_three_specimens_at_five_temperatures_are_fitted_with_a_caution(seed):
    data = strengths(3, seed)
    data.loc[6:8, "value"] = [28.8, 29, 29.2]  # three may agree by chance
    with pytest.warns(UserWarning, match="only 3 results at a temperature") as caught:
        fit = fp.materials.fit(data, bootstrap=20)
    low, median, high = fit.model.quantile([0.05, 0.5, 0.95], 400).values.ravel()
    assert len(caught) == 1 and fit.notes[0] == str(caught[0].message)
    assert median == pytest.approx(29, rel=0.1) and high - low > 0.3 * 2 * 1.645 * 0.08 * 29


def test_the_notes_are_sentences_about_the_fit_on_show():
    data = programme("khorasani2015.yield_strength", 30)
    data.loc[[268, 269], "value"] = 0
    assert fp.materials.fit(data, bootstrap=20).notes[0].startswith("The curves are broken lines")
    for method in METHODS:
        notes = fp.materials.fit(data, method, bootstrap=20).notes
        assert any("2 results of zero" in note for note in notes)
        assert not any(":" in note for note in notes)
