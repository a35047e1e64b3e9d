"""What the levers of a study's scenarios are taken to mean, in words."""

from collections.abc import Mapping

from broodline.assessment.record import Assessment
from broodline.futures.scenarios import Scenario

PRODUCTIVITY = (
    "A scenario's productivity multiplies what each spawner leaves when the river is uncrowded, and not the"
    " limit that the habitat sets. The gain is taken as stated: the data do not say what would achieve it."
)
CAPACITY = (
    "A scenario's capacity multiplies the room for fish, and not what each spawner leaves when the river is"
    " uncrowded. So it does little for a stock that is far under its capacity."
)
PROGRAMME = (
    "A hatchery that is stated in fish takes the place of today's. Its fish share the good and bad years of"
    " the wild ones, are caught at the same rate, and count as spawners. Any loss of fitness over the"
    " generations is left out, which flatters it."
)


def state(assessment: Assessment, scenarios: Mapping[str, Scenario], last_year: int) -> None:
    """`last_year` is that of the data."""
    for name, scenario in scenarios.items():
        if scenario.productivity != 1:
            assessment.assume(PRODUCTIVITY)
        if scenario.capacity != 1:
            assessment.assume(CAPACITY)
        if scenario.hatchery:
            assessment.assume(PROGRAMME)
        if scenario.until is not None and scenario.until <= last_year:
            assessment.warn(
                f'The scenario "{name}" ends in {scenario.until}, and the data run to {last_year}, so it'
                " changes nothing.",
                for_analyst="Give it a later `until`.",
                topic=f"{name} is over before the futures begin",
            )
