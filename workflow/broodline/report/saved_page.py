"""A drawn page as its readers get it: the evidence for its question first, and the rest folded."""

from collections import Counter

from broodline.project import files, wording
from broodline.project.files import Json
from broodline.project.layout import Folder


def load_page(folder: Folder) -> Json:
    """With any update of the run in season in front of the sections that are as open as it is."""
    page = {"description": ""} | files.read_json(folder.page) | wording.saved(folder)
    if folder.season_page.is_file():
        update = files.read_json(folder.season_page)
        page["sections"] = update["sections"] + page["sections"]
        page["key_figure"] = update["key_figure"] or page["key_figure"]
    return arranged(page)


def arranged(page: Json) -> Json:
    """The sections that answer the page's question, then those that support them, then the folded rest.

    Figures and tables are numbered in that order. A page with no question, as of earlier releases, is open.
    Where no section serves the question, the first is open, unless the page has a roster of populations.
    """
    question = page.get("question", "")
    ranked = sorted(page["sections"], key=lambda x: (not _answers(x, question), not serves(x, question)))
    sections = [
        {**x, "open": serves(x, question) or (x is ranked[0] and not page.get("roster"))} for x in ranked
    ]
    numbers = Counter[str]()
    for block in (block for section in sections for block in section["blocks"]):
        numbers[block["kind"]] += 1
        block["number"] = numbers[block["kind"]]
    figures = _figures([section for section in sections if section["open"]]) or _figures(sections)
    key_figure = page["key_figure"] if page["key_figure"] in figures else next(iter(figures), "")
    return {**page, "sections": sections, "key_figure": key_figure}


def serves(section: Json, question: str) -> bool:
    return _answers(section, question) or question in section.get("supports", ())


def _answers(section: Json, question: str) -> bool:
    return not question or question in section.get("answers", ())


def _figures(sections: list[Json]) -> list[str]:
    return [block["name"] for section in sections for block in section["blocks"] if block["kind"] == "figure"]
