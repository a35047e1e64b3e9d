"""Limits on the work that a study may ask for, where no single key shows it. The schemas limit each key."""

from dataclasses import replace

from broodline.engines.base import Sampler
from broodline.errors import Place, Problem
from broodline.futures.extinction import Criteria
from broodline.project.settings import Settings
from broodline.project.study import Study

MOST_SIMULATED_YEARS = 1_000_000_000  # a scenario
MOST_DRAWS = 1_000_000  # a fit
MOST_ITERATIONS = 10_000_000  # a fit


def excesses(study: Study, settings: Settings) -> list[Problem]:
    return [*_of_viability(study), *_of_sampler(study, settings)]


def _of_viability(study: Study) -> list[Problem]:
    asked = Criteria(**study.get("viability", {}))
    if (years := asked.draws * asked.runs * asked.years) <= MOST_SIMULATED_YEARS:
        return []
    cause = (
        f"{asked.draws:,} draws, each run {asked.runs:,} times for {asked.years:,} years, are {years:,}"
        f" simulated years. The limit is {MOST_SIMULATED_YEARS:,}. Lower `runs` or `draws`."
    )
    return [study.where("viability").problem(cause)]


def _of_sampler(study: Study, settings: Settings) -> list[Problem]:
    asked = replace(Sampler(), **{**study.get("sampler", {}), **settings.sampler})
    draws, iterations = asked.chains * asked.draws, asked.chains * (asked.warmup + asked.draws * asked.thin)
    if draws <= MOST_DRAWS and iterations <= MOST_ITERATIONS:
        return []
    place = Place("config", key="sampler") if settings.sampler else study.where("sampler")
    cause = (
        f"the sampler would keep {draws:,} draws from about {iterations:,} iterations. The limits for a fit"
        f" are {MOST_DRAWS:,} draws and {MOST_ITERATIONS:,} iterations. Lower `draws`, `thin` or `chains`."
    )
    return [place.problem(cause)]
