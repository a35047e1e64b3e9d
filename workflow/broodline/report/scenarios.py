"""Each scenario beside the baseline."""

import pandas as pd

from broodline.assessment.average import AVERAGE
from broodline.assessment.scenarios import FISH, Changes, signed_fish
from broodline.project.text import sentence
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import signed_percent, whole_percent, worded

MOST_UNFOLDED = 12
OUTSIDE = "Far outside the data"


def present(page: Page, changes: Changes | None) -> None:
    if changes is None or changes.table.empty:
        return
    table, quantities = changes.table, changes.table["quantity"].unique()
    of_covariates = table["scenario"].isin(table["scenario"][table["covariate"].notna()])
    is_mixed = of_covariates & (table["model"] == AVERAGE)  # its median may be in a model that feels nothing
    table = table.assign(median=table["median"].mask(is_mixed, table["mean"]))
    groups = table.groupby(["scenario", "model"], sort=False)
    shown = pd.DataFrame([_row(rows, list(quantities)) for _, rows in groups]).fillna("")
    caption = (
        "The change from the baseline under the same random numbers: medians and 95% intervals. A scenario"
        " that changes nothing is left out."
    )
    if "Support" in shown:
        caption += (
            " Where a covariate changes, the best model with it shows the change if it matters. The model"
            " average then includes models that lack it, and its figure is a mean."
        )
    page.table(shown, caption, "scenarios", folded=len(shown) > MOST_UNFOLDED)


def _row(rows: pd.DataFrame, quantities: list[str]) -> dict[str, object]:
    first, by_quantity = rows.iloc[0], rows.set_index("quantity").to_dict("index")
    cells = {
        "Scenario": first["scenario"],
        "Model": names.model(first["model"], short=True),
        "Year": str(first["year"]),
    }
    for quantity in quantities:
        heading, row = sentence(quantity.replace("_", " ")), by_quantity.get(quantity)
        if row is None:
            cells[heading] = ""
        elif row["outside_data"]:
            cells[heading] = OUTSIDE
        else:
            cells[heading] = worded(row, signed_fish if row["units"] == FISH else signed_percent)
    if pd.notna(first["covariate"]):
        weight = f", {whole_percent(first['weight'])} of the weight" if pd.notna(first["weight"]) else ""
        cells["Support"] = f"{'Supported' if first['supported'] else 'Not shown'}{weight}"
    return cells
