"""Which of a file's columns has which role: those that `columns` names, and those with our own names."""

import re

from broodline.tables.files.grid import Grid, header_key
from broodline.tables.read.options import BROODS, PAIRS, RUNS, Options
from broodline.tables.stock.ages import age_classes, heading, parse_ages
from broodline.tables.stock.fish_columns import LONG, REPEATS

Roles = dict[str, list[str]]  # the file's headers for each of our names
OF_PAIRS = ("pop", "brood_year", "S_obs", "recruits", "tau_S_obs", "cv_S", "A")
BY_CLOCK = (("year", "brood_year"), ("run", "recruits"))


def is_own_age(header: str) -> bool:
    return bool(re.fullmatch(r"n_age\d+(_\d)?[mk]?_obs", header_key(header)))


def roles_in(grid: Grid, options: Options) -> Roles:
    """`ignore` outranks `columns`, and that outranks one of our own names."""
    ignored, fields, mapped = set(map(header_key, options.get("ignore", []))), options.fields, options.mapped
    free = [name for name in grid.header if name and header_key(name) not in ignored]
    roles: Roles = {}
    for ours, theirs in mapped.items():
        found = [x for key in dict.fromkeys(map(header_key, theirs)) for x in free if header_key(x) == key]
        if found and (name := ours if ours in fields else _age_role(grid, ours, options)):
            roles.setdefault(name, []).extend(found)
            free = [header for header in free if header not in found]
    stated = {*roles, *mapped}
    own = {header_key(name): name for name in fields}
    for header in free:
        name = _age_role(grid, header, options) if is_own_age(header) else own.get(header_key(header), "")
        is_label = name in ("run", "recruits") and grid.holds_words(header)  # such as the spring run
        if name and name not in stated and not is_label:
            roles.setdefault(name, []).append(header)
    if age_classes(roles) or not is_long(roles):
        roles = {name: headers for name, headers in roles.items() if name not in (x.name for x in LONG)}
    return in_shape(roles, options.get("shape"))


def _age_role(grid: Grid, label: str, options: Options) -> str:
    if not (age := heading(label)):
        return ""
    if age.repeat:
        return REPEATS if REPEATS in options.fields else ""
    notation = options.get("age_notation")
    if len(age.label) == 1 or (is_own_age(label) and age.label.isdecimal() and notation != "gilbert_rich"):
        notation = "total"
    elif is_own_age(label) and "." in age.label:
        notation = "european"
    return parse_ages(grid.place, [label], notation)[label].column


def in_shape(roles: Roles, shape: str | None) -> Roles:
    """`shape` says whether the years are brood years, and a lone total the recruits."""
    if shape == PAIRS:
        return {name: x for name, x in in_shape(roles, BROODS).items() if name in OF_PAIRS}
    roles = dict(roles)
    for pair in BY_CLOCK if shape in (RUNS, BROODS) else ():
        old, new = pair if shape == BROODS else reversed(pair)
        if old in roles and new not in roles:
            roles[new] = roles.pop(old)
    return roles


def is_long(roles: Roles) -> bool:
    """Whether the table has a row for each age."""
    return "age" in roles or {"freshwater_age", "ocean_age"} <= set(roles)


def headers_of(roles: Roles, *names: str) -> list[str]:
    return [header for name in names for header in roles.get(name, [])]


def streams_in(grid: Grid, roles: Roles, names: list[str]) -> dict[str, str]:
    """Where spawners have a column for each of these populations: its name, by its header."""
    known = {name.casefold(): name for name in names if not {"pop", "S_obs"} & set(roles)}
    return {header: known[header.casefold()] for header in grid.header if header.casefold() in known}
