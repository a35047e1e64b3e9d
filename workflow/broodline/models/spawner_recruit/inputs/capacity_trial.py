"""Checks of a stated capacity, and the trial fit that says whether the stock has one."""

from collections.abc import Collection, Iterator

from broodline.draws import Posterior
from broodline.dynamics.recruitment import LIMITED
from broodline.errors import Problems, suggest
from broodline.models.spawner_recruit import capacity
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.definition import Definition
from broodline.project.files import Json
from broodline.project.study import Study


def statements(study: Study) -> Iterator[tuple[tuple[str, ...], Json]]:
    """Each `capacity` of a study, for all curves or for one, with the keys that lead to it."""
    priors = study.get("priors", {})
    sections: dict[tuple[str, ...], Json] = {("priors",): priors}
    sections |= {("priors", curve): priors.get(curve, {}) for curve in LIMITED}
    for keys, section in sections.items():
        if "capacity" in section:
            yield (*keys, "capacity"), section["capacity"]


def check(study: Study, populations: Collection[str]) -> None:
    """A name covers both its lines of pink salmon."""
    known = {*populations, *(name.removesuffix(" odd").removesuffix(" even") for name in populations)}
    found, priors = Problems(), study.get("priors", {})
    for keys, stated in statements(study):
        curves = LIMITED if len(keys) == 2 else keys[1:2]
        if any("inverse_beta" in section for section in (priors, *(priors.get(x, {}) for x in curves))):
            found.append(
                study.where(*keys).problem(
                    "a prior for `capacity` takes the place of the one for `inverse_beta`, so state only one."
                    " If the figure is the spawners that the habitat holds, keep `capacity`."
                )
            )
        each = {keys: stated}
        if capacity.is_by_population(stated):
            each = {(*keys, name): prior for name, prior in stated.items()}
            found += [
                study.where(*keys, name).problem(
                    f'"{name}" is not a population of this study. {suggest(name, filter(None, populations))}'
                )
                for name in stated
                if name not in known
            ]
        for place, prior in each.items():
            with found.gather(study.where(*place).within("the prior for capacity")):
                capacity.prior_from(prior)
    found.raise_any()


def options(study: Study) -> Json:
    """What a trial's definition gains where the study states a capacity."""
    return {"for_capacity": True} if any(statements(study)) else {}


def changes(trial: Definition, draws: Posterior) -> Json:
    """From one population's draws."""
    curve = curve_of(trial, draws)
    found = capacity.DataAlone.of(curve.alpha * curve.spawners_per_recruit(0.0), curve.spawners_at(0.0))
    return {"data_alone": list(found)}
