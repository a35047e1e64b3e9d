"""Live series: no download loses data, second addresses, the providers' formats, and gauges' small print."""

from pathlib import Path

import numpy as np
import pytest

from broodline.cli import main
from broodline.errors import InputError
from broodline.pipeline.checking import check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.settings import Settings
from broodline.project.study import load_study
from broodline.sources.catalog import catalog, covariate_source
from broodline.sources.formats import read_series
from broodline.sources.store import Store
from broodline.sources.unavailable import Unavailable
from loopback import days, path_of
from support import fish_table, published

PEAK = {"source": "usgs:01234567", "stat": "max", "begin": "03-01", "end": "05-31"}
DOWNLOAD = Path("resources/usgs/01234567_00060_00003.csv")


@pytest.fixture
def online(project, service):
    service.page_size = 10_000
    project.configure(offline=False, usgs_url=service.url, download_url=service.url)
    return project


def checked(project, years=12, **covariate):
    study = load_study(project.study(table=fish_table(years), covariates={"peak": {**PEAK, **covariate}}))
    return check_study(study, paths_of(retrieve(study, Settings.of_project()))).units[""]


def test_a_short_reply_destroys_nothing(online, service, capsys):
    service.rows = days("2000-01-01", "2008-12-31")
    checked(online)
    whole = DOWNLOAD.read_bytes()
    service.rows = days("2010-01-01", "2010-02-05")

    assert main(["refresh"]) == 1
    assert "lacks 3,288 days" in capsys.readouterr().err
    online.study(table=fish_table(14), covariates={"peak": PEAK})
    assert "lacks 3,288 days" in online.run("check", ok=False)
    assert DOWNLOAD.read_bytes() == whole

    assert main(["refresh", "--accept-losses"]) == 0
    assert "3,288 withdrawn days" in capsys.readouterr().out


def test_a_short_or_missing_index_is_passed_over_for_its_second_address(online, service):
    source, store = covariate_source("oni"), Store(Settings.of_project())
    first, second = path_of(source.url), path_of(source.also_at[0])
    online.write(
        "mirror/ocean/oni.ascii.txt", "SEAS YR TOTAL ANOM\n DJF 2001 26.0 -0.50\n JFM 2001 26.1 0.25\n"
    )
    service.files[first] = b" JFM 2001 26.1 0.25\n FMA 2001 26.1 0.30\n"
    with pytest.raises(Unavailable, match=r"lacks 1 month that mirror/ocean/oni.ascii.txt holds \(2001-01\)"):
        store.download(source)

    service.files[second] = (
        b"Date, ONI\n2001-01-01, -0.5\n2001-02-01, 0.25\n2001-03-01, 0.3\n2001-04-01,-9999.0\n"
    )
    copy = store.download(source)
    assert source.also_at[0] in copy.origin
    assert list(read_series(source, Path(copy.path)).values) == [-0.5, 0.25, 0.3]


def test_every_live_file_has_a_second_address():
    assert all(
        source.also_at for source in [*catalog().values(), covariate_source("bakun:45N")] if source.live
    )


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "bakun:45N",
            "POSITION JAN\n42N 125W 2024   1   2\n45N 125W 2024    -12-1003  -0 -9999\n",
            [-12, -1003, 0],
        ),
        ("bakun:45N", "Date, Bakun\n2024-01-01, -120.0\n2024-02-01, 35\n2024-03-01,-9999.000\n", [-120, 35]),
        ("npgo", "time,NPGO\nUTC,\n2024-01-01T00:00:00Z,-1.5\n2024-02-01T00:00:00Z,NaN\n", [-1.5]),
        ("pdo:v6", " ERSST PDO Index:\nYear Jan Feb Mar\n2024 -0.00  1.25 99.99\n", [0, 1.25]),
    ],
)
def test_the_providers_formats(save, name, text, expected):
    series = read_series(covariate_source(name), save(text))
    assert (series.start, list(series.values)) == (np.datetime64("2024-01"), expected)


