"""The counts family, as the workflow sees it. It fits nothing."""

from broodline.advice.standing import FOR_TRENDS, generation_of
from broodline.errors import InputError
from broodline.models.family import TableSource, UnfittedFamily, read_stock
from broodline.notes import Note
from broodline.project import stated_goals
from broodline.project.study import Study
from broodline.project.text import listing
from broodline.tables.columns import Column, Table
from broodline.tables.stock.fish_columns import populations


class Counts(UnfittedFamily):
    writes_pages = True

    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        table = read_stock(study, sources, [Column(FOR_TRENDS, "count")], ("M_obs", "tau_M_obs"), pairs=True)
        if table.frame["S_obs"].isna().all():
            raise InputError(
                *table.problems, table.place.problem_that("has no count of spawners in any row.")
            )
        table.problems += stated_goals.problems(study, populations(table.frame))
        parts = {name: rows for name, rows in populations(table.frame).items() if rows["S_obs"].notna().any()}
        if unknown := [name for name, rows in parts.items() if not generation_of(rows, study.values)]:
            whose = f" for {listing(unknown, 4)}" if len(unknown) < len(parts) else ""
            table.cautions.append(
                Note(
                    "no generation",
                    f"How long is a generation? There is no status{whose} until the study file says. Add the"
                    " usual age of the spawners, as in `generation: 4`.",
                    key="generation",
                )
            )
        return {"fish": table}


FAMILY = Counts()
