"""The returns family, as the workflow sees it. It fits nothing."""

import pandas as pd

from broodline.errors import InputError
from broodline.models import official_forecasts
from broodline.models.family import TableSource, UnfittedFamily, fish_files
from broodline.models.histories import check_forecast_ages, returns_of
from broodline.notes import Note, left_out
from broodline.project.study import Study
from broodline.project.text import count, year_list
from broodline.tables.columns import Table
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options
from broodline.tables.stock.fish_columns import age_column, populations

FEWEST_YEARS = 6


class Returns(UnfittedFamily):
    writes_pages = True

    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        options = Options(study.values, unusable=("M_obs", "tau_M_obs"), needs_spawners=False)
        table = read_files(fish_files(study, sources), options)
        check_forecast_ages(study, table.frame)
        if study.get("hindcast_years"):
            table.notes.append(
                Note(
                    "unused keys",
                    "`hindcast_years` changes nothing here: every past year is forecast and scored.",
                    key="hindcast_years",
                )
            )
        kept, short = [], []
        for name, rows in populations(table.frame).items():
            known = returns_of(rows).notna()
            if fault := _fault(study, rows):
                short.append((name, fault))
                continue
            kept.append(rows[known[::-1].cummax()[::-1]])
            if later := [year for year in rows["year"] if year > kept[-1]["year"].max()][1:]:
                table.population_notes.setdefault(name, []).append(
                    Note(
                        "the last return is not known",
                        f"The return of {later[0] - 1} is not known, so it is forecast, and not"
                        f" {year_list(later)}.",
                    )
                )
        if short and (not kept or study.get("populations")):
            faults = (table.place.of_population(name).problem(fault) for name, fault in short)
            raise InputError(*table.problems, *faults)
        table.cautions += [left_out(table.place, name, fault) for name, fault in short]
        table.frame = pd.concat(kept, ignore_index=True)
        source = sources.get(official_forecasts.KEY)
        return {"fish": table} | (
            {"official": official_forecasts.read(study, source, table.frame)} if source else {}
        )


def _fault(study: Study, rows: pd.DataFrame) -> str:
    if (n := (returns_of(rows) > 0).sum()) < FEWEST_YEARS:
        return f"it has {count(n, 'year')} with a return above zero, and a forecast needs {FEWEST_YEARS}."
    wanted = rows.columns.intersection([age_column(age) for age in study.get("forecast_ages", [])])
    if len(wanted) and not rows[wanted].sum().sum():
        return "it has no fish of the `forecast_ages`."
    return ""


FAMILY = Returns()
