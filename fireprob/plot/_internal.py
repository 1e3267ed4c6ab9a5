"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._field import bars_within, paint_field
from ._furnace import paint_comparison
