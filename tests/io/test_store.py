import warnings
from pathlib import Path

import h5netcdf
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import fireprob as fp
from fireprob import reliability
from tests.io.labelled import DATASET, FRAMES

SLAB, ISO, LOAD = fp.papers.slab_inputs("eurocode")
FORMAT_1 = Path(__file__).with_name("format_1")
FORMAT_2 = FORMAT_1.with_name("format_2")
FORMAT_3 = FORMAT_1.with_name("format_3")
SYNTHETIC = Path(__file__).parents[2] / "notebooks" / "data" / "synthetic_conductivity.csv"
RESULTS = {
    "heat": lambda: fp.heat.section(200, 300, ISO, [10, 20], [0, 50], [0, 50]),
    "fire": lambda: fp.papers.postfire_inputs()[0].fire.temperature([10, 20], samples=5),
    "quantiles": lambda: fp.materials.get("jovanovic2020.conductivity").quantile(0.5, [20, 500]),
    "bound": lambda: reliability.analyse(SLAB, ISO, LOAD, [0, 180], method="lhs", samples=50),
    "form": lambda: reliability.analyse(SLAB, ISO, LOAD, 60, method="form", samples=5, seed=2**62),
    "beam": lambda: fp.papers.beam_example(time=120, samples=200),
    "sobol": lambda: reliability.sobol(SLAB, ISO, LOAD, 60, samples=16),
    "time": lambda: reliability.time_to_beta(SLAB, ISO, LOAD, 3, samples=100),
    "cracking": lambda: fp.cracking.crack_check([0, 90], 100, method=3, environment="A2"),
    "measurements": lambda: fp.io.read_measurements(SYNTHETIC),
    "posterior": lambda: fp.papers.postfire_example(method="weights", draws=100),
    "odd attributes": lambda: xr.DataArray([1.0], attrs={"a": None, "b": True, "c": {"é": [1]}, "d": 10**30, "e": ""}),
}


def round_trip(result, folder):
    fp.io.save(result, folder / "result.nc")
    return fp.io.load(folder / "result.nc")


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_comes_back_identical_and_is_not_changed_by_saving(kind, tmp_path):
    result = RESULTS[kind]()
    before = result.copy(deep=True)
    xr.testing.assert_identical(round_trip(result, tmp_path), before)
    xr.testing.assert_identical(result, before)
    xr.testing.assert_identical(round_trip(fp.io.load(tmp_path / "result.nc"), tmp_path), before)


@pytest.mark.parametrize("index", [False, True])
def test_a_table_comes_back_identical(index, tmp_path):
    table = fp.papers.scoreboard("cracking-coefficients")
    table = table.set_index("quantity") if index else table
    pd.testing.assert_frame_equal(round_trip(table, tmp_path), table)


@pytest.mark.parametrize("method", ["moments", "parameters"])
def test_a_fit_and_its_model_come_back_whole(method, tmp_path):
    fit = fp.materials.fit(fp.io.read_measurements(SYNTHETIC), method, bootstrap=20)
    loaded = round_trip(fit, tmp_path)
    for name in ("ranking", "groups", "points"):
        pd.testing.assert_frame_equal(getattr(loaded, name), getattr(fit, name))
    assert loaded.bands.identical(fit.bands) and loaded.notes == fit.notes
    assert round_trip(fit.model, tmp_path).quantile(0.1, 333).identical(fit.model.quantile(0.1, 333))


@pytest.mark.parametrize(
    "name", ["khorasani2015.yield_strength", "karaki2022.cfs.yield_strength", "en1993.specific_heat"]
)
def test_a_catalogue_model_and_a_quantile_of_it_come_back(name, tmp_path):
    for model in (fp.materials.get(name), fp.materials.get(name).curve(0.2)):
        assert round_trip(model, tmp_path).quantile(0.3, [25, 700]).identical(model.quantile(0.3, [25, 700]))


@pytest.mark.parametrize(
    "unsaveable",
    [
        xr.Dataset({"fine": ("x", [1.0]), "objects": ("x", np.array([{1.0}]))}),
        fp.materials.PropertyModel("mine", "deterministic", {"value": np.sqrt}),
        fp.fires.custom(lambda time: 20 + time),
    ],
)
def test_a_failed_write_leaves_the_old_file_whole(unsaveable, tmp_path):
    fp.io.save(RESULTS["quantiles"](), tmp_path / "run.nc")
    before = (tmp_path / "run.nc").read_bytes()
    with pytest.raises(ValueError):
        fp.io.save(unsaveable, tmp_path / "run.nc")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("run.nc", before)]


