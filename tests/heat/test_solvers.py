"""What a member gets from a heating is what a study of the same body gives."""

import numpy as np
import pytest

import fireprob as fp
from fireprob.distributions import uniform
from fireprob.heat import InSection, InShape, InSlab, InSteel, field, section, slab, steel

TIME = np.array([20.0, 200.0])
DISC = fp.sections.circle(200)
BODIES = {
    "slab": (InSlab(150, {"steel": 20}), lambda fire: slab(150, fire, TIME, 20)),
    "section": (InSection(200, 300, {"steel": (30, 40)}), lambda fire: section(200, 300, fire, TIME, 30, 40)),
    "shape": (InShape(DISC, {"steel": (80, 0)}), lambda fire: field(DISC, fire, TIME, {"steel": (80, 0)})),
    "steel": (InSteel(150), lambda fire: steel(150, fire, TIME)),
}


def fire_of(load):
    return fp.fires.parametric(0.06, load, 1500, 100, 320)


def solved(heating, inputs, fire, with_field, **given):
    solver = heating.solver(fire, inputs, TIME, with_field)
    values = {**inputs, **given}
    return [solver(values, np.arange(2), current) for current in (True, False)]


@pytest.mark.parametrize("with_field", [False, True])
@pytest.mark.parametrize("load", [700, uniform(600, 800)], ids=["shared", "own"])
@pytest.mark.parametrize("body", BODIES)
def test_current_and_highest_temperatures(body, load, with_field):
    heating, study = BODIES[body]
    fire, right = fire_of(load), study(fire_of(700))
    inputs = fire.named_inputs() | heating.named_inputs() | heating.surface.inputs_in(fire)
    current, highest = solved(heating, inputs, fire, with_field, fire_load=np.full(3, 700.0))
    assert current["steel"].shape == (3, 2)
    assert current["steel"][2] == pytest.approx(right.temperature.values.ravel(), abs=0.5)
    assert highest["steel"][2] == pytest.approx(right.max_temperature.values.ravel(), abs=0.5)


def test_a_slab_that_has_spalled_cools_too():
    bars = {"cover": 30, "bar_diameter": 10, "steel_area": 785, "yield_strength": 500}
    member = fp.members.Slab(thickness=200, concrete_strength=30, spalling=15, spalling_time=0.01, **bars)
    fire = fire_of(700)
    current, highest = solved(member.heating, member.inputs_in(fire), fire, False)
    right = slab(185, fire, TIME, 20)
    assert current["steel"][0] == pytest.approx(right.temperature.values.ravel(), abs=3)
    assert highest["steel"][0] == pytest.approx(right.max_temperature.values.ravel(), abs=3)
