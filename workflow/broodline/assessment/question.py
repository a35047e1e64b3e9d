"""Which answers lead: those to the question that the study asks, and then its objectives."""

from broodline.assessment.record import Assessment
from broodline.project.files import Json

QUANTITIES = {
    "goal": ("goal",),
    "status": ("status", "summed_status"),
    "forecast": ("in_season", "forecast"),
    "conditions": ("effect",),
    "recovery": ("objective",),
}


def lead(assessment: Assessment, study: Json) -> None:
    first = [*QUANTITIES.get(study.get("question", ""), ()), *QUANTITIES["recovery"]]
    assessment.answers.sort(key=lambda x: first.index(x.quantity) if x.quantity in first else len(first))
