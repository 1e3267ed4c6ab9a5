"""One of every built-in member and ready section, with a load that it carries for a while."""

import fireprob as fp

d, m, s = fp.distributions, fp.members, fp.sections

SQUARE = m.bar_row(2, 20, 45, 45, 255) + m.bar_row(2, 20, 255, 45, 255)
SPRAY = fp.heat.Layer(20, fp.heat.Material(0.12, 1100, 550))
_REINFORCED = {"yield_strength": 500, "concrete_strength": 30}
_COLUMN = {"length": 3000, "eccentricity": 15, "concrete_strength": 30}
_PROFILE = {"profile_strength": 355, **_COLUMN}
_ROW = m.bar_row(3, 20, 45, 45, 255)

# name: (a function that makes the member, the mean load)
MEMBERS = {
    "slab": (lambda: m.Slab(thickness=200, cover=30, bar_diameter=10, steel_area=785, **_REINFORCED), 40),
    "insulation": (lambda: m.Insulation(thickness=100), 20),
    "beam": (lambda: m.Beam(width=300, height=500, bars=_ROW, **_REINFORCED), 120),
    "column": (lambda: m.Column(width=300, height=300, bars=SQUARE, yield_strength=500, **_COLUMN), 900),
    "bare steel beam": (lambda: m.SteelBeam(section="IPE300", yield_strength=355), 20),
    "steel column": (lambda: m.SteelColumn(section="HEB180", length=2450, yield_strength=355, protection=SPRAY), 900),
    "filled tube": (lambda: m.Column(section=s.filled_tube(273, 6.3), **_PROFILE), 250),
    "round column": (
        lambda: m.Column(section=s.circle(300), bars=m.bar_ring(6, 20, 105), yield_strength=500, **_COLUMN),
        700,
    ),
    "tee": (lambda: m.Beam(section=s.tee(600, 400, 200, 100), bars=m.bar_row(2, 20, 45, 245, 355), **_REINFORCED), 60),
    "encased": (lambda: m.Column(section=s.encased(m.ISection.named("HEB140"), 240, 240), **_PROFILE), 900),
    "partly encased": (lambda: m.Column(section=s.partly_encased(m.ISection.named("HEB180")), **_PROFILE), 300),
}
