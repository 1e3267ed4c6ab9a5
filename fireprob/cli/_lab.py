"""Opening JupyterLab, while another process compiles the solvers."""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import numba
import psutil

_LOWEST_PRIORITY = getattr(psutil, "IDLE_PRIORITY_CLASS", 19)  # the first is Windows'


def compile_in_background() -> None:
    """Start ``_warm``, which then lasts no longer than this process, or the program that takes its place."""
    # Nothing is written to the pipe. The system closes it when this process ends, however that comes about.
    watched, held = os.pipe()
    # -P keeps a student's own random.py, say, from being imported.
    command = [sys.executable, "-P", "-m", f"{__package__}._warm", "--until-input-ends"]
    one_thread = dict.fromkeys(("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    with suppress(OSError, psutil.Error):  # the lab works without it
        silent = subprocess.DEVNULL
        process = psutil.Popen(command, stdin=watched, stdout=silent, stderr=silent, env=os.environ | one_thread)
        process.nice(_LOWEST_PRIORITY)
    os.close(watched)
    os.set_inheritable(held, True)


def open_lab(folder: Path, first: Path | None, options: list[str], precompile: bool) -> int:
    if precompile and not numba.config.DISABLE_JIT:
        compile_in_background()
    start = f"/lab/tree/{quote(first.as_posix())}" if first else "/lab"
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url={start}", *options]
    if os.name == "nt":
        return subprocess.call(command, cwd=folder)
    os.chdir(folder)
    os.execv(sys.executable, command)  # so that Ctrl-C and other signals reach JupyterLab itself
