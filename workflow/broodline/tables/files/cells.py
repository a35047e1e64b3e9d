"""The cells and rows of a table, before any is given a meaning."""

import re

Cell = str | float
Row = tuple[int, list[Cell]]  # with its number, as an editor or a spreadsheet shows it

# A spreadsheet's error values, in any language: #DIV/0!, #NAME?, #WERT!. Not #####, which hides a number.
ERROR_VALUE = re.compile(r"#[¡¿]?[A-ZÀ-ÞА-Я][A-ZÀ-ÞА-Я/0_]+[!?]|#NV|#N/[BD]|#Н/Д")
_FIGURE = re.compile(r"[-+\u2212]?[.,]?\d[\d\s.,'’/:T-]*(?:[eE][-+]?\d+)?%?|\d\d?[- ]\w{3,9}[- ]\d{4}")


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def as_text(cell: Cell) -> str:
    return " ".join(shown(cell).split())


def is_figure(cell: Cell) -> bool:
    """Whether a cell looks like a number or a date."""
    return not isinstance(cell, str) or bool(_FIGURE.fullmatch(cell))


def is_hashed(cell: Cell) -> bool:
    """Whether a cell starts as a comment does."""
    return (
        isinstance(cell, str)
        and cell.startswith("#")
        and not ERROR_VALUE.fullmatch(cell)
        and cell.upper() not in ("#N/A", "#NA")
    )


class Percent(float):
    """A number that its spreadsheet shows as a percentage: 0.25 for 25%."""
