"""A title is only words."""

import shutil
from pathlib import Path

import pytest

from broodline.project import files, wording
from broodline.project.layout import Folder
from broodline.steps import assess
from support import ROOT


@pytest.mark.slow
def test_two_titles_give_the_same_tables_and_futures(project):
    shutil.copytree(ROOT / "tests/release/ab985ad/project/results/lone", project.root / "results/lone")
    folder, made = Folder(Path("results/lone")), []
    inputs = files.read_json(folder.inputs)
    inputs["study"]["scenarios"] = {"Strays": {"p_HOS": 0.2}}
    inputs["study"]["objectives"] = {"Rebuilt": {"spawners": 2000, "by": 2030}}
    files.write(folder.inputs, files.to_json(inputs))
    for title in ("Ours", "Theirs"):
        wording.save(folder, {"title": title, "description": ""})
        assess.run(str(folder.assessment))
        made.append({x.name: x.read_bytes() for x in (*folder.root.glob("tables/*.csv"), folder.futures)})
    assert made[0] == made[1]
    for name in ("hatchery", "viability", "objectives"):
        assert set(project.table(name, "lone")["pop"]) == {"the stock"}
