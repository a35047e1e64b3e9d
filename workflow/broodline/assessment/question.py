"""The question that a report leads with, and the answers that belong to it."""

from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.record import Assessment
from broodline.project.files import Json

TITLES = {
    "goal": "What should the escapement goal be?",
    "status": "How are the fish doing?",
    "forecast": "How many fish will return?",
    "conditions": "Do river or ocean conditions matter?",
    "recovery": "What would it take to recover?",
}
# A quantity may go on to name a sex or a scenario, as in survival_female.
QUANTITIES = {
    "goal": ("goal", "present_goal", "proposed_goal"),
    "status": (
        "status",
        "summed_status",
        "trend",
        "risk",
        "growth_rate",
        "units_growing",
        "dam_removal",
        "survival",
        "breeding_interval",
    ),
    "forecast": ("forecast", "in_season", "chance_over_goal"),
    "conditions": ("effect", "habitat"),
    "recovery": ("objective",),
}
UNANSWERED = {
    "goal": ("Escapement goal", "A goal needs the spawners of each year, and the catch or the recruits."),
    "status": ("Status", "A status needs the spawners of each year."),
    "forecast": ("Forecast", "A forecast needs the return of each year, as spawners and catch."),
    "conditions": ("Conditions", "That needs a covariate, and a model of recruits to test it in."),
}


def lead(assessment: Assessment, study: Json, is_part: bool = False) -> None:
    """Choose the question, and put its answers first and then any objectives.

    One population `is_part` of a larger study, whose question may be answered only for them all.
    """
    asked = study.get("question", "")

    def is_answered(question: str) -> bool:
        is_awaited = question == "forecast" and "in_season" in study  # the daily counts are read later
        return is_awaited or bool(_answers_to(question, assessment.answers))

    if asked in UNANSWERED and not is_part and not is_answered(asked):
        title, needs = UNANSWERED[asked]
        text = f"This study gives no answer to its question. {needs}"
        assessment.answer(Answer(QUANTITIES[asked][0], title, text, NO_ANSWER))
    implied = [
        "forecast" if study.get("in_season") else "",
        "recovery",  # it has answers only if the study has objectives
        "goal" if study.get("goal") else "",
        "conditions" if study.get("covariates") else "",
    ]
    usual = [name for answer in assessment.summary for name in QUANTITIES if _belongs(answer, name)]
    question = assessment.question = next(filter(is_answered, (asked, *implied, *usual)), asked or "status")
    assessment.answers.sort(key=lambda x: (not _belongs(x, question), x.quantity != "objective"))


def leading(assessment: Assessment) -> list[Answer]:
    """The answers of the summary that belong to its question."""
    return _answers_to(assessment.question, assessment.summary)


def _answers_to(question: str, answers: list[Answer]) -> list[Answer]:
    return [answer for answer in answers if _belongs(answer, question)]


def _belongs(answer: Answer, question: str) -> bool:
    return answer.quantity.startswith(QUANTITIES.get(question, ()))
