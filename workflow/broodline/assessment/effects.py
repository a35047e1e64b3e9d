"""Covariates: which matter, and by how much."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.curved_response import best_values, response
from broodline.advice.decisions.effects import Curved, Effect, NoClearEffect, SupportedEffects
from broodline.advice.effects import choose_effects, in_own_units
from broodline.advice.slopes import overtaken
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.covariates.build import Covariate
from broodline.covariates.response import square_name
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import number, sentence
from broodline.words import names
from broodline.words.summaries import interval, signed_percent, worded

TITLE = "River and ocean conditions"
MOST_WORDED = 3
SD = "SD"  # the unit of a covariate that differs within a pool


@dataclass(frozen=True)
class Response:
    """What the covariates act on."""

    label: str  # as "odds of survival"
    words: str  # in a sentence, as "the odds of survival"


RECRUITS = Response("recruits", "recruits")


@dataclass
class Estimates:
    on: Response
    rows: pd.DataFrame  # one for each covariate of each model that converged
    correlations: pd.DataFrame


@dataclass(frozen=True)
class Scale:
    """How a covariate was standardised."""

    mean: float
    sd: float
    z: Draws  # of the fitted broods
    logged: bool
    units: str

    @classmethod
    def of(cls, covariate: Covariate, values: pd.Series) -> "Scale":
        """`values` are from `series_of`."""
        if covariate.by_population:
            return cls(0.0, 1.0, values.to_numpy(), False, SD)
        mean, sd = values.mean(), values.std()
        return cls(mean, sd, (values.to_numpy() - mean) / sd, covariate.logged, covariate.units)

    def natural(self, z: Draws) -> Draws:
        values = self.mean + self.sd * z
        return np.exp(values) if self.logged else values


def series_of(analysis: Analysis) -> pd.DataFrame:
    """Each covariate over the broods that standardised it.

    One that differs within a pool is in SDs, with a row for each population and year.
    """
    covariates, years = analysis.covariates, np.array(analysis.inputs["years"])
    if analysis.inputs.get("pooled"):
        entries = {
            k: x for name in analysis.models for k, x in analysis.definition(name)["covariates"].items()
        }
        years = np.array(Analysis(analysis.folder.study).inputs["years"])
        return pd.DataFrame(
            {k: entries[k]["pooled"] if k in entries else x.at(years) for k, x in covariates.items()}
        )

    def stacked(covariate: Covariate) -> Draws:
        if not covariate.by_population:
            return np.tile(covariate.at(years), max(len(x.parts()) for x in covariates.values()))
        each = [pd.Series(x.at(np.array(x.own_years)), x.own_years) for x in covariate.parts()]
        return np.concatenate([((x - x.mean()) / x.std()).reindex(years) for x in each])

    return pd.DataFrame({name: stacked(covariate) for name, covariate in covariates.items()})


def curve_draws(analysis: Analysis, model: str, covariate: str) -> tuple[Draws, Draws]:
    """The coefficients of a curved covariate's standardised value, and of its square."""
    terms, gamma = (
        list(analysis.definition(model)["covariates"]),
        analysis.posterior(model, ["gamma"])["gamma"],
    )
    return gamma[:, terms.index(covariate)], gamma[:, terms.index(square_name(covariate))]


def assess(assessment: Assessment, analysis: Analysis, on: Response = RECRUITS) -> Estimates:
    """Answer with the clearest effect that the data support, from the best model that has it."""
    series, supported = series_of(analysis), analysis.verdict["effects"]
    rows, correlations = _rows(analysis), series.corr()
    if not rows.empty:
        chosen = set(map(tuple, supported))
        scales = {name: Scale.of(covariate, series[name]) for name, covariate in analysis.covariates.items()}
        logged = [name for name, scale in scales.items() if scale.logged]
        sds = pd.Series({name: scale.sd for name, scale in scales.items()})
        rows = in_own_units(rows, sds, logged).assign(
            label=rows["covariate"].map(names.covariate),
            units=["%" if name in logged else scales[name].units for name in rows["covariate"]],
            supported=[pair in chosen for pair in zip(rows["covariate"], rows["model"], strict=True)],
        )
        rows = pd.DataFrame(
            row | _on_curve(analysis, row, scales[row["covariate"]]) for row in rows.to_dict("records")
        )
        of_curves = list(rows.filter(regex="^(fall|best)_(lower|median|upper)"))
        kept = ["model", "covariate", "label", "units", "sd", "step", *rows.filter(like="percent_")]
        assessment.add_table("effects", rows.sort_values("p_other_sign")[[*kept, "supported", *of_curves]])
    assessment.effects = found = choose_effects(rows, supported, correlations)
    if isinstance(found, SupportedEffects):
        _answer_supported(assessment, found, on)
    elif isinstance(found, NoClearEffect):
        _answer_unclear(assessment, found, on)
    else:
        text = "No effect of a covariate was estimated in a model that converged."
        assessment.answer(Answer("effect", TITLE, text, NO_ANSWER))
    return Estimates(on, rows, correlations)


