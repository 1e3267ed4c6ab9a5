import numpy as np
import pytest

import fireprob as fp

section, ALL = fp.heat.section, ("bottom", "top", "left", "right")


def test_the_beam_papers_bars_match_an_independent_solver(iso):
    found = section(300, 600, iso, [60, 90, 120], [50, 100, 150], 40, fp.heat.Concrete(moisture=1.5)).temperature
    assert found.values[..., 0] == pytest.approx(np.array([[422, 311, 295], [560, 429, 402], [660, 522, 489]]), abs=3)


def test_the_middle_of_a_wide_section_is_a_slab():
    fire, depth = fp.fires.parametric(0.06, 700, 1500, 100, 320), [0, 15, 50, 200]
    material = fp.heat.Concrete("jovanovic2020.conductivity", "jovanovic2020.specific_heat")
    wide = section(2000, 200, fire, [20, 60, 200], 1000, depth, material, samples=3, seed=1)
    slab = fp.heat.slab(200, fire, [20, 60, 200], depth, material, samples=3, seed=1)
    for name in ("temperature", "max_temperature"):
        assert wide[name].values[:, :, 0] == pytest.approx(slab[name].values, abs=2)


@pytest.mark.parametrize("exposed", [("bottom", "left", "right"), ("bottom", "left"), ("top",)])
@pytest.mark.parametrize("fire", [fp.fires.iso834(), fp.fires.parametric(0.15, 1200, 800, 100, 320)])
def test_default_settings_are_within_3_k_of_a_converged_solution(exposed, fire):
    arguments = (300, 600, fire, np.arange(10, 121, 5), None, None, None, exposed)
    assert abs(section(*arguments).temperature - section(*arguments, refine=2.5).temperature).max() < 3


def test_mirroring_and_turning_the_faces_mirrors_and_turns_the_field(iso):
    field = section(200, 300, iso, 45, exposed=("bottom", "left")).temperature.values[0]
    assert section(200, 300, iso, 45, exposed=("top", "right")).temperature.values[0] == pytest.approx(
        field[::-1, ::-1]
    )
    assert section(300, 200, iso, 45, exposed=("bottom", "left")).temperature.values[0] == pytest.approx(field.T, abs=1)


def test_a_sharp_latent_heat_peak_conserves_energy():
    latent, h, time, grid = 150_000, 40, np.linspace(0, 40**0.5, 200) ** 2, np.linspace(0, 80, 161)
    material = fp.heat.Material(1.0, lambda t: 1000 + latent / 2 * ((t > 99) & (t < 101)), 1500)
    gas = fp.fires.measured([0, 60], [600, 600])
    found = section(80, 80, gas, time, grid, grid, material, ALL, convection=h, emissivity=0).temperature
    entered = np.trapezoid(4 * h * (600 - found.isel(x=0)).integrate("y").values / 1e3, 60 * time)
    last = found.isel(time=-1)
    stored = (1500 * (1000 * (last - 20) + latent * ((last - 99) / 2).clip(0, 1))).integrate(["x", "y"]) / 1e6
    assert last.min() > 101 and entered == pytest.approx(stored.item(), rel=0.005)


def test_an_unknown_face_is_named(iso):
    with pytest.raises(ValueError, match="exposed = 'front'"):
        section(300, 600, iso, 30, exposed=("front",))
