"""Plain calculations of a pinned column, which share no fibres and no numerics with ``members.Column``.

The tables and laws are typed in from EN 1992-1-2:2004 (read second-hand), for siliceous concrete and hot-rolled bars.
Compression is positive.
"""

import numpy as np
import shapely
from scipy import linalg, optimize
from shapely import affinity

import fireprob as fp
from fireprob import equations

FACES = ("bottom", "top", "left", "right")
GRID = [20, *range(100, 1201, 100)]
CONCRETE = [1, 1, 0.95, 0.85, 0.75, 0.6, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01, 0]
PEAK = [0.0025, 0.004, 0.0055, 0.007, 0.01, 0.015, *[0.025] * 7]
ULTIMATE = [0.02, 0.0225, 0.025, 0.0275, 0.03, 0.0325, 0.035, 0.0375, 0.04, 0.0425, 0.045, 0.0475, 0.0475]
YIELD = [1, 1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 1e-9]
PROPORTIONAL = [1, 1, 0.81, 0.61, 0.42, 0.36, 0.18, 0.07, 0.05, 0.04, 0.02, 0.01, 1e-9]
MODULUS = [1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.07, 0.04, 0.02, 1e-9]


def concrete_expansion(t):
    return np.minimum(-1.8e-4 + 9e-6 * t + 2.3e-11 * t**3, 0.014)


def steel_expansion(t):
    return np.select([t <= 750, t <= 860], [-2.416e-4 + 1.2e-5 * t + 0.4e-8 * t**2, 0.011], -6.2e-3 + 2e-5 * t)


def concrete_stress(strain, t, strength):
    peak, ultimate = np.interp(t, GRID, PEAK), np.interp(t, GRID, ULTIMATE)
    ratio = np.maximum(strain, 0) / peak
    shape = np.where(ratio < 1, 3 * ratio / (2 + ratio * ratio * ratio), (ultimate - strain) / (ultimate - peak))
    return strength * np.interp(t, GRID, CONCRETE) * np.maximum(shape, 0)


def steel_stress(strain, t, strength):
    top, limit = strength * np.interp(t, GRID, YIELD), strength * np.interp(t, GRID, PROPORTIONAL)
    modulus = 200_000 * np.interp(t, GRID, MODULUS)
    size, span = np.abs(strain), 0.02 - limit / modulus
    c = (top - limit) ** 2 / (span * modulus - 2 * (top - limit))
    a2, b2 = span * (span + c / modulus), c * span * modulus + c**2
    ellipse = limit - c + np.sqrt(b2 / a2 * np.maximum(a2 - np.maximum(0.02 - size, 0) ** 2, 0))
    return np.sign(strain) * np.where(size * modulus < limit, size * modulus, ellipse)


def temperatures(width, height, bars, fire, time, exposed=FACES, cell=5):
    """The highest so far: of the cells over (time, row, column), and of the bars over (time, bar)."""
    x, y = ((np.arange(count := round(size / cell)) + 0.5) * size / count for size in (width, height))
    at_x, at_y = np.r_[x, [bar.x for bar in bars]], np.r_[y, [bar.y for bar in bars]]
    heat = fp.heat.section(width, height, fire, time, x=np.unique(at_x), y=np.unique(at_y), exposed=exposed)
    field = heat.max_temperature.sel(x=at_x, y=at_y).transpose("time", "y", "x").values
    return field[:, : y.size, : x.size], np.diagonal(field[:, y.size :, x.size :], axis1=1, axis2=2)


