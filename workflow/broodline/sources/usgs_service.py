"""Downloading a gauge's record from the USGS Water Data API, and deciding what a failure means."""

import logging
import time

import pandas as pd

from broodline.sources.catalog import Gauge
from broodline.sources.unavailable import Cause, Unavailable, when_to_try_again
from broodline.sources.usgs import FLAGS

PROPERTIES = ["time", "value", "unit_of_measure", "approval_status", "qualifier", "time_series_id"]
ATTEMPTS = 3
PAUSE_SECONDS = 2
LONGEST_WAIT_SECONDS = 15  # if the service asks for more, the user is told when to come back
SIGN_UP = "https://api.waterdata.usgs.gov/signup/"
log = logging.getLogger(__name__)


def download(gauge: Gauge, base_url: str | None) -> bytes:
    """A gauge's whole record as CSV, or Unavailable: never the pages that happened to arrive."""
    rows = _rows(gauge, base_url)
    if rows.empty:
        raise Unavailable(
            Cause.NO_SERIES, "the USGS has no daily values for that site, parameter and statistic"
        )
    provisional = rows["approval_status"].astype(str).str.lower().str.startswith("prov")
    table = pd.DataFrame(
        {
            "date": rows["time"].astype(str).str[:10],
            "value": rows["value"],
            "provisional": provisional.astype(int),
            **{
                name: rows["qualifier"].astype(str).str.contains(mark, case=False).astype(int)
                for name, (_, mark, _) in FLAGS.items()
            },
            "sensor": rows.get("time_series_id"),
            "units": rows.get("unit_of_measure"),
        }
    )
    return table.sort_values(list(table)).to_csv(index=False, lineterminator="\n").encode()


def _rows(gauge: Gauge, base_url: str | None, attempt: int = 1) -> pd.DataFrame:
    """We do the retrying: the client would wait in silence, and give up at a failure on a later page."""
    logging.getLogger("dataretrieval").setLevel(logging.ERROR)  # it warns of GeoPandas, and of what we report
    import dataretrieval
    from dataretrieval import waterdata

    options = {"base_url": base_url} if base_url else {}
    try:
        with dataretrieval.configure(waterdata.WaterdataConfiguration(retries=0, **options)):  # type: ignore[arg-type]
            rows, _ = waterdata.get_daily(
                monitoring_location_id=f"USGS-{gauge.site}",
                parameter_code=gauge.parameter,
                statistic_id=gauge.statistic,
                properties=PROPERTIES,
                skip_geometry=True,
                convert_type=False,
            )
        return rows
    except (dataretrieval.DataRetrievalError, RuntimeError, ValueError) as error:
        failure = _Failure(error)
        if attempt == ATTEMPTS or not failure.may_pass_soon:
            raise failure.as_unavailable() from error
    pause = max(failure.wait or 0, attempt * PAUSE_SECONDS)
    log.warning("The USGS request failed (%s). Trying again in %.0f s.", failure.text, pause)
    time.sleep(pause)
    return _rows(gauge, base_url, attempt + 1)


class _Failure:
    """What the service said, which the client may have wrapped in several errors of its own."""

    def __init__(self, error: BaseException) -> None:
        import httpx

        causes = [error]
        while cause := causes[-1].__cause__:
            causes.append(cause)
        reply = next((cause for cause in reversed(causes) if getattr(cause, "status_code", None)), None)
        self.status: int | None = getattr(reply, "status_code", None)
        self.wait: float | None = getattr(reply, "retry_after", None)  # in seconds
        self.text = " ".join(str(causes[-1]).partition(" (URL: ")[0].split())[:200].rstrip(".")
        self.is_unreachable = any(isinstance(x, httpx.ConnectError | httpx.ConnectTimeout) for x in causes)

    @property
    def may_pass_soon(self) -> bool:
        is_refusal = self.status is not None and self.status < 500 and self.status not in (408, 429)
        return not (self.is_unreachable or is_refusal or (self.wait or 0) > LONGEST_WAIT_SECONDS)

    def as_unavailable(self) -> Unavailable:
        if self.is_unreachable:
            return Unavailable(Cause.NO_ANSWER, "the USGS service cannot be reached")
        if self.status == 429:
            when = when_to_try_again(self.wait) if self.wait else "Try again in an hour."
            key = (
                f"A free key from {SIGN_UP}, set as the environment variable API_USGS_PAT, raises the limit."
            )
            return Unavailable(Cause.BUSY, "the USGS has had too many requests (429)", f"{when} {key}")
        if self.wait:
            return Unavailable(Cause.BUSY, self.text, when_to_try_again(self.wait))
        if "API_KEY_" in self.text:  # the gateway's codes: API_KEY_INVALID, API_KEY_DISABLED and others
            way_out = (
                "Correct the key in the environment variable API_USGS_PAT, or remove it to download at a"
                f" lower limit. New keys are free at {SIGN_UP}."
            )
            return Unavailable(Cause.BAD_KEY, f"the USGS refused the key ({self.text})", way_out)
        return Unavailable(Cause.REFUSED, self.text)
