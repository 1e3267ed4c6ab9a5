"""Arguments mean what an engineer takes them to mean, and names mean nothing."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.fires import Compartment, parametric, travelling
from fireprob.heat import Concrete, InSection, InSlab, InSteel, Layer, Material

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

BOARD = Material(0.12, 1100, 550)
ISO = fp.fires.iso834()


@pytest.mark.parametrize(
    ("call", "hint"),
    [
        (lambda: Concrete(moisture=0.03), "for 3 %, pass 3"),
        (lambda: Layer(20, Material(0.12, 1.1, 550)), "not kJ/kgK"),
        (lambda: Layer(20, Material(0.12, 1100, 0.55)), "not g/cm³"),
        (lambda: fp.heat.slab(200, ISO, 30, depth=[0.02, 0.04]), "mm, not m"),
        (lambda: fp.heat.slab(200, ISO, 30, 20, initial=293.15), "°C, not K"),
        (lambda: fp.fires.measured([0, 300, 3600], [20, 576, 945]), "min, not s"),
        (lambda: travelling(600, 0.25, 40, 16, 1, 3, 30), "for 1 mm/s, pass 0.001"),
        (lambda: Compartment.from_dimensions(20, 15, 4.5, [(20, 2)]), "height = 4.5 m is over 4 m"),
        (lambda: parametric(0.04, 600, 1500, 100, 520), "over 4 m high"),
    ],
)
def test_a_likely_slip_gets_a_hint(call, hint):
    with pytest.warns(UserWarning, match=hint):
        call()


def test_rooms_up_to_4_m_and_corridors_get_no_warning():
    assert Compartment.from_dimensions(10, 10, 4, [(8, 2)]).total_area == 360
    assert Compartment.from_dimensions(30, 2, 3, [(8, 2)], fire_load=500).fire_load == 500


@pytest.mark.parametrize(("length", "position"), [(40, uniform(0, 60)), (40, normal(35, 10)), (normal(40, 5), 39)])
def test_a_random_position_beyond_the_floor_is_refused(length, position):
    with pytest.raises(ValueError, match=r"beyond length .* in \d+ % of the fires"):
        travelling(600, 0.25, length, 16, 0.01, 3, position)


def test_a_rare_position_beyond_the_floor_stands_at_its_end():
    gas = travelling(600, 0.25, 40, 16, 0.01, 3, normal(30, 5)).temperature([60, 100], seed=1)
    beyond = gas.values[gas.position > 40]
    at_end = travelling(600, 0.25, 40, 16, 0.01, 3, 40).temperature([60, 100]).values
    assert len(beyond) > 10 and (beyond == at_end).all()


@pytest.mark.parametrize(
    ("fire", "extreme"),
    [
        (travelling(600, 0.25, 300, 16, lognormal(0.01, 0.01), 3, 299), {"spread": 1e-4}),
        (Compartment(100, 340, 0.08).used_as("library").fire, {"opening_factor": 1e-3, "fire_load": 7000}),
        (parametric(uniform(0.02, 0.2), gumbel(600, 180), 1500, 100, 360), {"opening_factor": 0.02, "fire_load": 4000}),
    ],
)
def test_the_longest_samples_have_peaked_by_burnout(fire, extreme):
    with warnings.catch_warnings(action="ignore"):  # beyond Annex A
        longest = fire
        for name, value in extreme.items():
            longest = longest.with_input(name, value)
    found = fp.heat.slab(300, longest, [fire.burnout_time(), 100_000], [30, 300], samples=4, seed=1).max_temperature
    assert found.min() > 25
    assert found.isel(time=0).values == pytest.approx(found.isel(time=1).values, abs=0.01)


@pytest.mark.parametrize("name", ["conductivity", "moisture", "density", "specific_heat", "protection_moisture"])
def test_an_input_of_ones_own_is_never_taken_for_a_thermal_one(name):
    curve = Material(*(lambda t, value=value: value + 0 * t for value in (1.3, 1000, 2300)))
    layer = Layer(10, BOARD)

    def heat(own):
        fire = fp.fires.custom(lambda time, **given: 20 + 100 * given[own] * (1 - np.exp(-time / 9)), {own: 8})
        found = [
            fp.heat.slab(100, fire, 30, 20, curve, protection=layer),
            fp.heat.section(99, 99, fire, 30, 9, 9, curve),
        ]
        if name != "density":  # the steel's, so it is refused
            found += [fp.heat.steel(150, fire, 30, layer), fp.heat.steel(150, fire, 30, Layer(10, BOARD, "conduction"))]
        return [each.temperature.item() for each in found]

    assert heat(name) == heat("rise")


def test_a_members_own_input_does_not_scale_its_concrete():
    def bar(name):
        member = fp.members.Custom(lambda bar: bar, heating=InSlab(200, {"bar": 30}), inputs={name: 2}, units="K")
        return member.capacity(ISO, 60).resistance.item()

    assert bar("conductivity") == bar("specific_heat") == bar("factor")


@pytest.mark.parametrize("name", ["steel", "top", "x", "unexposed_face"])
def test_renaming_a_point_changes_nothing(name):
    def heat(heating):
        member = fp.members.Custom(lambda **given: 1000 - given[next(iter(heating.points))], heating=heating, units="K")
        return member.capacity(ISO, 60).resistance.item()

    assert heat(InSlab(200, {name: 30, "other": 5})) == heat(InSlab(200, {"bar": 30, "other": 5}))
    assert heat(InSection(200, 300, {name: (30, 40)})) == heat(InSection(200, 300, {"bar": (30, 40)}))


def test_a_name_that_would_be_overwritten_is_refused():
    with pytest.raises(ValueError, match="Rename that point"):
        InSection(200, 300, {"field": (30, 40)})
    fire = fp.fires.custom(lambda temperature: temperature, {"temperature": normal(800, 50)})
    for call in lambda: fp.heat.steel(150, fire, 30, samples=5), lambda: fire.temperature(30):
        with pytest.raises(ValueError, match="Rename that input"):
            call()


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0.02, 0.04), st.floats(700, 1500), st.floats(1, 40), st.floats(60, 300))
def test_more_fuel_never_cools_and_more_lining_never_heats(opening, fire_load, lining, thickness):
    def highest(fire_load, lining):
        fire = parametric(opening, fire_load, 1200, 100, 360)
        found = fp.heat.slab(thickness, fire, [30, 5000], [0, 25, thickness], protection=Layer(lining, BOARD))
        return found.max_temperature.values

    found = highest(fire_load, lining)
    assert (highest(1.2 * fire_load, lining) >= found - 0.2).all()
    assert (highest(fire_load, 1.2 * lining) <= found + 0.2).all()
    assert (np.diff(found, axis=1) <= 0.2).all()


@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    st.floats(100, 500), st.floats(100, 500), st.sets(st.sampled_from(["left", "right", "bottom", "top"]), min_size=1)
)
def test_a_section_turned_by_90_degrees_is_the_same_section(width, height, faces):
    turned = {"left": "bottom", "right": "top", "bottom": "left", "top": "right"}
    found = fp.heat.section(width, height, ISO, 60, [20, 70], 40, exposed=faces).temperature
    other = fp.heat.section(height, width, ISO, 60, 40, [20, 70], exposed=[turned[each] for each in faces]).temperature
    assert found.values.ravel() == pytest.approx(other.values.ravel(), abs=1)


def test_a_heating_built_with_a_value_equals_one_changed_to_it():
    built = InSteel(200, Layer(30, Material(0.2, 1100, 550), model="conduction"))
    changed = InSteel(100, Layer(10, BOARD, model="conduction"))
    for name, value in {"section_factor": 200, "protection_thickness": 30, "protection_conductivity": 0.2}.items():
        changed = changed.with_input(name, value)
    assert changed == built


@pytest.mark.parametrize(
    "call",
    [
        lambda: fp.heat.steel(normal(150, 5), ISO, 60, Layer(20, BOARD), samples=10**12),
        lambda: fp.heat.slab(normal(150, 5), ISO, np.linspace(0, 60, 10**5), np.linspace(0, 99, 10**4)),
        lambda: fp.heat.section(300, 300, ISO, range(1000), np.linspace(0, 99, 10**5), np.linspace(0, 99, 10**5)),
        lambda: parametric(0.04, gumbel(600, 180), 1500, 100, 360).temperature(range(10**5), samples=10**7),
    ],
)
def test_a_huge_request_is_refused(call):
    with pytest.raises(ValueError, match="GB of memory"):
        call()


def test_a_side_that_is_a_function_counts_though_an_input_has_its_name():
    def back(heating, **inputs):
        return (
            fp.members.Custom(lambda back: back, heating=heating, inputs=inputs, units="K")
            .capacity(ISO, 60)
            .resistance.item()
        )

    for lost in 20, 40:
        thinner = InSlab(lambda thickness, lost: thickness - lost, {"back": "unexposed"})
        right = back(InSlab(120 - lost, {"back": "unexposed"}))
        assert back(thinner, thickness=120, lost=lost) == pytest.approx(right, abs=0.5)
