"""Each explorer in a real JupyterLab, on a laptop's screen. FIREPROB_SCREENSHOTS names a folder for pictures."""

import base64
import io
import os
from functools import partial
from pathlib import Path

import nbformat
import numpy as np
import psutil
import pytest
from PIL import Image

import fireprob as fp
from tests.notebooks.browser import (
    CHROMIUM,
    FIGURE,
    NOTEBOOK,
    chromium,
    close_notebook,
    command,
    drag,
    execute,
    hidden_parts,
    jupyterlab,
    let_go,
    open_notebook,
    run_cells,
)
from tests.notebooks.excerpt import explorer_cells
from tests.notebooks.kernels import LESSONS, assert_prepared

pytestmark = [pytest.mark.browser, pytest.mark.skipif(not CHROMIUM, reason="no chromium on the PATH")]
expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="module")
def browser_tab(lab):
    with chromium() as page:
        yield page


@pytest.fixture
def page(browser_tab):
    """It may ask nothing of another machine."""
    asked = []

    def note(request):
        asked.append(request.url)

    browser_tab.on("request", note)
    yield browser_tab
    browser_tab.remove_listener("request", note)
    assert not [url for url in asked if url.startswith("http") and "//127.0.0.1" not in url]


def upload(panel, path):
    with panel.page.expect_file_chooser() as chooser:
        panel.get_by_text("Upload test results").click()
    chooser.value.set_files(path)


def pixels(panel):
    """Of its figure, or None while it has none."""
    return panel.locator(FIGURE).evaluate_all("([figure]) => figure?.src ?? figure?.toDataURL()")


@pytest.mark.parametrize("notebook", LESSONS, ids=lambda each: each.name)
def test_a_lessons_panels_follow_the_user(notebook, lab, page, tmp_path):
    panels = run_cells(page, lab, *explorer_cells(notebook))
    expect(panels).to_have_count(notebook.read_text(encoding="utf-8").count("<Panel:"), timeout=60_000)
    for number, panel in enumerate(panels.all()):
        panel.scroll_into_view_if_needed()
        panel.get_by_role("status").wait_for(state="attached")
        takes_file = "temperature_column" in panel.inner_text()
        expect(panel.locator(FIGURE)).to_have_count(0 if takes_file else 1, timeout=60_000)
        before = pixels(panel)
        if takes_file:
            upload(panel, lab[1] / "data" / "synthetic_conductivity.csv")
            with page.expect_download() as download:
                panel.get_by_text("Download the model").click()
            download.value.save_as(tmp_path / "model.nc")
            assert fp.io.load(tmp_path / "model.nc").kind == "conductivity"
        else:
            panel.locator(".noUi-handle").first.press("ArrowRight")
        let_go(panel)
        assert pixels(panel) not in (before, None)
        assert not hidden_parts(panel)
        if target := os.environ.get("FIREPROB_SCREENSHOTS"):
            page.screenshot(path=Path(target, f"{notebook.name[:2]}_{number}.png"))
    assert_prepared(partial(execute, page))


def test_a_figure_follows_a_drag_and_ends_on_the_last_value(lab, page):
    panel = run_cells(page, lab, "import fireprob as fp\nfp.widgets.slab_explorer()").first
    panel.get_by_text("Copy the Python").wait_for()
    assert len(drag(panel, 0, (0.9, -0.1), 3)) > 1  # while the button is held; how many is a benchmark's matter
    let_go(panel)
    panel.get_by_text("Copy the Python").click()
    code, names = page.evaluate("navigator.clipboard.readText()"), {}
    exec(code, names)
    assert 'with_mean("cover", 20)' in code
    expect(panel).to_contain_text(f"β = {names['result'].beta.sel(time=120).item():.2f}")


