"""The nearest changes that would alter a result, found by deciding again with one fact changed."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.model import Change, Question
from allocator.allocation.explanation.origins import assumed_names
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.change_dates import ChangeDates
from allocator.allocation.what_if import changed, rest_of_site
from allocator.allocation.yearly import capacity_fact, yearly_rates
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.words import listed
from allocator.engine import conditions
from allocator.engine.vocabulary import Fact, Value, show
from allocator.engine.words import stated

_LOOK_AHEAD = timedelta(days=400)
# Long enough ago for evidence to count, whatever the day of the month.
_A_WHILE = timedelta(days=32)
_KEY_FACTS = (
    LookedUp.TARIFF_KIND,
    LookedUp.CHARGED_TARIFF,
    Decided.BAND,
    Decided.RESIDUAL,
    Decided.EXEMPTION,
    Decided.CHARGED_TO,
)
_SUBSTANCE = (Decided.KIND, Decided.TARIFF_BAND, Decided.CHARGED_KIND, Decided.EXEMPTION)
# These say which supply it is, and to change one is to ask about another.
_FIXED = (Input.EFFECTIVE_FROM, Input.GSP_GROUP, Input.PRIVATE_NETWORK, Input.EFFECTIVE_TO)
_FIGURES = {False: (Input.MIC_KVA, Input.BAND_BASIS_KVA), True: (Input.ANNUAL_KWH, Input.BAND_BASIS_KWH)}


def nearest_changes(allocator: Allocator, allocation: Allocation) -> tuple[Change, ...]:
    if allocation.known(Decided.DECIDABLE) is not True:
        return ()
    trials = _Trials(allocator, allocation)
    found = list(trials.later())
    for fact in _telling_facts(allocator):
        found += trials.numbers(fact) if fact.type == "number" else trials.values(fact)
    return tuple(found)


def open_questions(allocator: Allocator, allocation: Allocation, changes: tuple[Change, ...]) -> tuple[Question, ...]:
    facts = allocation.facts
    could_change = [change.fact for change in changes]
    vocabulary, rates = allocator.labelled, yearly_rates(allocation.correct, allocation.on)
    asked = {
        "needed": [name.removeprefix("site.") for name in facts["_needs"]],
        "checks": [allocation.known(Decided.WOULD_CHECK), *_band_tests(allocation)],
        "llfc": [facts[LookedUp.OFFER_QUESTION]] if allocation.known(Decided.LLFC_STATUS) == "ambiguous" else [],
        "pounds": [capacity_fact(allocation.known(Decided.SUPPLY_DIRECTION))] if rates and rates.per_kva else [],
        "assumed": [name for name in assumed_names(allocation) if name in could_change],
        "could_change": could_change,
    }
    questions: dict[str, Question] = {}
    for why, names in asked.items():
        for fact in (vocabulary[name] for name in names if name in vocabulary):
            if fact.origin == "input" and fact.name not in allocation.row.facts:
                questions.setdefault(fact.name, Question(fact.name, fact.means, why, fact.label))
    return tuple(questions.values())


def _band_tests(allocation: Allocation) -> list[str]:
    """The current figure can only cast doubt on a band. The one that the site was banded on settles it."""
    if allocation.known(Decided.BAND_SOURCE) != "registered" or allocation.known(Decided.WOULD_CHECK):
        return []
    current, basis = _FIGURES[allocation.known(Decided.BAND_GROUP) == "no_mic"]
    if allocation.known(Decided.INDICATIVE_BAND) is None:
        return [current]
    return [basis] * (allocation.known(Decided.INDICATIVE_BAND) != allocation.known(Decided.BAND))


def _telling_facts(allocator: Allocator) -> list[Fact]:
    """The inputs that a decision reads, itself or through a count: numbers, then dates, flags and choices."""
    decisions = [decision for decision in allocator.program.job.decisions.values() if not decision.collects]
    read = {name for decision in decisions for name in (*decision.tests, *decision.copies)}
    read |= {count.since for name in read if (count := allocator.vocabulary[name].count)}
    inputs = [each for each in allocator.labelled.values() if each.origin == "input" and each.name in read]
    free = [each for each in inputs if each.name not in _FIXED]
    return [each for kind in ("number", "date", "flag", "choice") for each in free if each.type == kind]


class _Trials:
    def __init__(self, allocator: Allocator, allocation: Allocation) -> None:
        self._allocator, self._now, self._vocabulary = allocator, allocation, allocator.labelled
        # The allocation may have facts from its record, or from other rows, which a trial must not inherit.
        self._afresh = allocator.decide(allocation.row, allocation.on, allocation.mode)

    def later(self) -> Iterator[Change]:
        now, on = self._now, self._vocabulary[LookedUp.ON]
        for day in ChangeDates(self._allocator, now.on, now.on + _LOOK_AHEAD).of(now.facts):
            then = self._allocator.decide(now.row, day, now.mode)
            # Schedules word the same tariff differently from year to year.
            if then.known(Decided.KIND) and _key(then, _SUBSTANCE) != _key(now, _SUBSTANCE):
                typed, words = (f"from {each}, with these facts" for each in (day, on.in_words(day)))
                yield self._change(on, typed, words, day, then)
                return

    def numbers(self, fact: Fact) -> Iterator[Change]:
        """The ranges next to the present value, or all of them where it is blank."""
        now, given = self._now, self._now.row.facts.get(fact.name)
        edges = conditions.edges(self._allocator.program.job.tests_of(fact.name), now.on)
        # The limits are those of the site's total.
        if rest := rest_of_site(now.row, fact.name):
            edges = [round(edge - rest, 6) for edge in edges if edge > rest]
        if not edges or all(_key(self._with(fact, end)) == _key(now) for end in (edges[0], edges[-1] + 1)):
            return
        tried = [(value, self._with(fact, value)) for value in (*edges, edges[-1] + 1)]
        ranges, low = [], None
        for _, group in groupby(tried, key=lambda each: _key(each[1])):
            members = list(group)
            high = members[-1][0] if members[-1] is not tried[-1] else None
            ranges.append((low, high, members[-1][1]))
            low = high
        if isinstance(given, float):
            own = next(n for n, (_, high, _) in enumerate(ranges) if high is None or given <= high)
            ranges = ranges[max(own - 1, 0) : own + 2]
        for low, high, then in ranges:
            if self._differs(then):
                limits = [f"above {show(low)}"] * (low is not None) + [f"at most {show(high)}"] * (high is not None)
                span = f"{' and '.join(limits) or 'given'} {fact.unit}".strip()
                yield self._change(fact, f"{fact.name} {span}", f"{fact.label} {span}", then.row.facts[fact.name], then)

    def values(self, fact: Fact) -> Iterator[Change]:
        given = self._now.row.facts.get(fact.name)
        if fact.type == "date":
            for day in (self._now.on, self._now.on - _A_WHILE) if given is None else ():
                if self._differs(then := self._with(fact, day)):
                    yield self._change(fact, f"{fact.name} = {day}", stated(fact, day), day, then)
                    break
            return
        candidates: tuple[Value, ...] = (True, False) if fact.type == "flag" else fact.values
        outcomes: dict[tuple[object, ...], list[tuple[Value, Allocation]]] = {}
        for value in candidates:
            if value != given and self._differs(then := self._with(fact, value)):
                outcomes.setdefault(_key(then), []).append((value, then))
        for alike in outcomes.values():
            values = [value for value, _ in alike]
            words = stated(fact, values[0]) if len(values) == 1 else f"{fact.label}: {listed(map(show, values))}"
            yield self._change(fact, f"{fact.name} = {' or '.join(map(show, values))}", words, *alike[0])

    def _change(self, tried: Fact, typed: str, words: str, value: Value, then: Allocation) -> Change:
        """`typed` puts the change by the column's name, and `value` is one that makes it."""
        result, now = then.result, self._now
        same_flow = then.known(Decided.SUPPLY_DIRECTION) == now.known(Decided.SUPPLY_DIRECTION) and then.on == now.on
        yearly_change = now.yearly_change_to(then.charged) if same_flow else None
        tariff = then.known(LookedUp.TARIFF_KIND)
        details = [
            stated(self._vocabulary[fact], then.known(fact))
            for fact in (Decided.RESIDUAL, Decided.BAND, Decided.EXEMPTION, Decided.CHARGED_TO)
            if then.known(fact) not in (None, now.known(fact)) and tariff == now.known(LookedUp.TARIFF_KIND)
        ]
        details += ["an invalid combination"] * bool(then.known(Decided.ON_DEFAULT))
        details += [f"LLFC {result['llfc']}"] * bool(result["llfc"])
        details += [f"needs the {self._vocabulary[name].label}" for name in then.facts["_needs"][:1]]
        if yearly_change and then.known(Decided.CHARGED_KIND) != now.known(Decided.CHARGED_KIND):
            details.append("other unit rates")
        outcome = ", ".join((tariff, *details))
        return Change(tried.name, typed, show(value), tariff, result["llfc"], outcome, yearly_change or None, words)

    def _with(self, fact: Fact, value: Value) -> Allocation:
        return self._allocator.decide_like(self._afresh, changed(self._now.row, {fact.name: value}))

    def _differs(self, then: Allocation) -> bool:
        return then.known(LookedUp.TARIFF_KIND) is not None and _key(then) != _key(self._now)


def _key(allocation: Allocation, facts: tuple[str, ...] = _KEY_FACTS) -> tuple[object, ...]:
    return tuple(map(allocation.known, facts))
