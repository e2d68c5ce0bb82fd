"""How a dispute's or a timeline's judgement is laid out in the audit trail. It must stay readable."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.records import mpan_of
from allocator.disputes.judging import Judgement
from allocator.engine.vocabulary import Undecided
from audit import Decision

GIVEN, DECIDED, DETAIL = "given.", "decided.", "detail."


def record_of(judgement: Judgement, key: int | None, details: Mapping[str, Any] | None = None) -> Decision:
    record: Decision = {"key": key, "job": judgement.job, "on": judgement.on}
    record |= {GIVEN + name: value for name, value in judgement.given.items() if name != "on"}
    return record | _outcome(judgement) | {DETAIL + name: value for name, value in (details or {}).items()}


def is_judgement(record: Mapping[str, Any]) -> bool:
    return "job" in record and any(name.startswith(GIVEN) for name in record)


def show_judgement(allocator: Allocator, record: Mapping[str, Any]) -> dict[str, Any]:
    """`allocator` is the recorded run's, so that the rules read as they did then."""
    judgement, details = _again(allocator, record), _under(DETAIL, record)
    periods = json.loads(details.pop("periods", "[]"))
    return {
        "job": record["job"],
        "mpan": mpan_of(record),
        "on": record["on"],
        "statement": record.get("statement"),
        "facts": _under(GIVEN, record),
        "result": _under(DECIDED, record),
        "steps": [asdict(answer) for answer in judgement.answers],
        "findings": [asdict(notice) for notice in judgement.notices],
        "details": details,
        "periods": periods,
    }


def replay_judgement(allocator: Allocator, record: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    """Whatever the rules now decide otherwise, as it was recorded and as it is now. The money is not priced again."""
    now = _outcome(_again(allocator, record))
    names = dict.fromkeys([*now, *(name for name in record if name.startswith(DECIDED))])
    pairs = {name.removeprefix(DECIDED): (record.get(name), now.get(name)) for name in names}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def _again(allocator: Allocator, record: Mapping[str, Any]) -> Judgement:
    return Judgement(allocator, record["job"], _under(GIVEN, record) | {"on": record["on"]})


def _under(prefix: str, record: Mapping[str, Any]) -> dict[str, Any]:
    return {name.removeprefix(prefix): value for name, value in record.items() if name.startswith(prefix)}


def _outcome(judgement: Judgement) -> Decision:
    facts, program = judgement.facts, judgement.program
    decided = {name: facts[name] for name, fact in program.job.vocabulary.items() if fact.origin == "decided"}
    won = sorted(rule.id for ruling in program.rulings(facts).values() for rule in ruling.rules)
    return {
        **{DECIDED + name: str(value) if isinstance(value, Undecided) else value for name, value in decided.items()},
        "statement": facts.get("statement.name"),
        "status": facts["_status"],
        "findings": " ".join(sorted((facts["_codes"] or "").split())) or None,
        "rules": " ".join(won) or None,
    }
