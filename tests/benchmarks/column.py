"""10,000 columns at nine times beside the plain solver, and the estimators on a column."""

from dataclasses import replace

import numpy as np

import fireprob as fp
from fireprob.distributions import gumbel, lognormal, normal, uniform
from tests.benchmarks.timing import seconds, timed
from tests.members.column_reference import HotColumn
from tests.members.test_column import square

ISO, TIMES = fp.fires.iso834(), np.arange(0, 121, 15)
STRENGTHS = {"yield_strength": lognormal(560, 30), "concrete_strength": lognormal(38, 6)}
COLUMN = square(**STRENGTHS, cover=normal(35, 5), eccentricity=normal(15, 10), imperfection=None)

CENTRED = square(**STRENGTHS, imperfection=None)
OBLONG = replace(COLUMN.with_input("height", 500), eccentricity=100)
IN_A_CORNER = replace(COLUMN, exposed=("bottom", "left"))
TUBE = fp.members.Column(
    section=fp.sections.filled_tube(323.9, 6.3),
    length=3500,
    concrete_strength=lognormal(35, 4),
    profile_strength=lognormal(355, 20),
)
ROOM = fp.fires.parametric(uniform(0.02, 0.1), gumbel(780, 234), normal(1500, 200), 100, 360)


def burnout(seed):
    return fp.reliability.burnout(COLUMN, ROOM, gumbel(400, 40), seed=seed)


if __name__ == "__main__":
    tuned = seconds(lambda: COLUMN.capacity(ISO, TIMES, samples=10_000, seed=1))
    print(f"10,000 columns at 9 times: {tuned:.1f} s")
    for name, column in {"centred": CENTRED, "300 × 500": OBLONG, "heated on two faces": IN_A_CORNER}.items():
        taken = seconds(lambda column=column: column.capacity(ISO, TIMES, samples=1000, seed=1))
        print(f"  {name}: {10 * taken / tuned:.1f} times as long")
    plain = square(eccentricity=15, imperfection=None)
    hot = HotColumn(plain, ISO, TIMES)
    taken, right = timed(lambda: [hot.resistance(time) for time in range(TIMES.size)])
    error = abs(plain.capacity(ISO, TIMES).resistance.values / right - 1).max()
    print(f"equations.column_resistance, within {error:.1%}: {taken:.1f} s each, {1e4 * taken / tuned:,.0f} ×")

    def beta():
        return fp.reliability.analyse(COLUMN, ISO, gumbel(400, 50), 90, seed=1).beta.item()

    print(f"β = {beta():.2f} at 90 min: {seconds(beta):.1f} s")
    taken = timed(lambda: burnout(seed=1))[0]
    print(f"burnout in a random fire: {taken:.1f} s")
    taken = seconds(lambda: fp.reliability.analyse(TUBE, ISO, normal(850, 85), 40, seed=1))
    print(f"β of a filled tube at 40 min: {taken:.1f} s")
