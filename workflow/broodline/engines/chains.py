"""How either engine warms its chains up, starts them from an earlier fit, and lets them go on."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import xarray as xr

from broodline.engines.base import Sampler, Start, to_datatree
from broodline.errors import InputError
from broodline.project import files

WARM_WARMUP = 75  # under 150 the metric is kept, and only the step size adapts


class CannotStart(InputError):
    """The model has no density where a chain was to begin."""


class Stretch(NamedTuple):
    """Some iterations of every chain. The arrays' first axes are chain and draw."""

    variables: dict[str, Any]
    statistics: dict[str, Any]
    end: Start | None  # with the mean of the chains' metrics and step sizes; None if they cannot go on


class Chains(Protocol):
    """One program with its data and its sampler's settings, as an engine runs it."""

    names: Sequence[str]  # these two are as in `Start`
    constrained: Sequence[str]
    values_per_draw: int

    def run(self, start: Start | None, warmup: int, draws: int, seed: int) -> Stretch:
        """With no `warmup`, the step size and metric stay as they are in `start`."""


def sample_chains(
    chains: Chains, sampler: Sampler, seed: int, start: Start | None, most_values: int | None
) -> xr.DataTree:
    """The chains warm up apart, and then all sample with the mean of their metrics and step sizes.

    A short warm-up leaves each chain's own estimates rough, and the mean is better than any of them.
    """
    room = most_values // (sampler.chains * chains.values_per_draw) if most_values else sampler.draws
    draws = min(sampler.draws, max(room, 1))

    def sample_from(start: Start | None, warmup: int) -> Stretch:
        if warmup and (learnt := chains.run(start, warmup, 1, files.seed_for(seed, "warm-up")).end):
            try:
                return chains.run(learnt, 0, draws, seed)
            except CannotStart:  # a chain ended on a bound, to rounding, so each keeps its own tuning
                pass
        return chains.run(start, warmup, draws, seed)

    if start and (start := start.carried_to(chains.names, chains.constrained)):
        try:
            return to_datatree(*sample_from(start, 0 if start.resume else min(sampler.warmup, WARM_WARMUP)))
        except CannotStart:  # these data rule out what the earlier fit drew
            pass
    return to_datatree(*sample_from(None, sampler.warmup))
