"""What simulated futures assume, in words."""

from broodline.assessment.record import Assessment
from broodline.futures.productivity import Period

HATCHERY = (
    "Unless a scenario says otherwise, the hatchery goes on as it is today. It keeps its recent shares of the"
    " broodstock and of the spawners, but grows no larger than it has lately been. Its fish count as"
    " spawners. Any loss of fitness over the generations is left out, which flatters it."
)


def state(assessment: Assessment, period: Period, has_hatchery: bool) -> None:
    otherwise = "For a return to the long run, add `future: {productivity: long_run}`."
    assessment.assume(_productivity(period), for_analyst=otherwise if period == "recent" else "")
    if has_hatchery:
        assessment.assume(HATCHERY)


def _productivity(period: Period) -> str:
    if period == "recent":
        return (
            "Futures keep the productivity of the latest broods, or that of the long run if it is lower, and"
            " allow for some drift from it."
        )
    if period == "long_run":
        return "Futures return to the productivity of the long run, however the latest broods have done."
    return (
        f"Futures keep the productivity of the broods of {period[0]}-{period[1]}, as far as those are back."
    )
