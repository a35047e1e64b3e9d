"""The real clients against a loopback server, and the order in which copies are looked for."""

import datetime
import email.utils
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from broodline.errors import InputError
from broodline.pipeline.retrieval import retrieve
from broodline.project import files
from broodline.project.settings import Settings
from broodline.project.study import load_study
from broodline.sources.catalog import Source, covariate_source
from broodline.sources.formats import read_series
from broodline.sources.store import Store
from broodline.sources.unavailable import Cause, Unavailable
from loopback import day, days

GAUGE = covariate_source("usgs:01234567")
RDB = "# a comment\nagency_cd\tsite_no\tdatetime\t9_00060_00003\t9_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n"


@pytest.fixture
def store(project, service, monkeypatch):
    monkeypatch.setattr("broodline.sources.usgs_service.PAUSE_SECONDS", 0)
    return Store(Settings(mirrors=["mirror"], usgs_url=service.url))


def flows(store, source=GAUGE, span=None):
    return read_series(source, Path(store.obtain(source, span).path))


def test_pages_are_joined_in_date_order(store, service):
    service.rows = days("2020-01-01", "2020-01-25")[::-1]
    series = flows(store)
    assert series.start == np.datetime64("2020-01-01")
    assert list(series.values) == [float(row["value"]) for row in service.rows[::-1]]
    assert len(service.requests) == 3


def test_the_request_keeps_leading_zeros_and_the_parameter(store, service):
    service.rows = [day("2020-01-01", 8.5)]
    assert flows(store, covariate_source("usgs:01234567:temperature:max")).units == "degC"
    asked = [service.requests[0][key] for key in ("monitoring_location_id", "parameter_code", "statistic_id")]
    assert asked == ["USGS-01234567", "00010", "00001"]


@pytest.mark.parametrize("faults", [{0: [429]}, {1: [500]}, {2: [500, 429]}])
def test_a_passing_fault_loses_no_page(store, service, faults):
    service.rows, service.faults = days("2020-01-01", "2020-01-25"), faults
    assert np.isfinite(flows(store).values).sum() == 25


@pytest.mark.parametrize(("faults", "said"), [({1: [500] * 20}, "500"), ({0: [429] * 20}, "API_USGS_PAT")])
def test_a_lasting_fault_saves_nothing(store, service, faults, said):
    service.rows, service.faults = days("2020-01-01", "2020-01-25"), faults
    with pytest.raises(Unavailable) as raised:
        store.obtain(GAUGE)
    assert said in raised.value.with_way_out(str(raised.value))
    assert [len(left) for left in faults.values()] == [17]
    assert not list(Path().glob("resources/**/*.csv"))


def test_a_short_wait_is_kept_and_logged(store, service, monkeypatch, caplog):
    monkeypatch.setattr("broodline.sources.usgs_service.time.sleep", (slept := []).append)
    service.rows, service.faults, service.retry_after = days("2020-01-01", "2020-01-02"), {0: [429]}, "7"
    assert len(flows(store).values) == 2
    assert slept == [7] and "7 s" in caplog.text


@pytest.mark.parametrize(("page", "status", "as_date"), [(0, 429, False), (1, 429, True), (0, 503, False)])
def test_a_long_wait_is_shown_and_no_gauge_is_asked_again(store, service, page, status, as_date):
    service.rows, service.faults = days("2020-01-01", "2020-01-15"), {page: [status]}
    until = datetime.datetime.now(datetime.UTC) + datetime.timedelta(seconds=2520)
    service.retry_after = email.utils.format_datetime(until, usegmt=True) if as_date else "2520"
    for source in (GAUGE, covariate_source("usgs:07654321")):
        with pytest.raises(Unavailable) as raised:
            store.obtain(source)
        assert raised.value.cause == Cause.BUSY and "42 minutes" in raised.value.in_words(source)
    assert len(service.requests) == page + 1


def test_any_other_host_has_its_wait_shown(store, service):
    source, service.retry_after = Source("fish.csv", f"{service.url}/fish.csv", sha256="0"), "10800"
    service.answer = lambda target: (429, b"")
    with pytest.raises(Unavailable) as raised:
        store.obtain(source)
    assert "3 hours" in raised.value.in_words(source)


