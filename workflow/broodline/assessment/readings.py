"""Which notes on how the tables were read could change a decision, and so are cautions."""

from broodline.notes import RUN_FOR_COUNT, Note

# By topic, with what each means to those who decide. In each, data were dropped or made up in a way that the
# intervals do not allow for, or the table looks mistaken.
DECISIVE = {
    "a total among the names": "A row that may be a total was read as one more population.",
    "ages do not add up to the recruits": (
        "For some broods the returns by age do not add up to the recruits. The ages were used."
    ),
    "unknown harvest": "Harvest is unknown in some years, and was taken to be as in the nearest years.",
    RUN_FOR_COUNT: "In some years spawners were not counted, and were worked out from the run.",
    "exact counts": (
        "The counts of spawners are taken as exact. Errors in them would most often overstate productivity."
    ),
    "hatchery fractions not used": "In some years the hatchery share that the table gives was not used.",
    "broods with zero recruits": (
        "Broods with no recruits were left out. If they did fail, the results overstate productivity."
    ),
    "broods left out": (
        "Broods with a missing or zero count were left out. Leaving out zeros understates the risk."
    ),
    "incomplete records": "Records that lack a count or a variable were left out of every model.",
    "the last return is not known": "The latest return is not known, so it is the one that is forecast.",
    "a download": "Some data could not be downloaded as asked, so another edition of them was used.",
}


def meaning_if_decisive(note: Note) -> str:
    """Empty for a note that only says how a table was read."""
    return DECISIVE.get(note.topic.removeprefix(f"{note.population}: "), "")
