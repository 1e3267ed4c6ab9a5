"""Every published number, computed afresh."""

from __future__ import annotations

import pandas as pd

from .._core import checks
from .._core.runtime import progress
from . import _beam, _cracking, _materials, _postfire, _slab

PAPERS = {
    "thermal-properties": _slab.rows,
    "cracking-coefficients": _cracking.rows,
    "material-models": _materials.rows,
    "beam-reliability": _beam.rows,
    "postfire-assessment": _postfire.rows,
}


def scoreboard(paper: str | None = None) -> pd.DataFrame:
    """Each published number of the five papers, beside ours.

    Parameters
    ----------
    paper
        Only one of ``"thermal-properties"``, ``"cracking-coefficients"``, ``"material-models"``,
        ``"beam-reliability"`` and ``"postfire-assessment"``. By default all.

    Returns
    -------
    pandas.DataFrame
        One row a number: ``paper``, ``quantity``, ``published``, ``computed``, ``status`` and ``note``. The status is
        "reproduced", "reproduced under a stated reading" or "not reproduced". A row that rests on an unconfirmed model
        has the status "unconfirmed", and counts neither way; its note says whether it agrees.

    Examples
    --------
    >>> scoreboard("cracking-coefficients").status.iloc[0]
    'reproduced'
    """
    names = list(PAPERS) if paper is None else [checks.choice("paper", paper, PAPERS)]
    with progress("Reproducing"):
        return pd.DataFrame([{"paper": name, **row._asdict()} for name in names for row in PAPERS[name]()])
