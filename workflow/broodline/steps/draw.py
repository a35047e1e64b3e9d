"""Work out everything that a report shows."""

import json

from broodline.models import family_named, name_for
from broodline.outputs.results import FILES, Results
from broodline.pipeline import closing
from broodline.project.layout import Folder
from broodline.report import fonts, names, overview, truth
from broodline.report.page import Page
from broodline.studies import Extends, adapter_of


def run(output: str) -> None:
    draw(Folder.holding(output))


def draw(folder: Folder, pdf_on_request: bool = False) -> None:
    results = Results(folder)
    study = results.study
    page = Page(
        results.folder, results.inputs["title"], study.get("description", ""), bool(study.get("simulated"))
    )
    page.pdf, page.pdf_on_request = results.inputs.get("pdf", True), pdf_on_request
    fonts.cover(json.dumps(results.inputs, ensure_ascii=False))
    with names.of(results, family_named(study["family"]).labels):
        _write(page, results)
    page.save()
    current = {results.folder.table(name) for name in (*page.exported, *_tables_of_other_steps(results))}
    results.folder.retire(set(results.folder.root.glob("tables/*.csv")) - current)
    figures = [*folder.figures.glob("*.png"), *folder.figures.glob("*.pdf")]
    results.folder.retire(path for path in figures if path.stem not in page.drawn)


def _tables_of_other_steps(results: Results) -> list[str]:
    if not results.models:
        return []
    compared = [FILES.get(name, name) for name in results.verdict["tables"]]
    return [*compared, "covariates", *["replication"] * results.inputs["replicated"]]


def _write(page: Page, results: Results) -> None:
    if "data" not in results.inputs:
        overview.write(page, results)
        family_named(results.study["family"]).report_together(page, results)
    elif not results.models:
        family_named(results.study["family"]).report(page, results)
    else:
        family_named(name_for(results.study["family"], results.data)).report(page, results)
        closing.replication(page, results)
        if results.inputs["replicated"] and isinstance(adapter := adapter_of(results.study), Extends):
            adapter.extend(page, results)
        if true := truth.true_values(results):
            truth.write(page, results, true)
        if "convergence" in results.verdict["tables"]:
            closing.convergence(page, results)
    closing.sources(page, results)
