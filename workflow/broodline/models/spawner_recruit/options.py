"""Each option of the spawner-recruit family, declared once: who allows it, and what parameters it brings.

Its type is in workflow/schemas/spawner_recruit.schema.yaml. A variant that is not named here refuses it.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from broodline.densities.priors import Prior
from broodline.errors import Problem
from broodline.project.study import Study

ALONE, POOLED, PAIRS, POOLED_PAIRS = "", "pooled", "pairs", "pooled_pairs"  # as `Splits.variant` names them
VARIANTS = {
    ALONE: "populations that are fitted alone",
    POOLED: "`pooling: partial`",
    PAIRS: "spawner-recruit pairs, which have no ages",
    POOLED_PAIRS: "a pool of spawner-recruit pairs, which have no ages",
}
EVERY, BY_AGE, POOLS = tuple(VARIANTS), (ALONE, POOLED), (POOLED, POOLED_PAIRS)


class Parameter(NamedTuple):
    label: str  # in plain words
    prior: Prior | None = None  # its default, if it has one of its own


@dataclass(frozen=True)
class Option:
    """A study key, or one `value` of it."""

    key: str
    variants: tuple[str, ...]
    ignored_by: tuple[str, ...] = ()  # variants whose release accepted it and did nothing, so it is no error
    saved_with: Literal["stock", "model", None] = (
        None  # which part of a definition holds it, if it decides a fit
    )
    value: str | None = None
    parameters: dict[str, Parameter] = field(default_factory=dict)

    def is_set(self, study: Study) -> bool:
        if self.value:
            return self.value in study.choices(self.key, "")
        return study.get(self.key, 0) not in (0, [])  # `false`, 0 and an empty list ask for nothing


def _sd(median: float, sd_log: float) -> Prior:
    return Prior("lognormal", median=median, sd_log=sd_log)


OPTIONS = (
    *(
        Option(key, EVERY)
        for key in ("fish", "recruitment", "errors", "productivity", "candidates", "priors")
    ),
    *(
        Option(key, EVERY)
        for key in ("goal", "review", "lines", "pooling", "fishery", "tradeoff", "vulnerability")
    ),
    *(Option(key, BY_AGE, (PAIRS,)) for key in ("forecast_years", "scenarios", "rule_years", "viability")),
    Option("future", BY_AGE, (PAIRS,)),
    Option("errors", (ALONE, PAIRS), value="ma1"),
    Option("as_published", (ALONE, PAIRS)),
    *(Option(key, BY_AGE) for key in ("official_forecasts", "forecast_ages", "ocean_entry_age")),
    Option("hindcast_years", BY_AGE, (PAIRS,)),
    Option("shared_count_error", (POOLED,)),
    Option("slopes", POOLS),
    *(Option(key, EVERY) for key in ("groups", "objectives", "grid", "needed")),
    Option("ages", BY_AGE, (PAIRS,), "stock"),
    Option("detection_limit", BY_AGE, (PAIRS,), "stock"),
    Option("catch_as", BY_AGE, (PAIRS,), "stock"),
    Option(
        "indices",
        BY_AGE,
        saved_with="stock",
        parameters={
            "q": Parameter("scale of an index", Prior("lognormal", median=1, sd_log=5, fixed_form=True)),
            "sigma_index": Parameter("SD of an index's error"),
        },
    ),
    Option("selectivity", BY_AGE, saved_with="stock"),
    Option("non_spawning_ages", BY_AGE, saved_with="stock"),
    Option("hatchery_success", BY_AGE, saved_with="stock"),
    Option("ages_of", BY_AGE, (PAIRS,), "stock"),
    Option(
        "productivity",
        (ALONE,),
        value="random_walk",
        parameters={"sigma_walk": Parameter("yearly drift in productivity", _sd(0.1, 0.7))},
    ),
    Option(
        "age_drift",
        (ALONE,),
        saved_with="model",
        parameters={"sigma_age_drift": Parameter("yearly drift in age shares", _sd(0.1, 0.7))},
    ),
    Option(
        "overdispersed_ages",
        BY_AGE,
        saved_with="model",
        parameters={"sample_precision": Parameter("most that an age sample is worth", _sd(100, 1.2))},
    ),
)
PARAMETERS = {name: parameter for option in OPTIONS for name, parameter in option.parameters.items()}
LABELS = {name: parameter.label for name, parameter in PARAMETERS.items()}
PRIORS = {name: parameter.prior for name, parameter in PARAMETERS.items() if parameter.prior}


def saved_with(part: str) -> tuple[str, ...]:
    return tuple(option.key for option in OPTIONS if option.saved_with == part)


def refused(study: Study, variant: str) -> list[Problem]:
    """A problem for each option that the study sets and that this variant does not allow."""
    return [
        study.where(option.key).problem(
            f"`{_named(option)}` does not work with {VARIANTS[variant]}. "
            + ("It needs `pooling: partial`." if _needs_pool(option, variant) else "Remove it.")
        )
        for option in OPTIONS
        if option.is_set(study) and variant not in (*option.variants, *option.ignored_by)
    ]


def ignored(study: Study, variant: str) -> list[str]:
    """The options that the study sets, and that this variant accepts without using."""
    return [
        f"`{_named(option)}`" for option in OPTIONS if option.is_set(study) and variant in option.ignored_by
    ]


def _needs_pool(option: Option, variant: str) -> bool:
    return variant not in POOLS and set(option.variants) <= set(POOLS)


def _named(option: Option) -> str:
    return f"{option.key}: {option.value}" if option.value else option.key
