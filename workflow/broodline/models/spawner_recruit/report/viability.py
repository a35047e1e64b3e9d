"""Viability of a fitted stock, averaged over the models, where its study file asks for it."""

from collections.abc import Iterator, Sequence

import numpy as np

from broodline.files import Json
from broodline.models.extinction import spread_over
from broodline.models.family import Draws
from broodline.models.spawner_recruit.forecast import Future, Scenario
from broodline.models.spawner_recruit.report.forecasts import BASELINE
from broodline.models.spawner_recruit.report.view import View
from broodline.report import viability
from broodline.report.page import Page
from broodline.results import Results


def write(page: Page, results: Results, view: View) -> None:
    ranked = results.table("comparison").query("weight > 0")
    if "viability" not in results.study or ranked.empty:
        return
    criteria, step = viability.criteria_of(results), view.stock.step
    edges = np.round(np.cumsum([0, *ranked["weight"]]) * criteria.draws).astype(int)
    parts = []
    for model, first, stop in zip(ranked["model"], edges[:-1], edges[1:], strict=True):
        posterior = results.posterior(model)
        kept = spread_over(len(posterior.pop("N")), stop - first)
        parts.append(
            (results.definition(model), {name: x[kept] for name, x in posterior.items()}, first, stop)
        )

    def projector(scenarios: Sequence[Json], draws: np.ndarray, seed: int) -> Iterator[Draws]:
        def one(scenario: Json) -> Iterator[Draws]:
            futures = []
            for definition, posterior, first, stop in parts:
                if len(rows := draws[(draws >= first) & (draws < stop)] - first):
                    chosen, change = (
                        {name: x[rows] for name, x in posterior.items()},
                        Scenario(**{"p_HOS": 0, **scenario}),
                    )
                    future = Future(
                        definition,
                        chosen,
                        results.covariates,
                        change,
                        seed + first,
                        criteria.reproductive_failure,
                    )
                    futures.append(future.run(-(-criteria.years // step)))
            return (np.concatenate([spawners for _, spawners in year]) for year in zip(*futures, strict=True))

        return map(np.array, zip(*map(one, scenarios), strict=True))

    subject = viability.Subject(projector, view.stock.years, np.median(view.draws["S"], axis=0), step)
    scenarios = {BASELINE: {}, **results.study.get("scenarios", {})}
    viability.write(
        page, results, {page.title: subject}, scenarios, "the model average, with no hatchery spawners"
    )
    for name, scenario in scenarios.items():
        for covariate in scenario.get("covariates", {}):
            held = sum(stop - first for model, _, first, stop in parts if covariate in model["covariates"])
            if held < criteria.draws / 2:
                page.warnings.append(
                    f'The risk of quasi-extinction may understate the effect of "{name}", because'
                    f" models with {covariate} have {held / criteria.draws:.0%} of the weight."
                )
