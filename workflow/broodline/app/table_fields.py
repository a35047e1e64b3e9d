"""The menus of the Table screen."""

from broodline.app.fields import Field

MEANINGS = {
    "unused": "Not used",
    "year": "Year of return",
    "brood_year": "Brood year",
    "pop": "Population",
    "S_obs": "Spawners",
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
    "cv_S": "CV of spawners",
    "cv_catch": "CV of catch",
    "cv_run": "CV of run",
    "n_eff": "Size of the age sample",
    "A": "Habitat area",
    "age": "Age, in a row for each",
    **{f"n_age{age}_obs": f"Age {age}" for age in range(1, 10)},
}
AUTOMATIC = {"": "Work it out from the table"}
QUESTIONS = [
    Field(
        ("shape",),
        "What is a row?",
        "menu",
        options=AUTOMATIC
        | {
            "run_table": "The fish that returned in that year",
            "brood_table": "The fish from that year's brood",
        },
    ),
    Field(
        ("age_notation",),
        "How are ages written?",
        "menu",
        options=AUTOMATIC
        | {"total": "Total age, as 4", "european": "European, as 1.2", "gilbert_rich": "Gilbert-Rich, as 42"},
    ),
    Field(
        ("age_values",),
        "What do the age columns hold?",
        "menu",
        options=AUTOMATIC
        | {"sample": "Fish that were aged", "shares": "Shares or percents", "fish": "The whole return"},
    ),
    Field(
        ("decimal",),
        "What is the decimal mark?",
        "menu",
        options=AUTOMATIC | {".": "A point, as in 1,234.5", ",": "A comma, as in 1.234,5"},
    ),
    Field(
        ("ages",), "The one age of return", "one", "Only for a table with no ages, such as 2 for pink salmon."
    ),
    Field(
        ("family",),
        "Which analysis?",
        "menu",
        options={
            "": "The fullest that the table supports",
            "spawner_recruit": "A goal, a status and a forecast",
            "counts": "Status and trends from counts alone",
            "returns": "A forecast from returns alone",
        },
    ),
]
