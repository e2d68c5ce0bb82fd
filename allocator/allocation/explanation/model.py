"""The parts of an explanation."""

from dataclasses import asdict, dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from allocator.allocation.explanation.brief import Brief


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
    # The name and the value as a person reads them.
    label: str = ""
    words: str = ""


@dataclass(frozen=True)
class Assumption:
    """A blank that the rules filled, and so could not check."""

    fact: str
    words: str
    # Otherwise there was nothing to go by.
    from_llfc: bool


@dataclass(frozen=True)
class CitedRule:
    id: str
    says: str
    source: str
    # statement, reading (ours) or unverified.
    basis: str
    # For a rule that decided, its conditions with the actual values. For a near miss, what kept it from deciding.
    because: tuple[str, ...]
    # The source in short: the cited statement's paragraphs need no title.
    paragraphs: str = ""
    # Those of `because` that hold a figure against its limits.
    limits: tuple[str, ...] = ()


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
    # Among the few that decided the result, 1 is the most telling. The short form gives only these.
    rank: int | None = None


@dataclass(frozen=True)
class ExplainedFinding:
    code: str
    level: str
    owner: str
    text: str
    rule: CitedRule
    # The two parts of `text`.
    problem: str = ""
    remedy: str = ""
    # The columns that the remedy asks for.
    asks: tuple[str, ...] = ()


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
    # `change`, with labels in place of the column's name and values.
    words: str = ""


@dataclass(frozen=True)
class Question:
    fact: str
    means: str
    # needed (no result without it), checks (would test the registered LLFC), llfc (would narrow the LLFC),
    # pounds (would price it), assumed, or could_change.
    why: str
    label: str = ""


@dataclass(frozen=True)
class Pricing:
    """What a reader must know of the result's pounds."""

    # The tariff that is paid and the correct one have different unit rates, which `yearly_units_gbp` counts.
    other_unit_rates: bool = False
    # What is paid is the default tariff, whatever the registered LLFC stands for.
    on_default: bool = False
    # `yearly_review_gbp` rests on a doubtful reading, and not on the current figure's band.
    doubtful: bool = False
    # Why there is no `yearly_gbp`.
    lacking: str | None = None
    # The site's transmission residual for a year, on the correct tariff. It is no part of `yearly_gbp`.
    transmission_gbp: Decimal | None = None


@dataclass(frozen=True)
class Explanation:
    """Public: `mpan`, `on`, `result`, `to_dict`, and the short form that `str` gives."""

    mpan: str
    on: date
    # The columns of `duos check`.
    result: dict[str, Any]
    statement: Authority | None = None
    facts: tuple[UsedFact, ...] = ()
    steps: tuple[Answer, ...] = ()
    findings: tuple[ExplainedFinding, ...] = ()
    figures: tuple[Published, ...] = ()
    changes: tuple[Change, ...] = ()
    questions: tuple[Question, ...] = ()
    # Where the decision came from, and anything else that the reader must know.
    notes: tuple[str, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    # The correct tariff's fixed and capacity charges for a year.
    yearly_gbp: Decimal | None = None
    pricing: Pricing = Pricing()
    # The kind of tariff, which may be known when its band is not.
    kind: str | None = None

    @cached_property
    def brief(self) -> Brief:
        """The short form, which every front end shows."""
        from allocator.allocation.explanation.briefing import brief_of

        return brief_of(self)

    @cached_property
    def summary(self) -> Brief:
        """The answer, its pounds, what was assumed and the next steps, with nothing left out for space."""
        from allocator.allocation.explanation.briefing import summary_of

        return summary_of(self)

    def __str__(self) -> str:
        return str(self.brief)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"brief": asdict(self.brief)}
