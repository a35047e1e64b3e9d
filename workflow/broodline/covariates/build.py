"""A study's covariates, from their entries in the study file to a value for each brood year."""

import contextlib
import dataclasses
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from broodline.covariates.daily import Daily, changes_flow
from broodline.covariates.gaps import FEWEST_MEASURED, can_estimate, fewest_measured
from broodline.covariates.populations import FishTable, OwnTable, source_for
from broodline.covariates.remarks import remarks, sensor_choice
from broodline.covariates.units import convert, source_units
from broodline.covariates.windows import SUMMARIES, Gap, Times, Undefined, Window
from broodline.errors import InputError, Problem, Problems, WayOut, located
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import count, listing, year_list
from broodline.sources.catalog import Source, covariate_source
from broodline.sources.formats import read_series
from broodline.sources.needs import outside_source
from broodline.sources.own import READING_KEYS
from broodline.sources.series import STEPS, Series, dates_in_words
from broodline.sources.usgs import DISPUTED

DAY_UNITS = {"first_day_above": "day of the year"}
SUCCESSORS = {
    "ocean/upwelling.csv": "This edition is closed: use bakun:<station>, which is kept up",
    "ocean/PDO.latest.txt": "This series is closed: use pdo:v6 for all years (its level differs)",
}
FEWEST_VALUES = 5
YEARS_AHEAD = 40  # past the fitted broods, values are kept for forecasts wherever the source has them
T = TypeVar("T")


@dataclass
class Covariate:
    """Values by brood year, as they are fitted: in natural units or, if `logged`, the logs of those."""

    name: str
    values: dict[int, float]
    units: str = ""
    known_after: int = 0  # years from the brood year until the value is known
    logged: bool = False
    daily: Daily | None = None  # kept only if the study changes a daily record
    curved: bool = False
    by_population: dict[str, "Covariate"] = field(default_factory=dict)  # in a pool, in place of `values`
    own_years: list[int] = field(default_factory=list)  # of one of those: the years that standardise it
    estimated: list[int] = field(default_factory=list)  # brood years with no value, which the model estimates

    @classmethod
    def from_json(cls, saved: Json) -> "Covariate":
        values = {int(year): value for year, value in saved["values"].items()}
        daily = Daily(**saved["daily"]) if saved.get("daily") else None
        parts = {name: cls.from_json(own) for name, own in saved.get("by_population", {}).items()}
        return cls(**{**saved, "values": values, "daily": daily, "by_population": parts})

    def of(self, population: str) -> "Covariate":
        """As one population of a pool meets it."""
        return self.by_population[population] if self.by_population else self

    def parts(self) -> list["Covariate"]:
        """Each population's series, or the one that they share."""
        return list(self.by_population.values()) or [self]

    @property
    def fitted_units(self) -> str:
        return f"log {self.units}".strip() if self.logged else self.units

    def natural(self, values: np.ndarray) -> np.ndarray:
        return np.exp(values) if self.logged else values

    def at(self, years: range | np.ndarray) -> np.ndarray:
        return np.array([self.values.get(int(year), np.nan) for year in years])


def of_population(covariates: Mapping[str, Covariate], population: str) -> dict[str, Covariate]:
    return {name: covariate.of(population) for name, covariate in covariates.items()}


def blaming(study: Study, name: str, population: str = "") -> contextlib.AbstractContextManager[None]:
    """Put a covariate's place in the study file before any problem found in the block."""
    return located(study.where("covariates", name).within(f"covariate {name}").of_population(population))


