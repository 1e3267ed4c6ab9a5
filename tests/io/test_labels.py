"""Names, missing labels and dates come back as they were saved."""

import pandas as pd
import pytest
import xarray as xr

import fireprob as fp
from tests.io.labelled import DATASET, FRAMES, LABELS


@pytest.mark.parametrize("name", FRAMES)
def test_a_table_keeps_its_labels_and_entries(name, sent):
    pd.testing.assert_frame_equal(sent(FRAMES[name]), FRAMES[name], check_exact=True)


def test_a_series_and_an_index_keep_theirs(sent):
    series = {name: pd.Series([1.0, 2.0, 3.0], labels, name=("pf", 60)) for name, labels in LABELS.items()}
    loaded_series, loaded_labels = sent([series, LABELS])
    for name, labels in LABELS.items():
        pd.testing.assert_series_equal(loaded_series[name], series[name])
        pd.testing.assert_index_equal(loaded_labels[name], labels, exact="equiv")


def test_a_result_as_a_table_keeps_the_names_of_its_dimensions(sent):
    slab, fire, _ = fp.papers.slab_inputs("eurocode")
    table = slab.capacity(fire, [30, 60], samples=5, seed=1).moment.to_pandas()
    loaded = sent(table)
    assert (loaded.index.name, loaded.columns.name) == ("sample", "time")
    pd.testing.assert_frame_equal(loaded, table)


def test_a_dataset_keeps_missing_labels_and_dates_also_within_a_list(sent):
    for loaded in (sent(DATASET), sent([DATASET])[0]):
        xr.testing.assert_identical(loaded, DATASET)
        assert loaded.remark.values[0] == "" and pd.isna(loaded.mix.values[1])


@pytest.mark.parametrize("name", ["missing text", "dates", "local dates", "months", "classes", "nullable"])
def test_a_dataset_made_of_a_table_keeps_its_labels(name, sent):
    data = pd.DataFrame({"entry": LABELS[name], "pf": [0.1, 0.2, 0.3]}, LABELS[name].rename("label")).to_xarray()
    loaded = sent(data)
    for each in ("label", "entry"):
        labels = loaded[each].to_index()
        assert labels.isna().tolist() == LABELS[name].isna().tolist()
        assert labels.dropna().tolist() == LABELS[name].dropna().tolist()
