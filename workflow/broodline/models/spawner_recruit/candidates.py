"""The models that a study file asks for."""

from itertools import product

from broodline.covariates.build import Covariate
from broodline.errors import InputError, Problems, suggest
from broodline.files import Json
from broodline.models.family import Model
from broodline.models.spawner_recruit.data import stated_prior
from broodline.models.spawner_recruit.stock import Stock
from broodline.study import Study

BY_CURVE = ("ricker", "beverton_holt")
DESCRIBING = ("stage", "stat", "begin", "end", "lag")


def covariate_sets(study: Study) -> dict[str, list[str]]:
    """Named sets of covariates, starting with the empty one."""
    wanted, names = study.get("candidates", "each"), list(study.covariates)
    if wanted == "each":
        wanted = {name: [name] for name in names}
    elif wanted == "all":
        wanted = {"all": names} if names else {}
    if wanted.get("base"):
        raise InputError(
            f'{study.where("covariates", "base")}: "base" names the model with no covariate. Rename it.'
        )
    return wanted if [] in wanted.values() else {"base": [], **wanted}


def check_options(study: Study, stock: Stock | None) -> None:
    """Refuse names that refer to nothing, and priors that do not suit their parameter."""
    problems = Problems()
    named = study.get("candidates") if isinstance(study.get("candidates"), dict) else {}
    uses: list[tuple[tuple[str, ...], list[str]]] = [
        (("candidates", name), names) for name, names in named.items()
    ]
    uses.append((("as_published",), study.get("as_published", {}).get("covariates", [])))
    for name, scenario in study.get("scenarios", {}).items():
        uses.append((("scenarios", name), list(scenario.get("covariates", {}))))
    for keys, names in uses:
        problems += [
            f'{study.where(*keys)}: "{name}" is not a covariate. {suggest(name, study.covariates)}'
            for name in names
            if name not in study.covariates and "covariates" not in study.refused
        ]
    if "baseline" in study.get("scenarios", {}):
        problems.append(
            f'{study.where("scenarios", "baseline")}: "baseline" is the forecast with no change. Rename it.'
        )
    for curve in BY_CURVE if stock else ():
        for name, stated in _stated_priors(study, curve).items():
            try:
                stated_prior(stock, name, stated)  # type: ignore[arg-type]
            except InputError as error:
                problems.append(f"{study.where('priors', name)}: the prior for {name}: {error}")
    problems.raise_any()


def candidates(study: Study, stock: Stock, shared: Json, covariates: dict[str, Covariate]) -> list[Model]:
    curves, errors = study.choices("recruitment", "ricker"), study.choices("errors", "ar1")
    sets = covariate_sets(study)
    empty = next(name for name, names in sets.items() if not names)

    def model(name: str, curve: str, error: str, names: list[str], **place: str | None) -> Model:
        used = {
            name: {
                "values": covariates[name].at(stock.brood_years).tolist(),
                "known_after": covariates[name].known_after,
            }
            for name in names
            if name in covariates
        }
        options = {"recruitment": curve, "errors": error}
        entry = study.covariates.get(names[0], {}) if len(names) == 1 else {}
        return Model(
            name,
            {**shared, **options, "covariates": used, "priors": _stated_priors(study, curve)},
            identity=[curve, error, names],
            about={**options, "covariates": " + ".join(names), **{key: entry.get(key) for key in DESCRIBING}},
            **place,
        )

    models = []
    for curve, error, (label, names) in product(curves, errors, sets.items()):
        prefix = (f"{curve}-" if len(curves) > 1 else "") + (f"{error}-" if len(errors) > 1 else "")
        models.append(model(prefix + label, curve, error, names, baseline=prefix + empty))
    if published := study.get("as_published"):
        options = (published["recruitment"], published["errors"], published["covariates"])
        models.append(model("as_published", *options, group=None))
    return models


def _stated_priors(study: Study, curve: str) -> Json:
    priors = study.get("priors", {})
    return {
        **{name: prior for name, prior in priors.items() if name not in BY_CURVE},
        **priors.get(curve, {}),
    }
