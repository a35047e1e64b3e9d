"""Write results/index.html."""

from pathlib import Path

from broodline.report.html import write_index


def run(output: str) -> None:
    write_index(Path(output))
