"""The reader's notes and problems for someone at the Table screen, who has its menus and not its keys."""

from dataclasses import replace

from broodline.errors import Problem
from broodline.notes import BELOW_RANGE, Note
from broodline.project.text import listing, quoted
from broodline.tables.stock.assumptions import Assumed

BY_TOPIC = {
    "no generation": 'There is no status until you give the "Years in a generation".',
    "another family": "The table cannot support a population model, so it gets a simpler analysis.",
    "odd and even lines": (
        'All the fish return at age 2, so odd and even years are fitted apart. "More about the study" can'
        " change that."
    ),
    Assumed.NO_HARVEST: (
        "No harvest was read for some or all of the fish, so none is assumed. If they were fished, that"
        " understates their productivity: set a column to Catch or to Harvest rate."
    ),
    Assumed.NO_HATCHERY: (
        "No origins were read for some or all of the fish, so they are taken as wild. If hatchery fish"
        " spawned, that overstates productivity: set a column to their number or their share."
    ),
}


def of_note(note: Note) -> str:
    if note.topic == "blanks in a sum":
        return (
            f"In some years part of the sum of {quoted(note.columns)} is blank, so those years have no total."
            ' If a blank there means no fish, say so under "Where does a blank mean no fish?".'
        )
    if note.topic == BELOW_RANGE and note.key == "range":
        return (
            f"{note.file}, row {listing(note.rows)}: it looks like more of the table, but is below the cells"
            ' that are read. Change "Which cells hold the table?".'
        )
    if note.topic == "a column is mapped and ignored":
        return f"{note.file}: {quoted(note.columns)} was given a meaning, but was then left out."
    return BY_TOPIC.get(note.topic, note.text)


def of_problem(problem: Problem) -> Problem:
    """Only one about a table is changed. The others stand beside their own fields, on other screens."""
    is_of_table = problem.plain and problem.file and not problem.key
    return replace(problem, text=f"{problem.file}: {problem.plain}") if is_of_table else problem
