"""What a spawner-smolt study may not ask of its tables."""

from broodline.densities.priors import with_stated
from broodline.dynamics.recruitment import LIMITED
from broodline.errors import Problems
from broodline.futures.scenarios import BASELINE
from broodline.models.candidates import unknown_covariates
from broodline.models.future_checks import check_period, scenario_problems
from broodline.models.spawner_smolt.basin import Basin
from broodline.models.spawner_smolt.data import OF_EGGS, default_priors
from broodline.project import stated_goals
from broodline.project.study import Study

ONE_POPULATION = "needs a study of one population. Choose it with `populations`."


def _has_limit(study: Study) -> bool:
    return any(curve in LIMITED for curve in study.choices("recruitment", "beverton_holt"))


def check_goal(study: Study, basin: Basin) -> None:
    if "goal" not in study.values:
        return
    problems, goal = Problems(), study.get("goal")
    if len(basin.pops) > 1:
        problems.append(study.where("goal").problem(f"in this family a goal {ONE_POPULATION}"))
    if not _has_limit(study):
        problems.append(
            study.where("goal").problem("the exponential curve has no limit, so it gives no goal.")
        )
    if "run" in goal:
        problems.append(study.where("goal", "run").problem("this is for stocks that are fished together."))
    if goal.get("period") == "recent":
        problems.append(study.where("goal", "period").problem("in this family a goal is for the long run."))
    problems += stated_goals.problems(study, basin.pops)
    problems.raise_any()


def check_futures(study: Study, basin: Basin) -> None:
    cannot_pull = {"harvest_rule": ONE_POPULATION} if len(basin.pops) > 1 else {}
    if not _has_limit(study):
        cannot_pull["capacity"] = "needs a curve with a limit, and the exponential has none."
    problems = Problems(scenario_problems(study, cannot_pull))
    for name, keys in study.get("scenarios", {}).items():
        problems += unknown_covariates(study, ("scenarios", name), keys.get("covariates", {}))
    if BASELINE in study.get("scenarios", {}):
        place = study.where("scenarios", BASELINE)
        problems.append(place.problem(f'"{BASELINE}" is the forecast with no change. Rename it.'))
    with problems.gather():
        for name, years in basin.rows.groupby("pop", sort=False)["year"]:
            check_period(study, years.tolist()[: -basin.ages[-1]], str(name) if len(basin.pops) > 1 else "")
    problems.raise_any()


def check_priors(study: Study, basin: Basin) -> None:
    problems, stated, defaults = Problems(), study.get("priors", {}), default_priors(basin)
    defaults["capacity"] = defaults["typical_Emax"]  # see `data.migrated`
    refused = {}
    if basin.has_fecundity:
        refused["smolts_per_spawner"] = "with a `fecundity` table, state `logit_mu_EM` in its place."
    else:
        cause = "this is in eggs, so it needs a `fecundity` table. Without one, state `smolts_per_spawner`."
        refused |= dict.fromkeys((*OF_EGGS, "capacity"), cause)
    if "typical_Emax" in stated:
        refused.setdefault("capacity", "here this is `typical_Emax` again. Remove it.")
    problems += [study.where("priors", name).problem(refused[name]) for name in stated if name in refused]
    with problems.gather():
        with_stated(defaults, {name: x for name, x in stated.items() if name not in refused}, study.where)
    problems.raise_any()
