"""What the results rest on: the data that the fit lacked, its way with the catch, and the models averaged."""

from broodline.assessment import average
from broodline.assessment.comparison import verdict
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.models.conventions import NARROWER
from broodline.models.spawner_recruit.pooled.productivities import converged_ways
from broodline.models.spawner_recruit.view import Shown, View
from broodline.outputs.analysis import Analysis
from broodline.project.jobs import trial_changes
from broodline.tables.stock.assumptions import statements


def state_missing_data(assessment: Assessment, view: Shown) -> None:
    assessment.assume_all(statements({"": view.assumed}))


def state_catch(assessment: Assessment, analysis: Analysis, view: View) -> None:
    if "catch_as" in trial_changes(analysis.folder, view.definition):
        assessment.assume(
            "The catch was fitted as each year's harvest rate. Taken as an exact number, it pushed the"
            " estimated spawners away from the counts.",
            "the catch as a harvest rate",
            for_analyst=f"{NARROWER} `catch_as: fish` takes it as exact.",
        )


def state_models(assessment: Assessment, analysis: Analysis) -> None:
    table = analysis.table("comparison")
    average.state(assessment, table)
    if len(ways := list(converged_ways(analysis))) > 1:
        assessment.assume(
            f"The stocks are fished together, so they were also fitted with {ways[1]} productivities. The"
            f" results are from the {ways[0]} ones, by which the weakest are overfished sooner."
        )
    if len(table) > 1:
        assessment.add_finding(verdict(table), Rank.SUPPORTING)
