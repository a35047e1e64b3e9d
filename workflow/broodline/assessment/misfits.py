"""What a failed posterior predictive check means to a biologist, and what to do about it."""

from collections.abc import Iterable
from typing import NamedTuple

from broodline.assessment.predictive import Check, Checked
from broodline.project.text import listing, sentence


class Misfit(NamedTuple):
    meaning: str
    for_analyst: str = ""


# By a check's measure: the words for too much of it in the data, and for too little.
MEANINGS = {
    "sum of squares": (
        Misfit(
            "{data} scatter more than their errors allow, so they may carry too much weight.",
            "Check their stated CVs, and look for a year that is wrong.",
        ),
        Misfit(
            "{data} scatter less than their errors imply, so they may carry too little weight.",
            "Check whether their stated CVs are too large.",
        ),
    ),
    "largest surprise": (
        Misfit(
            "In {data}, one year is further from the curve than the model can explain, so such years may be"
            " likelier than the risks here imply.",
            "Check that year's data.",
        ),
        Misfit(
            "In {data}, the years are more alike than the model expects, so its intervals may be too wide."
        ),
    ),
    "autocorrelation": (
        Misfit(
            "In {data}, good and bad years come in longer runs than the model allows, so intervals and risks"
            " may be too small.",
            "Try a model with autocorrelated errors, or with a covariate that explains the runs.",
        ),
        Misfit(
            "In {data}, good and bad years alternate more than the model allows.",
            "Look for a cycle, or for fish that were given the wrong age or year.",
        ),
    ),
    "trend": tuple(
        Misfit(
            f"In {{data}}, there is a steady {way} over the years that the model does not explain, so"
            " long-run results may not hold today.",
            "Look at the figures over time before relying on them.",
        )
        for way in ("rise", "decline")
    ),
    "shared years": (
        Misfit(
            "In {data}, different places have their good and bad years together more than the model allows,"
            " so results for the whole are too certain.",
            "Try a model with a shared year effect.",
        ),
        Misfit("In {data}, different places are less alike from year to year than the model expects."),
    ),
    "": (
        Misfit(
            "{data} differ from what the model expects by more than sampling explains, so they may carry too"
            " much weight.",
            "Check them for errors, and for sample sizes that overstate what they are worth.",
        ),
        Misfit(
            "{data} match the model more closely than sampling would.",
            "Check whether they were smoothed or filled in.",
        ),
    ),
}


def explained(failed: Iterable[Check]) -> list[Misfit]:
    """One for each kind of failure among these checks."""
    kinds: dict[Misfit, list[Checked]] = {}
    for check in failed:
        kinds.setdefault(MEANINGS.get(check.measure, MEANINGS[""])[check.p > 0.5], []).append(check.data)
    return [
        kind._replace(meaning=sentence(kind.meaning.format(data=_listed(data))))
        for kind, data in kinds.items()
    ]


def _listed(data: list[Checked]) -> str:
    """As in "the spawner counts and the recruitment of Elk and Fir"."""
    populations: dict[str, list[str]] = {}
    for one in data:
        own = populations.setdefault(f'{one.words} "{one.index}"' if one.index else one.words, [])
        if one.population:
            own.append(one.population)
    return listing(
        (f"{words} of {listing(own, 4)}" if own else words for words, own in populations.items()), 4
    )
