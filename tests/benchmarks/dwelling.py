"""The waits of ``burnout`` and ``least_cost`` for a slab in a dwelling of 15 × 20 × 3 m with 25 m² of openings.

Each counts in U, the time of ``heat.slab`` for 10,000 slabs in the same fires. The aims are 1.5 U and 4 U.
"""

import time

import numpy as np

import fireprob as fp
from tests.benchmarks.timing import timed
from tests.reliability.natural_fires import slab

FIRE = fp.fires.Compartment.from_dimensions(15, 20, 3, openings=[(12.5, 2)]).used_as("dwelling").fire
CASE = slab(), FIRE, fp.members.Load.from_characteristic(permanent=6.5, imposed=3, span=5.5)
COVERS = [10, 15, 20, 25, 30, 35, 40]
PRICES = {"cost": 100, "failure_cost": 1e7, "rate": 1e-3, "discount": 0.02}
WAITS = {
    "U": lambda seed: fp.heat.slab(200, FIRE, FIRE.burnout_time(), depth=40, seed=seed),
    "burnout": lambda seed: fp.reliability.burnout(*CASE, seed=seed),
    "least_cost": lambda seed: fp.risk.least_cost(*CASE, "cover", COVERS, **PRICES, seed=seed),
}


def wall_and_cpu(wait, seed):
    start = time.process_time()
    wall, _ = timed(lambda: wait(seed))
    return wall, time.process_time() - start


if __name__ == "__main__":
    # The waits take turns, so that a busy moment slows all alike. The median passes over a first run that compiles.
    seconds = np.median([[wall_and_cpu(wait, seed) for wait in WAITS.values()] for seed in (1, 2, 3)], axis=0)
    for name, (wall, cpu), (in_wall, in_cpu) in zip(WAITS, seconds, seconds / seconds[0], strict=True):
        print(f"{name:12} wall {wall:5.2f} s, {in_wall:4.2f} U; CPU {cpu:5.2f} s, {in_cpu:4.2f} U")
