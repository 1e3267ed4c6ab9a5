"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._cover import cover_rates
from ._fibres import SteelFibres, concrete_labels
from ._remains import bare_concrete, heated_corners, rectangle, remains
from ._section import SECTION_HINT, section_steel
from ._substances import CONCRETE, REINFORCEMENT, STEEL, STRUCTURAL_STEEL, SteelLaw
