"""The habitat index, and how each scenario changes it."""

from dataclasses import dataclass, replace

import pandas as pd

from broodline.advice import averaging
from broodline.assessment.answers import Answer
from broodline.assessment.average import warn
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.errors import InputError
from broodline.models.occurrence.averaging import Average
from broodline.project.files import Json
from broodline.words.summaries import interval, signed_percent

MOST_SHOWN = 3  # scenarios, as large figures
BASELINE = "contemporary"
POSITIONS = ("distance", "elevation")


@dataclass
class Habitat:
    index: pd.DataFrame  # habitat_index.csv
    lengths: pd.DataFrame  # (reach, scenario): its length times its chance of a redd
    positions: pd.DataFrame  # by reach: whichever of POSITIONS the reaches table has


def quantity_of(scenario: str) -> str:
    return f"habitat_change[{scenario}]"


def assess(assessment: Assessment, average: Average, scenarios: dict[str, Json], seed: int) -> Habitat:
    frames = {name: average.reaches(changes) for name, changes in {BASELINE: {}, **scenarios}.items()}
    for name, frame in frames.items():
        if (frame[average.survey.logged] <= 0).any(axis=None):
            raise InputError(
                f'The scenario "{name}" takes a logged variable to zero or below. Use `multiply` for it.'
            )
    reaches, changes = frames[BASELINE], _changes(average, frames, seed)
    chances = pd.DataFrame({name: average.predict(frame) for name, frame in frames.items()}, reaches.index)
    index = pd.DataFrame(
        {
            "scenario": name,
            "index": chances[name] @ reaches["length"],
            **{f"change_{key}": value for key, value in interval(change).items()},
        }
        for name, change in changes.items()
    )
    assessment.add_table("habitat_index", index)
    assessment.add_table("reach_predictions", chances.reset_index())
    if len(frames) > 1:
        alone = {
            member.name: _changes(Average(average.survey, [replace(member, weight=1)]), frames, seed)
            for member in average.members
        }
        _answers(assessment, average, {name: x for name, x in changes.items() if name != BASELINE}, alone)
    return Habitat(index, chances.mul(reaches["length"], axis=0), reaches.filter(POSITIONS))


def _changes(average: Average, frames: dict[str, pd.DataFrame], seed: int) -> dict[str, Draws]:
    """Of the index, in percent. The scenarios share their draws of the coefficients."""
    totals = {name: average.draws(frame, seed) @ frame["length"].to_numpy() for name, frame in frames.items()}
    return {name: 100 * (total / totals[BASELINE] - 1) for name, total in totals.items()}


def _answers(
    assessment: Assessment, average: Average, changes: dict[str, Draws], alone: dict[str, dict[str, Draws]]
) -> None:
    """`changes` are averaged, and `alone` has each model's own."""
    rows = [
        {"scenario": name, "model": model, **interval(own[name])}
        for name in changes
        for model, own in alone.items()
    ]
    assessment.add_table("habitat_change_by_model", pd.DataFrame(rows))
    weights = averaging.Average({member.name: member.weight for member in average.members})
    text = "This is the change in the length of stream that is likely to have redds."
    for k, (name, change) in enumerate(changes.items()):
        title = f'Habitat under "{name}"'
        answer = Answer.estimate(quantity_of(name), title, text, interval(change), signed_percent)
        assessment.answer(answer if k < MOST_SHOWN else replace(answer, text=answer.line, figure=""))
        by_model = {model: own[name] for model, own in alone.items()}
        warn(assessment, weights, f'the change under "{name}"', by_model, signed_percent)
