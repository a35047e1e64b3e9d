"""How often the report claims an effect among 32 correlated flow metrics, on Willamette-sized data."""

from dataclasses import replace

import numpy as np

from broodline.compare.ranking import Scored, claim_level, clear_effects, supported_effects
from broodline.covariates.windows import Window
from broodline.draws import Draws, Posterior, flatten
from broodline.inference.fitting import Fit, Fitter, describe
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.project.files import Json
from broodline.project.layout import WORKFLOW
from broodline.project.study import load_study
from broodline.studies.example import CAUSE, river

YEARS, BROODS = range(1999, 2018), range(1999, 2015)
TRUTH = Truth(
    1.8, 1 / 15_000, 0.25, 0.45, 0.17, (3, 4, 5, 6), (0.05, 0.52, 0.40, 0.03), 25
)  # like the Willamette's
HOPELESS = 8  # times the claim level


def one_set(fitter: Fitter, effect: float, seed: int) -> list[Json]:
    """Apply the report's rule, with the Willamette study's metrics and vague priors, to one data set.

    Metrics are fitted from the most promising down, until one is claimed or one is far from it.
    """
    rng, study = np.random.default_rng(seed), load_study(WORKFLOW / "config/studies/willamette.yaml")
    flow = river(YEARS, rng)
    metrics = {
        name: np.array([Window.of(entry).value(flow, year) for year in BROODS])
        for name, entry in study.covariates.items()
    }
    cause = (metrics[CAUSE] - metrics[CAUSE].mean()) / metrics[CAUSE].std(ddof=1)
    early = 24_000 * rng.lognormal(0, 0.2, (6, 1)) * np.array(TRUTH.age_shares)
    fish, _ = simulate(TRUTH, YEARS, -effect * cause, early, np.where(np.array(YEARS) < 2002, 0, 500), rng)
    shared = {
        **stock_definition(fish, {}),
        "recruitment": "ricker",
        "errors": "ar1",
        "priors": study.get("priors"),
    }
    fitter = replace(fitter, sampler=replace(fitter.sampler, draws=fitter.sampler.draws * 3 // 5))

    def defined(name: str) -> Json:
        return {
            **shared,
            "covariates": {name: {"values": metrics[name].tolist(), "known_after": 0}}
            if name in metrics
            else {},
        }

    def scored(name: str, fit: Fit) -> Scored:
        return Scored(
            name,
            fit.summary,
            fitter.cross_validate(defined(name), fit, seed)[0],
            describe(fit),
            baseline="base",
        )

    base = fitter.fit(defined("base"), seed)
    draws, base_score = flatten(base.groups["posterior"]), None
    for tried, name in enumerate(sorted(metrics, key=lambda name: -_promise(metrics[name], draws)), 1):
        fit = fitter.fit(defined(name), seed + 10 * tried)
        if clear_effects(fit.summary, len(metrics)):
            base_score = base_score or scored("base", base)
            if supported_effects([base_score, scored(name, fit)], len(metrics)):
                likeness = abs(float(np.corrcoef(metrics[name], cause)[0, 1]))
                return [{"effect": effect, "claimed": True, "likeness": likeness, "fitted": tried}]
        elif 2 * fit.summary.at[f"gamma[{name}]", "p_other_sign"] > HOPELESS * claim_level(len(metrics)):
            break
    return [{"effect": effect, "claimed": False, "likeness": 0.0, "fitted": tried}]


def _promise(metric: Draws, base: Posterior) -> float:
    """The partial correlation of a metric with the base model's process errors, at any likely phi."""
    errors, spawners = base["process_error"].mean(axis=0), base["S"].mean(axis=0)[: len(metric)]
    columns = np.column_stack([errors, metric, spawners, np.ones(len(metric))])
    found = []
    for phi in np.quantile(base["phi"], [0.1, 0.5, 0.9]):
        white = np.vstack([columns[0] * np.sqrt(1 - phi**2), columns[1:] - phi * columns[:-1]])
        left = white[:, :2] - white[:, 2:] @ np.linalg.lstsq(white[:, 2:], white[:, :2])[0]
        found.append(abs(np.corrcoef(left.T)[0, 1]))
    return max(found)
