"""Each law and clause that the solvers use, as a short plain function; and a plain, slow solver for each fast one."""

from ._concrete import concrete_stress, concrete_tangent, concrete_thermal_strain, slab_moment
from ._heat import bare_steel_increment, net_heat_flux, protected_steel_increment
from ._plain_beam import beam_moments
from ._plain_column import column_resistance
from ._plain_heat import slab_temperatures, steel_temperatures
from ._steel import buckling_factor, steel_law, steel_stress, steel_tangent, steel_thermal_strain

__all__ = [
    "bare_steel_increment",
    "beam_moments",
    "buckling_factor",
    "column_resistance",
    "concrete_stress",
    "concrete_tangent",
    "concrete_thermal_strain",
    "net_heat_flux",
    "protected_steel_increment",
    "slab_moment",
    "slab_temperatures",
    "steel_law",
    "steel_stress",
    "steel_tangent",
    "steel_temperatures",
    "steel_thermal_strain",
]
