"""A memo's one paragraph of methods, and the terms that it uses."""

from pathlib import Path

import yaml

from broodline.assessment.overview import Parts
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import count
from broodline.report.memo.layout import Text

TEXTS: Json = yaml.safe_load(Path(__file__).with_name("methods.yaml").read_bytes())


def of(analysis: Analysis, assessment: Assessment, parts: Parts) -> list[Text]:
    every = [assessment, *parts.values()]
    tables = {name for own in every for name in own.tables}
    used = [texts for name, texts in TEXTS["tables"].items() if name in tables]
    family = TEXTS["families"].get(analysis.study["family"], {})
    methods = [_data(assessment, parts), *(texts.get("method") for texts in (family, *used))]
    methods.append(
        f"Ranges in brackets are {assessment.intervals}, which show how sure each estimate is. The full"
        " report"
        " gives the sources of the data, the models and their checks."
    )
    terms = dict.fromkeys(filter(None, (texts.get("terms") for texts in (family, *used))))
    found = [Text(" ".join(filter(None, methods)))]
    return [*found, Text(" ".join(terms), lead="Terms.")] if terms else found


def _data(assessment: Assessment, parts: Parts) -> str:
    if (table := assessment.tables.get("status_by_year")) is None or table["count"].isna().all():
        return ""
    years = table["year"][table["count"].notna()]
    whose = f" of {count(len(parts), 'population')}" if parts else ""
    return f"The counts{whose} run from {years.min():.0f} to {years.max():.0f}."
