"""Call each numba kernel as the notebooks do, with a handful of samples, so that it is compiled into the cache.

``fireprob lab`` runs this in the background, and Binder while it builds its image. The order is that in which the
course needs the kernels. One is compiled for each set of argument types: ``tests/notebooks`` fails if a call is
missing.
"""

from __future__ import annotations

import os
import sys
import threading
from typing import Any

from .. import distributions, fires, heat, members, papers, reliability, sections

_FEW: dict[str, Any] = {"samples": 16, "seed": 1}
_TIME = [0, 30, 60]
_ISO = fires.iso834()
_NATURAL = fires.parametric(0.04, distributions.gumbel(600, 180), 1500, floor_area=100, total_area=360)
_BOARD = heat.Material(conductivity=0.12, specific_heat=1100, density=550)


def _slabs() -> None:
    for thermal in ("eurocode", "probabilistic"):
        slab, fire, load = papers.slab_inputs(thermal)
        reliability.analyse(slab, fire, load, _TIME, method="lhs", **_FEW)
    heat.slab(200, _NATURAL, _TIME, **_FEW)
    heat.slab(200, fires.measured([0, 10, 30, 60], [20, 700, 650, 900]), _TIME)


def _beams() -> None:
    heat.section(200, 300, _ISO, _TIME)
    beam, fire = papers.beam_inputs()
    beam.capacity(fire, _TIME, **_FEW)
    beam.moment_curvature(fire, _TIME)


def _after_a_fire() -> None:
    papers.postfire_example(method="weights", seed=1)


def _columns() -> None:
    """Bent in one plane and in two."""
    bars = members.bar_row(2, 20, 45, 45, 255) + members.bar_row(2, 20, 255, 45, 255)
    for strength, sideways in ((30, 0), (distributions.lognormal(38, 5), 20)):
        column = members.Column(
            width=300,
            height=300,
            length=3000,
            bars=bars,
            yield_strength=500,
            concrete_strength=strength,
            eccentricity=15,
            side_eccentricity=sideways,
        )
        column.capacity(_ISO, _TIME, **_FEW)
    column.interaction(_ISO, [0, 60], eccentricity=[0, 50])


def _steel() -> None:
    """Bare, and protected by Eq. 4.27 and by conduction."""
    for protection in (None, heat.Layer(20, _BOARD), heat.Layer(20, _BOARD, model="conduction")):
        beam = members.SteelBeam(section=members.ISection.named("IPE300"), yield_strength=355, protection=protection)
        beam.capacity(_ISO, _TIME)
        beam.capacity(_NATURAL, _TIME, **_FEW)


def _lined_slabs() -> None:
    heat.slab(200, _NATURAL, _TIME, protection=heat.Layer(20, _BOARD), **_FEW)


def _shapes() -> None:
    tube = members.Column(
        section=sections.filled_tube(273, 6.3), length=3000, concrete_strength=30, profile_strength=355
    )
    tube.design_resistance(_ISO, _TIME)


def compile_kernels() -> None:
    for calls in (_slabs, _beams, _after_a_fire, _columns, _steel, _lined_slabs, _shapes):
        calls()


def _exit_when_input_ends() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)  # at once: a cache file gets its name only when it is whole


if __name__ == "__main__":
    if "--until-input-ends" in sys.argv:
        threading.Thread(target=_exit_when_input_ends, daemon=True).start()
    compile_kernels()
