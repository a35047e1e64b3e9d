"""What a column can be, in plain words."""

import re

from broodline.tables.stock.ages import Age, age_classes

# These are not names of the tidy table.
UNUSED, DOUBTFUL, OPEN = "unused", "Please choose", "open"
STREAM, INDEX, PART = "stream", "index", "part"
USUAL = {
    UNUSED: "Not used",
    "year": "Year of return",
    "brood_year": "Brood year",
    "pop": "Population",
    "S_obs": "Spawners",
    STREAM: "One population's spawners",
    INDEX: "A second count of spawners",
    "S_wild": "Wild spawners",
    "S_hatchery": "Hatchery spawners",
    "catch": "Catch",
    "F_rate": "Harvest rate",
    "run": "Run (spawners and catch)",
    "recruits": "Recruits from this brood",
    "B_take_obs": "Broodstock taken",
    "p_HOS": "Hatchery share of spawners",
    "p_wild": "Wild share of spawners",
    "n_W_obs": "Wild fish sampled",
    "n_H_obs": "Hatchery fish sampled",
    "fit_p_HOS": "Whether hatchery fish are present",
    "cv_S": "CV of spawners",
    "tau_S_obs": "Error of spawners (log SD)",
    "cv_catch": "CV of catch",
    "cv_run": "CV of run",
    "n_eff": "Size of the age sample",
    "n_repeat_obs": "Repeat spawners aged",
    "A": "Habitat area",
    PART: "Part of a river: add up its rows",
    "age": "Age, in a row for each",
    "freshwater_age": "Freshwater age, in a row for each",
    "ocean_age": "Ocean age, in a row for each",
    "n_age_obs": "Fish aged, in a row for each age",
}
RARE = {
    "M_obs": "Smolts",
    "tau_M_obs": "Error of smolts (log SD)",
    "group": "Group of populations",
    OPEN: "Work it out, or ask me",
}
TOTAL_AGES = [Age(total) for total in range(1, 10)]
EUROPEAN_AGES = [Age(fresh + ocean + 1, fresh) for fresh in range(4) for ocean in range(1, 6)]


def label(name: str) -> str:
    if age := age_classes([name]).get(name):
        if age.freshwater is None:
            return f"Age {age.total}"
        return f"Age {age.freshwater}.{age.total - age.freshwater - 1} (total age {age.total})"
    if name.startswith("cv_index_"):
        return "CV of a second count"
    return (USUAL | RARE).get(name, name)


def menu(in_use: dict[str, str]) -> dict[str, str]:
    """The choices for a column of a table whose columns now have these meanings, by header."""
    aged = age_classes(in_use.values())
    is_european = any(age.freshwater is not None for age in aged.values())
    is_european |= any(re.search(r"\d[._]\d", header) for header in in_use)
    ages = [*TOTAL_AGES, *(EUROPEAN_AGES if is_european else [])]
    names = [*USUAL, *(age.column for age in ages), *aged, "M_obs", "tau_M_obs", OPEN]
    return {name: label(name) for name in names if name != STREAM or "pop" not in in_use.values()}
