"""Questions about values: units, codes, wild counts and years, rows of totals, and a catch's rate."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from broodline.errors import Problem, WayOut
from broodline.project.text import listing, quoted
from broodline.tables.codes import far_codes, looks_like_a_code
from broodline.tables.files.cells import as_text
from broodline.tables.guess import sums
from broodline.tables.guess.asking import ignoring, taking
from broodline.tables.guess.cells import FIRST_YEAR, LAST_YEAR
from broodline.tables.guess.finding import DATES
from broodline.tables.guess.headers import UNITS, says, unit_in
from broodline.tables.guess.survey import FISH, Survey
from broodline.tables.read.roles import headers_of, is_long
from broodline.tables.selection import comparable
from broodline.tables.stock.ages import age_classes

TOO_HIGH, TOO_LOW = 8, 100  # times as far as the next value
YEARS_APART = 15
FAR_FROM_NONE = 100  # fish
TOTALS = r"^(grand )?totals?\b|^(sum|combined|aggregate)$"


def questions(survey: Survey, streams: list[str]) -> list[Problem]:
    confirmed = set(map(comparable, survey.proposal.stated.get("confirmed", [])))
    counts = [
        *streams,
        *headers_of(survey.roles, *FISH, *(x for x in survey.roles if x.startswith("index_"))),
    ]
    return [
        *_units(survey, streams),
        *_years(survey, confirmed),
        *_counts(survey, counts, confirmed),
        *_last_zeros(survey, streams or survey.roles.get("S_obs", []), confirmed),
        *_total_rows(survey, counts, confirmed),
        *_harvest(survey, confirmed),
    ]


def _units(survey: Survey, streams: list[str]) -> Iterator[Problem]:
    grid, roles, options = (
        survey.grid,
        survey.roles | ({"S_obs": streams} if streams else {}),
        survey.proposal.options,
    )
    names = [
        name
        for name in (*FISH, *(age_classes(roles) if options.get("age_values") == "fish" else ()))
        if name in roles
    ]
    if not names or not set(names).isdisjoint(options.get("scale", {})):
        return
    units = {
        name: unit_in(f"{survey.full_name(roles[name][0])} {grid.units.get(roles[name][0], '')}")
        for name in names
    }
    marked, counted = [name for name in names if units[name] > 1], survey.cells.summed(roles[names[0]])
    is_small = bool((counted % 1 > 0).any() and np.nanmax(counted) < 100)
    said = max(*units.values(), unit_in(" ".join(grid.title)))
    if said == 1 and not is_small:
        return
    answers = []
    for size in [said] if said > 1 else UNITS:
        for some in dict.fromkeys(map(tuple, filter(None, (marked, names)))):
            label = f"{quoted(headers_of(roles, *some), 4)}: in {'thousands' if size == 1000 else 'millions'}"
            answers.append(WayOut(label, {"scale": dict.fromkeys(some, size)}))
    answers.append(WayOut("Use the values as they are written", {"scale": dict.fromkeys(marked or names, 1)}))
    headers = headers_of(roles, *(marked or names))
    yield grid.place.problem(
        f"in what unit are the fish under {quoted(headers, 4)}?", columns=headers, answers=answers
    )


def _cell(survey: Survey, k: int, header: str) -> dict[str, str]:
    """The conditions that find one cell again, wherever its row may move."""
    headers = [*headers_of(survey.roles, "pop", *DATES), header]
    headers = [x for x in headers if x == header or "season_year" not in survey.proposal.stated.keys]
    return {name: as_text(survey.grid.column(name)[k]) for name in headers}


def _years(survey: Survey, confirmed: set[object]) -> Iterator[Problem]:
    """One that is far from the others, or that breaks a run of years and leaves a hole."""
    header = headers_of(survey.roles, *DATES)[0]
    pops, years = (survey.index.get_level_values(level).to_numpy() for level in (0, 1))
    distinct, listed = np.unique(years[np.isfinite(years)]), set(zip(pops, years, strict=True))
    apart = np.minimum(np.diff(distinct, prepend=-np.inf), np.diff(distinct, append=np.inf))
    far = distinct[(apart > YEARS_APART) | (distinct < FIRST_YEAR) | (distinct > LAST_YEAR)]
    before, after = np.r_[np.nan, years[:-1]], np.r_[years[1:], np.nan]
    in_order = np.sum(np.abs(np.diff(years)) == 1) > max(5, 0.7 * len(years))
    between = np.where(in_order & (np.abs(after - before) == 2), (after + before) / 2, np.nan)
    is_odd = np.isin(years, far if len(far) <= 2 < len(distinct) - 3 else []) | (np.abs(years - between) > 0)
    for k in np.flatnonzero(is_odd & (years >= 1000) & (years < 3000))[:5].tolist():
        due = between[k] if np.isfinite(between[k]) else before[k] + 1 if k else after[k] - 1
        is_hole = np.isfinite(due) and (pops[k], due) not in listed
        if years[k] not in confirmed and (is_hole or years[k] in far):
            counts = headers_of(survey.roles, *FISH)[:1]
            cell, year = _cell(survey, k, counts[0] if counts else header), f"{years[k]:.0f}"
            mended = [
                WayOut(
                    f"It should be {due:.0f}",
                    {"corrections": [{"where": cell, "set": {header: f"{due:.0f}"}}]},
                )
            ]
            answers = [
                WayOut("Leave out that row", {"leave_out": [cell]}),
                WayOut("It is right", {"confirmed": [year]}),
            ]
            yield _about(
                survey,
                [k],
                header,
                f"the year {year} is out of place. Is it right?",
                mended + answers if is_hole else answers,
            )


def _counts(survey: Survey, headers: list[str], confirmed: set[object]) -> Iterator[Problem]:
    """Each population is judged by itself."""
    roles, options = survey.roles, survey.proposal.stated
    rows_of = pd.Series(range(len(survey.index))).groupby(survey.index.get_level_values(0)).indices.values()
    by_age = headers_of(roles, *age_classes(roles), *(("run", "recruits") if is_long(roles) else ()))
    for header in dict.fromkeys([*headers, *by_age]):
        values = survey.cells.numbers(header)
        odd: dict[float, list[int]] = {}
        for rows in rows_of:
            own = np.where(values[rows] > 0, values[rows], np.nan)
            codes = [] if options.get("missing") == [] else _codes(own, is_long(roles))
            wild = [] if header in by_age else _wild(own, header in roles.get("catch", []))
            for value in {
                *codes,
                *(x for x in wild if not looks_like_a_code(x) or "missing" not in options.keys),
            } - confirmed:
                odd.setdefault(value, []).extend(rows[own == value].tolist())
        for value, rows_ in sorted(odd.items()):
            text = as_text(float(value))
            blanks = [{"where": _cell(survey, k, header), "set": {header: ""}} for k in rows_]
            is_code = looks_like_a_code(value) and len(rows_) == np.sum(values == value)
            blank = (
                {"missing": [int(value) if value % 1 == 0 else value]} if is_code else {"corrections": blanks}
            )
            answers = [
                WayOut("It is not a count: read it as missing", blank),
                WayOut("It is a true count", {"confirmed": [text]}),
            ]
            cause = f"{header} is {text}, which is unlike the other values. Is it a true count?"
            yield _about(survey, rows_, header, cause, answers)


def _codes(values: np.ndarray, rows_repeat: bool) -> list[float]:
    """Far from the other values, or there too often for chance."""
    distinct, times = np.unique(values[values > 900], return_counts=True)
    often = [] if rows_repeat else distinct[(times > 2) & (times < len(values) / 2)].tolist()
    return [*far_codes(values), *filter(looks_like_a_code, often)]


def _wild(values: np.ndarray, may_be_small: bool) -> list[float]:
    """The last one or two values at either end, beyond a gap wider than the spread of the rest."""
    distinct = np.unique(values[np.isfinite(values)])
    if len(distinct) < 8:
        return []
    logs, found = np.log(distinct), []
    spread = np.ptp(logs[2:-2])
    for k in (1, 2):
        if logs[-k] - logs[-k - 1] > max(np.log(TOO_HIGH), spread):
            found += distinct[-k:].tolist()
        if logs[k] - logs[k - 1] > max(np.log(TOO_LOW), spread) and not may_be_small:
            found += distinct[:k].tolist()
    return found


def _last_zeros(survey: Survey, headers: list[str], confirmed: set[object]) -> Iterator[Problem]:
    """A spreadsheet's sum of empty cells is 0, so years that are yet to be filled in look like a collapse."""
    for header in headers if len(headers) == 1 and 0 not in confirmed else []:
        rows = survey.index.to_frame(index=False, name=["pop", "year"]).assign(
            fish=survey.cells.numbers(header)
        )
        for _, own in rows.dropna().sort_values("year").groupby("pop"):
            last = own["year"][own["fish"] > 0].max()
            zeros = own.index[own["year"] > last].tolist()
            if (
                own["year"].max() - last > 1
                and own["fish"][own["year"] <= last].tail(5).min() >= FAR_FROM_NONE
            ):
                blanks = [{"where": _cell(survey, k, header), "set": {header: ""}} for k in zeros]
                answers = [
                    WayOut("They were not counted", {"corrections": blanks}),
                    WayOut("There were no fish", {"confirmed": ["0"]}),
                ]
                yield _about(
                    survey,
                    zeros,
                    header,
                    f"{header} is 0 in every year after {last:.0f}. Is that so?",
                    answers,
                )


