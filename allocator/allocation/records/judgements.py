"""How a dispute's or a timeline's judgement is laid out in the audit trail. It must stay readable."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.judging import Judgement
from allocator.allocation.records.allocations import (
    RAISED,
    fields_under,
    has_look_ups,
    looked_up_fields,
    looked_up_in,
    mpan_of,
    raised_text,
)
from allocator.allocation.records.comparing import Changes, changes_in, check_fact
from allocator.core.facts.allocation import LookedUp
from allocator.engine.vocabulary import Undecided
from audit import FORMAT, Decision

GIVEN, DECIDED, DETAIL = "given.", "decided.", "detail."


def record_of(judgement: Judgement, key: int | None, details: Mapping[str, Any] | None = None) -> Decision:
    record: Decision = {"key": key, "job": judgement.job, "on": judgement.on, "format": FORMAT}
    record |= {GIVEN + name: value for name, value in judgement.given.items() if name != LookedUp.ON}
    record |= looked_up_fields(judgement.facts, _looked_up(judgement))
    return record | _outcome(judgement) | {DETAIL + name: value for name, value in (details or {}).items()}


def is_judgement(record: Mapping[str, Any]) -> bool:
    return "job" in record and any(name.startswith(GIVEN) for name in record)


def show_judgement(allocator: Allocator, record: Mapping[str, Any]) -> dict[str, Any]:
    """`allocator` is the recorded run's, so that the rules read as they did then."""
    judgement, details = _as_recorded(allocator, record), fields_under(DETAIL, record)
    periods = json.loads(details.pop("periods", "[]"))
    return {
        "job": record["job"],
        "mpan": mpan_of(record),
        "on": record["on"],
        "statement": record.get("statement"),
        "facts": fields_under(GIVEN, record),
        "result": fields_under(DECIDED, record),
        "steps": [asdict(answer) for answer in judgement.answers],
        "findings": [asdict(notice) for notice in judgement.notices],
        "details": details,
        "periods": periods,
    }


def replay_judgement(allocator: Allocator, record: Mapping[str, Any]) -> Changes:
    """Whatever the recorded rules now decide otherwise. The money is not priced again."""
    now = _outcome(_as_recorded(allocator, record))
    names = dict.fromkeys([*now, *(name for name in record if name.startswith(DECIDED))])
    return _changes(record, now, (name for name in names if name != RAISED or has_look_ups(record)))


def judged_otherwise(today: Allocator, recorded: Allocator, record: Mapping[str, Any]) -> Changes:
    """What today's rules and statements answer otherwise, of the questions that the recorded rules asked."""
    return _changes(record, _outcome(_afresh(today, record)), _outcome(_as_recorded(recorded, record)))


def _changes(record: Mapping[str, Any], now: Decision, names: Iterable[str]) -> Changes:
    return {name.removeprefix(DECIDED): pair for name, pair in changes_in(record, now, names).items()}


def _looked_up(judgement: Judgement) -> list[str]:
    """The facts that were neither given nor worked out by the pack."""
    facts = judgement.program.job.vocabulary.values()
    supplied = (fact.name for fact in facts if fact.origin == "looked_up" and not fact.same)
    return [name for name in supplied if name not in judgement.given]


def _afresh(allocator: Allocator, record: Mapping[str, Any]) -> Judgement:
    return Judgement(allocator, record["job"], fields_under(GIVEN, record) | {LookedUp.ON: record["on"]})


def _as_recorded(allocator: Allocator, record: Mapping[str, Any]) -> Judgement:
    judgement = _afresh(allocator, record)
    if has_look_ups(record):
        pinned = looked_up_in(record, _looked_up(judgement))
        for name, value in pinned.items():
            check_fact(judgement.program.job.vocabulary, name, value)
        stated = {LookedUp.STATEMENT_NAME: record.get("statement")}
        judgement.facts = judgement.program.run(stated | judgement.given | pinned, pinned)
        by_name = {each.name: each for each in allocator.statements.all.values()}
        judgement.statement = by_name.get(record.get("statement", ""))
    return judgement


def _outcome(judgement: Judgement) -> Decision:
    facts, program = judgement.facts, judgement.program
    decided = {name: facts[name] for name, fact in program.job.vocabulary.items() if fact.origin == "decided"}
    won = sorted(rule.id for ruling in program.rulings(facts).values() for rule in ruling.rules)
    return {
        **{DECIDED + name: str(value) if isinstance(value, Undecided) else value for name, value in decided.items()},
        "statement": facts.get(LookedUp.STATEMENT_NAME),
        "status": facts["_status"],
        "findings": " ".join(sorted((facts["_codes"] or "").split())) or None,
        "rules": " ".join(won) or None,
        RAISED: raised_text(facts["_findings"], facts),
    }
