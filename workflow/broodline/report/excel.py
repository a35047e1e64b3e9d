"""results.xlsx: the tables that a manager uses, under plain headers. It is whole without any other file."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path

import openpyxl
import pandas as pd
import yaml

from broodline.advice.decisions.goal import PercentileGoal
from broodline.assessment import saving, withheld
from broodline.assessment.overview import Parts
from broodline.assessment.record import Assessment
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import printable, sentence
from broodline.report import answer_tables, stamp, worksheets
from broodline.tables.export import read_csv

PLAN: Json = yaml.safe_load(Path(__file__).with_name("sheets.yaml").read_bytes())
WHOLE_STUDY = "all"  # in place of a population's name


def write(folder: Folder, populations: Sequence[str] = ()) -> None:
    """The workbook of a study also has the tables of all its `populations`."""
    assessment, parts = saving.load(folder), saving.load_populations(folder, populations)
    made, book = stamp.of(folder), openpyxl.Workbook()
    book.remove(book.worksheets[0])
    book.properties.title, book.properties.creator = printable(assessment.title)[:255], "Broodline"
    book.properties.description = made.line
    notes = [("Study", assessment.title), ("Run", made.line), *_preface(assessment)]
    for plan, table in _sheets(folder, assessment, parts):
        worksheets.fill(book.create_sheet(plan["title"]), _plain(table, plan), made.line)
        notes.append((f"Sheet: {plan['title']}", plan["about"]))
    first = book.create_sheet("Read this first", 0 if made.is_out_of_date else 1)
    worksheets.fill(first, pd.DataFrame(notes, columns=["About", "Note"]), made.line)
    content = io.BytesIO()
    book.save(content)
    files.write(folder.excel, content.getvalue())


def _preface(assessment: Assessment) -> list[tuple[str, str]]:
    limits = f"Lower and upper limits are those of {assessment.intervals} unless they say otherwise."
    return [
        *([("Caution", "These data are simulated.")] if assessment.simulated else []),
        ("Intervals", limits),
        *answer_tables.notes(assessment),
    ]


def _sheets(folder: Folder, assessment: Assessment, parts: Parts) -> Iterator[tuple[Json, pd.DataFrame]]:
    made = {
        "summary": answer_tables.summary(assessment),
        "populations": answer_tables.populations(parts),
        "summaries": _stacked({name: answer_tables.summary(own) for name, own in parts.items()}),
        "notes": _stacked(
            {
                name: pd.DataFrame(answer_tables.notes(own), columns=["about", "note"])
                for name, own in parts.items()
            }
        ),
    }
    for name, plan in PLAN["sheets"].items():
        table = made[name] if name in made else _with_populations(name, folder, assessment, parts)
        if len(table):
            yield plan, table


def _with_populations(name: str, folder: Folder, assessment: Assessment, parts: Parts) -> pd.DataFrame:
    """The study's table, and under it that of each population for which it has no rows."""
    whole = _for_readers(name, folder, assessment)
    covered = set(whole["pop"].astype(str)) if "pop" in whole else set()
    own = {
        pop: _for_readers(name, folder.population(pop), part)
        for pop, part in parts.items()
        if pop not in covered
    }
    own = {pop: table for pop, table in own.items() if len(table) and not table.equals(whole)}
    if not own:
        return whole
    if "pop" in whole and len(whole):
        return pd.concat([whole, _stacked(own)], ignore_index=True)
    return _stacked({WHOLE_STUDY: whole, **own})


def _for_readers(name: str, folder: Folder, assessment: Assessment) -> pd.DataFrame:
    """A table without the numbers that the answers withhold. It is empty if there is none to show."""
    if not folder.table(name).is_file() or (name == "goals" and not withheld.gives_ranges(assessment)):
        return pd.DataFrame()
    table = read_csv(folder.table(name))
    if name == "percentile_goal" and isinstance(goal := assessment.goal, PercentileGoal):
        return table.assign(lower=goal.lower, upper=goal.upper)  # after any floor
    return withheld.blanked(table)


def _stacked(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    filled = {
        name: table.drop(columns="pop", errors="ignore") for name, table in tables.items() if len(table)
    }
    return (
        pd.concat(filled, names=["pop"]).reset_index(0).reset_index(drop=True) if filled else pd.DataFrame()
    )


def _plain(table: pd.DataFrame, plan: Json) -> pd.DataFrame:
    if "quantity" in table:
        meanings = table["quantity"].map(_meaning)
        if meanings.any():
            table.insert(table.columns.get_loc("quantity") + 1, "Meaning and units", meanings)
    if "only" in plan:
        table = table[[name for name in plan["only"] if name in table]]
    headers = PLAN["headers"] | plan.get("headers", {})
    return table.rename(columns=lambda name: headers.get(name) or _header(name))


def _meaning(quantity: str) -> str:
    for ending, when in PLAN["endings"].items():
        if (base := str(quantity).removesuffix(ending)) in PLAN["quantities"]:
            return PLAN["quantities"][base] + when
    return ""


def _header(name: str) -> str:
    stem, _, number = name.rpartition("_")
    if number.isdigit() and stem in PLAN["numbered"]:
        return PLAN["numbered"][stem].format(number)
    return sentence(name.replace("_", " "))
