"""What a reader should know about the values that a covariate rests on."""

import numpy as np

from broodline.covariates.windows import Window
from broodline.project.text import count, listing, year_list
from broodline.sources.series import STEPS, Series, dates_in_words


def remarks(name: str, series: Series, window: Window, years: range) -> list[str]:
    step, times = STEPS[series.step], window.all_times(years, series.step)
    notes = [series.caveat] if series.caveat else []
    if len(missing := times[np.isnan(series.at(times))]):
        notes.append(
            f"{name}: {count(len(missing), f'missing {step}')} interpolated ({dates_in_words(missing)})."
        )
    flagged = {remark: np.intersect1d(marked, times) for remark, marked in series.remarks.items()}
    flagged = {remark: used for remark, used in flagged.items() if len(used)}
    deciding = {year: window.deciding_times(series, year) for year in years} if flagged else {}
    for remark, used in flagged.items():
        decided = [year for year, own in deciding.items() if np.isin(own, used).any()]
        notes.append(
            f"{name} rests on {count(len(used), step)} {remark} at the source ({dates_in_words(used)})."
            + (
                f" Its {window.stat} is itself such a value in {len(decided)} of {len(years)} brood years"
                f" ({year_list(decided)})."
                if decided
                else ""
            )
        )
    if sum(np.isin(own, times).any() for own in series.sensors.values()) > 1:
        notes.append(
            f"{name} joins the records of several sensors, which may differ. {sensor_choice(series)}"
        )
    return notes


def sensor_choice(series: Series) -> str:
    spans = (f"{sensor} ({times[0]} to {times[-1]})" for sensor, times in series.sensors.items())
    return f"The sensors are {listing(spans)}; choose one with `sensor:`."
