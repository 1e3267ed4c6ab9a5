"""Each law and clause that the solvers use, as a short plain function; and a plain, slow solver for each fast one."""

from ._heat import bare_steel_increment, net_heat_flux, protected_steel_increment
from ._plain_heat import slab_temperatures, steel_temperatures

__all__ = [
    "bare_steel_increment",
    "net_heat_flux",
    "protected_steel_increment",
    "slab_temperatures",
    "steel_temperatures",
]
