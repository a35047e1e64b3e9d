"""What the fits make of the years in which a covariate was not measured."""

import pandas as pd

from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.gaps import Broods, estimates_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.words import names
from broodline.words.summaries import interval

TABLE = "estimated_years"


def assess(assessment: Assessment, analysis: Analysis) -> None:
    _explain_failures(assessment, analysis)
    if rows := _rows(analysis):
        assessment.add_table(TABLE, pd.DataFrame(rows))


def assess_pool(assessment: Assessment, analysis: Analysis) -> None:
    """A year of a series that the populations share has one row, whose `pop` is blank."""
    if not any(part.estimated for x in analysis.covariates.values() for part in x.parts()):
        return
    _explain_failures(assessment, analysis)
    rows = [
        {"pop": name if analysis.covariates[row["covariate"]].by_population else "", **row}
        for name in analysis.populations
        for row in _rows(Analysis(analysis.folder.population(name)), analysis)
    ]
    if rows:
        keys = ["covariate", "pop", "brood_year"]
        assessment.add_table(TABLE, pd.DataFrame(rows).drop_duplicates(keys).sort_values(keys))


def _explain_failures(assessment: Assessment, analysis: Analysis) -> None:
    failed = [
        model
        for model in analysis.table("comparison").query("not converged")["model"]
        if any(
            x.get("estimated") and "square_of" in x for x in analysis.definition(model)["covariates"].values()
        )
    ]
    if failed:
        assessment.warn(
            "Missing years in a river or ocean condition left the fit of its curved effect unsettled.",
            topic="a curved response with estimated years did not converge",
            for_analyst=f"That may be why {names.models(failed)} did not converge. A missing year can lie on"
            " either side of the peak, and a strong curve keeps the two apart. Supply those years, or fit a"
            " straight response.",
        )


def _rows(analysis: Analysis, pool: Analysis | None = None) -> list[Json]:
    """In natural units. Each covariate's are from the best converged model that has it."""
    rows = []
    for name, covariate in analysis.covariates.items():
        ranked = (
            (pool or analysis).table("comparison").query("converged")["model"] if covariate.estimated else []
        )
        model = next((x for x in ranked if name in analysis.definition(x)["covariates"]), None)
        if model is None:
            continue
        definition, about = analysis.definition(model), {"units": covariate.units, "model": model}
        estimates = estimates_of(_broods(definition), analysis.some(model, ["X_filled"]))
        rows += [
            {"covariate": name, "brood_year": year, **interval(covariate.natural(draws)), **about}
            for (year, column), draws in estimates.items()
            if column == list(definition["covariates"]).index(name)
        ]
    return rows


def _broods(definition: Definition) -> Broods:
    if "recruits" not in definition["fish"]:
        return Broods.every(definition, stock_of(definition).brood_years)
    pairs = pairs_of(definition)
    return Broods(definition, pairs.brood_years, pairs.rows)
