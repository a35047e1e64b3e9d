"""Each population's future, as the fitted curves project it."""

from broodline.assessment.average import average_of
from broodline.assessment.viability import Projected, criteria_of
from broodline.dynamics.extinction import Criteria, mixture
from broodline.models.viability.projection import projector
from broodline.models.viability.reconstruction import reconstruct
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json


def projected(
    analysis: Analysis, models: list[str] | None = None, criteria: Criteria | None = None
) -> dict[str, Projected]:
    """Each population under the given models, which count alike, or else under the weighted average."""
    run, criteria = reconstruct(analysis.data, analysis.study), criteria or criteria_of(analysis)
    weights = dict.fromkeys(models, 1.0) if models else average_of(analysis).weights
    fits = [(analysis.definition(m)["recruitment"], analysis.posterior(m)) for m in weights]
    return {
        str(name): Projected(
            mixture(
                [projector(run, str(name), *fit, criteria) for fit in fits],
                [*weights.values()],
                criteria.draws,
            ),
            rows["year"].to_numpy(),
            rows["spawners"].to_numpy(),
        )
        for name, rows in run.table.groupby("pop", sort=False)
    }


def scenarios(analysis: Analysis) -> dict[str, Json]:
    return analysis.study.get("scenarios", {"No predation": {}})
