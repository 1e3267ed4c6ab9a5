"""The one door to PyMC and ArviZ, whose interfaces differ between PyMC 5 and 6. Slow to import, so import it late."""

from __future__ import annotations

import logging
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import xarray as xr
from scipy import optimize

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)  # ArviZ 0.23 announces its successor once a day
    import arviz as az
    import pymc as pm
    import pytensor
    import pytensor.tensor as pt
    from pytensor.graph.op import Op

from .checks import Array
from .runtime import progress_enabled

__all__ = ["Op", "diagnostics", "pm", "pt", "sample_density", "sample_options", "sampling", "trace_figure"]

LogDensity = Callable[[Array], tuple[float, Array]]  # from a point to the logarithm of a density, and its gradient


@contextmanager
def _quiet() -> Iterator[None]:
    logger = logging.getLogger("pymc")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings(), np.errstate(invalid="ignore", over="ignore"):
            warnings.filterwarnings(
                "ignore", message=".*(object mode|Potentials|fork|More chains|experimental feature|link to a BLAS).*"
            )
            yield
    finally:
        logger.setLevel(level)


@contextmanager
def _interruptible() -> Iterator[Callable[..., None]]:
    """PyMC swallows an interrupt and returns what it has, and PyTensor turns one into another error."""
    previous = signal.getsignal(signal.SIGINT)
    interrupts: list[Any] = []

    def stay_stopped(**_: Any) -> None:
        if interrupts:
            raise KeyboardInterrupt

    if threading.current_thread() is not threading.main_thread() or previous is not signal.default_int_handler:
        yield stay_stopped
        return

    def note(*arguments: Any) -> None:
        interrupts.append(arguments)
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, note)
    try:
        yield stay_stopped
    finally:
        signal.signal(signal.SIGINT, previous)
        if interrupts:
            raise KeyboardInterrupt from None


@contextmanager
def sampling(model: Any) -> Iterator[Callable[..., None]]:
    """Enter a model to sample it, with PyMC's chatter silenced and Ctrl-C working.

    It yields a ``callback`` for ``pm.sample``, which would otherwise go on with its next chain after Ctrl-C.
    """
    with _interruptible() as callback, model, _quiet():
        yield callback


def sample_options(chains: int, seed: int, cores: int = 1) -> dict[str, Any]:
    """For ``pm.sample`` and ``pm.sample_smc``. The caller judges convergence, by ``diagnostics``."""
    return {
        "chains": chains,
        "cores": cores,
        "random_seed": seed,
        "progressbar": progress_enabled(),
        "compute_convergence_checks": False,
    }


class _LogDensity(Op):
    itypes = (pt.dvector,)
    otypes = (pt.dscalar, pt.dvector)

    def __init__(self, function: LogDensity) -> None:
        self.function = function

    def perform(self, node: Any, inputs: list[Array], outputs: list[Any]) -> None:
        value, outputs[1][0] = self.function(inputs[0])
        outputs[0][0] = np.asarray(value)

    def L_op(self, inputs: list[Any], outputs: list[Any], gradients: list[Any]) -> list[Any]:
        return [gradients[0] * outputs[1]]


def _normal_approximation(log_density: LogDensity, start: Array) -> tuple[Array, Array]:
    """The mode, and as columns the principal axes there, each one standard deviation long but at most 1."""
    mode = optimize.minimize(lambda point: tuple(-each for each in log_density(point)), start, jac=True).x
    hessian = optimize.approx_fprime(mode, lambda point: -log_density(point)[1], 1e-6)
    curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    return mode, axes / np.sqrt(np.maximum(curvatures, 1))


def sample_density(log_density: LogDensity, start: Array, draws: int, seed: int) -> Array:
    """Draws by NUTS over (chain, draw, unknown), in two chains. The unknowns are unbounded, with priors about 1 wide.

    A function in NumPy leaves PyTensor nothing to compile, which would take most of a minute. And along the axes of
    the normal approximation the sampler needs little tuning and few steps.
    """
    with np.errstate(invalid="ignore"):
        mode, axes = _normal_approximation(log_density, start)

    def along_axes(point: Array) -> tuple[float, Array]:
        value, gradient = log_density(mode + axes @ point)
        return value, gradient @ axes

    with pytensor.config.change_flags(mode="FAST_COMPILE", cxx=""), sampling(pm.Model()):
        point = pm.Flat("point", shape=mode.size)
        pm.Potential("density", _LogDensity(along_axes)(point)[0])
        trace = pm.sample(draws, tune=300, target_accept=0.9, **sample_options(2, seed))
    return mode + trace["posterior"]["point"].values @ axes.T


def diagnostics(posterior: xr.Dataset) -> dict[str, list[float]]:
    """For each variable in turn; the worst value where it has several."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        measures = {
            "r_hat": (az.rhat(posterior), np.max),
            "ess_bulk": (az.ess(posterior, method="bulk"), np.min),
            "ess_tail": (az.ess(posterior, method="tail"), np.min),
        }
    return {
        key: [float(worst(found[name].values)) for name in posterior.data_vars]
        for key, (found, worst) in measures.items()
    }


def trace_figure(posterior: xr.Dataset) -> Any:
    """ArviZ's trace plot, as a matplotlib figure that pyplot no longer holds."""
    import matplotlib.pyplot as plt

    size = (10, 1.7 * len(posterior.data_vars))
    if az.__version__.startswith("0."):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Passing a dict or None as alias_mapping")  # by ArviZ, to matplotlib 3.11
            figure = az.plot_trace(posterior, figsize=size, backend="matplotlib", show=False)[0, 0].figure
    else:
        plot = az.plot_trace_dist(
            xr.DataTree.from_dict({"posterior": posterior}), backend="matplotlib", figure_kwargs={"figsize": size}
        )
        figure = plot.viz["figure"].item()
    plt.close(figure)
    figure.set_layout_engine("constrained")
    return figure
