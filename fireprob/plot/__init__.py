"""Figures in one colour-blind-safe style. Each function returns a matplotlib figure, which a notebook shows.

Those that take ``ax`` draw into it, so they can be combined on the axes that ``subplots`` gives.
"""

from .._core.figures import subplots
from .._core.helptext import present as _present
from .._core.views import table
from ..postfire._internal import posterior, trace
from ._arrays import density, fractiles, lines
from ._field import field
from ._furnace import comparison, error_trends, model_error
from ._materials import fit, model, ranking
from ._minutes import failure_time
from ._reliability import beta, sobol
from ._risk import cost, equivalent_time, fragility

__all__ = [
    "beta",
    "comparison",
    "cost",
    "density",
    "equivalent_time",
    "error_trends",
    "failure_time",
    "field",
    "fit",
    "fractiles",
    "fragility",
    "lines",
    "model",
    "model_error",
    "posterior",
    "ranking",
    "sobol",
    "subplots",
    "table",
    "trace",
]

_present(__name__)
