"""The risk of losing several pooled populations at once."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.risk import JointRisk
from broodline.models.spawner_recruit.pooled import figures
from broodline.report import sketches
from broodline.report.page import Page
from broodline.words.summaries import whole_percent


def present(page: Page, table: pd.DataFrame | None) -> None:
    if table is None:
        return
    assert isinstance(risk := page.assessment.risk, JointRisk)
    shown = table.iloc[np.unique(np.linspace(0, risk.several - 1, 4).round().astype(int))]
    bars = {f"{row.at_least} or more": {"median": row.chance} for row in shown.itertuples()}
    page.sketches["risk"] = sketches.intervals("chance of losing so many", bars, 1, whole_percent)
    page.section("Failing together")
    page.say(
        "Each future gives every population the same draw and the same year effects, so bad years strike them"
        " together. Each population's own report defines quasi-extinction, and gives its own risk."
    )
    caption = "The chance of losing at least so many. Dashed lines wrongly take their fates as independent."
    page.figure("joint_risk", figures.joint_risk(table), caption)
