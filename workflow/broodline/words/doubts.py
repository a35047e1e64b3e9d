"""Why the data do not identify a curve, as the end of a sentence."""

from broodline.advice.decisions.curve import Doubt

DOUBTS: dict[Doubt, str] = {
    "may_not_replace": "the stock may not be able to replace itself",
    "never_crowded": "the stock has hardly been seen at high abundance",
    "no_bend": "the broods do not show where the curve bends",
    "overfished": "the stock may always have been overfished",
}
