"""A number may pick a grid or a scheme, but a small change of it moves the temperatures only a little."""

import numpy as np
import pytest
import shapely

import fireprob as fp
from fireprob.distributions import uniform
from fireprob.heat import Concrete, InSection, Layer, Material, field, section, slab, steel

ISO = fp.fires.iso834()
COOLING = fp.fires.parametric(0.1, 900, 1000, 100, 320)
ALL = ("bottom", "top", "left", "right")


def peaked(height, half_width, conductivity=1.3):
    return Material(conductivity, lambda t: 1000 + height * (abs(t - 100) < half_width), 2300)


def at_a_bar(width):
    member = fp.members.Custom(lambda bar: bar, heating=InSection(width, 400, {"bar": (30, 30)}), units="K")
    return member.capacity(ISO, [15, 120]).rename(resistance="max_temperature")


def travelling(position):
    return fp.fires.travelling(600, 0.25, 40, 16, 0.01, 3, position)


# Each range spans a change of the grid or of the scheme.
SWEEPS = {
    "slab's thickness": ((150, 900), lambda x: slab(x, ISO, [10, 90], [0, 20])),
    "lining's thickness": ((10, 20), lambda x: slab(100, COOLING, [20, 300], [0, 25], protection=Layer(x, Concrete()))),
    "latent heat in a slab": ((4500, 5500), lambda x: slab(60, ISO, [10, 60], [5, 40], peaked(x, 10))),
    "section's width": ((300, 900), lambda x: section(x, 400, ISO, [15, 120], [0, 30], [0, 40])),
    "peak in a section": ((1000, 2600), lambda x: section(200, 200, ISO, [30, 90], [20, 100], 100, peaked(x, 25))),
    "moisture in a section": ((3, 6), lambda x: section(500, 700, COOLING, 600, 250, [30, 300], Concrete(moisture=x))),
    "member's cells": ((180, 420), at_a_bar),
    "mesh": ((280, 300), lambda x: field(fp.sections.circle(x), ISO, [30, 120], {"bar": (x / 2 - 30, 0)})),
    "section factor": ((100, 200), lambda x: steel(x, COOLING, [5, 300])),
    "place in a travelling fire": ((10, 30), lambda x: slab(200, travelling(x), 2000, 30)),
}


@pytest.mark.parametrize("name", SWEEPS)
def test_no_step_stands_out_from_its_neighbours(name):
    ends, solve = SWEEPS[name]
    steps = np.diff([solve(each).max_temperature.values for each in np.linspace(*ends, 9)], axis=0)
    assert np.abs(steps[1:-1] - (steps[2:] + steps[:-2]) / 2).max() < 3


@pytest.mark.parametrize(
    ("size", "fire", "time", "material"),
    [
        (200, ISO, [30, 60, 90], peaked(4776, 10)),
        (200, ISO, [30, 90, 180], Material(1.3, lambda t: 1000 + 12_000 * np.exp(-(((t - 110) / 22) ** 2)), 2300)),
        (500, COOLING, [200, 500, 800, 1200], Concrete(moisture=10)),
    ],
)
def test_a_peak_of_the_specific_heat_leaves_a_section_stable(size, fire, time, material):
    """As it heats through the end of the peak, or cools through its start. The mesh has a scheme of its own."""
    grid = section(size, size, fire, time, [20, size / 2], size / 2, material, ALL).temperature.values[..., 0]
    square = fp.sections.Section([(shapely.box(0, 0, size, size), "concrete")])
    mesh = field(square, fire, time, {"bar": (20, size / 2), "centre": (size / 2, size / 2)}, material)
    assert np.abs(grid - mesh.temperature.values).max() < 6


def test_the_wet_samples_of_a_dry_concrete_are_stable_too():
    concrete = Concrete("jovanovic2020.conductivity", "jovanovic2020.specific_heat", moisture=uniform(0, 7))
    arguments = 500, 750, COOLING, [300, 800, 1200], [30, 250], [30, 250], concrete
    usual, finer = (section(*arguments, samples=16, seed=1, refine=each).temperature for each in (1, 1.5))
    assert abs(usual - finer).max() < 3


def test_annex_a_itself_jumps_between_its_regimes():
    """The fuel stops controlling this fire at 426.7 MJ/m², and Γ then takes an opening factor twice as large."""
    peaks = [fp.fires.parametric(0.08, load, 1000, 100, 320).temperature(20).item() for load in (426, 427)]
    gamma = (np.array([0.04, 0.08]) / 1000 / (0.04 / 1160)) ** 2 / 3
    printed = 20 + 1325 * (
        1 - 0.324 * np.exp(-0.2 * gamma) - 0.204 * np.exp(-1.7 * gamma) - 0.472 * np.exp(-19 * gamma)
    )
    assert peaks == pytest.approx(printed, abs=1)
