"""How large a table may be."""

MOST_BYTES = 50_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 2_000
MOST_CELLS = 10_000_000  # of a sheet, from its first cell to its last


class TooLarge(Exception):
    """Its message follows the name of the file or sheet."""


def check_size(rows: int, columns: int) -> None:
    sizes = {"columns": columns, "rows": rows, "cells": rows * columns}
    for what, most in (("columns", MOST_COLUMNS), ("rows", MOST_ROWS), ("cells", MOST_CELLS)):
        if sizes[what] > most:
            way_out = "Look for a stray value far to the right or below, or save only the part that you need."
            raise TooLarge(f"has more than the limit of {most:,} {what}. {way_out}")


def check_unpacked(size: int, most_bytes: int) -> None:
    if size > most_bytes:
        raise TooLarge(f"unpacks to over the limit of {most_bytes // 10**6} MB.")
