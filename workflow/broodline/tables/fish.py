"""The fish table: from the files that an agency keeps to one row a population and year, or to questions."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, Problems
from broodline.tables.columns import Table
from broodline.tables.files.grid import Grid
from broodline.tables.guess.entries import Attempt, Files
from broodline.tables.guess.readings import NoSpawners
from broodline.tables.guess.trials import with_tried_answers
from broodline.tables.read.options import Options


def read_files(sources: Sequence[Path | Grid], options: Options) -> Table:
    """The tidy table, with the keys that were proposed for it as its `reading`."""
    files, options = _named(sources, options)
    try:
        table = Attempt(files, options).table()
    except InputError as error:
        raise InputError(*with_tried_answers(error.records, files, options)) from error
    table.problems = Problems(with_tried_answers(table.problems, files, options))
    return table


def returns_alone(sources: Sequence[Path | Grid], options: Options) -> bool:
    """Whether the files plainly hold returns, and nothing that could be spawners.

    Returns with no ages count only if the study has covariates to forecast them by.
    """
    try:
        Attempt(*_named(sources, options)).table(asks_of_values=False)
    except InputError as error:
        return isinstance(error, NoSpawners)
    return False


def _named(sources: Sequence[Path | Grid], options: Options) -> tuple[Files, Options]:
    """An adapter's table has no name in the study, and is given one."""
    unnamed = [str(source.name if isinstance(source, Grid) else source) for source in sources]
    given = options.get("fish") or (unnamed[0] if len(unnamed) == 1 else unnamed)
    names = [x["file"] if isinstance(x, dict) else x for x in (given if isinstance(given, list) else [given])]
    return Files(dict(zip(names, sources, strict=True))), replace(
        options, keys=options.keys | {"fish": given}
    )
