"""Saving and amending cases."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from allocator.api.charges import sources_of
from allocator.api.common import Source, first_few, open_source
from allocator.api.dispute import DESCRIBED, beside
from allocator.api.read_as import as_read
from allocator.api.register.changes import Saved, read_note, writable
from allocator.api.register.reopening import CaseSource, Readings, prepared, saved_readings, saved_rows
from allocator.api.workspace import Workspace
from allocator.consumption.model import ReadingOptions
from allocator.core.days import today
from allocator.core.errors import InputError
from allocator.core.money import gbp
from allocator.disputes.case_reading import case_document, read_case
from allocator.disputes.kept_rows import rows_for
from allocator.disputes.model import plain
from allocator.disputes.pricing import OtherRates
from allocator.disputes.register import store
from allocator.disputes.register.claiming import claim_of
from allocator.disputes.register.model import AMENDED, DRAFT, SAVED, Claim
from allocator.disputes.register.store import CaseChange, Register
from allocator.files.options import ReadOptions
from allocator.files.tables.mapping import is_named

UNCHANGED, LEFT, KEPT = "unchanged", "left", "kept"


def save_claims(
    workspace: Workspace,
    claims: Sequence[Claim],
    portfolio: Source | None = None,
    consumption: Sequence[Source] = (),
    options: ReadOptions | None = None,
    choices: Mapping[str, Any] | None = None,
    metered: Collection[str] | None = None,
    amending: bool = True,
) -> list[Saved]:
    """In one run. It is safe to repeat: a sent case with the same MPAN and ground is left, and a draft is amended.

    `choices` are the keywords of `investigate` that priced them. Only the `metered` MPANs were priced on consumption.
    """
    claims = _with_inputs(workspace, claims, portfolio, consumption, options, choices or {})
    if metered is not None:
        claims = [each if each.fields["mpan"] in metered else _unmetered(each) for each in claims]
    return _save(writable(workspace), claims, amending=amending)


def _unmetered(claim: Claim) -> Claim:
    return replace(claim, consumption=(), choices={k: v for k, v in claim.choices.items() if k != DESCRIBED})


def saved_note(saved: Sequence[Saved]) -> str:
    words = {SAVED: "Saved", AMENDED: "Amended", UNCHANGED: "Unchanged", LEFT: "Left alone, being past the draft"}
    words[KEPT] = "Left alone, having a different draft already"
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
    claim, warnings = _judged(writable(workspace), case, portfolio, consumption, options, choices)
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
    held, note = Register(writable(workspace).trail).find(name), read_note(note)
    before = held.claim
    if isinstance(changes, Mapping):
        changes = {**before.fields, **changes}
        consumption = saved_readings(before) if consumption is None else consumption
    else:
        named, readings = _files_of(workspace, Path(changes))
        portfolio = named if portfolio is None else portfolio
        consumption = readings if consumption is None else consumption
    portfolio = saved_rows(before) if portfolio is None else portfolio
    claim, warnings = _judged(workspace, changes, portfolio, consumption, options, {**before.choices, **choices})
    if claim.fields["mpan"] != before.fields["mpan"]:
        raise InputError(f"{held.id} is for {before.fields['mpan']}. Save another MPAN's case as a new one.")

    gone = [name for name in _described(before) if not any(is_named(each or "", name) for each in claim.consumption)]
    if gone and claim.consumption and DESCRIBED not in choices:
        warnings.append(
            f"What was said of {first_few(sorted(gone))}, such as its unit, is not applied to another file."
        )

    def plan(register: Register) -> list[CaseChange]:
        if register.cases[held.id].claim != before:
            raise InputError(f"Someone else has just amended {held.id}. Look at it, and amend it again.")
        return [CaseChange(held.id, AMENDED, today(), claim.claimed_gbp, note, claim)]

    amended = store.change(workspace.trail, plan).cases[held.id].as_at(today())
    if amended.state != DRAFT and claim.claimed_gbp != before.claimed_gbp:
        was = "no amount" if before.claimed_gbp is None else gbp(before.claimed_gbp)
        warnings.append(f"{held.id} is already {amended.state}, and claimed {was}. Tell the other party of the change.")
    return Saved(amended, AMENDED, warnings)


def _save(workspace: Workspace, claims: Sequence[Claim], new: bool = False, amending: bool = True) -> list[Saved]:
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
            elif held.marks or _alike(held.claim, claim):
                id, what = held.id, LEFT if held.marks else UNCHANGED
            else:
                id, what = held.id, AMENDED if amending else KEPT
            done.append((id, what))
            changes += [CaseChange(id, what, today(), claim.claimed_gbp, None, claim)] * (what in (SAVED, AMENDED))
        return changes

    register = store.change(workspace.trail, plan)
    return [Saved(register.cases[id].as_at(today()), what) for id, what in done]


def _described(claim: Claim) -> set[str]:
    return {each["name"] for each in claim.choices.get(DESCRIBED, ())}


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
    ready = prepared(workspace, case, portfolio, consumption, options, choices)
    outcome = ready.run()._outcome
    (claim,) = _with_inputs(workspace, [claim_of(outcome)], *ready.sources, options, ready.choices)
    lacking = [f"The request still lacks {', '.join(outcome.missing)}."] * bool(outcome.missing)
    return claim, [*outcome.warnings, *lacking]


def _files_of(workspace: Workspace, case: Path) -> tuple[Path | None, list[Path] | None]:
    read, _ = read_case(case_document(case), workspace.allocator().vocabulary, today())
    return beside(case, read.portfolio) if read.portfolio else None, [
        beside(case, name) for name in read.consumption
    ] or None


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
        kept = rows_for(allocator, open_source(portfolio, allocator, options), [each.fields for each in claims])
        claims = [replace(each, rows=rows) for each, rows in zip(claims, kept, strict=True)]
    paths = [str(Path(each).resolve()) if isinstance(each, Path | str) else None for each in consumption]
    made = choices_to_keep(workspace, consumption, options, choices)
    return [replace(each, consumption=paths, choices=made) for each in claims]


def choices_to_keep(
    workspace: Workspace, consumption: Sequence[Source], options: ReadOptions | None, choices: Mapping[str, Any]
) -> dict[str, Any]:
    """What was said of the readings goes with each file. For a frame, which has no name, it goes with the case."""
    sources, others = sources_of(consumption), OtherRates.among(choices)._asdict()
    said = ReadingOptions(**{name: value for name, value in choices.items() if name not in (*others, DESCRIBED)})
    files = as_read(sources, choices.get(DESCRIBED, ()), said, options or ReadOptions(), workspace)
    of_frames = {} if all(isinstance(each, Path) for each in sources) else said.said
    return {name: value for name, value in (others | of_frames | {DESCRIBED: files}).items() if value}
