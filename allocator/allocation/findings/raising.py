"""Puts the findings that the rules raised into words, and sums them up as a status."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import chain
from typing import Any, Literal, NamedTuple, get_args

from allocator.allocation.findings.codes import FindingCodes
from allocator.core.facts.allocation import LookedUp
from allocator.engine.decider import Ruling
from allocator.engine.model import LEVELS, QUOTED_FACT, Decision, Job, Level, Rule
from allocator.engine.steps import Facts, Step, ruling_name

Status = Literal["ok", "review", "error"]
STATUSES: tuple[Status, ...] = get_args(Status)
# Left in a message until the end, since it differs for every row.
PROBLEM = "{row.problem}"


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
    reads, writes = tuple(f"_found.{decision.name}" for decision in files), tuple(summed_up((), codes))
    return [*steps, Step("the findings", reads, writes, lambda *each: tuple(summed_up(chain(*each), codes).values()))]


def summed_up(raised: Iterable[Raised], codes: FindingCodes) -> Facts:
    """The findings, worst first, with their status and owner, and the facts from which the rules give a verdict."""
    found = tuple(sorted(raised, key=lambda each: LEVELS.index(each.level)))
    worst = next((each for each in found if each.level != "info"), None)
    verdicts = {codes.verdict(each.code, each.level) for each in found}
    return {
        "_findings": found,
        "_status": worst.level if worst else "ok",
        "_codes": " ".join(dict.fromkeys(each.code for each in found)) or None,
        "_message": " ".join(dict.fromkeys(each.text for each in found)) or None,
        "_owner": worst.owner if worst else None,
        LookedUp.FOUND_WRONG: "wrong" in verdicts,
        LookedUp.FOUND_REVIEW: "review" in verdicts,
        LookedUp.FOUND_UNCHECKED: "unchecked" in verdicts,
    }


@lru_cache(maxsize=128)
def _wording(job: Job, decision: Decision) -> list[Step]:
    """A step for each rule, so that a message varies only with the facts that it quotes."""
    fired = tuple(f"_fired.{rule.id}" for rule in decision.rules)
    raised = tuple(f"_raised.{rule.id}" for rule in decision.rules)

    def which(ruling: Ruling) -> tuple[bool, ...]:
        return tuple([rule in ruling.rules for rule in decision.rules])

    steps = [Step(decision.file, (ruling_name(decision.name),), fired, which)]
    for rule, flag, written in zip(decision.rules, fired, raised, strict=True):
        assert rule.finding
        quotes = tuple(name for name in rule.finding.quotes if name != LookedUp.ROW_PROBLEM)
        steps.append(Step(rule.place, (LookedUp.ON, *quotes), (written,), _writer(job, rule, quotes), only_if=flag))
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
