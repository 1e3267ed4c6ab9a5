"""Failure probabilities of any limit state, β of a member over time, when it fails, and design questions."""

from ._questions._analysis import analyse, burnout
from ._questions._burnout_resistance import burnout_resistance
from ._questions._design_check import design_check, fire_resistance
from ._questions._failure_time import failure_time
from ._questions._probability import failure_probability
from ._questions._search import required_value, time_to_beta
from ._questions._sobol import sobol
from ._questions._sweep import sweep

__all__ = [
    "analyse",
    "burnout",
    "burnout_resistance",
    "design_check",
    "failure_probability",
    "failure_time",
    "fire_resistance",
    "required_value",
    "sobol",
    "sweep",
    "time_to_beta",
]
