"""The history of a shared fishery, in a figure."""

from broodline.models.spawner_recruit.pooled.assess.fishery import FisheryHistory
from broodline.report import plots
from broodline.report.page import Page


def present(page: Page, found: FisheryHistory | None) -> None:
    if found is None:
        return
    page.section("The shared fishery")
    figure, axes = plots.panels(3, 3, 3)
    for panel, (name, rows) in zip(axes, found.fitted.groupby("quantity", sort=False), strict=True):
        plots.ribbon(panel, rows["year"], rows[["lower", "median", "upper"]].to_numpy().T)
        panel.set(xlabel="Year", ylabel=str(name).replace("_", " ").capitalize(), ylim=(0, None))
        plots.plain_ticks(panel.yaxis)
        plots.year_ticks(panel)
    plots.dots(axes[1], found.fitted["year"].unique(), found.reported)
    caption = "The rate, and the summed catch and spawners, with 95% intervals. Dots are reported catches."
    page.figure("fishery", figure, caption)
