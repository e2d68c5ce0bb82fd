"""The parts of an explanation."""

from dataclasses import asdict, dataclass
from datetime import date
from decimal import Decimal
from typing import Any


@dataclass(frozen=True)
class Authority:
    """The statement that is cited. Unless it is `in_force`, it is only the nearest one held."""

    name: str
    title: str
    in_force: bool
    notes: tuple[str, ...]


@dataclass(frozen=True)
class UsedFact:
    name: str
    value: str
    origin: str
    # Only where it differs from the value.
    typed: str | None = None


@dataclass(frozen=True)
class CitedRule:
    id: str
    says: str
    source: str
    # statement, reading (ours) or unverified.
    basis: str
    # For a rule that decided, its conditions with the actual values. For a near miss, what kept it from deciding.
    because: tuple[str, ...]


@dataclass(frozen=True)
class Answer:
    decision: str
    question: str
    answer: str
    # Several only where a blank left open which one decides.
    rules: tuple[CitedRule, ...]
    near_misses: tuple[CitedRule, ...]
    # The others prepare facts for these.
    main: bool


@dataclass(frozen=True)
class Found:
    code: str
    level: str
    owner: str
    text: str
    rule: CitedRule


@dataclass(frozen=True)
class Figure:
    name: str
    value: str
    # The file, sheet and cell, or the statement's table.
    place: str
    doubt: str | None = None


@dataclass(frozen=True)
class Published:
    """A row of the published data."""

    role: str
    name: str
    place: str
    figures: tuple[Figure, ...]
    doubt: str | None = None


@dataclass(frozen=True)
class Change:
    """One fact, or the day, changed alone."""

    fact: str
    change: str
    # A value that makes the change, as a portfolio would hold it.
    value: str
    tariff: str
    llfc: str | None
    outcome: str
    yearly_difference_gbp: Decimal | None


@dataclass(frozen=True)
class Question:
    fact: str
    means: str
    # needed (no result without it), llfc (would narrow the LLFC), assumed, or could_change.
    why: str


@dataclass(frozen=True)
class Explanation:
    """Public: `mpan`, `on`, `result` and `to_dict`."""

    mpan: str
    on: date
    # The columns of `duos check`.
    result: dict[str, Any]
    statement: Authority | None = None
    facts: tuple[UsedFact, ...] = ()
    steps: tuple[Answer, ...] = ()
    findings: tuple[Found, ...] = ()
    figures: tuple[Published, ...] = ()
    changes: tuple[Change, ...] = ()
    questions: tuple[Question, ...] = ()
    # Where the decision came from, and anything else that the reader must know.
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
