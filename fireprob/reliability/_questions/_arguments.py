"""The arguments that several questions share, described once."""

from __future__ import annotations

from ..._core.docstrings import SAMPLING

CASE = """
member
    A member from ``members``: a built-in one, a ``Custom`` one or a subclass of your own.
fire
    A fire from ``fires``. It is taken to occur: how often it does is the matter of ``risk.yearly``.
load
    A ``members.Load``, or a number or a distribution in the member's units: kNm for a beam, kNm/m for a slab, kN for a
    column. It is the load at the time of the fire, with no partial factor. A number or a distribution brings no model
    uncertainty with it.
"""

OPTIONS = f"""
method
    ``"auto"``, the default, is a Latin hypercube, then importance sampling wherever that falls short of ``target_cov``.
    The others are ``"mc"``, ``"lhs"``, ``"form"``, ``"importance"`` and ``"subset"``, as in ``failure_probability``.
samples
    The size of the plain sample, 1 or more. By default 10,000; 2,500 for a column with structural steel in its
    section; and 1,000 where each sample's section needs its own heat solve, as where the fire or the thermal
    properties are random. ``"auto"``, ``"mc"`` and ``"lhs"`` count its failures; the other methods do not depend on it.
target_cov
    The coefficient of variation that each pf should reach, as a share from 0.002 to 1; 0.1 by default. Only for
    ``"auto"``, ``"importance"`` and ``"subset"``.
{SAMPLING.strip()}
"""

SEARCH_OPTIONS = f"""
{OPTIONS.strip()}
samples
    The size of the plain sample at each step of the search, 1 or more. By default 200, since importance sampling does
    the rest; for ``"mc"`` and ``"lhs"`` the default is that of ``analyse``.
target_cov
    The coefficient of variation that pf should reach near the answer, as a share from 0.002 to 1; 0.04 by default. A
    step whose β is far from the target may stop at 0.1. Only for ``"auto"``, ``"importance"`` and ``"subset"``.
beta
    The target given a fire, from −3 to 6.5: a number, or the result of ``risk.target_beta``.
"""

MOVED_INPUT = """
input
    The name of an input of the member, its materials, the fire or the load, such as ``"cover"``, ``"fire_load"`` or
    ``"protection_thickness"``. A distribution is moved, so that each value is its mean.
keep
    What a moved distribution keeps: ``"std"``, the default, for its standard deviation, as a cover's tolerance does;
    or ``"cov"`` for its coefficient of variation, as a fire load or a strength usually does. The result's attribute
    ``kept`` says which.
"""
