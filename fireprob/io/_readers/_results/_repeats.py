"""Whether results that are pooled really are repeats of one test."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...._core.checks import Array
from .._tables._numbers import folded

_CONDITION = re.compile(
    r"condition|regime|concrete|(?<![a-z])mix|grade|class|aggregate|type|cooling|curing|state|method|steel|cement|binder|"
    r"fib(re|er)|rate|load|stress.?(level|ratio)|(?<![a-z])age|days|w/[cb]|moisture|duration|hold|soak|mpa|%|"
    r"^([cm]|lc) ?[2-9][05]\b|^[cm] ?1[0-2]0\b|^[sb] ?[2-9]\d[05]"
)
_ORIGIN = re.compile(r"source|ref|author|lab|stud|paper|operator|date|year|note|comment|remark")
_GAP = 1.4  # between the levels of two series, with none between


def _stem(name: str) -> str:
    """A name without what numbers a repeat: "test 2", "Specimen C", "run III"."""
    return re.sub(r"(^|[\W\d_])([a-z]|[ivx]+)$|[\W\d_]+", "", re.sub(r"[\W\d_]+$", "", folded(name)))


def _gap(groups: Array, temperature: Array, values: Array) -> float:
    """The largest ratio between neighbouring groups' levels, at the temperatures that they share."""
    means = pd.Series(np.abs(values)).groupby([groups, np.round(temperature, -1)]).mean()
    if means.index.levshape[0] > 200:
        return 1.0
    table = means.unstack().dropna(axis=1, thresh=2)
    table = table[table.count(axis=1) >= 2]
    levels = np.sort(table.sum(axis=1) / (table.notna() * table.mean()).sum(axis=1))
    return float(np.max(levels[1:] / levels[:-1], initial=1)) if (levels > 0).all() else 1.0


def why_not_repeats(title: str, labels: Sequence[str], temperature: Array, values: Array) -> str:
    """For results that each have a label from the column called ``title``. Empty if they may be repeats."""
    names = list(dict.fromkeys(labels))
    if len(set(map(folded, names))) < 2:
        return ""
    if not _ORIGIN.match(folded(title)):  # results from several sources are pooled on purpose
        is_condition = _CONDITION.search(folded(title)) or all(_CONDITION.search(folded(name)) for name in names)
        is_specimen = all(re.search(r"specimen|sample|test|cube|cylinder|run|repeat", folded(name)) for name in names)
        if len(set(map(_stem, names))) > 1 or (is_condition and not is_specimen):
            return "their names differ by more than the number of a specimen"
    series = [re.sub(r"[\W_]*\d+$", "", label) for label in labels]  # A1 and A2 against B1 and B2
    gap = max(_gap(np.array(each), temperature, values) for each in (labels, series))
    return f"some are {gap:.1f} times as high as the others" if gap > _GAP else ""
