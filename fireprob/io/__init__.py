"""Users' files: test results and logs in, results saved and loaded."""

from ._readers._logs._fire import read_fire
from ._readers._logs._temperatures import read_temperatures
from ._readers._results._measurements import read_measurements
from ._readers._tables._reading import reading
from ._readers._tested._tests import read_tests
from ._store._files import load, save
from ._store._rerun import rerun

__all__ = ["load", "read_fire", "read_measurements", "read_temperatures", "read_tests", "reading", "rerun", "save"]
