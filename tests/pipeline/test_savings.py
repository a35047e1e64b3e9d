"""What a study can leave out to save time, and which figures an edit changes."""

import re

import pandas as pd

from support import fish_table, fits_in


def test_pdfs_and_hindcasts_wait_to_be_asked_for_and_an_edit_changes_only_what_it_touches(project):
    project.true_figures = True
    project.configure(sampler={})
    project.write(
        "data/flow.csv", pd.DataFrame({"year": range(2000, 2024), "x": [n * n % 7 for n in range(24)]})
    )
    study = {"covariates": {"flow": {"source": "data/flow.csv"}}, "hindcast_years": 1, "pdf": False}
    folder = project.root / "results/creek"

    def run(**changes):
        """Gives the figures whose files changed."""
        before = {path: path.stat().st_mtime_ns for path in folder.glob("figures/*.png")}
        project.study(table=fish_table(24, harvest_rate=0.5), **study | changes)
        assert not (fits_in(project.run()) and before)
        return {
            path.stem for path in folder.glob("figures/*.png") if path.stat().st_mtime_ns != before.get(path)
        }

    def hindcast_models():
        return set(project.table("hindcasts").query("kind == 'model'")["method"])

    study["hindcast_models"] = "forecast"
    every, forecast = run(), project.table("next_year")
    assert len(every) > 12 and not list(folder.rglob("*.pdf")) and hindcast_models() == {"base"}
    assert [path.name for path in folder.glob("work/hindcasts/*")] == ["base.2023.json"]
    assert run(title="Another name") == set() and "Another name" in (folder / "report.html").read_text()

    assert re.findall(r"Rule: (\w+)", project.run("pdf")) == ["write_pdf", "pdf"]
    assert {path.stem for path in folder.glob("figures/*.pdf")} == every
    assert "Nothing to be done" in project.run("pdf")

    changed = run(goal={"proposed": [500, 900]}, hindcast_models="leading")
    assert {"goal_profiles", "hindcasts"} <= changed and len(changed) <= 4
    assert {path.stem for path in folder.glob("figures/*.pdf")} == every - changed  # none is stale
    assert hindcast_models() == {"base", "flow"} and project.table("next_year").equals(forecast)
    (folder / "figures/mine.png").write_text("a user's own")
    run(hindcast_years=0)
    assert not list(folder.glob("figures/hindcasts.*"))
    assert {"hindcasts.png", "mine.png"} <= {path.name for path in folder.glob("retired/figures/*")}
