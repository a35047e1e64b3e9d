"""A drawn page as its readers get it, with any update of the run in season in front."""

from collections import Counter

from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder


def load_page(folder: Folder) -> Json:
    page = files.read_json(folder.page)
    if folder.season_page.is_file():
        update, numbers = files.read_json(folder.season_page), Counter[str]()
        page["sections"] = update["sections"] + page["sections"]
        page["key_figure"] = update["key_figure"] or page["key_figure"]
        for block in (block for section in page["sections"] for block in section["blocks"]):
            numbers[block["kind"]] += 1
            block["number"] = numbers[block["kind"]]
    return page
