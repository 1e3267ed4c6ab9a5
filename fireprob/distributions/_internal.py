"""All that other packages may use of this one, beside its public names."""

# ruff: noqa: F401
from ._correlation import Correlation
from ._families import STANDARD_NORMAL
from ._parts import Inputs, Named, Part, Rule, check_name, declared, familiar, nested
from ._sampling import Sampler, stream
from ._variables import (
    SCORE_LIMIT,
    Derived,
    Input,
    check_input,
    describe,
    exact_from_score,
    from_score,
    is_either_or,
    is_random,
    nominal,
    with_mean,
)
from ._views import Row, field_rows, input_rows, part_view, shown_as
