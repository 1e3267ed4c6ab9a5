"""Fail unless each dependency is installed at its lower bound. A resolver passes over an untrue one in silence."""

from __future__ import annotations

import sys
from importlib.metadata import requires, version

from packaging.requirements import Requirement
from packaging.version import Version

untried = []
for needed in map(Requirement, requires("fireprob") or ()):
    if needed.marker and not needed.marker.evaluate({"extra": "dask"}):
        continue
    for bound in needed.specifier:
        if bound.operator == ">=" and Version(version(needed.name)) != Version(bound.version):
            untried.append(f"{needed} is installed as {version(needed.name)}. Raise its bound in pyproject.toml.")
sys.exit("\n".join(untried) or 0)
