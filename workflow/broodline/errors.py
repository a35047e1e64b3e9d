"""Errors that are the user's to fix, and a way to report them all at once."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

MOST_LISTED = 60


class InputError(Exception):
    """One or more problems, each naming the place, the cause and the way out."""

    def __init__(self, *problems: str) -> None:
        """Keep the problems in `problems`, without repeats.

        Args:
            *problems: A message for each.
        """
        super().__init__(*problems)
        self.problems = list(dict.fromkeys(problems))

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        lines = [f"- {problem}" for problem in self.problems[:MOST_LISTED]]
        if len(self.problems) > MOST_LISTED:
            lines.append(f"- and {len(self.problems) - MOST_LISTED} more")
        return "\n".join([f"{len(self.problems)} problems:", *lines])


class Problems(list[str]):
    """Problems found so far, kept so that checking can go on."""

    @contextmanager
    def gather(self, place: str = "") -> Iterator[None]:
        """Record an InputError raised in the block, with its `place` in front, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.extend(place + problem for problem in error.problems)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self)


def suggest(word: object, choices: Iterable[str]) -> str:
    """A sentence that points from a misspelt word to the right one, or lists the choices."""
    known = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(str(word).casefold(), known, n=1)
    if close:
        return f'Did you mean "{known[close[0]]}"?'
    return f"Choose from: {', '.join(known.values())}." if known else "There are none to choose from."
