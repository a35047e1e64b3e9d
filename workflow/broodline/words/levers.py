"""Levers and objectives, by their plain names."""

from broodline.advice.decisions.recovery import Aim
from broodline.futures.needed import covariate_of
from broodline.words import names
from broodline.words.summaries import whole_percent

CHANGES = {
    "centre": "usual level",
    "at_most": "cap",
    "at_least": "floor",
    "multiply": "multiple",
    "add": "rise",
    "set": "level",
}


def lever_name(lever: str) -> str:
    """As in "harvest rate", or "usual level of spring flow"."""
    if covariate := covariate_of(lever):
        change = lever.rpartition(".")[2]
        return f"{CHANGES.get(change, change)} of {names.covariate(covariate, short=True)}"
    return "pHOS" if lever == "p_HOS" else lever.replace(".", ": ").replace("_", " ")


def aimed_at(aim: Aim) -> str:
    """What follows "the chance of"."""
    in_all, in_each = (" in all", " in every population") if aim.summed else ("", "")
    generation = f"{aim.by - aim.generation + 1}-{aim.by}" if aim.generation > 1 else str(aim.by)
    fish = f"{aim.level:,.10g}" if aim.level == round(aim.level, 2) else names.fish(aim.level)
    goal = "the summed goal" if aim.summed else "the goal"
    return {
        "spawners": f"at least {fish} wild spawners{in_all}, as the geometric mean of {generation}",
        "catch": f"a mean catch of at least {fish} a year{in_all} until then",
        "goal_met": f"meeting {goal} in at least {whole_percent(aim.level)} of the years until then",
        "extinction_risk": f"avoiding quasi-extinction{in_each} until then",
        "PNI": f"a proportionate natural influence of at least {aim.level:g}{in_each} in {generation}",
    }[aim.measure]
