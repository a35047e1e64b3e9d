"""What can be asked of a study, given its family and its table."""

from dataclasses import dataclass

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.project import stated_goals
from broodline.project.documents import schema
from broodline.project.files import Json
from broodline.project.study import families
from broodline.tables.stock.fish_columns import is_in_fish, is_pairs, populations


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
    )


def goals_by_population(study: Json, names: list[str]) -> Json:
    """The present and proposed goals that are stated, each under the populations to which it applies."""
    goal = study["goal"] if isinstance(study.get("goal"), dict) else {}
    return {
        kind: given if stated_goals.is_by_population(given, names) else dict.fromkeys(names, given)
        for kind in stated_goals.KINDS
        if (given := goal.get(kind)) is not None
    }
