"""What a reader should know about the values that a covariate rests on."""

import numpy as np

from broodline.covariates.windows import Window
from broodline.notes import Note
from broodline.project.text import count, listing, year_list
from broodline.sources.series import STEPS, Series, dates_in_words


def remarks(name: str, series: Series, window: Window, years: range) -> list[Note]:
    step, times = STEPS[series.step], window.all_times(years, series.step)
    notes = [Note("estimates are not marked", series.caveat, series.name)] if series.caveat else []
    if len(missing := times[np.isnan(series.at(times))]):
        text = f": {count(len(missing), f'missing {step}')} interpolated ({dates_in_words(missing)})."
        notes.append(Note.on_covariate(f"missing {step}s", name, text))
    flagged = {remark: np.intersect1d(marked, times) for remark, marked in series.remarks.items()}
    flagged = {remark: used for remark, used in flagged.items() if len(used)}
    deciding = {year: window.deciding_times(series, year) for year in years} if flagged else {}
    for remark, used in flagged.items():
        decided = [year for year, own in deciding.items() if np.isin(own, used).any()]
        text = f" rests on {count(len(used), step)} {remark} at the source ({dates_in_words(used)})."
        if decided:
            text += (
                f" Its {window.stat} is itself such a value in {len(decided)} of {len(years)} brood years"
                f" ({year_list(decided)})."
            )
        notes.append(Note.on_covariate(f"{step}s {remark}", name, text))
    if sum(np.isin(own, times).any() for own in series.sensors.values()) > 1:
        text = f" joins the records of several sensors, which may differ. {sensor_choice(series)}"
        notes.append(Note.on_covariate("several sensors", name, text))
    return notes


def sensor_choice(series: Series) -> str:
    spans = (f"{sensor} ({times[0]} to {times[-1]})" for sensor, times in series.sensors.items())
    return f"The sensors are {listing(spans)}; choose one with `sensor:`."
