"""Which pages draw only their main figures, and what they say of the others."""

from broodline.outputs.analysis import Analysis
from broodline.project import drawing
from broodline.project.text import listing

MOST_IN_FULL = 5  # populations


def is_brief(analysis: Analysis) -> bool:
    """As the study's `figures` says. By default, the page of one among many populations is brief."""
    if figures := drawing.saved(analysis.folder).get("figures"):
        return bool(figures == "main")
    return analysis.folder.is_population and len(Analysis(analysis.folder.study).populations) > MOST_IN_FULL


def how_to_draw(names: list[str]) -> str:
    left_out = listing([f"`{name}`" for name in names])
    subject = f"the figures {left_out} were" if len(names) > 1 else f"the figure {left_out} was"
    return (
        f"To save time, {subject} not drawn. For every figure, write `figures: all` in the study file and run"
        " it again. That refits nothing."
    )
