"""The brood table, as the report shows it."""

import pandas as pd

from broodline.report.page import Page
from broodline.words import names


def present(page: Page, broods: pd.DataFrame, caption: str) -> None:
    shown = broods.drop(columns=[name for name in broods if name.endswith(("_lower", "_upper"))])
    shown = shown.rename(columns=lambda name: name.replace("_", " ").capitalize())
    places = dict.fromkeys(shown, names.fish_places()) | {"Recruits per spawner": 2}
    page.section("Brood table")
    page.table(shown, caption, "brood_table", places=places)
