"""Why an outside file could not be had: as a field for programs, and in words for people."""

from enum import StrEnum

from broodline.errors import InputError, Problem
from broodline.project.settings import Settings
from broodline.project.text import sentence
from broodline.sources.catalog import Source


class Cause(StrEnum):
    OFFLINE = "offline"
    NO_ANSWER = "no answer"
    REFUSED = "refused"
    NO_SERIES = "no series"
    UNSOUND = "unsound"
    LOSSES = "losses"


BECAUSE = {
    Cause.OFFLINE: "this project is set to work offline",
    Cause.NO_ANSWER: "{server} did not answer",
    Cause.REFUSED: "{server} answered with an error",
    Cause.NO_SERIES: "{server} has no daily values of that kind for that gauge",
    Cause.UNSOUND: "{server} sent something other than the expected data",
    Cause.LOSSES: "the new file lacks values that the copy in this project has",
}


class Unavailable(Exception):
    """No copy can be had; the message says what was tried."""

    def __init__(self, cause: Cause, tried: str) -> None:
        super().__init__(tried)
        self.cause = cause

    def in_words(self, source: Source) -> str:
        because = BECAUSE[self.cause].format(server=source.server)
        return sentence(f"{source.in_words} could not be downloaded, because {because}.")


class NotDownloaded(InputError):
    """Everything that a study could not get, in one message, after any other problems that it has."""

    def __init__(self, missing: dict[Source, Unavailable], settings: Settings, *others: Problem) -> None:
        self.missing = missing
        lines = [
            f"{reason.in_words(source)}\n  {source.name}: {reason}\n  ({source.url})"
            for source, reason in missing.items()
        ]
        ways_out = (
            "Try again where there is a network, without `offline`, or take out of the study what needs"
            " these files. Copies can also go under those names in a mirror"
            f" ({', '.join(settings.mirrors) or 'none is set'}), or in a folder named by BROODLINE_MIRROR."
            " The simulated study needs no download: --config studies=[example]"
        )
        super().__init__(*others, "\n".join([*lines, ways_out]))
