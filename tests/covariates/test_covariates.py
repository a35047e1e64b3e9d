import datetime
import statistics

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from broodline.covariates.build import Builder
from broodline.covariates.units import convert
from broodline.covariates.windows import Window
from broodline.errors import InputError
from broodline.project.study import load_study
from broodline.sources.catalog import covariate_source
from broodline.sources.formats import read_series
from broodline.sources.series import Series

DATES = [datetime.date(1995, 1, 1) + datetime.timedelta(n) for n in range(5500)]
VALUES = np.random.default_rng(1).integers(0, 1000, len(DATES)).astype(float)
DAILY = Series.of("river", DATES, VALUES, "D")
PLAIN = {
    "min": min,
    "max": max,
    "mean": statistics.fmean,
    "median": statistics.median,
    "range": lambda x: max(x) - min(x),
    "days_above": lambda x: sum(v > 500 for v in x),
    "days_below": lambda x: sum(v < 500 for v in x),
}
month_days = st.sampled_from(["02-28", "02-29", "03-01", "12-31", "01-01"]) | st.dates(
    datetime.date(2000, 1, 1), datetime.date(2000, 12, 31)
).map(lambda date: f"{date:%m-%d}")


@given(
    st.sampled_from(list(PLAIN)),
    month_days,
    month_days,
    st.integers(-2, 3),
    st.integers(1, 3),
    st.integers(1, 9),
    st.integers(1998, 2003),
)
def test_windows_match_a_plain_loop_over_dates(stat, begin, end, lag, years, mean_days, brood):
    entry = {"stat": stat, "begin": begin, "end": end, "lag": lag, "years": years, "mean_days": mean_days}
    try:
        window = Window.of({**entry, "threshold": 500} if "days" in stat else entry)
    except InputError as error:
        assume("too short" not in str(error))
        raise
    expected = []
    for year in range(brood + lag, brood + lag + years):
        first, last = f"{year}-{begin}", f"{year + (end < begin)}-{end}"
        inside = [
            value for date, value in zip(DATES, VALUES, strict=True) if first <= date.isoformat() <= last
        ]
        expected.append(
            PLAIN[stat](
                [sum(inside[i : i + mean_days]) / mean_days for i in range(len(inside) - mean_days + 1)]
            )
        )
    assert window.value(DAILY, brood) == pytest.approx(statistics.fmean(expected))


def build(project, table, **entry):
    project.write("data/x.csv", table)
    builder = Builder(load_study(project.study(covariates={"x": {"source": "data/x.csv", **entry}})), {})
    return builder.build("x", range(2000, 2004)), builder.notes


def gappy():
    table = pd.DataFrame({"date": DATES, "value": np.arange(len(DATES))})
    return table[~table["date"].astype(str).isin(["2001-05-03", "2001-05-04", "2001-05-20"])]


def test_missing_days_are_an_error_that_names_them(project):
    with pytest.raises(
        InputError, match=r"brood year 2001.* 3 days \(2001-05-03 to 2001-05-04 and 2001-05-20\)"
    ):
        build(project, gappy(), begin="05-01", end="05-31", max_missing=2)


def test_allowed_gaps_are_interpolated_and_reported(project):
    covariate, notes = build(project, gappy(), begin="05-01", end="05-31", max_missing=3)
    assert covariate.values[2001] == DATES.index(datetime.date(2001, 5, 16))
    assert "3 missing days interpolated" in notes[0].text


def monthly():
    rows = [(year, month, 100 * year + month) for year in range(2000, 2006) for month in range(1, 13)]
    return pd.DataFrame(rows, columns=["year", "month", "x"])


def test_a_monthly_window_runs_across_new_year(project):
    covariate, _ = build(project, monthly(), begin="11-01", end="02-28", lag=1)
    assert covariate.values[2000] == (200111 + 200112 + 200201 + 200202) / 4
    assert covariate.known_after == 2


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"begin": "01-15", "end": "03-31"}, "monthly"),
        ({"stat": "days_above", "threshold": 1}, "needs a daily source"),
        ({"stat": "days_above"}, "needs a `threshold`"),
        ({"begin": "04-31", "end": "05-31"}, "not a day of the year"),
        ({"stat": "range"}, "is constant"),
        ({"lag": 3}, "does not cover brood year 2003"),
        ({"source_units": "degC", "units": "m3/s"}, "cannot be converted"),
    ],
)
def test_refusals(project, entry, message):
    with pytest.raises(InputError, match=f"line .*covariate x: .*{message}"):
        build(project, monthly(), **entry)


def test_units():
    assert convert(np.array([20.0]), "degC", "degF") == 68
    assert convert(np.array([35.3147]), "cfs", "m3/s") == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize(
    ("source", "month", "value", "last"),
    [
        ("npgo", "1950-02", -1.4458314, "2025-12"),
        ("npgo:2018", "1950-01", -2.1883951, "2018-02"),
        ("pdo", "2025-07", -4.21, "2026-03"),
        ("pdo:jisao", "2002-01", 0.27, "2018-09"),
        ("upwelling:21N", "1946-03", 59, "2020-10"),
    ],
)
def test_the_providers_files(mirror, source, month, value, last):
    file = covariate_source(source)
    series = read_series(file, mirror / file.name, source.partition(":")[2])
    assert series.at(np.array([month], "datetime64[M]")) == value
    assert str(series.times()[-1]) == last
    assert len(series.times()) == len(series.values)
