"""Steel sections and lined slabs, against tables and against the plain solvers."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.heat import Layer, Material
from tests.heat.plain import conduction, increments

DATA = Path(__file__).parents[1] / "data"
BOARD = Material(conductivity=0.12, specific_heat=1100, density=550)
SPRAY = Material(*(f"khorasani2015.spray.{name}" for name in ("conductivity", "specific_heat", "density")))
OUT_OF_DEPTH = pytest.mark.filterwarnings("ignore:Eq. 4.27")  # these test the formula itself, wherever it leads


def test_the_table_of_bare_steel(iso):
    table = pd.read_csv(DATA / "steel_bare_iso834.csv", index_col=0)
    for name, right in table.items():
        found = fp.heat.steel(float(name.split("_")[3]), iso, table.index)
        assert found.temperature.values == pytest.approx(right.values, abs=2), name


@OUT_OF_DEPTH
def test_the_table_of_protected_steel(iso):
    for factor, thickness, k, density, c, *right in pd.read_csv(DATA / "steel_protected_iso834.csv").values:
        material = Material(k, c or 1, density or 1)  # some rows neglect the heat that the protection stores
        found = fp.heat.steel(factor, iso, [30, 60, 90, 120, 180, 240], Layer(thickness, material))
        assert found.temperature.values == pytest.approx(right, abs=2)


@OUT_OF_DEPTH
@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    st.floats(20, 900),
    st.none() | st.tuples(st.floats(3, 60), st.tuples(st.floats(0.05, 1), st.floats(800, 1700), st.floats(200, 1500))),
    st.floats(0.02, 0.15),
    st.floats(300, 1500),
)
def test_any_section_through_cooling_is_the_limit_of_the_eurocodes_increments(factor, layer, opening, fire_load):
    fire, time = fp.fires.parametric(opening, fire_load, 1200, 100, 360), [1, 5, 15, 30, 60, 120, 200]
    found = fp.heat.steel(factor, fire, time, layer and Layer(layer[0], Material(*layer[1])))
    now, highest = increments(factor, fire, time, layer, step=0.2)
    assert found.temperature.values == pytest.approx(now, abs=2)
    assert found.max_temperature.values == pytest.approx(highest, abs=2)


@OUT_OF_DEPTH
def test_the_result_depends_neither_on_the_times_asked_for_nor_on_the_steps():
    fire = fp.fires.hydrocarbon()
    for factor, layer in ((2000, None), (40, Layer(100, Material(1.0, 1000, 2300)))):
        alone, among = (fp.heat.steel(factor, fire, time, layer).temperature for time in (120, np.arange(121)))
        assert alone.item() == pytest.approx(among.values[-1], abs=0.1)
        assert among.values == pytest.approx(
            fp.heat.steel(factor, fire, range(121), layer, refine=4).temperature, abs=1
        )


def test_every_input_may_be_random_and_each_sample_is_its_own_solve():
    fire = fp.fires.parametric(uniform(0.02, 0.1), gumbel(600, 180), normal(1200, 100), 100, 360)
    layer = Layer(normal(15, 2), Material(lognormal(0.12, 0.02), 1100, 550))
    found = fp.heat.steel(normal(150, 10), fire, [20, 90], layer, samples=40, seed=1)
    for one in (found.isel(sample=each) for each in (0, 17, 39)):
        own = fp.fires.parametric(one.opening_factor.item(), one.fire_load.item(), one.thermal_inertia.item(), 100, 360)
        lining = one.protection_thickness.item(), (one.protection_conductivity.item(), 1100, 550)
        right = increments(one.section_factor.item(), own, [20, 90], lining)[0]
        assert one.temperature.values == pytest.approx(right, abs=1)


def test_property_models_of_the_steel_and_the_spray(iso):
    heat = "karaki2022.ms.specific_heat"
    found = fp.heat.steel(150, iso, 60, Layer(20, SPRAY), specific_heat=heat, samples=20, seed=1).isel(sample=3, time=0)
    grid = np.arange(20.0, 1201)

    def curve(model, score):
        model = fp.materials.get(model) if isinstance(model, str) else model
        values = model.quantile(
            fp.distributions.normal(0, 1).cdf(score.item()), np.clip(grid, *model.temperature_range)
        )
        return lambda t: np.interp(t, grid, values.values.ravel())

    names = ("conductivity", "specific_heat", "density")
    spray = [curve(getattr(SPRAY, name), found[f"protection_{name}_score"]) for name in names]
    layer = 20, spray
    right = increments(150, iso, [60], layer, curve(heat, found.specific_heat_score), step=1)[0]
    assert found.temperature.item() == pytest.approx(right.item(), abs=2)


def test_a_lined_slab_against_a_separate_calculation(iso):
    found = fp.heat.slab(120, iso, [60, 120, 180], [0, 25, 120], protection=Layer(15, BOARD)).temperature
    assert found.values == pytest.approx(np.array([[203, 110, 28], [311, 194, 57], [394, 268, 85]]), abs=3)


@pytest.mark.parametrize(("thickness", "k"), [(2, 0.05), (40, 0.8)])
def test_thin_and_thick_linings_through_cooling(thickness, k):
    fire, time = fp.fires.parametric(0.06, 800, 1200, 100, 360), [10, 40, 90, 200]
    layers = [(thickness, 40, lambda t: k * (1 + t / 1000), lambda t: 9e5), (100, 100, lambda t: 1.3, lambda t: 2.3e6)]
    depth, right = conduction(layers, fire, time)
    layer = Layer(thickness, Material(lambda t: k * (1 + t / 1000), 1000, 900))
    found = fp.heat.slab(100, fire, time, [0, 30, 100], Material(1.3, 1000, 2300), protection=layer)
    assert depth[[40, 70, 140]] - thickness == pytest.approx([0, 30, 100])
    assert found.temperature.values == pytest.approx(right[:, [40, 70, 140]], abs=2)


def test_a_lining_on_a_member_is_a_random_input_like_any_other(iso):
    room, slab = fp.papers.postfire_inputs()
    lined = fp.members.Slab(**{**vars(slab.as_designed()), "protection": Layer(normal(6, 1), BOARD)})
    found = lined.capacity(iso, 240, samples=50, seed=1).isel(sample=7, time=0)
    right = fp.heat.slab(200, iso, 240, 25, protection=Layer(found.protection_thickness.item(), BOARD))
    assert found.steel_temperature.item() == pytest.approx(right.temperature.item(), abs=1)
    assessed = fp.postfire.assess(room, lined, [], method="weights", seed=1)
    assert assessed["surrogate"]["steel_temperature"].item() < 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fp.heat.steel(0.159, fp.fires.iso834(), 30), "1/m"),
        (lambda: Layer(0.02, BOARD), "mm"),
        (lambda: fp.heat.steel(159, fp.fires.iso834(), 30, protection=20), "heat.Layer"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_single_sample_of_a_random_fire_is_heated_as_that_fire_is():
    def fire(load):
        return fp.fires.travelling(load, 0.25, 40, 16, 0.01, 3, 30)

    one = fp.heat.steel(150, fire(fp.distributions.gumbel(600, 180)), 70, samples=1, seed=1)
    assert one.temperature.item() == pytest.approx(
        fp.heat.steel(150, fire(one.fire_load.item()), 70).temperature.item()
    )
