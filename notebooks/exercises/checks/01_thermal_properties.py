from dataclasses import replace

import numpy as np

import fireprob as fp
from fireprob.exercises import Given, Prediction, Task

GIVEN = {
    "cover": Given(range(15, 26), "mm", "Cover of the bars"),
    "steel_area": Given([524, 628, 785, 982], "mm²/m", "Area of the bars"),
    "time": Given([90, 105, 120], "min", "Time in the standard fire"),
}


def tasks(given):
    def bar(radius=5):
        return fp.heat.slab(200, fp.fires.iso834(), given.time, given.cover + radius).temperature.item()

    def kept(radius=5):
        return np.interp(bar(radius), [400, 500, 600, 700, 800], [1, 0.78, 0.47, 0.23, 0.11])

    def moment(kept, cover=given.cover):
        force = kept * 500 * given.steel_area
        return force * (195 - cover - force / 60_000) / 1e6

    def without_block():
        return kept() * 500 * given.steel_area * (195 - given.cover) / 1e6

    def change():
        return moment(1, given.cover + 10) - moment(1)

    def beta(thermal="probabilistic", cover=given.cover):
        slab, fire, load = fp.papers.slab_inputs(thermal)
        return fp.reliability.analyse(replace(slab, cover=cover), fire, load, given.time, seed=1).beta.item()

    def scattering():
        return beta(cover=fp.distributions.beta(given.cover, 5, given.cover - 15, given.cover + 15))

    return {
        "1.1": Prediction(lambda: "falls" if change() < 0 else "rises", ("rises", "falls", "stays"), settled_by="1.4"),
        "1.2": Task(
            bar,
            3,
            "The depth runs from the heated face to the bars' axis, in mm. The time is in min.",
            {
                "That is at the cover. The axis lies half a bar deeper.": lambda: bar(0),
                "That is at the bars' far side. Add their radius, not their diameter.": lambda: bar(10),
            },
        ),
        "1.3": Task(
            lambda: moment(kept()),
            0.3,
            "Interpolate k_y at the temperature of task 1.2, then find F in N, d in mm, and M_R.",
            {
                "That is the cold capacity. Reduce f_y by k_y.": lambda: moment(1),
                "d ends at the bars' axis, so take off their radius too.": lambda: moment(kept(), given.cover - 5),
                "The lever ends in the middle of the concrete block. Take F / (2 w f_c) off d.": without_block,
            },
        ),
        "1.4": Task(
            change,
            0.1,
            "At time 0, take the capacity with more cover less that of `slab`. The thickness stays 200 mm.",
            {
                "The sign is reversed. Take the new capacity less the old.": lambda: -change(),
                "That is the new capacity. Subtract the old one.": lambda: moment(1, given.cover + 10),
            },
        ),
        "1.6": Task(
            beta,
            0.08,
            "Analyse the paper's slab under the paper's load, with your cover and at your time.",
            {
                "That is with the Eurocode's concrete. Give the probabilistic one's β.": lambda: beta("eurocode"),
                "That is with a cover that still scatters. Give yours as one number.": scattering,
                "That is with the paper's cover. Put in yours.": lambda: (
                    fp.papers.slab_example(time=given.time, seed=1).beta
                ),
            },
        ),
    }
