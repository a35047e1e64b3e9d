"""What the assessment's decision on the study's question comes to, and what that depends on."""

from broodline.advice.decisions.effects import NoClearEffect, SupportedEffects
from broodline.advice.decisions.forecast import EnsembleForecast, ModelForecast
from broodline.advice.decisions.goal import NoGoal, PercentileGoal, RangeGoal, Rebuild
from broodline.advice.decisions.status import RapidStatus
from broodline.assessment.goal import span
from broodline.assessment.overview import Parts, forecasts_of, goals_of, zones_of
from broodline.assessment.record import Assessment
from broodline.assessment.stated_goals import ends
from broodline.project.text import listing, percent, quoted, sentence
from broodline.words.names import fish

UNUSUAL = 0.2  # a share of the long-run productivity
ZONES = {
    "red": "The stock is in poor condition, and needs to be protected and rebuilt.",
    "amber": "The stock is neither clearly secure nor in poor condition, and should be managed with care.",
    "green": "The stock is in good condition.",
}


def of(assessment: Assessment, parts: Parts) -> str:
    """It is empty where the answers themselves say all that there is to say."""
    if assessment.question == "recovery":
        return _recovery(assessment)
    if assessment.question == "conditions":
        return _conditions(assessment)
    if assessment.question == "goal":
        return _goals(parts) if parts else _goal(assessment)
    if assessment.question == "forecast":
        return _forecast(assessment, parts)
    if parts:
        return _statuses(parts)
    return ZONES.get(assessment.status.zone, "") if assessment.status else ""


def standard(assessment: Assessment) -> str:
    """That by which stated goals were judged, if they lead."""
    if assessment.question != "goal" or not any(goal.check for goal in assessment.stated_goals):
        return ""
    row = assessment.tables["goals"].query("stated").iloc[0]
    return (
        f"A goal meets the standard if every escapement in it has at least a {row['chance']:.0%} chance of"
        f" giving {row['share']:.0%} of the largest catch that can be sustained."
    )


def starting_point(assessment: Assessment, parts: Parts) -> str:
    """Where the spawners stand today, beside a lone objective for their number."""
    aims = assessment.recovery.aims if assessment.recovery else []
    if assessment.question != "recovery" or len(aims) != 1 or aims[0].measure != "spawners":
        return ""
    statuses = [own.status for own in (parts.values() if parts else [assessment])]
    recent = [x.spawners for x in statuses if isinstance(x, RapidStatus) and x.spawners >= 0]
    if len(recent) < len(statuses) or (parts and not aims[0].summed):
        return ""
    lead = f"The last generation had about {fish(sum(recent))} spawners a year{' in all' if parts else ''}"
    if sum(recent) < aims[0].level:
        return f"{lead}."
    return f"{lead}. That is over the objective, so the doubt is whether it will still be so in {aims[0].by}."


def choices(assessment: Assessment) -> list[str]:
    """What a goal for yield owes to its standard, and to the long run."""
    if assessment.question != "goal" or not isinstance(goal := assessment.goal, RangeGoal):
        return []
    found, table = [], assessment.tables["goals"]
    alike = table[(table["of"] == "yield") & (table["share"] == goal.yield_share)]
    if not goal.floor and len(stricter := alike[alike["chance"] > goal.chance].dropna(subset="lower")):
        row = stricter.iloc[-1]
        found.append(
            f"The standard is a choice. Asking for a {row['chance']:.0%} chance of that yield, in place of"
            f" {goal.chance:.0%}, would narrow the range to {span(row['lower'], row['upper'])} spawners."
        )
    if (harvest := assessment.harvest) and abs(harvest.recent_share - 1) > UNUSUAL:
        first, last = harvest.recent_broods
        found.append(
            f"The broods of {first}-{last} were {'more' if harvest.recent_share > 1 else 'less'} productive"
            " than usual. Whether that lasts will change the catch that any goal can give."
        )
    return found


