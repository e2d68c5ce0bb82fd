"""Puts facts to the rules of a dispute or a timeline, and words what they decide."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import finding_steps
from allocator.allocation.look_ups.sources import known
from allocator.allocation.statements import Statement
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.core.facts.disputes import DisputeFact
from allocator.core.months import add_months
from allocator.engine.model import Rule
from allocator.engine.program import Program
from allocator.engine.steps import Facts, Step
from allocator.engine.vocabulary import Undecided, Value

DISPUTES, TIMELINE = "disputes", "timeline"


@dataclass(frozen=True)
class Reason:
    """A rule, cited in the numbering of the statement that speaks for the MPAN."""

    rule: str
    says: str
    source: str
    basis: str


@dataclass(frozen=True)
class JudgedAnswer(Reason):
    decision: str
    question: str
    answer: str
    # The answer by its label.
    words: str = ""


@dataclass(frozen=True)
class Notice(Reason):
    code: str
    level: str
    owner: str
    text: str


def reason(allocator: Allocator, rule: Rule, statement: Statement | None) -> tuple[str, str, str, str]:
    citations = allocator.statements.citations(rule.sources, statement)
    own = [each for each in citations if not each.borrowed] or citations
    first, *others = {each.text: each for each in own}.values()
    further = ((each.title == first.title and each.paragraph) or each.text for each in others)
    return rule.id, rule.says, " and ".join([first.text, *further]), rule.basis


def answers(
    allocator: Allocator, program: Program, facts: Facts, statement: Statement | None
) -> Iterator[JudgedAnswer]:
    """One for each question that arose, in the vocabulary's order."""
    vocabulary, rulings = program.job.vocabulary, program.rulings(facts)
    questions = {each.decides[0]: each for each in program.job.decisions.values() if not each.collects}
    for decision in filter(None, map(questions.get, vocabulary)):
        name = decision.name
        if (ruling := rulings[name]).rules:
            value = facts[decision.decides[0]]
            fact = vocabulary[decision.decides[0]]
            shown, words = ("none", "none") if value is None else (fact.show(value), fact.in_words(value))
            if isinstance(value, Undecided):
                labels = (vocabulary[need].label if need in vocabulary else need for need in value.needs)
                shown, words = (f"undecided without {' and '.join(needs)}" for needs in (value.needs, labels))
            ids, says, sources, bases = zip(*(reason(allocator, rule, statement) for rule in ruling.rules), strict=True)
            cited = "; ".join(dict.fromkeys(sources))
            yield JudgedAnswer(" or ".join(ids), " ".join(says), cited, bases[0], name, decision.question, shown, words)


class Judgement:
    """`given` holds `on`, and the `network.id` and `group` that find the statement. It is all that a replay needs."""

    def __init__(self, allocator: Allocator, job: str, given: Mapping[str, Value | None]) -> None:
        self._allocator, self.job, self.program = allocator, job, _program(allocator, job)
        self.given: Facts = {name: value for name, value in given.items() if value is not None}
        self.on: date = self.given[LookedUp.ON]
        network, group = self.given.get(LookedUp.NETWORK_ID), self.given.get(Decided.GROUP)
        area = allocator.library.distributors.gsp_groups.get(group or "")
        nation = area.nation if area else None
        self.statement = allocator.statements.find(network, group, nation, self.on) if network else None
        found: Facts = {DisputeFact.NATION: nation}
        if self.statement:
            own = self.statement.in_force(network, group, self.on)
            found |= self.statement.facts(self.program.job)
            found |= allocator.statements.doubts(self.statement, network, self.program.job, self.on)
            found |= {LookedUp.STATEMENT_NAME: self.statement.name, LookedUp.STATEMENT_OWN: own}
        self.facts = self.program.run(self.given | found)

    def known(self, name: str) -> Any:
        return known(self.facts.get(name))

    def as_if_on(self, day: date) -> "Judgement":
        return self.told({LookedUp.ON: day})

    def told(self, more: Facts) -> "Judgement":
        return judged(self._allocator, self.job, self.given | more)

    @property
    def answers(self) -> list[JudgedAnswer]:
        return list(answers(self._allocator, self.program, self.facts, self.statement))

    @property
    def notices(self) -> list[Notice]:
        """The worst first."""
        return [
            Notice(*reason(self._allocator, each.rule, self.statement), each.code, each.level, each.owner, each.text)
            for each in self.facts["_findings"]
        ]


def judged(allocator: Allocator, job: str, given: Mapping[str, Value | None]) -> Judgement:
    """Like requests share one judgement, which must therefore not be changed."""
    return _judged(allocator, job, tuple(given.items()))


@lru_cache(maxsize=1024)
def _judged(allocator: Allocator, job: str, given: tuple[tuple[str, Value | None], ...]) -> Judgement:
    return Judgement(allocator, job, dict(given))


@lru_cache(maxsize=8)
def _program(allocator: Allocator, name: str) -> Program:
    job = allocator.pack.job(name)
    limit = Step("the calendar", (LookedUp.ON, DisputeFact.LIMIT_MONTHS), (DisputeFact.LIMIT_DAY,), _limit_day)
    return Program(job, [limit] * (name == DISPUTES) + finding_steps(job, allocator.codes))


def _limit_day(on: date, months: Any) -> tuple[Any]:
    return (add_months(on, -round(months)) if isinstance(months, float) else months,)
