"""Limit states with known failure probabilities: four from otbenchmark 0.2.1, the rest in closed form."""

import numpy as np
from scipy import integrate, special, stats

from fireprob.distributions import gumbel, lognormal, normal
from fireprob.reliability import failure_probability

U = normal(0, 1)
PUBLISHED = {
    "R-S": (lambda r, s: r - s, {"r": normal(4, 1), "s": normal(2, 1)}, 7.86496e-2),
    "axial beam": (
        lambda r, f: r - f / (100 * np.pi),
        {"r": lognormal(300, 30), "f": normal(75_000, 5000)},
        2.91982e-2,
    ),
    "RP8": (
        lambda a, b, c, d, e, f: a + 2 * b + 2 * c + d - 5 * e - 5 * f,
        dict.fromkeys("abcd", lognormal(120, 12)) | {"e": lognormal(50, 10), "f": lognormal(40, 8)},
        7.898e-4,
    ),
    "RP22": (lambda a, b: 2.5 - (a + b) / 2**0.5 + 0.1 * (a - b) ** 2, {"a": U, "b": U}, 4.20731e-3),
}
AWKWARD = {
    "two tails": (lambda a, b: 4.5 - abs(a), {"a": U, "b": U}, 2 * special.ndtr(-4.5)),
    "hidden region": (
        lambda a, b, c, d: np.minimum(4 - a, 100 * (3.9 - b)),
        dict.fromkeys("abcd", U),
        1 - special.ndtr(4) * special.ndtr(3.9),
    ),
    "four regions": (
        lambda a, b: 4 - np.maximum(abs(a), abs(b)),
        {"a": U, "b": U},
        1 - (1 - 2 * special.ndtr(-4)) ** 2,
    ),
    "corner": (lambda a, b: np.maximum(3 - a, 3 - b), {"a": U, "b": U}, special.ndtr(-3) ** 2),
    "thirty inputs": (lambda **u: 5 - sum(u.values()) / 30**0.5, {f"u{i}": U for i in range(30)}, special.ndtr(-5)),
}


def _slab_like(r, c, q, g, k, b):
    return k * r * np.clip(1 - 0.75 * (q / 1500) ** 1.5 * np.exp((30 - c) / 20) * (1500 / b) ** 0.5, 0.05, 1) - g


def _bowl(x, **others):
    return 4.5 - x - 0.1 * sum(each**2 for each in others.values())


# Surfaces that curve towards the origin, where a few heavy weights carry much of an importance sample.
CURVED = {
    # β is 3.30, from 2e7 crude samples.
    "slab-like": (
        _slab_like,
        {"r": lognormal(100, 12), "c": normal(30, 5), "q": gumbel(420, 126)}
        | {"g": normal(36, 3.6), "k": lognormal(1, 0.1), "b": normal(1500, 200)},
        4.9e-4,
    ),
    "bowl": (
        _bowl,
        dict.fromkeys("xabcde", U),
        integrate.quad(lambda squares: stats.chi2.pdf(squares, 5) * special.ndtr(0.1 * squares - 4.5), 0, 200)[0],
    ),
}


def misses(problem, method, runs, **options):
    """The shares of seeds whose 95 % interval lies wholly below the true pf, and wholly above it."""
    function, inputs, pf = problem
    found = [failure_probability(function, inputs, method, seed=seed, **options) for seed in range(runs)]
    return np.mean([(each.pf_high.item() < pf, each.pf_low.item() > pf) for each in found], axis=0)
