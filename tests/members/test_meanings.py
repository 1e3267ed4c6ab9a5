"""Inputs mean what an engineer takes them to mean, or the member says otherwise."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import fireprob as fp
from fireprob.distributions import lognormal, normal, uniform
from fireprob.members import Bar, Beam, ISection, Load, Slab, SteelColumn, bar_row
from fireprob.members._internal import design_with_own_curves
from tests.members.test_biaxial import ISO, column

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
SLAB = Slab(thickness=200, cover=35, bar_diameter=10, steel_area=785, **STRENGTHS)
BEAM = Beam(width=300, height=600, bars=bar_row(5, 20, 40, 50, 250), **STRENGTHS)
TEE = Beam(section=fp.sections.tee(700, 400, 250, 120), bars=bar_row(2, 20, 40, 265, 435), **STRENGTHS)
TUBE = fp.members.Column(
    section=fp.sections.filled_tube(273, 6.3), length=3000, concrete_strength=30, profile_strength=355
)
BOARD = fp.heat.Material(conductivity=0.12, specific_heat=1100, density=550)
STEEL = SteelColumn(
    section=ISection(180, 180, 8.5, 14, 15), length=2450, yield_strength=355, protection=fp.heat.Layer(15, BOARD)
)
ON_A_SLAB = Load.from_characteristic(6.5, 3, 6.5)
ON_A_BEAM = Load.from_characteristic(6.5, 3, 6.5, width=6)
ON_A_COLUMN = Load.axial(permanent=900, imposed=400)


@pytest.mark.parametrize(
    ("member", "load"),
    [
        (column(), ON_A_BEAM),
        (column(), ON_A_SLAB),
        (STEEL, ON_A_BEAM),
        (SLAB, ON_A_BEAM),
        (SLAB, ON_A_COLUMN),
        (BEAM, replace(ON_A_COLUMN, imposed=0)),
        (fp.members.Insulation(thickness=100), ON_A_SLAB),
    ],
)
def test_a_member_refuses_a_load_in_other_units(member, load):
    with pytest.raises(ValueError, match=f"load is in {load.units}, but .* {member.units}"):
        fp.reliability.analyse(member, ISO, load, 60)


def test_a_load_fits_its_own_kind_of_member_however_the_units_are_spelt():
    for load, units in [(ON_A_BEAM, "kN·m"), (ON_A_SLAB, "kNm per metre"), (ON_A_COLUMN, "1"), (Load(5), "MPa")]:
        assert load.inputs_on(units).quantities["permanent"].units == units
    with pytest.raises(ValueError, match=r"Load\.axial"):
        STEEL.critical_temperature(ON_A_BEAM)


def test_a_beam_under_the_load_of_a_strip_of_slab_warns():
    with pytest.warns(UserWarning, match="width of floor"):
        ON_A_SLAB.inputs_on(BEAM.units)


def test_the_imposed_load_says_that_it_is_an_offices():
    assert ON_A_COLUMN.imposed.mean() == pytest.approx(80) and "an office's" in ON_A_COLUMN.note
    assert "office" in ON_A_COLUMN._repr_html_()
    store = Load.axial(900, 400, imposed_mean=0.8, imposed_cov=0.25)
    assert (store.imposed.mean(), store.imposed.std()) == pytest.approx((320, 80)) and "office" not in store.note
    with pytest.raises(ValueError, match="permanent = 900000 kN"):
        Load.axial(900_000, 0)


@pytest.mark.parametrize(
    "wrong",
    [
        {"eccentricity": 0.05},
        {"eccentricity": normal(-0.05, 0.01)},
        {"side_eccentricity": 0.3},
        {"imperfection": 1 / 400},
        {"spalling": 0.025},
        {"spalling": uniform(0, 0.03)},
    ],
)
def test_metres_get_a_hint_where_zero_is_allowed(wrong):
    with pytest.warns(UserWarning, match="in mm, not m") as caught:
        column(**wrong)
    assert len(caught) == 1 and caught[0].filename.endswith("test_biaxial.py")


@pytest.mark.parametrize("member", [SLAB, BEAM, column()])
@pytest.mark.parametrize("cooled", [False, True])
def test_spalling_beyond_the_bars_is_not_cut_off(member, cooled):
    bared, covered = (replace(member, spalling=each, cooled=cooled).capacity(ISO, 20) for each in (50, 20))
    assert bared.steel_temperature.max() > 700 > covered.steel_temperature.max()


@pytest.mark.parametrize("member", [SLAB, BEAM, column()])
def test_a_table_says_when_it_is_used_beyond_its_limits(member):
    with pytest.warns(UserWarning, match="high-strength"):
        replace(member, concrete_strength=70).tabulated_resistance()
    with pytest.warns(UserWarning, match="no spalling"):
        replace(member, spalling=10).tabulated_resistance()


def test_a_residual_law_in_a_hot_member_warns():
    with pytest.warns(UserWarning, match="cooled=True"):
        replace(SLAB, steel_retention="kodur2016.residual_yield_strength")
    assert replace(SLAB, steel_retention="kodur2016.residual_yield_strength", cooled=True).cooled


@pytest.mark.parametrize(
    ("member", "name"),
    [
        (column(), "concrete_retention"),
        (SLAB, "steel_retention"),
        (TUBE, "profile_retention"),
        (STEEL, "yield_retention"),
        (STEEL, "modulus_retention"),
    ],
)
def test_a_retention_that_is_scatter_or_a_loss_warns(member, name):
    scatter = fp.materials.PropertyModel("scatter", "normal", {"mean": 1, "std": 0.1})
    for only_scatters in (normal(1, 0.1), scatter):
        with pytest.warns(UserWarning, match=f"{name} = .* never weakens"):
            replace(member, **{name: only_scatters})
    for lost in (0, lambda temperature: (temperature - 20) / 1200):
        with pytest.warns(UserWarning, match=f"{name} = .* share that is kept"):
            replace(member, **{name: lost})
    replace(member, **{name: 0.3})  # as in a check by hand


def test_a_retention_of_a_custom_member_is_read_by_the_same_rule():
    inputs = {"retention": lambda temperature: temperature / 1200}
    with pytest.warns(UserWarning, match="share that is kept"):
        fp.members.Custom(lambda steel, retention: retention(steel), fp.heat.InSteel(200), inputs)


@pytest.mark.parametrize("given", [0.15, 5])
@pytest.mark.parametrize(
    ("part", "name"),
    [
        (SLAB, "model_uncertainty"),
        (STEEL, "model_uncertainty"),
        (ON_A_SLAB, "load_uncertainty"),
        (ON_A_SLAB, "resistance_uncertainty"),
    ],
)
def test_a_cov_given_as_a_model_uncertainty_gets_a_hint(part, name, given):
    with pytest.warns(UserWarning, match=r"lognormal\(1, 0\.[01]5\)"):
        replace(part, **{name: given})
    replace(part, **{name: 0.8})


def test_top_steel_given_as_a_slabs_cover_gets_a_hint():
    with pytest.warns(UserWarning, match="near the top"):
        replace(SLAB, thickness=180, cover=150)
    replace(SLAB, thickness=80, cover=40)  # a mesh in the middle


@pytest.mark.parametrize(
    ("member", "moved"),
    [
        (BEAM, "bottom face alone.* 20 mm up or down, and 0 mm sideways"),
        (TEE, "nearest heated edge.* 20 mm up or down, and 20 mm sideways"),
        (column(), "every face.* 15 mm up or down, and 15 mm sideways"),
    ],
)
def test_a_result_and_a_view_say_what_the_cover_moved(member, moved):
    assert "cover" not in member.capacity(ISO, 0).attrs
    member = replace(member, cover=50)
    for text in (member.capacity(ISO, 0).attrs["cover"], member.design_resistance(ISO, 0).cover, member._repr_html_()):
        assert re.search(moved, text)


@pytest.mark.parametrize(
    "kind", [partial(Beam, held_sideways=True), partial(fp.members.Column, length=3000)], ids=["beam", "column"]
)
@pytest.mark.parametrize("covers", [{"cover": 50}, {"cover": 25, "side_cover": 40}])
@pytest.mark.parametrize("nudge", [(0.01, 0.01), (-0.01, -0.01)])
def test_a_bar_beside_a_middle_line_moves_as_one_on_it(kind, covers, nudge):
    def placed(across, up):
        bars = [Bar(45, 45, 20), Bar(150 + across, 45, 20), Bar(150 + across, 150 + up, 20)]
        member = kind(width=300, height=300, bars=bars, **covers, **STRENGTHS)
        return np.array([(bar.x, bar.y) for bar in member.placed_bars(width=320, height=340)])

    assert placed(*nudge) == pytest.approx(placed(0, 0), abs=0.2)


def test_a_design_value_does_not_take_the_mean_of_two_states_in_silence():
    with pytest.warns(UserWarning, match="spalling is one of a few states"):
        replace(SLAB, spalling=stats.rv_discrete(values=([0, 25], [0.6, 0.4]))).design_resistance(ISO, 60)


def test_a_design_value_can_keep_the_users_own_curves():
    assert design_with_own_curves(column(), ISO, 60) is design_with_own_curves(STEEL, ISO, 60) is None
    for member, name in ((column(), "concrete_retention"), (STEEL, "yield_retention")):
        own = replace(member, **{name: lambda temperature: np.clip(1.02 - temperature / 900, 0, 1)})
        uncertain = replace(own, model_uncertainty=lognormal(0.8, 0.1))
        found = design_with_own_curves(uncertain, ISO, 60)
        assert found.own == name and found.item() == pytest.approx(own.capacity(ISO, 60).resistance.item())


def test_carbonate_is_calcareous():
    assert column(aggregate="carbonate") == column(aggregate="calcareous")


def test_a_design_value_takes_the_fire_load_at_its_fractile():
    room = fp.fires.Compartment(250, 700, opening_factor=0.04, thermal_inertia=1500).used_as("office")
    design = STEEL.design_resistance(room.fire, 60)
    assert design.design_fire_load == pytest.approx(511, abs=0.5) and "80 % fractile, 511" in design.note
    assert fp.reliability.fire_resistance(STEEL, room.fire, 900).fire_resistance == pytest.approx(84, abs=1)


def test_a_design_value_says_what_it_set_aside():
    own = {"model_uncertainty": lognormal(0.9, 0.1)}
    assert "aside" not in SLAB.design_resistance(ISO, 60).note + STEEL.design_resistance(ISO, 60).note
    note = replace(SLAB, steel_retention=lambda t: 1 - t / 1600, **own).design_resistance(ISO, 60).note
    assert note.endswith("steel_retention, model_uncertainty.")
    assert replace(STEEL, yield_retention=0.5).design_resistance(ISO, 60).note.endswith("own: yield_retention.")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Bar(45, normal(45, 5), 20), "random cover or top_cover"),
        (lambda: bar_row(2, 20, 45, normal(45, 5), 255), "random side_cover"),
        (lambda: bar_row(3, 20, 45, left=45, right=45), "from the left face"),
        (lambda: bar_row(10**9, 20, 45, 45, 255), "too many"),
        (lambda: column().interaction(ISO, [0, 60], np.zeros(10**6)), "too large"),
        (lambda: column(side_eccentricity=60).tabulated_resistance(), "side_eccentricity"),
        (lambda: replace(SLAB, cooled="no"), "True or False"),
        (lambda: replace(BEAM, held_sideways="no"), "True or False"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@given(
    st.sampled_from([SLAB, BEAM, STEEL]),
    st.sampled_from(["yield_strength", "concrete_strength", "protection_thickness", "thickness", "height"]),
    st.floats(1.01, 1.3),
)
def test_more_strength_protection_or_depth_never_lowers_the_resistance(member, name, factor):
    name = name if name in member.named_inputs() else "yield_strength"
    better = member.with_mean(name, factor * member.named_inputs()[name])
    before, after = (each.capacity(ISO, [0, 60, 120]).resistance for each in (member, better))
    assert (after >= 0.999 * before).all()


@given(st.floats(15, 60), st.floats(1, 15))
def test_more_cover_costs_a_slab_no_more_than_its_lever_arm(cover, more):
    before, after = (replace(SLAB, cover=each).capacity(ISO, [0, 90]).moment for each in (cover, cover + more))
    assert (after >= before * (1 - 1.15 * more / (195 - cover))).all()