def cut_up(column, cell=5):
    """x, y and area of its concrete, then of its structural steel, from the centroid; and the section."""
    section = column.section
    if section is None:
        box = shapely.box(0, 0, column.width, column.height)
        corners = shapely.get_coordinates(box)  # from the lower right, anticlockwise
        sides = zip(("right", "top", "left", "bottom"), corners, corners[1:], strict=False)
        unheated = [shapely.LineString(ends) for face, *ends in sides if face not in column.exposed]
        section = fp.sections.Section([(box, "concrete")], unheated)
    left, bottom, right, top = section.outline.bounds
    x = np.linspace(left, right, round((right - left) / cell) + 1)
    y = np.linspace(bottom, top, round((top - bottom) / cell) + 1)[:, None]
    cells = shapely.box(x[:-1], y[:-1], x[1:], y[1:]).ravel()
    found = []
    for material in ("concrete", "steel"):
        shape = shapely.Polygon()
        for part, made_of in section.parts:  # a later part lies over an earlier one
            shape = shape | part if made_of == material else shape - part
        shapely.prepare(shape)
        pieces = cells[shapely.intersects(shape, cells)]
        is_cut = ~shapely.contains(shape, pieces)
        pieces[is_cut] = shapely.intersection(pieces[is_cut], shape)
        pieces = pieces[shapely.area(pieces) > 0.05]
        found.append(np.vstack([shapely.get_coordinates(shapely.centroid(pieces)).T, shapely.area(pieces)]))
    return *found, section


class HotColumn:
    """A column's fibres at these times. Fibres of one row, and of about one temperature, are merged."""

    def __init__(self, column, fire, times):
        self.column = column
        concrete, profile, section = cut_up(column)
        bars = np.array([(bar.x, bar.y, np.pi / 4 * bar.diameter**2) for bar in column.bars]).reshape(-1, 3).T
        self.groups = [concrete, profile, bars]
        places = np.hstack(self.groups)[:2].T.tolist()
        heat = fp.heat.field(section, fire, times, points={str(n): tuple(at) for n, at in enumerate(places)})
        ends = np.cumsum([each.shape[1] for each in self.groups])[:-1]
        self.heat = np.split(heat.max_temperature.transpose("time", "point").values, ends, axis=1)
        self.centroid = section.outline.centroid.coords[0]

    def _merged(self, group, time, axis, like):
        places, heat = self.groups[group], self.heat[group]
        keys = np.c_[np.round((places[axis] - self.centroid[axis]) / 9), np.round(np.sqrt(heat[like]))]
        label = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
        area = np.bincount(label, places[2])
        level, heat = (np.bincount(label, places[2] * each) / area for each in (places[axis], heat[time]))
        return np.array([level - self.centroid[axis], area, heat]).reshape(3, -1)

    def fibres(self, time, axis=1, like=None):
        """Levels, areas and the function of stress at this index of time; merged as they are at the index ``like``."""
        column = self.column
        concrete, profile, bars = (
            self._merged(group, time, axis, time if like is None else like) for group in range(3)
        )
        concrete = np.hstack([concrete, bars * [[1], [-1], [1]]])  # less what the bars displace
        steel = np.hstack([profile, bars])
        counts = [profile.shape[1], bars.shape[1]]
        strength = np.repeat([column.profile_strength or 0, column.yield_strength or 0], counts)
        modulus = np.repeat([210_000, 200_000], counts)
        kept = [np.interp(steel[2], GRID, table) for table in (YIELD, PROPORTIONAL, MODULUS)]
        law = equations.steel_law(strength * kept[0], strength * kept[1], modulus * kept[2])
        kept, peak, ultimate = (np.interp(concrete[2], GRID, table) for table in (CONCRETE, PEAK, ULTIMATE))
        expansion = np.r_[concrete_expansion(concrete[2]), steel_expansion(steel[2])]

        def stress(strain):
            of_concrete, of_steel = np.split(strain + expansion, [kept.size], axis=-1)
            in_concrete = equations.concrete_stress(of_concrete, column.concrete_strength * kept, peak, ultimate)
            return np.concatenate([in_concrete, equations.steel_stress(of_steel, law)], axis=-1)

        return *np.hstack([concrete, steel])[:2], stress

    def resistance(self, time=0, axes=(1,)):
        """In kN: the least over these axes, one at a time, and both ways of the imperfection."""
        column = self.column
        reach = column.length / 400 if column.imperfection is None else column.imperfection
        found = []
        for axis in axes:
            middle = (column.side_eccentricity, column.eccentricity)[axis]
            fibres = self.fibres(time, axis)
            found += [
                equations.column_resistance(*fibres, column.length, end) for end in {middle - reach, middle + reach}
            ]
        return min(found)

    def falls_at(self, load, eccentricity, stations=7):
        """The first index of time at which it collapses under this load in kN, held from the start; None if never.

        From its shape at the last time it moves downhill in energy, by Newton's method with every stiffness positive.
        """
        share = np.r_[0.5, np.ones(stations - 2), 0.5] / (stations - 1)
        size = np.ptp(self.groups[0][1])
        z = np.linspace(0, self.column.length / 2, stations) / size
        # The ends come closer by axial · state + state · bowing · state / 2, over the length.
        axial = np.kron(share, [1, 0])
        bowing = np.kron(np.minimum.outer(z, z) * z[-1] * np.outer(share, share), np.diag([0, 1]))
        state = np.zeros(2 * stations)
        for time in range(len(self.heat[0])):
            levels, areas, stress = self.fibres(time, like=-1)
            places = np.array([np.ones_like(levels), (levels - eccentricity) / size])

            def imbalance(state, places=places, stress=stress, areas=areas):
                carried = share[:, None] * (stress(state.reshape(-1, 2) @ places) * areas @ places.T)
                return carried.ravel() - 1e3 * load * (axial + bowing @ state)

            for _ in range(400):
                strains, unbalanced = state.reshape(-1, 2) @ places, imbalance(state)
                slopes = (stress(strains + 1e-7) - stress(strains)) / 1e-7 * areas * share[:, None]
                stiffness = linalg.block_diag(*(places * slopes[:, None]) @ places.T) - 1e3 * load * bowing
                values, modes = np.linalg.eigh(stiffness)
                step = -modes @ (unbalanced @ modes / (abs(values) + 100))
                step *= min(1, 5e-4 / abs(step).max())
                while imbalance(state + step) @ step > -0.5 * unbalanced @ step and abs(step).max() > 1e-8:
                    step /= 2
                state = state + step
                if abs(step).max() < 1e-7 or abs(strains).max() > 0.1:
                    break
            if abs(step).max() >= 1e-7:
                return time
        return None