def _total_rows(survey: Survey, headers: list[str], confirmed: set[object]) -> Iterator[Problem]:
    grid, roles = survey.grid, survey.roles
    labels = [
        *roles.get("pop", []),
        *filter(None, map(grid.named, survey.proposal.stated.get("sum_over", []))),
    ]
    for label in labels if headers else []:
        others = grid.labels(
            [
                x
                for x in (*labels, *headers_of(roles, *DATES, "age", "freshwater_age", "ocean_age"))
                if x != label
            ]
        )
        names, values = np.array(grid.labels([label])), pd.Series(survey.cells.numbers(headers[0]))
        by_year = values.groupby(others)
        is_sum = ((by_year.transform("sum") - 2 * values).abs() <= 0.005 * values) & (values > 0)
        compared = (by_year.transform("count") > 2) & (values > 0)
        for name in dict.fromkeys(names.tolist()):
            rows = names == name
            adds_up = (
                compared[rows].any()
                and is_sum[rows & compared].mean() >= sums.HOLDS
                and (is_sum & rows).sum() > 1
            )
            if (adds_up or (says(TOTALS, name) and compared[rows].any())) and comparable(
                name
            ) not in confirmed:
                answers = [
                    WayOut("Leave those rows out", {"leave_out": [{label: name}]}),
                    WayOut("Keep only those rows", {"where": {label: name}}),
                    WayOut("Keep them beside the others", {"confirmed": [name]}),
                ]
                cause = f'the rows of "{name}" look like the sum of the others. Which are to be used?'
                yield _about(survey, np.flatnonzero(rows).tolist(), label, cause, answers)


