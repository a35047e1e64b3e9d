"""Questions for what a study says that no longer fits: a column, a population or a setting that has gone."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

from broodline.advice import standing
from broodline.api.project.table import meanings
from broodline.api.project.table.previews import Preview
from broodline.api.project.table.stating import as_columns, stated
from broodline.errors import Problem, WayOut
from broodline.project.documents import schema
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import quoted
from broodline.tables.guess.asking import MOST_ANSWERS
from broodline.tables.read.options import mapped_columns

PURPOSES = {
    "where": "picked the rows",
    "sum_over": "told apart the rows that were added up",
    "spread": "was spread over several columns",
}
SETTINGS = {
    "ages": "the one age of return",
    "recruitment": "the spawner-recruit curves",
    "indices": "the second counts of spawners",
    "lines": "the choice of odd and even years",
    "fishery": "the shared fishery",
    "groups": "the groups of populations",
    "scenarios": "the scenarios",
    "objectives": "the objectives",
}


def questions(study: Json, previews: list[Preview]) -> list[Problem]:
    """Only the first kind that is found, since the rest may follow from it."""
    if not previews or not all(preview.whole for preview in previews):
        return []
    return (
        list(_rows(study, previews))
        or list(_columns(study, previews))
        or list(_populations(study, previews))
        or list(_said_of_populations(study, previews))
    )


def unusable_settings(study: Study) -> list[Problem]:
    """Those that the chosen analysis has no use for."""
    known = {*schema("study")["properties"], *schema(study.family)["properties"], "sampler"}
    return [
        Problem(
            f"The analysis that is chosen has no use for {SETTINGS[key]}.",
            key=key,
            answers=[
                WayOut(f"Do without {SETTINGS[key]}", {key: None}),
                WayOut("Use the fullest analysis that the table supports", {"family": None}),
            ],
        )
        for key in sorted(study.refused - known)
        if key in SETTINGS
    ]


def _nearest(name: str, others: list[str]) -> list[str]:
    return sorted(others, key=lambda x: -SequenceMatcher(None, name.casefold(), x.casefold()).ratio())[
        :MOST_ANSWERS
    ]


def _named_columns(keys: Json) -> dict[str, str]:
    """What each column that these keys name was for."""
    found = {
        x: f"was read as {meanings.label(name).lower()}"
        for name, xs in mapped_columns(keys).items()
        for x in xs
    }
    found |= {header: purpose for key, purpose in PURPOSES.items() for header in keys.get(key, [])}
    found |= dict.fromkeys(keys.get("spread", {}).values(), PURPOSES["spread"])
    found |= {entry["column"]: "was a second count of spawners" for entry in keys.get("indices", {}).values()}
    return found | ({keys["groups"]: "gave the groups of populations"} if "groups" in keys else {})


def _columns(study: Json, previews: list[Preview]) -> Iterator[Problem]:
    for preview in previews:
        named = _named_columns(preview.keys)
        for header, purpose in named.items():
            is_own = header in _named_columns(preview.entry)
            if any(one.has(header) for one in ([preview] if is_own else previews)):
                continue
            ignored = preview.keys.get("ignore", [])
            free = [x for x in dict.fromkeys(preview.headers) if x not in named]
            free = sorted(_nearest(header, free), key=lambda x: x in ignored)
            labels: dict[str | None, str] = {x: f'It is now called "{x}"' for x in free}
            labels[None] = "It has gone: do without it"
            answers = [
                WayOut(label, stated(study, previews, {preview.id: _renamed(preview.keys, header, new)}))
                for new, label in labels.items()
            ]
            text = f'{preview.name} no longer has the column "{header}", which {purpose}. What became of it?'
            yield Problem(text, preview.file, answers=answers)
            return


def _renamed(keys: Json, old: str, new: str | None) -> Json:
    """The keys that name a column, with its new name or without it."""

    def in_list(headers: list[str]) -> list[str]:
        return [name for x in headers if (name := new if x == old else x)]

    def in_mapping(by_header: Json) -> Json:
        return {name: value for x, value in by_header.items() if (name := new if x == old else x)}

    def in_rows(conditions: Json) -> Json:
        return in_mapping(conditions) if new else conditions  # with one fewer, they would find more rows

    found: dict[str, Any] = {
        "columns": as_columns({name: in_list(x) for name, x in mapped_columns(keys).items()}),
        "ignore": [x for x in keys.get("ignore", []) if x != new],
        "where": in_mapping(keys.get("where", {})),
        "sum_over": in_list(keys.get("sum_over", [])),
        "zero_if_blank": in_list(keys.get("zero_if_blank", [])),
        "spread": {x[0]: x[1] for pair in keys.get("spread", {}).items() if len(x := in_list([*pair])) == 2},
        "groups": new if keys.get("groups") == old else keys.get("groups"),
        "leave_out": list(map(in_rows, keys.get("leave_out", []))),
        "corrections": [
            {"where": in_rows(x["where"]), "set": in_mapping(x["set"])} for x in keys.get("corrections", [])
        ],
        "indices": {
            name: entry | {"column": column[0]}
            for name, entry in keys.get("indices", {}).items()
            if (column := in_list([entry["column"]]))
        },
    }
    return {key: value or None for key, value in found.items() if (value or None) != (keys.get(key) or None)}


def _rows(study: Json, previews: list[Preview]) -> Iterator[Problem]:
    for preview in previews:
        where = preview.keys.get("where", {})
        for header in filter(preview.has, where):
            wanted = where[header] if isinstance(where[header], list) else [where[header]]
            if not (gone := [x for x in wanted if not preview.among(header, x)]):
                continue
            kept = preview.among(header, wanted)
            others = _nearest(gone[0], [x for x in preview.values(header) if x not in kept])
            choices = {f"Keep the rows of {quoted([*kept, x])}": [*kept, x] for x in others}
            choices[f"Keep only the rows of {quoted(kept)}" if kept else "Keep every row"] = kept
            answers = []
            for label, values in choices.items():
                new = {name: x for name, x in (where | {header: values}).items() if x}
                answers.append(WayOut(label, stated(study, previews, {preview.id: {"where": new or None}})))
            text = f'{preview.name} no longer has {quoted(gone)} under "{header}". Which rows are to be kept?'
            yield Problem(text, preview.file, answers=answers)
            return


def _populations(study: Json, previews: list[Preview]) -> Iterator[Problem]:
    wanted = [str(name) for name in study.get("populations", [])]
    there = [name for preview in previews for name in preview.populations()]
    known = {name.casefold() for name in there}
    if not there:  # they are headers, or else the reader has not yet found their column
        there = [x for one in previews for x in one.taken_as(meanings.STREAM, meanings.UNUSED) if x]
        known = {
            x.casefold() for one in previews for header in one.headers for x in (header, *one.values(header))
        }
    if gone := [name for name in wanted if " ".join(name.split()).casefold() not in known]:
        kept = [name for name in wanted if name != gone[0]]
        others = _nearest(gone[0], [x for x in there if x.casefold() not in map(str.casefold, wanted)])
        answers = [WayOut(f'It is now called "{x}"', {"populations": [*kept, x]}) for x in others]
        answers.append(
            WayOut("Go on without it" if kept else "Take every population", {"populations": kept or None})
        )
        yield Problem(
            f'The table no longer has the population "{gone[0]}". What became of it?', answers=answers
        )


def _said_of_populations(study: Json, previews: list[Preview]) -> Iterator[Problem]:
    """A goal, a benchmark or the like that is given for a population which the study no longer takes."""
    names = study.get("populations") or [name for preview in previews for name in preview.populations()]
    goal = study.get("goal", {})
    goals = {
        kind: x for kind, x in goal.items() if isinstance(x, dict) and not str(next(iter(x))).isdecimal()
    }
    others = {key: study[key] for key in standing.KEYS if standing.is_by_population(study.get(key))}
    said = [name for by_name in (*goals.values(), *others.values()) for name in by_name]
    known = {name + line for name in names for line in ("", " odd", " even")}
    if not names or not (gone := next((name for name in said if name not in known), None)):
        return

    def renamed(new: str | None) -> Json:
        def moved(by_name: Json) -> Json | None:
            return {name: x for old, x in by_name.items() if (name := new if old == gone else old)} or None

        kept = {kind: x for kind, x in (goal | {kind: moved(x) for kind, x in goals.items()}).items() if x}
        return {key: moved(x) for key, x in others.items()} | ({"goal": kept or None} if goals else {})

    free = _nearest(gone, [name for name in names if name not in said])
    answers = [WayOut(f'That population is now called "{name}"', renamed(name)) for name in free]
    answers.append(WayOut("Remove what was given for it", renamed(None)))
    text = f'The study has a goal or a setting for "{gone}", which is not one of its populations now.'
    yield Problem(text, key="goal" if goals else next(iter(others)), answers=answers)
