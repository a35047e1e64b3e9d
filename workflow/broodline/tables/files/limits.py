"""How large a table may be."""

MOST_BYTES = 50_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 2_000
MOST_CELLS = 10_000_000  # of a sheet, from its first cell to its last
