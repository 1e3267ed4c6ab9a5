"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._body import Body, Box, Cells, Mirrors, Region, segments
from ._field import Field, centres, read_points
from ._heating import Heating, Solid, Solver
from ._layer import protection_field
from ._rectangle._section import FACES, HEIGHT, WIDTH, check_faces
from ._slab._slab import THICKNESS
from ._spalling import Loss, Spalling, SpallingSection, SpallingSlab, Strip
from ._steel._formula_check import trials
from ._steel._solver import SECTION_FACTOR
from ._steel._steel import steel_heat_field
