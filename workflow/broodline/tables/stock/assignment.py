"""Which column of a file is which column of the fish table."""

from broodline.errors import InputError
from broodline.notes import Note
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.stock import keys
from broodline.tables.stock.ages import heading, parse_ages
from broodline.tables.stock.cells import Cells, as_text
from broodline.tables.stock.fish_columns import LATER, LONG, REPEATS, ages_in
from broodline.tables.stock.format_1 import rules_for
from broodline.tables.stock.reading import Ambiguous, Options, Reading
from broodline.tables.stock.synonyms import CV_OF, meaning, preference, words


def assign(grid: Grid, options: Options, refused: dict[str, str], alone: bool) -> Reading:
    """A mapped column outranks one with our own name, and that outranks a synonym."""
    reading = Reading(passed_over=dict(refused))
    ignored = {header_key(name) for name in options.keys.get("ignore", [])}
    free = [name for name in dict.fromkeys(grid.header) if name and name not in refused]
    age_names: dict[str, list[str]] = {}
    for name in [name for name in free if header_key(name) in ignored]:
        if any(header_key(name) in map(header_key, theirs) for theirs in options.mapped.values()):
            reading.cautions.append(
                Note(
                    "a column is mapped and ignored",
                    f'{grid.name}: "{name}" is under both `columns` and `ignore`, and was ignored.',
                    grid.place.file,
                    columns=[name],
                )
            )
        free.remove(name)
    for ours, theirs in options.mapped.items():
        if found := [name for name in free if header_key(name) in map(header_key, theirs)]:
            (reading.fields if ours in options.fields else age_names)[ours] = found
            free = [name for name in free if name not in found]
    own = {header_key(name): name for name in options.fields}
    later = {column.name for column in (*LATER, *LONG)} - {column.name for column in options.extra}
    for name in list(free):
        ours = own.get(header_key(name), "")
        if ours and ours not in options.mapped and ours not in reading.fields:
            if ours in later and options.fields[ours].kind != "text" and Cells(grid).holds_words(name):
                continue
            reading.fields[ours] = [name]
            reading.guessed |= {name} if ours in later else set()
            free.remove(name)
    own_names = [name for name, (first, *_) in reading.fields.items() if own.get(header_key(first)) == name]
    reading.old = rules_for(own_names, alone, options.keys)
    _recognise(grid, options, reading, free)
    _assign_ages(grid, options, reading, free, age_names)
    cells, free = (
        Cells(grid, options.keys.get("decimal")),
        [name for name in free if name not in reading.used],
    )
    if "year" not in options.mapped and "brood_year" not in options.mapped:
        keys.find_years(cells, reading, free)
    if "pop" not in options.mapped:
        keys.find_populations(cells, reading, free)
    return reading


def cells_of(grid: Grid, header: str) -> list[str]:
    """A column's cells as text, in the rows that have more than a remark."""
    i = grid.header.index(header)
    return [as_text(row[i]) for _, row in grid.rows if len(row) > max(i, 1) and any(row[1:])]


def _recognise(grid: Grid, options: Options, reading: Reading, free: list[str]) -> None:
    candidates: dict[str, list[str]] = {}
    for name in free:
        ours = meaning(name) or _cv_of_mapped(name, reading)
        if ours in options.fields and options.fields[ours].kind != "text" and Cells(grid).holds_words(name):
            reading.passed_over[name] = "it holds words, not numbers"
        elif ours and ours not in reading.fields and ours not in options.mapped:
            candidates.setdefault(ours, []).append(name)
    if not {"age", "ocean_age"} & {*candidates, *reading.fields}:
        candidates.pop("n_age_obs", None)
    if "pop" in candidates:
        candidates["pop"] = _distinct_groupings(grid, candidates["pop"])
        dated = [
            *reading.fields.get("year", []),
            *candidates.get("year", []),
            *candidates.get("brood_year", []),
        ]
        unique = [name for name in candidates["pop"] if dated and _tell_rows_apart(grid, name, dated[0])]
        candidates["pop"] = unique if len(unique) == 1 else candidates["pop"]  # a river, and not its region
        years = cells_of(grid, reading.fields["year"][0]) if reading.old.is_one_population else None
        if years and len(set(years)) == len(years):
            del candidates["pop"]
    for ours, names in candidates.items():
        if len(names) == 1:
            reading.fields[ours] = names
            reading.guessed.add(names[0])
        elif reading.old.doubts_are_cautions:
            reading.passed_over |= dict.fromkeys(names, f"more than one column could be {ours}")
        else:
            raise Ambiguous(grid.place, ours, names)


