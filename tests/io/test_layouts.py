"""Files as laboratories, loggers and simulators write them."""

import datetime
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fireprob as fp
from fireprob.io import read_fire, read_measurements, read_temperatures, reading

FILES = Path(__file__).with_name("files")


@pytest.mark.parametrize(
    ("name", "options", "peak"),
    [
        ("fds_devc.csv", {"column": "gas"}, 780),
        ("fds_devc_kelvin.csv", {}, 800),
        ("fds_devc_kelvin.csv", {"time_unit": "s"}, 800),
        ("cfast_compartments.csv", {"column": "ULT_1"}, 900),
        ("campbell_toa5.dat", {"column": "gas"}, 780),
        ("labview.lvm", {"column": "gas"}, 780),
        ("graphtec.csv", {"column": "CH1"}, 780),
        ("graphtec.csv", {"column": "gas"}, 780),
        ("picolog.csv", {}, 780),
        ("no_header.fct", {"time_unit": "s"}, 780),
        ("digitised.csv", {"column": "Test 1", "time_unit": "min"}, 780),
        ("depths_as_headers.csv", {"column": "0.00"}, 780),
    ],
)
def test_a_log_is_read_as_it_comes(name, options, peak):
    has_clock = name.startswith(("campbell", "graphtec"))
    with pytest.warns(UserWarning, match="Times count from the earliest") if has_clock else nullcontext():
        fire = read_fire(FILES / name, **options)
    assert fire.burnout_time() == pytest.approx(20) and fire.temperature(20).item() == pytest.approx(peak)


def test_another_quantity_is_refused_for_its_unit():
    for options in ({}, {"temperature_unit": "°C"}):
        with pytest.raises(ValueError, match="kW"):
            read_fire(FILES / "fds_devc.csv", "HRR", **options)


def test_a_repeated_time_gives_the_mean():
    with pytest.warns(UserWarning, match="Rows 3 and 4 repeat a time"):
        assert read_fire(FILES / "repeated_time.csv").temperature(5).item() == 540


def test_a_dead_thermocouple_is_left_out_and_named():
    with pytest.warns(UserWarning, match="TC3.* dies"):
        assert read_fire(FILES / "dead_thermocouple.csv", "TC*").temperature(60).item() == 945
    assert read_fire(FILES / "dead_thermocouple.csv", "TC*", keep_faults=True).temperature(60).item() == 630


@pytest.mark.parametrize("count", [2, 3, 6])
@pytest.mark.parametrize(
    "fault",
    [lambda t: 0 * t + 21, lambda t: 0 * t + t[0], lambda t: t + 400, lambda t: t - 300, lambda t: 0 * t - 9999],
    ids=["dies", "sticks", "jumps up", "jumps down", "marks"],
)
def test_any_fault_among_noisy_thermocouples(iso, fault, count):
    time = np.arange(91.0)
    gas = iso.temperature(time).values
    sensors = gas + np.random.default_rng(count).normal(0, 0.005 * gas, (count, 91))
    sensors[1, 25:] = fault(sensors[1, 25:])
    rows = [",".join(f"{each:.1f}" for each in row) for row in np.c_[time, sensors.T]]
    text = "\n".join(["time (min)," + ",".join(f"TC{each}" for each in range(count)), *rows])
    with pytest.warns(UserWarning, match="TC1"):
        assert read_fire(text.encode(), "TC*").temperature(time).values == pytest.approx(gas, rel=0.02)


def test_a_flashover_that_reaches_one_thermocouple_first_is_no_fault():
    log = b"t (min),A,B,C\n4,250,235,235\n5,385,350,280\n6,510,465,365\n7,580,845,575\n8,760,900,755\n9,800,820,810"
    assert read_fire(log, "?").temperature(7).item() == pytest.approx(2000 / 3)


def test_a_transposed_table_with_a_word_among_its_temperatures():
    found = read_measurements(FILES / "results_transposed.csv")
    assert list(found.temperature.values) == [20, 20, 200, 200, 400, 400, 600, 600, 800, 800]
    assert list(found.value.values) == [44, 45, 40, 41, 32, 33, 18, 19, 8, 9] and set(found.row.values) == {2, 3}
    with pytest.raises(ValueError, match="stands among the temperatures"):
        read_measurements(b"Temperature,20,,400,600\nA,45,41,33,19\nB,44,40,32,18")
    assert read_measurements(b"Temperature,2.0E+01,2.0E+02,4.0E+02\nA,45,41,33").temperature.max() == 400


