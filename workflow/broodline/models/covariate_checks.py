"""What only some families can do with a covariate."""

from broodline.covariates.gaps import can_estimate
from broodline.covariates.response import square_name
from broodline.errors import InputError, Problem
from broodline.project.study import Study


def check_response(study: Study, name: str) -> None:
    if study.covariates[name].get("response") != "curved":
        return
    if study.family != "spawner_recruit":
        raise InputError(f"the {study.family} family does not fit `response: curved`. Remove that key.")
    if study.is_predictor(name):
        raise InputError(
            "with `tied_to` or `abundance` it serves only the forecast, which has no `response: curved`."
            " Remove that key."
        )
    if square_name(name) in study.covariates:
        raise InputError(f'its curve is fitted as "{square_name(name)}". Rename the covariate of that name.')


def check_gaps(study: Study, name: str) -> None:
    if "gaps" not in study.covariates[name]:
        return
    if study.is_predictor(name):
        raise InputError(
            "with `tied_to` or `abundance` it serves only the forecast, which passes over missing years and"
            " has no `gaps: estimate`. Remove that key."
        )
    if not can_estimate(study.family):
        raise InputError(f"the {study.family} family does not fit `gaps: estimate`. Remove that key.")


def cannot_differ(study: Study, name: str) -> Problem:
    return study.where("covariates", name).problem(
        f"{name} differs by population, but the {study.family} family takes one series for them all. Give one"
        " `source`, choose its rows with `where`, or make a study for each population."
    )
