"""Explaining one decision: a new one, or one from the audit trail."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from allocator.allocation.explanation import Explanation, explain_allocation
from allocator.allocation.explanation.recorded import (
    AS_GIVEN,
    LATER_YEARS,
    SUPPOSED,
    WHAT_IF,
    explain_record,
    marked_what_if,
)
from allocator.allocation.explanation.since import changed_since
from allocator.allocation.records.allocations import is_allocation
from allocator.allocation.records.recording import NOT_RECORDED, recorded_allocator, source_details
from allocator.allocation.result import Mode
from allocator.allocation.what_if import connected, rebanded, with_cells
from allocator.api.common import Source, open_source
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.mpans import MSID_DIGITS
from allocator.files.options import ReadOptions
from allocator.portfolio.fields import ROW_LABEL
from allocator.portfolio.rows import Row, read_row

if TYPE_CHECKING:
    from allocator.portfolio.portfolio import Portfolio

_CORE_FACTS = {Input.MPAN, Input.MSID, Input.DISTRIBUTOR, LookedUp.ROW_STATE}


def explain(
    mpan: str,
    portfolio: Source | None = None,
    facts: Mapping[str, object] | None = None,
    *,
    on: date | str | None = None,
    registration: bool = False,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
    afresh: bool = False,
    supposed: Mapping[str, object] | None = None,
) -> Explanation:
    """One MPAN or MSID, rule by rule, from its row of `portfolio` with `facts` typed over it.

    A bare core with neither, unless `afresh`, gives the latest recorded decision (for `on`, if given).
    `supposed` are facts that are only tried, over all others: the decision is then recorded as a what-if.
    `str` of the explanation is its short form.
    """
    workspace = workspace or Workspace()
    day, allocator = read_day(on), workspace.allocator(options)
    mode: Mode = "registration" if registration else "check"
    typed, facts = str(mpan).strip(), {**(facts or {}), **(supposed or {})}
    column = Input.MSID if typed.isdigit() and len(typed) <= MSID_DIGITS else Input.MPAN
    row = read_row({column: typed}, allocator.vocabulary, day)
    notes: list[str] = []
    details: dict[str, Any] = {}
    source = AS_GIVEN
    opened = None if portfolio is None else open_source(portfolio, allocator, options)
    if opened:
        row = _from_portfolio(row, opened, day)
        details, notes = source_details(opened), opened.warnings
        source = f"row {row.number} of {details['source']}"
    elif not (facts or afresh) and row.key is not None and row.facts.keys() <= _CORE_FACTS:
        if recorded := _latest(workspace, row, day if on else None, mode):
            earlier = explain_recorded(workspace, recorded)
            run, record = workspace.trail.decision(recorded)
            note = changed_since(allocator, record, workspace.trail.attachments(run))
            return replace(earlier, notes=(note, *earlier.notes)) if note else earlier
        notes.append("No such decision is recorded, so this is what the core alone shows. A bill's top line says more.")
    before, row = row, with_cells(row, facts, allocator.vocabulary, day)
    if opened:
        from allocator.pricing.shares import shared_rows

        rows = rebanded(connected(row, opened, day), before, row, opened, day)
        row = next(each for each in shared_rows(allocator, rows, day, mode) if each.number == row.number)
    allocation = allocator.decide(row, day, mode)
    if opened:
        from allocator.pricing.costing import Costing

        allocation = Costing(allocator, opened, day, mode).one(allocation)
    details = {"on": day.isoformat(), "mode": mode, LATER_YEARS: True, **details}
    details |= {SUPPOSED: " ".join(supposed)} if supposed else {}
    with workspace.recording(allocator, WHAT_IF if supposed else "explain", details) as recording:
        recording.consulted((), (), date.max)
        (id,) = recording.add([allocation])
        recording.commit()
    explanation = explain_allocation(allocator, allocation, id, source)
    retyped = {name for name, text in row.typed.items() if before.typed.get(name) != text}
    used = tuple(replace(fact, origin=AS_GIVEN) if fact.name in retyped else fact for fact in explanation.facts)
    found = tuple(each if opened else replace(each, problem=_of_no_row(each.problem)) for each in explanation.findings)
    notes = [*explanation.notes, *notes, *([] if id else [NOT_RECORDED])]
    return marked_what_if(replace(explanation, facts=used, findings=found, notes=tuple(notes)), details)


def explain_recorded(workspace: Workspace, decision_id: str) -> Explanation:
    """A decision as it was then: the recorded result, explained with the recorded facts, rules and data."""
    run, record = workspace.trail.decision(decision_id)
    if not is_allocation(record):
        raise InputError(f"{decision_id} is not an allocation, but a record of a {run.kind} run.")
    return explain_record(recorded_allocator(workspace.trail, run), record, decision_id, run.at, run.who, run.details)


def _latest(workspace: Workspace, asked: Row, on: date | None, mode: Mode) -> str | None:
    """The newest recorded allocation of the MPAN, for the day and as a registration if either was asked."""

    def fits(fields: Mapping[str, Any]) -> bool:
        return "status" in fields and on in (None, fields.get("on"))

    # A dispute also records what the facts are only claimed to be.
    claimed = ("dispute", WHAT_IF)
    for found in workspace.trail.find(asked.key, match=fits, match_run=lambda run: run.kind not in claimed, limit=20):
        record = workspace.trail.decision(found.id)[1]
        if is_allocation(record) and mode in ("check", record["mode"]):
            return found.id
    return None


def _of_no_row(problem: str) -> str:
    """Typed facts are in no row."""
    return problem.removeprefix(ROW_LABEL.format(1))


def _from_portfolio(asked: Row, portfolio: "Portfolio", on: date) -> Row:
    mpan = asked.facts.get(Input.MPAN)
    column, wanted = (Input.MPAN, mpan) if asked.key is None else ("key", asked.key)
    for batch in portfolio.states(on):
        if len(at := (batch.rows[column] == wanted).arg_true()):
            return batch.record(at[0])
    problem = _of_no_row(str(asked.facts.get(LookedUp.ROW_PROBLEM, "")))
    raise InputError(f"{portfolio.name} has no row for {mpan or 'a blank MPAN'}. {problem}".rstrip())
