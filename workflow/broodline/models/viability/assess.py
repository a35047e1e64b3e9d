"""The answers of a study of this family."""

from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis


def assess(assessment: Assessment, analysis: Analysis) -> None:
    return None
