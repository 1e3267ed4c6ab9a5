"""Steel behind a layer that conducts, and the warning where Eq. 4.27 strays from it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.heat import Concrete, InSteel, Layer, Material, steel
from fireprob.heat._internal import trials
from tests.heat.plain import conduction, eurocode_heat, increments

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

BOARD = Material(0.12, 1100, 550)
HEAVY = Material(0.2, 1700, 800)
SPRAY = Material(*(f"khorasani2015.spray.{name}" for name in ("conductivity", "specific_heat", "density")))
SHORT = fp.fires.parametric(0.1, 600, 1160, 100, 360)
OFFICE = fp.fires.Compartment(250, 700, 0.1).used_as("office").fire
TRAVELLING = fp.fires.travelling(gumbel(420, 126), 0.25, 40, 16, uniform(0.004, 0.02), 3, uniform(0, 40))
ADVICE = 'model="conduction"'


def conducting(thickness, material):
    return Layer(thickness, material, model="conduction")


def peak(factor, fire, layer, time=2000):
    return steel(factor, fire, time, layer).max_temperature.item()


def logged(noise):
    """ISO 834 every 10 s, with synthetic noise."""
    time = np.arange(721) / 6
    gas = fp.fires.iso834().temperature(time).values
    return fp.fires.measured(time, gas + noise * np.random.default_rng(1).standard_normal(time.size))


def column(layer):
    return fp.members.SteelColumn(section="HEB180", length=2450, yield_strength=lognormal(400, 28), protection=layer)


@pytest.mark.parametrize(
    ("thickness", "formula", "right"), [(25, 453, 371), (40, 434, 230), (60, 520, 139), (80, 645, 96)]
)
def test_a_heavy_layer_in_a_cooling_fire(thickness, formula, right):
    assert peak(200, SHORT, conducting(thickness, HEAVY)) == pytest.approx(right, abs=2)
    with pytest.warns(UserWarning, match=ADVICE):
        assert peak(200, SHORT, Layer(thickness, HEAVY)) == pytest.approx(formula, abs=2)


def test_board_in_the_standard_fire(iso):
    assert peak(159, iso, conducting(20, BOARD), 90) == pytest.approx(531, abs=2)
    assert peak(159, iso, Layer(20, BOARD), 90) == pytest.approx(552, abs=2)


def test_noise_in_a_log_ratchets_only_the_formula():
    assert peak(200, logged(0), Layer(25, HEAVY), 119) == pytest.approx(711, abs=2)
    with pytest.warns(UserWarning, match=ADVICE):
        lifted = peak(200, logged(10), Layer(25, HEAVY), 119)
    assert lifted > 711 + 100  # by how much depends on the draw of the noise
    assert lifted == pytest.approx(increments(200, logged(10), [119], (25, (0.2, 1700, 800)))[1].item(), abs=2)
    clean, noisy = (peak(200, logged(noise), conducting(25, HEAVY), 119) for noise in (0, 10))
    assert noisy == pytest.approx(clean, abs=2)


@pytest.mark.parametrize("thickness", [5, 25, 80])
def test_a_step_of_the_surface_against_its_series(thickness):
    """A slab in contact with a well-stirred mass, by separation of variables: the roots solve x tan x = φ."""
    depth = thickness / 1e3
    phi = 1700 * 800 * depth * 200 / (600 * 7850)
    roots = np.array([brentq(lambda x: x * np.tan(x) - phi, n * np.pi, (n + 0.4999) * np.pi) for n in range(60)])
    weights = 2 * (roots**2 + phi**2) * np.sin(roots) / (roots * (roots**2 + phi**2 + phi))
    time = np.array([2, 10, 30, 90, 240, 600])
    fourier = 0.2 / (1700 * 800) * 60 * time[:, None] / depth**2
    right = 1000 - 980 * (weights * np.exp(-(roots**2) * fourier)).sum(axis=1)
    step = fp.fires.measured([0, 600], [1000, 1000])
    found = steel(200, step, time, conducting(thickness, HEAVY), specific_heat=600, convection=1e7)
    assert found.temperature.values == pytest.approx(right, abs=1.5)


def test_through_the_steels_peak_and_cooling_against_a_separate_calculation():
    fire = fp.fires.parametric(0.06, 1500, 1000, 100, 360)
    time = [10, 40, 70, 90, 120, 200]
    steel_heat = np.vectorize(eurocode_heat)
    layers = [
        (12, 30, lambda t: 0.1 + t / 5000, lambda t: 1100 * 550),
        (5, 1, lambda t: 1e3, lambda t: 7850 * steel_heat(t)),
    ]
    right = conduction(layers, fire, time, back=0)[1][:, -1]
    found = steel(200, fire, time, conducting(12, Material(lambda t: 0.1 + t / 5000, 1100, 550)))
    assert right.max() > 800
    assert found.temperature.values == pytest.approx(right, abs=2)


def test_a_layer_that_vanishes_leaves_bare_steel(iso):
    time = [5, 15, 30, 60]
    found = steel(150, iso, time, conducting(0.25, Material(100, 1, 1)))
    assert found.temperature.values == pytest.approx(steel(150, iso, time).temperature.values, abs=2)


@pytest.mark.parametrize("material", [BOARD, SPRAY, Concrete(0.2, 1000, 800, moisture=10)])
def test_the_grid_is_fine_enough_in_any_fire(material):
    for fire in OFFICE, TRAVELLING:
        ours, fine = (
            steel(150, fire, [15, 30, 60, 120, 2000], conducting(20, material), samples=16, seed=1, refine=refine)
            for refine in (1, 3)
        )
        assert ours.max_temperature.values == pytest.approx(fine.max_temperature.values, abs=3)


def test_each_sample_is_its_own_solve():
    layer = conducting(normal(20, 3), Material(lognormal(0.12, 0.02), 1100, 550))
    found = steel(normal(150, 10), SHORT, 2000, layer, samples=40, seed=1)
    for one in (found.isel(sample=each, time=0) for each in (0, 17, 39)):
        own = conducting(one.protection_thickness.item(), Material(one.protection_conductivity.item(), 1100, 550))
        assert one.max_temperature.item() == pytest.approx(peak(one.section_factor.item(), SHORT, own), abs=0.5)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.floats(20, 500),
    st.floats(1, 80),
    st.builds(Material, st.floats(0.05, 1.5), st.floats(800, 2000), st.floats(100, 2400)),
    st.floats(0.02, 0.2),
    st.floats(300, 1500),
)
def test_more_protection_or_more_steel_is_never_hotter(factor, thickness, material, opening, fire_load):
    fire = fp.fires.parametric(opening, fire_load, 1200, 100, 360)

    def highest(factor, thickness):
        return steel(factor, fire, [10, 30, 90, 5000], conducting(thickness, material)).max_temperature.values

    found = highest(factor, thickness)
    assert (highest(factor, 1.2 * thickness) <= found + 0.1).all()
    assert (highest(factor / 1.2, thickness) <= found + 0.1).all()
    assert 20 <= found.min() <= found.max() <= fire.temperature(np.arange(0, 400, 0.05)).max() + 0.5


def test_members_conduct_too():
    layer = conducting(40, HEAVY)
    own = fp.members.Custom(lambda steel: 1000 - steel, heating=InSteel(200, layer), units="K")
    assert own.capacity(SHORT, 2000).steel_temperature.item() == pytest.approx(230, abs=2)
    swept = column(layer).with_input("protection_thickness", 25)
    found = swept.capacity(SHORT, 2000, samples=2, seed=1).steel_temperature.values
    assert found == pytest.approx(peak(159, SHORT, conducting(25, HEAVY)), abs=2)


def test_both_sides_of_an_equivalent_time_conduct(iso):
    layer = conducting(25, HEAVY)
    member = fp.members.Custom(lambda steel: 1000 - steel, heating=InSteel(200, layer), units="K")
    minutes = fp.risk.equivalent_time(member, SHORT).equivalent_time.item()
    assert peak(200, iso, layer, minutes) == pytest.approx(371, abs=2)


def test_a_layer_on_concrete_conducts_whatever_its_model(iso):
    plain, named = (
        fp.heat.slab(120, iso, 60, 20, protection=each) for each in (Layer(15, BOARD), conducting(15, BOARD))
    )
    assert plain.temperature.item() == named.temperature.item()


def test_an_unknown_model_lists_the_known():
    with pytest.raises(ValueError, match="'en1993', 'conduction'"):
        Layer(20, BOARD, model="fourier")


@pytest.mark.parametrize(
    "question",
    [
        lambda member: fp.reliability.burnout(member, SHORT, normal(900, 90), method="lhs", samples=50, seed=1),
        lambda member: fp.reliability.analyse(member, SHORT, normal(900, 90), 240, method="lhs", samples=50, seed=1),
        lambda member: fp.risk.equivalent_time(member, SHORT, samples=50, seed=1),
        lambda member: member.design_resistance(SHORT, 240),
    ],
)
def test_the_warning_reaches_each_question(question):
    with pytest.warns(UserWarning) as caught:
        question(column(Layer(60, HEAVY)))
    assert {each.filename for each in caught if ADVICE in str(each.message)} == {__file__}


def test_the_warning_judges_the_samples_and_not_the_typical_case():
    thickness = lognormal(12, 8)
    peak(200, SHORT, Layer(thickness.mean(), HEAVY))
    with pytest.warns(UserWarning, match=r"in about \d+ % of the samples"):
        steel(200, SHORT, 2000, Layer(thickness, HEAVY), samples=20, seed=1)


def test_a_very_thin_or_a_wet_layer_warns_too(iso):
    thin = Layer(1, Material(0.2, 1000, 500))
    with pytest.warns(UserWarning, match=ADVICE):
        assert peak(200, iso, thin, 5) > peak(200, iso, None, 5)  # hotter than bare steel
    gypsum = Material(0.2, lambda t: 1000 + 20_000 * np.exp(-(((t - 110) / 15) ** 2)), 800)
    with pytest.warns(UserWarning, match=ADVICE):
        steel(150, SHORT, np.arange(0, 120, 10), Layer(15, gypsum))


def test_a_layer_so_heavy_that_the_formula_is_too_cold_warns(iso):
    dense = Material(1.0, 1700, 2000)
    with pytest.warns(UserWarning, match=ADVICE):
        assert peak(400, iso, Layer(60, dense), 120) < peak(400, iso, conducting(60, dense), 120) - 100


def test_a_search_warns_of_its_answer_and_not_of_its_trials():
    with trials(answer=lambda: peak(200, SHORT, Layer(10, BOARD))):
        assert peak(200, SHORT, Layer(80, HEAVY)) == pytest.approx(645, abs=2)
    with pytest.warns(UserWarning, match=ADVICE), trials(answer=lambda: peak(200, SHORT, Layer(80, HEAVY))):
        peak(200, SHORT, Layer(10, BOARD))


@pytest.mark.parametrize("material", [BOARD, SPRAY])
@pytest.mark.parametrize(("factor", "thickness"), [(60, 10), (159, 20), (300, 15), (147, 30), (215, 25)])
def test_ordinary_protection_gives_no_warning(iso, material, factor, thickness):
    layer = Layer(normal(thickness, thickness / 10), material)
    for fire, time in (iso, np.arange(0, 241, 15)), (OFFICE, 20_000), (OFFICE, [30, 60, 120]), (TRAVELLING, 20_000):
        assert steel(factor, fire, time, layer, samples=4, seed=1).max_temperature.max() > 100
