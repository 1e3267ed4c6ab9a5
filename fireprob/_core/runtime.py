"""Running long work: chunks on threads or a Dask client, a progress bar, and a memory guard."""

from __future__ import annotations

import math
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np
import psutil
from tqdm import tqdm

from .checks import Array

# A sample of the inputs: an array over samples for each random one, a number for each fixed one.
Values = Mapping[str, Any]
Outputs = dict[str, Array]


class Client(Protocol):
    """What is asked of a ``dask.distributed.Client``, which need not be installed."""

    def get_executor(self, **options: Any) -> Any: ...

    def nthreads(self) -> Mapping[str, int]: ...


_CGROUP = Path("/sys/fs/cgroup")
_bar: ContextVar[Any] = ContextVar("bar", default=None)


def _cgroup_numbers(*files: str) -> list[int]:
    with suppress(OSError, ValueError):
        return [int(word) for file in files for word in (_CGROUP / file).read_text().split()]
    return []


def thread_count() -> int:
    """``NUMBA_NUM_THREADS`` if set, else the CPUs this process may use. Binder shows many but grants one."""
    with suppress(KeyError, ValueError):
        return max(1, int(os.environ["NUMBA_NUM_THREADS"]))
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quota = _cgroup_numbers("cpu.max") or _cgroup_numbers("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us")
    if quota and quota[0] > 0:
        return min(cpus, math.ceil(quota[0] / quota[1]))
    return cpus


def require_memory(floats: float, what: str) -> None:
    """Refuse at once a request for more numbers than the machine or container can hold."""
    limits = _cgroup_numbers("memory.max") or _cgroup_numbers("memory/memory.limit_in_bytes")
    available = 0.8 * min([psutil.virtual_memory().available, *limits])
    if 8 * floats > available:
        raise ValueError(
            f"{what} would need about {8 * floats / 1e9:,.1f} GB of memory and {available / 1e9:,.1f} GB is "
            "free. Ask for fewer samples, times or points."
        )


def progress_enabled() -> bool:
    return os.environ.get("FIREPROB_PROGRESS") != "0"


class _CellOutput:
    """A file whose last line a notebook shows. On stderr, a bar that has ended would leave an empty pink strip."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self._output: Any = None

    def write(self, text: str) -> None:
        line = text.strip()
        if line and self._output is None:
            from IPython.display import display

            self._output = display({}, raw=True, display_id=True)  # empty, so that nbval finds nothing to compare
        if self._output is not None:
            self._output.update({"text/plain": line} if line else {}, raw=True)

    def flush(self) -> None:
        """Nothing is held back."""


def _is_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


@contextmanager
def progress(description: str, total: int | None = None, unit: str = "runs") -> Iterator[Callable[[int], Any]]:
    """Yield a function that advances a bar, shown after two seconds. Nested work feeds the outermost bar."""
    outer = _bar.get()
    if outer is not None:
        yield outer.update if outer.total is None else lambda _: outer.update(0)
        return
    options = {"delay": 2, "leave": False, "miniters": 0, "disable": not progress_enabled()}
    file = _CellOutput() if _is_notebook() else None
    with tqdm(desc=description, total=total, unit=f" {unit}", file=file, **options) as bar:
        token = _bar.set(bar)
        try:
            yield bar.update
        finally:
            _bar.reset(token)


@contextmanager
def watched(step: Callable[[], None]) -> Iterator[None]:
    """Call ``step`` at each advance of the work within, in place of a bar. It may raise to stop that work."""
    token = _bar.set(SimpleNamespace(total=None, update=lambda _: step()))
    try:
        yield
    finally:
        _bar.reset(token)


def sample_count(values: Values) -> int:
    return max((len(value) for value in values.values() if getattr(value, "ndim", 0)), default=1)


def take(values: Values, rows: Any) -> dict[str, Any]:
    return {name: value[rows] if getattr(value, "ndim", 0) else value for name, value in values.items()}


def _ordered_results(function: Callable[[Any], Any], tasks: Iterable[Any], client: Client | None) -> Generator[Any]:
    """Results in task order, with few tasks in flight so that memory stays bounded and Ctrl-C is prompt."""
    if client is None:
        executor = ThreadPoolExecutor(thread_count())
    elif hasattr(client, "get_executor"):
        executor = client.get_executor(pure=False)
    else:
        raise ValueError(f"client = {client!r:.80} is not accepted; pass a dask.distributed.Client or None.")
    local_threads = thread_count()
    pending: deque[Any] = deque()

    def in_flight() -> int:
        # Asked again and again, because workers may join a cluster while a study runs.
        return 3 * (local_threads if client is None else max(1, sum(client.nthreads().values())))

    def wait_for_oldest() -> None:
        # A wait without a timeout cannot be interrupted on Windows.
        with suppress(TimeoutError):
            pending[0].exception(timeout=0.2)

    try:
        for task in tasks:
            pending.append(executor.submit(function, task))
            while len(pending) > in_flight():
                wait_for_oldest()
                if pending[0].done():
                    yield pending.popleft().result()
        while pending:
            wait_for_oldest()
            if pending[0].done():
                yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
        executor.shutdown(wait=False)


def map_samples(
    function: Callable[[Values], Outputs], values: Values, chunk: int, description: str, client: Client | None = None
) -> Outputs:
    """Apply a pure function to chunks of samples. Each output has samples (or one shared row) first."""
    samples = sample_count(values)
    chunk = min(chunk, max(16, math.ceil(samples / thread_count()))) if client is None else 4 * chunk
    spans = [slice(start, min(start + chunk, samples)) for start in range(0, samples, chunk)]
    if len(spans) == 1 and client is None:
        with progress(description, samples) as advance:
            result = function(values)
            advance(samples)
        return {name: np.broadcast_to(part, (samples, *part.shape[1:])).copy() for name, part in result.items()}
    results = _ordered_results(function, (take(values, span) for span in spans), client)
    outputs: Outputs = {}
    with progress(description, samples) as advance, closing(results):
        for span, result in zip(spans, results, strict=True):
            for name, part in result.items():
                if name not in outputs:
                    outputs[name] = np.empty((samples, *part.shape[1:]), part.dtype)
                outputs[name][span] = part
            advance(span.stop - span.start)
    return outputs
