"""The equations of heat against their printed forms, and the proof that the solvers run these very functions."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import special

import fireprob as fp
from fireprob.equations import (
    bare_steel_increment,
    net_heat_flux,
    protected_steel_increment,
    slab_temperatures,
    steel_temperatures,
)
from fireprob.equations._internal import heat_flux_fall

TIME = np.linspace(0, 10, 121)
GAS = np.full(121, 820)

FIRE = fp.fires.measured([0, 9], [900, 900])
DISC = fp.sections.circle(diameter=60)
CALLS = {
    "slab": lambda: fp.heat.slab(100, FIRE, 0.5, 0, refine=0.5),
    "section": lambda: fp.heat.section(100, 100, FIRE, 0.3, 0, 50, refine=0.5),
    "field": lambda: fp.heat.field(DISC, FIRE, 0.05, {"edge": (30, 0)}, refine=0.5),
    "bare": lambda: fp.heat.steel(150, FIRE, 1),
    "protected": lambda: fp.heat.steel(150, FIRE, 3, fp.heat.Layer(5, fp.heat.Material(0.03, 100, 100)), refine=0.5),
}


def temperatures():
    return {name: call().temperature.item() for name, call in CALLS.items()}


def whole_and_broken():
    """Each equation is halved in place, so that every module that imported it gets the broken one."""
    found = {"whole": temperatures()}
    for name in "net_heat_flux", "bare_steel_increment", "protected_steel_increment":
        function = getattr(fp.equations, name)
        code = function.__code__
        function.__globals__["right"] = type(function)(code, function.__globals__)
        function.__code__ = (lambda *given: 0.5 * right(*given)).__code__  # noqa: F821
        found[name] = temperatures()
        function.__code__ = code
    return found


@pytest.fixture(scope="module")
def as_plain_python():
    code = f"import json, runpy; print(json.dumps(runpy.run_path({__file__!r})['whole_and_broken']()))"
    return json.loads(
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    )


def test_the_kernels_run_as_plain_python_with_the_jit_disabled(as_plain_python):
    assert as_plain_python["whole"] == pytest.approx(temperatures(), abs=0.1)


@pytest.mark.parametrize(
    ("equation", "moved"),
    [
        ("net_heat_flux", ["slab", "section", "field", "bare"]),
        ("bare_steel_increment", ["bare"]),
        ("protected_steel_increment", ["protected"]),
    ],
)
def test_breaking_an_equation_moves_each_solver_that_names_it(as_plain_python, equation, moved):
    assert [name for name in CALLS if as_plain_python["whole"][name] - as_plain_python[equation][name] > 5] == moved


def test_the_flux_as_printed_and_its_slope():
    gas, surface = np.meshgrid(np.linspace(20, 1300, 9), np.linspace(20, 1200, 7))
    printed = 35 * (gas - surface) + 0.7 * 5.67e-8 * ((gas + 273) ** 4 - (surface + 273) ** 4)
    assert net_heat_flux(gas, surface, 35, 0.7) == pytest.approx(printed, rel=1e-3)
    fall = net_heat_flux(gas, surface - 0.5, 35, 0.7) - net_heat_flux(gas, surface + 0.5, 35, 0.7)
    assert heat_flux_fall(surface, 35, 0.7) == pytest.approx(fall, rel=1e-5)


def test_the_steels_increments_as_printed():
    assert bare_steel_increment(47_100, 200, 600, 7850, 5) == pytest.approx(10)
    gas, rise, steel = np.array([900, 210, 150, 150]), np.array([2, 9, -9, 0]), 200
    phi = 1700 * 800 / (600 * 7850) * 0.04 * 200
    printed = 0.2 * 200 / (0.04 * 600 * 7850) * (gas - steel) / (1 + phi / 3) * 30 - (np.exp(phi / 10) - 1) * rise
    assert printed[1] < 0 and printed[3] < 0
    printed[1] = 0  # the steel may not cool while the gas heats
    assert protected_steel_increment(gas, rise, steel, 200, 600, 7850, 40, 0.2, 1700, 800, 30) == pytest.approx(printed)


def test_the_plain_slab_against_the_closed_form_of_a_half_space():
    depth, root = np.linspace(0, 0.12, 241), np.sqrt(1.5 / 2.2e6 * 600)
    reach = depth / 2 / root
    share = special.erfc(reach) - np.exp(-(reach**2)) * special.erfcx(reach + 80 * root / 1.5)
    found = slab_temperatures(TIME, GAS, 1000 * depth, 1.5, 1000, 2200, convection=80, emissivity=0)
    assert found[-1] == pytest.approx(20 + 800 * share, abs=0.1)


def test_the_plain_slab_and_the_fast_one_agree_through_cooling():
    fire, time = fp.fires.parametric(0.08, 700, 1200, 100, 320), np.linspace(0, 120, 1441)
    properties = lambda t: 1.6 - t / 1000, lambda t: 900 + t / 3, 2300
    plain = slab_temperatures(time, fire.temperature(time).values, np.arange(101), *properties, convection=35)
    fast = fp.heat.slab(100, fire, time[120::120], np.arange(101), fp.heat.Material(*properties))
    assert fast.temperature.values == pytest.approx(plain[120::120], abs=2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: steel_temperatures(60 * TIME, GAS, 150, 600), "step of 300 s"),
        (lambda: steel_temperatures(TIME, GAS[1:], 150, 600), "gas has 120 values"),
        (lambda: steel_temperatures(TIME, GAS, 150, 600, {"thickness": 20}), "needs .*'conductivity'"),
        (lambda: slab_temperatures(TIME, GAS, 200, 1.3, 1000, 2300), "depth must be two or more values that rise"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
