"""The account of what was read from a file."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import xarray as xr

from ...._core.views import Table
from ...._core.warning import warn
from ....fires import Fire
from ._columns import Column


def _ranges(rows: Iterable[int]) -> str:
    numbers = np.unique(np.fromiter(rows, int))
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    shown = ", ".join(f"{run[0]} to {run[-1]}" if run.size > 1 else f"{run[0]}" for run in runs[:8])
    return f"{shown}{', …' if len(runs) > 8 else ''} ({numbers.size} in all)"


class Reading:
    """Collects lines for the result's ``reading``. Warnings wait until the file has been read without error."""

    def __init__(self, layout: str, rows: Iterable[int]) -> None:
        self.lines = [("Layout", layout)]
        self.rows = set(rows)
        self.skipped: dict[str, set[int]] = {}
        self.remarks: list[tuple[str, str]] = []

    def column(self, role: str, column: Column, unit: str) -> None:
        self.lines.append((role, f"{column.header!r}, {unit}"))

    def skip(self, reason: str, rows: Iterable[int]) -> None:
        self.skipped.setdefault(reason, set()).update(map(int, rows))

    def note(self, text: str) -> None:
        self.remarks.append(("Note", text))

    def warn(self, text: str) -> None:
        self.remarks.append(("Warning", text))

    def finish(self, used: Iterable[int]) -> str:
        """Give the warnings, and return the account as text. ``used`` are the numbers of the rows that were read."""
        taken = set(map(int, used))
        lines = [*self.lines, ("Rows used", _ranges(taken))]
        left = self.rows - taken
        for reason, rows in {**self.skipped, "header": self.rows}.items():
            if rows := rows & left:
                lines.append(("Rows skipped", f"{reason}: {_ranges(rows)}"))
                left -= rows
        remarks = list(dict.fromkeys(self.remarks))
        for text in (text for kind, text in remarks if kind == "Warning"):
            warn(text)
        return "\n".join(f"{item}: {' '.join(text.splitlines())}" for item, text in [*lines, *remarks])


def reading(result: Fire | xr.Dataset) -> Table:
    """What a reader took from its file: the layout, the columns and units, the rows used and skipped, and its warnings.

    The same text is the result's ``reading`` attribute, which is saved with it.

    Parameters
    ----------
    result
        Of ``read_fire``, ``read_temperatures`` or ``read_measurements``.

    Returns
    -------
    Table
        A row an item, for a notebook to show or for ``print``.

    Examples
    --------
    >>> import fireprob as fp
    >>> print(reading(fp.io.read_fire(b"Furnace 2\\ntime (s),gas (K)\\n0,293\\n600,950\\n")))
    What was read
    Item          Detail
    Layout        plain table
    Time          'time (s)', in s
    Temperature   'gas (K)', in K
    Rows used     3 to 4 (2 in all)
    Rows skipped  header: 1 to 2 (2 in all)
    """
    text = getattr(result, "reading", None)
    if not isinstance(text, str):
        raise ValueError(f"result = {result!r:.80} did not come from a reader of fireprob.io, so it has no reading.")
    rows = [line.partition(": ")[::2] for line in text.split("\n")]
    return Table(("Item", "Detail"), rows, (False, False), "What was read")
