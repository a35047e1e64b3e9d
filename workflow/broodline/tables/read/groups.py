"""The group of each population, such as its region, from the column that the study's `groups` names."""

from dataclasses import replace

from broodline.errors import InputError
from broodline.project.text import listing
from broodline.tables.columns import Table
from broodline.tables.files.grid import Grid
from broodline.tables.files.numbers import is_missing
from broodline.tables.read.options import Options
from broodline.tables.read.roles import roles_in
from broodline.tables.stock.fish_columns import GROUP


def add_groups(table: Table, readings: list[tuple[Grid, Options]], name: str) -> None:
    """Give each row of the tidy table its group. A population's need be written in only one of its rows."""
    if "pop" not in table.frame:
        raise InputError(table.place.problem_that("has one population, so it has no `groups`."))
    found: dict[str, dict[str, int]] = {}  # by population, the first row of each group that it is put in
    spellings: dict[str, str] = {}
    headers = []
    for grid, options in readings:
        if not (header := grid.named(name)):
            continue
        headers.append(header)
        pops = grid.labels(roles_in(grid, options).get("pop", []))
        for (row, _), pop, group in zip(grid.rows, pops, grid.labels([header]), strict=True):
            if group and not (is_missing(group) and group != "NA"):  # NA may well be North America
                own = found.setdefault(str(options.get("population", pop)).casefold(), {})
                own.setdefault(spellings.setdefault(group.casefold(), group), row)
    groups = {pop: found.get(pop.casefold(), {}) for pop in table.frame["pop"].unique()}
    groups = {pop: {x: row for x, row in own.items() if x != "NA"} or own for pop, own in groups.items()}
    if lacking := [pop for pop, own in groups.items() if not own]:
        cause = f'"{name}" gives no group for {listing(lacking)}. Fill it in, in at least one row of each.'
        table.problems.append(table.place.problem(cause, columns=headers))
    for pop, own in groups.items():
        if len(own) > 1:
            cause = f'"{name}" puts {pop} in {listing(own)}. A population can be in only one group.'
            rows = list(own.values())
            table.problems.append(
                table.place.problem(cause, at=f"rows {listing(rows)}", rows=rows, columns=headers)
            )
    table.frame[GROUP] = table.frame["pop"].map({pop: next(iter(own), "") for pop, own in groups.items()})
    table.uses = [
        replace(use, taken_as=GROUP, remark="") if use.column in headers and not use.taken_as else use
        for use in table.uses
    ]
