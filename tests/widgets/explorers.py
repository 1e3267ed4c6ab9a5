from pathlib import Path

import numpy as np

import fireprob as fp

d = fp.distributions


DATA = Path(__file__).parents[2] / "notebooks" / "data"


def _field_explorer():
    beam, fire = fp.papers.beam_inputs()
    return fp.widgets.field_explorer(fp.heat.section(300, 600, fire, np.arange(0, 181, 5)).temperature, beam.bars)


def _furnace_explorer():
    log = fp.io.read_temperatures(DATA / "furnace_aci216_slab.csv", where={"aggregate": "siliceous"})
    return fp.widgets.furnace_explorer(log, fp.fires.astm_e119(), thickness=180)


def upload(panel, name, content):
    panel.controls["file"].value = ({"name": name, "size": len(content), "content": memoryview(content)},)


def _fit_upload():
    panel = fp.widgets.fit_upload()
    upload(panel, "tests.csv", (DATA / "synthetic_conductivity.csv").read_bytes())
    return panel


def tie():
    """A member of a user's own, its fire and its load."""
    member = fp.members.Custom(
        lambda bar, strength, retention: 0.785 * strength * retention(bar),
        heating=fp.heat.InSlab(thickness=200, points={"bar": d.normal(40, 5)}),
        inputs={"strength": d.lognormal(560, 30), "retention": "en1992.yield_strength.hot_rolled"},
        units="kN",
    )
    return member, fp.fires.iso834(), d.gumbel(180, 25)


def _column_explorer():
    """That of the columns notebook."""
    bars = [bar for y in (45, 255) for bar in fp.members.bar_row(2, 20, y, 45, 255)]
    scatter = {"cover": d.normal(35, 5), "yield_strength": d.lognormal(560, 30)}
    column = fp.members.Column(
        width=300,
        height=300,
        length=3000,
        eccentricity=15,
        bars=bars,
        concrete_strength=d.lognormal(38, 5.7),
        **scatter,
    )
    ranges = {"length": (1000, 6000), "eccentricity": (0, 100), "cover": (20, 60), "permanent": (300, 1500)}
    return fp.widgets.explorer(column, fp.fires.iso834(), d.normal(700, 70), time=range(0, 121, 30), at=90, **ranges)


def _steel_explorer():
    """That of the steel notebook."""
    column = fp.members.SteelColumn(
        section="HEB180",
        length=2450,
        yield_strength=400,
        yield_retention="karaki2022.ms.yield_strength",
        modulus_retention="karaki2022.ms.elastic_modulus",
        protection=fp.heat.Layer(d.normal(20, 2), fp.heat.Material(0.12, 1100, 550)),
    )
    load = fp.members.Load(d.normal(450, 45), d.gamma(60, 57), d.lognormal(1, 0.1), d.lognormal(1, 0.1))
    ranges = {"protection_thickness": (10, 40), "length": (1000, 5000), "permanent": (200, 800)}
    return fp.widgets.explorer(column, fp.fires.iso834(), load, time=120, at=90, **ranges)


EXPLORERS = {
    "slab": fp.widgets.slab_explorer,
    "cracking": fp.widgets.cracking_explorer,
    "models": fp.widgets.model_browser,
    "field": _field_explorer,
    "furnace": _furnace_explorer,
    "beam": fp.widgets.beam_explorer,
    "postfire": fp.widgets.postfire_explorer,
    "rating": lambda: fp.widgets.rating_explorer(
        fp.members.SteelBeam(
            section="IPE300", yield_strength=355, protection=fp.heat.Layer(30, fp.heat.Material(0.12, 1100, 550))
        )
    ),
    "fit": _fit_upload,
    "column": _column_explorer,
    "steel": _steel_explorer,
    "tie": lambda: fp.widgets.explorer(*tie(), bar=(20, 60), strength=None, permanent=(100, 300, 10)),
}