@pytest.mark.parametrize(
    ("status", "code", "cause"),
    [(403, "API_KEY_INVALID", Cause.BAD_KEY), (403, "TOO_LARGE", Cause.REFUSED), (400, "Bad", Cause.REFUSED)],
)
def test_a_refusal_is_not_tried_again_and_only_a_bad_key_is_blamed(store, service, status, code, cause):
    service.faults, service.fault = {0: [status]}, {"error": {"code": code, "message": "As arranged."}}
    with pytest.raises(Unavailable) as raised:
        store.obtain(GAUGE)
    assert (raised.value.cause, len(service.requests)) == (cause, 1)
    assert ("API_USGS_PAT" in raised.value.in_words(GAUGE)) == (cause == Cause.BAD_KEY)


def test_an_empty_reply_is_an_error(store):
    with pytest.raises(Unavailable, match="no daily values"):
        store.obtain(GAUGE)


def test_odd_rows(store, service):
    service.rows = [
        day("2020-01-01", 10),
        day("2020-01-03", 30),  # after a gap
        day("2020-01-03", 30),
        day("2020-01-04", 99, "Provisional"),
        day("2020-01-04", 40),
        day("2020-01-05", 50),
        day("2020-01-05", 51),
        day("2020-01-06", -999999, qualifier=["ICE"]),
        day("2020-01-07", None),
        day("2020-01-08", 80, qualifier=["ICE", "ESTIMATED"]),
        day("2020-01-09", 90, "Provisional"),
    ]
    series = flows(store)
    np.testing.assert_array_equal(series.values, [10, np.nan, 30, 40, np.nan, np.nan, np.nan, 80, 90])
    marked = [str(date) for dates in series.remarks.values() for date in dates]
    assert marked == ["2020-01-09", "2020-01-08", "2020-01-05", "2020-01-08"]


def test_a_mirror_comes_before_the_network_if_it_holds_what_is_needed(store, service, project):
    project.write(
        "mirror/usgs/01234567.rdb",
        RDB + "USGS\t01234567\t2020-01-01\t7\tA\nUSGS\t01234567\t2020-01-02\t8\tP\n",
    )
    service.rows = days("2020-01-01", "2020-01-05")
    assert store.obtain(GAUGE).origin == "mirror mirror"
    assert list(flows(store).values) == [7, 8]
    assert not service.requests

    assert store.obtain(covariate_source("usgs:01234567:00010")).origin.startswith("downloaded")
    assert len(flows(store, span=(np.datetime64("2020-01-01"), np.datetime64("2020-01-04"))).values) == 5


def test_a_pinned_file_must_match_its_checksum(store, service, project):
    source = Source("pinned/fish.csv", f"{service.url}/fish.csv", sha256=files.checksum("right"))
    project.write("mirror/pinned/fish.csv", "tampered")
    service.files["/fish.csv"] = b"also wrong"
    with pytest.raises(
        Unavailable, match="mirror/pinned/fish.csv does not match.*the download does not match"
    ):
        store.obtain(source)

    service.files["/fish.csv"] = b"right"
    assert Path(store.obtain(source).path).read_text() == "right"


def test_a_corrupt_download_is_fetched_again_or_refused(store, service):
    service.rows = days("2020-01-01", "2020-01-05")
    path = Path(store.obtain(GAUGE).path)
    whole = path.read_bytes()
    path.write_bytes(whole[:-20])
    with pytest.raises(Unavailable, match="does not match the checksum"):
        Store(replace(store.settings, offline=True)).obtain(GAUGE)
    store.obtain(GAUGE)
    assert path.read_bytes() == whole


def test_an_unreachable_service_is_named(store, service):
    service.close()
    with pytest.raises(Unavailable, match="cannot be reached"):
        store.obtain(GAUGE)


def test_one_message_names_all_that_is_missing_and_the_ways_out(project):
    project.configure(studies=["willamette"])
    output = project.run(ok=False)
    assert output.partition("failed (log:")[2].count("BROODLINE_MIRROR") == 1
    for wanted in (
        "chin_esc.csv",
        "chin_agecomp.csv",
        "chin_harv.csv",
        "14191000",
        "BROODLINE_MIRROR",
        "[example]",
    ):
        assert wanted in output
    assert "Traceback" not in output


def test_simulated_flows_never_serve_a_real_study(project):
    study = load_study(project.study(covariates={"flow": {"source": "simulated:river"}}))
    with pytest.raises(InputError, match="is simulated"):
        retrieve(study, Settings(offline=True))
