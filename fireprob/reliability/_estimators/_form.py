"""FORM: the point of the limit surface nearest the origin, by sequential quadratic programming, checked by sampling.

    minimise |u|² / 2  subject to  g(u) = 0;    β = |u*|,  α = −u* / β,  pf = Φ(−β).

Each step d solves H d = −u − λ ∇g and ∇g · d = −g, where H is a BFGS estimate of the Hessian of the Lagrangian and λ is
the multiplier. It is shortened until the merit |u|² / 2 + c |g| falls.
"""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..._core.checks import Array
from ._descent import Region, Tangent, stencil, tangent
from ._estimate import Estimate
from ._importance import ImportanceSampler
from ._limit import LimitState
from ._regions import finders

_ITERATIONS = 100
_LONGEST_STEP = 6.0
_RAY = np.geomspace(0.95, 1.4, 60)  # multiples of a region's point, along which the surface is sought
_CHECK_COV = 0.12
# How far β may lie from the sampled one, unless that one's interval is wider.
_TOO_HIGH = 0.08
_TOO_LOW = 0.2


class NoDesignPoint(RuntimeError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"FORM {reason}. Use method='auto' or 'importance'.")


def _tangent(limit: LimitState, time_index: int, point: Array, strict_within: float = 0) -> Tangent:
    step = limit.effort.step
    return tangent(point, step, limit(stencil(point, step), time_index, strict_within)[:, 0])


def _updated_hessian(hessian: Array, step: Array, change: Array) -> Array:
    """BFGS with Powell's damping."""
    pushed = hessian @ step
    curvature = step @ pushed
    seen = step @ change
    if seen < 0.2 * curvature:
        share = 0.8 * curvature / (curvature - seen)
        change = share * change + (1 - share) * pushed
        seen = 0.2 * curvature
    updated = hessian + np.outer(change, change / seen) - np.outer(pushed, pushed / curvature)
    sizes = np.linalg.eigvalsh(updated) if np.isfinite(updated).all() else (0, 0)
    return updated if sizes[0] > 1e-4 and sizes[-1] < 1e6 else np.eye(step.size)


def _converge(limit: LimitState, time_index: int, start: Array) -> Tangent:
    """A local design point."""
    here = _tangent(limit, time_index, start, 0 if start.any() else np.inf)
    tolerance = limit.effort.tolerance
    hessian = np.eye(limit.size)
    is_fresh = True
    where = limit.labels[time_index]
    for _ in range(_ITERATIONS):
        length = math.hypot(*here.point)
        if not here.offset < 1e4:
            raise NoDesignPoint(f"met a zero or undefined gradient{where} at {limit.shown(here.point)}")
        sideways = length**2 - (here.direction @ here.point) ** 2
        if here.offset < 10 * tolerance and sideways < 2 * tolerance * max(length, 1):
            return here
        # H⁻¹u and H⁻¹∇g
        inward, uphill = np.linalg.solve(hessian, np.column_stack([here.point, here.gradient])).T
        multiplier = (here.margin - here.gradient @ inward) / (here.gradient @ uphill)
        step = -inward - multiplier * uphill
        step *= min(1, max(_LONGEST_STEP, length) / math.hypot(*step))
        penalty = 2 * max(abs(multiplier), length / here.slope)
        merit = length**2 / 2 + penalty * abs(here.margin)
        for _ in range(6 if limit.effort.has_kinks else 12):
            there = _tangent(limit, time_index, here.point + step)
            if there.slope > 0 and there.point @ there.point / 2 + penalty * abs(there.margin) < merit:
                change = step + multiplier * (there.gradient - here.gradient)
                hessian = _updated_hessian(hessian, step, change)
                is_fresh = False
                here = there
                break
            step = step * 0.4
        else:
            if is_fresh:
                _tangent(limit, time_index, there.point, np.inf)  # names the inputs, if NaN is what blocks the way
                break
            hessian = np.eye(limit.size)
            is_fresh = True
    if here.offset < 25 * tolerance * limit.effort.has_kinks:
        return here._replace(gradient=-here.point * math.copysign(here.slope, here.beta) / math.hypot(*here.point))
    raise NoDesignPoint(
        f"did not converge{where}; it stopped at {limit.shown(here.point)}, with a margin of {here.margin:.4g}"
    )


