"""The columns that tell a table's rows apart: its years, its populations and its ages."""

from itertools import combinations

from broodline.errors import InputError, WayOut, suggest
from broodline.project.text import quoted
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.guess.asking import MOST_ANSWERS, Proposal, ignoring, question, taking, which
from broodline.tables.guess.cells import Cells
from broodline.tables.guess.finding import DATES, SET_THE_YEARS, is_dated
from broodline.tables.guess.headers import PLACES, hint, is_other_measure, meaning, preference, says
from broodline.tables.read.roles import headers_of, is_long, roles_in
from broodline.tables.read.rows import season
from broodline.tables.stock.ages import heading

AGES = ("age", "freshwater_age", "ocean_age")
STOCKS = rf"stock|\bpop|watershed|system|tributar|\bcu\b|{PLACES}"
MOST_LABELS = 10  # columns to try together
SEASONS = [WayOut(f"The {end} year of each", {"season_year": end}) for end in ("first", "last")]


def free_headers(grid: Grid, proposal: Proposal) -> list[str]:
    """Those that nothing in the reading speaks of."""
    options = proposal.options
    spoken = [*options.get("ignore", []), *options.get("where", {}), *options.get("sum_over", [])]
    spoken += [options.get("groups")] if "groups" in options.keys else []
    spoken += [
        header
        for headers in (*roles_in(grid, options).values(), *options.mapped.values())
        for header in headers
    ]
    keys = set(map(header_key, spoken))
    return [name for name in grid.header if name and header_key(name) not in keys]


def propose(cells: Cells, proposal: Proposal) -> None:
    _find_ages(cells.grid, proposal)
    _find_years(cells, proposal)
    if "pop" not in proposal.options.mapped and "population" not in proposal.options.keys:
        _find_populations(cells.grid, proposal)
    _tell_repeats_apart(cells, proposal)


def _find_ages(grid: Grid, proposal: Proposal) -> None:
    """A long table has a column of ages, and none that is headed by an age."""
    named = {meaning(name): name for name in reversed(free_headers(grid, proposal))}
    if is_long(dict.fromkeys(named, [])) and not any(map(heading, grid.header)):
        for name in (name for name in AGES if name in named and name not in proposal.options.mapped):
            proposal.take(name, [named[name]])


def _find_years(cells: Cells, proposal: Proposal) -> None:
    grid, options = cells.grid, proposal.options
    roles, free = roles_in(grid, options), free_headers(grid, proposal)
    stated = [name for ours in DATES for name in options.mapped.get(ours, [])]
    found = [grid.named(name) for name in stated if grid.named(name) in headers_of(roles, *DATES)]
    named = [*headers_of(roles, *DATES), *(name for name in free if meaning(name) in DATES)]
    if stated and not found and not named:
        cause = f'`columns` gives the years as "{stated[0]}", but no table has that column.'
        raise InputError(grid.place.problem(f"{cause} {suggest(stated[0], filter(None, grid.header))}"))
    found = found or named or [name for name in free if is_dated(cells, name)]
    broods = [name for name in found if meaning(name) == "brood_year" or says("brood", name)]
    if len(found) > 1 and len(broods) == 1 and is_long(roles):
        found = broods
    if len(found) > 1:
        answers = [taking("brood_year" if name in broods else "year", [name], found) for name in found]
        raise question(
            grid, f"which of {quoted(found)} is the year in which a row's fish spawned?", found, answers
        )
    if not found:
        cause = "has no column of years in use. Name it in the study file, as in `columns: {year: ...}`."
        raise InputError(grid.place.problem_that(cause, plain=SET_THE_YEARS))
    proposal.pass_over([name for name in named if name not in found], "another column dates the rows")
    if found[0] in free:
        proposal.take("brood_year" if found == broods else "year", found, "it holds years")
    seasons = [cell for cell in set(grid.column(found[0])) if season(cell)]
    if len(seasons) > 2 and "season_year" not in options.keys:
        text = f'"{found[0]}" holds seasons, such as "{min(seasons)}". In which year did the fish spawn?'
        raise question(grid, text, found, SEASONS)


def _dating(grid: Grid, proposal: Proposal) -> list[str]:
    """The columns that should make each row unique."""
    options = proposal.options
    summed = filter(None, map(grid.named, options.get("sum_over", [])))
    return [*headers_of(roles_in(grid, options), *DATES, "pop", *AGES), *summed]