def _goal(assessment: Assessment) -> str:
    goal, stated = assessment.goal, assessment.stated_goals
    if isinstance(goal, Rebuild):
        return "Rebuild the stock before setting a goal for yield."
    if isinstance(goal, NoGoal):
        return "These data do not support a new goal."
    if isinstance(goal, PercentileGoal):
        return (
            f"The evidence supports a goal of {span(goal.lower, goal.upper)} spawners. That rests on past"
            " counts alone, and not on what each escapement would yield."
        )
    if not isinstance(goal, RangeGoal):
        return ""
    sound = [x for x in stated if x.check and x.check.verdict == "meets" and not x.floor]
    supported, others = (
        [f"the {x.kind} goal of {ends(x)}" for x in stated if (x in sound) == wanted]
        for wanted in (True, False)
    )
    if len(supported) > 1:
        return f"The evidence supports both {listing(supported)} spawners."
    advised = supported[0] if supported else f"a goal of {span(goal.lower, goal.upper)}"
    instead = f", rather than {' or '.join(others)}" if others else ""
    return f"The evidence supports {advised} spawners{instead}."


def _goals(parts: Parts) -> str:
    goals, said = goals_of(parts), []
    if goals:
        said.append(f"The evidence supports a goal for {_some(list(goals), parts)}.")
    if red := [name for name, own in parts.items() if isinstance(own.goal, Rebuild)]:
        said.append(f"{sentence(_some(red, parts))} should be rebuilt before a goal for yield is set.")
    if none := [name for name, own in parts.items() if isinstance(own.goal, NoGoal)]:
        said.append(f"These data do not support a new goal for {_some(none, parts)}.")
    return " ".join(said)


def _statuses(parts: Parts) -> str:
    zones = zones_of(parts)
    for zone, advice in (("red", "Protect and rebuild {}."), ("amber", "Manage {} with care.")):
        if some := [name for name in zones if zones[name] == zone]:
            return advice.format(_some(some, parts))
    green = [name for name in zones if zones[name] == "green"]
    return f"The evidence shows {_some(green, parts)} to be in good condition." if green else ""


def _some(some: list[str], parts: Parts) -> str:
    if len(some) == len(parts):
        return "every population"
    return listing(some) if len(some) <= 3 else f"{len(some)} of the {len(parts)} populations"


def _forecast(assessment: Assessment, parts: Parts) -> str:
    in_season = [x.bounds for x in assessment.summary if x.quantity == "in_season" and x.bounds]
    if in_season:
        return "Plan on the run as the counts so far have updated it, and allow for the whole of its range."
    if isinstance(assessment.forecast, EnsembleForecast | ModelForecast):
        lower, median, upper = (fish(assessment.forecast.fish[end]) for end in ("lower", "median", "upper"))
        return (
            f"Plan for about {median} fish in {assessment.forecast.year}, and allow for as few as {lower} or"
            f" as many as {upper}."
        )
    return (
        "Plan on each population's own forecast, and allow for its whole range."
        if forecasts_of(parts)
        else ""
    )


def _conditions(assessment: Assessment) -> str:
    if any(x.quantity == "effect" and x.bounds for x in assessment.summary) and isinstance(
        assessment.effects, SupportedEffects
    ):
        return (
            "Plans should allow for the effect below. It is a link in past data, and does not prove a cause."
        )
    is_everywhere = "effects_by_population" not in assessment.tables
    if isinstance(assessment.effects, NoClearEffect) and is_everywhere:
        return (
            "These data do not show that a change in any of the conditions tested would change the returns."
            " Nor do they rule that out."
        )
    return ""


def _recovery(assessment: Assessment) -> str:
    aims = [aim for aim in assessment.recovery.aims if aim.chance is not None] if assessment.recovery else []
    if len(aims) == 1 and (chance := aims[0].chance or 0) < aims[0].wanted:
        return (
            f"More has to be done. If nothing changes, the chance of meeting the objective"
            f' "{aims[0].objective}"'
            f" is {percent(chance)}, and {100 * aims[0].wanted:.4g}% is wanted."
        )
    if short := list(dict.fromkeys(aim.objective for aim in aims if (aim.chance or 0) < aim.wanted)):
        some = any(aim.objective in short and (aim.chance or 0) >= aim.wanted for aim in aims)
        which = (
            f"the objective {quoted(short)} does"
            if len(short) == 1
            else f"the objectives {quoted(short, 4)} do"
        )
        return (
            f"More has to be done. If nothing changes, {which} not have the chance of success that is"
            f" wanted{' in every population' if some else ''}."
        )
    return (
        "If nothing changes, every objective that could be judged has the chance that is wanted."
        if aims
        else ""
    )
