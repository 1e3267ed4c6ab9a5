"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._bars import named_bars
from ._classes import concrete_class, warn_of_other_class
from ._concrete import YIELD_STRENGTH
from ._design import design_with_own_curves
from ._load import EFFECT, as_load, load_effect, safety_margin
from ._model import LOWEST, Model, Resistance
from ._modelled import member_notes, remembers
