"""nbval runs the notebooks of one folder in one kernel, since importing takes longer than most of them do.

Each starts with no variables. Each of the course ends with two more tests, while its own still stand.
"""

import pytest

from tests.notebooks.kernels import COURSE, FORGET, ROOT, answer, assert_prepared

_kernels = {}  # by folder


def _executor(kernel):
    return lambda code: kernel.await_reply(kernel.execute_cell_input(code), timeout=300)


def _share_kernel(notebook):
    start = notebook.setup

    def setup():
        kernel = _kernels.get(notebook.path.parent)
        if kernel is None or not kernel.is_alive():
            start()
            _kernels[notebook.path.parent] = notebook.kernel
        else:
            notebook.kernel = kernel
            _executor(kernel)(FORGET)

    notebook.setup = setup
    notebook.teardown = lambda: None


class Prepared(pytest.Item):
    def runtest(self):
        assert_prepared(_executor(self.parent.kernel))


class Prose(pytest.Item):
    def runtest(self):
        asked = f"problems({str(self.parent.path)!r}, globals())"
        problems = answer(_executor(self.parent.kernel), "tests.notebooks.prose", asked)
        if problems:
            pytest.fail("\n".join(problems), pytrace=False)


def pytest_collection_modifyitems(items):
    last_cells = {item.parent: item for item in items if item.path.suffix == ".ipynb"}
    for notebook, last in last_cells.items():
        if notebook.path.is_relative_to(ROOT / "notebooks"):
            _share_kernel(notebook)
        if notebook.path in COURSE:
            after = items.index(last) + 1
            items[after:after] = [
                Prose.from_parent(notebook, name="Its words hold"),
                Prepared.from_parent(notebook, name="Binder has its kernels"),
            ]


def pytest_sessionfinish():
    for kernel in _kernels.values():
        if kernel.is_alive():
            kernel.stop()