def test_the_browser_paints_what_matplotlib_does(lab, page):
    cell = """import fireprob as fp
panel = fp.widgets.beam_explorer()
panel.pin()
panel.controls["cover"].value = 50
open("matplotlib.png", "wb").write(panel._png())
panel"""
    panel = run_cells(page, lab, cell).first
    panel.locator(FIGURE).wait_for()
    painted = io.BytesIO(base64.b64decode(pixels(panel).partition(",")[2]))
    # In blocks of 9 pixels, since each smooths its edges in its own way.
    ours, theirs = (Image.open(each).convert("RGB").reduce(9) for each in (painted, lab[1] / "matplotlib.png"))
    assert np.abs(np.asarray(ours, float) - np.asarray(theirs, float)).max() < 50


def test_a_number_that_lags_behind_its_slider_says_so(lab, page):
    cell = """import os, fireprob as fp
open("kernel.pid", "w").write(str(os.getpid()))
fp.widgets.slab_explorer()"""
    panel = run_cells(page, lab, cell).first
    status, message = panel.get_by_role("status"), panel.locator(".fireprob-message")
    handle, fire = panel.locator(".noUi-handle").first, panel.locator("select").first
    status.wait_for(state="attached")
    first = message.inner_text()
    expect(status).to_be_empty()

    # No cell holds a kernel as surely as stopping it does.
    kernel = psutil.Process(int((lab[1] / "kernel.pid").read_text()))
    kernel.suspend()
    try:
        handle.press("ArrowLeft")
        assert "Out of date" in status.inner_text()
        handle.press("ArrowRight")
        assert not status.inner_text()  # the number is right again
        fire.select_option("hydrocarbon")
        expect(status).to_contain_text("Waiting for the kernel", timeout=60_000)
        expect(message).to_have_css("opacity", "0.3")
        assert message.inner_text() == first
    finally:
        kernel.resume()
    let_go(panel)
    assert "β" in message.inner_text() and message.inner_text() != first
    expect(message).to_have_css("opacity", "1")

    page.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
    handle.press("ArrowLeft")
    expect(status).to_contain_text("run this cell again", timeout=60_000)


def test_a_reopened_notebook_shows_a_picture_until_it_is_run(lab, page):
    line = page.get_by_text("A stored picture of an explorer")
    picture = page.locator(".jp-RenderedImage img")
    panel = run_cells(page, lab, "import fireprob as fp\nfp.widgets.cracking_explorer()").first
    panel.wait_for()
    assert line.is_hidden() and picture.is_hidden()
    command(page, "docmanager:save")
    saved = page.evaluate(f"{NOTEBOOK}.context.path")

    # Jupyter trusts the notebook that it saved, and not one that was changed or came from elsewhere.
    received = nbformat.read(lab[1] / saved, 4)
    received.cells[0].source += "  # changed"
    nbformat.write(received, lab[1] / "received.ipynb")
    for name in (saved, "received.ipynb"):
        close_notebook(page)
        open_notebook(page, lab, name)
        if name == saved:
            page.get_by_text("model not found").wait_for(state="attached")
        expect(picture).to_be_visible(timeout=60_000)
        assert line.is_visible() and picture.bounding_box()["height"] > 300
        assert "widget" not in page.locator(".jp-OutputArea").first.inner_text()
        assert "display: none" not in page.locator(".jp-OutputArea").first.inner_text()
    command(page, "notebook:run-all-cells")
    expect(panel).to_be_visible(timeout=60_000)
    assert line.is_hidden() and picture.is_hidden()


def test_many_sliders_scroll_and_leave_the_figure_on_a_small_screen(lab, page):
    cell = """import fireprob as fp
sliders = {f"x{each}": fp.widgets.slider(f"Input {each}", 1, 0, 2) for each in range(30)}
fp.widgets.Panel(lambda **values: (fp.plot.subplots(height=4)[0], f"Sum {sum(values.values()):g}"), **sliders)"""
    panel = run_cells(page, lab, cell).first
    panel.get_by_role("status").wait_for(state="attached")
    panel.locator(".noUi-handle").last.press("ArrowRight")
    expect(panel).to_contain_text("Sum 31", timeout=60_000)
    hidden = hidden_parts(panel)
    assert hidden and all(part.startswith("Input") and "Input 29" not in part for part in hidden)


