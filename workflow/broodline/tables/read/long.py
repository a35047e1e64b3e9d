"""Long tables: from a row for each age to a column for each."""

import pandas as pd

from broodline.errors import InputError
from broodline.notes import Note
from broodline.tables.columns import Table
from broodline.tables.files.numbers import is_missing
from broodline.tables.read.amounts import keys_of
from broodline.tables.read.options import Options
from broodline.tables.read.row_checks import drop_copies
from broodline.tables.stock.ages import Age, age_classes, parse_ages
from broodline.tables.stock.fish_columns import LONG

VALUES = ("n_age_obs", "recruits", "run")  # the first that the table has is the fish at each age


def widen(table: Table, options: Options, by_brood: bool) -> str:
    """Returns the name of the column that held the fish at each age."""
    frame, keys = table.frame, keys_of(table.frame)
    if not (value := next((name for name in VALUES if name in frame), "")):
        raise InputError(
            table.place.problem_that(
                "has a row for each age, but no column of fish at that age. Map one under `columns`, as"
                " `recruits`, as `run` or, for fish aged, as `n_age_obs`.",
                plain="there is a row for each age, but no column of fish at that age. Set one to the"
                " recruits, the run or the fish aged.",
                columns=table.headers("age", "ocean_age"),
            )
        )
    if "age" in frame:
        labels = frame["age"].dropna()
        labels = labels[~labels.map(is_missing)]
        ages = parse_ages(table.place, labels.unique(), options.get("age_notation"))
        classes = labels.map({label: age.column for label, age in ages.items()})
    else:
        both = frame[["freshwater_age", "ocean_age"]].dropna().astype(int)
        classes = pd.Series([Age(x + y + 1, x).column for x, y in both.to_numpy()], both.index)
    table.frame = frame = frame.assign(age=classes)
    table.refuse(frame["age"].isna() & (frame[value] > 0), "it has fish but no age. Give their age.", "age")
    drop_copies(table)
    table.refuse_repeats([*keys, "age"])
    frame = table.frame
    others = [name for name in frame if name not in (*keys, value, *(column.name for column in LONG))]
    groups = frame.groupby(keys)
    for name in others:
        table.refuse(
            frame[name].notna() & (frame[name] != groups[name].transform("first")),
            f"{table.headers(str(name))[0]} differs from an earlier row of the same"
            f" {'brood' if by_brood else 'year'}, but must hold for all its ages. Mend it, or list the column"
            " under `ignore`.",
            str(name),
        )
    aged = frame.dropna(subset="age")
    wide = aged.pivot(index=keys, columns="age", values=value)
    listed = aged.assign(listed=1.0).pivot(index=keys, columns="age", values="listed").notna()
    table.frame = groups[others].first().join(wide).reset_index()
    _fill_unlisted(
        table, listed.reindex(groups.size().index, fill_value=False).reset_index(drop=True), by_brood
    )
    return value


def _fill_unlisted(table: Table, listed: pd.DataFrame, by_brood: bool) -> None:
    """An age with no row returned no fish, if it was due while records were kept."""
    frame = table.frame
    waits = {name: age.total if by_brood else 0 for name, age in age_classes(frame).items()}
    due = pd.DataFrame({name: frame["year"] + wait for name, wait in waits.items()})
    seen = due.where(frame[due.columns].notna())
    groups = frame["pop"] if "pop" in frame else frame["year"] * 0
    first, last = (getattr(seen, end)(axis=1).groupby(groups).transform(end) for end in ("min", "max"))
    empty = ~listed[due.columns] & due.ge(first, axis=0) & due.le(last, axis=0)
    empty = empty.mul(seen.notna().any(axis=1), axis=0)
    if empty.any(axis=None):
        frame[due.columns] = frame[due.columns].mask(empty, 0)
        table.notes.append(
            Note(
                "ages with no row",
                f"{table.name}: an age with no row was read as no fish of that age.",
                table.place.file,
            )
        )
