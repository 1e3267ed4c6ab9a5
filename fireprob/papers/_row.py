"""A published number beside ours. The rules of agreement are the same for every paper."""

from __future__ import annotations

from typing import Any, NamedTuple

REPRODUCED = "reproduced"
UNDER_A_READING = "reproduced under a stated reading"
NOT_REPRODUCED = "not reproduced"
UNCONFIRMED = "unconfirmed"  # rests on a model that was seen in no source, so it counts neither way
_SIMULATION = 0.03  # relative difference
_PROBABILITY = 1.5  # factor


class Row(NamedTuple):
    quantity: str
    published: float
    computed: float
    status: str
    note: str


def judged(quantity: str, published: float, computed: Any, agrees: Any, reading: str = "", note: str = "") -> Row:
    """``reading`` is what had to be assumed or corrected."""
    status = NOT_REPRODUCED if not agrees else UNDER_A_READING if reading else REPRODUCED
    return Row(quantity, float(published), float(computed), status, " ".join(filter(None, (reading, note))))


def printed(quantity: str, published: str, computed: Any, reading: str = "", note: str = "") -> Row:
    """The result of a formula: within one unit of the last printed digit."""
    unit = 10.0 ** -len(published.partition(".")[2])
    return judged(quantity, float(published), computed, abs(computed - float(published)) <= unit, reading, note)


def simulated(quantity: str, published: float, computed: Any, reading: str = "", note: str = "") -> Row:
    """The result of another solver: within 3 %."""
    return judged(quantity, published, computed, abs(computed / published - 1) <= _SIMULATION, reading, note)


def probability(quantity: str, published: float, computed: Any, reading: str = "", note: str = "") -> Row:
    """Within a factor of 1.5, about what 10,000 samples tell of a probability of 0.002."""
    return judged(
        quantity, published, computed, 1 / _PROBABILITY <= computed / published <= _PROBABILITY, reading, note
    )


def unconfirmed(row: Row) -> Row:
    """The same row under a status of its own. Its note keeps whether the two numbers agree."""
    verdict = "Differs" if row.status == NOT_REPRODUCED else "Agrees"
    return row._replace(status=UNCONFIRMED, note=f"{verdict}. {row.note}")
