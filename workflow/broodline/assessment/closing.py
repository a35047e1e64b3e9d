"""What ends every assessment: agreement with the paper, convergence, and where the data came from."""

import re

import pandas as pd

from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import without_outside_paths
from broodline.project.text import count, sentence
from broodline.words import names


def replication(assessment: Assessment, analysis: Analysis) -> None:
    if analysis.inputs["replicated"]:
        table = pd.DataFrame(files.read_json(analysis.folder.replication))
        agrees = table["agrees"][table["kind"] == "result"]
        assessment.agreement = f"Agrees with the paper on {agrees.sum()} of {len(agrees)} results."


def convergence(assessment: Assessment, analysis: Analysis) -> None:
    table = analysis.table("convergence")
    if not (failed := list(table["model"][table["faults"] != ""])):
        return
    is_shown = analysis.verdict["featured"] in failed
    shown = " The estimates on this page are from one of them." if is_shown else ""
    assessment.warn(
        f"These fits did not converge, and are not ranked: {names.models(failed)}. The sampler had not"
        f" settled on one answer, so their numbers cannot be trusted.{shown} Ask for more `draws` or"
        " `retries` under `sampler` in the study file; the section on convergence says what failed.",
        Harm.UNCONVERGED,
        topic="unconverged, and shown" if is_shown else "unconverged",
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


def sources(assessment: Assessment, analysis: Analysis) -> None:
    inside = without_outside_paths(source["path"] for source in analysis.inputs["sources"].values())
    for text in analysis.inputs.get("cautions", []):
        assessment.warn(inside(text), Harm.UNREAD_DATA)
    for text in merged_notes(analysis.inputs["notes"], list(analysis.study.get("covariates", {}))):
        assessment.warn(inside(text), Harm.NOTE)
    rows = [{"file": name, **source} for name, source in analysis.inputs["sources"].items()]
    table = pd.DataFrame(rows, columns=["file", "origin", "credit", "url", "sha256"], dtype=object).fillna("")
    assessment.add_table("sources", table)
    if uses := analysis.inputs.get("columns"):
        assessment.add_table("columns", pd.DataFrame(uses).replace({"taken_as": {"": "not used"}}))
