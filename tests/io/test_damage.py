"""Damage is refused, an edit can be loaded on purpose, and a killed save leaves nothing for good."""

import os
import subprocess
import sys

import h5netcdf
import h5py
import numpy as np
import pytest
import xarray as xr

import fireprob as fp
from fireprob._core.files import replacing


@pytest.fixture(scope="module")
def result():
    slab, fire, _ = fp.papers.slab_inputs("eurocode")
    return slab.capacity(fire, [30, 60], samples=20, seed=1)


@pytest.fixture
def path(result, tmp_path):
    fp.io.save(result, tmp_path / "run.nc")
    return tmp_path / "run.nc"


def damaged(content, rng):
    """A flipped bit anywhere, and in each byte of the checksum; a lost end; a wiped block; and those together."""
    for at in [*rng.integers(len(content), size=300), *range(len(content) - 90, len(content))]:
        flipped = bytearray(content)
        flipped[at] ^= 1 << rng.integers(8)
        yield flipped
        if at % 10 == 0:
            yield flipped[:-200]
    for at in rng.integers(len(content) - 512, size=30):
        yield content[: max(at, 4096)]
        yield content[: max(at, 4096)].ljust(len(content), b"\0")
        yield content[:at] + b"\xff" * 512 + content[at + 512 :]
    yield content + b"\0"
    yield content.replace(b"\n", b"\r\n")


def test_damage_is_refused_before_the_hdf5_library_can_hang_on_it(path, monkeypatch):
    content = path.read_bytes()
    monkeypatch.setattr(h5netcdf, "File", None)
    for each in damaged(content, np.random.default_rng(1)):
        path.write_bytes(each)
        with pytest.raises(ValueError, match="does not match its checksum"):
            fp.io.load(path)


@pytest.mark.parametrize("size", [0, 5, 100])
def test_a_file_cut_to_next_to_nothing_is_refused(path, size):
    path.write_bytes(path.read_bytes()[:size])
    with pytest.raises(ValueError, match="damaged"):
        fp.io.load(path)


def test_another_program_reads_the_file_and_leaves_it_sound(path, result):
    xr.testing.assert_equal(xr.load_dataset(path, engine="h5netcdf", decode_timedelta=False), result)
    xr.testing.assert_identical(fp.io.load(path), result)


def edit_in_place(path):
    with h5py.File(path, "a") as file:
        file["moment"][0, 0] = 1.0


def write_anew(path):
    data = xr.load_dataset(path, engine="h5netcdf", decode_timedelta=False)
    data.moment[0, 0] = 1.0
    data.to_netcdf(path, engine="h5netcdf")


@pytest.mark.parametrize("edit", [edit_in_place, write_anew])
def test_an_edited_file_loads_on_request_and_can_be_saved_again(edit, path, result):
    edit(path)
    with pytest.raises(ValueError, match="edited=True"):
        fp.io.load(path)
    fp.io.save(fp.io.load(path, edited=True), path)
    expected = result.copy(deep=True)
    expected.moment[0, 0] = 1.0
    xr.testing.assert_identical(fp.io.load(path), expected)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs SIGKILL")
def test_the_next_save_clears_what_a_killed_one_left(tmp_path):
    # The module alone, since importing the package takes seconds.
    script = (
        "import os, runpy, sys\n"
        "with runpy.run_path(sys.argv[1])['replacing'](sys.argv[2]) as temporary:\n"
        "    temporary.write_text('half')\n"
        "    os.kill(os.getpid(), 9)"
    )
    for name in ("run.nc", "other.nc"):
        subprocess.run([sys.executable, "-c", script, sys.modules[replacing.__module__].__file__, tmp_path / name])
    assert len(list(tmp_path.glob(".*.tmp"))) == 2
    fp.io.save(1, tmp_path / "run.nc")
    assert len(list(tmp_path.glob(".*.tmp"))) == 1
    fp.io.save(1, tmp_path / "other.nc")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["other.nc", "run.nc"]


def test_a_save_leaves_alone_one_that_is_under_way(tmp_path):
    with replacing(tmp_path / "run.nc") as temporary:
        temporary.write_text("the slower one")
        fp.io.save(1, tmp_path / "run.nc")
    assert (tmp_path / "run.nc").read_text() == "the slower one"
