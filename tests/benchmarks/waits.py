"""What a person waits for, each as a ratio within this run. Arguments: some of the parts, by default all.

``compiling`` sets the README's first result in a new process against the same once compiled. ``questions`` and
``notebooks`` count in U, the time of ``heat.slab`` for 10,000 slabs in the random fires of the README's room.
``dwelling`` does the same in a room with few openings, whose fires are long. A drag is timed by ``explorers``.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import numpy as np

import fireprob as fp
from tests.benchmarks import beam, column, notebooks
from tests.benchmarks.timing import timed
from tests.reliability.natural_fires import slab

ROOT = Path(__file__).parents[2]
FIRE = fp.fires.Compartment.from_dimensions(20, 20, 3, openings=[(40, 1.8)]).used_as("office").fire
CASE = slab(), FIRE, fp.members.Load.from_characteristic(permanent=6.5, imposed=3, span=5.5)
DWELLING = fp.fires.Compartment.from_dimensions(15, 20, 3, openings=[(12.5, 2)]).used_as("dwelling").fire
COVERS = [10, 15, 20, 25, 30, 35, 40]
PRICES = {"cost": 100, "failure_cost": 1e7, "rate": 1e-3, "discount": 0.02}
QUESTIONS = {
    "burnout of a slab": lambda seed: fp.reliability.burnout(*CASE, seed=seed),
    "required_value": lambda seed: fp.reliability.required_value(*CASE, None, "cover", 3, (10, 40), seed=seed),
    "least_cost": lambda seed: fp.risk.least_cost(*CASE, "cover", COVERS, **PRICES, seed=seed),
    "burnout of a column": column.burnout,
    "the beam paper's study": lambda seed: beam.study(),
}
EDITS = {  # the file, a text in it, and what replaces that
    "after an edit to an estimator": ("reliability/_estimators/_importance.py", "import math", "import math  # edited"),
    "after an edit to a kernel": ("members/_block.py", "_BALANCE = 1e-9", "_BALANCE = 2e-9"),
}


def wall_and_cpu(function):
    """In s. The CPU time takes in the processes that the function waits for."""
    start = time.process_time() + sum(os.times()[2:4])
    wall, _ = timed(function)
    return np.array([wall, time.process_time() + sum(os.times()[2:4]) - start])


def median_of_seeds(wait):
    """The median passes over a first run that compiles."""
    return np.median([wall_and_cpu(lambda seed=seed: wait(seed)) for seed in (1, 2, 3)], axis=0)


@cache
def unit(fire=FIRE):
    return median_of_seeds(lambda seed: fp.heat.slab(200, fire, fire.burnout_time(), depth=40, seed=seed))


def show(name, seconds, reference, called):
    (wall, cpu), ratios = seconds, seconds / reference
    print(f"{name:36} wall {wall:5.2f} s, {ratios[0]:5.1f} {called}; CPU {cpu:5.2f} s, {ratios[1]:5.1f} {called}")


def compiling():
    """In a copy of the package, so that it can be edited, and has a cache of its own."""
    code = (ROOT / "README.md").read_text(encoding="utf-8").split("```python\n")[1].split("```")[0]
    with tempfile.TemporaryDirectory() as folder:
        package = Path(shutil.copytree(ROOT / "fireprob", Path(folder, "fireprob")))
        own_cache = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}

        def first_result():
            command = [sys.executable, "-c", code]
            return wall_and_cpu(lambda: subprocess.check_output(command, cwd=folder, env=own_cache))

        empty = first_result()
        compiled = np.median([first_result() for _ in range(3)], axis=0)
        show("the first result, compiled", compiled, compiled, "×")
        show("with an empty cache", empty, compiled, "×")
        for name, (file, old, new) in EDITS.items():
            source = (package / file).read_text(encoding="utf-8")
            assert old in source
            (package / file).write_text(source.replace(old, new), encoding="utf-8")
            show(name, first_result(), compiled, "×")


def questions():
    show("U", unit(), unit(), "U")
    for name, wait in QUESTIONS.items():
        show(name, median_of_seeds(wait), unit(), "U")


def dwelling():
    case = CASE[0], DWELLING, CASE[2]
    waits = {
        "burnout in the dwelling": lambda seed: fp.reliability.burnout(*case, seed=seed),
        "least_cost in the dwelling": lambda seed: fp.risk.least_cost(*case, "cover", COVERS, **PRICES, seed=seed),
    }
    show("U of the dwelling", unit(DWELLING), unit(DWELLING), "U")
    for name, wait in waits.items():
        show(name, median_of_seeds(wait), unit(DWELLING), "U")


def on_one_core():
    """Notebooks 07 and 10, whose kernels are compiled first."""
    subprocess.run([sys.executable, "-m", "fireprob.cli._warm"], check=True)
    for path in [*notebooks.FOLDER.glob("07_*.ipynb"), *notebooks.FOLDER.glob("10_*.ipynb")]:
        whole, slowest_cell, _ = notebooks.run(path)
        print(f"{path.name:36} wall {whole:5.1f} s, {whole / unit()[0]:5.1f} U; its slowest cell {slowest_cell:.1f} s")


if __name__ == "__main__":
    parts = {"compiling": compiling, "questions": questions, "dwelling": dwelling, "notebooks": on_one_core}
    for part in sys.argv[1:] or parts:
        parts[part]()
