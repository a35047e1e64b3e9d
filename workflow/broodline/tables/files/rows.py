"""Which rows under a header have a cell for each column."""

from broodline.errors import Problems
from broodline.project.text import year_list
from broodline.tables.files.cells import Row
from broodline.tables.files.grid import Grid


def data_rows(grid: Grid, positions: dict[str, int], problems: Problems) -> list[Row]:
    """The rows, padded to the header. Those whose cells may have shifted are refused, in one message."""
    width = len(grid.header)
    spaced = grid.delimiter == " "  # where nothing shows which cell a short row lacks
    fewest = width if spaced else max(positions.values()) + 1
    ends = [len(cells) for _, cells in (*grid.rows[:3], *grid.rows[-3:]) if len(cells) >= width]
    most = min(ends, default=None)  # some programs end every row with a separator
    rows, ragged = [], {}
    for number, cells in grid.rows:
        if grid.delimiter and (not fewest <= len(cells) <= (most or len(cells)) or any(cells[width:])):
            ragged[number] = len(cells)
        else:
            rows.append((number, cells + [""] * (width - len(cells))))
    if ragged:
        first, *others = ragged
        more = f" The same goes for row {year_list(others)}." if others else ""
        problems.append(
            grid.place.problem(
                f"it has {ragged[first]} cells, but the header has {width}. Give every column a"
                f" cell{' (NA if unknown)' if spaced else ''}, and put quotes round any value that holds"
                f" {'a space' if spaced else 'the separator'}.{more}",
                at=f"row {first}",
                rows=list(ragged),
            )
        )
    return rows