def _rows(analysis: Analysis) -> pd.DataFrame:
    """The gamma rows of the candidates that converged."""
    table, rows = analysis.table("comparison"), analysis.table("parameters")
    table = table[~table["model"].isin(overtaken(table))]
    rows = rows[
        rows["parameter"].str.startswith("gamma[") & rows["model"].isin(table["model"][table["converged"]])
    ]
    rows = rows.assign(covariate=rows["parameter"].str[6:-1])
    squares = {square_name(name): name for name, x in analysis.covariates.items() if x.curved}
    whose = rows["covariate"].replace(squares)
    tails = rows["p_other_sign"].groupby([rows["model"], whose])
    rows["p_other_sign"] = tails.transform("min") * tails.transform("size")  # a curve has two tries
    return rows[whose == rows["covariate"]]


def _on_curve(analysis: Analysis, row: Json, scale: Scale) -> Json:
    """If the response is curved: the change for a step each way from the mean, and any best value."""
    if not analysis.covariates[row["covariate"]].curved:
        return {}
    slope, bend = curve_draws(analysis, row["model"], row["covariate"])
    step = (np.log1p(row["step"] / 100) if scale.logged else row["step"]) / scale.sd
    rise, fall = 100 * np.expm1(response(slope, bend, np.array([step, -step]))).T
    best = best_values(slope, bend, scale.z) if row["supported"] else None
    found = {
        "percent": rise,
        "fall": fall,
        "best": np.array([np.nan]) if best is None else scale.natural(best),
    }
    more = {f"{what}_{key}": x for what, draws in found.items() for key, x in interval(draws).items()}
    return {**more, "best_units": scale.units}


def _answer_supported(assessment: Assessment, found: SupportedEffects, on: Response) -> None:
    first = found.effects[0]
    together = [x for x in found.effects if x.model == first.model][
        :MOST_WORDED
    ]  # others do not add to these
    text, *rest = (f"{sentence(_size(effect, on))}." for effect in together)
    others = [names.covariate(x.covariate) for x in found.effects if x not in together]
    if len(others) == 1:
        rest.append(f"The data also support an effect of {others[0]}.")
    elif others:
        rest.append(f"The data also support effects of {len(others)} more covariates.")
    answer = Answer.estimate("effect", TITLE, text, first.percent, signed_percent, on.label)
    if first.curved and (best := first.curved.best):
        figure = f"Best at {number(best['median'])} {first.curved.units}".strip()
        answer = Answer("effect", TITLE, text, figure, f"{number(best['lower'])} to {number(best['upper'])}")
    elif first.curved and first.percent["lower"] < 0 < first.percent["upper"]:
        answer = Answer("effect", TITLE, text, "No clear peak")
    if found.alike:
        alike = "another covariate" if len(found.alike) == 1 else f"{len(found.alike)} other covariates"
        answer.note = f"It moves closely with {alike}, so the cause is not shown."
    assessment.answer(answer)
    if rest:
        assessment.add_finding(" ".join(rest), Rank.LEADING)


def _answer_unclear(assessment: Assessment, found: NoClearEffect, on: Response) -> None:
    several = found.tried > 1
    allowing = f", allowing for the {found.tried} that were tried" if several else ""
    text = f"No covariate has an effect that the data support{allowing}."
    assessment.answer(Answer("effect", TITLE, text, "No clear effect"))
    lead = "Of the covariates, this comes nearest to an effect" if several else "At face value"
    assessment.add_finding(f"{lead}: {_size(found.nearest, on)}.", Rank.LEADING)


def step_in_words(step: float, units: str) -> str:
    if units == SD:
        return f"{number(step, 2)} standard deviation{'' if step == 1 else 's'}"
    return f"{number(step, 2)}%" if units == "%" else f"{number(step, 2)} {units}".strip()


def _curve_in_words(effect: Effect, curved: Curved, on: Response) -> str:
    name, step = names.covariate(effect.covariate), step_in_words(effect.step, effect.units)
    name += "," if "," in name else ""
    fall = "a fall in the same ratio" if effect.units == "%" else "as large a fall"
    changes = (
        f"changes {on.words} by {worded(effect.percent, signed_percent)}, and {fall} by"
        f" {worded(curved.fall, signed_percent)}"
    )
    if not curved.best:
        return f"a rise of {step} from the mean of {name} {changes}. The data show no peak inside their range"
    units = "standard deviations from each population's mean" if curved.units == SD else curved.units
    where = f"{worded(curved.best, number)} {units}".strip()
    return f"{on.words} are highest with {name} at {where}. A rise of {step} from its mean {changes}"


def _size(effect: Effect, on: Response) -> str:
    if effect.curved:
        return _curve_in_words(effect, effect.curved, on)
    name, step = names.covariate(effect.covariate), step_in_words(effect.step, effect.units)
    rise = f"each rise of {step} in {name}{',' if ',' in name else ''}"
    lower, median, upper = effect.percent["lower"], effect.percent["median"], effect.percent["upper"]
    if upper < 0:
        return f"{rise} costs {-median:.0f}% of {on.words} ({-upper:.0f} to {-lower:.0f}%)"
    if lower > 0:
        return f"{rise} adds {median:.0f}% to {on.words} ({lower:.0f} to {upper:.0f}%)"
    return f"{rise} changes {on.words} by {median:+.0f}% ({lower:+.0f} to {upper:+.0f}%)"
