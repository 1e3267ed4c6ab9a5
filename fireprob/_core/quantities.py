"""What a quantity is, and the axes that all results share. Every other quantity stands beside the code that has it."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

COLDEST, HOTTEST = -50.0, 1500.0  # °C: the span of every property table


class Quantity(NamedTuple):
    long_name: str
    units: str = "1"
    low: float = -inf
    high: float = inf
    hint: str = ""  # shown for a positive value below the range, which is usually a wrong unit


def length(long_name: str, low: float, high: float) -> Quantity:
    return Quantity(long_name, "mm", low, high, "Lengths are in mm, not m.")


def stress(long_name: str, low: float, high: float) -> Quantity:
    return Quantity(long_name, "MPa", low, high, "Strengths and moduli are in MPa.")


_AXES = {
    "sample": Quantity("sample number"),
    "time": Quantity("time", "min", 0, 100_000),
    "temperature": Quantity("temperature", "°C", COLDEST, HOTTEST),
    "depth": Quantity("depth from the heated face", "mm", 0, 10_000),
    "x": Quantity("distance from the left face", "mm", 0, 10_000),
    "y": Quantity("distance from the bottom face", "mm", 0, 10_000),
    "quantile": Quantity("quantile", "1", 1e-15, 1 - 1e-15),
}


def quantity(name: str) -> Quantity:
    """An axis; any other name is a plain number. ``<property>_score`` fixes a sample's quantile of a model."""
    if name.endswith("_score"):
        return Quantity(f"normal score of the {name.removesuffix('_score').replace('_', ' ')}")
    return _AXES.get(name, Quantity(name.replace("_", " ")))
