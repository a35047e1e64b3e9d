"""The advised harvest rate, in words."""

from broodline.advice.decisions.harvest import Harvest
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED
from broodline.assessment.record import Assessment
from broodline.words.summaries import whole_percent

TITLE = "Harvest rate"
CLOSED = {
    "productivity": "At its recent productivity, the stock may well not replace itself even with no fishing.",
    "lower_benchmark": "The stock is under its lower benchmark, and needs every spawner until it is over it.",
    "too_few": "So few fish are left that none can be spared.",
    "red": "The stock is red, and at its recent productivity it has almost no fish to spare.",
}


def decide(assessment: Assessment, harvest: Harvest | None, notes: list[str]) -> None:
    """Keep the rate, and add its answer. There is none if no model converged."""
    assessment.harvest = harvest
    if not harvest:
        assessment.answer(Answer("harvest_rate", TITLE, UNCONVERGED, NO_ANSWER))
        return
    first, last = harvest.recent_broods
    recent = f"The broods of {first}-{last} had {harvest.recent_share:.0%} of the long-run productivity."
    if harvest.closed_by:
        figure, text = "No fishing", CLOSED[harvest.closed_by]
    else:
        figure = f"Up to {whole_percent(harvest.rate)}"
        text = "This share of the run allows for recent productivity, and for doubt about it."
    note = " ".join(notes)
    assessment.answer(
        Answer("harvest_rate", TITLE, f"{text} {recent}", figure, bounds={"median": harvest.rate}, note=note)
    )
