"""Random spalling that can pass the cover: its cost, and whether any loss can be meshed and changes things smoothly."""

from dataclasses import replace

import numpy as np

import fireprob as fp
from fireprob.distributions import lognormal, normal, uniform
from fireprob.members import Beam, Column, Load, Slab, bar_row
from tests.benchmarks.timing import timed

ISO = fp.fires.iso834()
STRENGTHS = {"yield_strength": 500, "concrete_strength": 30}
SLAB = Slab(thickness=200, cover=30, bar_diameter=10, steel_area=785, **STRENGTHS)
BEAM = Beam(width=300, height=600, bars=bar_row(3, 20, 40, 40, 260), **STRENGTHS)
TEE = Beam(section=fp.sections.tee(700, 400, 250, 120), bars=bar_row(3, 25, 50, 270, 430), **STRENGTHS)
BARS = bar_row(2, 25, 45, 45, 255) + bar_row(2, 25, 255, 45, 255)
COLUMN = Column(width=300, height=300, bars=BARS, length=3900, eccentricity=20, **STRENGTHS)

if __name__ == "__main__":
    load = Load.from_characteristic(6.5, 3, 5.5)
    studies = {
        "slab, a layer that often passes the cover": (replace(SLAB, spalling=lognormal(15, 8)), load, 15),
        "the same at 1 min": (replace(SLAB, spalling=lognormal(15, 8), spalling_time=1), load, 15),
        "beam, a layer within the cover": (replace(BEAM, spalling=normal(12, 4)), normal(100, 15), 45),
        "beam, a layer that often passes it": (replace(BEAM, spalling=lognormal(15, 8)), normal(100, 15), 30),
    }
    for name, (member, effect, minutes) in studies.items():
        taken, found = timed(lambda m=member, e=effect, t=minutes: fp.reliability.analyse(m, ISO, e, t, seed=1))
        print(f"{name}: β {found.beta.item():.2f} in {taken:.2f} s")

    losses = {"corner_spalling": uniform(2, 250), "spalling": uniform(0, 60), "spalling_time": uniform(0, 40)}
    for name, member in {"tee": TEE, "column": COLUMN}.items():
        kept = (
            replace(member, **losses).capacity(ISO, 60, samples=20, seed=1).resistance
            / member.capacity(ISO, 60).resistance
        )
        assert kept.min() >= 0 and kept.max() <= 1.01
        print(f"{name}, 20 drawn losses: {kept.min():.1%} to {kept.max():.1%} of the resistance is left")

    random = {"spalling": uniform(28, 50), "cover": normal(31, 7)}
    wide = replace(BEAM, bars=bar_row(4, 16, 38, 48, 252))
    time = [10, 20, 45, 90]
    kelvins = []
    ratios = []
    for member in (BEAM, wide, COLUMN):
        many = replace(member, **random).capacity(ISO, time, samples=16, seed=1)
        for _, one in many.groupby("sample"):
            own = replace(member, **{name: one[name].item() for name in random}).capacity(ISO, time)
            kelvins.append(np.abs(one.steel_temperature - own.steel_temperature).max())
            ratios.append(one.resistance / own.resistance - 1)
    print(
        f"48 samples from shared meshes, against their own: bars within {max(kelvins):.0f} K; resistances "
        f"{np.min(ratios):+.1%} to {np.max(ratios):+.1%}, on average {np.mean(ratios):+.1%}"
    )

    for name, member in {"slab": SLAB, "beam": BEAM, "column": COLUMN}.items():
        found = replace(member, spalling=uniform(29, 35)).capacity(ISO, [20, 60], samples=40, seed=1).sortby("spalling")
        steepest = np.abs(np.log(found.resistance).diff("sample") / found.spalling.diff("sample")).max()
        print(f"{name}, as the bars come out: ln R changes by at most {steepest:.2f} a mm")
