"""Why an outside file could not be had: as a field for programs, and in words for people."""

import datetime
import math
from enum import StrEnum

from broodline.errors import InputError, Problem
from broodline.project.settings import Settings
from broodline.project.text import count, sentence
from broodline.sources.catalog import Source


class Cause(StrEnum):
    OFFLINE = "offline"
    NO_ANSWER = "no answer"
    REFUSED = "refused"
    BUSY = "busy"
    BAD_KEY = "bad key"
    NO_SERIES = "no series"
    UNSOUND = "unsound"
    LOSSES = "losses"


MINUTES_IN_A_DAY = 24 * 60
BECAUSE = {
    Cause.OFFLINE: "this project is set to work offline",
    Cause.NO_ANSWER: "{server} did not answer",
    Cause.REFUSED: "{server} answered with an error",
    Cause.BUSY: "{server} is taking no more requests for now",
    Cause.BAD_KEY: "{server} did not accept your API key",
    Cause.NO_SERIES: "{server} has no daily values of that kind for that gauge",
    Cause.UNSOUND: "{server} sent something other than the expected data",
    Cause.LOSSES: "the new file lacks values that the copy in this project has",
}


class Unavailable(Exception):
    """No copy can be had; the message says what was tried, and any `way_out` what would help."""

    def __init__(self, cause: Cause, tried: str, way_out: str = "") -> None:
        super().__init__(tried)
        self.cause, self.way_out = cause, way_out

    def in_words(self, source: Source) -> str:
        because = BECAUSE[self.cause].format(server=source.server)
        return self.with_way_out(sentence(f"{source.in_words} could not be downloaded, because {because}."))

    def with_way_out(self, text: str) -> str:
        return f"{text} {self.way_out}".rstrip()


def when_to_try_again(seconds: float) -> str:
    """With the time of day, since the message may be read long after."""
    minutes = max(math.ceil(seconds / 60), 1)
    if minutes > MINUTES_IN_A_DAY:
        return f"It asks for a wait of {count(math.ceil(minutes / MINUTES_IN_A_DAY), 'day')}."
    wait = count(minutes, "minute") if minutes < 120 else count(math.ceil(minutes / 60), "hour")
    until = datetime.datetime.now() + datetime.timedelta(minutes=minutes)
    return f"It asks for a wait of {wait}, so try again after {until:%H:%M}."


class NotDownloaded(InputError):
    """Everything that a study could not get, in one message, after any other problems that it has."""

    def __init__(self, missing: dict[Source, Unavailable], settings: Settings, *others: Problem) -> None:
        self.missing = missing
        lines = [
            f"{reason.in_words(source)}\n  {source.name}: {reason}\n  ({source.url})"
            for source, reason in missing.items()
        ]
        again = "Try again"
        if any(reason.cause in (Cause.OFFLINE, Cause.NO_ANSWER) for reason in missing.values()):
            again += " where there is a network, without `offline`"
        ways_out = (
            f"{again}, or take out of the study what needs these files."
            " Copies can also go under those names in a mirror"
            f" ({', '.join(settings.mirrors) or 'none is set'}), or in a folder named by BROODLINE_MIRROR."
            " The simulated study needs no download: --config studies=[example]"
        )
        super().__init__(*others, "\n".join([*lines, ways_out]))
