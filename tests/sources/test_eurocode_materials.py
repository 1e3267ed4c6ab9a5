"""The material laws of EN 1992-1-2 and EN 1993-1-2."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fireprob as fp
from fireprob.equations import concrete_thermal_strain, steel_thermal_strain
from fireprob.materials._internal import moisture_excess
from tests.sources.published import median, table

T = np.arange(20.0, 1200.5, 0.5)  # °C

TABLES = {
    "en1992_concrete": {
        "kc_siliceous": "en1992.compressive_strength.siliceous",
        "kc_calcareous": "en1992.compressive_strength.calcareous",
        "eps_c1": "en1992.peak_strain",
        "eps_cu1": "en1992.ultimate_strain",
    },
    "en1992_reinforcement": {
        "ksy_hot": "en1992.yield_strength.hot_rolled",
        "ksy_cold": "en1992.yield_strength.cold_worked",
        "ksp_hot": "en1992.proportional_limit.hot_rolled",
        "ksp_cold": "en1992.proportional_limit.cold_worked",
        "kEs_hot": "en1992.elastic_modulus.hot_rolled",
        "kEs_cold": "en1992.elastic_modulus.cold_worked",
    },
    "en1992_table_6_1n": {f"class_{n}_ratio": f"en1992.compressive_strength.class_{n}" for n in (1, 2, 3)},
    "en1993_table_3_1": {"k_y_ratio": "en1993.yield_strength", "k_E_ratio": "en1993.elastic_modulus"},
}

FORMULAS = {
    "en1992.conductivity.upper": 2 - 0.2451 * (T / 100) + 0.0107 * (T / 100) ** 2,
    "en1992.conductivity.lower": 1.36 - 0.136 * (T / 100) + 0.0057 * (T / 100) ** 2,
    "en1992.specific_heat": 1000
    * np.select([T <= 100, T <= 200, T <= 400], [0.9, 0.9 + (T - 100) / 1000, 1 + (T - 200) / 2000], 1.1),
    "en1992.density_ratio": np.interp(T, [115, 200, 400, 1200], [1, 0.98, 0.95, 0.88]),
    "en1993.conductivity": np.where(T < 800, 54 - 3.33e-2 * T, 27.3),
    "en1993.specific_heat": np.piecewise(
        T,
        [T < 600, (T >= 600) & (T < 735), (T >= 735) & (T < 900)],
        [
            lambda t: 425 + 0.773 * t - 1.69e-3 * t**2 + 2.22e-6 * t**3,
            lambda t: 666 + 13002 / (738 - t),
            lambda t: 545 + 17820 / (t - 731),
            650,
        ],
    ),
}


@pytest.mark.parametrize(("name", "column"), [(name, column) for name in TABLES for column in TABLES[name]])
def test_each_table_at_and_between_its_temperatures(name, column):
    published = table(name).dropna(subset=column)
    expected = np.interp(T, published.iloc[:, 0], published[column])
    assert_allclose(median(TABLES[name][column], T), expected, atol=1e-12)


@pytest.mark.parametrize("name", FORMULAS)
def test_each_thermal_property(name):
    assert_allclose(median(name, T), FORMULAS[name], rtol=1e-12)


def test_no_eurocode_curve_of_the_catalogue_is_left_untested():
    tested = {*FORMULAS, *(model for columns in TABLES.values() for model in columns.values())}
    assert {name for name in fp.materials.catalogue().name if name.startswith("en199")} == tested


def wet_specific_heat(temperature, peak):
    dry = np.interp(temperature, T, FORMULAS["en1992.specific_heat"])
    is_drying = (temperature >= 100) & (temperature <= 200)
    return np.where(is_drying, np.interp(temperature, [115, 200], [peak, 1000]), dry)


def test_the_moisture_peaks():
    dry = FORMULAS["en1992.specific_heat"]
    assert_allclose(dry + moisture_excess(T), [dry, wet_specific_heat(T, 1470), wet_specific_heat(T, 2020)])


@pytest.mark.parametrize(("concrete", "peak"), [(fp.heat.Concrete(moisture=1.5), 1470), (fp.heat.Concrete(), 2020)])
def test_concrete_heats_as_the_eurocodes_properties_and_surfaces_say(concrete, peak):
    spelt_out = fp.heat.Material(
        conductivity=lambda t: np.interp(t, T, FORMULAS["en1992.conductivity.lower"]),
        specific_heat=lambda t: wet_specific_heat(t, peak),
        density=lambda t: 2400 * np.interp(t, T, FORMULAS["en1992.density_ratio"]),
    )
    case = (80, fp.fires.iso834(), [20, 60], [0, 30, 80])
    expected = fp.heat.slab(*case, spelt_out, convection=25, emissivity=0.7, unexposed=9, initial=20)
    assert_allclose(fp.heat.slab(*case, concrete).temperature, expected.temperature, atol=0.3)


def test_the_default_surface_and_steel():
    surface = fp.heat.Surface()
    assert (surface.emissivity, surface.unexposed, surface.initial) == (0.7, 9, 20)
    assert fp.heat.InSteel(100).density == 7850
    assert fp.heat.Concrete().density == 2400


def test_the_thermal_strains_of_concrete():
    siliceous = np.minimum(-1.8e-4 + 9e-6 * T + 2.3e-11 * T**3, 0.014)
    calcareous = np.minimum(-1.2e-4 + 6e-6 * T + 1.4e-11 * T**3, 0.012)
    assert_allclose(concrete_thermal_strain(T, "siliceous"), siliceous, atol=1e-12)
    assert_allclose(concrete_thermal_strain(T, "calcareous"), calcareous, atol=1e-12)


def test_the_thermal_strain_of_bars():
    expected = np.select([T <= 750, T <= 860], [-2.416e-4 + 1.2e-5 * T + 0.4e-8 * T**2, 0.011], -6.2e-3 + 2e-5 * T)
    # The standard's first branch ends 8.4e-6 above its plateau.
    at_the_step = (T > 749) & (T <= 750)
    assert_allclose(steel_thermal_strain(T)[~at_the_step], expected[~at_the_step], atol=1e-12)


@pytest.mark.parametrize(
    ("f_ck", "curve"),
    [(50, "calcareous"), (55, "class_1"), (65, "class_1"), (70, "class_2"), (85, "class_2"), (90, "class_3")],
)
def test_the_strength_class_chooses_the_curve_of_table_6_1n(f_ck, curve):
    def moment(**options):
        slab = fp.members.Slab(
            thickness=70, cover=20, bar_diameter=10, steel_area=2000, yield_strength=500, concrete_strength=f_ck,
            aggregate="calcareous", **options,
        )  # fmt: skip
        return slab.capacity(fp.fires.iso834(), 90).resistance.item()

    assert moment() == moment(concrete_retention=f"en1992.compressive_strength.{curve}")
