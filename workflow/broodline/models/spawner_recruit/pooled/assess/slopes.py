"""A pool's slopes: their means, where their sign changes, and whether letting them differ predicts better."""

from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from broodline.advice.slopes import BY_POPULATION, SHARED, SLOPES, Pattern, Signs, pattern, varying_twin
from broodline.assessment import slopes as by_population
from broodline.assessment.answers import Answer
from broodline.assessment.effects import MOST_WORDED, TITLE
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.assessment.slopes import Slopes
from broodline.assessment.support import as_clause
from broodline.compare.ranking import SMALL_DIFFERENCE, standard_error
from broodline.models.spawner_recruit.pooled.hierarchy import Members, group_names
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, sentence
from broodline.words.summaries import interval


@dataclass
class SlopesEvidence:
    table: pd.DataFrame  # effects_by_population.csv, with each row's group
    differences: pd.DataFrame | None  # group_differences.csv
    verdicts: list[str]  # on how well each way of taking the slopes predicts
    n_terms: int  # for which the claims allow


def assess(assessment: Assessment, analysis: Analysis, pool: Members) -> SlopesEvidence | None:
    """It follows `effects.assess`, whose answer knows only the mean of all. None if slopes are shared."""
    ranked = analysis.table("comparison").reindex(columns=["model", "converged", "n_bad_k", SLOPES])
    varying = ranked[ranked[SLOPES] == BY_POPULATION]
    usable = varying if len(varying) else ranked
    sources = _best_models(analysis, list(usable["model"][usable["converged"]]))
    slopes = {term: _slopes(analysis, pool, model, term) for term, model in sources.items()}
    table = by_population.tabulate(assessment, slopes, dict(zip(pool.names, pool.groups, strict=True)))
    tried = _best_models(analysis, list(varying["model"]))
    if lacking := [name for name in tried if name in analysis.covariates and name not in slopes]:
        assessment.warn(
            f"No model with slopes by population converged for {listing(map(as_clause, lacking), 4)}, so"
            " nothing is said of how its effect differs.",
            topic="slopes by population did not converge",
            for_analyst="Try more `draws` under `sampler`.",
        )
    if varying.empty or not slopes:
        return None
    patterns = {term: pattern(x.groups, x.populations, len(tried)) for term, x in slopes.items()}
    is_ranked = not ranked["n_bad_k"][ranked["converged"]].any()
    verdicts = {
        model: _verdict(analysis, model) if is_ranked else "" for model in dict.fromkeys(sources.values())
    }
    worded = [name for name in by_population.clearest_first(table) if name in analysis.covariates]
    worded = sorted(worded, key=lambda name: not _differs(patterns[name]))[:MOST_WORDED]
    _answer(assessment, analysis, {name: patterns[name] for name in worded}, verdicts[sources[worded[0]]])
    for name in worded:
        assessment.add_finding(
            _among_populations(name, patterns[name].populations, len(pool.names)), Rank.LEADING
        )
    differences = _differences(slopes, patterns) if len(group_names(pool)) > 1 else None
    if differences is not None:
        assessment.add_table("group_differences", differences)
    return SlopesEvidence(table, differences, list(filter(None, verdicts.values())), len(tried))


def _best_models(analysis: Analysis, models: list[str]) -> dict[str, str]:
    """For each term, the first of these models that has it."""
    found: dict[str, str] = {}
    for model in models:
        found |= {term: model for term in analysis.definition(model)["covariates"] if term not in found}
    return found


def _slopes(analysis: Analysis, pool: Members, model: str, term: str) -> Slopes:
    k = list(analysis.definition(model)["covariates"]).index(term)
    draws = {key: x[..., k] for key, x in analysis.some(model, ["gamma", "gamma_group", "gamma_pop"]).items()}
    groups, populations = (
        dict(zip(names, draws[key].T, strict=True)) if key in draws else {}
        for key, names in (("gamma_group", group_names(pool)), ("gamma_pop", pool.names))
    )
    return Slopes(draws["gamma"], groups, populations)


