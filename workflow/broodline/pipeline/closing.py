"""Sections that end every report: agreement with the paper, convergence, and sources."""

import re

import pandas as pd

from broodline.models import stan_family
from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.layout import without_outside_paths
from broodline.project.text import count, listing, sentence
from broodline.report import names
from broodline.report.page import Harm, Page
from broodline.studies.replication import RULE


def replication(page: Page, results: Results) -> None:
    if not results.inputs["replicated"]:
        return
    table = pd.DataFrame(files.read_json(results.folder.replication))
    table["kind"] = table.get("kind", "result")  # format 1 had none
    counted = table[table["kind"] == "result"]
    page.agreement = f"Agrees with the paper on {counted['agrees'].sum()} of {len(counted)} results."
    page.section("Against the paper")
    page.say(
        f"{RULE} Each of ours is from the single model that is nearest to the published one, so it can differ"
        " from the average at the top of this report. Base decisions on that average."
    )
    caption = "Published figures beside ours. Shaded rows disagree."
    page.table(table.rename(columns=str.capitalize), caption, "replication", list(~table["agrees"]))


def convergence(page: Page, results: Results) -> None:
    table, limits = results.table("convergence"), stan_family(results.study["family"]).limits
    failed = table[table["faults"] != ""]
    if not failed.empty:
        cases = names.models(failed["model"])
        shown = " The estimates on this page are from one of them." * (
            results.verdict["featured"] in set(failed["model"])
        )
        page.warn(
            f"These fits did not converge, and are not ranked: {cases}. The sampler had not settled on one"
            f" answer, so their numbers cannot be trusted.{shown} Ask for more `draws` or `retries` under"
            " `sampler` in the study file; the section on convergence says what failed.",
            Harm.UNCONVERGED,
        )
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
    page.table(
        shown_table,
        "Diagnostics of each fit.",
        "convergence",
        list(table["faults"] != ""),
        places,
        folded=True,
    )


def merged_notes(notes: list[str], covariates: list[str]) -> list[str]:
    """Notes that begin with a covariate get its plain name.

    Of many that differ only in figures, one stands for all.
    """
    kinds: dict[tuple[bool, str], list[str]] = {}
    for note in notes:
        name = next((name for name in covariates if note.startswith((f"{name} ", f"{name}: "))), "")
        rest = note.removeprefix(name)
        kind = re.sub(r"[\d,]+|s\b", "", rest.partition("(")[0]) if name else note
        kinds.setdefault((bool(name), kind), []).append(sentence(names.covariate(name, short=True)) + rest)
    found = []
    for texts in kinds.values():
        more = f" The same holds for {count(len(texts) - 1, 'more covariate')}: `broodline check` lists them."
        found += texts if len(texts) <= 3 else [texts[0] + more]
    return found


def sources(page: Page, results: Results) -> None:
    inside = without_outside_paths(source["path"] for source in results.inputs["sources"].values())
    for text in results.inputs.get("cautions", []):
        page.warn(inside(text), Harm.UNREAD_DATA)
    for text in merged_notes(results.inputs["notes"], list(results.study.get("covariates", {}))):
        page.warn(inside(text), Harm.NOTE)
    rows = [{"file": name, **source} for name, source in results.inputs["sources"].items()]
    table = pd.DataFrame(rows, columns=["file", "origin", "credit", "url", "sha256"], dtype=object).fillna("")
    page.export("sources", table)
    page.section("Data")
    shown = table.drop(columns="url").assign(
        file=table["file"].map(inside),
        origin=table["origin"].str.replace(r"(?s)^mirror .*", "a local mirror", regex=True),
        sha256=table["sha256"].str[:12],
    )
    page.table(
        shown.set_axis(["File", "From", "Credit", "SHA-256 begins"], axis=1),
        "Where each input came from.",
        "sources",
    )
    if uses := results.inputs.get("columns"):
        table = pd.DataFrame(uses).replace({"taken_as": {"": "not used"}})
        page.export("columns", table)
        page.table(
            table.drop(columns="doubt")
            .assign(file=table["file"].map(inside))
            .set_axis(["File", "Column", "Taken as", "Remark"], axis=1),
            "What each column was taken as. A shaded one was not used, and may matter.",
            "columns",
            list(table["doubt"] != ""),
        )
