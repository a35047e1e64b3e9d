"""For a simulated study: whether the estimates hold the true values."""

from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json


def true_values(analysis: Analysis) -> Json:
    """Empty for real data."""
    return analysis.inputs.get("truth", {})


def assess(assessment: Assessment, analysis: Analysis) -> None:
    if not (truth := true_values(analysis)):
        return
    model, rows = analysis.verdict["featured"], analysis.table("parameters")
    rows = rows[(rows["model"] == model) & rows["parameter"].isin(list(truth))]
    table = (
        rows[["parameter"]]
        .assign(truth=[float(truth[name]) for name in rows["parameter"]])
        .join(rows[["median", "lower", "upper"]])
    )
    table["covered"] = table["truth"].between(table["lower"], table["upper"])
    assessment.add_table("truth", table)
    assessment.agreement = f"The 95% intervals hold {table['covered'].sum()} of {len(table)} true values."