def _cv_of_mapped(header: str, reading: Reading) -> str:
    """`DS.cv` is the CV of spawners where `DS` is mapped to them."""
    rest = [word for word in words(header) if word != "cv"]
    measured = (name for name in CV_OF if [rest] == [words(h) for h in reading.fields.get(name, [])])
    return CV_OF.get(next(measured, ""), "") if "cv" in words(header) else ""


def _tell_rows_apart(grid: Grid, *headers: str) -> bool:
    return len(set(zip(*map(Cells(grid).raw, headers), strict=True))) == len(grid.rows)


def _distinct_groupings(grid: Grid, headers: list[str]) -> list[str]:
    """Of columns that could name the population, those that differ in how they divide the rows."""
    groupings: dict[tuple[int, ...], str] = {}
    for header in sorted(headers, key=preference):
        seen: dict[str, int] = {}
        groupings.setdefault(tuple(seen.setdefault(c, len(seen)) for c in cells_of(grid, header)), header)
    dividing = [header for grouping, header in groupings.items() if len(set(grouping)) > 1]
    return dividing or list(groupings.values())[:1]


def _assign_ages(
    grid: Grid, options: Options, reading: Reading, free: list[str], named: dict[str, list[str]]
) -> None:
    notation = options.keys.get("age_notation")
    found = {name: head for name in free if (head := heading(name))}
    for name in [name for name, age in found.items() if age.repeat]:
        if REPEATS in options.fields and REPEATS not in options.mapped:
            reading.fields.setdefault(REPEATS, []).append(name)
        else:
            reading.passed_over[name] = "this family does not model repeat spawners"
        del found[name]
    named = {ours: names for ours, names in named.items() if heading(ours)}
    ours = [name for name in found if ages_in([name])]
    if named or ours:
        for label, names in (named | {name: [name] for name in ours if name not in named}).items():
            paired = sum(character.isdigit() for character in label) == 2
            own = notation or ("total" if ages_in([label]) else None)
            age = parse_ages(grid.place, [label], own if paired else "total")[label]
            reading.ages.setdefault(age, []).extend(names)
        others = [name for name in found if name not in ours]
        if clashing := [name for name in others if found[name].worded and _is_plain_total(name)]:
            raise InputError(
                grid.place.problem(
                    f'the column "{clashing[0]}" looks like an age sample. Name it as in n_age4_obs, map it'
                    " under `columns`, or list it under `ignore`.",
                    columns=clashing[:1],
                )
            )
        finer = [name for name in others if found[name].worded and "." in found[name].label]
        reading.ages |= {age: [name] for name, age in parse_ages(grid.place, finer, "european").items()}
        reading.guessed |= set(finer)
        return
    worded = [name for name in found if found[name].worded]
    chosen = [] if reading.old.has_stated_ages else worded or (list(found) if len(found) > 1 else [])
    for name, age in (parse_ages(grid.place, chosen, notation) if chosen else {}).items():
        if age in reading.ages:
            raise Ambiguous(grid.place, age.column, [*reading.ages[age], name])
        reading.ages[age] = [name]
        reading.guessed.add(name)


def _is_plain_total(header: str) -> bool:
    return header_key(header).removesuffix("_obs").lstrip("n_").removeprefix("age").lstrip("_").isdigit()
