"""The errors that stop a job. Each message names the cause and is fit to show to a user."""

from collections.abc import Iterable
from difflib import get_close_matches


class DuosError(Exception):
    """The job could not run."""


class InputError(DuosError):
    """A file or option that the user gave cannot be used."""


class PackError(DuosError):
    """The rule pack is faulty."""


class DuosWarning(UserWarning):
    """The job ran, but something about its input deserves a look."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence naming the closest known word, with its leading space; empty if none is close."""
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1)
    return f" Did you mean '{by_lower[close[0]]}'?" if close else ""
