import os

import pytest

# A progress bar appears only on a slow machine, and nbval would count it as output.
os.environ["FIREPROB_PROGRESS"] = "0"


def pytest_collection_modifyitems(items):
    """A docstring's example runs as a reader would paste it: after ``import fireprob as fp`` and nothing else."""
    import fireprob as fp

    for item in items:
        if isinstance(item, pytest.DoctestItem):
            item.dtest.globs = {"__name__": "__main__", "fp": fp}
