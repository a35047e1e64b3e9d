"""Checks on a file of fish data that can still name its rows."""

import re
from collections.abc import Collection

from broodline.notes import Note
from broodline.project.text import listing
from broodline.tables.columns import Table
from broodline.tables.read.options import Options
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.fish_columns import populations, values_of

PROPORTIONS = {"p_HOS": 1, "p_wild": 1, "F_rate": 1, "cv_S": 2, "cv_catch": 2, "cv_run": 2}  # usually under


def is_percent(header: str) -> bool:
    return bool(re.search(r"%|(?<![a-z])(percent|pct|perc(?![a-z]))", header.casefold()))


def to_proportions(table: Table, headers: dict[str, str], in_percent: Collection[str] = ()) -> None:
    """Read a column as percent where most of it is too large to be anything else.

    Those `in_percent` were read so already, because their headers say it.
    """
    limits = PROPORTIONS | {name: 2 for name in table.frame if name.startswith("cv_")}
    for name in (name for name in limits if name in table.frame):
        values = table.frame[name]
        if name in in_percent and 0 < values.max() <= 0.01:
            table.cautions.append(
                Note(
                    "a percent that is never over 1",
                    f'{table.name}: "{headers[name]}" was read as percent, as its header says, so it is never'
                    " over 1%. If it holds proportions, take the percent out of the header.",
                    table.place.file,
                    columns=[headers[name]],
                )
            )
        elif (
            name not in in_percent
            and values[values > 0].median() > limits[name]
            and (values.max() <= 100 or name[:2] == "cv")
        ):
            table.frame[name] = values = (values / 100).round(12)
            table.notes.append(
                Note(
                    "read as percent",
                    f"{table.name}: {headers[name]} was read as percent.",
                    table.place.file,
                    columns=[headers[name]],
                )
            )
        if name[:2] != "cv":
            over = values >= 1 if name == "F_rate" else values > 1
            table.refuse(over, f"{headers[name]} is too large for a proportion. Write 25% as 0.25.", name)
            table.frame[name] = values.mask(over)


def drop_copies(table: Table) -> None:
    """Read once a population whose every row is there twice. A lone repeat may be a slip, and is refused."""
    frame = table.frame
    repeats = frame.duplicated(keep=False)
    if not repeats.any():
        return
    groups = frame["pop"] if "pop" in frame else frame["year"] * 0
    copied = repeats.groupby(groups).transform("all") & (
        frame["year"].groupby(groups).transform("nunique") > 2
    )
    if copied.any():
        names = listing(filter(None, populations(frame[copied])))
        table.notes.append(
            Note(
                "rows that are copied",
                f"{table.name}: every row{f' of {names}' if names else ''} is there more than once, with the"
                " same values, and was read once.",
                table.place.file,
            )
        )
        table.frame = frame[~(copied & frame.duplicated())]


def check_rows(table: Table, options: Options, by_brood: bool) -> None:
    frame = table.frame
    hatchery = values_of(frame, "n_H_obs")
    aged = frame[list(age_classes(frame))].fillna(0)
    totals = aged.sum(axis=1)
    if (
        options.get("age_values") != "shares"
        and "n_eff" not in frame
        and not by_brood
        and (totals > 2.1).any()
    ):
        table.refuse(
            totals.between(0.9, 1.05) & (aged % 1 > 0).any(axis=1),
            "the ages look like proportions, but those of other rows do not. Give the number of fish aged"
            " in every row, or shares in every row.",
            *aged,
        )
    parts = frame.reindex(columns=["S_wild", "S_hatchery"]).max(axis=1)
    table.refuse(
        parts > 1.02 * values_of(frame, "S_obs") + 1,
        "the spawners of one origin are more than all the spawners. Mend one of them.",
        "S_wild",
        "S_hatchery",
        "S_obs",
    )
    table.refuse(
        (values_of(frame, "fit_p_HOS") == 0) & (hatchery > 0),
        "hatchery fish were sampled, but fit_p_HOS is 0. Set it to 1.",
        "fit_p_HOS",
    )
    table.refuse(
        (hatchery > 0) & values_of(frame, "n_W_obs").isna(),
        "n_H_obs is given without n_W_obs. Give both parts of the origin sample.",
        "n_W_obs",
        "n_H_obs",
    )
    table.refuse(
        (values_of(frame, "p_HOS") + values_of(frame, "p_wild") - 1).abs() > 0.02,
        "the hatchery and wild fractions do not add up to 1. Mend them, or list one under `ignore`.",
        "p_HOS",
        "p_wild",
    )
