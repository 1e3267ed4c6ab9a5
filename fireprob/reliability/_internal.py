"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._case import Case, Options, Study
from ._continued import burnout_of, is_burning_at_end, reaches, whole_fire
from ._estimators._estimate import (
    BEYOND_REACH,
    GIVEN_A_FIRE,
    QUANTITIES,
    Estimate,
    as_columns,
    counted,
    interval_end,
    none_in,
)
from ._notes import (
    GIVEN_FIRE,
    LIFE,
    UNCERTAINTIES,
    YEARLY,
    add_note,
    basis_of,
    beside,
    caution,
    model_uncertainty,
    taken_from,
    target_given_a_fire,
)
from ._questions._arguments import CASE, MOVED_INPUT, OPTIONS
from ._questions._sweep import swept
from ._whole_fire import ADVICE, GOES_ON_AFTER, TOO_SHORT, quietly
