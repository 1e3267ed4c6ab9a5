"""The verification cases of the standard SFPE S.02, with their values from NIST's FDS verification suite."""

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq

import fireprob as fp
from fireprob.heat import Material

ALL = ("bottom", "top", "left", "right")
ISO = fp.fires.iso834()
FROM_ZERO = fp.fires.custom(lambda time: 345 * np.log10(8 * time + 1))


def falling_conductivity(temperature):
    return np.interp(temperature, [0, 200, 1000], [1.5, 0.7, 0.5])


def wet_specific_heat(temperature):
    return np.interp(temperature, [99.9, 100, 120], [1089, 5790, 1000])


def test_case_1_a_plate_in_the_standard_fire():
    found = fp.heat.steel(2 / 0.04, ISO, np.arange(5, 31, 5), specific_heat=520)
    assert found.temperature.values == pytest.approx([97.8, 234.4, 390.2, 539.7, 662.9, 751.9], abs=1)


def test_case_2_a_plate_under_a_radiant_flux():
    # 50 kW/m² in air at 20 °C heats any surface as a gas at the adiabatic surface temperature does.
    adiabatic = brentq(lambda t: 0.9 * (50_000 - 5.67e-8 * (t + 273.15) ** 4) - 12 * (t - 20), 20, 1000)
    gas = fp.fires.measured([0, 15], [adiabatic, adiabatic])
    found = fp.heat.steel(1 / 0.01, gas, np.arange(3, 16, 3), specific_heat=560, convection=12, emissivity=0.9)
    assert found.temperature.values == pytest.approx([195, 347.3, 466.2, 547.5, 596.6], abs=1)


def test_case_6_a_square_that_cools():
    gas, time = fp.fires.measured([0, 1], [0, 0]), np.array([0.1, 0.2, 0.4, 0.6, 0.8, 1]) / 60
    surface = {"convection": 1, "emissivity": 0, "initial": 1000}
    found = fp.heat.section(2000, 2000, gas, time, 1000, 1000, Material(1, 1, 1), ALL, **surface)
    assert found.temperature.values.ravel() == pytest.approx([986.4, 903.8, 690.2, 514.7, 382.7, 284.5], abs=1)


# Each is its material, fire and initial °C; then °C at the centre, mid-side and corner, every 30 min.
SQUARES = {
    "7: constant properties": (
        (Material(1, 1000, 2400), FROM_ZERO, 0),
        [[9, 127, 315, 492, 640, 757], [721, 873, 952, 1005, 1045, 1077], [809, 921, 984, 1028, 1062, 1089]],
    ),
    "8: a falling conductivity": (
        (Material(falling_conductivity, 1000, 2400), FROM_ZERO, 0),
        [[18, 99, 190, 300, 411, 512], [743, 884, 958, 1008, 1046, 1077], [815, 923, 985, 1028, 1062, 1089]],
    ),
    "13: moisture": (
        (Material(falling_conductivity, wet_specific_heat, 2400), ISO, 20),
        [[31, 85, 147, 272, 393, 500], [764, 904, 978, 1028, 1066, 1097], [835, 943, 1005, 1048, 1082, 1109]],
    ),
}


@pytest.mark.parametrize("case", SQUARES)
def test_a_heated_square_by_both_solvers(case):
    (material, fire, initial), right = SQUARES[case]
    time = np.arange(30, 181, 30)
    given = {"material": material, "convection": 10, "emissivity": 0.8, "initial": initial}
    grid = fp.heat.section(200, 200, fire, time, [0, 100], [0, 100], exposed=ALL, **given).temperature.values
    assert np.abs(grid[:, [1, 0, 0], [1, 1, 0]].T - right).max() < 1.5
    square = fp.sections.Section([(shapely.box(0, 0, 200, 200), "concrete")])
    mesh = fp.heat.field(square, fire, time, {"centre": (100, 100), "side": (0, 100), "corner": (0, 0)}, **given)
    assert np.abs(mesh.temperature.values.T - right).max() < 4
