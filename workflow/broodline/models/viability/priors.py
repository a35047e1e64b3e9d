"""The family's priors, all uniform, and whether a posterior leans on their bounds."""

from broodline.densities.priors import Prior
from broodline.draws import Posterior
from broodline.models.viability.definition import Definition
from broodline.project.files import Json

EDGE = 0.1  # a draw within this share of a bound is at it
BINDING = 0.01  # a bound binds if this share of any parameter's draws is at it


def priors_of(definition: Definition) -> dict[str, Prior]:
    bounds = definition["bounds"]
    priors = {
        name: Prior("uniform", low=bounds.get(f"{name}_min", 0), high=bounds[f"{name}_max"])
        for name in ("alpha", "beta", "sigma")
    }
    if definition.get("errors") == "ar1_year":
        priors["rho"] = Prior("uniform", low=-1, high=1)
        if len(set(definition["broods"]["pop"])) > 1:
            priors["year_share"] = Prior("uniform", low=0, high=1)
    return priors


def binding(bounds: Json, posterior: Posterior) -> list[str]:
    """The keys of `bounds` that cut the posterior short."""
    found = []
    for key, bound in bounds.items():
        near = abs(posterior[key.split("_")[0]] - bound) < EDGE * bound
        if near.mean(axis=0).max() >= BINDING:
            found.append(key)
    return found
