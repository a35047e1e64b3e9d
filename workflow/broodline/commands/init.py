"""broodline init"""

import contextlib
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.commands.describe import describe
from broodline.commands.scaffold import STARTER, add_snakefile
from broodline.errors import InputError
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.pipeline.checking import check_study
from broodline.project import files
from broodline.project.study import load_study
from broodline.tables.column_uses import in_lines

STUDY = "config/studies/my_stock.yaml"


def main(folder: Path, source: Path | None = None) -> None:
    if source is not None:
        _from_table(folder, source)
        return
    _write(folder, (STARTER / "my_stock.yaml").read_text("utf-8"), example_tables())
    print(f"Started {folder} with a simulated stock. In that folder, edit {STUDY}, then:")
    print(f"  broodline check {STUDY}\n  broodline run")


def example_tables() -> dict[str, bytes]:
    tables = zip(("data/simulated_fish.csv", "data/simulated_flow.csv"), _simulated_tables(), strict=True)
    return {name: table.to_csv(index=False, lineterminator="\n").encode() for name, table in tables}


def _from_table(folder: Path, source: Path) -> None:
    if not source.is_file():
        raise InputError(f"{source}: there is no such file.")
    inside = source.resolve().is_relative_to(folder.resolve())
    stored = source.resolve().relative_to(folder.resolve()).as_posix() if inside else f"data/{source.name}"
    study = describe(source, stored)
    _write(folder, study, {} if inside else {stored: source.read_bytes()})
    print(f"Started {folder} for {stored}{'' if inside else ', a copy of your table'}.")
    try:
        with contextlib.chdir(folder):
            checked = check_study(load_study(Path(STUDY)), {})
    except InputError as error:
        print(f"{error}\nSettle that in {folder / STUDY}. Then, in that folder:\n  broodline check {STUDY}")
    else:
        print(*in_lines(checked.uses), *(f"Caution: {note.text}" for note in checked.cautions), sep="\n")
        print(f"Any guess is marked in {folder / STUDY}. In that folder:")
    print("  broodline run")


def _write(folder: Path, study: str, tables: dict[str, bytes]) -> None:
    contents = {"config/config.yaml": (STARTER / "config.yaml").read_bytes(), STUDY: study.encode(), **tables}
    if taken := [str(folder / name) for name in contents if (folder / name).exists()]:
        raise InputError(f"{taken[0]} exists already, and nothing was changed. Choose another folder.")
    for name, content in contents.items():
        files.write(folder / name, content)
    if not add_snakefile(folder):
        print(f"{folder} has a Snakefile already, which was left alone. Use `broodline run` there.")


def _simulated_tables() -> tuple[pd.DataFrame, pd.DataFrame]:
    rng, years = np.random.default_rng(1), range(2000, 2024)
    truth = Truth(4.0, 1 / 2000, 0.3, 0.35, 0.15, (3, 4, 5), (0.2, 0.55, 0.25), 30)
    flow = rng.normal(900, 200, len(years)).round()
    early = 3000 * rng.lognormal(0, 0.5, (5, 1)) * np.array(truth.age_shares)
    fish, _ = simulate(truth, years, -0.35 * (flow - 900) / 200, early, np.full(len(years), 120), rng, 0.25)
    return fish.assign(S_obs=fish["S_obs"].round().astype(int)), pd.DataFrame(
        {"year": years, "peak_flow": flow}
    )
