"""Sections that end every report: agreement with the paper, convergence, and sources."""

import pandas as pd

from broodline.models import stan_family
from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.text import listing
from broodline.report.page import Page
from broodline.studies.replication import RULE


def replication(page: Page, results: Results) -> None:
    if not results.inputs["replicated"]:
        return
    table = pd.DataFrame(files.read_json(results.folder.replication))
    table["kind"] = table.get("kind", "result")  # format 1 had none
    counted = table[table["kind"] == "result"]
    missed = counted["quantity"][~counted["agrees"]]
    page.agreement = f"Agrees with the paper on {counted['agrees'].sum()} of {len(counted)} results."
    differs = f" It differs on: {'; '.join(missed[:5])}{'; and others' if len(missed) > 5 else ''}."
    page.findings.append(
        page.agreement.replace("Agrees", "This run agrees") + (differs if len(missed) else "")
    )
    page.section("Against the paper")
    page.say(RULE)
    caption = "Published figures beside ours. Shaded rows disagree."
    page.table(table.rename(columns=str.capitalize), caption, "replication", list(~table["agrees"]))


def convergence(page: Page, results: Results) -> None:
    table, limits = results.table("convergence"), stan_family(results.study["family"]).limits
    failed = table[table["faults"] != ""]
    if not failed.empty:
        cases = listing((f"{row.model} ({row.faults})" for row in failed.itertuples()), 4)
        shown = " The estimates on this page are from one of them." * (
            results.verdict["featured"] in set(failed["model"])
        )
        page.warnings.insert(0, f"These fits did not converge, and are not ranked: {cases}.{shown}")
    page.section("Convergence")
    page.say(
        f"A fit must have R-hat at most {limits.rhat}, bulk ESS at least {limits.ess:.0f} and at most "
        f"{limits.divergent_share:.1%} divergent draws; one that fails is run again with stricter settings. "
        f"{len(table) - len(failed)} of {len(table)} fits passed. They were sampled with "
        f"{listing(table['engine_version'].unique())} from seed {results.inputs['seed']}."
    )
    headings = ["Model", "Highest R-hat", "Least ESS", "Divergences", "Draws", "Attempts", "Faults"]
    shown_table = table.drop(columns="engine_version").set_axis(headings, axis=1)
    places = {"Highest R-hat": 3, "Least ESS": 0}
    page.table(shown_table, "Diagnostics of each fit.", "convergence", list(table["faults"] != ""), places)


def sources(page: Page, results: Results) -> None:
    page.warnings = [*results.inputs.get("cautions", []), *page.warnings, *results.inputs["notes"]]
    rows = [{"file": name, **source} for name, source in results.inputs["sources"].items()]
    table = pd.DataFrame(rows).reindex(columns=["file", "origin", "credit", "url", "sha256"]).fillna("")
    page.export("sources", table)
    page.section("Data")
    shown = table.drop(columns="url").assign(sha256=table["sha256"].str[:12])
    page.table(
        shown.set_axis(["File", "From", "Credit", "SHA-256 begins"], axis=1),
        "Where each input came from.",
        "sources",
    )
    if uses := results.inputs.get("columns"):
        table = pd.DataFrame(uses).replace({"taken_as": {"": "not used"}})
        page.export("columns", table)
        page.table(
            table.drop(columns="doubt").set_axis(["File", "Column", "Taken as", "Remark"], axis=1),
            "What each column was taken as. A shaded one was not used, and may matter.",
            "columns",
            list(table["doubt"] != ""),
        )
