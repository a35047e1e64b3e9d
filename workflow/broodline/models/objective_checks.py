"""Whether a study's objectives, grid and needed levers can be worked out."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import prod

import pandas as pd

from broodline.assessment.recovery.asked import has_objectives, levers_of, years_of
from broodline.covariates.build import Covariate
from broodline.errors import Problem, suggest
from broodline.futures.needed import OF_A_COVARIATE, TRIALS, cells_of, covariate_of, keys_of
from broodline.futures.objectives import MEASURES
from broodline.futures.scenarios import BASELINE, MULTIPLIERS
from broodline.models.candidates import covariate_sets, unknown_covariates
from broodline.models.change_checks import change_problems
from broodline.models.future_checks import scenario_faults
from broodline.project.documents import Document, schema, violations
from broodline.project.study import Study
from broodline.project.text import count, listing
from broodline.tables.stock.fish_columns import populations

MOST_VARIED = 3  # levers of a grid
MOST_CELLS = 1000
MOST_YEARS = 200
MOST_WORK = 1_000_000  # populations, times years, times the scenarios, cells and trial values
SOUGHT = (*MULTIPLIERS, "harvest_rate")


def problems(study: Study, fish: pd.DataFrame, covariates: Mapping[str, Covariate]) -> list[Problem]:
    """`fish` is the tidy table. A family refuses for itself the levers that it cannot pull."""
    keys = [key for key in ("grid", "needed", "objectives") if key in study.values]
    is_asked = has_objectives(study.values)
    if study.get("question") == "recovery" and "objectives" not in schema(study.family)["properties"]:
        cause = (
            f"the {study.family} family has no futures. Recovery needs spawners, and their ages or recruits."
        )
        return [study.where("question").problem(cause)]
    if "year" not in fish or not (keys or is_asked or "years" in study.get("future", {})):
        return []
    names, last = list(populations(fish)), int(fish["year"].max())
    found = [*_of_objectives(study, names, last), *_of_grid(study, covariates), *_of_needed(study)]
    if not is_asked and "objectives" not in study.refused:
        cause = "needs `objectives` to judge by, such as {Rebuilt: {spawners: 5000}}."
        found += [study.where(key).problem(f"`{key}` {cause}") for key in keys]
    if study.get("scenarios", {}).get(BASELINE):
        found.append(study.where("scenarios", BASELINE).problem("this name is for no change. Rename it."))
    return found or list(_of_size(study, len(names), last))


def _of_objectives(study: Study, names: list[str], last: int) -> Iterator[Problem]:
    known = {*names, *(name.removesuffix(" odd").removesuffix(" even") for name in names)}
    for label, keys in study.get("objectives", {}).items():
        place, measures = study.where("objectives", label), [key for key in keys if key in MEASURES]
        if len(measures) != 1:
            yield place.problem(f"an objective has just one of {', '.join(MEASURES)}.")
            continue
        if not last < keys.get("by", last + 1) <= last + MOST_YEARS:
            yield place.problem(
                f"`by` is {keys['by']}, but the data end in {last}. Give a year from {last + 1} to"
                f" {last + MOST_YEARS}."
            )
        if "extinction_risk" in keys and "chance" in keys:
            yield place.problem("`extinction_risk` is the most that is allowed, so it takes no `chance`.")
        if isinstance(levels := keys[measures[0]], Mapping):
            if keys.get("summed"):
                yield place.problem("a sum has one number, and not one for each population.")
            for name in (name for name in levels if name not in known):
                hint = suggest(name, filter(None, names))
                yield place.problem(f'"{name}" is not a population of this study. {hint}')


def _of_grid(study: Study, covariates: Mapping[str, Covariate]) -> Iterator[Problem]:
    if not (grid := study.get("grid")):
        return
    place, sizes = study.where("grid"), [len(values) for values in grid.values()]
    if sum(size > 1 for size in sizes) > MOST_VARIED:
        yield place.problem(f"at most {MOST_VARIED} levers may have several values.")
    elif prod(sizes) > MOST_CELLS:
        yield place.problem(
            f"it has {prod(sizes):,} cells, and the limit is {MOST_CELLS:,}. Give fewer values."
        )
    elif nested := [x for x in grid if any(other.startswith(f"{x}.") for other in grid)]:
        yield place.problem(f"give `{nested[0]}` or its parts, not both.")
    else:
        yield from _of_cells(study, grid, covariates)
        yield from _of_covariates(study, "grid", list(grid))


def _of_cells(
    study: Study, grid: Mapping[str, list[object]], covariates: Mapping[str, Covariate]
) -> Iterator[Problem]:
    """Each value is checked as a scenario's would be, in a cell with the first of every other lever."""
    rules = {"$defs": schema("study")["$defs"], "$ref": "#/$defs/scenario"}
    causes: dict[str, Problem] = {}
    place, first = study.where("grid"), {lever: values[:1] for lever, values in grid.items()}
    for cell in (cell for lever, values in grid.items() for cell in cells_of({**first, lever: values})):
        keys = keys_of(cell)
        broken = [problem for _, problem in violations(Document(place.name, keys), rules)]
        found = [replace(problem, file=place.file, key=place.key) for problem in broken] or [
            *map(place.problem, scenario_faults(keys)),
            *change_problems(study, covariates, keys, place),
        ]
        causes |= {problem.text: problem for problem in found}
    yield from causes.values()


def _of_needed(study: Study) -> Iterator[Problem]:
    levers = study.get("needed", [])
    for lever in levers:
        if lever not in SOUGHT and not (covariate_of(lever) and lever.rpartition(".")[2] in OF_A_COVARIATE):
            choices = [*SOUGHT, *(f"covariates.{x}.{y}" for x in study.covariates for y in OF_A_COVARIATE)]
            yield study.where("needed").problem(f'"{lever}" cannot be sought. {suggest(lever, choices)}')
    yield from _of_covariates(study, "needed", levers)


def _of_covariates(study: Study, key: str, levers: list[str]) -> Iterator[Problem]:
    names = list(dict.fromkeys(filter(None, map(covariate_of, levers))))
    if unknown := unknown_covariates(study, (key,), names):
        yield from unknown
    elif names and not study.refused:
        fitted = {name for own in covariate_sets(study).values() for name in own}
        if unused := [name for name in names if name not in fitted]:
            yield study.where(key).problem(f"no model has {listing(unused)}. Add one under `candidates`.")


def _of_size(study: Study, n_populations: int, last: int) -> Iterator[Problem]:
    objectives = study.get("objectives", {"": {}}).values()
    years = max(years_of(study.values), *(x.get("by", 0) - last for x in objectives))
    cells = prod(map(len, study.get("grid").values())) if "grid" in study.values else 0
    cases = (
        1 + len(study.get("scenarios", {})) + cells + TRIALS * len(levers_of(study.values)) * len(objectives)
    )
    if (work := n_populations * years * cases) > MOST_WORK:
        key = next(
            key for key in ("grid", "needed", "objectives", "future", "question") if key in study.values
        )
        yield study.where(key).problem(
            f"{count(n_populations, 'population')}, for {years} years under {cases:,} scenarios, cells and"
            f" trial values, make {work:,} years to simulate in each future. The limit is {MOST_WORK:,}."
            " Ask for fewer."
        )
