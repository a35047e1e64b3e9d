"""How the Middle Fork fits differ from the dissertation's."""

from broodline.assessment.evidence import ADAPTER, load_evidence
from broodline.outputs.analysis import Analysis
from broodline.report.page import Page
from broodline.studies.middle_fork import FIRST_USED, NEAR_MATCH, PRINTED, Evidence


def present(page: Page, analysis: Analysis) -> None:
    evidence = load_evidence(page.folder, Evidence, ADAPTER)
    page.say(
        "The appendix code brings fish of ages 4, 5 and 6 back 5, 6 and 7 years after their brood."
        " as_published follows that timing and the code's priors, with tag counts scaled down to the"
        " dissertation's sample size, which is our device. The candidates take the text's priors and every"
        f" tag from {FIRST_USED['tags']}. As in the dissertation, no fit uses the estimates of in-river"
        f" survival before {FIRST_USED['in_river_survival']}."
    )
    if first := analysis.study.get("as_published", {}).get("first_tag_year"):
        page.say(
            f"as_published has no tags before {first}. The dissertation does not print its first year: we"
            " chose that one from its marine survivals, so agreement that rests on it is not independent."
        )
    if match := evidence.near_match:
        page.say(
            f"From the brood of {NEAR_MATCH}, as_published has a growth rate of"
            f" {match.growth_rate:.2f} and {match.units_growing:.0f} units growing. The"
            f" dissertation prints {PRINTED['unit'][1]} and 6. That start year was picked after seeing the"
            " results, so it is no replication."
        )
