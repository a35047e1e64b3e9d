"""The section on scenarios that change a hatchery."""

from collections.abc import Callable

import pandas as pd

from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import whole_percent, worded

QUANTITIES: dict[str, tuple[str, Callable[[float], str]]] = {
    "wild": ("Wild spawners", names.fish),
    "pHOS": ("pHOS", whole_percent),
    "PNI": ("PNI", "{:.2f}".format),
}
EVERY = 10  # runs between those that are shown


def present(page: Page, table: pd.DataFrame) -> None:
    """`table` is hatchery.csv."""
    page.section("The hatchery", supports=["status", "recovery"])
    page.say(
        "pHOS is the hatchery share of the spawners in the river. The proportionate natural influence (PNI)"
        " is near 1 where the river shapes the stock, and near 0 where the hatchery does. It needs the wild"
        " share of the broodstock, so it is given only for a hatchery that a scenario states in fish."
    )
    rows = []
    for (population, scenario), own in table.groupby(["pop", "scenario"], sort=False):
        for year in sorted(sorted(set(own["year"]))[::-EVERY]):
            bounds = own[own["year"] == year].set_index("quantity").to_dict("index")
            cells = {
                heading: worded(bounds[quantity], form) if quantity in bounds else ""
                for quantity, (heading, form) in QUANTITIES.items()
            }
            rows.append({"Population": population, "Scenario": scenario, "Year": year, **cells})
    shown = pd.DataFrame(rows)
    if table["pop"].nunique() == 1:
        shown = shown.drop(columns="Population")
    page.table(shown, "Medians and 95% intervals, under the same random numbers.", "hatchery")
