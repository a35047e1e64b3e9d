"""What an overview makes of its populations' cautions."""

from broodline.assessment.answers import Answer
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import overview
from broodline.report.page import Page


def test_an_overview_merges_cautions_and_says_how_many_curves_are_not_identified(tmp_path):
    folder, pops = Folder(tmp_path), ["Ash", "Elk", "Fir"]
    files.write(folder.inputs, files.to_json({"study": {}, "models": [], "notes": [], "populations": pops}))
    for k, name in enumerate(pops):
        own = Page(folder.population(name), name)
        own.headline = {
            "model": "base",
            "converged": True,
            "status": {"red": 0.6, "amber": 0.3, "green": 0.1},
        }
        own.headline |= {
            "estimates": {"alpha": {"lower": 1.0, "median": 2.0, "upper": 9.0}},
            "unidentified": k == 1,
        }
        own.assessment.answer(Answer("goal", "Goal", "", "1 to 2", bounds={"lower": 1, "upper": 2}))
        own.assessment.answer(Answer("status", "Status", "", verdict="red" if k else "green"))
        own.assessment.warn(f"The catch is 7{k}% of the run.", Harm.NOTE)
        if k == 2:
            own.assessment.warn("It did not converge.", Harm.UNCONVERGED)
        own.save()
    page = Page(folder, Assessment(""))
    overview.write(page, Analysis(folder))
    page.save()
    saved = files.read_json(folder.page)
    assert "The data do not identify a curve for 1," in str(saved) and "recovery of a red stock" in str(saved)
    assert saved["warnings"] == [
        "Fir: It did not converge.",
        "Ash: The catch is 70% of the run. The same holds for Elk and Fir: see their reports.",
    ]
