"""What ends every assessment: agreement with the paper, convergence, and where the data came from."""

from dataclasses import replace

import pandas as pd

from broodline.assessment import meanings
from broodline.assessment.notes import Caution, Harm
from broodline.assessment.readings import meaning_if_decisive
from broodline.assessment.record import Assessment
from broodline.notes import Note
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import without_outside_paths
from broodline.project.text import count, sentence
from broodline.words import names

MOST_ALIKE = 3  # notes on covariates that are each given in full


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
        "Some fits did not converge: they had not settled on one answer, so their numbers cannot be trusted,"
        f" and they are not ranked.{shown}",
        Harm.UNCONVERGED,
        topic="unconverged, and shown" if is_shown else "unconverged",
        for_analyst=f"These fits did not converge: {names.models(failed)}. Ask for more `draws` or `retries`"
        " under `sampler` in the study file; the section on convergence says what failed.",
    )


def merged_notes(notes: list[Note]) -> list[Note]:
    """Notes on a covariate get its plain name. Where many covariates have one topic, one stands for all."""
    groups: dict[str, list[Note]] = {}
    for note in notes:
        if note.covariate:
            text = sentence(names.covariate(note.covariate, short=True)) + note.after_name
            groups.setdefault(note.topic, []).append(replace(note, text=text))
        else:
            groups[note.text] = [note]
    found = []
    for first, *others in groups.values():
        if len(others) < MOST_ALIKE:
            found += [first, *others]
        else:
            more = (
                f"There are such notes, with other figures, on {count(len(others), 'more covariate')}:"
                " `broodline check` lists them."
            )
            found.append(replace(first, text=f"{first.text} {more}"))
    return found


def sources(assessment: Assessment, analysis: Analysis) -> None:
    inside = without_outside_paths(source["path"] for source in analysis.inputs["sources"].values())
    for note in analysis.cautions:
        topic, text = inside(note.topic), inside(note.text)
        assessment.notes.append(Caution(topic, text, Harm.UNREAD_DATA, meanings.of_note(note)))
    for note in merged_notes(analysis.notes):
        topic, text = inside(note.topic), inside(note.text)
        if meaning := meaning_if_decisive(note):
            assessment.notes.append(Caution(topic, text, Harm.USUAL, meaning))
        else:
            assessment.note_reading(text, topic=topic)
    rows = [{"file": name, **source} for name, source in analysis.inputs["sources"].items()]
    table = pd.DataFrame(rows, columns=["file", "origin", "credit", "url", "sha256"], dtype=object).fillna("")
    assessment.add_table("sources", table)
    if uses := analysis.inputs.get("columns"):
        assessment.add_table("columns", pd.DataFrame(uses).replace({"taken_as": {"": "not used"}}))
