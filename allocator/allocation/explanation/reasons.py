"""The rules that decided, with the actual values, and those that nearly did."""

from dataclasses import replace
from datetime import date

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.model import Answer, CitedRule, ExplainedFinding
from allocator.allocation.look_ups.gaps import ASSUMED
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import Decided, Input
from allocator.core.facts.banding import Banded
from allocator.core.words import listed
from allocator.engine.conditions import OneOf, Test, Within, limit_on
from allocator.engine.model import Decision, Rule, SameAs
from allocator.engine.parameters import OWN_SOURCE
from allocator.engine.steps import ruling_name
from allocator.engine.vocabulary import Fact, Undecided
from allocator.engine.words import comparison, stated

_MOST_NEAR_MISSES = 2
# The decided facts that answer a user's question, in reading order. The rest prepare for them.
_MAIN = (
    *(Decided.BILLING, Decided.METHODOLOGY, Decided.KIND_WITH_BANDS, Decided.KIND_BEFORE_BANDS),
    *(Decided.NFD, Decided.BACKUP, Decided.RESIDUAL, Decided.INDICATIVE_BAND, Decided.BASIS_BAND),
    *(Banded.LOWEST_BAND, Banded.HISTORY_BAND, Decided.BAND),
    *(Decided.COMBINATION, Decided.CHARGED_BOUNDARY, Decided.LLFC_STATUS, Decided.EXEMPTION, Decided.CHARGED_TO),
)
# These are blank where nothing is claimed, and the answer is then no.
_CLAIMS = (Decided.NFD, Decided.BACKUP, Decided.EXEMPTION)
_BASES = {"reading": "our reading", "convention": "our convention", "unverified": "unverified"}


def _position(decision: Decision) -> int:
    return min((_MAIN.index(name) for name in decision.decides if name in _MAIN), default=len(_MAIN))


def _ranks(allocation: Allocation) -> dict[str, int]:
    """The decided facts that made the result what it is. An ordinary answer, such as CDCM, is no reason."""
    known = allocation.known
    source, residual = known(Decided.BAND_SOURCE), known(Decided.RESIDUAL)
    worked_out = source == "basis" and known(Decided.BASIS_BAND) is None
    of_history = known(Banded.HISTORY_BAND) is not None
    doubts_registered = source == "registered" and of_history and known(Banded.HISTORY_BAND) != known(Decided.BAND)
    ranks = {
        Decided.KIND_WITH_BANDS: 1,
        Decided.KIND_BEFORE_BANDS: 1,
        Decided.BILLING: 2 * (known(Decided.ASSUMED_BILLING) is not True and known(Decided.METHODOLOGY) != "EDCM"),
        Decided.METHODOLOGY: 1 * (known(Decided.METHODOLOGY) == "EDCM"),
        Decided.NFD: 1,
        Decided.BACKUP: 1,
        Decided.RESIDUAL: 1 * (residual not in ("banded", Input.DOMESTIC, "none")),
        Decided.BASIS_BAND: 1 * (source == "basis"),
        Decided.INDICATIVE_BAND: 1 * (source in ("registered", "indicative") or (worked_out and not of_history)),
        Banded.LOWEST_BAND: 1 * (of_history and (source == "history" or worked_out)) or 2 * doubts_registered,
        Decided.BAND: 1 if source == "published" else 2 * (source in ("registered", "history") or worked_out),
        Decided.ON_DEFAULT: 1 * (known(Decided.ON_DEFAULT) is True),
        Decided.EXEMPTION: 2,
        Decided.CHARGED_TO: 2,
    }
    return {name: rank for name, rank in ranks.items() if rank and known(name) is not None}