def test_opening_an_explorer_moves_no_input(lab, page):
    cell = """import fireprob as fp
d = fp.distributions
beam = fp.members.SteelBeam(section="IPE300", yield_strength=d.lognormal(1234 / 3, 20))
ranges = {"permanent": (20, 80, 2), "yield_strength": (300, 500), "emissivity": None}
fp.widgets.explorer(beam, fp.fires.iso834(), d.normal(45, 4), time=[0, 7, 18], at=11, **ranges)"""
    panel = run_cells(page, lab, cell).first
    panel.get_by_text("Pin the curves").click()
    expect(panel).to_contain_text("Pin 1: as at the start", timeout=60_000)
    expect(panel).to_contain_text("At 11 min")
    panel.get_by_text("Copy the Python").click()
    assert "with_mean" not in page.evaluate("navigator.clipboard.readText()")


def test_the_time_stops_where_there_is_an_estimate_and_the_copy_outlives_its_variable(lab, page):
    cell = """import fireprob as fp
wall = fp.members.Insulation(thickness=fp.distributions.normal(110, 10))
fp.widgets.explorer(wall, fp.fires.iso834(), 0, time=[30, 60, 90, 120, 180, 240], at=120, thickness=None)"""
    panel = run_cells(page, lab, cell).first
    panel.get_by_role("status").wait_for(state="attached")
    panel.locator(".noUi-handle").last.press("ArrowRight")
    let_go(panel)
    expect(panel.locator(".widget-readout").last).to_have_text("180")
    expect(panel).to_contain_text("At 180 min")
    execute(page, "wall = fp.members.Insulation(thickness=300)")
    panel.get_by_text("Copy the Python").click()
    assert "analyse(\n    explored_member_" in page.evaluate("navigator.clipboard.readText()")


def test_a_progress_bar_shows_and_then_leaves_nothing(lab, page):
    cell = """import os, pathlib, time
from unittest import mock
from fireprob._core.runtime import progress
with mock.patch.dict(os.environ, FIREPROB_PROGRESS="1"), progress("Waiting") as advance:
    while not pathlib.Path("seen").exists():
        time.sleep(0.1)
        advance(1)"""
    run_cells(page, lab, "")
    outputs = page.locator(".jp-Cell-outputArea")
    page.evaluate(f"source => {NOTEBOOK}.model.sharedModel.cells[0].setSource(source)", cell)
    page.evaluate("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
    try:
        expect(outputs).to_contain_text("Waiting: ", timeout=60_000)
    finally:
        (lab[1] / "seen").touch()
    expect(outputs).to_have_text("", timeout=60_000)
    expect(outputs.locator(".jp-OutputArea-output:visible")).to_have_count(0)


def test_an_upload_beyond_a_websockets_limit_is_fitted_or_refused_in_words(lab, page, tmp_path):
    panel = run_cells(page, lab, "import fireprob as fp\nfp.widgets.fit_upload()").first
    rng, temperatures = np.random.default_rng(1), np.tile([20, 200, 400, 600, 800], 400)
    rows = [f"{each},{(2 - each / 1000) * rng.lognormal(0, 0.1):.4f},{'synthetic ' * 600}" for each in temperatures]
    (tmp_path / "large.csv").write_text("\n".join(["temperature (°C),conductivity (W/mK),remark", *rows]), "utf-8")
    assert (tmp_path / "large.csv").stat().st_size > 11 * 2**20
    upload(panel, tmp_path / "large.csv")
    expect(panel).to_contain_text("2,000 results from large.csv", timeout=120_000)
    expect(panel).to_contain_text("Rows used: 2 to 2001")
    (tmp_path / "huge.csv").write_bytes(b"1" * 51_000_000)
    upload(panel, tmp_path / "huge.csv")
    expect(panel).to_contain_text("the limit is 50 MB", timeout=60_000)
    expect(panel.locator(FIGURE)).to_have_count(0)
