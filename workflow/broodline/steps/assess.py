"""Work out every answer of a study from its fits, and write every table."""

from broodline.assessment import closing, question, saving, truth, withheld
from broodline.assessment.evidence import ADAPTER, FAMILY, save_evidence
from broodline.assessment.record import Assessment
from broodline.models import assessor_of, family_named, name_for
from broodline.outputs.analysis import Analysis
from broodline.project import wording
from broodline.project.layout import Folder
from broodline.studies import Concludes, Extends, adapter_of, conclusions
from broodline.words import names


def run(output: str) -> None:
    analysis = Analysis(Folder.holding(output))
    title = wording.saved(analysis.folder).get("title", "")
    assessment = Assessment(title, bool(analysis.study.get("simulated")))
    with names.of(analysis, family_named(analysis.study["family"]).labels):
        evidence = _assess(assessment, analysis)
    save_evidence(analysis.folder, evidence)
    saving.save(analysis.folder, assessment, awaits_update="in_season" in analysis.study)


def _assess(assessment: Assessment, analysis: Analysis) -> dict[str, object]:
    family = analysis.study["family"]
    if "data" not in analysis.inputs:
        evidence = {FAMILY: assessor_of(family).assess_together(assessment, analysis)}
    else:
        evidence = {FAMILY: assessor_of(name_for(family, analysis.data)).assess(assessment, analysis)}
    if analysis.models:
        closing.replication(assessment, analysis)
        if analysis.inputs["replicated"] and isinstance(adapter := adapter_of(analysis.study), Extends):
            evidence[ADAPTER] = adapter.assess(assessment, analysis)
        assessment.paper = _paper(assessment, analysis)
        truth.assess(assessment, analysis)
        if "convergence" in analysis.verdict["tables"]:
            closing.convergence(assessment, analysis)
    withheld.mark(assessment)
    closing.sources(assessment, analysis)
    question.lead(assessment, analysis.study, analysis.folder.is_population)
    return evidence


def _paper(assessment: Assessment, analysis: Analysis) -> list[str]:
    if analysis.folder.is_population and not analysis.inputs["replicated"]:
        return []
    if isinstance(adapter := adapter_of(analysis.study), Concludes):
        return list(filter(None, adapter.conclude(assessment, analysis)))
    return conclusions.of_listed(analysis) if analysis.study.get("published") else []
