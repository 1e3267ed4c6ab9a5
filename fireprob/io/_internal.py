"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._readers._tables._cells import SIZE_LIMIT
