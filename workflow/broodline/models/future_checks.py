"""Whether a population has the broods whose productivity a study asks its futures to keep."""

from collections.abc import Sequence

from broodline.errors import InputError
from broodline.futures.productivity import period_of
from broodline.project.study import Study


def check_period(study: Study, complete: Sequence[int], population: str = "") -> None:
    """`complete` are the years of the broods that are wholly back. To have none is another fault."""
    period, place = period_of(study.values), study.where("future", "productivity")
    if isinstance(period, str):
        return
    first, last = period
    if first > last:
        raise InputError(place.problem("give the earlier brood year first."))
    if complete and not any(first <= year <= last for year in complete):
        raise InputError(
            place.problem(
                f"{population or 'the table'} has no complete brood from {first} to {last}. Choose years"
                f" among {complete[0]} to {complete[-1]}."
            )
        )
