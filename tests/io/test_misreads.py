"""What a file states is honoured or refused, and nothing in it is dropped or guessed in silence."""

import io
import zipfile
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fireprob as fp
from fireprob.io import read_fire, read_measurements, read_temperatures

FILES = Path(__file__).with_name("files")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")
BTU = 1055.05585262  # J, as the international table defines it
FOOT = 0.3048  # m
POUND = 0.45359237  # kg


def assert_is_the_gas(fire):
    assert fire.temperature([0, 10, 20]).values == pytest.approx([20, 660, 780], abs=0.1)
    assert fire.burnout_time() == pytest.approx(40, abs=0.01)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ragged_first_row.dat", {"time_unit": "s"}),
        ("day_serials.csv", {}),
        ("abaqus_report.rpt", {"time_unit": "s"}),
        ("keysight.csv", {"column": "*gas*"}),
        ("merged_header.xlsx", {"column": "TC*"}),
        ("merged_header.xlsx", {"column": "Furnace*"}),
        ("two_time_columns.csv", {"column": "gas1"}),
    ],
)
def test_a_log_is_read_as_it_comes(name, options):
    has_clock = name.startswith(("day_serials", "keysight"))
    with pytest.warns(UserWarning, match="Times count from the earliest") if has_clock else nullcontext():
        assert_is_the_gas(read_fire(FILES / name, **options))


@pytest.mark.parametrize(
    ("name", "message", "answer"),
    [
        ("unit_in_title.csv", "all temperatures in °F.*temperature_unit", {"temperature_unit": "°F"}),
        ("temperature_rise.csv", "a rise.*rise_from", {"rise_from": 20}),
    ],
)
def test_a_doubt_is_named_with_the_argument_that_settles_it(name, message, answer):
    with pytest.raises(ValueError, match=message):
        read_fire(FILES / name)
    assert_is_the_gas(read_fire(FILES / name, **answer))


def test_conductivities_in_btu_are_converted_and_so_is_their_fit():
    found = read_measurements(FILES / "results_btu.csv")
    means = found.value.groupby(found.temperature).mean()
    assert means.sel(temperature=[20, 800]).values == pytest.approx([1.62, 0.84], abs=0.005)
    assert (found.value.units, found.value.kind, found.temperature.units) == ("W/(m K)", "conductivity", "°C")
    model = fp.heat.Concrete(conductivity=fp.materials.fit(found, bootstrap=20, seed=1)).conductivity
    assert model.quantile(0.5, 20).item() == pytest.approx(1.62, abs=0.07)


@pytest.mark.parametrize(
    ("unit", "factor", "units"),
    [
        *((each, 1, "W/(m K)") for each in ("W/mK", "W m⁻¹ K⁻¹", "W/m/K", "W/m-°C", "w/mk", "W.m-1.K-1", "J/s m K")),
        ("mW/mK", 1e-3, "W/(m K)"),
        ("W/cmK", 100, "W/(m K)"),
        ("kcal/mh°C", 1.163, "W/(m K)"),
        ("cal/(s cm K)", 418.68, "W/(m K)"),
        ("BTU/hr-ft-F", 1.8 * BTU / 3600 / FOOT, "W/(m K)"),
        ("Btu·in/(h·ft²·°F)", 1.8 * BTU / 3600 / FOOT / 12, "W/(m K)"),
        ("J/g°C", 1000, "J/(kg K)"),
        ("kcal/kg K", 4186.8, "J/(kg K)"),
        ("Btu/lb °F", 4186.8, "J/(kg K)"),
        ("g/cm3", 1000, "kg/m³"),
        ("lb/ft^3", POUND / FOOT**3, "kg/m³"),
        ("pcf", POUND / FOOT**3, "kg/m³"),
        ("ksi", 6.894757, "MPa"),
        ("N/mm²", 1, "MPa"),
        ("GPa", 1, "GPa"),
    ],
)
@pytest.mark.parametrize(
    "layout",
    [
        "T (°C);value ({0})\n20;2\n400;1",
        "T (°C);value (dry) [{0}]\n20;2\n400;1",
        "T;value\n°C;{0}\n20;2\n400;1",
        "T (°C);value;unit\n20;2;{0}\n400;1;{0}",
    ],
)
def test_results_are_converted_from_their_unit(layout, unit, factor, units):
    value = read_measurements(layout.format(unit).encode()).value
    assert value.values == pytest.approx([2 * factor, factor], rel=1e-6) and value.units == units