KINDS = ("tube", "square tube", "tube with bars", "encased", "partly encased", "round", "rectangle")


def _profile(rng, cover):
    """An I-section that bends about its weak axis."""
    bare = fp.sections.partly_encased(fp.members.ISection.named(f"HEB{rng.choice([160, 200, 260, 300])}"))
    steel = affinity.rotate(shapely.union_all([part for part, made_of in bare.parts if made_of == "steel"]), 90)
    concrete = steel.envelope.buffer(cover, join_style="mitre") - steel
    return fp.sections.Section([*((each, "concrete") for each in shapely.get_parts(concrete)), (steel, "steel")])


def drawn_of_kind(rng, kind):
    """A column that fails by bending over its height. Its imperfection is within its eccentricity."""
    size, wall = round(rng.uniform(220, 450)), round(rng.uniform(4, 12), 1)
    given = {} if kind in ("round", "rectangle") else {"profile_strength": rng.choice([235, 275, 355, 460])}
    if kind in ("tube with bars", "round"):
        given["bars"] = fp.members.bar_ring(8, rng.choice([12, 16, 20]), size / 2 - rng.uniform(40, 55))
    if kind == "rectangle":
        width, axis, count = size + 10 * rng.integers(3, 20), rng.uniform(30, 60), rng.integers(2, 5)
        diameter = rng.choice([12, 16, 20, 25])
        bars = [bar for y in (axis, size - axis) for bar in fp.members.bar_row(count, diameter, y, axis, width - axis)]
        given |= {"width": width, "height": size, "bars": bars}
    elif kind == "square tube":
        core = shapely.box(wall, wall, size - wall, size - wall)
        given["section"] = fp.sections.Section([(core, "concrete"), (shapely.box(0, 0, size, size) - core, "steel")])
    elif "encased" in kind:
        given["section"] = _profile(rng, 0 if kind == "partly encased" else rng.integers(30, 70))
        size = given["section"].outline.length / 4
    else:
        given["section"] = fp.sections.circle(size) if kind == "round" else fp.sections.filled_tube(size, wall)
    if "bars" in given:
        given["yield_strength"] = rng.uniform(400, 600)
    length = size * np.exp(rng.uniform(np.log(5), np.log(25)))
    eccentricity = length / 400 + size * rng.choice([0, 0, rng.uniform(0, 0.05), rng.uniform(0, 0.3)])
    return fp.members.Column(
        length=length, eccentricity=eccentricity, imperfection=0, concrete_strength=rng.uniform(20, 50), **given
    )


