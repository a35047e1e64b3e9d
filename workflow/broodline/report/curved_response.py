"""The figure of a curved response, with the broods that it was fitted to."""

import numpy as np
import pandas as pd

from broodline.advice.curved_response import response
from broodline.assessment.effects import Scale, curve_draws, series_of
from broodline.outputs.analysis import Analysis
from broodline.outputs.saved import load_group
from broodline.project.text import sentence
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names

MOST_PLOTTED = 6


def present(page: Page, analysis: Analysis, rows: pd.DataFrame) -> None:
    """`rows` are the estimates of the curved covariates. Each is drawn from its best model."""
    ranked = list(analysis.table("comparison")["model"])
    rows = rows.sort_values("model", key=lambda models: models.map(ranked.index)).drop_duplicates("covariate")
    rows, series = rows.nsmallest(MOST_PLOTTED, "p_other_sign"), series_of(analysis)
    figure, axes = plots.panels(len(rows), 2, 3.0)
    for panel, row in zip(axes, rows.itertuples(), strict=True):
        covariate = analysis.covariates[row.covariate]
        scale, broods = (
            Scale.of(covariate, series[row.covariate]),
            _broods(analysis, row.covariate, row.model),
        )
        z = np.linspace(np.nanmin(scale.z), np.nanmax(scale.z), 60)
        curves = response(*curve_draws(analysis, row.model, row.covariate), z)
        plots.band(panel, scale.natural(z), np.exp(curves), label="fitted response")
        size = 3.5 if len(broods) < 200 else 1.2
        plots.dots(panel, scale.natural(broods["z"].to_numpy()), np.exp(broods["effect"]), "brood", size)
        if np.isfinite(row.best_median):
            panel.axvspan(row.best_lower, row.best_upper, color=plots.ORANGE, alpha=0.15, linewidth=0)
            panel.axvline(row.best_median, color=plots.ORANGE)
        panel.axhline(1, color=plots.GREY, linewidth=0.8)
        panel.set(
            title=plots.short(sentence(names.covariate(row.covariate)), 48),
            xlabel="SDs from each population's mean" if covariate.by_population else covariate.units,
            ylabel="Recruits, over those at its mean",
            xscale="log" if scale.logged else "linear",
            yscale="log",
        )
        plots.plain_ticks(panel.xaxis, 5)
        plots.plain_ticks(panel.yaxis)
    plots.legend_above(figure, axes[0])
    caption = (
        "Each curved response: the median and 95% interval. A dot is a brood's recruits, with crowding and"
        " the model's other terms taken out. Orange marks the best value, where the data show a peak."
    )
    page.figure("response", figure, caption)


def _broods(analysis: Analysis, name: str, model: str) -> pd.DataFrame:
    """Each complete brood's standardised covariate, and its effect plus the brood's process error."""
    if analysis.populations:
        parts = (Analysis(analysis.folder.population(own)) for own in analysis.populations)
        return pd.concat([_broods(part, name, model) for part in parts])
    covariate, fit = analysis.covariates[name], load_group(analysis.folder.fit(model), "posterior")
    errors = fit["process_error"].mean(["chain", "draw"]).to_series()
    if "recruits" in (fish := analysis.data["fish"]):
        errors = errors[errors.index.isin(fish["year"][(fish["recruits"] > 0) & (fish["S_obs"] > 0)])]
    elif "open_brood_year" in fit.coords:
        errors = errors.drop(fit["open_brood_year"].to_numpy())
    scale = Scale.of(covariate, series_of(analysis)[name])
    z = (covariate.at(errors.index.to_numpy()) - scale.mean) / scale.sd
    effect = response(*curve_draws(analysis, model, name), z).mean(axis=0) + errors.to_numpy()
    return pd.DataFrame({"z": z, "effect": effect})
