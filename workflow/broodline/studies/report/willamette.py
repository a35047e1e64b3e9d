"""How the Willamette results differ from the paper."""

from broodline.assessment.evidence import ADAPTER, load_evidence
from broodline.outputs.analysis import Analysis
from broodline.report.page import Page
from broodline.studies.willamette import Evidence


def present(page: Page, analysis: Analysis) -> None:
    evidence = load_evidence(page.folder, Evidence, ADAPTER)
    span = f"{evidence.lowest_looic:.0f} to {evidence.highest_looic:.0f}"
    page.say(
        f"Plain LOOIC runs from {span} here. The paper's Table 1 has 16"
        " models at 403-482, and those values do not recur. They appear to come from stuck chains, not from"
        " the covariates: a model that adds one coefficient to the base model cannot fit 60 to 140 points"
        " worse, since the coefficient can be zero. A rerun of the authors' program on one of those metrics"
        " gave 341 when every chain mixed, and 421 when one stuck. That chain's observation SD was 7.4, where"
        " the others had 0.2. Every fit here is checked for that."
    )
    page.say(
        "The paper's equations have AR(1) process errors, as the candidates do. The code behind its numbers "
        "multiplies phi by the last innovation, which is MA(1), and as_published follows the code."
    )