@pytest.mark.parametrize(
    "text",
    [
        "T;conductivity in kcal/m h °C\n20;2\n400;1",
        "T;k\n20;2 kcal/m h °C\n400;1 kcal/m h °C",
        "k (kcal/m h °C);20 °C;400 °C\nA;2;1",
        "T;k_kcal_m_h_K\n20;2\n400;1",
        "Conductivity in kcal/m h °C of mix A\nT;test 1\n20;2\n400;1",
        "# k [kcal/mh°C]\nT;conductivity\n20;2\n400;1",
        "Density 2300 kg/m3\nResults (kcal/mh°C)\nspecimen;20 °C;400 °C\nA;2;1",
    ],
)
def test_a_unit_of_results_is_honoured_wherever_it_stands(text):
    is_in_the_column = text.startswith("T;")
    with nullcontext() if is_in_the_column else pytest.warns(UserWarning, match="taken to be in kcal"):
        assert read_measurements(text.encode()).value.values == pytest.approx([2.326, 1.163])


@pytest.mark.parametrize("header", ["conductivity (10^-3 W/mK)", "conductivity_btu", "conductivity ×10⁻³ W/mK"])
def test_a_unit_that_is_not_understood_never_passes_for_ours(header):
    with pytest.warns(UserWarning, match="not understood as a unit"):
        value = read_measurements(f"T;{header}\n20;2\n400;1".encode()).value
    assert value.kind == "other" and value.units not in ("1", "W/(m K)")


def test_a_share_of_a_conductivity_is_no_conductivity():
    value = read_measurements(b"T,conductivity (%)\n20,100\n400,70").value
    assert (value.kind, value.units, value.values[1]) == ("other", "1", pytest.approx(0.7))


@pytest.mark.parametrize(
    "text",
    [
        "time (min),Temp (°F) north\n0,68\n10,1220",
        "time (min),gas (north) (°F)\n0,68\n10,1220",
        "time (min),gas_degF_avg\n0,68\n10,1220",
        "time (min),value,unit\n0,68,F\n10,1220,F",
        ",Furnace (°F),\ntime (min),TC1,TC2\n0,68,68\n10,1220,1220",
        "time (min),sensor,value,unit\n0,TC1,68,°F\n0,TC2,20,°C\n10,TC1,1220,°F\n10,TC2,660,°C",
    ],
)
def test_what_a_column_says_of_its_own_unit_is_honoured(text):
    fire = read_fire(text.encode(), "TC*" if "TC" in text else None)
    assert fire.temperature([0, 10]).values == pytest.approx([20, 660])


@pytest.mark.parametrize(
    "text",
    [
        "# degrees Fahrenheit\ntime (min),gas\n0,68\n10,1220",
        "Units,F\n\nTest 4\ntime (min),gas\n0,68\n10,1220",
        "time (min),gas\n0,68\n10,1220\nAll readings in deg F",
        "time (min),wall (°F),gas\n0,68,68\n10,100,1220",
        "Temperatures in K\ntime (min),gas\n0,303\n10,933",
    ],
)
def test_a_unit_stated_elsewhere_is_not_passed_over(text):
    with pytest.raises(ValueError, match="temperature_unit"):
        read_fire(text.encode(), "gas")


def test_a_title_that_contradicts_the_header_is_warned_of():
    with pytest.warns(UserWarning, match="read in °C, though the file says 'All temperatures in °F'"):
        read_fire("All temperatures in °F\ntime (min),gas (°C)\n0,68\n10,1220".encode())


def test_words_that_only_look_like_a_unit_or_a_rise_do_no_harm():
    text = "High-rise test F, type K thermocouples, lining of 0.2 W/(m K)\ntime (min);DT1 riser\n0;20\n10;660"
    assert read_fire(text.encode()).temperature(10).item() == 660


def test_a_time_unit_that_contradicts_the_title_is_refused():
    with pytest.raises(ValueError, match="contradicts"):
        read_fire(b"Time in seconds\n0,20\n600,660", time_unit="min")


def test_a_sensor_is_not_read_against_another_sensors_clock():
    with pytest.raises(ValueError, match=r"'Time2'.*time_column"):
        read_fire(FILES / "two_time_columns.csv", "gas2")
    fire = read_fire(FILES / "two_time_columns.csv", "gas2", time_column="Time2", time_unit="min")
    assert list(fire.temperature([10, 20]).values) == [660, 780]
    with pytest.raises(ValueError, match="'Time2'"):
        read_fire(b"time (min),A,Time2,B\n0,20,5,20\n20,780,25,660", "B")
    with pytest.raises(ValueError, match="'Clock'"):
        read_fire(b"time (min),A,Clock,B\n0,20,10:00:00,20\n20,780,10:10:00,660", "B")


