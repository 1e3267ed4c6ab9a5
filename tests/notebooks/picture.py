"""Takes the README's picture: the slab explorer in JupyterLab, with a pinned curve and the cover dragged."""

import tempfile
from pathlib import Path

from tests.notebooks.browser import chromium, drag, jupyterlab, let_go, run_cells

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, jupyterlab(Path(home)) as lab, chromium() as page:
        panel = run_cells(page, lab, "import fireprob as fp\nfp.widgets.slab_explorer()").first
        panel.get_by_text("Pin the curves").click()
        drag(panel, 0, [0.625], 1)
        let_go(panel)
        panel.screenshot(path=Path(__file__).parents[2] / "docs" / "explorer.png")
