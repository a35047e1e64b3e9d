"""A covariate's entry in the study file, in plain words."""

import calendar
from pathlib import PurePath

from broodline.project.files import Json
from broodline.project.study import by_source, is_own_table

SOURCES = {"npgo": "NPGO", "pdo": "PDO", "oni": "Nino index", "bakun": "upwelling", "upwelling": "upwelling"}
GAUGED = {"": "flow", "flow": "flow", "00060": "flow", "stage": "river level", "00065": "river level"}
GAUGED |= dict.fromkeys(("temperature", "00010"), "water temperature")
STATISTICS = {"max": "peak", "min": "lowest", "mean": "mean", "median": "median", "range": "range of"}
NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def words(name: str) -> str:
    return " ".join(name.replace("_", " ").split()) or name


def describe(name: str, entry: Json, short: bool = False, by_brood: bool = True) -> str:
    """As in "peak flow in February-April, two years after spawning", or "peak flow, Feb-Apr, year +2"."""
    if "label" in entry:
        return str(entry["label"])
    if isinstance(entry["source"], dict):
        entry = by_source(entry)[0]
        if is_own_table(entry["source"]) and "column" not in entry:  # no one population's file may name it
            return words(name)
    own = is_own_table(entry["source"]) or entry["source"].startswith("catalog:")
    if own and not {"stat", "begin", "end"} & set(entry):  # only its name says what it is
        return words(name)
    season, lag, years = _season(entry, short), entry.get("lag", 0), entry.get("years", 1)
    what = _statistic(entry, _measured(entry, own))
    if short:
        when = f"years {lag:+} to {lag + years - 1:+}" if years > 1 else f"year {lag:+}" if lag else ""
        return ", ".join(filter(None, [what, season, when]))
    number = NUMBERS[abs(lag) - 1] if abs(lag) <= len(NUMBERS) else abs(lag)
    gap = f"{number} years" if abs(lag) > 1 else f"{number} year"
    event = entry.get("tied_to", "brood").replace("brood", "spawning").replace("_", " ")
    if by_brood:
        when = f"{gap} {'after' if lag > 0 else 'before'} {event}" if lag else f"the year of {event}"
    else:
        when = f"{gap} {'later' if lag > 0 else 'earlier'}" if lag else ""
    if years > 1:
        when = f"over {years} years from {when}" if when else f"over {years} years"
    elif when and entry.get("end", "12-31") < entry.get("begin", "01-01"):
        when = f"from {when}"
    elif by_brood and not lag:
        when = f"in {when}"
    if season:
        what += f" in {season}"
    return f"{what}, {when}" if when else what


def _measured(entry: Json, own: bool) -> str:
    kind, _, detail = entry["source"].partition(":")
    if own:
        column = entry.get("column", "value")
        return words(
            column if column.lower() != "value" else PurePath(entry["source"].removeprefix("catalog:")).stem
        )
    if kind.lower() == "usgs":
        parameter = [*detail.split(":"), ""][1]
        return GAUGED.get(parameter, f"USGS parameter {parameter}")
    return SOURCES.get(kind.lower(), "flow")


def _statistic(entry: Json, measured: str) -> str:
    stat = entry.get("stat", "mean")
    if stat in STATISTICS:
        return f"{STATISTICS[stat]} {measured}"
    limit = f"{entry.get('threshold', 0):,g} {entry.get('units', '')}".strip()
    lead, side = stat.rsplit("_", 1)
    return f"{words(lead)} with {measured} {side} {limit}"


def _season(entry: Json, short: bool) -> str:
    (first, day), (last, end) = (
        map(int, entry.get(key, usual).split("-")) for key, usual in (("begin", "01-01"), ("end", "12-31"))
    )
    months = calendar.month_abbr if short else calendar.month_name
    if day == 1 and end >= calendar.monthrange(2001, last)[1]:
        return "" if (first, last) == (1, 12) else "-".join(dict.fromkeys([months[first], months[last]]))
    return f"{day} {months[first]} to {end} {months[last]}"