def _distinct(grid: Grid, headers: list[str]) -> int:
    return len(set(zip(*map(grid.column, headers), strict=True)))


def _labels(grid: Grid, headers: list[str]) -> list[str]:
    """Of columns that divide the rows alike, one: by preference of names and not of numbers."""
    groupings: dict[tuple[int, ...], str] = {}
    for header in sorted(
        headers, key=lambda x: (not grid.holds_words(x), preference(x), not says("name", x))
    ):
        seen: dict[object, int] = {}
        grouping = tuple(seen.setdefault(cell, len(seen)) for cell in grid.column(header))
        if grid.holds_words(header) or len(seen) <= max(len(grid.rows) / 3, 1):
            groupings.setdefault(grouping, header)
    return list(groupings.values())


def _find_populations(grid: Grid, proposal: Proposal) -> None:
    if "pop" in roles_in(grid, proposal.options):
        return
    free, dates = free_headers(grid, proposal), _dating(grid, proposal)
    named = [name for name in free if meaning(name) == "pop" and any(grid.column(name))]
    sizes = {_distinct(grid, [name]) for name in named}
    alike = [x for x in free if says(f"{STOCKS}|name", x) and _distinct(grid, [x]) in sizes - {1}]
    names = _labels(grid, list(dict.fromkeys(named + alike)))
    names = [name for name in names if _distinct(grid, [name]) > 1] or names[:1]
    parted = {name: _distinct(grid, [*dates, name]) for name in names}
    best = [name for name in names if parted[name] == max(parted.values())]  # a river, and not its region
    if len(best) > 1:
        raise which(grid, "pop", best)
    if len(found := list(dict.fromkeys(grid.labels(best)))) > 1 and _distinct(grid, dates) == len(grid.rows):
        text = f"the names under {quoted(best)}, such as {quoted(found[:2])}, share no year."
        raise question(grid, f"{text} Are they populations?", best, [taking("pop", best), ignoring(best)])
    proposal.take("pop", best)


def _tell_repeats_apart(cells: Cells, proposal: Proposal) -> None:
    """Where years repeat: the fewest columns of labels that make the rows unique."""
    grid, dates = cells.grid, _dating(cells.grid, proposal)
    if (repeats := len(grid.rows) - _distinct(grid, dates)) < 3:  # they are slips, and are refused by row
        return
    free = free_headers(grid, proposal)
    labels = [name for name in _labels(grid, free) if 1 < _distinct(grid, [name]) <= len(grid.rows) / 3]
    labels = [name for name in labels if not hint(name) or grid.holds_words(name)][:MOST_LABELS]
    most = _distinct(grid, [*dates, *labels])
    if len(grid.rows) - most > repeats / 10:
        return
    choices = (list(x) for size in range(1, len(labels) + 1) for x in combinations(labels, size))
    chosen = next(x for x in choices if _distinct(grid, [*dates, *x]) == most)
    pop = roles_in(grid, proposal.options).get("pop", [])
    if not pop and len(chosen) == 1 and says(STOCKS, chosen[0]):
        proposal.take("pop", chosen, "it makes the years unique")
        return
    name, *others = chosen
    values = list(dict.fromkeys(grid.labels([name])))
    answers = [
        taking("pop", [*pop, *chosen]),
        WayOut(f"Add up the rows that differ by {quoted(chosen)}", {"sum_over": chosen}),
    ]
    if others:
        answers += [
            taking("pop", [*pop, name]),
            WayOut(f'Add up the rows that differ by "{name}"', {"sum_over": [name]}),
        ]
    amounts = [x for x in free if x not in labels and cells.holds_amounts(x) and not is_other_measure(x)]
    amounts += headers_of(roles_in(grid, proposal.options), "S_obs")
    if len(amounts) == 1 and len(values) <= MOST_ANSWERS and grid.holds_words(name):
        unused = [x for x in free if x not in (*chosen, *amounts)]
        keys = {"spread": {name: amounts[0]}} | (ignoring(unused).keys if unused else {})
        answers.append(WayOut(f"Make a column of each of {quoted(values)}", keys))
    answers += [WayOut(f'Keep only the rows of "{x}"', {"where": {name: x}}) for x in values[:MOST_ANSWERS]]
    raise question(
        grid,
        f"a year has several rows, which differ by {quoted(chosen)}. How are they to be read?",
        chosen,
        answers,
    )
