"""What a failed posterior predictive check means to a biologist, and what to do about it."""

import pandas as pd

from broodline.project.text import listing

# By the measure that ends a check's name: the words for too much of it in the data, and for too little.
MEANINGS = {
    "sum of squares": (
        "{data} scatter more than their errors allow, so they may carry too much weight. Check their stated"
        " CVs, and look for a year that is wrong.",
        "{data} scatter less than their errors imply, so they may carry too little weight. Check whether"
        " their stated CVs are too large.",
    ),
    "largest surprise": (
        "In {data}, one year is further from the curve than the model can explain, so such years may be"
        " likelier than the risks here imply. Check that year's data.",
        "In {data}, the years are more alike than the model expects, so its intervals may be too wide.",
    ),
    "autocorrelation": (
        "In {data}, good and bad years come in longer runs than the model allows, so intervals and risks may"
        " be too small. Try a model with autocorrelated errors, or with a covariate that explains the runs.",
        "In {data}, good and bad years alternate more than the model allows. Look for a cycle, or for fish"
        " that were given the wrong age or year.",
    ),
    "trend": tuple(
        f"In {{data}}, there is a steady {way} over the years that the model does not explain, so long-run"
        " results may not hold today. Look at the figures over time before relying on them."
        for way in ("rise", "decline")
    ),
    "shared years": (
        "In {data}, different places have their good and bad years together more than the model allows, so"
        " results for the whole are too certain. Try a model with a shared year effect.",
        "In {data}, different places are less alike from year to year than the model expects.",
    ),
    "": (
        "{data} differ from what the model expects by more than sampling explains, so they may carry too much"
        " weight. Check them for errors, and for sample sizes that overstate what they are worth.",
        "{data} match the model more closely than sampling would. Check whether they were smoothed or filled"
        " in.",
    ),
}
OF_ONE = "the recruitment of "
PLAIN = {
    "Count errors": "the spawner counts",
    "Year effect": "the productivity that the populations share",
    "Populations": "recruitment",
    "Redd errors": "the redd counts",
    "Recruitment": "recruitment",
}


def explained(failed: pd.DataFrame) -> list[str]:
    """A caution for each kind of failure among these checks, which have a `check` and a `p`."""
    kinds: dict[str, list[str]] = {}
    for check, p in zip(failed["check"], failed["p"], strict=True):
        data, _, measure = check.rpartition(", ") if ", " in check else (check, "", "")
        kinds.setdefault(MEANINGS.get(measure, MEANINGS[""])[p > 0.5], []).append(_plain(data, measure))
    texts = (text.format(data=_listed(data)) for text, data in kinds.items())
    return [text[0].upper() + text[1:] for text in texts]


def _listed(data: list[str]) -> str:
    """As in "the recruitment of Elk and Fir"."""
    pops = [name.removeprefix(OF_ONE) for name in data if name.startswith(OF_ONE)]
    others = [name for name in dict.fromkeys(data) if not name.startswith(OF_ONE)]
    return listing([*others, *[OF_ONE + listing(pops, 4)] * bool(pops)], 4)


def _plain(data: str, measure: str) -> str:
    if data == "Yearly detections":
        return f"the yearly detections by {measure}"
    if data.startswith("Errors of "):
        return f'the estimates of the index "{data.removeprefix("Errors of ")}"'
    if data in PLAIN or measure in ("autocorrelation", "trend"):  # else the name of a population
        return PLAIN.get(data, OF_ONE + data)
    return f"the {data[0].lower()}{data[1:]}"