def _harvest(survey: Survey, confirmed: set[object]) -> Iterator[Problem]:
    roles, place = survey.roles, survey.grid.place
    caught, rates = roles.get("catch", []), roles.get("F_rate", [])
    catch, rate, spawners = (survey.cells.summed(x) for x in (caught, rates, roles.get("S_obs", [])))
    if (
        "catch" not in survey.proposal.stated.mapped
        and (catch > 0).any()
        and np.nanmax(catch) < 1
        and (spawners > 100).any()
    ):
        answers = [taking("F_rate", caught), taking("catch", caught), ignoring(caught)]
        yield place.problem(
            f"{quoted(caught)} is always under 1. Is it a rate?", columns=caught, answers=answers
        )
    both = (catch > 0) & (rate > 0)
    if both.any() and confirmed.isdisjoint(map(comparable, rates)):
        gaps = np.abs(catch / (catch + spawners) - rate / (100 if np.nanmedian(rate[both]) > 1 else 1))[both]
        if np.mean(gaps > 0.02) > 1 - sums.HOLDS:
            answers = [
                ignoring(rates),
                ignoring(caught),
                WayOut("Use the rate only in years with no catch", {"confirmed": rates}),
            ]
            cause = f"{quoted(caught)} and the rate {quoted(rates)} disagree. Which is to be used?"
            yield place.problem(cause, columns=[*caught, *rates], answers=answers)


def _about(survey: Survey, rows: list[int], header: str, cause: str, answers: list[WayOut]) -> Problem:
    numbers = [survey.grid.rows[k][0] for k in rows]
    name, year = survey.index[rows[0]]
    at = f"row {listing(numbers, 4)}" + (f" ({name} {year:.0f})".replace("( ", "(") if len(rows) == 1 else "")
    return survey.grid.place.problem(cause, at, rows=numbers, columns=[header], answers=answers)
