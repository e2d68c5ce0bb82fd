"""The register of cases: saving, reopening and amending them, and following each to its refund."""

import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl
import yaml

from allocator.api.charges import sources_of
from allocator.api.common import Day, Source, first_few, open_source, pass_on
from allocator.api.dispute import Dispute, prepare
from allocator.api.workspace import Workspace
from allocator.core import cells
from allocator.core.days import read_day, today
from allocator.core.errors import InputError
from allocator.core.money import gbp, to_the_penny
from allocator.disputes.case_reading import case_document, read_case
from allocator.disputes.model import Outcome
from allocator.disputes.model import plain as plain
from allocator.disputes.pricing import OtherRates
from allocator.disputes.register import store
from allocator.disputes.register.claiming import claim_of, with_rows
from allocator.disputes.register.model import AMENDED, DRAFT, MARKS, SAVED, SENT, STATES, UNDONE, CaseLog
from allocator.disputes.register.model import CaseTotals as CaseTotals
from allocator.disputes.register.model import Claim as Claim
from allocator.disputes.register.model import SavedCase as SavedCase
from allocator.disputes.register.model import case_rows as case_rows
from allocator.disputes.register.model import in_words as in_words
from allocator.disputes.register.model import totals_of as totals_of
from allocator.disputes.register.store import CaseChange, Register
from allocator.files.options import ReadOptions
from allocator.files.writing.output import open_output
from allocator.files.writing.staging import Staged
from allocator.portfolio.fields import input_facts

UNCHANGED, LEFT = "unchanged", "left"
_LONGEST_NOTE = 2_000
_MOST_POUNDS = 10**12

CaseSource = Path | str | Mapping[str, Any]
Readings = Source | Sequence[Source] | None


class Saved(NamedTuple):
    case: SavedCase
    # saved, amended, unchanged, or left because it has been sent.
    what: str
    warnings: Sequence[str] = ()


class CaseRegister:
    """The cases of a data folder. A case is named by its id, or by its MPAN if that has only one."""

    def __init__(self, workspace: Workspace | None = None) -> None:
        self._workspace = workspace or Workspace()

    def save(
        self,
        case: CaseSource,
        *,
        portfolio: Source | None = None,
        consumption: Readings = None,
        new: bool = False,
        host_rates: bool = False,
        estimate_rates: bool = False,
        options: ReadOptions | None = None,
    ) -> SavedCase:
        """Judge and price a case as `investigate` does, and save it.

        It replaces a draft with the same MPAN and ground, unless it is `new`.
        """
        saved = save_case(
            self._workspace,
            case,
            portfolio,
            consumption,
            options,
            OtherRates(host_rates, estimate_rates)._asdict(),
            new=new,
        )
        pass_on(saved.warnings)
        return saved.case

    def amend(
        self,
        name: str,
        changes: CaseSource,
        *,
        portfolio: Source | None = None,
        consumption: Readings = None,
        note: str | None = None,
        options: ReadOptions | None = None,
    ) -> SavedCase:
        """Change some fields, or all of them from a case file, and price it again. Its marks stay."""
        saved = amend_case(self._workspace, name, changes, portfolio, consumption, options, {}, note)
        pass_on(saved.warnings)
        return saved.case

    def reopen(self, name: str, *, consumption: Readings = None) -> Dispute:
        """Investigate it again under today's rules and data, for its letter or case file. The register is unchanged."""
        claim = Register(self._workspace.trail).find(name).claim
        readings = _readings(claim) if consumption is None else consumption
        return _investigated(self._workspace, claim.fields, _frame(claim), readings, None, claim.choices)

    def mark(
        self,
        name: str,
        mark: str,
        *,
        on: Day = None,
        amount: Decimal | float | str | None = None,
        note: str | None = None,
    ) -> SavedCase:
        """Record that it was sent, agreed, rejected, paid or withdrawn. Payments add up."""
        (saved,) = mark_cases(self._workspace, [name], mark, on, amount, note)
        pass_on(saved.warnings)
        return saved.case

    def undo(self, name: str, *, note: str | None = None) -> SavedCase:
        """Take back its last mark. Both stay in its history."""

        def plan(register: Register) -> list[CaseChange]:
            if not (found := register.find(name)).marks:
                raise InputError(f"{found.id} is a draft, so it has no mark to undo.")
            return [CaseChange(found.id, UNDONE, today(), note=_note(note))]

        return store.change(_writable(self._workspace).trail, plan).find(name).as_at(today())

    def get(self, name: str) -> SavedCase:
        return Register(self._workspace.trail).find(name).as_at(today())

    def cases(self, *, on: Day = None, state: str | None = None, overdue: bool = False) -> list[SavedCase]:
        """As they stood on a day (today by default): the longest overdue first, then in the order of saving."""
        day, wanted = read_day(on), state and _one_of(state, STATES, "state")
        found = (each.as_at(day) for each in Register(self._workspace.trail).cases.values())
        chosen = [each for each in found if wanted in (None, each.state) and (each.days_overdue or not overdue)]
        return sorted(chosen, key=lambda each: -(each.days_overdue or 0))

    def totals(self, *, on: Day = None) -> CaseTotals:
        """Claimed against recovered."""
        return totals_of(self.cases(on=on))


