import os
import signal
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from unittest import mock

import numpy as np
import pytest

import fireprob as fp
from fireprob._core.runtime import map_samples

SLAB, ISO, LOAD = fp.papers.slab_inputs()
FIRE = fp.papers.postfire_inputs()[0].fire
STUDIES = {
    "heat": lambda **o: fp.heat.slab(200, FIRE, [10, 30], 30, SLAB.material, samples=5000, seed=1, **o),
    "slab": lambda **o: fp.reliability.analyse(SLAB, ISO, LOAD, [60, 120], seed=1, **o),
    "beam": lambda **o: fp.papers.beam_example(time=range(90, 121, 2), samples=5000, method="lhs", seed=1, **o),
    "sweep": lambda **o: fp.reliability.sweep(SLAB, ISO, LOAD, 90, "cover", [25, 40], samples=5000, seed=1, **o),
    "function": lambda **o: fp.reliability.failure_probability(
        lambda q: 9 - q, {"q": LOAD.imposed}, "mc", 60_000, 1, **o
    ),
}


@cache
def on_seven_threads(name):
    with mock.patch("fireprob._core.runtime.thread_count", lambda: 7):
        return STUDIES[name]()


@pytest.mark.parametrize("name", STUDIES)
def test_the_thread_count_changes_no_number(name, monkeypatch):
    monkeypatch.setattr("fireprob._core.runtime.thread_count", lambda: 1)
    assert STUDIES[name]().identical(on_seven_threads(name))


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        yield client


@pytest.mark.parametrize("name", STUDIES)
def test_a_cluster_gives_the_same_numbers(name, client):
    from distributed import get_task_stream

    with get_task_stream(client) as tasks:
        remote = STUDIES[name](client=client)
    assert remote.identical(on_seven_threads(name)) and len(tasks.data) > 1


def test_a_study_survives_the_loss_of_a_worker(client):
    pids, finished = client.run(os.getpid), threading.Event()

    def kill_a_busy_worker():
        while not finished.is_set():
            for address in (address for address, tasks in client.processing().items() if tasks):
                return os.kill(pids.pop(address), signal.SIGKILL if os.name == "posix" else signal.SIGTERM)

    killer = threading.Thread(target=kill_a_busy_worker)
    killer.start()
    remote = SLAB.capacity(ISO, 30, samples=30_000, seed=1, client=client)
    finished.set()
    killer.join()
    assert len(pids) == 1 and remote.identical(SLAB.capacity(ISO, 30, samples=30_000, seed=1))


def test_workers_that_join_during_a_study_are_kept_busy():
    class Growing:
        """A cluster of one thread that has twenty once its first task has begun."""

        threads, running, most = 1, 0, 0
        lock, enough = threading.Lock(), threading.Event()

        def nthreads(self):
            return {"workers": self.threads}

        def get_executor(self, **options):
            return ThreadPoolExecutor(20)

    def work(values):
        with cluster.lock:
            cluster.threads, cluster.running = 20, cluster.running + 1
            cluster.most = max(cluster.most, cluster.running)
        if cluster.most == 20 or not cluster.enough.wait(10):
            cluster.enough.set()
        with cluster.lock:
            cluster.running -= 1
        return dict(values)

    cluster = Growing()
    found = map_samples(work, {"x": np.arange(400.0)}, 1, "Copying", cluster)
    assert cluster.most == 20 and found["x"].tolist() == list(range(400))


def test_memory_grows_only_with_the_result():
    slab = replace(SLAB, thickness=150)
    slab.capacity(ISO, 1, samples=10)
    tracemalloc.start()
    result = slab.capacity(ISO, [5, 10], samples=100_000, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * result.nbytes + 20e6


def _small_studies():
    bars = fp.members.bar_row(2, 20, 45, 45, 255) + fp.members.bar_row(2, 20, 255, 45, 255)
    given = {"width": 300, "height": 300, "bars": bars, "yield_strength": 500, "concrete_strength": 30}
    column = fp.members.Column(length=3000, eccentricity=fp.distributions.normal(15, 3), **given)
    beam = fp.members.Beam(**given)
    return {
        "column": lambda: column.capacity(ISO, range(0, 31, 2), samples=16, seed=1),
        "interaction": lambda: column.interaction(ISO, [10, 30]),
        "beam": lambda: beam.moment_curvature(ISO, [10, 30]),
    }


@pytest.mark.parametrize("name", ["column", "interaction", "beam"])
def test_ctrl_c_during_a_kernel_is_a_keyboard_interrupt(name):
    study = _small_studies()[name]
    study()
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for seconds in np.linspace(0.005, 0.03, 10):
            with pytest.raises(KeyboardInterrupt):
                threading.Timer(seconds, signal.raise_signal, [signal.SIGINT]).start()
                for _ in range(1000):
                    study()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, usual)


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_a_long_run_shows_progress_and_stops_on_an_interrupt():
    # Uninterrupted, this would take an hour.
    script = (
        "import signal, fireprob as fp; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "concrete = fp.papers.slab_inputs()[0].material\n"
        "fp.heat.section(300, 600, fp.fires.iso834(), 240, 50, 40, concrete, samples=200_000)"
    )
    run = subprocess.Popen(
        [sys.executable, "-c", script], stderr=subprocess.PIPE, env=os.environ | {"FIREPROB_PROGRESS": "1"}
    )
    try:
        shown = run.stderr.read(15)
        run.send_signal(signal.SIGINT)
        assert b"Heat transfer" in shown and b"KeyboardInterrupt" in run.communicate(timeout=120)[1]
    finally:
        run.kill()
