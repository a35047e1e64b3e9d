"""Sections that end every report: agreement with the paper, convergence, and sources."""

import pandas as pd

from broodline.compare.convergence import Limits
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import without_outside_paths
from broodline.project.text import listing
from broodline.report.page import Page


def replication(page: Page, analysis: Analysis, rule: str) -> None:
    """`rule` says when a result agrees."""
    table = pd.DataFrame(files.read_json(analysis.folder.replication))
    page.section("Against the paper")
    page.say(
        f"{rule} Each of ours is from the single model that is nearest to the published one, so it can differ"
        " from the average at the top of this report. Base decisions on that average."
    )
    caption = "Published figures beside ours. Shaded rows disagree."
    page.table(table.rename(columns=str.capitalize), caption, "replication", list(~table["agrees"]))


def convergence(page: Page, analysis: Analysis, limits: Limits) -> None:
    table = analysis.table("convergence")
    failed = table[table["faults"] != ""]
    page.section("Convergence")
    page.say(
        f"A fit must have R-hat at most {limits.rhat}, bulk ESS at least {limits.ess:.0f} and at most "
        f"{limits.divergent_share:.1%} divergent draws; one that fails is run again with stricter settings. "
        f"{len(table) - len(failed)} of {len(table)} fits passed. They were sampled with "
        f"{listing(table['engine_version'].unique())} from seed {analysis.inputs['seed']}."
    )
    headings = ["Model", "Highest R-hat", "Least ESS", "Divergences", "Draws", "Attempts", "Faults"]
    shown_table = table.drop(columns="engine_version").set_axis(headings, axis=1)
    places = {"Highest R-hat": 3, "Least ESS": 0}
    page.table(
        shown_table,
        "Diagnostics of each fit.",
        "convergence",
        list(table["faults"] != ""),
        places,
        folded=True,
    )


def sources(page: Page, analysis: Analysis) -> None:
    inside = without_outside_paths(source["path"] for source in analysis.inputs["sources"].values())
    rows = [{"file": name, **source} for name, source in analysis.inputs["sources"].items()]
    table = pd.DataFrame(rows, columns=["file", "origin", "credit", "url", "sha256"], dtype=object).fillna("")
    page.section("Data")
    shown = table.drop(columns="url").assign(
        file=table["file"].map(inside),
        origin=["a local mirror" if row.get("in_mirror") else row["origin"] for row in rows],
        sha256=table["sha256"].str[:12],
    )
    page.table(
        shown.set_axis(["File", "From", "Credit", "SHA-256 begins"], axis=1),
        "Where each input came from.",
        "sources",
    )
    if uses := analysis.inputs.get("columns"):
        table = pd.DataFrame(uses).replace({"taken_as": {"": "not used"}})
        page.table(
            table.drop(columns="doubt")
            .assign(file=table["file"].map(inside))
            .set_axis(["File", "Column", "Taken as", "Remark"], axis=1),
            "What each column was taken as. A shaded one was not used, and may matter.",
            "columns",
            list(table["doubt"] != ""),
        )
