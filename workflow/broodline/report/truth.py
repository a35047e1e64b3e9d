"""For a simulated study: true values beside their estimates."""

from broodline.outputs.results import Results
from broodline.project.files import Json
from broodline.report import names
from broodline.report.criticism import explained
from broodline.report.page import Page


def true_values(results: Results) -> Json:
    """Empty for real data."""
    return results.inputs.get("truth", {})


def write(page: Page, results: Results, truth: Json) -> None:
    model, rows = results.verdict["featured"], results.table("parameters")
    rows = rows[(rows["model"] == model) & rows["parameter"].isin(list(truth))]
    table = (
        rows[["parameter"]]
        .assign(truth=[float(truth[name]) for name in rows["parameter"]])
        .join(rows[["median", "lower", "upper"]])
    )
    table["covered"] = table["truth"].between(table["lower"], table["upper"])
    page.export("truth", table)
    shown = names.model(model)
    page.agreement = f"The 95% intervals hold {table['covered'].sum()} of {len(table)} true values."
    page.section("Truth and estimate")
    caption = f"The values that the data were simulated from, and the estimates and 95% intervals of {shown}."
    page.table(explained(table.rename(columns=str.capitalize)), caption, "truth", list(~table["covered"]))
