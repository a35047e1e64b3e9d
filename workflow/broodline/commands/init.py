"""broodline init"""

import contextlib
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.commands.describe import Draft
from broodline.commands.scaffold import STARTER, add_snakefile
from broodline.errors import InputError
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.pipeline.checking import check_study
from broodline.project import files
from broodline.project.study import load_study
from broodline.project.text import listing
from broodline.tables.column_uses import in_lines

CONFIG = "config/config.yaml"
STUDY = "config/studies/my_stock.yaml"


def main(folder: Path, sources: Sequence[Path] | None = None, sheet: str | None = None) -> None:
    if sheet and not sources:
        raise InputError("--sheet names a sheet of the workbook that is given with --from.")
    if sources:
        _from_tables(folder, sources, sheet)
        return
    _write(folder, (STARTER / "my_stock.yaml").read_text("utf-8"), example_tables())
    print(f"Started {folder} with a simulated stock. In that folder, edit {STUDY}, then:")
    print(f"  broodline check {STUDY}\n  broodline run")


def example_tables() -> dict[str, bytes]:
    tables = zip(("data/simulated_fish.csv", "data/simulated_flow.csv"), _simulated_tables(), strict=True)
    return {name: table.to_csv(index=False, lineterminator="\n").encode() for name, table in tables}


def _from_tables(folder: Path, sources: Sequence[Path], sheet: str | None) -> None:
    names: list[str] = []
    copies: dict[str, bytes] = {}
    for source in sources:
        if not source.is_file():
            raise InputError(f"{source}: there is no such file.")
        inside = source.resolve().is_relative_to(folder.resolve())
        name = source.resolve().relative_to(folder.resolve()).as_posix() if inside else f"data/{source.name}"
        if name in names:
            raise InputError(f"Two of the files are called {source.name}. Rename one.")
        names.append(name)
        copies |= {} if inside else {name: source.read_bytes()}
    _refuse_taken(folder, [CONFIG, STUDY, *copies])
    draft = Draft(
        sources, {"fish": names[0] if len(names) == 1 else names} | ({"sheet": sheet} if sheet else {})
    )
    _write(folder, (_asked(draft) if sys.stdin.isatty() else draft).text(), copies)
    print(f"Started {folder} for {listing(names)}{', copied from yours' if copies else ''}.")
    try:
        with contextlib.chdir(folder):
            checked = check_study(load_study(Path(STUDY)), {})
    except InputError as error:
        print(f"{error}\nSettle that in {folder / STUDY}. Then, in that folder:\n  broodline check {STUDY}")
    else:
        print(*in_lines(checked.uses), *(f"Caution: {note.text}" for note in checked.cautions), sep="\n")
        print(f"That reading is written in {folder / STUDY}. In that folder:")
    print("  broodline run")


def _asked(draft: Draft) -> Draft:
    """Put each question to the user, until none is left or they leave one for later."""
    while problem := next((problem for problem in draft.problems if problem.answers), None):
        answers = {str(k): answer for k, answer in enumerate(problem.answers, 1)}
        print(f"\n{problem.text}")
        for k, answer in answers.items():
            print(f"  {k}. {answer.label}", *(f"       {row}" for row in answer.rows), sep="\n")
        typed = None
        while typed not in ("", *answers):
            try:
                typed = input(
                    f"Type a number from 1 to {len(answers)}, or press Enter to settle it later: "
                ).strip()
            except EOFError:
                typed = ""
        if not typed:
            break
        draft = draft.answered(answers[typed].keys)
    return draft


def _refuse_taken(folder: Path, names: list[str]) -> None:
    if taken := [str(folder / name) for name in names if (folder / name).exists()]:
        raise InputError(f"{taken[0]} exists already, and nothing was changed. Choose another folder.")


def _write(folder: Path, study: str, tables: dict[str, bytes]) -> None:
    contents = {CONFIG: (STARTER / "config.yaml").read_bytes(), STUDY: study.encode(), **tables}
    _refuse_taken(folder, list(contents))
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