@pytest.mark.parametrize(
    "second", ["Clock\n0,10:00:00,20\n10,10:10:00", "Time2\n0,0,20\n10,600", "t (s)\n0,0,20\n10,600"]
)
def test_a_second_clock_that_agrees_is_no_doubt(second):
    header, rows = second.split("\n", 1)
    assert read_fire(f"time (min),{header},gas\n{rows},660".encode()).temperature(10).item() == 660


def test_a_later_run_replaces_the_one_that_was_abandoned():
    with pytest.warns(UserWarning, match="restart"):
        fire = read_fire(FILES / "fds_restart.csv")
    assert_is_the_gas(fire)
    assert "replaced after a restart: 11 to 15" in fire.reading


def test_one_row_out_of_place_is_sorted_with_a_warning():
    with pytest.warns(UserWarning, match="row 6.*sorted"):
        fire = read_fire(b"t (min),gas\n0,20\n1,100\n2,200\n4,450\n3,300\n5,500\n6,600")
    assert list(fire.temperature([3, 4]).values) == [300, 450]


@pytest.mark.parametrize("odd_row", range(4))
@pytest.mark.parametrize(("usual", "odd"), [("\t", " "), (",", "\t"), (",", ";"), (";", "   "), ("\t", ", ")])
def test_a_row_that_is_spaced_differently_is_read(odd_row, usual, odd):
    rows = [(0, 20), (300, 540), (600, 660), (1200, 780), (1800, 800), (2400, 820)]
    text = "\n".join((odd if at == odd_row else usual).join(map(str, row)) for at, row in enumerate(rows))
    assert list(read_fire(text.encode(), time_unit="s").temperature([0, 5, 10, 20]).values) == [20, 540, 660, 780]


def test_a_name_with_two_lengths_gives_the_one_marked_as_depth():
    assert list(read_temperatures(FILES / "depth_after_thickness.csv").depth.values) == [20, 40]


@pytest.mark.parametrize("name", ["x100mm_y20mm", "S200mm_d20", "D300mm_20mm", "200x20mm", "20 mm from unexposed face"])
def test_a_name_that_leaves_the_depth_in_doubt_is_refused(name):
    with pytest.raises(ValueError, match="Pass depth"):
        read_temperatures(f"time (min),{name}\n0,20\n10,90".encode())


def test_one_length_in_every_name_may_be_the_thickness():
    with pytest.warns(UserWarning, match="specimen's size"):
        read_temperatures(b"time (min),S200mm_TC1,S200mm_TC2\n0,20,20\n10,90,50")


@pytest.mark.parametrize("header", ["time (min),dT", "time (min),T-T0", "Temperature rise\ntime (min),TC1"])
def test_a_rise_is_known_by_other_words_and_has_no_offset_in_fahrenheit(header):
    log = f"{header}\n0,0\n10,1152".encode()
    with pytest.raises(ValueError, match="a rise"):
        read_fire(log)
    assert read_fire(log, rise_from=20, temperature_unit="°F").temperature(10).item() == pytest.approx(660)


def test_a_spreadsheets_dates_take_an_ignition_and_seconds_of_the_day_are_not_dates():
    assert read_fire(FILES / "day_serials.csv", ignition="09:46:00").temperature(10).item() == pytest.approx(780)
    assert read_fire(b"time,gas\n36000.5,20\n36600.5,660", time_unit="s", ignition="36000.5 s").burnout_time() == 10
    with pytest.warns(UserWarning, match="fractions of a day"):
        read_fire(b"time,gas\n0.4,20\n0.40694,660", time_unit="min")


def test_means_with_their_scatter_are_named_as_such():
    with pytest.raises(ValueError, match=r"45\.2 ± 1\.5.*no single tests"):
        read_measurements(FILES / "results_plus_minus.csv")
    with pytest.warns(UserWarning, match="no single tests"):
        read_measurements(b"T,mean,std\n20,45,1.5\n400,33,1.1", "mean")


