"""Pictures a second in Chromium while the mouse drags a slider to both ends, and the wait for the final one.

The kernel has one CPU. The pictures are also given as a multiple of those of a plain ``Panel``, which draws a whole
figure each time, and the wait in U, the time of ``heat.slab`` for 10,000 slabs in random fires on that CPU.

Arguments: names of explorers; ``all`` to drag every slider; ``shared`` to put the browser and server on that CPU too.
"""

import os
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from tests.notebooks.browser import chromium, drag, jupyterlab, let_go, run_cells

SECONDS = 3
# The first slider of each, and the one that costs most.
SLIDERS = {
    "slab": [0, 1],
    "cracking": [0],
    "models": [0],
    "field": [0],
    "furnace": [0],
    "beam": [0, 2],
    "postfire": [0],
    "tie": [0],
    "rating": [0],
    "column": [0, 2],
    "steel": [0, 1],
}
START = """import os, sys
for thread in os.listdir("/proc/self/task"):
    os.sched_setaffinity(int(thread), [{cpu}])
sys.path.insert(0, {root!r})
import fireprob as fp
from tests.benchmarks.waits import unit
from tests.widgets.explorers import EXPLORERS
print("U =", unit()[0])"""
PLAIN = """def draw(minutes):
    return fp.plot.lines(fp.heat.slab(200, fp.fires.iso834(), minutes).temperature)
fp.widgets.Panel(draw, minutes=fp.widgets.slider("Time (min)", 60, 10, 240))"""


def measure(panel, number):
    """Pictures a second, the longest gap between two in s, and the s from letting go to the last."""
    times = [0, *drag(panel, number, (0.95, 0.05, 0.5), SECONDS), SECONDS]
    during = sorted(each for each in times if each <= SECONDS)
    gap = max(later - earlier for earlier, later in pairwise(during))
    return (len(during) - 2) / SECONDS, gap, max(let_go(panel)[-1] - SECONDS, 0)


if __name__ == "__main__":
    cpu, names = min(os.sched_getaffinity(0)), [name for name in SLIDERS if name in sys.argv] or list(SLIDERS)
    if "shared" in sys.argv:
        os.sched_setaffinity(0, [cpu])
    cells = [START.format(cpu=cpu, root=str(Path(__file__).parents[2])), PLAIN]
    cells += [f"EXPLORERS[{name!r}]()" for name in names]
    with tempfile.TemporaryDirectory() as home, jupyterlab(Path(home)) as lab, chromium() as page:
        panels = run_cells(page, lab, *cells)
        panels.nth(len(names)).get_by_text("Copy the Python").wait_for()
        unit = float(page.locator(".jp-OutputArea-output").first.inner_text().removeprefix("U ="))
        plain, _, _ = measure(panels.first, 0)
        print(f"U is {unit:.2f} s, and a plain Panel gives {plain:.1f} pictures a second.")
        print(f"{'':42}pictures/s  over plain  longest gap (s)  final after (s)  in U")
        for index, name in enumerate(names, 1):
            panel = panels.nth(index)
            for number in range(panel.locator(".noUi-base").count()) if "all" in sys.argv else SLIDERS[name]:
                rate, gap, last = measure(panel, number)
                label = panel.locator(".widget-slider .widget-label").nth(number).inner_text()
                figures = f"{rate:10.1f} {rate / plain:11.1f} {gap:16.2f} {last:16.2f} {last / unit:5.2f}"
                print(f"{name:9} {label:31} {figures}", flush=True)
                panel.get_by_text("Reset").click()
                let_go(panel)
