"""An error's message that keeps the place and kind of each fault, so that lint never has to read its words."""

from collections.abc import Iterable

from allocator.core.errors import DuosError
from allocator.engine.proof.faults import Fault

# The keys and positions that lead to a value in a document.
Where = tuple[str | int, ...]


class _Message(str):
    faults: list[Fault]


def message_of(faults: Iterable[Fault]) -> str:
    """One fault on each line. Raise any error with it, and `faults_in` gives them back."""
    faults = list(faults)
    message = _Message("\n".join(": ".join(filter(None, (each.place, each.problem))) for each in faults))
    message.faults = faults
    return message


def placed(place: str, problem: str, about_source: bool = False) -> str:
    """The message for one fault. `place` is a file, or file:line."""
    if about_source:
        fix = "Cite statement#paragraph, or a name from sources.yaml."
        return message_of([Fault("missing-source", place, problem, fix)])
    return message_of([Fault("invalid", place, problem)])


def faults_in(error: DuosError) -> list[Fault]:
    return error.args[0].faults if isinstance(error.args[0], _Message) else [Fault("invalid", "", str(error))]
