"""Explorer panels for notebooks. ``explorer`` makes one for any member, and ``Panel`` one from a figure of your own.

A figure follows its slider during a drag, and says so whenever it lags behind. Every explorer is a ``Panel`` that
also has ``pin()`` and ``reset()``, as its buttons do, the ``result`` on show, and the ``code`` that gives that result
again. Set a slider from Python with ``panel.controls["cover"].value = 25``.
"""

from .._core.helptext import present as _present
from ._beam import beam_explorer
from ._controls import slider
from ._cracking import cracking_explorer
from ._field import field_explorer
from ._fit import fit_upload
from ._furnace import furnace_explorer
from ._members import explorer, slab_explorer
from ._models import model_browser
from ._panel import Panel
from ._postfire import postfire_explorer
from ._rating import rating_explorer

__all__ = [
    "Panel",
    "beam_explorer",
    "cracking_explorer",
    "explorer",
    "field_explorer",
    "fit_upload",
    "furnace_explorer",
    "model_browser",
    "postfire_explorer",
    "rating_explorer",
    "slab_explorer",
    "slider",
]

_present(__name__)