class Builder:
    """Builds covariates, reading each source once. `notes` gains what a reader should know."""

    def __init__(self, study: Study, paths: dict[str, Path], fish: FishTable | None = None) -> None:
        self.study, self.paths, self.fish = study, paths, fish or FishTable()
        self.notes: list[Note] = []
        self._made: dict[tuple[str | None, ...], Any] = {}  # tables and series, or why each was refused

    def differs(self, name: str) -> bool:
        """Whether each population has a series of its own."""
        entry = self.study.covariates[name]
        if isinstance(entry["source"], dict):
            return True
        table = self._table(name, entry)
        return table is not None and table.differs(table.column_for(name, entry))

    def build_each(self, name: str, needed: Mapping[str, Sequence[int]]) -> Covariate:
        """For a pool, given the brood years of each population."""
        problems, parts = Problems(), {}
        for population, years in needed.items():
            span = range(years[0], years[-1] + 1, int(np.gcd.reduce(np.diff(years))) or 1)
            known = len(self.notes)
            with problems.gather():
                parts[population] = part = self.build(name, span, population, years)
                part.own_years = [year for year in years if year in part.values]
            self.notes[known:] = [_about(note, population) for note in self.notes[known:]]
        problems.raise_any()
        first = next(iter(parts.values()))
        units = first.units if all(part.units == first.units for part in parts.values()) else ""
        return Covariate(name, {}, units, first.known_after, first.logged, None, first.curved, parts)

    def build(
        self, name: str, brood_years: range, population: str = "", needed: Collection[int] = ()
    ) -> Covariate:
        """Every year needs a value, or all those that are `needed`. One of the `predictors` needs none."""
        entry, needed = self.study.covariates[name], needed or brood_years
        estimated: list[int] = []
        with blaming(self.study, name):
            window = Window.of(entry)
            if isinstance(entry["source"], dict):
                entry = entry | {"source": source_for(entry, population, self.fish.populations)}
        series = self._read(name, entry, population)
        with blaming(self.study, name, population if self.differs(name) else ""), self._answering([name]):
            window.check_fits(series.step)
            given_in = source_units(series, entry)
            units = entry.get("units") or given_in
            series = dataclasses.replace(series, values=convert(series.values, given_in, units))
            if self.study.is_predictor(name):
                values = _where_known(window, series, brood_years)
            else:
                values = self._values(window, series, brood_years, needed, entry)
                estimated = [int(year) for year in needed if year not in values]
            if logged := entry.get("transform") == "log":
                values = self._logs(name, values, needed)
        is_changed = series.step == "D" and changes_flow(self.study.values)
        for years in _unbroken([year for year in brood_years if year in values], brood_years.step):
            self.notes += remarks(name, series, window, years)
        if estimated:
            text = (
                f" lacks {len(estimated)} of {len(needed)} brood years ({year_list(estimated)}), which the"
                " model estimates."
            )
            self.notes.append(Note.on_covariate("estimated years", name, text))
        return Covariate(
            name,
            values,
            units if window.stat in SUMMARIES else DAY_UNITS.get(window.stat, "days"),
            window.known_after,
            logged,
            Daily.of(entry, series, units, values) if is_changed else None,
            entry.get("response") == "curved",
            estimated=estimated,
        )

    def _logs(self, name: str, values: dict[int, float], brood_years: Collection[int]) -> dict[int, float]:
        """A later year that has no log is taken as unmeasured, since it is in no fit."""
        none = [year for year, value in values.items() if value <= 0]
        if fitted := [year for year in none if year in brood_years]:
            cause = f"it is not above zero in brood year {year_list(fitted)}, so it has no log."
            raise InputError(
                Problem(
                    f"{cause} Correct the values, or remove `transform: log`.",
                    plain=f"{cause} Correct the values, or fit them as they are.",
                )
            )
        if none:
            text = f" is not above zero in {year_list(none)}, which has no log and was not used."
            self.notes.append(Note.on_covariate("a value with no log", name, text))
        return {year: float(np.log(value)) for year, value in values.items() if value > 0}

    def _once(self, name: str, detail: tuple[str | None, ...], make: Callable[[], T]) -> T:
        """What is made of a source serves all the covariates that read it alike, and so does an answer."""
        reading = _reading(self.study.covariates[name])
        if (key := (reading, *detail)) not in self._made:
            try:
                alike = (other for other, one in self.study.covariates.items() if _reading(one) == reading)
                with self._answering(alike):
                    self._made[key] = make()
            except InputError as error:  # raised again as it is, so that the list has it once
                self._made[key] = error
        if isinstance(self._made[key], InputError):
            raise self._made[key]
        return self._made[key]

    def _table(self, name: str, entry: Json) -> OwnTable | None:
        """There is none for a gauge or an ocean index."""

        def open_table() -> OwnTable | None:
            with blaming(self.study, name):
                source = outside_source(entry)
                if "sensor" in entry and not (source and source.gauge):
                    raise InputError("only a USGS gauge has a `sensor`. For your own table, give a `column`.")
            if source and not entry["source"].startswith("catalog:"):
                return None
            path = self.paths[source.name] if source else Path(entry["source"])
            return OwnTable(path, self._reading_keys(entry), entry.get("column", name), self.study, self.fish)

        return self._once(name, (entry["source"],), open_table)

    def _read(self, name: str, entry: Json, population: str) -> Series:
        table = self._table(name, entry)
        column = table.column_for(name, entry) if table else None
        whose = population if table and table.differs(column) else ""

        def read() -> Series:
            if table:
                series, notes = table.read(column, whose)
                self.notes += notes
                return series
            with blaming(self.study, name):
                source, detail = covariate_source(entry["source"]), entry["source"].partition(":")[2]
                return read_series(source, self.paths[source.name], detail, str(entry.get("sensor", "")))

        return self._once(name, (entry["source"], column, whose), read)

    def _reading_keys(self, entry: Json) -> Json:
        """A covariate's own keys outrank those that the study gives for all its tables."""
        shared = {key: self.study.get(key) for key in ("decimal", "encoding", "missing")}
        return shared | {key: entry[key] for key in READING_KEYS if key in entry}

    @contextlib.contextmanager
    def _answering(self, covariates: Iterable[str]) -> Iterator[None]:
        """Turn each answer to a problem in the block into the whole entries of these covariates."""
        try:
            yield
        except InputError as error:
            names, records = list(covariates), list(error.records)
            for i, problem in enumerate(records):
                if answers := [self._as_entries(answer, names) for answer in problem.answers]:
                    where = (
                        f"The answer goes under the covariate {listing(names)}; keep any other covariates."
                    )
                    records[i] = dataclasses.replace(
                        problem.followed_by(where), answers=answers, plain=problem.plain or problem.text
                    )
            raise InputError(*records) from error

    def _as_entries(self, answer: WayOut, names: list[str]) -> WayOut:
        """A list, such as `missing`, is added to."""
        before = self._reading_keys(self.study.covariates[names[0]])
        keys = {
            key: [*(before.get(key) or []), *x] if isinstance(x, list) else x
            for key, x in answer.keys.items()
        }
        entries = {name: self.study.covariates[name] | keys for name in names}
        return dataclasses.replace(answer, keys={"covariates": entries})

    def _values(
        self, window: Window, series: Series, years: range, needed: Collection[int], entry: Json
    ) -> dict[int, float]:
        values, gaps = {}, {}
        for year in range(years.start, years.stop + YEARS_AHEAD, years.step):
            try:
                values[year] = window.value(series, year)
            except Undefined:
                if year in needed:
                    raise
            except Gap as gap:
                if year in needed:
                    gaps[year] = gap.times
        if gaps:
            self._check_gaps(series, gaps, len(needed), entry)
        fitted = np.array([values[year] for year in needed if year in values])
        if len(fitted) > 1 and np.ptp(fitted) <= 1e-9 * np.abs(fitted).max():
            raise InputError(
                f"it is constant ({fitted[0]:g} in every brood year), so its effect cannot be estimated. "
                "Change it or remove it."
            )
        return values

    def _check_gaps(self, series: Series, gaps: dict[int, Times], n_years: int, entry: Json) -> None:
        text = _explain_gaps(series, gaps, outside_source(entry))
        measured, fewest = n_years - len(gaps), fewest_measured(n_years)
        plain = (
            f"it has no value for brood year {year_list(gaps)}. Use a fuller record, another part of the"
            " year, or fewer years of the fish table."
        )
        if not can_estimate(self.study.family):
            raise InputError(Problem(text, plain=plain))
        if measured < fewest:
            text += (
                f" It has {measured} of {n_years} brood years, which is too few for"
                f" `gaps: estimate`. That needs half of them, and never fewer than {FEWEST_MEASURED}."
            )
            raise InputError(Problem(text, plain=plain))
        if "gaps" not in entry:
            answer = WayOut("Estimate the missing years in the model", {"gaps": "estimate"})
            raise InputError(Problem(f"{text} Or set `gaps: estimate`.", answers=[answer], plain=plain))


