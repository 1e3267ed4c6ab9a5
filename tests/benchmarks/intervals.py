"""How often a 95 % interval misses the true pf, on each side. The argument is the number of seeds (default 200)."""

import sys

import numpy as np

import fireprob as fp
from tests.reliability.problems import AWKWARD, CURVED, PUBLISHED, misses


def show(name, below, above):
    print(f"{name:44} wholly below the truth {below:5.1%}, above it {above:5.1%}", flush=True)
    return below + above


if __name__ == "__main__":
    seeds = int(sys.argv[1]) if sys.argv[1:] else 200
    allowed = 0.05 + 3 * (0.05 * 0.95 / seeds) ** 0.5
    missed = []
    for name, problem in PUBLISHED.items():
        for method in ("mc", "lhs", "importance", "subset"):
            missed.append(show(f"{name}, {method}", *misses(problem, method, seeds)))
    for name, problem in (AWKWARD | CURVED).items():
        for samples in (100, None):
            label = f"{name}, importance with {samples or 'the default'}"
            missed.append(show(label, *misses(problem, "importance", seeds // 2, samples=samples)))
    slabs = [fp.papers.slab_example("eurocode", None, 120, seed, samples=500) for seed in range(seeds // 2)]
    sides = [(each.pf_high.item() < 1.13e-4, each.pf_low.item() > 1.13e-4) for each in slabs]
    missed.append(show("the paper's slab at 120 min", *np.mean(sides, axis=0)))
    assert max(missed) <= 2**0.5 * allowed and np.mean(missed) <= 0.06
