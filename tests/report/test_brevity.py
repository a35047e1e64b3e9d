import shutil

import pytest

from broodline.outputs.analysis import Analysis
from broodline.project import drawing, files
from broodline.project.layout import Folder
from broodline.report import brevity, rendering
from broodline.report.saved_page import load_page
from broodline.steps import assess, present
from support import ROOT


@pytest.mark.parametrize(
    ("n", "study", "expected"),
    [(5, {}, False), (6, {}, True), (6, {"figures": "all"}, False), (2, {"figures": "main"}, True)],
)
def test_the_page_of_one_among_many_is_brief_unless_the_study_says(tmp_path, n, study, expected):
    whole, inputs = Folder(tmp_path / "results/creek"), {"study": {}, "models": []}
    drawing.save(whole, study)
    files.write(whole.inputs, files.to_json({**inputs, "populations": list("abcdef"[:n])}))
    files.write(whole.population("a").inputs, files.to_json(inputs))
    assert brevity.is_brief(Analysis(whole.population("a"))) == expected


@pytest.mark.slow
def test_a_brief_page_keeps_its_main_figures_and_its_tables_and_names_the_rest(project, monkeypatch):
    shutil.copytree(ROOT / "tests/release/ab985ad/project/results/pairs", project.root / "results/pairs")
    folder, saved = Folder(project.root / "results/pairs").population("Alder"), []
    monkeypatch.setattr(rendering, "save", lambda figure, png, pdf: saved.append(png.stem) or set())
    assess.run(str(folder.assessment))

    def sections(figures):
        saved.clear()
        drawing.save(folder, {"figures": figures})
        present.run(str(folder.page))
        return load_page(folder)["sections"]

    def blocks(section, kind, field):
        return [block[field] for block in section["blocks"] if block["kind"] == kind]

    every, main = sections("all"), sections("main")
    assert saved == ["population", "spawner_recruit", "goal_profiles"]
    for full, brief in zip(every, main, strict=True):
        assert blocks(brief, "table", "rows") == blocks(full, "table", "rows")
        left_out = set(blocks(full, "figure", "name")) - set(saved)
        assert not full["open"] or left_out <= {"recruitment_curves", "yield_profiles"}
        assert all(f"`{name}`" in blocks(brief, "text", "text")[-1] for name in left_out)
    assert any("predictive_checks" in blocks(section, "figure", "name") for section in every)
