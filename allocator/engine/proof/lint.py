"""Proves that each combination of facts gets exactly one outcome, under every statement and on every day."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from itertools import groupby, pairwise
from typing import Any

from allocator.core.words import listed
from allocator.engine.conditions import OTHER_TEXT, edges
from allocator.engine.model import Decision, Job, Rule
from allocator.engine.program import Program
from allocator.engine.proof.faults import Fault
from allocator.engine.proof.regions import Box, Space, TooManyPieces, meet, narrowed, touches
from allocator.engine.proof.survey import Flaw, Setting, Survey
from allocator.engine.proof.witness import Witnesses
from allocator.engine.vocabulary import show
from allocator.engine.words import comparison, condition, conditions

_DAY = timedelta(1)
# Finding a case for a fault takes a search, and nobody reads past the first few.
MAX_WITNESSES = 60


@dataclass(frozen=True)
class Proof:
    regions: int
    # Each statement's spans of dates, summed.
    spans: int
    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]


def prove(job: Job, settings: Sequence[Setting]) -> Proof:
    surveys = _surveys(Program(job), settings)
    alike: dict[object, list[tuple[Survey, Flaw]]] = {}
    for survey in surveys:
        for flaw in survey.flaws:
            # The same flaw is reported once, however many statements and spans have it.
            extent = _describe(flaw.box, survey.space) if flaw.code == "gap" else flaw.rules
            identity = flaw.subject if flaw.code == "hole" else (flaw.code, flaw.decision, extent)
            alike.setdefault(identity, []).append((survey, flaw))
    faults = [_fault(found, search=n < MAX_WITNESSES) for n, found in enumerate(alike.values())]
    idle = set(job.rules.values()) - {rule for survey in surveys for rule in survey.winners}
    warnings = []
    if idle:
        # A fallback for a statement that leaves its options out is in order, though every one held states them.
        silent = dict.fromkeys(name for setting in settings for name in setting.facts)
        first = min(setting.first for setting in settings)
        idle -= winners(job, Setting("no options", silent, first, date.max))
        possible = winners(job, Setting("any options", {}, first, date.max))
        for decision in job.decisions.values():
            faults += [_unreachable(decision, rule, surveys) for rule in decision.rules if rule in idle - possible]
        for rule in (rule for rule in job.rules.values() if rule in idle & possible):
            problem = f"{rule.id} can never win under the options of any statement in the pack"
            fix = "Check the statements' options, or remove the rule."
            warnings.append(Fault("unreachable", rule.place, problem, fix))
    # Days with no value between two values are a hole, whether or not a rule reads them.
    reported = {flaw.subject for survey in surveys for flaw in survey.flaws}
    for parameter in job.parameters.values():
        for ended, following in pairwise(parameter.values):
            if ended.value is None and following.value is not None and parameter.name not in reported:
                problem = f"{parameter.name} has no value from {ended.start} to {following.start - _DAY}"
                faults.append(Fault("hole", ended.place, problem, "Give it a value for those days."))
    return Proof(sum(survey.regions for survey in surveys), len(surveys), tuple(faults), tuple(warnings))


def winners(job: Job, setting: Setting) -> set[Rule]:
    """The rules that can win under one statement."""
    return {rule for survey in _surveys(Program(job), [setting], winners_only=True) for rule in survey.winners}


def _surveys(program: Program, settings: Sequence[Setting], winners_only: bool = False) -> list[Survey]:
    stated = [pair for setting in settings for pair in setting.facts.items()]
    space = cache(lambda on: Space(program, on, stated))
    spans = [(on, setting) for setting in settings for on in _first_days(program, setting)]
    return [Survey(space(on), setting, winners_only) for on, setting in spans]


def _first_days(program: Program, setting: Setting) -> list[date]:
    """The first day of each span within which no parameter changes, and no test of the day changes its answer."""
    days = {entry.start for parameter in program.job.parameters.values() for entry in parameter.values}
    days.update(day for edge in program.edges("on") if edge < date.max for day in (edge, edge + _DAY))
    within = (day for day in days if setting.first <= day <= setting.last)
    return sorted({setting.first, setting.home or setting.first, *within})


def _fault(found: list[tuple[Survey, Flaw]], search: bool) -> Fault:
    best: dict[str, tuple[Survey, Flaw]] = {}
    for survey, flaw in sorted(found, key=lambda pair: _remoteness(pair[0])):
        best.setdefault(survey.setting.name, (survey, flaw))
    tried = list(best.values())
    statements = f"under {listed(dict.fromkeys(survey.setting.name for survey, _ in found), 'and')}"
    for survey, flaw in tried if search and found[0][1].code != "too-complex" else ():
        with suppress(TooManyPieces):
            if (given := Witnesses(survey.space, survey.fixed).find(flaw.box)) is not None:
                return _with_case(_worded(flaw, survey.space), survey, given, statements)
    survey, flaw = tried[0]
    values = {name: Witnesses(survey.space, survey.fixed).pick(name, values) for name, values in flaw.box.items()}
    return _with_case(_worded(flaw, survey.space), survey, {"on": survey.space.on, **values}, statements)


def _remoteness(survey: Survey) -> tuple[bool, bool, int]:
    """A recent statement, on a day when it is in force, makes the most telling case."""
    setting, on = survey.setting, survey.space.on
    return not setting.needs_parameters, on != (setting.home or on), -(setting.home or setting.first).toordinal()


def _with_case(fault: Fault, survey: Survey, given: dict[str, object], statements: str) -> Fault:
    facts = {"on": str(survey.space.on), "statement": survey.setting.name}
    looked_up: dict[str, str] = {}
    for name, fact in survey.space.vocabulary.items():
        if name in given and name != "on" and name not in survey.fixed:
            shown = "(any)" if given[name] == OTHER_TEXT else show(given[name])
            (facts if fact.origin == "input" else looked_up)[name] = shown
    return replace(fault, details=(*fault.details, statements), facts=facts, looked_up=looked_up)


def _worded(flaw: Flaw, space: Space) -> Fault:
    decision, gate = flaw.decision, space.box(flaw.decision.applies_when)
    where = _describe(narrowed(flaw.box, gate), space)
    decided = listed(decision.decides, "and")
    rules = tuple(f"{r.place}  {r.id}  {conditions(r.tests, space.vocabulary, space.on)}" for r in flaw.rules)
    if flaw.code == "too-complex":
        problem = f"{decision.name} has too many combinations of conditions to prove"
        return Fault(flaw.code, f"{decision.file}:1", problem, "Split it into smaller decisions.")
    first = flaw.rules[0]
    if flaw.code == "gap":
        fix = f"Add a rule for these facts, or widen {first.id}, which comes nearest."
        return Fault("gap", first.place, f"no rule sets {decided} {where}", fix, rules)
    if flaw.code == "overlap":
        second = flaw.rules[1]
        fix = f"Narrow one of them, or add 'overrides: {first.id}' to {second.id} if that should win."
        return Fault("overlap", second.place, f"{first.id} and {second.id} both set {decided} {where}", fix, rules)
    if flaw.code == "hole":
        place = space.program.job.parameters[flaw.subject].place
        problem = f"{flaw.subject} has no value on {space.on}, and {first.id} needs one"
        return Fault("hole", place, problem, f"Give it a value from {space.on}, or limit the rule's dates.", rules)
    problem = f"{first.id} copies a value that {flaw.subject} cannot have {where}"
    return Fault(flaw.code, first.place, problem, f"Narrow the rule, or add the value to {flaw.subject}.", rules)


def _unreachable(decision: Decision, rule: Rule, surveys: list[Survey]) -> Fault:
    def fault(reason: str, fix: str) -> Fault:
        return Fault("unreachable", rule.place, f"{rule.id} can never win: {reason}", f"{fix}, or remove the rule.")

    vocabulary = surveys[0].space.vocabulary
    for test in rule.tests:
        if not any(touches(s.space.whole(decision, s.fixed), s.space.box([test])) for s in surveys):
            signed = " (a number that can be below zero needs 'signed: yes')" * (vocabulary[test.fact].type == "number")
            return fault(f"it is never so that {condition(test, vocabulary)}", f"Correct that condition{signed}")
    overriders: dict[str, None] = {}
    for survey in surveys:
        space = survey.space
        inside = meet(space.whole(decision, survey.fixed), space.box(decision.applies_when))
        own = None if inside is None else meet(inside, space.box(rule.tests))
        if own is not None and next(space.wins(decision, [rule], own), None) is not None:
            return fault("no earlier decision gives the values that it asks for", "Check its conditions")
        for other in decision.rules if own is not None else ():
            if rule.id in decision.beats[other.id] and touches(own or {}, space.box(other.tests)):
                overriders[other.id] = None
    if overriders:
        return fault(f"wherever it applies, {listed(overriders)} overrides it", "Narrow what overrides it")
    return fault("its conditions never hold together with the file's applies_when", "Check both")


def _describe(box: Box, space: Space) -> str:
    clauses = "; ".join(f"{name} is {_values(name, values, space)}" for name, values in box.items())
    return f"when {clauses}" if clauses else "whatever the facts"


def _values(name: str, chosen: frozenset[Any], space: Space) -> str:
    every = space.values[name]
    if chosen == frozenset(every):
        return "given"
    if space.vocabulary[name].ordered:
        runs = (list(run) for inside, run in groupby(every, chosen.__contains__) if inside)
        return listed([*(_stretch(name, run[0], run[-1], space) for run in runs), *["blank"] * (None in chosen)])
    others = [value for value in every if value not in chosen]
    if OTHER_TEXT in chosen or 2 * len(others) < len(chosen) - 2:
        return f"not {listed(map(show, others))}"
    return listed(show(value) for value in (*every, None) if value in chosen)


def _stretch(name: str, low: Any, high: Any, space: Space) -> str:
    fact, limits = space.vocabulary[name], edges(space.program.job.tests_of(name), space.on)
    if low == high and low in limits:
        return fact.show(low)
    ends = []
    if start := [limit for limit in limits if limit <= low]:
        ends.append(f"{comparison('at_least' if start[-1] == low else 'above', fact)} {fact.show(start[-1])}")
    if end := [limit for limit in limits if limit >= high]:
        ends.append(f"{comparison('at_most' if end[0] == high else 'below', fact)} {fact.show(end[0])}")
    return " and ".join(ends)
