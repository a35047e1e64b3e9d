"""Stocks that are fished together are fitted twice: with their productivities pooled, and independent.

Pooling draws a weak stock up toward the rest, and the data can seldom say whether it is right to.
"""

from dataclasses import replace

from broodline.advice.averaging import Average
from broodline.models.family import Model
from broodline.models.spawner_recruit.definition import Pooled
from broodline.outputs.analysis import Analysis

KEY = "productivities"  # the column of the comparison that says which way a model takes them
POOLED, INDEPENDENT = "pooled", "independent"
PREFIX = "unpooled-"  # of the name of a model with independent productivities
# Few counts can suit both a weak stock and a strong one that is crowded, and the chains cross slowly.
SAMPLER = {"thin": 4, "adapt_delta": 0.95}


def both_ways(models: list[Model[Pooled]]) -> list[Model[Pooled]]:
    """Each way is a group of its own, so that they are never ranked against each other."""
    pooled = [replace(model, about={**model.about, KEY: POOLED}) for model in models]
    independent: list[Model[Pooled]] = [
        Model(
            PREFIX + model.name,
            {**model.definition, "independent_productivity": True},
            [*model.identity, INDEPENDENT],
            {**model.about, KEY: INDEPENDENT},
            group=INDEPENDENT,
            baseline=f"{PREFIX}{model.baseline}",
            sampler=SAMPLER,
        )
        for model in models
    ]
    return [*pooled, *independent]


def pooled_twin(analysis: Analysis, model: str) -> str:
    is_independent = analysis.models[model]["about"].get(KEY) == INDEPENDENT
    return model.removeprefix(PREFIX) if is_independent else model


def converged_ways(analysis: Analysis) -> dict[str, Average]:
    """The models of each way that converged, the more cautious first. None unless there is one to rest on."""
    if "set_aside" not in analysis.verdict["tables"]:
        return {}
    tables = map(analysis.table, ("comparison", "set_aside"))
    ways = {table[KEY].iloc[0]: Average.of(table) for table in tables}
    if not next(iter(ways.values())).converged:
        return {}
    return {way: average for way, average in ways.items() if average.converged}
