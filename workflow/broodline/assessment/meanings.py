"""What a caution means to those who decide, if it began as a note on a table or covers many populations."""

from collections.abc import Mapping, Sequence

from broodline.assessment.notes import Caution
from broodline.notes import BELOW_RANGE, POPULATION_LEFT_OUT, Note
from broodline.project.text import listing, merged

MOST_GIVEN = 3  # sets of figures for one topic
LEFT_OUT = "Part of the table was not used, and may hold data that would change the results."
OF_NOTES = {
    BELOW_RANGE: (
        "Some rows at the foot of the table were not used. If they are later years, the results lack them."
    ),
    "a table adds nothing": "One of the tables that were supplied adds nothing to the results.",
    "a percent that is never over 1": (
        "A rate in the data was read as a percent, and is never over 1%. If it is really a proportion, the"
        " results take it to be a hundred times too small."
    ),
    "blanks in a sum": (
        "In some years a part of a total is blank, so those totals were taken as unknown. If a blank means no"
        " fish, the results lack real data."
    ),
    "only wild spawners": (
        "The counts are of wild spawners only, so any hatchery fish that spawned are left out."
    ),
    "whose the shared catch is": (
        "The shared catch is taken to be of these populations alone. If it also holds fish of any other,"
        " their"
        " harvest rate and productivity come out too high."
    ),
    "no generation": "Where the length of a generation was not given, there is no status.",
    "no scenarios without ages": "The scenarios were not run for populations whose returns have no ages.",
    "unused keys": "The data have no ages, so some of what the study asked for could not be used.",
}
OF_ANY_NOTE = (
    "There is a doubt about how the data were read, which could change the results. The full report"
    " describes it."
)


def of_note(note: Note) -> str:
    """For a note that could change the answer."""
    if note.topic == POPULATION_LEFT_OUT:
        return f"{note.population} was left out, because its data are not enough for this analysis."
    return OF_NOTES.get(note.topic, LEFT_OUT if note.columns else OF_ANY_NOTE)


def of_populations(cautions: Mapping[str, Sequence[Caution]]) -> str:
    """One meaning for the cautions of one topic, given those of each population that has any."""
    said = {name: [caution.meaning for caution in own] for name, own in cautions.items()}
    if len(texts := merged(said)) <= MOST_GIVEN:
        return " ".join(texts)
    first, *others = said
    return (
        f"{first}: {said[first][0]} There is a caution of this kind, with other figures, for"
        f" {listing(others, 6)}."
    )
