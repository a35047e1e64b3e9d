"""The keys that give some columns new meanings, and leave the others as the page showed them."""

from broodline.api.project.table import meanings
from broodline.api.project.table.meanings import INDEX, OPEN, PART, STREAM, UNUSED
from broodline.api.project.table.previews import Preview
from broodline.api.project.table.stating import as_columns, stated
from broodline.errors import Problem, WayOut
from broodline.project.files import Json
from broodline.project.text import quoted
from broodline.tables.files.grid import header_key
from broodline.tables.read.options import mapped_columns
from broodline.tables.stock.ages import age_classes

ADDED = ("catch", "B_take_obs", "n_repeat_obs")  # as ages are, whenever several columns hold them
ASKED = (
    "S_obs",
    "S_wild",
    "S_hatchery",
    "run",
    "recruits",
)  # several of these are added only if the user says
DATING = {"year", "brood_year", "run", "recruits"}


def shared_meanings(preview: Preview, chosen: dict[str, str]) -> dict[str, list[str]]:
    """The headers that would now have one meaning between them, where that needs a question."""
    shown = {column.header: column.taken_as for column in preview.columns} | chosen
    sharing = {name: [x for x in shown if shown[x] == name] for name in ASKED if name in chosen.values()}
    if STREAM in shown.values():
        sharing.pop("S_obs", None)
    return {name: headers for name, headers in sharing.items() if len(headers) > 1}


def keys_for(preview: Preview, chosen: dict[str, str]) -> Json:
    """`chosen` has the new meanings by header. A column that one of them displaces is no longer used."""
    before = {column.header: column.taken_as for column in preview.columns}
    if STREAM in (before | chosen).values():
        displaced = {header: UNUSED for header, name in before.items() if name == "S_obs"}
        chosen = displaced | {x: STREAM if name == "S_obs" else name for x, name in chosen.items()}
    several = {*ADDED, *age_classes(chosen.values()), UNUSED, OPEN, STREAM, INDEX, PART}
    single = set(chosen.values()) - several
    chosen = {header: UNUSED for header, name in before.items() if name in single} | chosen
    after, changed = before | chosen, set(map(header_key, chosen))
    touched = {*chosen.values(), *(before[header] for header in chosen)}

    def taken_as(name: str) -> list[str]:
        return [header for header in after if after[header] == name]

    def unchanged(headers: list[str]) -> list[str]:
        return [x for x in headers if header_key(x) not in changed]

    mapped = {name: unchanged(headers) for name, headers in mapped_columns(preview.keys).items()}
    names = [name for name in chosen.values() if name not in (UNUSED, OPEN, STREAM, INDEX, PART)]
    if age_classes(touched):  # the ages that a study names are its only ones
        mapped = {name: x for name, x in mapped.items() if age_classes([after.get(y, "") for y in x]) == {}}
        names += age_classes(after.values())
    mapped |= {name: taken_as(name) for name in names}
    ignored = unchanged(preview.keys.get("ignore", [])) + [x for x in chosen if chosen[x] == UNUSED]
    keys: Json = {"columns": as_columns(mapped), "ignore": ignored or None}
    if STREAM in touched:
        keys["populations"] = taken_as(STREAM) or None
    elif "pop" in touched:
        keys["populations"] = None
    if PART in touched:
        keys["sum_over"] = taken_as(PART) or None
    if INDEX in touched:
        kept = {name: x for name, x in preview.keys.get("indices", {}).items() if unchanged([x["column"]])}
        keys["indices"] = kept | {x: {"column": x} for x in chosen if chosen[x] == INDEX} or None
    if touched & DATING:
        keys["shape"] = None  # it would overrule the correction
        mapped = {name: x for name, x in mapped.items() if name not in DATING}
        keys["columns"] = as_columns(mapped | {name: taken_as(name) for name in sorted(DATING)})
    return keys


def question(
    study: Json, previews: list[Preview], preview: Preview, name: str, headers: list[str]
) -> Problem:
    """For several columns that were all given this meaning."""
    words = meanings.label(name).lower()

    def answer(label: str, chosen: dict[str, str]) -> WayOut:
        return WayOut(label, stated(study, previews, {preview.id: keys_for(preview, chosen)}))

    answers = []
    has_rivals = any(one.taken_as("S_obs", STREAM) for one in previews if one is not preview)
    if name == "S_obs" and not preview.taken_as("pop") and not has_rivals:
        answers.append(answer("Each is a population of its own", dict.fromkeys(headers, STREAM)))
    answers.append(answer("Add them up, as parts of one population", dict.fromkeys(headers, name)))
    answers += [answer(f'Use only "{x}"', dict.fromkeys(headers, UNUSED) | {x: name}) for x in headers]
    text = f"{preview.name}: {quoted(headers)} were all set to {words}. How are they to be read?"
    return Problem(text, preview.file, columns=headers, answers=answers)