def drawn_column(rng):
    """Any column, fire and time, with its resistance in kN by this module."""
    width, height, axis = rng.integers(20, 50) * 10, rng.integers(20, 60) * 10, rng.uniform(35, 60)
    sizes = rng.choice([12, 16, 20, 25], 2) if rng.random() < 0.3 else [rng.choice([12, 16, 20, 25])] * 2
    count = rng.integers(2, 4)
    bars = [
        bar
        for y, size in zip((axis, height - axis), sizes, strict=True)
        for bar in fp.members.bar_row(count, size, y, axis, width - axis)
    ]
    exposed = [FACES, FACES, ("bottom",), ("bottom", "left", "right"), ("left",), ("left", "bottom")][rng.integers(6)]
    length, fy, fc = rng.uniform(1000, 9000), rng.uniform(400, 600), rng.uniform(20, 50)
    eccentricity = rng.choice([0, rng.uniform(-0.15, 0.15), rng.uniform(-1, 1)]) * height
    natural = fp.fires.parametric(rng.uniform(0.03, 0.1), rng.uniform(400, 1200), 1300, 100, 360)
    fire, time = [fp.fires.iso834(), natural][rng.integers(2)], rng.choice([0, 15, 30, 60, 120, 240])
    column = fp.members.Column(
        width=width, height=height, bars=bars, exposed=exposed, length=length, eccentricity=eccentricity,
        yield_strength=fy, concrete_strength=fc,
    )  # fmt: skip
    return column, fire, time, HotColumn(column, fire, [time]).resistance(axes=(0, 1))


def biaxial_resistance(column, fire, time, direction, stations=7):
    """In kN, with the imperfection at this angle to the width. The force rises until no deflected shape exists."""
    width, height, length, bars = column.width, column.height, column.length, column.bars
    (cells,), (bar_heat,) = temperatures(width, height, bars, fire, [time], column.exposed, cell=10)
    x, y = np.meshgrid(*((np.arange(count) + 0.5) / count - 0.5 for count in cells.shape[::-1]))
    places = np.array([np.ones(cells.size), x.ravel(), y.ravel()])
    bar_places = np.array([(1, bar.x / width - 0.5, bar.y / height - 0.5) for bar in bars]).T
    areas, heat = np.array([np.pi / 4 * bar.diameter**2 for bar in bars]), cells.ravel()
    size = np.array([width, height])
    ends = ([0, column.eccentricity] + length / 400 * np.array([np.cos(direction), np.sin(direction)])) / size
    # w'' = −κ by central differences, from an end to the middle.
    second = np.diag(np.full(stations - 1, 2.0)) - np.eye(stations - 1, k=1) - np.eye(stations - 1, k=-1)
    second[-1, -2] = -2
    flexibility = np.pad(np.linalg.inv(second), (1, 0)) * (length / 2 / (stations - 1)) ** 2

    def imbalance(per_mille, force):
        strains = per_mille.reshape(-1, 3) / 1e3
        stress = concrete_stress(strains @ places + concrete_expansion(heat), heat, column.concrete_strength)
        at_bars = strains @ bar_places
        bar_stress = steel_stress(at_bars + steel_expansion(bar_heat), bar_heat, column.yield_strength)
        bar_stress -= concrete_stress(at_bars + concrete_expansion(bar_heat), bar_heat, column.concrete_strength)
        carried = stress @ places.T * width * height / cells.size + bar_stress * areas @ bar_places.T
        arms = np.column_stack([np.ones(stations), ends + flexibility @ strains[:, 1:] / size**2])
        return (carried / force - arms).ravel()

    state, force, growth = np.tile([-1e3 * steel_expansion(bar_heat).mean(), 0, 0], stations), 2e4, 0.3
    state = optimize.least_squares(imbalance, state, args=(force,)).x
    assert abs(imbalance(state, force)).max() < 1e-4
    while growth > 0.002:
        found = optimize.root(imbalance, state, args=(force * (1 + growth),))
        if abs(found.fun).max() < 1e-5:
            state, force = found.x, force * (1 + growth)
        else:
            growth /= 2
    return force / 1e3
