"""Puts the findings that the rules raised into words, and sums them up as a status."""

import re
from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple, get_args

from allocator.allocation.findings.codes import Bearing, FindingCodes
from allocator.engine.decider import Ruling
from allocator.engine.decision_files import QUOTED_FACT
from allocator.engine.model import LEVELS, Decision, Job, Level, Rule
from allocator.engine.steps import Step, ruling_name

# Left in a message until the end, since it differs for every row.
PROBLEM = "{row.problem}"
_PROBLEM_FACT = PROBLEM[1:-1]


class Raised(NamedTuple):
    rule: Rule
    code: str
    level: Level
    owner: str
    # The problem, then the remedy.
    text: str
    problem: str
    remedy: str


def finding_steps(job: Job, codes: FindingCodes) -> list[Step]:
    files = [decision for decision in job.decisions.values() if decision.collects]
    steps = [step for decision in files for step in _wording(job, decision)]
    writes = ("_findings", "_status", "_codes", "_message", "_owner", *(f"found.{each}" for each in get_args(Bearing)))

    def summary(*by_file: tuple[Raised, ...]) -> tuple[Any, ...]:
        found = sorted(chain(*by_file), key=lambda each: LEVELS.index(each.level))
        verdicts = {codes.verdict(each.code, each.level) for each in found}
        return *_summary(found), *(verdict in verdicts for verdict in get_args(Bearing))

    return [*steps, Step("the findings", tuple(f"_found.{decision.name}" for decision in files), writes, summary)]


def _raised_name(rule: Rule) -> str:
    return f"_raised.{rule.id}"


def _wording(job: Job, decision: Decision) -> list[Step]:
    """A step for each rule, so that a message varies only with the facts that it quotes."""
    fired = tuple(f"_fired.{rule.id}" for rule in decision.rules)

    def which(ruling: Ruling) -> tuple[bool, ...]:
        return tuple([rule in ruling.rules for rule in decision.rules])

    steps = [Step(decision.file, (ruling_name(decision.name),), fired, which)]
    for rule, flag in zip(decision.rules, fired, strict=True):
        assert rule.finding
        quotes = tuple(name for name in rule.finding.quotes if name != _PROBLEM_FACT)
        steps.append(Step(rule.place, ("on", *quotes), (_raised_name(rule),), _writer(job, rule, quotes), only_if=flag))
    raised = tuple(map(_raised_name, decision.rules))
    return [*steps, Step(decision.file, raised, (f"_found.{decision.name}",), lambda *all: (tuple(filter(None, all)),))]


def _writer(job: Job, rule: Rule, quotes: tuple[str, ...]) -> Callable[..., tuple[Raised]]:
    finding = rule.finding
    assert finding

    def write(_: object, *values: Any) -> tuple[Raised]:
        arguments = dict(zip(quotes, values, strict=True))

        def quoted(quote: re.Match[str]) -> str:
            fact = job.vocabulary[quote[1]]
            return (fact.in_words if quote[2] else fact.show)(arguments[fact.name]) if fact.name in quotes else PROBLEM

        problem, remedy = (QUOTED_FACT.sub(quoted, part) for part in (finding.problem, finding.remedy))
        return (Raised(rule, finding.code, finding.level, finding.owner, f"{problem} {remedy}", problem, remedy),)

    return write


def _summary(found: list[Raised]) -> tuple[Any, ...]:
    if not found:
        return (), "ok", None, None, None
    worst = found[0]
    return (
        tuple(found),
        "ok" if worst.level == "info" else worst.level,
        " ".join(dict.fromkeys(each.code for each in found)),
        " ".join(dict.fromkeys(each.text for each in found)),
        None if worst.level == "info" else worst.owner,
    )
