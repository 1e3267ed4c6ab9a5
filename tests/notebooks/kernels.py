"""Which numba kernels a process has used. Run as a script, it prints that for Binder's build."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from numba.extending import is_jitted

ROOT = Path(__file__).parents[2]
LESSONS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))
COURSE = [*LESSONS, *sorted(ROOT.glob("notebooks/primer*.ipynb"))]
# Run in a kernel, this leaves what it has imported of installed packages, and nothing else of the last notebook.
FORGET = """import sys
if "ipywidgets" in sys.modules:
    sys.modules["ipywidgets"].Widget.close_all()
sys.modules.pop("selfcheck", None)
%reset -f"""


def name_of(kernel):
    return f"{kernel.__module__}.{kernel.__name__}"


def kernels():
    """Those of the imported modules."""
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("fireprob.")]
    return {each for module in modules for each in vars(module).values() if is_jitted(each)}


def usage():
    return {
        "signatures": [f"{name_of(each)}{types}" for each in kernels() for types in each.signatures],
        "unused": sorted(name_of(each) for each in kernels() if not each.signatures),
    }


@cache
def after_binder_build():
    """The workers of one test run share the answer."""
    kept = ROOT / "build" / "kernels.json"
    this_run = os.environ.get("PYTEST_XDIST_TESTRUNUID")
    with suppress(OSError, ValueError, KeyError):
        return json.loads(kept.read_text())[this_run]
    run = subprocess.run([sys.executable, "-m", "tests.notebooks.kernels"], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    found = json.loads(run.stdout)
    if this_run:
        kept.parent.mkdir(exist_ok=True)
        kept.write_text(json.dumps({this_run: found}))
    return found


def answer(execute, module, call):
    """What a function of the tests returns in a notebook's kernel. ``execute`` runs code there, and waits."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "answer.json")
        execute(f"""def _report():
    import importlib, json, pathlib, sys, traceback
    sys.path.append({str(ROOT)!r})
    try:
        found = {{"answer": importlib.import_module({module!r}).{call}}}
    except Exception:
        found = {{"error": traceback.format_exc()}}
    pathlib.Path({str(report)!r}).write_text(json.dumps(found))
_report()""")
        found = json.loads(report.read_text())
    assert "answer" in found, found["error"]
    return found["answer"]


def assert_prepared(execute):
    """Binder's build compiles all that a notebook has used."""
    used = answer(execute, "tests.notebooks.kernels", "usage()")
    unprepared = set(used["signatures"]) - set(after_binder_build()["signatures"])
    assert not unprepared, f"A student on Binder would wait for {unprepared}. Add a call to fireprob/cli/_warm.py."


if __name__ == "__main__":
    import_module("fireprob.cli._warm").compile_kernels()
    for package in import_module("fireprob").__all__:
        getattr(import_module("fireprob"), package)
    print(json.dumps(usage()))