def save_outcomes(
    workspace: Workspace,
    outcomes: Sequence[Outcome],
    portfolio: Source | None = None,
    consumption: Sequence[Source] = (),
    options: ReadOptions | None = None,
    choices: Mapping[str, Any] | None = None,
) -> list[Saved]:
    """`choices` are the keywords of `investigate` that priced them, such as host_rates."""
    return save_claims(workspace, list(map(claim_of, outcomes)), portfolio, consumption, options, choices)


def save_claims(
    workspace: Workspace,
    claims: Sequence[Claim],
    portfolio: Source | None = None,
    consumption: Sequence[Source] = (),
    options: ReadOptions | None = None,
    choices: Mapping[str, Any] | None = None,
) -> list[Saved]:
    """In one run. It is safe to repeat: a draft with the same MPAN and ground is amended, and a sent case left."""
    return _save(_writable(workspace), _with_inputs(workspace, claims, portfolio, consumption, options, choices or {}))


def saved_note(saved: Sequence[Saved]) -> str:
    words = {SAVED: "Saved", AMENDED: "Amended", UNCHANGED: "Unchanged", LEFT: "Left alone, being past the draft"}
    ids = {what: [each.case.case_id for each in saved if each.what == what] for what in words}
    parts = [f"{words[what]}: {first_few(own, 5)}." for what, own in ids.items() if own]
    return f"Register of cases. {' '.join(parts)}" if parts else "There was no case to save."


def save_case(
    workspace: Workspace,
    case: CaseSource,
    portfolio: Source | None,
    consumption: Readings,
    options: ReadOptions | None,
    choices: Mapping[str, Any],
    new: bool = False,
) -> Saved:
    claim, warnings = _judged(_writable(workspace), case, portfolio, consumption, options, choices)
    (saved,) = _save(workspace, [claim], new)
    if saved.what == LEFT:
        raise InputError(
            f"{saved.case.case_id} has this MPAN and ground, and is already {saved.case.state}. "
            "Amend that case, or save this one as new."
        )
    return saved._replace(warnings=warnings)


def amend_case(
    workspace: Workspace,
    name: str,
    changes: CaseSource,
    portfolio: Source | None,
    consumption: Readings,
    options: ReadOptions | None,
    choices: Mapping[str, Any],
    note: str | None = None,
) -> Saved:
    held, note = Register(_writable(workspace).trail).find(name), _note(note)
    before = held.claim
    if isinstance(changes, Mapping):
        changes = {**before.fields, **changes}
        consumption = _readings(before) if consumption is None else consumption
    else:
        named, readings = _files_of(workspace, Path(changes))
        portfolio = named if portfolio is None else portfolio
        consumption = readings if consumption is None else consumption
    portfolio = _frame(before) if portfolio is None else portfolio
    claim, warnings = _judged(workspace, changes, portfolio, consumption, options, {**before.choices, **choices})
    if claim.fields["mpan"] != before.fields["mpan"]:
        raise InputError(f"{held.id} is for {before.fields['mpan']}. Save another MPAN's case as a new one.")

    def plan(register: Register) -> list[CaseChange]:
        if register.cases[held.id].claim != before:
            raise InputError(f"Someone else has just amended {held.id}. Look at it, and amend it again.")
        return [CaseChange(held.id, AMENDED, today(), claim.claimed_gbp, note, claim)]

    amended = store.change(workspace.trail, plan).cases[held.id].as_at(today())
    if amended.state != DRAFT and claim.claimed_gbp != before.claimed_gbp:
        was = "no amount" if before.claimed_gbp is None else gbp(before.claimed_gbp)
        warnings.append(f"{held.id} is already {amended.state}, and claimed {was}. Tell the other party of the change.")
    return Saved(amended, AMENDED, warnings)


