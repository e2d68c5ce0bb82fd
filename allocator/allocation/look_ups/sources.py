"""What look-ups draw on, and what they have in common."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from allocator.allocation.statements import Statements
from allocator.allocation.tariff_index import TariffIndex, index_of
from allocator.core.facts.allocation import Input
from allocator.engine.model import Job
from allocator.engine.vocabulary import Undecided
from allocator.reference.library import Library
from allocator.reference.schedule import Schedule

T = TypeVar("T")
COMBINATION = (Input.PROFILE_CLASS, Input.MTC, Input.SSC)


@dataclass(frozen=True)
class Sources:
    job: Job
    library: Library
    statements: Statements

    def index(self, schedule: Schedule) -> TariffIndex:
        return index_of(schedule, self.library.catalogue)

    def label(self, name: str) -> str:
        return self.job.vocabulary[name].label if name in self.job.vocabulary else name

    def declared(self, *names: str) -> tuple[str, ...]:
        """Those that the pack has. One from an earlier release lacks the newer facts."""
        return tuple(name for name in names if name in self.job.vocabulary)

    def names(self, prefix: str) -> tuple[str, ...]:
        return tuple(name for name in self.job.vocabulary if name.startswith(prefix))


def known(value: Any) -> Any:
    return None if isinstance(value, Undecided) else value


def copied(value: T) -> tuple[T]:
    return (value,)


def first_undecided(*values: object) -> Undecided | None:
    return next((value for value in values if isinstance(value, Undecided)), None)


def agreed(values: Iterable[T]) -> T | None:
    """The one value that they all have."""
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None
