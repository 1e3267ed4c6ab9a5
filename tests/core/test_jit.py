import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numba
import numpy as np

import fireprob as fp
from fireprob._core.jit import subroutine
from fireprob._core.simd import LANES, load, square_root, store

SOLVER = """
from ._core.jit import compiled, subroutine
from . import tables
from ._internal import ROW, helper, late

@compiled
def kernel():
    return helper() + ROW[0] + tables.STEP + defined_below()

@subroutine
def defined_below():
    return LATE

LATE = late()
"""


def test_a_kernel_compiles_again_for_its_helpers_and_constants_and_for_nothing_else(tmp_path, monkeypatch):
    package = tmp_path / "edited"
    (package / "_core").mkdir(parents=True)
    for name in "jit.py", "interrupts.py":
        shutil.copy(Path(fp.__file__).parent / "_core" / name, package / "_core")
    (package / "__init__.py").write_text("")
    (package / "solver.py").write_text(SOLVER)
    (package / "_internal.py").write_text(
        "from .law import helper\nfrom .tables import ROW, late\nfrom .estimator import estimate"
    )

    def run(law=1, row=10, step=100, late=1000, estimate=0):
        (package / "law.py").write_text(f"from ._core.jit import inlined\nhelper = inlined(lambda: {law})")
        (package / "tables.py").write_text(
            f"import numpy\nROW = numpy.array([{row}]); STEP = {step}; late = lambda: {late}"
        )
        (package / "estimator.py").write_text(f"estimate = lambda: {estimate}")
        for name in [name for name in sys.modules if name.partition(".")[0] == "edited"]:
            del sys.modules[name]
        kernel = import_module("edited.solver").kernel
        return f"{kernel()} {len(kernel.stats.cache_hits)}"

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    assert run() == "1111 0"
    assert run(estimate=1) == "1111 1"
    assert run(law=2) == "1112 0"
    assert run(law=2, row=20) == "1122 0"
    assert run(law=2, row=20, step=200) == "1222 0"
    assert run(law=2, row=20, step=200, late=2000) == "2222 0"
    assert len(list(package.rglob("*.nbi"))) == 1


def test_a_subroutine_is_compiled_when_python_calls_it_too():
    @subroutine
    def inverse(number):
        return 1 / number

    assert inverse(0.0) == np.inf  # Python would raise


def test_a_first_run_gives_the_numbers_of_the_cached_runs_after_it(tmp_path):
    code = (
        "import fireprob as fp; from fireprob.heat._rectangle._kernel import solve_section\n"
        "found = fp.heat.section(300, 600, fp.fires.iso834(), 90, x=[10, 50, 150], y=[10, 40, 300])\n"
        "print(len(solve_section.stats.cache_hits), found.temperature.values.tobytes().hex())"
    )
    empty_cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (subprocess.check_output([sys.executable, "-c", code], env=empty_cache).split() for _ in range(2))
    assert (first[0], second[0]) == (b"0", b"1") and first[1] == second[1]


def test_lanes_round_after_each_operation_as_numpy_does():
    @numba.njit
    def mix(given, found):
        a, b, c, d = load(given, 0), load(given, 1), load(given, 2), load(given, 3)
        store(found, 0, (a * b + c * d) / (a - b * c) + square_root(a * a + 2))

    for precision in (np.float32, np.float64):
        given, found = np.random.default_rng(1).normal(size=(4, LANES)).astype(precision), np.empty(LANES, precision)
        mix(given, found)
        a, b, c, d = given
        assert np.array_equal(found, (a * b + c * d) / (a - b * c) + np.sqrt(a * a + 2))
