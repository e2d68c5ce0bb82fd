"""Finds the rule that is responsible for a difference between two allocations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.statements import OPTION
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import LookedUp
from allocator.engine.conditions import Test, Within
from allocator.engine.model import Decision, Rule, SameAs
from allocator.engine.parameters import Parameter
from allocator.engine.steps import ruling_name
from allocator.engine.vocabulary import Undecided, show
from allocator.engine.words import conditions, results

Facts = Mapping[str, Any]
Rules = tuple[Rule, ...]


@dataclass(frozen=True)
class PackOnDay:
    """One of the two things compared."""

    allocator: Allocator
    on: date


class Cause(NamedTuple):
    rule: str
    because: str
    rule_before: str
    rule_after: str
    # The only reason is that one day has no schedule, so the MPAN may not move at all.
    lacks_schedule: bool


class Causes:
    """Follows a difference back through the decisions, to the first that differs for a reason of its own."""

    def __init__(self, old: PackOnDay, new: PackOnDay) -> None:
        self._sides = old, new
        self._jobs = old.allocator.program.job, new.allocator.program.job
        self._vocabulary = {**self._jobs[0].vocabulary, **self._jobs[1].vocabulary}
        self._decisions = {**self._jobs[0].decisions, **self._jobs[1].decisions}
        self._decider = {fact: each for job in self._jobs for each in job.decisions.values() for fact in each.decides}
        before, after = map(_wordings, self._sides)
        self._edits = dict.fromkeys(before, "is removed") | dict.fromkeys(after, "is new")
        self._edits |= {id: "is edited" * (before[id] != after[id]) for id in before if id in after}

    def of_fact(self, name: str, old: Facts, new: Facts, row_changed: bool) -> Cause:
        decision, seen = self._decider[name], set()
        while decision not in seen:
            seen.add(decision)
            decision = next(self._upstream(decision, old, new), decision)
        return self._cause(decision, self._rules(decision, old), self._rules(decision, new), old, new, row_changed)

    def of_findings(self, old: Facts, new: Facts) -> Cause | None:
        for decision in (each for each in self._decisions.values() if each.collects):
            before, after = self._rules(decision, old), self._rules(decision, new)
            lost, gained = _only(before, after), _only(after, before)
            if lost or gained:
                return self._cause(decision, lost, gained, old, new, False)
        return None

    def _rules(self, decision: Decision, facts: Facts) -> Rules:
        ruling = facts.get(ruling_name(decision.name))
        return ruling.rules if ruling else ()

    def _upstream(self, decision: Decision, old: Facts, new: Facts) -> Iterator[Decision]:
        """The decisions whose changed results this one's winners test differently, or copy."""
        rules = (*self._rules(decision, old), *self._rules(decision, new))
        tests = (*decision.applies_when, *(test for rule in rules for test in rule.tests))
        names = [test.fact for test in tests if self._flips(test, old, new)]
        if len({rule.id for rule in rules}) == 1:
            names += [each.fact for rule in rules for each in rule.outcomes if isinstance(each, SameAs)]
        for name in (side for each in names for side in self._vocabulary[each].same or (each,)):
            if name in self._decider and self._differs(name, old, new):
                yield self._decider[name]

    def _flips(self, test: Test, old: Facts, new: Facts) -> bool:
        values, on = (old.get(test.fact), new.get(test.fact)), self._sides[1].on
        if self._vocabulary[test.fact].ordered or any(isinstance(value, Undecided) for value in values):
            return True
        return test.passes(values[0], on) != test.passes(values[1], on)

    def _differs(self, name: str, old: Facts, new: Facts) -> bool:
        # A batch keeps numbers only as far as its own limits tell them apart, so they are compared by their rules.
        key = ruling_name(self._decider[name].name) if self._vocabulary[name].ordered else name
        return str(old.get(key)) != str(new.get(key))

    def _cause(
        self, decision: Decision, before: Rules, after: Rules, old: Facts, new: Facts, row_changed: bool
    ) -> Cause:
        rules = (*after, *before)
        edited = next((rule for rule in rules if self._edits[rule.id]), None)
        reasons = [f"{edited.id} {self._edits[edited.id]}"] if edited else []
        reasons += ["another row is in force"] * row_changed
        tests = [*decision.applies_when, *(test for rule in rules for test in rule.tests)]
        read = [test.fact for test in tests] + [o.fact for r in rules for o in r.outcomes if isinstance(o, SameAs)]
        reasons += self._parameters(tests, rules)
        for name in dict.fromkeys(read):
            if name.startswith(OPTION) and old.get(name) != new.get(name):
                reasons.append(f"{name} goes from {show(old.get(name))} to {show(new.get(name))}")
        responsible = edited.id if edited else _ids(after or before) or decision.name
        because, lacks_schedule = ("; ".join(reasons), False) if reasons else self._otherwise(read, old, new)
        return Cause(responsible, because, _ids(before), _ids(after), lacks_schedule)

    def _parameters(self, tests: list[Test], rules: Rules) -> Iterator[str]:
        used = [parameter for test in tests if isinstance(test, Within) for parameter in test.parameters]
        used += [outcome for rule in rules for outcome in rule.outcomes if isinstance(outcome, Parameter)]
        names = [parameter.name for parameter in used]
        # Neighbouring bands share one limit, and that is the one crossed.
        shared = [name for name in names if names.count(name) > 1] or names
        for name in dict.fromkeys(shared):
            old, new = (
                job.parameters[name].value(side.on) if name in job.parameters else None
                for job, side in zip(self._jobs, self._sides, strict=True)
            )
            if old != new:
                yield f"{name} goes from {show(old)} to {show(new)}"

    def _otherwise(self, read: list[str], old: Facts, new: Facts) -> tuple[str, bool]:
        """The reason, and whether it is the lack of a schedule."""
        if self._sides[0].on == self._sides[1].on:
            return "the packs differ in their reference data or in what overrides what", False
        origins = {"counted" if name == LookedUp.ON else self._vocabulary[name].origin for name in read}
        if "counted" in origins or "looked_up" not in origins:
            return "time passes", False
        for side, facts in zip(self._sides, (old, new), strict=True):
            if facts.get("_schedule") is None:
                return f"no schedule is held for {charging_year_name(side.on)}", True
        return "the schedule or Market Domain Data changes", False


def _wordings(side: PackOnDay) -> dict[str, object]:
    """What each rule does, in a form that can be compared between packs."""
    job = side.allocator.program.job
    return {
        rule.id: (
            sorted(conditions([test], job.vocabulary) for test in (*decision.applies_when, *rule.tests)),
            results(rule, decision, job.vocabulary),
            set(rule.overrides),
        )
        for decision in job.decisions.values()
        for rule in decision.rules
    }


def _only(these: Rules, those: Rules) -> Rules:
    def finding(rule: Rule) -> object:
        return rule.finding and (rule.finding.code, rule.finding.level)

    return tuple(rule for rule in these if finding(rule) not in map(finding, those))


def _ids(rules: Rules) -> str:
    return " or ".join(rule.id for rule in rules)
