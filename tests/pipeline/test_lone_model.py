"""A model with no rival is spared the refits of leave-one-out, until it has one."""

from pathlib import Path

import numpy as np
import pytest

from broodline.assessment import comparison
from broodline.assessment.record import Assessment
from broodline.compare import loo
from broodline.inference import fitting
from broodline.models.family import Scoring
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder
from broodline.steps import compare, fit, prepare, rescore
from support import QUICK, fish_table

FOLDER = Folder(Path("results/creek"))
FISH = fish_table(20).assign(flow=np.sin(np.arange(20)), heat=np.cos(np.arange(20)))


@pytest.fixture
def run(project, fitter, monkeypatch):
    """Runs the steps for some covariates, and gives those whose job changed, and the comparison."""
    monkeypatch.setattr(loo, "HIGH_K", -9)  # every point asks for a refit, and one gets it
    monkeypatch.setattr(loo, "batches", lambda points, most: [[0]] * most)
    monkeypatch.setattr(fitting, "LOO_DRAWS", 200)
    monkeypatch.setattr(fitter.family, "scoring", Scoring(most_refits=1))
    monkeypatch.setattr(fit.Fitter, "for_job", lambda job, threads: fitter)
    sources = project.write("sources.json", "{}")

    def jobs():
        return {path: path.read_bytes() for path in FOLDER.model("any").parent.glob("*.json")}

    def steps(*names):
        covariates = {name: {"source": "data/creek.csv", "column": name, "lag": 0} for name in names}
        before, study = jobs(), project.study(table=FISH, covariates=covariates)
        settings = files.to_json({"engine": "embedded", "sampler": QUICK})
        prepare.run(str(study), settings, str(sources), str(FOLDER.plan))
        changed = [path for path, job in jobs().items() if before.get(path) != job]
        for path in changed:
            fit.run(str(path), "1", str(FOLDER.fit(path.stem)))
        for name in files.read_json(FOLDER.plan)[""].get("rescored", []):
            if not FOLDER.rescore(name).exists():
                rescore.run(str(FOLDER.model(name)), "1", str(FOLDER.fit(name)), str(FOLDER.rescore(name)))
        compare.run(str(FOLDER.comparison))
        assessment = Assessment("")
        comparison.assess(assessment, Analysis(FOLDER))
        return (
            len(changed),
            project.table("model_comparison")["n_refits"].tolist(),
            " ".join(assessment.warnings),
        )

    return steps


def test_refits_begin_with_the_second_model(run):
    assert run() == (1, [0], "")
    changed, refits, warnings = run("flow")
    assert (changed, refits) == (1, [1, 1])
    assert "folds: 5" in warnings
    assert run("flow", "heat")[:2] == (1, [1, 1, 1])
    assert run() == (0, [0], "")