def test_two_tables_of_data_are_refused_as_such():
    with pytest.raises(ValueError, match="two tables, from row 2 and from row 4"):
        read_fire(b"time (min),A\n0,20\n10,660\ntime (s),B\n0,20\n600,500")


@pytest.mark.parametrize("is_long", [False, True])
def test_a_dead_thermocouple_is_found_among_many(iso, is_long):
    time = np.arange(40.0)
    gas = iso.temperature(time).values
    sensors = np.round(gas + np.random.default_rng(1).normal(0, 2, (60, 40)), 1)
    sensors[37, 20:] = 21
    if is_long:
        rows = [f"{at},TC{sensor},{each}" for sensor, own in enumerate(sensors) for at, each in enumerate(own)]
        text = "\n".join(["time (min),sensor,T", *rows])
    else:
        rows = [",".join(map(str, row)) for row in np.c_[time, sensors.T]]
        text = "\n".join(["time (min)," + ",".join(f"TC{each}" for each in range(60)), *rows])
    with pytest.warns(UserWarning, match="'TC37' dies") as caught:
        assert read_fire(text.encode(), "TC*").temperature(time).values == pytest.approx(gas, abs=1)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"id,T,k\nA,900,1\nB,900,2\nTotal,1800,3", "Row 4 is marked 'Total'"),
        (b"specimen,20,200,400\nA,45,41,33\nB,44,40,32\nMean,44.5,40.5,32.5", "Row 4 is marked 'Mean'"),
        (b"\n\n", "empty"),
        (b"id,-.5,1\nA,1,2", "temperature"),
    ],
)
def test_a_refusal_names_the_real_cause(text, message):
    with pytest.raises(ValueError, match=message):
        read_measurements(text)


@pytest.mark.parametrize(
    ("old", "new"), [(b"autoFilterDate", b"unknown"), (b'<row r="3"', b'<row r="x"'), (b"sheet1.xml", b"none.xml")]
)
def test_a_damaged_workbook_is_named(old, new):
    packed = io.BytesIO()
    with zipfile.ZipFile(FILES / "merged_header.xlsx") as whole, zipfile.ZipFile(packed, "w") as damaged:
        for name in whole.namelist():
            damaged.writestr(name, whole.read(name).replace(old, new))
    with pytest.raises(ValueError, match="xlsx workbook"):
        read_fire(packed.getvalue(), "TC*")


@pytest.mark.parametrize("marker", [0, "0", 600, 1800, 2400])
def test_a_marker_of_missing_readings_may_also_be_one_of_the_times(marker):
    log = f"time (s),gas (°C)\n0,20\n600,500\n1200,{marker}\n1800,700\n2400,800\n"
    with pytest.warns(UserWarning, match="Temperatures are missing: 1 in"):
        fire = read_fire(log.encode(), missing=marker)
    assert fire.time.tolist() == [0, 10, 30, 40]
    assert fire.values.tolist() == [20, 500, 700, 800]


@pytest.mark.parametrize("times", [(-9999, 10, 20), (0, -9999, 20), (0, 10, 9999)])
def test_a_marker_that_is_out_of_step_is_no_time(times):
    log = "time (min),gas (°C)\n{},20\n{},500\n{},700\n".format(*times)
    with pytest.raises(ValueError, match="has a temperature but no time"):
        read_fire(log.encode(), missing=[-9999, 9999])


def test_long_numbers_that_label_rows_stay_apart():
    log = pd.DataFrame({"time (min)": [0, 0, 10, 10], "sensor": [2024001, 2024002] * 2, "T (°C)": [20, 20, 500, 300]})
    assert read_fire(log, "2024002").values.tolist() == [20, 300]
    tests = pd.DataFrame({"batch": [20240301] * 2 + [20240302] * 2, "T (°C)": [20, 400] * 2, "k": [1.8, 1.3, 0.9, 0.6]})
    assert read_measurements(tests, where={"batch": 20240302}).value.values.tolist() == [0.9, 0.6]


@pytest.mark.parametrize(
    ("reader", "above"),
    [(read_fire, "TOA5,logger\n{names}\nmin,°C\n"), (read_measurements, "specimen,{temperatures}\n")],
)
def test_a_long_header_over_short_rows_is_refused_before_it_is_filled(reader, above):
    names = ",".join(f"T{number}" for number in range(5000))
    temperatures = ",".join(["20 °C"] * 5000)
    with pytest.raises(ValueError, match="too many"):
        reader((above.format(names=names, temperatures=temperatures) + "1,2\n" * 5000).encode())
