"""The hot section that a beam or a column holds: where its steel lies, how it heats, and what it then carries."""

from ._heated import Heated, Retentions, concrete_share
from ._merging import Merging
from ._polygon import Polygon
from ._rectangle import Rectangle
from ._section import COVERS, HotSection

__all__ = [
    "COVERS",
    "Heated",
    "HotSection",
    "Merging",
    "Polygon",
    "Rectangle",
    "Retentions",
    "concrete_share",
]
