"""Explaining one decision: a new one, or one from the audit trail."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation import Explanation, explain_allocation
from allocator.allocation.explanation.recorded import AS_GIVEN, LATER_YEARS, explain_record
from allocator.allocation.recording import NOT_RECORDED, recorded_allocator, source_details
from allocator.allocation.records import is_allocation, row_of
from allocator.allocation.result import Mode
from allocator.allocation.what_if import with_cells
from allocator.allocation.workspace import Workspace
from allocator.api.common import Source, open_source
from allocator.dates import read_day
from allocator.errors import InputError
from allocator.inputs.options import ReadOptions
from allocator.inputs.rows import Row, read_row

_MSID_DIGITS = 4


def explain(
    mpan: str,
    portfolio: Source | None = None,
    facts: Mapping[str, object] | None = None,
    *,
    on: date | str | None = None,
    registration: bool = False,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Explanation:
    """One MPAN or MSID, rule by rule, from its row of `portfolio` with `facts` typed over it.

    With neither, it is the latest recorded decision (for `on`, if given), else what the MPAN alone shows.
    """
    workspace = workspace or Workspace()
    day, mode = read_day(on), _mode(registration)
    allocator = workspace.allocator()
    typed = str(mpan).strip()
    row = read_row(
        {"msid" if typed.isdigit() and len(typed) <= _MSID_DIGITS else "mpan": typed}, allocator.vocabulary, day
    )
    notes: list[str] = []
    details: dict[str, Any] = {}
    source = AS_GIVEN
    if portfolio is not None:
        row, details, notes = _from_portfolio(row, portfolio, allocator, options, day)
        source = f"row {row.number} of {details['source']}"
    elif not facts and row.key is not None:
        if recorded := _latest(workspace, row, day if on else None, mode):
            return explain_recorded(workspace, recorded)
        notes.append(
            "No such decision is recorded, so this is what the MPAN alone shows. Add facts with --set or --file."
        )
    before, row = row, with_cells(row, facts or {}, allocator.vocabulary, day)
    allocation = allocator.decide(row, day, mode)
    details = {"on": day.isoformat(), "mode": mode, LATER_YEARS: True, **details}
    with workspace.recording(allocator, "explain", details) as recording:
        recording.consulted((), (), date.max)
        (id,) = recording.add([allocation])
        recording.commit()
    explanation = explain_allocation(allocator, allocation, id, source)
    retyped = {name for name, text in row.typed.items() if before.typed.get(name) != text}
    used = tuple(replace(fact, origin=AS_GIVEN) if fact.name in retyped else fact for fact in explanation.facts)
    return replace(explanation, facts=used, notes=(*explanation.notes, *notes, *([] if id else [NOT_RECORDED])))


def explain_recorded(workspace: Workspace, decision_id: str) -> Explanation:
    """A decision as it was then: the recorded result, explained with the recorded facts, rules and data."""
    run, record = workspace.trail.decision(decision_id)
    if not is_allocation(record):
        raise InputError(f"{decision_id} is not an allocation, but a record of a {run.kind} run.")
    return explain_record(recorded_allocator(workspace.trail, run), record, decision_id, run.at, run.who, run.details)


def _mode(registration: bool) -> Mode:
    return "registration" if registration else "check"


def _latest(workspace: Workspace, asked: Row, on: date | None, mode: Mode) -> str | None:
    """The newest recorded allocation that agrees with all that was asked, the MPAN's top line included."""
    stated = {name: value for name, value in asked.facts.items() if name != "row.state"}

    def fits(fields: Mapping[str, Any]) -> bool:
        return "status" in fields and on in (None, fields.get("on"))

    # A dispute also records what the facts are only claimed to be.
    for found in workspace.trail.find(asked.key, match=fits, match_run=lambda run: run.kind != "dispute", limit=20):
        record = workspace.trail.decision(found.id)[1]
        if is_allocation(record) and mode in ("check", record["mode"]):
            recorded = row_of(record).facts
            return found.id if all(recorded.get(name, value) == value for name, value in stated.items()) else None
    return None


def _from_portfolio(
    asked: Row, source: Source, allocator: Allocator, options: ReadOptions | None, on: date
) -> tuple[Row, dict[str, Any], list[str]]:
    portfolio = open_source(source, allocator, options)
    for batch in portfolio.states(on):
        same = batch.rows["mpan"] == asked.facts.get("mpan") if asked.key is None else batch.rows["key"] == asked.key
        if len(at := same.arg_true()):
            return batch.record(at[0]), source_details(portfolio), portfolio.warnings
    problem = str(asked.facts.get("row.problem", "")).removeprefix("Row 1:")
    raise InputError(f"{portfolio.name} has no row for {asked.facts.get('mpan', 'a blank MPAN')}.{problem}")
