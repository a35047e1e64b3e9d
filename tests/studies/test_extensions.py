"""What the adapter of a published study assesses is saved, and reaches its part of the report."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from broodline.assessment.evidence import ADAPTER, load_evidence, save_evidence
from broodline.assessment.record import Assessment
from broodline.project.layout import Folder
from broodline.report.page import Page
from broodline.studies import adapter_of, present_extension, skagit, willamette


def extended(folder, adapter, **parts):
    analysis, assessment = SimpleNamespace(study={"adapter": adapter}, **parts), Assessment("")
    save_evidence(Folder(folder), {ADAPTER: adapter_of(analysis.study).assess(assessment, analysis)})
    page = Page(Folder(folder), assessment)
    page.section("Replication")
    present_extension(page, SimpleNamespace(study=analysis.study))  # with no fit to open
    return page


def test_skagit_pairs_each_brood_with_the_hatchery_fish_that_left_with_it(tmp_path):
    rng = np.random.default_rng(1)
    survival = rng.random(20)
    pd.DataFrame({"out_yr": range(1982, 2002), "SAR": survival}).to_csv(tmp_path / "sar.csv")
    page = extended(
        tmp_path,
        "skagit",
        table=lambda _: pd.DataFrame(columns=["model", "parameter"]),
        file=lambda _: tmp_path / "sar.csv",
        inputs={"years": list(range(1980, 2000))},
        posterior=lambda _: {"process_error": rng.normal(survival, 0.01, (50, 20))},
    )
    evidence = load_evidence(page.folder, skagit.Evidence, ADAPTER)
    assert evidence.correlation == pytest.approx(np.ones(50), abs=0.01)
    assert evidence.errors[1] == pytest.approx(survival, abs=0.01)
    assert page.drawn == ["hatchery_survival"]


def test_willamette_gives_the_range_of_plain_looic(tmp_path):
    page = extended(tmp_path, "willamette", table=lambda _: pd.DataFrame({"looic_plain": [350.0, 341, 362]}))
    assert load_evidence(page.folder, willamette.Evidence, ADAPTER) == willamette.Evidence(341, 362)
    assert "341 to 362" in page.sections[0]["blocks"][0]["text"]
