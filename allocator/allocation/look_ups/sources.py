"""What look-ups draw on, and what they have in common."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from allocator.allocation.statements import Statements
from allocator.allocation.tariff_index import Meaning, TariffIndex, index_of
from allocator.core.facts.allocation import Input
from allocator.core.facts.meanings import MeaningFact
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

    def borrowed(self, distributor: str, llfc: str, on: date) -> dict[str, tuple[Meaning, ...]]:
        """By group with no schedule in force, what the nearest year's schedule that prints a code says of it."""
        # An earlier pack has no rule to say that another year spoke.
        if not self.declared(MeaningFact.BORROWED_YEAR):
            return {}
        mdd, catalogue, found = self.library.mdd(distributor), self.library.catalogue, {}
        for group, schedules in self.library.neighbours(distributor, on).items():
            for schedule in schedules:
                edition, meanings = schedule.edition, self.index(schedule).by_llfc(llfc)
                in_use = all(each.id is None or catalogue.in_use(each.id.kind, on) for each in meanings)
                if meanings and in_use and mdd.same_life(llfc, on, edition.effective_from, edition.effective_to):
                    # A code that was closed later may still have been open on the day.
                    state = "open" if edition.effective_from > on else None
                    found[group] = tuple(
                        each._replace(state=state or each.state, priced=None, borrowed_from=edition)
                        for each in meanings
                    )
                    break
        return found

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
