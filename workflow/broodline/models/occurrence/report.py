"""The report of an occurrence study."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from broodline.advice import averaging
from broodline.assessment.answers import Answer
from broodline.assessment.average import warn
from broodline.compare.aic import CONFIDENCE_SET
from broodline.draws import Draws
from broodline.errors import InputError
from broodline.models.occurrence import diagnostics, spatial
from broodline.models.occurrence.averaging import Average, Member
from broodline.models.occurrence.formulas import terms_of
from broodline.models.occurrence.laplace import fit
from broodline.models.occurrence.survey import Survey, design, variables_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import interval, signed_percent

MOST_CHECKED = 30
MOST_SHOWN = 3  # scenarios, as large figures
BASELINE = "contemporary"
HEADINGS = {
    "model": "Model", "d_aic": "ΔAIC", "weight": "Weight", "auc": "Held-out AUC",
    "r2_marginal": "Marginal R²",
    "r2_conditional": "Conditional R²", "p_uniform": "p, residuals", "p_spatial": "p, Moran's I",
}  # fmt: skip


def present(page: Page, analysis: Analysis) -> None:
    study, table = analysis.study, analysis.table("comparison")
    survey, best = (
        Survey.of(analysis.data, variables_of(study), study.get("logged", [])),
        table.query("weight > 0"),
    )
    if best.empty:
        raise InputError(
            f"No model could be fitted: {table['faults'][0]}."
            f" See {analysis.folder.table('model_comparison')}."
        )
    if not table["converged"].all():
        page.assessment.warn(
            f"{count(int((~table['converged']).sum()), 'model')} could not be fitted soundly, and are not"
            " ranked."
        )
    scores, nesting, members = survey.scores(survey.rows), survey.nesting(), []
    for _, row in best.iterrows():
        terms = terms_of([row[group] for group in study["hypotheses"]])
        estimate = fit(design(scores, terms, len(survey.rows)), survey.present, nesting)
        members.append(Member(row["model"], row["weight"], terms, estimate))
    average = Average(survey, members)
    always = sorted(
        set.intersection(*({name for term in member.terms for name in term} for member in members))
    )
    page.assessment.add_finding(
        f"{len(best)} of the {len(table):,} models are within {CONFIDENCE_SET} AIC of the best. "
        + (
            f"All of them have {listing(map(names.variable, always), 12)}."
            if always
            else "No variable is in all of them."
        )
    )
    page.assessment.assume(f"The results average {count(len(best), 'model')}, each by its Akaike weight.")
    page.assessment.assume(f"They are for an average year, and rest on {len(survey.rows):,} survey records.")
    page.key_figure = "responses"
    page.section("Responses")
    caption = (
        "The model-averaged chance of a redd against each variable, the others at their means, with 95%"
        " intervals."
    )
    page.figure("responses", _responses(average, analysis.seed("responses")), caption)
    _habitat(page, analysis, average)
    _confidence_set(page, analysis, average, best)


def _confidence_set(page: Page, analysis: Analysis, average: Average, best: pd.DataFrame) -> None:
    survey, rng, rows, residuals = average.survey, np.random.default_rng(analysis.seed("checks")), [], []
    scores, nesting, reaches = survey.scores(survey.rows), survey.nesting(), average.reaches({})
    places, null = reaches[["x", "y"]].to_numpy() if {"x", "y"} <= set(reaches) else None, None
    for member in average.members[:MOST_CHECKED]:
        x = design(scores, member.terms, len(survey.rows))
        residuals.append(diagnostics.reach_residuals(x, survey.present, nesting, member.estimate, rng))
        alike, p_spatial = np.full(2, np.nan), np.nan
        if places is not None:
            if null is None:  # the first model's serves the whole set
                null = spatial.null(x, nesting, member.estimate, places, rng)
            alike = spatial.likeness(x, survey.present, nesting, member.estimate, places)
            p_spatial = spatial.p_value(alike, null)
        values = (
            diagnostics.cross_validated_auc(survey, x),
            *diagnostics.r_squared(x, member.estimate),
            stats.kstest(residuals[-1], "uniform").pvalue,
            p_spatial,
        )
        rows.append(
            {
                "model": member.name,
                **dict(zip(list(HEADINGS)[3:], values, strict=True)),
                "morans_i": alike[0],
                "morans_i_borders": alike[1],
            }
        )
    table = best.merge(pd.DataFrame(rows), how="left")
    page.assessment.add_table("confidence_set", table)
    top = table.iloc[0]
    checked = table.head(MOST_CHECKED)
    auc, marginal, conditional = (
        float(np.average(checked[key], weights=checked["weight"]))
        for key in ("auc", "r2_marginal", "r2_conditional")
    )
    page.assessment.answer(
        Answer(
            "auc",
            "Skill in unseen sub-basins",
            "This often, a reach with redds is ranked above one without (the AUC).",
            f"{auc:.0%}",
            bounds={"median": auc},
            picture=sketches.intervals(
                "AUC", {"the models": {"median": auc}, "chance": {"median": 0.5}}, 1, "{:.0%}".format
            ),
        )
    )
    page.assessment.add_finding(
        f"The variables explain {marginal:.0%} of the variation, and {conditional:.0%} with the effects of"
        " reach and sub-basin."
    )
    if failed := [
        name
        for name, key in (("are not uniform", "p_uniform"), ("are alike among neighbours", "p_spatial"))
        if top[key] <= 0.05
    ]:
        page.assessment.warn(
            f"The residuals of the model with the lowest AIC {listing(failed)}, so the intervals are too"
            " narrow and the ranking by AIC is unreliable. Look at the map of residuals for a variable that"
            " is missing."
        )
    page.section("The confidence set")
    page.say(
        "The models are fitted by maximum likelihood, so they have no priors. "
        + (
            "Without x and y in the reaches table, nothing checks whether neighbours are alike."
            if null is None
            else f"Moran's I is judged against {len(null)} surveys simulated from the first model and"
            " refitted."
        )
    )
    digits = {**dict.fromkeys(HEADINGS.values(), 3), "ΔAIC": 1}
    shown = table[["model", "d_aic", *analysis.study["hypotheses"]]].rename(columns=HEADINGS)
    page.table(
        shown,
        f"Models within {CONFIDENCE_SET} AIC of the best.",
        "confidence_set",
        places=digits,
        chances=["Weight"],
    )
    shown = table[list(HEADINGS)].head(MOST_CHECKED).rename(columns=HEADINGS)
    page.table(
        shown,
        "Their checks. A small p is a sign of misfit.",
        "confidence_set",
        places=digits,
        chances=["Weight", "p, residuals", "p, Moran's I"],
        folded=True,
    )
    figure, axes = plots.panels(1 + ("x" in reaches and "y" in reaches), 2, 3.2)
    axes[0].plot(np.linspace(0, 1, len(reaches)), np.sort(residuals[0]), linewidth=2)
    axes[0].axline((0, 0), slope=1, color=plots.GREY, linewidth=0.8)
    axes[0].set(xlabel="Uniform quantile", ylabel="Residual of a reach")
    for panel in axes[1:]:
        figure.colorbar(
            panel.scatter(reaches["x"], reaches["y"], c=residuals[0], s=9, cmap="RdBu_r", vmin=0, vmax=1),
            label="Residual",
        )
        panel.set(xlabel="x", ylabel="y")
    page.figure(
        "residuals",
        figure,
        "Quantile residuals of the best model. They should follow the line, and show no patches.",
    )


def _responses(average: Average, seed: int) -> plots.Figure:
    survey, rows = average.survey, average.survey.rows
    used = [
        name
        for name in survey.variables
        if any(name in term for member in average.members for term in member.terms)
    ]
    switch = next((name for name in used if survey.is_binary(name)), None)
    usual = {
        name: np.exp(np.log(rows[name]).mean()) if name in survey.logged else rows[name].mean()
        for name in survey.variables
    }
    drawn = [name for name in used if name != switch] or survey.variables[:1]
    figure, axes = plots.panels(len(drawn), 3, 2.1, sharey=True)
    for panel, name in zip(axes, drawn, strict=True):
        grid = (np.geomspace if name in survey.logged else np.linspace)(
            rows[name].min(), rows[name].max(), 60
        )
        for level in (0, 1) if switch else (0,):
            frame = pd.DataFrame({**usual, **({switch: level} if switch else {}), name: grid})
            plots.band(
                panel,
                grid,
                average.draws(frame, seed),
                plots.PALETTE[level],
                f"{names.variable(switch)} = {level}" if switch else None,
            )
        panel.set(
            xlabel=plots.short(names.variable(name)),
            xscale="log" if name in survey.logged else "linear",
            ylim=(0, 1),
        )
        plots.plain_ticks(panel.xaxis, 4)
    figure.supylabel("Chance of a redd", size=9.5)
    if switch:
        plots.legend_above(figure, axes[0])
    return figure


def _changes_by_model(
    page: Page, average: Average, frames: dict[str, pd.DataFrame], averaged: dict[str, Draws], seed: int
) -> None:
    """An answer for each scenario from its `averaged` change, and each model's own change."""
    changes: dict[str, dict[str, np.ndarray]] = {name: {} for name in frames if name != BASELINE}
    for member in average.members:
        alone = Average(average.survey, [replace(member, weight=1)])
        totals = {name: alone.draws(at, seed) @ at["length"].to_numpy() for name, at in frames.items()}
        for name, by_model in changes.items():
            by_model[member.name] = 100 * (totals[name] / totals[BASELINE] - 1)
    rows = [
        {"scenario": name, "model": model, **interval(x)}
        for name, by_model in changes.items()
        for model, x in by_model.items()
    ]
    page.assessment.add_table("habitat_change_by_model", pd.DataFrame(rows))
    weights = averaging.Average({member.name: member.weight for member in average.members})
    bounds = {name: interval(averaged[name]) for name in changes}
    for k, (name, by_model) in enumerate(changes.items()):
        text = "This is the change in the length of stream that is likely to have redds."
        picture = sketches.intervals("change in the habitat index", {name: bounds[name]}, 0, signed_percent)
        answer = Answer.estimate(
            f"habitat_change[{name}]", f'Habitat under "{name}"', text, bounds[name], signed_percent
        )
        answer.picture = picture
        page.assessment.answer(answer if k < MOST_SHOWN else replace(answer, text=answer.line, figure=""))
        warn(page.assessment, weights, f'the change under "{name}"', by_model, signed_percent)