def mark_cases(
    workspace: Workspace, names: Sequence[str], mark: str, on: Day, amount: object, note: str | None
) -> list[Saved]:
    """All of them, or none."""
    mark, day, pounds, note = _one_of(mark, list(MARKS), "mark"), read_day(on), _pounds(amount), _note(note)
    if day > today():
        raise InputError(f"{day} is still to come. Mark a case once it has been {mark}.")
    if pounds is not None and len(names) > 1:
        raise InputError("An amount is one case's. Mark them one at a time.")

    def named(register: Register) -> list[CaseLog]:
        return list({each.id: each for each in map(register.find, names)}.values())

    def plan(register: Register) -> list[CaseChange]:
        for each in named(register):
            each.check_mark(mark, day, pounds)
        return [CaseChange(each.id, mark, day, pounds, note) for each in named(register)]

    marked = (each.as_at(today()) for each in named(store.change(_writable(workspace).trail, plan)))
    return [Saved(each, mark, _doubts(each)) for each in marked]


def write_case(workspace: Workspace, name: str, path: Path) -> list[Path]:
    """As a case file that `duos dispute` takes, with its rows beside it."""
    held = Register(workspace.trail).find(name)
    claim, rows = held.claim, path.with_name(f"{path.stem}-portfolio.csv")
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"Cannot write {path}: a case's name must end in .yaml.")
    paths = [path, *[rows] * bool(claim.rows)]
    for each in filter(Path.exists, paths):
        raise InputError(f"{each} already exists. Give the case another name.")
    files = {"portfolio": rows.name if claim.rows else None, "consumption": list(filter(None, claim.consumption))}
    lines = [f"# Edit it, then run: duos cases amend {held.id} FILE"]
    lines += ["# It was priced on readings that came in no file. Name them as consumption."] * (
        None in claim.consumption
    )
    lines += [f"# It was priced with {json.dumps(claim.choices)}."] * bool(claim.choices)
    lines.append(yaml.safe_dump({**claim.fields, **files}, sort_keys=False, allow_unicode=True))
    with ExitStack() as stack:
        staged = stack.enter_context(Staged(path))
        with staged.reporting():
            staged.file.write("\n".join(lines).encode())
        if claim.rows:
            output = stack.enter_context(open_output(rows, None, (frame := _frame(claim)).columns))
            output.write(frame)
            output.publish()
        staged.publish()
    return paths


def _save(workspace: Workspace, claims: Sequence[Claim], new: bool = False) -> list[Saved]:
    done: list[tuple[str, str]] = []

    def subject(claim: Claim) -> tuple[str, str]:
        return claim.fields["mpan"], claim.fields["ground"]

    def plan(register: Register) -> list[CaseChange]:
        done.clear()
        latest, changes, number = (
            {subject(each.claim): each for each in register.cases.values()},
            [],
            len(register.cases),
        )
        for claim in claims:
            held = None if new else latest.get(subject(claim))
            if held is None:
                number += 1
                id, what = store.case_id(number), SAVED
            else:
                id, what = held.id, LEFT if held.marks else UNCHANGED if _alike(held.claim, claim) else AMENDED
            done.append((id, what))
            changes += [CaseChange(id, what, today(), claim.claimed_gbp, None, claim)] * (what in (SAVED, AMENDED))
        return changes

    register = store.change(workspace.trail, plan)
    return [Saved(register.cases[id].as_at(today()), what) for id, what in done]


def _alike(one: Claim, other: Claim) -> bool:
    return bool(plain(replace(one, decision_id=None)) == plain(replace(other, decision_id=None)))


def _judged(
    workspace: Workspace,
    case: CaseSource,
    portfolio: Source | None,
    consumption: Readings,
    options: ReadOptions | None,
    choices: Mapping[str, Any],
) -> tuple[Claim, list[str]]:
    if isinstance(case, Path | str):
        named, readings = _files_of(workspace, Path(case))
        portfolio, consumption = (
            named if portfolio is None else portfolio,
            readings if consumption is None else consumption,
        )
    outcome = _investigated(workspace, case, portfolio, consumption, options, choices)._outcome
    sources = [] if consumption is None else sources_of(consumption)
    (claim,) = _with_inputs(workspace, [claim_of(outcome)], portfolio, sources, options, choices)
    lacking = [f"The request still lacks {', '.join(outcome.missing)}."] * bool(outcome.missing)
    return claim, [*outcome.warnings, *lacking]


