"""JupyterLab on this machine's loopback, in Chromium, with a real mouse."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat

from tests.notebooks.kernels import FORGET

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
PANELS = ".fireprob-panel"
FIGURE = ".fireprob-figure:visible"  # a canvas, or else an image
LAPTOP = {"width": 1366, "height": 768}


@contextmanager
def jupyterlab(home):
    """``fireprob lab`` on a copy of the notebooks, with settings of its own. Gives its address and that folder."""
    token = secrets.token_hex(16)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    settings = home / "settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    (settings.parent / "apputils-extension").mkdir()
    (settings.parent / "apputils-extension" / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    folders = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "spaces",
        "JUPYTER_RUNTIME_DIR": "run",
    }
    options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", "--allow-root", f"--IdentityProvider.token={token}"]
    options += [
        "--ServerApp.port_retries=0",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
    ]
    options += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with (home / "log").open("w") as log:
        arguments = [sys.executable, "-m", "fireprob", "lab", str(home / "work"), *options]
        server = subprocess.Popen(
            arguments, stdout=log, stderr=log, env=os.environ | {k: str(home / v) for k, v in folders.items()}
        )
    try:
        while "is running at" not in (text := (home / "log").read_text()):
            assert server.poll() is None, text
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}/lab/tree/{{}}?reset&token={token}", home / "work"
    finally:
        server.terminate()
        server.wait(60)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page(viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"])
        page.set_default_timeout(300_000)
        try:
            yield page
            close_notebook(page)
        finally:
            browser.close()


def command(page, name, **arguments):
    """Do what an entry of JupyterLab's menus does, and wait for its end."""
    page.evaluate("async given => { await window.jupyterapp.commands.execute(...given) }", [name, arguments])


def execute(page, code):
    """Run code in the open notebook's kernel, and wait for its end."""
    kernel = f"{NOTEBOOK}.sessionContext.session.kernel"
    page.evaluate(f"async code => {{ await {kernel}.requestExecute({{code}}).done }}", code)


def close_notebook(page):
    """Unsaved, with its kernel."""
    page.evaluate(f"async () => {{ const open = {NOTEBOOK}; await open?.sessionContext?.shutdown(); open?.dispose() }}")


def open_notebook(page, lab, name, *cells):
    """Open a notebook, or a new one of these cells, and wait for its kernel. JupyterLab itself is loaded only once."""
    address, folder = lab
    if cells:
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(each) for each in cells], metadata=kernel)
        nbformat.write(notebook, folder / name)
    if page.url == "about:blank":
        page.goto(address.format(name))
    else:
        command(page, "docmanager:open", path=name)
    page.wait_for_function(
        f"{NOTEBOOK}?.context?.path === '{name}' && {NOTEBOOK}.sessionContext.session?.kernel?.status === 'idle'"
    )


def run_cells(page, lab, *cells):
    """Run these in place of the open notebook's cells, in its kernel but without its variables. Gives the panels."""
    if page.url == "about:blank":
        open_notebook(page, lab, "scratch.ipynb", "")
    execute(page, FORGET)
    replace = f"""sources => {{
        const notebook = {NOTEBOOK}.model.sharedModel, old = notebook.cells.length;
        notebook.insertCells(old, sources.map(source => ({{cell_type: "code", source}})));
        notebook.deleteCellRange(0, old);
    }}"""
    page.evaluate(replace, list(cells))
    command(page, "notebook:run-all-cells")
    errors = page.locator("[data-mime-type='application/vnd.jupyter.error'], .jp-OutputArea :text('Traceback')")
    assert not errors.all_inner_texts()
    return page.locator(PANELS)


def hidden_parts(panel):
    """What cannot be seen of a panel's controls, figure and first line of text, once it is scrolled to."""
    return panel.evaluate("""panel => {
        panel.scrollIntoView({block: "start"});
        const isInside = (box, frame) => box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1
            && box.left >= frame.left - 1 && box.right <= frame.right + 1;
        const view = panel.closest(".jp-WindowedPanel-outer").getBoundingClientRect();
        const text = panel.querySelector(".fireprob-message .widget-html-content > div");
        const parts = [...panel.querySelectorAll(".fireprob-controls > *, .fireprob-figure"), text];
        return parts.filter(part => part.offsetParent).filter(part => {
            const box = part.getBoundingClientRect();
            if (part === text) box.height = Math.min(box.height, 20);
            return !isInside(box, view) || !isInside(box, part.parentElement.getBoundingClientRect());
        }).map(part => part.innerText || part.className);
    }""")


def drag(panel, number, shares, seconds):
    """Take the handle of a slider through these shares of its track, at up to 60 moves a second, and keep hold.

    Gives the times in s from the first move at which the browser showed a new picture.
    """
    page, track = panel.page, panel.locator(".noUi-base").nth(number)
    panel.evaluate("panel => panel.scrollIntoView({block: 'center'})")
    track.locator(".noUi-handle").first.hover()
    box, handle = track.bounding_box(), track.locator(".noUi-handle").first.bounding_box()
    way = [handle["x"] + handle["width"] / 2, *(box["x"] + share * box["width"] for share in shares)]
    page.mouse.down()
    panel.locator(FIGURE).evaluate("""figure => {
        const start = performance.now();
        window.shown = [];
        window.counting?.disconnect();
        // Pictures that come between two refreshes of the screen count as one.
        let request;
        window.counting = new MutationObserver(() => {
            cancelAnimationFrame(request);
            request = requestAnimationFrame(() => shown.push((performance.now() - start) / 1000));
        });
        counting.observe(figure, {attributeFilter: ["src", "data-painted"]});
    }""")
    start, share = time.perf_counter(), 0
    while share < 1:
        share = min((time.perf_counter() - start) / seconds, 1)
        leg = min(int(share * len(shares)), len(shares) - 1)
        page.mouse.move(
            way[leg] + (share * len(shares) - leg) * (way[leg + 1] - way[leg]), box["y"] + box["height"] / 2
        )
        time.sleep(max(0, start + share * seconds + 1 / 60 - time.perf_counter()))
    return page.evaluate("shown")


def let_go(panel):
    """Let go, and wait until nothing is provisional. Gives the times of all pictures since the drag began."""
    panel.page.mouse.up()
    is_final = """panel => {
        const canvas = panel.querySelector("canvas");
        return !/rovisional|Out of date/.test(panel.innerText + (canvas.offsetParent ? canvas.ariaLabel : ""));
    }"""
    panel.page.wait_for_function(is_final, arg=panel.element_handle(), polling=100)
    return panel.page.evaluate("new Promise(resolve => requestAnimationFrame(() => resolve(window.shown ?? [])))")