class Reasons:
    def __init__(self, allocator: Allocator, allocation: Allocation) -> None:
        self._allocator, self._allocation = allocator, allocation
        self._facts, self._on = allocation.facts, allocation.on
        self._vocabulary, self._ranks = allocator.labelled, _ranks(allocation)

    def steps(self) -> tuple[Answer, ...]:
        program = self._allocator.program
        decisions = sorted((program.job.decisions[name] for name in program.order), key=_position)
        return tuple(filter(None, (self._answer(each) for each in decisions if not each.collects)))

    def findings(self) -> tuple[ExplainedFinding, ...]:
        return tuple(
            ExplainedFinding(code, level, owner, text, self._won(rule), problem, remedy, rule.finding.asks)
            for rule, code, level, owner, text, problem, remedy in self._allocation.findings
            if rule.finding
        )

    def _answer(self, decision: Decision) -> Answer | None:
        """None where the question does not arise, or only waits on a blank that an earlier one asks for."""
        rules = self._facts[ruling_name(decision.name)].rules
        values = {name: self._facts[name] for name in decision.decides if self._facts[name] is not None}
        decided = {name: value for name, value in values.items() if not isinstance(value, Undecided)}
        waiting = any(isinstance(self._facts.get(name), Undecided) for name in decision.tests)
        if not decided and (waiting or not (rules or values)):
            return None
        main = any(name in _MAIN for name in values) or decided.get(Decided.ON_DEFAULT) is True
        needs = [need for name, value in values.items() if name not in decided for need in value.needs]
        # The first fact is what the question asks, so it needs no label. An LLFC comes before how it was found.
        asked = self._vocabulary[decision.decides[0]]
        phrases = (
            _phrase(self._vocabulary[name], decided[name], name in (asked.name, Decided.CORRECT_LLFC))
            for name in sorted(decided, key=lambda name: name == Decided.LLFC_STATUS)
        )
        words = list(filter(None, phrases))
        if needs and (not decided or any(name in _MAIN for name in values.keys() - decided.keys())):
            words.append(f"undecided without the {listed(dict.fromkeys(map(self._label, needs)), 'and')}")
        near = self._near_misses(decision, rules[0]) if len(rules) == 1 and main else ()
        cited = tuple(map(self._won, rules)) if decided or len(rules) == 1 else ()
        answer = ", ".join(words) or ("no" if asked.type == "flag" or asked.name in _CLAIMS else "none")
        rank = min(filter(None, map(self._ranks.get, decided)), default=None) if len(cited) == 1 else None
        return Answer(decision.name, decision.question, answer[0].upper() + answer[1:], cited, near, main, rank)

    def _label(self, name: str) -> str:
        return self._vocabulary[name].label if name in self._vocabulary else name

    def _won(self, rule: Rule) -> CitedRule:
        copied = [each.fact for each in rule.outcomes if isinstance(each, SameAs)]
        tested = {test.fact for test in rule.tests}
        because = [self._holds(test) for test in rule.tests]
        because += [self._is(name) for name in copied if name not in tested and self._facts.get(name) is not None]
        figures = (test for test in rule.tests if isinstance(test, Within) and self._vocabulary[test.fact].unit)
        limits = tuple(
            f"{self._value(test)} is {self._limits(test)}"
            for test in figures
            if test.parameters and self._allocation.known(test.fact) is not None
        )
        return replace(self._cited(rule, because), limits=limits)

    def _near_misses(self, decision: Decision, winner: Rule) -> tuple[CitedRule, ...]:
        """Those that one condition kept out, limits first and the nearest first; then those that were overridden."""
        ranked: list[tuple[tuple[int, float], CitedRule]] = []
        for rule in decision.rules:
            failed = [test for test in rule.tests if not self._passes(test)]
            if rule is winner or len(failed) > 1 or not rule.tests:
                continue
            if not failed:
                ranked.append(((1, 0), self._cited(rule, ["the rule that decided overrides it"])))
            elif isinstance(failed[0], Within) and self._allocation.known(failed[0].fact) is not None:
                ranked.append(((0, self._distance(failed[0])), self._cited(rule, [self._fails(failed[0])])))
            elif not any(isinstance(test, Within) for test in rule.tests):
                rank = 2 if winner.id in decision.beats[rule.id] else 3
                ranked.append(((rank, -len(rule.tests)), self._cited(rule, [self._fails(failed[0])])))
        return tuple(cited for _, cited in sorted(ranked, key=lambda each: each[0])[:_MOST_NEAR_MISSES])

    def _cited(self, rule: Rule, because: list[str]) -> CitedRule:
        statements, statement = self._allocator.statements, self._allocation.statement
        limits = (each.entry(self._on) for test in rule.tests if isinstance(test, Within) for each in test.parameters)
        sources = dict.fromkeys((*rule.sources, *(entry.source for entry in limits if entry)))
        cited = statements.citations(tuple(sources), statement)
        words = dict.fromkeys(f"{each.text} (another statement)" if each.borrowed else each.text for each in cited)
        own = statements.citations(tuple(each for each in rule.sources if each != OWN_SOURCE), statement)
        numbers = [each.paragraph for each in own if statement and each.title == statement.name and each.paragraph]
        in_short = ", ".join(dict.fromkeys(numbers or [each.text for each in own[:1]]))
        paragraphs = "; ".join(filter(None, (in_short, _BASES.get(rule.basis))))
        return CitedRule(rule.id, rule.says, "; ".join(words), rule.basis, tuple(because), paragraphs)

    def _passes(self, test: Test) -> bool:
        value = self._facts.get(test.fact)
        return not isinstance(value, Undecided) and test.passes(value, self._on)

    def _is(self, name: str) -> str:
        return stated(self._vocabulary[name], self._facts.get(name))

    def _holds(self, test: Test) -> str:
        if isinstance(test, OneOf) or self._allocation.known(test.fact) is None:
            return self._is(test.fact)
        return f"{self._label(test.fact)}: {self._value(test)} is {self._limits(test)}"

    def _fails(self, test: Test) -> str:
        if isinstance(test, Within):
            return f"{self._label(test.fact)}: {self._value(test)} is not {self._limits(test, failing=True)}"
        return self._is(test.fact)

    def _value(self, test: Within) -> str:
        return self._vocabulary[test.fact].in_words(self._facts[test.fact])

    def _limits(self, test: Within, failing: bool = False) -> str:
        parts = (Within(test.fact, (limit,)) for limit in test.limits)
        shown = (part.limits[0] for part in parts if not (failing and self._passes(part)))
        bare = replace(self._vocabulary[test.fact], unit="")
        phrases = (f"{comparison(word, bare)} {bare.in_words(limit_on(limit, self._on))}" for word, limit in shown)
        return " and ".join(phrases)

    def _distance(self, test: Within) -> float:
        edges = (limit_on(limit, self._on) for _, limit in test.limits)
        gaps = (abs(_number(edge) - _number(self._facts[test.fact])) for edge in edges if edge is not None)
        return min(gaps, default=0)


def _number(value: float | date) -> float:
    return value.toordinal() if isinstance(value, date) else value


def _phrase(fact: Fact, value: object, asked: bool) -> str:
    if fact.name.startswith(ASSUMED):
        return "taken from the LLFC" * (value is True)
    if fact.name == Decided.BAND_SOURCE:
        return f"from {fact.in_words(value)}"
    if asked or fact.labels:
        return fact.in_words(value)
    return fact.label * value if isinstance(value, bool) else f"{fact.label} {fact.in_words(value)}"
