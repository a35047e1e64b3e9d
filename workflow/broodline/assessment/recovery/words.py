"""Objectives and what they need, in words."""

import math

import numpy as np

from broodline.advice.decisions.recovery import WHOLE_WEIGHT, Aim, Need, NoAim, Recovery
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.record import Assessment
from broodline.futures.needed import LARGEST_MULTIPLE, covariate_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, number, percent, sentence
from broodline.words import names
from broodline.words.levers import CHANGES, aimed_at, lever_name
from broodline.words.summaries import whole_percent

QUANTITY = "objective"
NO_PNOB = (
    "The natural influence on today's hatchery cannot be given, because the wild share of its broodstock is"
    " not"
    " known."
)
WAYS_OUT = {
    "no_cohorts": "State one, as in `ages: [4]`.",
    "no_goal": "State the `spawners` wanted under `objectives`.",
    "left_out": "Name the others under `populations`.",
}


def decide(assessment: Assessment, analysis: Analysis, found: Recovery) -> None:
    """One answer for each objective, in the order of the study file."""
    every: list[Aim | NoAim] = [*found.aims, *found.unanswered]
    for name in analysis.study.get("objectives", [every[0].objective]):
        aims = [aim for aim in found.aims if aim.objective == name]
        lacking = [aim for aim in found.unanswered if aim.objective == name]
        if len(aims) + len(lacking) > 1:
            assessment.answer(_of_many(name, aims, lacking))
        elif aims:
            assessment.answer(_of_one(aims[0]))
        elif lacking:
            text = _why_not(lacking[0].reason, lacking[0].lacking)
            assessment.answer(Answer(QUANTITY, name, text, NO_ANSWER, for_analyst=_ways_out(lacking)))


def _of_one(aim: Aim) -> Answer:
    title = f"{aim.objective} by {aim.by}"
    if aim.chance is None:
        return Answer(QUANTITY, title, NO_PNOB, NO_ANSWER, note=_best_scenario(aim))
    text = f"That is the chance of {aimed_at(aim)}, if nothing changes."
    if aim.median_year and aim.median_year > aim.by:
        text += f" The chance reaches a half in {aim.median_year}."
    elif aim.median_year and aim.chance >= 0.5:
        text += f" It is usually reached in {aim.median_year}."
    notes = [_what_it_takes(aim), _best_scenario(aim) if aim.chance < aim.wanted else ""]
    if aim.is_beyond_record:
        notes.append("No generation on record had so many, so this rests on the curve beyond the data.")
    figure, note = f"{sentence(percent(aim.chance))} chance", " ".join(filter(None, notes))
    return Answer(QUANTITY, title, text, figure, bounds={"median": aim.chance}, note=note)


def _best_scenario(aim: Aim) -> str:
    if not aim.best_scenario:
        return ""
    name, chance = aim.best_scenario
    return f'The best of the scenarios is "{name}", with {percent(chance)}.'


def _what_it_takes(aim: Aim) -> str:
    wanted = f"{100 * aim.wanted:.4g}%"
    if (aim.chance or 0) >= aim.wanted:
        return f"That meets the {wanted} that is wanted."
    plain = [need for need in aim.needs if not covariate_of(need.lever)]
    enough = [_change(need) for need in plain if need.value is not None]
    found = [f"It would have {wanted} with {change}." for change in enough[:1]]
    found += [f"Another way is {change}." for change in enough[1:2]]
    found += [f"So is {change}." for change in enough[2:]]
    if not enough:
        found.append(f"The chance that is wanted is {wanted}.")
    short = [need.lever for need in plain if need.value is None]
    if multipliers := [lever_name(lever) for lever in short if lever != "harvest_rate"]:
        found.append(
            f"Even {LARGEST_MULTIPLE:g} times the {' or the '.join(multipliers)} is not enough by itself."
        )
    if "harvest_rate" in short:
        found.append("No change in the harvest rate is enough by itself.")
    return " ".join([*found, *(_of_covariate(need, wanted) for need in aim.needs if need not in plain)])


def _change(need: Need) -> str:
    """Rounded away from today's value, so that the figure given is enough."""
    assert need.value is not None
    if need.lever == "harvest_rate":
        rate = (math.ceil if need.value > need.today else math.floor)(round(100 * need.value, 6)) / 100
        today = whole_percent(need.today)
        return (
            f"a harvest rate of {whole_percent(rate)} in place of today's {today}"
            if rate
            else "a closed fishery"
        )
    if need.value >= 2:
        return f"{math.ceil(10 * need.value) / 10:g} times the {lever_name(need.lever)}"
    return f"{math.ceil(100 * (need.value - 1))}% more {lever_name(need.lever)}"


def _of_covariate(need: Need, wanted: str) -> str:
    covariate, change = names.covariate(covariate_of(need.lever), short=True), need.lever.rpartition(".")[2]
    kind = CHANGES[change]
    if need.value is None:
        return f"No {kind} of {covariate} within its record is enough."
    if need.support > WHOLE_WEIGHT:
        return f"It would have {wanted} with a {kind} of {number(need.value)} for {covariate}."
    return (
        f"If {covariate} matters, it would have {wanted} with a {kind} of {number(need.value)}. The models in"
        f" which it does have {percent(need.support)} of the weight."
    )


def _of_many(name: str, aims: list[Aim], lacking: list[NoAim]) -> Answer:
    chances = {aim.population: aim.chance for aim in aims if aim.chance is not None}
    unknown = [*(x.population for x in lacking), *(x.population for x in aims if x.chance is None)]
    if not chances:
        by_reason = {x.reason: [y.population for y in lacking if y.reason == x.reason] for x in lacking}
        reasons = [_why_not(reason, who) for reason, who in by_reason.items()]
        text = " ".join([*reasons, NO_PNOB] if aims else reasons)
        return Answer(QUANTITY, name, text, NO_ANSWER, for_analyst=_ways_out(lacking))
    first, years = aims[0], {aim.by for aim in aims}
    short = sorted((x for x in chances if chances[x] < first.wanted), key=lambda x: chances[x])
    low, high = (end(chances, key=lambda x: chances[x]) for end in (min, max))
    text = f"That many have the {100 * first.wanted:.4g}% chance that is wanted, if nothing changes."
    text += f" The chance is {percent(chances[low])} in {low}"
    text += f", and {percent(chances[high])} in {high}." if low != high else "."
    notes = [f"Short of it: {listing(short, 6)}."] if short else []
    if unknown:
        notes.append(f"No chance can be given for {listing(unknown, 4)}.")
    bounds = {
        "lower": chances[low],
        "median": float(np.median(list(chances.values()))),
        "upper": chances[high],
    }
    title = f"{name} by {first.by}" if len(years) == 1 else name
    figure = f"{len(chances) - len(short)} of {len(chances)} on course"
    return Answer(QUANTITY, title, text, figure, bounds=bounds, note=" ".join(notes))


def _ways_out(lacking: list[NoAim]) -> str:
    return " ".join(text for reason, text in WAYS_OUT.items() if any(x.reason == reason for x in lacking))


def _why_not(reason: str, populations: list[str]) -> str:
    who = listing(populations, 4)
    return {
        "unconverged": f"The fit of {who} did not converge, so the data give no chance yet.",
        "no_cohorts": f"The futures of {who} need an age of return.",
        "no_goal": f"There is no goal to aim at for {who}.",
        "left_out": f"The sum would lack {who}, which was left out.",
    }[reason]
