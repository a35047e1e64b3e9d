"""What can be asked of a study, given its family and its table."""

from dataclasses import dataclass

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.assessment.question import TITLES
from broodline.errors import InputError
from broodline.project import stated_goals
from broodline.project.documents import schema
from broodline.project.files import Json
from broodline.project.study import families
from broodline.tables.stock.fish_columns import is_in_fish, is_pairs, populations

QUESTIONS = TITLES


@dataclass(frozen=True)
class Scope:
    family: str
    keys: frozenset[str]  # the top-level keys of its family, and those under `goal`, as in "goal.run"
    in_table: list[str]  # the populations that it could take
    populations: list[str]  # those that it does take
    ages: list[int]
    last_year: int | None  # of the data that it takes
    in_fish: bool  # and not in thousands
    is_pairs: bool
    has_futures: bool
    covariates: list[str]  # those that are fitted, and so can be changed in a scenario

    @property
    def has_smolts(self) -> bool:
        return self.family == "spawner_smolt"

    @property
    def takes_covariates(self) -> bool:
        return self.family in ("spawner_recruit", "spawner_smolt", "returns")

    @property
    def questions(self) -> list[str]:
        """Those of QUESTIONS that it can answer."""
        can_answer = {
            "goal": "goal.present" in self.keys,
            "status": "fish" in self.keys and self.family != "returns",
            "forecast": "forecast_ages" in self.keys or self.has_smolts,
            "conditions": "candidates" in self.keys,
            "recovery": self.has_futures,
        }
        return [question for question in QUESTIONS if can_answer[question]]


def scope_of(file: StudyFile) -> Scope:
    found, study = account_of(file), file.values
    rules = schema(found.family)["properties"] if found.family in families() else {}
    goal = schema("study")["$defs"]["goal"] if "$ref" in rules.get("goal", {}) else rules.get("goal", {})
    fish = found.fish
    pairs = fish is not None and is_pairs(fish)
    named = study["populations"] if isinstance(study.get("populations"), list) else found.populations
    return Scope(
        found.family,
        frozenset([*rules, *(f"goal.{key}" for key in goal.get("properties", {}))]),
        found.populations,
        list(map(str, named if fish is None else filter(None, populations(fish)))),
        found.ages,
        None if fish is None else int(fish["year"].max()),
        fish is None or is_in_fish(fish),
        pairs,
        "objectives" in rules and (not pairs or "ages" in study),
        _fitted(file) if "candidates" in rules else [],
    )


def _fitted(file: StudyFile) -> list[str]:
    try:
        study = file.load()
    except InputError:
        return []
    return [name for name in study.covariates if not study.is_predictor(name)]


def goals_by_population(study: Json, names: list[str]) -> Json:
    """The present and proposed goals that are stated, each under the populations to which it applies."""
    goal = study["goal"] if isinstance(study.get("goal"), dict) else {}
    return {
        kind: given if stated_goals.is_by_population(given, names) else dict.fromkeys(names, given)
        for kind in stated_goals.KINDS
        if (given := goal.get(kind)) is not None
    }
