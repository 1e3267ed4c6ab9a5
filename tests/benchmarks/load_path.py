"""Drawn columns of every kind beside plain calculations: ``python -m tests.benchmarks.load_path COUNT``."""

import sys

import numpy as np

import fireprob as fp
from tests.members.column_reference import KINDS, HotColumn, drawn_of_kind

ISO = fp.fires.iso834()
MINUTES = np.geomspace(5, 180, 360)  # 1 % apart
FOLLOWED = np.r_[0, MINUTES[::6]]


def check(seed):
    """Ours over the plain resistance at two close times; the deepest dip that comes back; and the steepest fall."""
    rng = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    column = drawn_of_kind(rng, kind)
    ours = column.capacity(ISO, MINUTES).resistance.values
    first = rng.integers(100, MINUTES.size - 1)
    hot = HotColumn(column, ISO, MINUTES[first : first + 2])
    ratios = ours[first : first + 2] / [hot.resistance(0), hot.resistance(1)]
    spike = abs(np.median([ours[:-2], ours[1:-1], ours[2:]], axis=0) / ours[1:-1] - 1).max()
    return kind, ratios, spike, 1 - (ours[1:] / ours[:-1]).min()


def is_carried(seed):
    """Whether the plain march bears 90 % of the design resistance, and whether that is below the one of its time."""
    rng = np.random.default_rng(seed)
    column = drawn_of_kind(rng, KINDS[seed % len(KINDS)])
    times = FOLLOWED[: rng.integers(22, 45)]
    carried = column.design_resistance(ISO, times[-1]).item()
    stands = HotColumn(column, ISO, times).falls_at(0.9 * carried, column.eccentricity) is None
    return stands, carried < 0.98 * column.capacity(ISO, times[-1]).resistance.item()


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 70
    kinds, ratios, spikes, falls = (np.array(each) for each in zip(*map(check, range(count)), strict=True))
    for kind in KINDS:
        own = kinds == kind
        low, middle, high = np.quantile(ratios[own], [0, 0.5, 1])
        print(f"{kind}: {low:.2f} to {high:.2f} of the plain resistance, median {middle:.3f}")
    print(f"within 6 %: {(abs(ratios - 1) < 0.06).sum()} of {ratios.size}")
    print(
        "the others:",
        {int(seed): ratios[seed].round(2).tolist() for seed in np.flatnonzero(abs(ratios - 1).max(1) >= 0.06)},
    )
    print(f"a spike of over 2 %: seeds {np.flatnonzero(spikes > 0.02)}; the largest is {spikes.max():.1%}")
    print(
        f"a fall of over 10 % in 1 % of the time: seeds {np.flatnonzero(falls > 0.1)}; the largest is {falls.max():.0%}"
    )
    stands, is_lower = np.transpose([is_carried(seed) for seed in range(count // 2)])
    print(f"90 % of the design value, held from the start, falls in seeds {np.flatnonzero(~stands)} of {stands.size}")
    print(f"the design value is below the resistance of its time in {is_lower.sum()}")
