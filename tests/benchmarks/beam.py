"""The beam paper's study, and beams with random thermal properties or in random fires."""

from dataclasses import replace

import numpy as np

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.heat._driver import solved_once
from tests.benchmarks.timing import alone, seconds, timed


def study():
    solved_once.cache_clear()  # so that the heat solves count
    fp.papers.beam_example(seed=1)


if __name__ == "__main__":
    size = alone("fp.papers.beam_example()")[1]
    print(f"10,000 beams at 25 times, with β1 and β2: {seconds(study):.1f} s, {size:.0f} MB")
    beam, fire = fp.papers.beam_inputs()
    random = replace(beam, material=fp.papers.slab_inputs()[0].material)
    taken, _ = timed(lambda: random.capacity(fire, range(0, 121, 5), seed=1))
    print(f"1,000 beams with random thermal properties: {taken:.1f} s")

    room = fp.fires.parametric(uniform(0.02, 0.1), gumbel(780, 234), normal(1500, 200), 100, 360)
    strengths = {"yield_strength": lognormal(560, 30), "concrete_strength": lognormal(43, 6)}
    beam = fp.members.Beam(width=300, height=600, bars=fp.members.bar_row(5, 20, 40, 50, 250), **strengths)
    slab = fp.members.Slab(thickness=200, cover=normal(35, 5), bar_diameter=10, steel_area=785, **strengths)
    beams, slabs = (
        seconds(lambda each=each, samples=samples: each.capacity(room, [60, 120, 240], samples=samples, seed=1))
        for each, samples in ((beam, 1000), (slab, 10_000))
    )
    print(f"in random fires, 1,000 beams: {beams:.1f} s; 10,000 slabs: {slabs:.2f} s; ratio {beams / slabs:.1f}")
    runs = [timed(lambda s=seed: fp.reliability.burnout(beam, room, gumbel(200, 30), seed=s)) for seed in range(8)]
    betas = [found.beta.item() for _, found in runs]
    counted = fp.reliability.burnout(beam, room, gumbel(200, 30), method="mc", samples=40_000, seed=99)
    print(
        f"burnout: {np.median([each for each, _ in runs]):.1f} s; β {min(betas):.2f} to {max(betas):.2f} on 8 seeds,",
        end=" ",
    )
    print(f"{counted.beta_low:.2f} to {counted.beta_high:.2f} by counting 40,000")