def _habitat(page: Page, analysis: Analysis, average: Average) -> None:
    frames = {
        name: average.reaches(changes)
        for name, changes in {BASELINE: {}, **analysis.study.get("scenarios", {})}.items()
    }
    reaches, seed = frames[BASELINE], analysis.seed("habitat")
    if spoilt := [
        name for name, frame in frames.items() if (frame[average.survey.logged] <= 0).any(axis=None)
    ]:
        raise InputError(
            f'The scenario "{spoilt[0]}" takes a logged variable to zero or below. Use `multiply` for it.'
        )
    chances = pd.DataFrame({name: average.predict(frame) for name, frame in frames.items()}, reaches.index)
    totals = {
        name: average.draws(frame, seed) @ reaches["length"].to_numpy() for name, frame in frames.items()
    }
    changes = {name: 100 * (total / totals[BASELINE] - 1) for name, total in totals.items()}
    table = pd.DataFrame(
        {
            "scenario": name,
            "index": chances[name] @ reaches["length"],
            **{f"change_{key}": value for key, value in interval(change).items()},
        }
        for name, change in changes.items()
    )
    page.assessment.add_table("habitat_index", table)
    page.assessment.add_table("reach_predictions", chances.reset_index())
    if len(frames) > 1:
        _changes_by_model(page, average, frames, changes, seed)
    page.section("Habitat index")
    page.say(
        "The index sums each reach's length times its chance of a redd, in an average year and by fixed"
        " effects alone. It is relative: it depends on how many fish return, and a scenario can take"
        " variables beyond the data."
    )
    page.table(
        table.set_axis(["Scenario", "Index", "Change from, %", "Change, %", "Change to, %"], axis=1),
        "The index, and its change with 95% intervals, averaged by Akaike weight.",
        "habitat_index",
    )
    if along := [name for name in ("distance", "elevation") if name in reaches]:
        figure, axes = plots.panels(len(along), 2, 3, sharey=True)
        for panel, name in zip(axes, along, strict=True):
            order = reaches[name].sort_values()
            for k, (scenario, chance) in enumerate(chances.items()):
                panel.plot(
                    order,
                    (chance * reaches["length"])[order.index].cumsum(),
                    ("-", "--", ":")[k % 3],
                    label=plots.short(str(scenario), 30),
                )
            panel.set(xlabel=name.capitalize())
        axes[0].set_ylabel("Cumulative habitat index")
        plots.legend_above(figure, axes[0], 3)
        page.figure("habitat_index", figure, "How the index builds up through the basin.")
