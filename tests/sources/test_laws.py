"""The stress-strain laws against their printed forms, which ``column_reference`` types in, and their slopes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fireprob import equations
from tests.members import column_reference as printed

STRAINS = np.linspace(-0.03, 0.05, 1601) + 1e-6  # off the laws' corners


def slope(law):
    return (law(STRAINS + 1e-9) - law(STRAINS - 1e-9)) / 2e-9


@pytest.mark.parametrize("heat", [20, 100, 350, 600, 900])
def test_concrete(heat):
    kept, peak, ultimate = (
        np.interp(heat, printed.GRID, t) for t in (printed.CONCRETE, printed.PEAK, printed.ULTIMATE)
    )
    given = 30 * kept, peak, ultimate
    assert equations.concrete_stress(STRAINS, *given) == pytest.approx(printed.concrete_stress(STRAINS, heat, 30))
    right = slope(lambda strain: printed.concrete_stress(strain, heat, 30))
    assert equations.concrete_tangent(STRAINS, *given) == pytest.approx(right, abs=0.01)


@pytest.mark.parametrize("heat", [150, 350, 600, 900])
def test_steel(heat):
    kept = [np.interp(heat, printed.GRID, table) for table in (printed.YIELD, printed.PROPORTIONAL, printed.MODULUS)]
    law = equations.steel_law(*np.multiply(kept, [500, 500, 200_000]))
    assert equations.steel_stress(STRAINS, law) == pytest.approx(printed.steel_stress(STRAINS, heat, 500))
    right = slope(lambda strain: printed.steel_stress(strain, heat, 500))
    assert equations.steel_tangent(STRAINS, law) == pytest.approx(right, abs=0.1)


@given(st.floats(0, 2500), st.floats(0, 1), st.floats(0, 210_000))
def test_any_steel_rises_to_its_strength_and_changes_little_with_it(strength, share, modulus):
    """Also where the Eurocode's ellipse does not exist."""
    strains = np.linspace(0, 0.15, 751)
    stress, stronger = (
        equations.steel_stress(strains, equations.steel_law(each, share * each, modulus))
        for each in (strength, 1.001 * strength)
    )
    assert np.all(np.diff(stress) >= -1e-6)
    assert stress[-1] == pytest.approx(min(strength, 0.15 * modulus), rel=1e-6, abs=1e-6)
    assert stronger == pytest.approx(stress, abs=0.005 * strength + 1e-6)


def test_the_plain_column_meets_the_secant_formula():
    """An elastic bar whose outer fibre may not pass 300 MPa; its section is two flanges, so it fails at first yield."""
    steel = equations.steel_law(300, 300, 200_000)
    load = 1e3 * equations.column_resistance([-50, 50], 1000, lambda e: equations.steel_stress(e, steel), 4000, 20)
    secant = 1 / np.cos(4000 / 2 * np.sqrt(load / (200_000 * 2000 * 50**2)))
    assert load / 2000 * (1 + 20 / 50 * secant) == pytest.approx(300, rel=0.03)