def test_newer_foreign_and_damaged_files_are_refused_clearly(tmp_path):
    path = tmp_path / "run.nc"
    fp.io.save(RESULTS["quantiles"](), path)
    with h5netcdf.File(path, "a") as file:
        file.attrs["fireprob_format"] = 99
    with pytest.raises(ValueError, match=r"format version 99.*Upgrade"):
        fp.io.load(path, edited=True)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(ValueError, match="damaged"):
        fp.io.load(path)
    xr.Dataset({"a": 1}).to_netcdf(path, engine="h5netcdf")
    with pytest.raises(ValueError, match="not written by fireprob"):
        fp.io.load(path)


def test_files_of_format_1_still_open():
    # These files are never written again: they stand for what users have saved.
    slab, tree, fit = (fp.io.load(FORMAT_1 / f"{name}.nc") for name in ("slab", "posterior", "fit"))
    assert slab.moment.shape == (20, 2) and slab.moment.units == "kNm/m" and slab.attrs["seed"] == 1
    assert list(slab.is_bound.values) == [True, False] and slab.pf.values[1] == (slab.margin[:, 1] < 0).mean()
    assert tree["posterior"]["peak_temperature"].min() >= 900 and "isotherm at 65" in fp.postfire.report(tree)
    assert fit.model.quantile(0.5, 500).item() == pytest.approx(1.2, abs=0.1) and len(fit.ranking) == 6


def test_models_tables_and_odd_attributes_of_format_1_still_open():
    # Release 1.0 wrote these, and gave these quantiles.
    load = {each.stem: fp.io.load(each) for each in FORMAT_1.with_name("format_1_models").glob("*.nc")}
    quantiles = [load[name].quantile(0.3, 700).item() for name in ("catalogue_model", "quantile_model")]
    assert quantiles == pytest.approx([0.18748736674258695, 0.10734824596408585])
    assert load["table_model"].quantile(0.5, 500).item() == 0.78
    assert load["array"].attrs == {"a": None, "b": True, "c": {"é": [1]}, "d": 10**30, "e": ""}
    assert load["table"].loc["en1992.specific_heat", "units"] == "J/kgK"


def test_files_of_format_2_still_open_and_run_again():
    # Never written again either. They name each class and field, so renaming one needs a migration.
    parts, result, concrete = (fp.io.load(FORMAT_2 / f"{name}.nc") for name in ("parts", "analysis", "inferred"))
    assert len(parts) == 26 and parts["column"].length == 3000 and parts["axial load"].units == "kN"
    assert parts["logged"].temperature(15).item() == 410 and parts["rws"].temperature(60).item() == 1350
    assert concrete.posterior.sizes["draw"] == 100 and isinstance(concrete, fp.heat.Concrete)
    assert fp.io.load(FORMAT_2 / "names.nc")["w/c"].sizes == {"sample": 5}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "This result is of fireprob|The result given differs")
        xr.testing.assert_allclose(fp.io.rerun(result).margin, result.margin, atol=0.01)


def test_files_of_format_3_still_open():
    # Never written again either.
    result, table, labels, tables = (
        fp.io.load(FORMAT_3 / f"{name}.nc") for name in ("analysis", "table", "labels", "tables")
    )
    assert result.moment.shape == (20, 2) and result.attrs["seed"] == 1 and "fireprob_checksum" not in result.attrs
    assert (
        table.index.names == ["mix", None] and table["local dates"].iloc[2].isoformat() == "2024-04-01T00:00:00+02:00"
    )
    assert table["nullable"].iloc[0] == 2**60 + 1 and table["classes"].iloc[1] == pd.Interval(100, 500)
    xr.testing.assert_identical(labels, DATASET)
    for name in ("counted", "missing number", "mixed", "dates", "months", "nullable", "days and clocks"):
        pd.testing.assert_frame_equal(tables[name], FRAMES[name])


@pytest.mark.parametrize("opener", [xr.open_dataset, xr.open_datatree])
@pytest.mark.parametrize("open_first", [True, False])
def test_an_overwritten_file_gives_its_new_data_while_another_handle_is_open(opener, open_first, tmp_path):
    path = tmp_path / "run.nc"
    fp.io.save(xr.Dataset({"a": ("x", [1.0, 2.0])}), path)
    if not open_first:
        fp.io.load(path)
    with opener(path, engine="h5netcdf") as other:
        assert other["a"].values[0] == fp.io.load(path).a[0] == 1
        fp.io.save(xr.Dataset({"a": ("x", [3.0, 4.0, 5.0])}), path)
        assert list(fp.io.load(path).a.values) == [3, 4, 5]
