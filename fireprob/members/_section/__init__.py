"""The hot section that a beam or a column holds: where its steel lies, how it heats, and what it then carries."""

# ruff: noqa: F401
from ._heated import Heated, Retentions, concrete_share
from ._merging import Merging
from ._polygon import Polygon
from ._rectangle import Rectangle
from ._response import response
from ._section import COVERS, HotSection
