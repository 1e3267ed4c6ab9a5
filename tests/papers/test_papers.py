from dataclasses import replace

import numpy as np
import pytest

import fireprob as fp
from fireprob.papers._slab import _with_peak


@pytest.fixture(scope="module")
def board():
    return fp.papers.scoreboard()


def test_the_slab_by_an_independent_calculation(board):
    rows = board.head(4)  # the Eurocode's properties, then the probabilistic ones, at 120 and 180 min
    assert list(rows.computed) == pytest.approx([6.2e-6, 3.5e-3, 8.0e-3, 0.248], rel=0.1)
    at_own_depth = rows.note.str.extract(r"own bar depth: (\S+)\.")[0].astype(float)
    assert list(at_own_depth) == pytest.approx([1.13e-4, 2.10e-2, 1.98e-2, 0.284], rel=0.1)


def test_the_beam_by_an_independent_rigid_plastic_calculation():
    found = fp.papers.beam_example(250, [0, 60, 90, 120], seed=1)
    assert found.design_moment.values == pytest.approx([414, 403, 337, 243], rel=0.03)
    assert found.moment.median("sample").values == pytest.approx([571, 555, 460, 332], rel=0.03)
    assert found.beta2.values == pytest.approx([2.27, 2.19, 1.97, 1.66], abs=0.1)
    assert found.beta1[0] == pytest.approx(5.8, abs=0.1) and not found.is_bound1.any()


def test_the_scoreboard_shows_exactly_the_known_gaps(board):
    assert list(board.columns) == ["paper", "quantity", "published", "computed", "status", "note"]
    assert board[board.status == "not reproduced"].paper.value_counts().to_dict() == {
        "thermal-properties": 7,
        "material-models": 2,
        "beam-reliability": 2,
        "postfire-assessment": 4,
    }
    assert board.paper.nunique() == 5 and (board.note[board.status.str.contains("reading")] != "").all()

    recalled = board[board.status == "unconfirmed"]
    assert list(recalled.index) == list(board.index[board.quantity.str.contains("unconfirmed")])
    checked = [1.9e-5, 3.0e-3, 5.5e-3, 0.20, 2.5e-3, 0.14, 1.3e-3, 0.105]  # by an independent calculation
    assert list(recalled.computed) == pytest.approx(checked, rel=0.12)
    assert [note.partition(".")[0] for note in recalled.note] == ["Agrees"] * 2 + ["Differs"] * 5 + ["Agrees"]


def test_each_reading_of_the_moisture_peak_by_an_independent_calculation(board):
    quantiles = board[board.quantity.str.startswith("quantile of the Eurocode")].computed
    assert list(100 * quantiles) == pytest.approx([2.1, 1.4, 4.5, 2.7, 7.7, 4.3], abs=0.5)


@pytest.mark.parametrize("quantile", [0.01, 0.5, 0.95])
def test_a_peak_in_the_mean_heats_as_one_added_to_the_sampled_curve(quantile):
    added = (2020, 2020, 1000)
    dry = fp.materials.get("jovanovic2020.specific_heat").curve(quantile).parameters["value"]
    grid = np.arange(20, 1200.1, 0.1)
    table = dry(grid) + np.interp(grid, (100, 115, 200), added, left=0, right=0)
    ours = fp.heat.Concrete(specific_heat=_with_peak(added).specific_heat.curve(quantile), moisture=0)
    exact = replace(ours, specific_heat=lambda temperature: np.interp(temperature, grid, table))
    bars = [fp.heat.slab(200, fp.fires.iso834(), 120, 40, each).temperature.item() for each in (ours, exact)]
    assert bars[0] == pytest.approx(bars[1], abs=1)


def test_the_scoreboard_is_computed_and_not_stored(monkeypatch):
    monkeypatch.setitem(fp.cracking.partial_coefficient.__kwdefaults__, "cov_temperature", 0.1)
    assert (
        fp.papers.scoreboard("cracking-coefficients").set_index("quantity").status["Eq. 26, gamma"] == "not reproduced"
    )
