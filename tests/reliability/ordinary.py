"""Seeded ordinary problems, with β from an integration that shares only the member's model with the estimators.

The load is integrated in closed form, so every point tells how near it is to failing and no search is needed. The
other inputs are integrated with scrambled Sobol points: first thrown wide, then from normals fitted to clusters.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special, stats
from scipy.cluster.vq import kmeans2

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from fireprob.distributions._internal import Sampler
from fireprob.members._internal import Model

_WIDE = 2.4


@dataclass
class Problem:
    kind: str
    member: Any
    fire: Any
    time: float | None  # None is burnout
    correlation: dict
    load: Any = None
    beta: float = np.nan
    error: float = np.nan  # the standard error of β

    def estimate(self, **options):
        case, options = (self.member, self.fire, self.load), options | {"correlation": self.correlation or None}
        if self.time is None:
            return fp.reliability.burnout(*case, **options)
        return fp.reliability.analyse(*case, self.time, **options).isel(time=0)


def _points(parts, size, count, rng):
    """Scores from a mixture of (share, centre, covariance), and their weights."""
    scores = np.vstack(
        [
            stats.qmc.MultivariateNormalQMC(centre, spread, rng=rng).random(int(share * count))
            for share, centre, spread in parts
        ]
    )
    density = sum(share * stats.multivariate_normal(centre, spread).pdf(scores) for share, centre, spread in parts)
    return scores, stats.multivariate_normal(np.zeros(size)).pdf(scores) / density / len(scores)


def _clusters(scores, weights, rng):
    """Eight equal parts: one wide, four that follow the weights, and three that keep the lesser regions in view."""
    size = scores.shape[1]
    parts = [(1 / 8, np.zeros(size), _WIDE**2 * np.eye(size))]
    for power, count in ((1, 4), (0.4, 3)):
        tempered = np.minimum(weights, np.sort(weights)[-8]) ** power
        chosen = rng.choice(scores, 2000, p=tempered / tempered.sum())
        centres, labels = kmeans2(chosen, count, minit="++", rng=rng)
        for index, centre in enumerate(centres):
            own = chosen[labels == index]
            trust = len(np.unique(own, axis=0)) / (len(np.unique(own, axis=0)) + 2 * size)
            seen = (own - centre).T @ (own - centre) / max(len(own), 1)
            parts.append((1 / 8, centre, 1.3 * (trust * seen + (1 - trust) * np.eye(size))))
    return parts


def integrated(member, fire, time, load_at, beta=None, correlation=None, seed=0):
    """The load, its β and that one's standard error. ``load_at(mean)`` is moved until β is about ``beta``, if given."""
    model = Model(member, fire, np.array([fire.burnout_time() if time is None else time], float), so_far=True)
    space, rng, mean = Sampler(model.inputs, correlation or None), np.random.default_rng(seed), 1.0
    size, count = len(space.names), 512 if model.is_slow else 2048
    parts = [(1, np.zeros(size), _WIDE**2 * np.eye(size))]

    def sample():
        scores, weights = _points(parts, size, count, rng)
        return scores, weights, model.lowest(space.values(scores), np.array([0]))["resistance"][:, 0]

    def excess(mean):
        return np.log(weights @ load_at(mean).sf(resistance) + 1e-300) - special.log_ndtr(-beta)

    for _ in range(3):
        scores, weights, resistance = sample()
        if beta is not None:
            least = 0.15 * np.median(model.lowest(space.typical(), np.array([0]))["resistance"]) + 0.5
            mean = least if excess(least) > 0 else optimize.brentq(excess, least, 1e4, rtol=1e-3)
        parts = _clusters(scores, weights * load_at(mean).sf(resistance), rng)
    load = load_at(mean)
    runs = [weights @ load.sf(resistance) for _, weights, resistance in (sample() for _ in range(6))]
    found = -special.ndtri(np.mean(runs))
    return load, found, stats.sem(runs) / stats.norm.pdf(found)


def _spalling(rng):
    chance, depth = 10 ** rng.uniform(-3.5, -1), rng.integers(10, 31)
    return [0, 0, stats.rv_discrete(values=([0, depth], [1 - chance, chance])), uniform(0, 15)][rng.integers(4)]


def _room(rng):
    opening = [uniform(0.02, 0.2), uniform(0.02, 0.1), rng.uniform(0.03, 0.1)][rng.integers(3)]
    inertia = normal(rng.uniform(900, 1800), 150) if rng.random() < 0.5 else rng.uniform(700, 2000)
    return fp.fires.parametric(opening, rng.uniform(300, 800) * gumbel(1, 0.3), inertia, 100, rng.uniform(300, 400))


def _draft(index, rng):
    """Of twelve in turn, five are slabs in a random room, and one is a beam in such a room."""
    is_beam, is_random = index % 12 >= 8, index % 12 in (0, 1, 2, 4, 6, 11)
    given = {"cover": normal(rng.uniform(20, 45), rng.uniform(3, 7)), "spalling": _spalling(rng)}
    given |= {"yield_strength": lognormal(560, rng.uniform(25, 45)), "concrete_strength": lognormal(43, 6)}
    pairs = {("yield_strength", "concrete_strength"): rng.uniform(0.2, 0.6)}
    if is_beam:
        width, diameter = rng.choice([200, 250, 300]), rng.choice([16, 20])
        bars = [fp.members.Bar(x, 40, diameter) for x in np.linspace(45, width - 45, rng.integers(2, 5))]
        if is_random:
            given["spalling"] = 0  # each bare sample would need a mesh of its own
        member = fp.members.Beam(width=width, height=rng.choice([400, 500]), bars=bars, **given)
    else:
        thickness = normal(rng.uniform(140, 250), 5) if is_random or rng.random() < 0.3 else rng.uniform(140, 250)
        member = fp.members.Slab(thickness=thickness, bar_diameter=10, steel_area=rng.uniform(500, 1200), **given)
        pairs |= {("cover", "thickness"): rng.uniform(-0.4, 0.6)} if not isinstance(thickness, float) else {}
    if rng.random() < 0.3:
        member = member.with_input("model_uncertainty", lognormal(1.1, 0.1))
    fixed_room = fp.fires.parametric(rng.uniform(0.03, 0.1), rng.uniform(500, 1100), 1300, 100, 360)
    fire = _room(rng) if is_random else fixed_room if rng.random() < 0.3 else fp.fires.iso834()
    if is_random:
        pairs[("fire_load", "cover")] = rng.uniform(-0.3, 0.3)
    time = None if "parametric" in repr(fire) and rng.random() < 0.4 else float(rng.choice([30, 45, 60, 90, 120]))
    kind = f"{'beam' if is_beam else 'slab'}, {'random' if is_random else 'fixed'} fire"
    return Problem(kind, member, fire, time, pairs if rng.random() < 0.4 else {})


def problem(index):
    """With a β from 2 to 6."""
    rng = np.random.default_rng([2026, index])
    while True:
        found, shape = _draft(index, rng), [gumbel, normal, lognormal][rng.integers(3)](1, rng.uniform(0.07, 0.2))
        case = found.member, found.fire, found.time, shape.__mul__, rng.uniform(2, 6), found.correlation
        found.load, found.beta, found.error = integrated(*case)
        if 1.95 < found.beta < 6.05:
            return found
