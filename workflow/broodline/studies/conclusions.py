"""What a report's first screen says of a publication: what it found, and why our answer may differ."""

from typing import TYPE_CHECKING

from broodline.advice.decisions.effects import SupportedEffects
from broodline.project import files
from broodline.project.text import count, listing, number
from broodline.studies.replication import Check
from broodline.words import names

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

MOST_LISTED, MOST_MISSES = 4, 2
HEADLINES = {
    "S_MSY": "the spawners for the most yield",
    "mixed_S_MSY": "the summed spawners for the most yield",
    "S_MSY_80": "the upper benchmark of spawners",
    "S_gen": "the lower benchmark of spawners",
    "U_MSY": "the harvest rate for the most yield",
    "mixed_U_MSY": "the shared harvest rate for the most yield",
}
NAMES = HEADLINES | {
    f"U_{share}_overfished": f"the greatest rate that overfishes at most {share}% of the stocks"
    for share in (10, 30, 50)
}


def checks_of(analysis: "Analysis") -> dict[str, Check]:
    """This run's rows of replication.csv, by quantity. There are none if the published model was left out."""
    if not analysis.inputs["replicated"]:
        return {}
    table = files.read_json(analysis.folder.replication)
    rows = (Check(**dict(zip(table, row, strict=True))) for row in zip(*table.values(), strict=True))
    return {check.quantity: check for check in rows}


def verdict(check: Check) -> str:
    return "agrees" if check.agrees else "does not agree"


def supported(assessment: "Assessment") -> list[str]:
    """The covariates whose effects our own models support."""
    found = assessment.effects
    return [effect.covariate for effect in found.effects] if isinstance(found, SupportedEffects) else []


def of_listed(analysis: "Analysis") -> list[str]:
    """For the values that a study file lists under `published`."""
    entries = analysis.study["published"]
    checks = [check for name, check in checks_of(analysis).items() if name in entries]

    if not checks:
        return []

    def name(check: Check) -> str:
        entry = entries[check.quantity]
        quantity = entry.get("quantity", check.quantity)
        review = f" at the review of {entry['review']}" if "review" in entry else ""
        return (NAMES.get(quantity) or f"the {names.parameter(quantity)}") + review

    main = ([check for check in checks if check.quantity in HEADLINES] or checks)[:MOST_LISTED]
    found = listing(f"{name(check)} at {number(check.published)}" for check in main)
    misses = [check for check in checks if not check.agrees]
    ours = [
        f"Our nearest model agrees with {len(checks) - len(misses)} of its {count(len(checks), 'figure')}."
    ]
    for check in misses[:MOST_MISSES]:
        ours.append(f"It puts {name(check)} at {number(check.ours)}, against {number(check.published)}.")
    reasons = [entries[check.quantity].get("why", "") for check in misses]
    ours += dict.fromkeys(filter(None, reasons))
    if misses and not any(reasons):
        ours.append("The cause is not known: the data, the priors or the model may differ.")
    return [f"The published analysis puts {found}.", " ".join(ours)]
