"""One file of fish data, in whichever shape it is kept, as a row for each population and calendar year."""

from dataclasses import dataclass, replace

from broodline.tables.column_uses import Use
from broodline.tables.columns import Column, Table, read_columns
from broodline.tables.files.grid import Grid
from broodline.tables.read import amounts, broods, long
from broodline.tables.read.conversions import leave_out
from broodline.tables.read.options import Options
from broodline.tables.read.roles import is_long, roles_in, streams_in
from broodline.tables.read.row_checks import check_rows, drop_copies
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.fish_columns import REPEATS

NOT_OF_BROODS = ("run", "cv_run", "n_eff", REPEATS)


@dataclass
class Part:
    table: Table
    age_values: str | None  # as the study says, or as its shape implies


def read_part(grid: Grid, options: Options, names: list[str]) -> Part:
    """`names` are the populations whose spawners may each have a column."""
    roles, kind = roles_in(grid, options), options.get("age_values")
    by_brood = "brood_year" in roles and kind != "sample"
    if "brood_year" in roles:
        roles.pop("year", None)
    if streams := streams_in(grid, roles, names):
        table = _by_stream(grid, roles.get("year") or roles["brood_year"], streams, options)
    else:
        table = amounts.typed(grid, roles, options)
    amounts.scale(table, options)
    if not is_long(roles):
        drop_copies(table)
        table.refuse_repeats(amounts.keys_of(table.frame))
        check_rows(table, options, by_brood)
    elif long.widen(table, options, by_brood) != "n_age_obs":
        kind = "fish"
    amounts.offset(table, options)
    has_ages = bool(age_classes(table.frame))
    if (by_brood and has_ages) or (not has_ages and "recruits" in table.frame and "ages" in options.keys):
        broods.to_fish_by_age(table, options)
        for name in table.frame.columns.intersection(NOT_OF_BROODS):
            leave_out(table, name, "the run is worked out from the broods")
        broods.to_return_years(table)
        kind = "fish"
    if "population" in options.keys:
        table.frame["pop"] = options.get("population")
        table.population_notes = {options.get("population"): table.population_notes.get("", [])}
    table.uses = [_as_stated(use, "brood_year" in roles) for use in table.uses]
    return Part(table, kind if age_classes(table.frame) else None)


def _as_stated(use: Use, has_brood_years: bool) -> Use:
    """For the account: brood years under their own name, and a freshwater age with its total."""
    if use.taken_as == "year" and has_brood_years:
        return replace(use, taken_as="brood_year")
    age = age_classes([use.taken_as]).get(use.taken_as)
    return replace(use, remark=f"total age {age.total}") if age and age.freshwater is not None else use


def _by_stream(grid: Grid, year: list[str], streams: dict[str, str], options: Options) -> Table:
    columns = [Column(f"#{i}", "count", header=header) for i, header in enumerate(streams)]
    dates = replace(options.fields["year"], header=year[0], is_key=True)
    table = read_columns(grid, [dates, *columns], options.get("decimal"))
    names = {column.name: streams[column.header] for column in columns}
    table.frame = table.frame.melt("year", var_name="pop", value_name="S_obs")
    table.frame["pop"] = table.frame["pop"].map(names)
    table.uses = [
        replace(use, taken_as="S_obs", remark="of that population") if use.taken_as in names else use
        for use in table.uses
    ]
    return table
