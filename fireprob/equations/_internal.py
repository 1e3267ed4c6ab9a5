"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._heat import heat_flux_fall
from ._steel import LIMITING_STRAIN, YIELD_STRAIN, SteelLaw
