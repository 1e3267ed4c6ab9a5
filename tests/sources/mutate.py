"""Plant faults with cosmic-ray's operators, and see whether the tests notice.

    python tests/sources/mutate.py [--seconds 480] [--seed 1] [PACKAGE ...]

It works in a scratch copy, and tries a random mutant of each module in turn until the CPU time is spent. cosmic-ray's
own runner starts Python afresh for each mutant, which costs more than the tests do, so this one forks.
"""

import argparse
import ast
import gc
import importlib
import os
import random
import resource
import shutil
import sys
import tempfile
from collections import Counter
from itertools import chain, zip_longest
from pathlib import Path

import parso
import pytest
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).parents[2]
# The modules that hold physics and code rules in plain Python, each with the quick tests that should guard it.
GUARDS = {
    "distributions/_families.py": "distributions",
    "materials/_eurocode.py": "sources/test_eurocode_materials.py",
    "materials/_karaki.py": "sources/test_paper_coefficients.py",
    "materials/_literature.py": "sources/test_paper_coefficients.py",
    "cracking/_code.py": "test_cracking.py sources/test_paper_coefficients.py",
    "cracking/_method.py": "test_cracking.py sources/test_paper_coefficients.py",
    **{
        f"fires/_{name}.py": "sources/test_fire_curves.py"
        for name in ("nominal", "parametric", "occupancy", "compartment", "travelling")
    },
    "members/_tables.py": "sources/test_tabulated_data.py",
    "equations/_concrete.py": "sources/test_eurocode_materials.py sources/test_laws.py",
    "equations/_steel.py": "sources/test_eurocode_materials.py sources/test_laws.py sources/test_steel_rules.py",
    "members/_slab.py": "sources/test_slab_formula.py members/test_slab.py sources/test_tabulated_data.py",
    **{
        f"members/_steel/_{name}.py": "sources/test_steel_rules.py "
        "members/test_steel.py::test_lateral_torsional_buckling_by_hand"
        for name in ("beam", "column", "member", "section")
    },
    "risk/_rates.py": "sources/test_rates_and_loads.py risk/test_bases.py",
}
OPERATORS = [
    "NumberReplacer",
    "AddNot",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "ReplaceUnaryOperator_Delete_USub",
    *(f"ReplaceBinaryOperator_{pair}" for pair in ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "Pow_Mul")),
    *(f"ReplaceComparisonOperator_{pair}" for pair in ("Lt_Gt", "Gt_Lt", "LtE_Lt", "GtE_Gt", "Eq_NotEq")),
]
# Loaded before forking, so that no mutant pays for them.
LIBRARIES = "scipy.stats scipy.interpolate xarray dask.array pint numba hypothesis.strategies tqdm psutil pdb doctest"
SECONDS_A_MUTANT = 20


def lines_to_skip(source):
    """Kernels, which would be compiled again; and what comes from no source: messages, ranges, views, time steps."""
    for node in ast.walk(ast.parse(source)):
        is_kernel = {"compiled", "inlined"} & {ast.unparse(each) for each in getattr(node, "decorator_list", ())}
        is_unsourced = isinstance(node, ast.Call) and ast.unparse(node.func) in ("Quantity", "length", "stress", "warn")
        is_plumbing = isinstance(node, ast.FunctionDef) and node.name in ("kinks", "view", "_picture", "__repr__")
        if is_kernel or is_unsourced or is_plumbing or isinstance(node, ast.Raise):
            yield from range(node.lineno, node.end_lineno + 1)


def mutants(module):
    source = (ROOT / "fireprob" / module).read_text()
    nodes = list(ast_nodes(parso.parse(source)))
    skipped = set(lines_to_skip(source))
    for name in OPERATORS:
        operator = get_operator(f"core/{name}")()
        places = [start for node in nodes for start, _ in operator.mutation_positions(node)]
        for occurrence, (line, _) in enumerate(places):
            if line not in skipped:
                yield module, line, operator, occurrence


def outcome(module, seconds):
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        Path(importlib.util.cache_from_source(f"fireprob/{module}")).unlink(missing_ok=True)
        tests = [f"tests/{each}" for each in GUARDS[module].split()]
        os._exit(pytest.main(["-x", "--tb=no", "-p", "pytest_timeout", "-p", "no:cacheprovider", *tests]))
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    Path(importlib.util.cache_from_source(f"fireprob/{module}")).unlink(missing_ok=True)
    return "timed out" if code < 0 else "caught" if code else "survived"


def run(modules, seconds, seed):
    for module in {GUARDS[each]: each for each in modules}.values():
        if outcome(module, 600) != "survived":
            sys.exit(f"The tests of {module} fail with no fault planted.")
    by_module = [list(mutants(module)) for module in modules]
    for each in by_module:
        random.Random(seed).shuffle(each)
    everything = list(filter(None, chain(*zip_longest(*by_module))))  # the modules take turns
    counts = Counter()
    start = sum(os.times()[:4])
    for module, line, operator, occurrence in everything:
        if sum(os.times()[:4]) - start > seconds:
            break
        path = Path("fireprob", module)
        source = path.read_text()
        mutated = mutate_code(source, operator, occurrence)
        path.write_text(mutated)
        found = outcome(module, SECONDS_A_MUTANT)
        path.write_text(source)
        counts[found] += 1
        if found != "caught":
            print(f"{found}: {module}:{line}: {mutated.splitlines()[line - 1].strip()}", flush=True)
    print(f"{counts.total()} of {len(everything)} mutants tried: {dict(counts)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs="*", default=[""], help="the start of a module's path; by default all")
    parser.add_argument("--seconds", type=float, default=480, help="of CPU for the mutants")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    sys.dont_write_bytecode = False
    for library in LIBRARIES.split():
        importlib.import_module(library)
    sys.modules["numba"].njit(lambda: 0)()
    gc.freeze()
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(ROOT, scratch, ignore=shutil.ignore_patterns(".*", "build", "docs"), dirs_exist_ok=True)
        ROOT = Path(scratch)
        os.chdir(scratch)
        sys.path.insert(0, scratch)
        run([each for each in GUARDS if each.startswith(tuple(options.packages))], options.seconds, options.seed)
