"""A model that gains a rival keeps its fit, and ends with the score that a fresh start would give it."""

import shutil

import pandas as pd

from broodline.outputs.saved import load_group
from broodline.pipeline import receipts, renaming
from broodline.project import files
from broodline.project.layout import RESULTS, Folder
from support import fish_table, fits_in

TARGET = "results/creek/tables/model_comparison.csv"
TABLES = ("model_comparison", "loo_points", "parameters")


def test_a_second_curve_refits_nothing_and_gives_the_tables_of_a_fresh_start(project):
    folder, fish = Folder(RESULTS / "creek"), fish_table(12)
    fish.loc[7, ["n_age3_obs", "n_age4_obs", "n_age5_obs"]] = [149, 1, 0]  # only a refit can score these
    project.configure(sampler={"chains": 2, "warmup": 200, "draws": 500, "thin": 1})
    project.study(table=fish)
    project.run(TARGET)
    assert not project.table("loo_points")["reliable"].all()
    draws = load_group(folder.fit("base"), "posterior")

    project.study(table=fish, recruitment=["beverton_holt", "ricker"])
    assert fits_in(project.run(TARGET)) == ["creek/beverton_holt-base"]

    assert load_group(folder.fit("ricker-base"), "posterior").identical(draws)
    assert load_group(folder.fit("ricker-base")).attrs["model"] == "ricker-base"
    assert "refit" in set(project.table("loo_points").query("model == 'ricker-base'")["method"])
    assert all(map(receipts.is_whole, (folder.plan, folder.fit("ricker-base"))))
    added = [project.table(name) for name in TABLES]
    shutil.move(folder.root, "kept")
    project.run(TARGET)
    for name, table in zip(TABLES, added, strict=True):
        pd.testing.assert_frame_equal(table, project.table(name), check_exact=True)

    # A run that stopped between a change of data and its fit leaves a fit that must not be carried over.
    job = files.read_json(folder.model("ricker-base"))
    assert renaming.carry_over(folder, "ricker-base", {**job, "model": "sound"})
    files.write(folder.model("ricker-base"), files.to_json(job := {**job, "seed": 1}))
    assert not renaming.carry_over(folder, "ricker-base", {**job, "model": "stale"})
    assert folder.fit("sound").is_file() and not folder.fit("stale").exists()
