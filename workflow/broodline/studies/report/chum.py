"""How the chum candidates differ from the paper."""

from broodline.assessment.evidence import ADAPTER, load_evidence
from broodline.outputs.analysis import Analysis
from broodline.report.page import Page
from broodline.studies.chum import Evidence


def present(page: Page, analysis: Analysis) -> None:
    evidence = load_evidence(page.folder, Evidence, ADAPTER)
    page.say(
        f"As the paper reads the data, {evidence.impossible} of {evidence.pairs} pairs of counts have more"
        " smolts a spawner than half a female's eggs, which pushes egg-to-smolt survival toward 1 in"
        " as_published. The Grays River trap also catches fish from upstream, and Duncan Creek's smolts come"
        " from adults moved to its channel. The notes on the data say how the candidates allow for that."
    )
    page.say(
        "as_published follows the authors' program where it departs from their equations: it multiplies the"
        " likelihood of each count by one over the state, spares age 3 from broodstock and gives the take an"
        " error, centres the year effects on their mean, and starts populations from priors centred on one"
        " fish with part of each thrown away. The candidates do none of that, and put normal priors on the"
        " logits of the mean survivals, where it has uniform ones. The other hyperpriors are the same."
    )
