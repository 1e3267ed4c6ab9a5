"""Tables and arrays whose labels and entries are more than numbers and texts."""

import datetime

import numpy as np
import pandas as pd
import xarray as xr

DAYS = pd.date_range("2024-03-30", periods=3, name="day")
LOCAL = DAYS.tz_localize("Europe/Brussels")  # the clocks change on the second day
NUMBERS = np.arange(9.0).reshape(3, 3)
GAPS = ["A", None, "B"]
LABELS = {
    "counted": pd.RangeIndex(3, name="sample"),
    "whole": pd.Index([0, 1, 2], name="sample"),
    "real": pd.Index([0.0, 1.0, 2.0]),
    "missing text": pd.Index(GAPS, name="mix"),
    "missing number": pd.Index([1.5, np.nan, 3]),
    "mixed": pd.Index([1, "1", None], dtype=object),
    "pairs": pd.Index([(1, "a"), (2, "b"), (3,)], tupleize_cols=False),
    "dates": pd.DatetimeIndex(["2024-01-31 10:05:00.000000001", None, "2024-02-01"]),
    "local dates": pd.DatetimeIndex(list(LOCAL), name="day"),
    "dates with an offset": pd.DatetimeIndex(["2024-01-31 10:05+02:00"] * 3),
    "durations": pd.to_timedelta([30, None, 90], unit="min"),
    "months": pd.period_range("2024-01", periods=3, freq="M"),
    "classes": pd.CategoricalIndex(pd.cut([20, 300, np.nan], [0, 100, 500, 900])),
    "nullable": pd.Index([2**60 + 1, None, 3], dtype="Int64"),
    "flags": pd.Index([True, None, False], dtype="boolean"),
    "days and clocks": pd.Index([datetime.date(2024, 1, 31), datetime.time(10, 5), pd.NA], dtype=object),
    "two levels": pd.MultiIndex.from_arrays([GAPS, list(DAYS)], names=["mix", None]),
}
FRAMES = {
    **{name: pd.DataFrame(NUMBERS, index=labels, columns=labels) for name, labels in LABELS.items()},
    "entries": pd.DataFrame({name: pd.Series(labels) for name, labels in LABELS.items() if labels.nlevels == 1}),
    "daily": pd.DataFrame({"day": [1, 2, 3]}, index=LOCAL.tz_localize(None).to_series().asfreq("D").index),
    "no columns": pd.DataFrame(index=range(3)),
    "no rows": pd.DataFrame({"a": [1.0], "b": ["x"], "c": DAYS[:1]}).iloc[:0],
    "nothing": pd.DataFrame(),
}
DATASET = xr.Dataset(
    {
        "cast": ("mix", np.array(["2024-01-31", "NaT", "2024-02-01"], "M8[ns]")),
        "age": ("mix", np.array([28, "NaT", 90], "m8[D]").astype("m8[ns]")),
        "remark": ("mix", np.array(["", None, 5], object)),
    },
    {"mix": np.array(["A", np.nan, "B"], object), "day": DAYS},
    {"tested": LOCAL[2], "on": datetime.date(2024, 1, 31), "for": np.timedelta64(90, "s")},
)
