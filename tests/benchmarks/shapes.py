"""Sections of any shape: two hours of heat beside scikit-fem, the growth with size, and a filled tube's β."""

import tracemalloc
from dataclasses import replace

import numpy as np
import shapely
import skfem

import fireprob as fp
from fireprob.distributions import gumbel, lognormal
from fireprob.heat._mesh._mesh import mesh_of
from tests.benchmarks.section import CONCRETE, ISO, history
from tests.benchmarks.timing import seconds, timed

TIMES = np.arange(10, 121, 10)
TEE = fp.sections.tee(1000, 550, 250, 120)
TUBE = fp.sections.filled_tube(273, 6.3)
_X, _Y = np.meshgrid(
    np.r_[2, np.arange(25, 500, 25), 380, 385, 499], np.r_[5, 10, np.arange(25, 550, 25), 435, 440, 548]
)
PROBES = np.column_stack([_X.ravel(), _Y.ravel()])[shapely.contains_xy(TEE.outline, _X, _Y).ravel()]


def finite_elements(cells):
    """Quadratic elements on the graded half tee."""
    line = np.linspace(0, 1, cells + 1)
    across = np.r_[0.375 * (1 - line[:0:-1] ** 2.4), 0.375 + 0.125 * line**2]
    up = np.r_[0.215 * line**2.4, 0.43 - 0.215 * line[-2:0:-1] ** 2.4, 0.43 + 0.12 * line**2]
    mesh = skfem.MeshQuad.init_tensor(across, up)
    mesh = mesh.restrict(lambda p: (p[0] > 0.375) | (p[1] > 0.43))
    return history(
        mesh, lambda p: (p[0] < 0.49999) & (p[1] < 0.43001), lambda p: (p[0] == 0) | (p[1] > 0.54999), PROBES.T, cells
    )


def heat(section, points, refine=1):
    named = {str(index): point for index, point in enumerate(points)}
    return fp.heat.field(section, ISO, TIMES, named, CONCRETE, refine=refine).temperature.values


def with_a_new_mesh(section, points):
    mesh_of.cache_clear()
    return heat(section, points)


def against_the_peer():
    for name, section, points in (("tee", TEE, [(420, 50)]), ("tube", TUBE, [(0, 0)])):
        meshed = seconds(lambda section=section, points=points: heat(section, points), 9)
        new = seconds(lambda section=section, points=points: with_a_new_mesh(section, points), 9)
        print(f"{name}: {meshed:.3f} s, and {new:.3f} s with its meshing")
    converged, ours = heat(TEE, PROBES, 6), seconds(lambda: heat(TEE, [(420, 50)]), 9)
    error = heat(TEE, PROBES) - converged
    print(f"fireprob: largest error {abs(error).max():.1f} K, rms {error.std():.2f} K")
    for cells in (4, 6, 8, 12):
        peer, found = timed(lambda cells=cells: finite_elements(cells))
        error = found - converged
        print(
            f"scikit-fem, {cells} cells: largest {abs(error).max():.1f} K, rms {error.std():.2f} K,",
            f"{peer:.1f} s, {peer / ours:.0f} times as long",
        )


def growth():
    """Tees with ever wider flanges, and so more nodes of the same size."""
    for width in (500, 10_000):
        section = fp.sections.tee(width, 300, 250, 120)
        points = [(width / 2, 50)]
        time = seconds(lambda section=section, points=points: with_a_new_mesh(section, points), 3)
        tracemalloc.start()
        with_a_new_mesh(section, points)
        memory = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        print(f"{len(mesh_of(section, 1.9, 0.12).nodes):,} nodes: {time:.2f} s, {memory:.1f} MB")


def questions():
    strengths = {"concrete_strength": lognormal(38, 5), "profile_strength": lognormal(400, 28)}
    tube = fp.members.Column(section=TUBE, length=3000, eccentricity=10, **strengths)
    replace(tube, length=2000).capacity(ISO, 30, samples=4)
    time, found = timed(lambda: fp.reliability.analyse(tube, ISO, gumbel(240, 36), 30, seed=1))
    print(f"β = {found.beta.item():.2f} of the tube: {time:.1f} s")
    fire = fp.fires.parametric(0.04, gumbel(420, 126), 1160, 100, 360)
    time, found = timed(lambda: fp.reliability.burnout(tube, fire, gumbel(100, 15), seed=1))
    print(f"β = {found.beta.item():.2f} to burnout in a random fire: {time:.1f} s")


if __name__ == "__main__":
    questions()
    against_the_peer()
    growth()
