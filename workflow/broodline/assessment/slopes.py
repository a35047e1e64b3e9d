"""Each covariate's slope in each population, with their means: effects_by_population.csv."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.effects import TITLE
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.assessment.support import as_clause
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing
from broodline.words.summaries import interval, signed_percent, worded

COLUMNS = ["covariate", "level", "name", "lower", "median", "upper"]
MOST_WORDED = 3  # covariates
DRAWS = 4000  # of a mean of lone slopes


@dataclass
class Slopes:
    """Of one covariate, in log recruits for each SD."""

    overall: Draws | None
    groups: dict[str, Draws]
    populations: dict[str, Draws]


def tabulate(
    assessment: Assessment, slopes: Mapping[str, Slopes], group_of: Mapping[str, str]
) -> pd.DataFrame:
    """Add the table. What is returned also has each row's `group`, for the figure."""
    rows = []
    for covariate, own in slopes.items():
        parts = [] if own.overall is None else [("all", "all", "", own.overall)]
        parts += [("group", name, name, draws) for name, draws in own.groups.items()]
        parts += [("population", name, group_of.get(name, ""), x) for name, x in own.populations.items()]
        rows += [
            {"covariate": covariate, "level": level, "name": name, **interval(draws), "group": group}
            for level, name, group, draws in parts
        ]
    table = pd.DataFrame(rows, columns=[*COLUMNS, "group"])
    assessment.add_table("effects_by_population", table[COLUMNS])
    return table


def clearest_first(table: pd.DataFrame) -> list[str]:
    """The covariates, by how far their populations' slopes are from zero for their intervals."""
    own = table[table["level"] == "population"]
    distance = (own["median"] / (own["upper"] - own["lower"])) ** 2
    return list(distance.groupby(own["covariate"], sort=False).mean().sort_values(ascending=False).index)


def assess_alone(assessment: Assessment, analysis: Analysis) -> pd.DataFrame | None:
    """For populations that were each fitted alone. The means are plain ones, and pool nothing."""
    parts = {name: Analysis(analysis.folder.population(name)) for name in analysis.populations}
    if not any(part.covariates for part in parts.values()):
        return None
    found: dict[str, dict[str, Draws]] = {}
    for name, part in parts.items():
        for term, draws in _best_slopes(part).items():
            found.setdefault(term, {})[name] = draws
    if not found:
        text = "No effect of a covariate was estimated in a model that converged."
        assessment.answer(Answer("effect", TITLE, text, NO_ANSWER))
        return None
    fish = {name: part.data["fish"] for name, part in parts.items()}
    group_of = {name: str(rows["group"].iloc[0]) for name, rows in fish.items() if "group" in rows}
    rng = np.random.default_rng(analysis.seed("mean slopes"))
    table = tabulate(assessment, {x: with_means(own, group_of, rng) for x, own in found.items()}, group_of)
    _answer(assessment, parts, table)
    covariates = next(iter(parts.values())).covariates
    for name in [name for name in clearest_first(table) if name in covariates][:MOST_WORDED]:
        text = _in_words(name, table[table["covariate"] == name], covariates[name].curved)
        if lacking := [population for population in parts if population not in found[name]]:
            text += f" No model with it converged for {listing(lacking, 4)}."
        assessment.add_finding(text, Rank.LEADING)
    return table


def with_means(own: Mapping[str, Draws], group_of: Mapping[str, str], rng: np.random.Generator) -> Slopes:
    """Separate fits are independent, so their draws are paired at random."""
    paired = pd.DataFrame({name: rng.choice(draws, DRAWS) for name, draws in own.items()})
    members: dict[str, list[str]] = {}
    for name in (name for name in own if name in group_of):
        members.setdefault(group_of[name], []).append(name)
    groups = {group: paired[some].mean(axis=1).to_numpy() for group, some in members.items()}
    return Slopes(paired.mean(axis=1).to_numpy(), groups, dict(own))


def _best_slopes(part: Analysis) -> dict[str, Draws]:
    """Each from the best model that has it and converged."""
    found: dict[str, Draws] = {}
    for model in part.table("comparison").query("converged")["model"]:
        if (terms := list(part.definition(model)["covariates"])) and not found.keys() >= set(terms):
            found = dict(zip(terms, part.posterior(model, ["gamma"])["gamma"].T, strict=True)) | found
    return found


def _answer(assessment: Assessment, parts: Mapping[str, Analysis], table: pd.DataFrame) -> None:
    supported: dict[str, list[str]] = {}
    for name, part in parts.items():
        for covariate, _ in part.verdict["effects"]:
            supported.setdefault(covariate, []).append(name)
    if not supported:
        text = "No population's own data support an effect of a covariate."
        note, advice = "Fitted together, they could show a smaller one.", "For that, add `pooling: partial`."
        assessment.answer(Answer("effect", TITLE, text, "No clear effect", note=note, for_analyst=advice))
        return
    ranked = sorted(supported.items(), key=lambda item: -len(item[1]))[:MOST_WORDED]
    covariates, own = next(iter(parts.values())).covariates, table[table["level"] == "population"]
    text = " ".join(
        _direction(name, own[(own["covariate"] == name) & own["name"].isin(where)], covariates[name].curved)
        for name, where in ranked
    )
    figure = f"Supported in {len(set().union(*supported.values()))} of {len(parts)}"
    note = "Each population was judged alone, so among many a few may pass by chance."
    assessment.answer(Answer("effect", TITLE, text, figure, note=note))


def _direction(covariate: str, rows: pd.DataFrame, is_curved: bool) -> str:
    """`rows` are those of the populations whose data support it."""
    if is_curved:
        return f"Recruits respond to {as_clause(covariate)} in {listing(list(rows['name']), 4)}."
    sides = {"fewer": rows["name"][rows["median"] < 0], "more": rows["name"][rows["median"] > 0]}
    found = [f"{side} recruits in {listing(list(some), 4)}" for side, some in sides.items() if len(some)]
    return f"A rise in {as_clause(covariate)} goes with {', and '.join(found)}."


def _in_words(covariate: str, rows: pd.DataFrame, is_curved: bool) -> str:
    own, mean = rows[rows["level"] == "population"], rows[rows["level"] == "all"].iloc[0]
    change = worded(mean, lambda slope: signed_percent(100 * np.expm1(slope)))
    over = f"On average over {count(len(own), 'population')}"
    if is_curved:
        text = (
            f"{over}, the slope of {as_clause(covariate)} at its mean is {change} of recruits for each"
            " standard deviation."
        )
    else:
        text = (
            f"{over}, a rise of one standard deviation in {as_clause(covariate)} changes recruits by"
            f" {change}."
        )
    sides = {"below": own["name"][own["upper"] < 0], "above": own["name"][own["lower"] > 0]}
    clear = [f"{side} zero in {listing(list(some), 4)}" for side, some in sides.items() if len(some)]
    if not clear:
        return f"{text} Every population's interval includes zero."
    return f"{text} The whole interval is {', and '.join(clear)}."