@pytest.mark.parametrize(
    ("source", "named", "choice", "count"),
    [
        (FILES / "results_two_concretes.csv", "'NSC', 'HSC'", {"column": "NSC"}, 4),
        (FILES / "results_conditions.csv", "'stressed', 'residual'", {"where": {"condition": "residual"}}, 3),
        (b"T,C30,C35\n20,30,35\n400,22,26", "'C30', 'C35'", {"column": ["C30", "C35"]}, 4),
        (b"T,A,B\n20,30,80\n400,22,50", "times as high", {"column": "A"}, 2),
        (b"mix,T,fc\n1,20,30\n1,400,22\n2,20,33\n2,400,25", "'mix'", {"where": {"mix": 1}}, 2),
        (b"concrete,20,200,400\nNSC,30,28,22\nHSC,80,70,50", "NSC.*HSC", {"column": "HSC"}, 3),
    ],
)
def test_different_concretes_or_conditions_are_not_taken_for_repeats(source, named, choice, count):
    with pytest.warns(UserWarning, match=named):
        read_measurements(source)
    assert read_measurements(source, **choice).sizes["point"] == count


START = datetime.datetime(2024, 3, 25, 23, 50)
CLOCKS = [
    "%Y-%m-%d %H:%M:%S",
    "%d/%m/%Y %H:%M",
    "%m/%d/%Y %I:%M:%S %p",
    "%d.%m.%Y %H:%M:%S",
    "%H:%M:%S",
    "%d.%m.%y|%H:%M",
]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(1, 90), min_size=3, max_size=12),
    st.sampled_from([",.", ";,", "\t.", "\t,", ";."]),
    st.sampled_from(["s", "min", "h", *CLOCKS]),
    st.sampled_from(["°C", "K", "°F"]),
    st.sampled_from(["in the names", "below", "above"]),
    st.sampled_from(["", "Furnace 2\n", "Test report\nOperator: AB\n\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.booleans(),
)
@pytest.mark.filterwarnings("ignore:Times count|Day and month|The gas does not warm")  # by what is drawn
def test_a_log_written_in_any_layout_reads_back(rises, marks, clock, unit, units, title, encoding, quoted):
    gas, minutes = 20 + np.cumsum([0, *rises]), 7.5 * np.arange(len(rises) + 1) * (2 if "%S" not in clock else 1)
    values = {"°C": gas, "K": gas + 273.15, "°F": 1.8 * gas + 32}[unit]

    def number(value):
        return f"{value:.4f}".replace(".", marks[1])

    if "%" in clock:
        head = [("Date", ""), ("Time", "")] if "|" in clock else [("Time", "")]
        times = [(START + datetime.timedelta(minutes=each)).strftime(clock).split("|") for each in minutes]
    else:
        head, times = [("Time", clock)], [[number(each * {"s": 60, "min": 1, "h": 1 / 60}[clock])] for each in minutes]
    names, stated = zip(*head, ("Gas", unit), ("HRR", "kW"), strict=True)
    joined = [f"{name} ({each})" if each else name for name, each in zip(names, stated, strict=True)]
    rows = {"in the names": [joined], "below": [names, stated], "above": [stated, names]}[units]
    rows += [[*time, number(value), number(3 * value)] for time, value in zip(times, values, strict=True)]
    text = title + "\r\n".join(marks[0].join(f'"{cell}"' if quoted else cell for cell in row) for row in rows)
    assert read_fire(text.encode(encoding)).temperature(minutes).values == pytest.approx(gas, abs=0.01)


def test_day_and_month_that_could_be_swapped():
    log = b"time,gas\n05/03/2024 23:50,20\n06/03/2024 00:10,700"
    with pytest.warns(UserWarning) as caught:
        assert read_fire(log).burnout_time() == 20
    assert "could be swapped" in str(caught[0].message)
    assert read_fire(log, dayfirst=True, ignition=0).burnout_time() == 20


@pytest.mark.parametrize("ignition", [10, "600 s", "10:10:00", "2024-03-05 10:10", datetime.time(10, 10)])
def test_times_count_from_ignition(ignition):
    fire = read_fire(FILES / "campbell_toa5.dat", "gas", ignition=ignition)
    assert list(fire.temperature([0, 10]).values) == [660, 780]
    assert "before ignition: 5 to 6" in fire.reading and "Rows used: 7 to 9" in fire.reading


def test_what_was_read_is_shown_and_stays_text(tmp_path):
    found = read_measurements(b"T (K),<b>k</b> (W/mK)\n293.15,1.5\n673.15,1.2")
    fp.io.save(found, tmp_path / "saved.nc")
    page = reading(fp.io.load(tmp_path / "saved.nc"))._repr_html_()
    assert "in K" in page and "&lt;b&gt;" in page and "<b>k" not in page and "2 to 3" in page


def test_temperatures_inside_a_member():
    found = read_temperatures(FILES / "depths_as_headers.csv", depth_unit="m")
    assert list(found.depth.values) == [0, 20, 40] and found.temperature.sel(time=20, depth=20) == 245
    with pytest.raises(ValueError, match="depth_unit"):
        read_temperatures(FILES / "depths_as_headers.csv")
    assert list(read_temperatures(b"t (min),A,B\n0,20,20\n9,50,90", {"A": 30, "B": 10}).sensor.values) == ["B", "A"]
