"""The copied Python runs on what the panel shows, whatever has become of the user's variables."""

import linecache

import pytest

import fireprob as fp
from tests.widgets.agreement import notebook
from tests.widgets.explorers import DATA, upload

START = """
from dataclasses import replace
import fireprob as fp
iso, thickness = fp.fires.iso834(), 100
def make():
    return fp.members.Insulation(thickness=fp.distributions.normal(thickness, 10))
wall = make()
walls = {"thin": wall}
other = fp.members.Insulation(thickness=fp.distributions.normal(80, 10))
options = {"time": [100, 120], "thickness": (60, 140)}
"""


def run(cell, variables):
    """As IPython does, which keeps each cell's source."""
    name = f"cell {hash(cell)}"
    linecache.cache[name] = (len(cell), None, cell.splitlines(keepends=True), name)
    exec(compile(cell, name, "exec"), variables)


@pytest.fixture
def variables():
    with notebook() as found:
        run(START, found)
        yield found


@pytest.mark.parametrize(
    ("member", "afterwards"),
    [
        ("wall", "wall = other"),
        ("wall", "del wall"),
        ("wall", "iso = fp.fires.hydrocarbon()"),
        ("walls['thin']", "walls['thin'] = other"),
        ("walls['thin']", "walls.clear()"),
        ("make()", "thickness = 80"),
        ("replace(wall, rise=thickness)", "thickness = 80"),
    ],
)
def test_a_member_that_was_rebound_still_gives_the_panels_beta(member, afterwards, variables):
    run(f"panel = fp.widgets.explorer({member}, iso, 0, **options)", variables)
    run(afterwards, variables)
    run(variables["panel"].code, variables)
    assert variables["result"].beta.equals(variables["panel"].result.beta)
    assert "until the kernel restarts" in variables["panel"].code


@pytest.mark.parametrize("name", ["wall", "inner"])
def test_a_member_made_inside_a_function_is_not_taken_for_another(name, variables):
    cell = f"def show():\n    {name} = other\n    return fp.widgets.explorer({name}, iso, 0, **options)\npanel = show()"
    run(cell, variables)
    run(variables["panel"].code, variables)
    assert variables["result"].beta.equals(variables["panel"].result.beta)


@pytest.mark.parametrize("member", ["wall", "walls['thin']", "replace(wall, rise=thickness)", "[wall][0]"])
def test_words_that_still_hold_are_kept_so_that_the_code_outlives_the_kernel(member, variables):
    run(f"panel = fp.widgets.explorer({member}, fp.fires.iso834(), 0, **options)", variables)
    restarted = {}
    run(START + variables["panel"].code, restarted)
    assert member in variables["panel"].code and restarted["result"].beta.equals(variables["panel"].result.beta)


def test_a_script_is_told_which_variables_its_code_needs():
    mine = fp.members.Insulation(thickness=100)
    panel = fp.widgets.explorer(mine, fp.fires.iso834(), 0, time=[60, 90], thickness=None)
    assert "# Set mine first: it was made inside a function." in panel.code


def test_the_code_never_overwrites_what_it_reads(variables):
    run(
        "result = fp.heat.section(100, 100, iso, [5, 10])\npanel = fp.widgets.field_explorer(result.temperature)",
        variables,
    )
    source, code = variables["result"], variables["panel"].code
    for _ in range(2):
        run(code, variables)
    assert variables["result"] is source and variables["result_2"].equals(variables["panel"].result)

    log = 'fp.io.read_temperatures(b"time (min),20 mm,40 mm\\n30,334,132\\n60,534,332")'
    run(
        f"concrete, conductivity = {log}, iso\npanel = fp.widgets.furnace_explorer(concrete, conductivity, 180)",
        variables,
    )
    for code in [variables["panel"].code] * 2:
        run(code, variables)
    assert variables["result"].equals(variables["panel"].result)


def test_an_array_that_was_changed_in_place_is_not_taken_for_the_panels(variables):
    run(
        "heat = fp.heat.section(100, 100, iso, [5, 10]).temperature\npanel = fp.widgets.field_explorer(heat)", variables
    )
    run("heat += 273", variables)
    run(variables["panel"].code, variables)
    assert variables["result"].equals(variables["panel"].result)


@pytest.mark.parametrize("kind", ["csv", "xlsx", "large"])
def test_the_code_of_an_upload_runs_without_the_file(kind, variables, tmp_path):
    content = (DATA / "synthetic_conductivity.csv").read_bytes()
    if kind == "xlsx":
        data = fp.io.read_measurements(content)
        data.to_dataframe()[["temperature", "value"]].to_excel(tmp_path / "tests.xlsx", index=False)
        content = (tmp_path / "tests.xlsx").read_bytes()
    panel = fp.widgets.fit_upload()
    upload(panel, "it's {mine}.csv", content + b"\n" * 60_000 * (kind == "large"))
    after = variables if kind == "large" else {}
    run(panel.code, after)
    assert after["result"].model.quantile(0.05, 400).identical(panel.fit.model.quantile(0.05, 400))