def _differences(slopes: dict[str, Slopes], patterns: dict[str, Pattern]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "covariate": term,
            "group": a,
            "other": b,
            **interval(own.groups[a] - own.groups[b]),
            "supported": not {(a, b), (b, a)}.isdisjoint(patterns[term].differences),
        }
        for term, own in slopes.items()
        for a, b in combinations(own.groups, 2)
    )


def _differs(found: Pattern) -> bool:
    return bool(found.differences) or found.changes_sign


def _answer(assessment: Assessment, analysis: Analysis, patterns: dict[str, Pattern], verdict: str) -> None:
    """Where the slopes differ, their mean is not the answer."""
    usual = assessment.answer_to("effect")
    texts = {name: _in_words(name, x, analysis.covariates[name].curved) for name, x in patterns.items()}
    first = next(iter(patterns.values()))
    if _differs(first):
        figure = "The sign changes" if any(x.changes_sign for x in patterns.values()) else "Differs by group"
    elif not usual.bounds and any(x.groups.raised or x.groups.lowered for x in patterns.values()):
        figure = "Seen in some groups"
    else:
        unclear = (
            "The groups do not clearly differ." if first.has_groups else "The sign does not clearly change."
        )
        usual.note = " ".join(filter(None, [usual.note, unclear, verdict]))
        return
    answer = Answer("effect", TITLE, " ".join(texts.values()), figure, note=verdict)
    assessment.answers[assessment.answers.index(usual)] = answer


def _in_words(covariate: str, found: Pattern, is_curved: bool) -> str:
    name = as_clause(covariate)
    rise = f"A rise in {name}{' from its mean' if is_curved else ''}"
    where = found.groups if found.has_groups else found.populations
    sides = {"lowers": where.lowered, "raises": where.raised}
    parts = [f"{verb} recruits in {listing(names, 4)}" for verb, names in sides.items() if names]
    if parts:
        text = f"{rise} {', and '.join(parts)}."
    else:
        text = f"{rise} has no clear effect in any one {'group' if found.has_groups else 'population'}."
    if found.has_groups and not found.differences:
        return f"{text} The groups do not clearly differ in it."
    if found.has_groups and not found.changes_sign:
        pairs = [f"in {a} than in {b}" for a, b in found.differences]
        return f"{text} Its slope is greater {listing(pairs, 3)}."
    return text


def _among_populations(covariate: str, signs: Signs, n: int) -> str:
    lowered, raised = (str(len(names) or "none") for names in (signs.lowered, signs.raised))
    return (
        f"Of the {n} populations, the slope of {as_clause(covariate)} is clearly below zero in {lowered}, and"
        f" clearly above it in {raised}."
    )


def _verdict(analysis: Analysis, model: str) -> str:
    """How a model with slopes by population predicts, against one slope and against none."""
    table, points = (
        analysis.table("comparison").query("converged").set_index("model"),
        analysis.table("points"),
    )
    shared = next(name for name in analysis.models if varying_twin(name) == model)
    rivals = {f"{SHARED} slopes": shared, "no slopes": analysis.models[model]["baseline"]}
    elpd, parts = {name: rows.to_numpy() for name, rows in points.groupby("model")["elpd"]}, []
    for label, rival in ((label, name) for label, name in rivals.items() if name in table.index):
        gain = table["looic"][rival] - table["looic"][model]
        noise = (table["mcse"][[rival, model]] ** 2).sum() ** 0.5
        if abs(gain) > max(SMALL_DIFFERENCE, 2 * standard_error(elpd[model] - elpd[rival]), 2 * noise):
            parts.append(f"{'better' if gain > 0 else 'worse'} than {label}")
        else:
            parts.append(f"about as well as {label}")
    used = [
        as_clause(name) for name in analysis.definition(model)["covariates"] if name in analysis.covariates
    ]
    of = f"for {listing(used, 3)}, " if len(used) < len(analysis.covariates) else ""
    return (
        sentence(f"{of}slopes by population predict left-out data {', and '.join(parts)}.") if parts else ""
    )
