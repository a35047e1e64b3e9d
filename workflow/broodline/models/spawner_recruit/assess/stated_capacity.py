"""What a stated capacity did to the fit, or why it was set aside."""

from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.models.spawner_recruit import capacity
from broodline.models.spawner_recruit.capacity import DataAlone
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.words.names import fish

SHOWN_DOUBT = 0.025


def assess(assessment: Assessment, analysis: Analysis) -> None:
    """Curves may each have their own, and those that have the same are told of once."""
    definitions = [analysis.definition(model) for model in analysis.models]
    found = capacity.data_alone(definitions[0])
    for prior in dict.fromkeys(filter(None, map(capacity.stated_prior, definitions))):
        if found and found.rules_out(prior):
            _warn_of_disuse(assessment, prior, found)
            continue
        assessment.assume(
            f"The study states a capacity of about {_middle(prior)} spawners. The estimates of capacity and"
            " productivity, and the advice from them, rest on that as well as on the data.",
            "a stated capacity",
        )
        if found:
            _warn_of_doubts(assessment, prior, found)


def _middle(prior: Prior) -> str:
    return fish(float(prior.quantiles([0.5])[0]))


def _warn_of_disuse(assessment: Assessment, prior: Prior, found: DataAlone) -> None:
    text = (
        f"The stated capacity of {_middle(prior)} spawners was not used. By the data alone, the chance that"
        f" the stock cannot replace itself is {percent(found.failing)}, and such a stock has no capacity."
    )
    if found.failing < capacity.TOO_DOUBTFUL:
        text += f" If it has one, the data put it under {fish(found.most_capacity)}."
    text += " To impose the stated one could make the stock look more productive than it is."
    assessment.warn(text, Harm.PRIOR, topic="the stated capacity was not used")


def _warn_of_doubts(assessment: Assessment, prior: Prior, found: DataAlone) -> None:
    if dispute := found.disputes(prior):
        limit = (
            f"under {fish(found.most_capacity)}"
            if dispute == "too_large"
            else f"over {fish(found.least_capacity)}"
        )
        assessment.warn(
            f"The study states a capacity of {_middle(prior)} spawners, but the data alone put it {limit}."
            " The fit bends productivity to reconcile the two, and that moves the goal and the harvest rate.",
            Harm.PRIOR,
            for_analyst=(
                "Check that the figure is for spawners, in the units of the counts, or widen its prior."
            ),
            topic="the data dispute the stated capacity",
        )
    if found.failing >= SHOWN_DOUBT:
        assessment.warn(
            "Without the stated capacity, the chance that the stock cannot replace itself is"
            f" {percent(found.failing)}. Any more certainty that it can comes from that prior.",
            Harm.PRIOR,
            topic="without the stated capacity, the stock may not replace itself",
        )
