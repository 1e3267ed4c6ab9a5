"""The plain solvers of ``equations``, set up for a fire and for layers."""

import numpy as np

from fireprob.equations import slab_temperatures, steel_temperatures


def eurocode_heat(t):
    if t < 600:
        return 425 + 0.773 * t - 1.69e-3 * t**2 + 2.22e-6 * t**3
    return 666 + 13002 / (738 - t) if t < 735 else 545 + 17820 / (t - 731) if t < 900 else 650


def increments(factor, fire, time, layer=None, heat=eurocode_heat, step=0.5):
    """Eqs. 4.25 and 4.27 as printed: temperatures and maxima so far. ``layer`` is mm, and (k, c, ρ)."""
    minutes = np.linspace(0, max(time), round(60 * max(time) / step) + 1)
    names = "thickness", "conductivity", "specific_heat", "density"
    protection = layer and dict(zip(names, (layer[0], *layer[1]), strict=True))
    gas = fire.temperature(minutes).values
    steel = steel_temperatures(minutes, gas, factor, heat, protection, convection=fire.convection)
    return np.interp(time, minutes, steel), np.interp(time, minutes, np.maximum.accumulate(steel))


def conduction(layers, fire, time, back=9):
    """Through layers of (mm, cells, k(T), ρc(T)). Returns each node's mm, and °C over (time, node)."""
    depth = np.r_[0, np.concatenate([np.full(cells, mm / cells) for mm, cells, *_ in layers]).cumsum()]
    ends = np.cumsum([cells for _, cells, *_ in layers])[:-1]
    minutes = np.union1d(np.linspace(0, max(time), 20_001), time)

    def by_cell(which):
        return lambda t: np.concatenate(
            [np.full(part.shape, layer[which](part)) for layer, part in zip(layers, np.split(t, ends), strict=True)]
        )

    gas = fire.temperature(minutes).values
    found = slab_temperatures(
        minutes, gas, depth, by_cell(2), by_cell(3), 1, convection=fire.convection, unexposed=back
    )
    return depth, found[np.searchsorted(minutes, time)]
