"""Each thing to try in a notebook, done as its words say. By the start of the notebook's name:

- the words, with ``#`` for the number that they promise;
- what gives that number, in the notebook's kernel;
- how far off it may be, for a reader to whom the words say "about".

``moved`` is the explorer with some controls set, and ``edited`` the variables after a cell was changed and run.
"""

SUGGESTIONS = {
    "00": [
        (r"It starts at $\beta \approx #$ after 120 min", "beta(cover=35)", 0.15),
        (r"25 mm.** The bars run hotter, and $\beta$ falls to about #", "beta(cover=25)", 0.15),
        (r"$\beta$ rises only to about #, for a quarter more", "beta(thickness=250)", 0.15),
    ],
    "01": [
        (r"$\beta$ jumps to about #", "beta(thermal='eurocode')", 0.15),
        (r"worse off: $\beta$ falls to about #", "beta(moisture=0)", 0.15),
    ],
    "02": [
        (r"$\gamma$ climbs from # to", "moved(k=1.65).result.gamma", 0.01),
        ("to about #, and the resistance takes", "moved(cov_strain=0.2).result.gamma", 0.05),
    ],
    "03": [("from about 1 to about #", "moved(temperature=700).result.median()", 0.05)],
    "04": [
        ("at first about # min", "said('about # min', cover=30)", 2),
        ("falls to about the paper's # min", "said('about # min', load=360)", 3),
        ("It is at about # min", "passes(500, heat.sel(x=50, y=40))", 4),
        ("about # min more", "passes(500, heat.sel(x=150, y=40)) - passes(500, heat.sel(x=50, y=40))", 5),
    ],
    "05": [
        ("a capacity of about # kNm/m", "said('capacity: #', depth=65)", 1),
        ("prior, and the capacity to about #", "said('capacity: #', use_damaged=False, use_undamaged=False)", 1),
        ("the capacity drops to about #", "said('capacity: #', depth=90)", 1),
    ],
    "06": [
        (r"with $\beta$ near #", "beta(bar_depth=40)", 0.15),
        (r"depth to # mm.** $\beta$ reaches the target", "needed.bar", 1),
    ],
    "07": [
        ("shrinks only to # K", "moved(conductivity=1).result.bias", 1),
        ("With no moisture the bias is # K", "moved(moisture=0).result.bias", 1),
        ("brings the bias to # K", "moved(depth_error=-5).result.bias", 1),
    ],
    "08": [
        (r"It starts with $\beta \approx #$", "beta(cover=35)", 0.15),
        (r"move outwards, and $\beta$ falls to about #", "beta(cover=20)", 0.15),
        (r"do not change, but $\beta$ falls to about #", "beta(length=4000)", 0.15),
        (r"side eccentricity.** $\beta$ falls to about #", "beta(side_eccentricity=30)", 0.15),
    ],
    "09": [
        (r"at $\beta \approx #$ after 90 min", "beta(length=2450)", 0.15),
        (r"cooler, and $\beta$ rises to about #", "beta(protection_thickness=25)", 0.15),
        (r"the same, but $\beta$ falls to about #", "beta(length=4000)", 0.15),
        (r"$\beta$ rises only to about #", "beta(yield_strength=500)", 0.15),
    ],
    "10": [
        ("and R90 becomes R#", "moved(protection='sprinklers').result.rating", 0),
        ("to about # min.\n", "moved(windows=10).result.equivalent_time", 3),
        ("and it needs R#", "moved(use='dwelling').result.rating", 0),
    ],
    "11": [
        (r"$\beta$ at 45 min is about #", "beta(length=3000)", 0.15),
        (r"$\beta$ rises to about #", "beta(length=2000)", 0.2),
        (r"$\beta$ falls to about #", "beta(eccentricity=40)", 0.2),
    ],
    "primer_1": [
        ("the resistance falls to about # kNm/m", "edited('cover=20', 'cover=10')['burnt'].resistance.min()", 1),
        ("peak at only about # °C", "edited('natural', 'airy', 'thin_cover =')['bar'].max()", 10),
    ],
    "primer_2": [
        ("6^2} = #$", "-stats.norm.ppf(edited('normal(45, 8, size', 'normal(45, 4, size')['fails'].mean())", 0.15),
        ("the target rises to #", "fp.risk.target_beta(fire_probability=0.055).beta", 0.005),
    ],
    "primer_3": [("should give about #", "(result.steel_temperature.sel(time=120) > 500).mean()", 0.02)],
}
