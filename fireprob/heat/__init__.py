"""Nonlinear heat conduction in slabs and rectangular sections, and the heating of steel."""

from ._inputs import Concrete, Material, Surface
from ._layer import Layer
from ._mesh._shape import InShape, field
from ._rectangle._section import InSection, section
from ._slab._slab import InSlab, slab
from ._steel._steel import InSteel, steel

__all__ = [
    "Concrete",
    "InSection",
    "InShape",
    "InSlab",
    "InSteel",
    "Layer",
    "Material",
    "Surface",
    "field",
    "section",
    "slab",
    "steel",
]