class _DesignPoint(NamedTuple):
    tangent: Tangent
    is_corner: bool = False  # no plane describes the surface there


def _design_point(limit: LimitState, time_index: int, regions: list[Region], sign: float) -> _DesignPoint:
    """The nearest of the regions' points. ``sign`` is that of the margin at the origin."""
    points = []
    if not (regions and limit.effort.has_kinks):
        points.append(_DesignPoint(_converge(limit, time_index, np.zeros(limit.size))))
    for region in regions:
        if region.beta > min((abs(each.tangent.beta) for each in points), default=math.inf) + 0.05:
            break
        with suppress(NoDesignPoint):
            point = None if region.is_corner else _converge(limit, time_index, region.point)
            if point and 0 <= sign * point.beta < region.beta + 0.2:
                points.append(_DesignPoint(point))
                continue
        # A search may end short of the surface, where a kink misled its last tangent.
        ray = _RAY[:, None] * region.point
        failed = sign * limit(ray, time_index, 0)[:, 0] < 0
        if failed.any():
            across_ray = Tangent(ray[failed.argmax()], margin=0.0, gradient=-sign * region.direction, slope=1.0)
            points.append(_DesignPoint(across_ray, region.is_corner))
    if not points:
        raise NoDesignPoint(f"did not converge{limit.labels[time_index]}")
    point, is_corner = min(points, key=lambda each: abs(each.tangent.beta))
    if point.beta * sign < 0:
        raise NoDesignPoint(
            f"ended on the far side of a region{limit.labels[time_index]}, at {limit.shown(point.point)}"
        )
    return _DesignPoint(point, is_corner)


def _disagrees(beta: float, sampled: Estimate) -> bool:
    high, middle, low = -special.ndtri([sampled.pf_low, sampled.pf, sampled.pf_high])
    with np.errstate(invalid="ignore"):  # three standard errors, so that false alarms are rare
        is_too_high = beta - middle > max(1.5 * (high - middle), _TOO_HIGH)
        is_too_low = middle - beta > max(1.5 * (middle - low), _TOO_LOW)
    return is_too_high or is_too_low


def form(limit: LimitState) -> dict[str, Any]:
    """β, α and the design point of each time. α is positive for an input that resists."""
    count = len(limit.labels)
    beta = np.empty(count)
    sampled_beta = np.empty(count)
    direction = np.empty((count, limit.size))
    # FORM has no seed: the same problem always gets the same answer.
    for finder in finders(limit, list(range(count)), np.random.default_rng(0), gain=0.01):
        check = ImportanceSampler(finder)
        for time_index in finder.time_indices:
            sampled = check.estimate(time_index, _CHECK_COV, limit.effort.budget // 10, may_skip=False)
            point, is_corner = _design_point(limit, time_index, finder.found, finder.sign[time_index])
            beta[time_index] = point.beta
            sampled_beta[time_index] = -special.ndtri(sampled.pf)
            direction[time_index] = point.direction
            if _disagrees(point.beta, sampled):
                found = (
                    f"gives β = {point.beta:.2f}{limit.labels[time_index]}, but sampling {sampled_beta[time_index]:.2f}"
                )
                if is_corner:
                    raise NoDesignPoint(f"{found}: the margin has a jump or a corner at {limit.shown(point.point)}")
                reason = "the failure surface is curved, or has several regions"
                limit.doubts.append(f"FORM {found}: {reason}. Use method='auto'.")
    values = limit.sampler.values(beta[:, None] * direction)
    # With correlation, α belongs to the inputs themselves and not to the order of the Cholesky factor.
    alpha = -direction if limit.sampler.root is None else -direction @ np.linalg.inv(limit.sampler.root)
    return {
        "pf": special.ndtr(-beta),
        "beta": beta,
        "is_bound": np.zeros(count, bool),
        "sampled_beta": sampled_beta,
        "alpha": alpha / np.linalg.norm(alpha, axis=1, keepdims=True),
        "design_point": np.column_stack([values[name] for name in limit.sampler.names]),
    }