@pytest.mark.parametrize(
    ("final", "used"),
    [
        ("Apr-2008", "1 month preliminary at the source (2008-05)"),
        ("March 2008", "2 months"),
        ("May-2008", ""),
    ],
)
def test_preliminary_months_of_the_npgo_are_named_if_they_are_used(project, final, used):
    rows = [f" {year}.0 {month}.0 {year % 7 / 4}" for year in range(2000, 2010) for month in range(1, 13)]
    comment = (
        f"# WARNING: Values after Dec-2004 are updated\n# Values after {final} are preliminary and updated"
    )
    project.write("mirror/ocean/NPGO.txt", "\n".join([comment, *rows]))
    notes = checked(project, source="npgo", stat="mean").notes
    assert [used in note.text for note in notes] == ([True] if used else [])


def test_estimated_and_censored_peaks_are_named(online, service):
    marks = {"2002-05-31": ["ESTIMATED"], "2003-03-01": ["ESTIMATED"], "2004-05-31": ["GREATERTHAN"]}
    service.rows = [{**row, "qualifier": marks.get(row["time"])} for row in days("2000-01-01", "2008-12-31")]
    estimated, censored = (note.text for note in checked(online).notes)
    assert "2 days estimated" in estimated and "in 1 of 9 brood years (2002)" in estimated
    assert "1 day censored" in censored and "(2004)" in censored


def test_five_of_skagits_peaks_are_estimates(mirror):
    assert any(
        "max is itself such a value in 5 of 38" in note.text for note in published("skagit", mirror).notes
    )


def test_two_sensors_are_named_and_one_can_be_chosen(online, service):
    old, new = days("2000-01-01", "2004-12-31"), days("2000-01-01", "2008-12-31")
    upper = [{**row, "time_series_id": "upper"} for row in old]
    lower = [{**row, "time_series_id": "lower", "value": row["value"] + "0"} for row in new]
    service.rows = upper + lower[len(old) :]
    assert "lower (2005-01-01 to 2008-12-31) and upper (2000-01-01 to" in checked(online).notes[0].text

    service.rows = upper + lower
    assert main(["refresh"]) == 0
    with pytest.raises(InputError, match="choose one with `sensor:`"):
        checked(online)
    with pytest.raises(InputError, match='no sensor "middle"'):
        checked(online, sensor="middle")
    chosen = checked(online, sensor="lower")
    assert chosen.notes == [] and min(chosen.covariates["peak"].values.values()) > 2000


def test_a_download_of_format_1_still_opens(save):
    series = read_series(
        covariate_source("usgs:01234567"), save("date,value,provisional,ice\n2020-01-01,5,0,1\n")
    )
    assert list(series.values) == [5] and "refresh" in series.caveat


def test_every_study_starts_with_no_mirror(online, service, mirror):
    service.files = {
        path_of(source.url): (mirror / name).read_bytes()
        for name, source in catalog().items()
        if (mirror / name).is_file() and not source.later_edition
    }
    for path in mirror.glob("usgs/*.rdb"):
        series = read_series(covariate_source(f"usgs:{path.stem}"), path)
        recent = series.times()[series.times() >= np.datetime64("1978-01-01")]
        service.sites[f"USGS-{path.stem}"] = [
            {"time": str(date), "value": str(value), "approval_status": "Approved", "qualifier": None}
            for date, value in zip(recent, series.at(recent), strict=True)
        ]
    service.page_size, studies = (
        50_000,
        ["willamette", "skagit", "chum", "willamette_steelhead", "middle_fork"],
    )
    online.configure(
        studies=studies, offline=False, mirrors=[], usgs_url=service.url, download_url=service.url
    )

    online.run("check", "results/willamette/fits/base.nc")

    assert all(Path(f"results/{study}/work/plan.json").is_file() for study in studies)
    assert "today's edition" in Path("results/skagit/work/inputs.json").read_text()