def _about(note: Note, population: str) -> Note:
    """A note on one population's series says whose it is."""
    if not note.covariate:
        return note
    return Note.on_covariate(note.topic, note.covariate, f" ({population}){note.after_name}")


def _reading(entry: Json) -> str:
    """The same for covariates that read one series in one way."""
    return str([entry.get(key) for key in ("source", "column", "sensor", *READING_KEYS)])


def _where_known(window: Window, series: Series, years: range) -> dict[int, float]:
    values = {}
    for year in years:
        with contextlib.suppress(Gap, Undefined):
            values[year] = window.value(series, year)
    if len(values) < FEWEST_VALUES or len(set(values.values())) == 1:
        cause = (
            f"it has {count(len(values), 'value')} from {years[0]} to {years[-1]}, but a forecast needs"
            f" {FEWEST_VALUES} or more, and they must vary. Check its years"
        )
        raise InputError(Problem(f"{cause}, its `lag` and its window.", plain=f"{cause} and its months."))
    return values


def _unbroken(years: list[int], step: int) -> list[range]:
    runs = np.split(years, np.flatnonzero(np.diff(years) != step) + 1)
    return [range(run[0], run[-1] + 1, step) for run in runs if len(run)]


def _explain_gaps(series: Series, gaps: dict[int, Times], source: Source | None) -> str:
    missing = np.unique(np.concatenate(list(gaps.values())))
    text = (
        f"it does not cover brood year {year_list(gaps)}: {series.name} has no value for "
        f"{count(len(missing), STEPS[series.step])} ({dates_in_words(missing)})."
    )
    disputed = np.intersect1d(series.remarks.get(DISPUTED, missing[:0]), missing)
    if len(disputed):
        text += f" It gives {dates_in_words(disputed)} twice, with different values."
        if len(series.sensors) > 1:
            return f"{text} {sensor_choice(series)}"
    if series.spans(missing[0], missing[-1]):
        return f"{text} Fill the gap, move the window, or set `max_missing` to interpolate a short one."
    extend = "Extend the table"
    if source:
        extend = (
            "Run `broodline refresh` for newer values" if source.live else SUCCESSORS.get(source.name, extend)
        )
    return f"{text} {extend}, or shorten the fish table."
