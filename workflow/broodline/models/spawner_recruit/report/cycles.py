"""The benchmarks of each cycle line."""

import pandas as pd

from broodline.models.spawner_recruit.assess.cycles import LineBenchmarks
from broodline.report.page import Page
from broodline.words.doubts import DOUBTS
from broodline.words.names import fish
from broodline.words.summaries import worded

HEADINGS = {"S_gen": "Lower benchmark", "S_MSY_80": "Upper benchmark", "S_MSY": "S_MSY"}


def present(page: Page, lines: list[LineBenchmarks], basis: str) -> None:
    """The dominant line is first."""
    page.section("Cycle lines")
    page.say(
        f"A cycle line is the years that are {len(lines)} apart. Each line's benchmarks are for a brood"
        " that follows typical escapements in the other lines, which under Larkin's curve lower its"
        f" productivity. They rest on {basis}. The status uses those of the dominant line."
    )
    shown = pd.DataFrame(
        {
            "Line": f"{line.last_year} (dominant)" if line is lines[0] else str(line.last_year),
            "Typical spawners": fish(line.typical),
            **{
                heading: "" if line.doubt else worded(line.benchmarks[name], fish)
                for name, heading in HEADINGS.items()
            },
            "Why there are none": DOUBTS[line.doubt] if line.doubt else "",
        }
        for line in lines
    )
    caption = "Benchmarks by cycle line, with 95% intervals. Each line is named for its latest year."
    page.table(shown.loc[:, (shown != "").any()], caption, "cycle_lines")