def _investigated(
    workspace: Workspace,
    case: CaseSource,
    portfolio: Source | None,
    consumption: Readings,
    options: ReadOptions | None,
    choices: Mapping[str, Any],
) -> Dispute:
    metering = {name: value for name, value in choices.items() if name not in OtherRates._fields}
    others = OtherRates(*(bool(choices.get(name)) for name in OtherRates._fields))
    return prepare(case, portfolio, consumption, None, others, options, workspace, **metering).run()


def _files_of(workspace: Workspace, case: Path) -> tuple[Path | None, list[Path] | None]:
    def beside(name: str) -> Path:
        return case.parent / (name if (case.parent / name).exists() else name.replace("\\", "/"))

    read, _ = read_case(case_document(case), workspace.allocator().vocabulary, today())
    return beside(read.portfolio) if read.portfolio else None, list(map(beside, read.consumption)) or None


def _with_inputs(
    workspace: Workspace,
    claims: Sequence[Claim],
    portfolio: Source | None,
    consumption: Sequence[Source],
    options: ReadOptions | None,
    choices: Mapping[str, Any],
) -> list[Claim]:
    if portfolio is not None and claims:
        allocator = workspace.allocator()
        claims = with_rows(claims, open_source(portfolio, allocator, options), input_facts(allocator.vocabulary))
    paths = [str(Path(each).resolve()) if isinstance(each, Path | str) else None for each in consumption]
    made = {name: value for name, value in choices.items() if value}
    return [replace(each, consumption=paths, choices=made) for each in claims]


def _frame(claim: Claim) -> pl.DataFrame:
    if not claim.rows:
        raise InputError("The case was saved without its portfolio. Give the portfolio again.")
    return pl.DataFrame(claim.rows, dict.fromkeys((name for row in claim.rows for name in row), pl.String))


def _readings(claim: Claim) -> list[Path] | None:
    """Readings are too many to keep, and a claim must not shrink unnoticed for want of them."""
    for each in claim.consumption:
        if each is None or not Path(each).exists():
            name = Path(each).name if each else "a frame"
            raise InputError(f"The case was priced on readings in {name}, which is gone. Give the consumption again.")
    return [Path(each) for each in claim.consumption if each] or None


def _doubts(case: SavedCase) -> list[str]:
    requested = date.fromisoformat(case.case["requested"])
    if case.state == SENT and case.sent != requested and sum(each.event == SENT for each in case.history) == 1:
        return [
            f"{case.case_id} was worked out for a request on {requested}, and sent on {case.sent}. "
            "The time limit counts from the request, so amend `requested` if that was not made then."
        ]
    if case.agreed_gbp is not None and case.recovered_gbp and abs(case.recovered_gbp) > abs(case.agreed_gbp):
        return [f"{case.case_id} has now been paid {gbp(case.recovered_gbp)}, and {gbp(case.agreed_gbp)} was agreed."]
    return []


def _writable(workspace: Workspace) -> Workspace:
    if not workspace.record:
        raise InputError("The register of cases is kept in the audit trail, and recording is switched off.")
    return workspace


def _one_of(typed: str, values: Sequence[str], noun: str) -> str:
    try:
        return cells.choice(typed, values)
    except ValueError as reason:
        raise InputError(f"The {noun} {cells.complaint(typed, reason)}") from None


def _pounds(amount: object) -> Decimal | None:
    if amount is None:
        return None
    typed = cells.as_text(amount) or ""
    try:
        pounds = cells.exact_number(cells.with_minus(typed.replace("£", "").strip()), decimal=".")
        if abs(pounds) >= _MOST_POUNDS or pounds != to_the_penny(pounds):
            raise ValueError("is not a sum in pounds and pence")
    except ValueError as reason:
        raise InputError(f"The amount {cells.complaint(typed, reason)}") from None
    return to_the_penny(pounds)


def _note(note: str | None) -> str | None:
    if note and len(note) > _LONGEST_NOTE:
        raise InputError(f"A note may have up to {_LONGEST_NOTE:,} characters.")
    return (note or "").strip() or None
