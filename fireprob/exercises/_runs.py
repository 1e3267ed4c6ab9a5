"""When a marked answer was recorded, and by which code. A notebook's file tells neither, so an output holds them."""

from __future__ import annotations

import sys
import time
from typing import Any, NamedTuple

from ._tasks import digest


class Run(NamedTuple):
    """Of one cell. The later of two sorts last."""

    time: float  # 0 where it was not stored
    order: int  # Jupyter's execution count, which starts again with each kernel; 0 if it was not run
    history: tuple[str, ...]  # the digests of the cells that its kernel had run, with its own last


def code_digest(code: str) -> str:
    return digest(*code.split())


def store_run() -> None:
    """In a notebook, add an output that shows nothing."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None or not hasattr(shell, "kernel"):
        return
    from IPython.display import display

    *earlier, own = map(code_digest, shell.history_manager.input_hist_raw)
    run = {"time": time.time(), "history": " ".join([*dict.fromkeys(earlier), own])}
    display({"text/plain": ""}, raw=True, metadata={"fireprob": run})


def stored_run(cell: dict[str, Any]) -> Run:
    runs = (output.get("metadata", {}).get("fireprob") for output in cell.get("outputs", []))
    run: dict[str, Any] = next(filter(None, runs), {"time": 0, "history": ""})
    return Run(float(run["time"]), int(cell.get("execution_count") or 0), tuple(run["history"].split()))
