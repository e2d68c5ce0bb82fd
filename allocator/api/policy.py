"""Drafting, checking and keeping a distributor's LLFC policy."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.policy.checking import PolicyProblem as PolicyProblem
from allocator.allocation.policy.checking import gaps, wrong_codes
from allocator.allocation.policy.drafting import Drafter
from allocator.allocation.policy.reading import policy_kind, read_policy
from allocator.allocation.policy.register import Register
from allocator.api.common import Day, Source, first_few, open_source
from allocator.api.output import write_document
from allocator.api.workspace import KEPT_POLICY, Workspace
from allocator.core.cells import complaint
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.core.words import counted
from allocator.files.options import ReadOptions
from allocator.files.tables.grids import ROW
from allocator.portfolio.fields import read_cell


@dataclass(frozen=True)
class PolicyDraft:
    """`table` is a policy as --llfc-policy takes it. `exceptions` has the register's MPANs that break its pattern."""

    table: pl.DataFrame
    exceptions: pl.DataFrame
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class PolicyCheck:
    """What is wrong with a policy on one day. Only a problem whose level is `error` fails it."""

    name: str
    on: date
    rows: int
    problems: tuple[PolicyProblem, ...]

    @property
    def failed(self) -> bool:
        return any(each.level == "error" for each in self.problems)

    @property
    def summary(self) -> str:
        levels = Counter(each.level for each in self.problems)
        found = f"{counted(levels['error'], 'error')} and {counted(levels['gap'], 'gap')}"
        unchecked = f" {counted(levels['unchecked'], 'row')} could not be checked." * bool(levels["unchecked"])
        return f"{self.name} gives a code in {counted(self.rows, 'row')}. On {self.on} it has {found}.{unchecked}"


def draft_policy(
    register: Source | None = None,
    *,
    distributor: str | None = None,
    gsp_group: str | None = None,
    on: Day = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> PolicyDraft:
    """An LLFC policy from a register of existing MPANs, or from a distributor's open codes. Nothing is recorded."""
    allocator, day = _without_policy(workspace or Workspace()), read_day(on)
    policy_kind(allocator.pack)
    ids, groups = _typed(allocator, Input.DISTRIBUTOR, distributor), _typed(allocator, Input.GSP_GROUP, gsp_group)
    if register is None and not ids:
        raise InputError("Give a register of existing MPANs, or --distributor to list the codes to choose from.")
    for id in ids:
        if not any(each.edition.gsp_group in groups or not groups for each in allocator.library.schedules(id, day)):
            where = f" in GSP group {groups[0]}" if groups else ""
            raise InputError(f"No schedule is held for distributor {id}{where} on {day}. See `duos import`.")
    portfolio = None if register is None else open_source(register, allocator, options)
    seen = Register(allocator, portfolio, day) if portfolio else None
    if portfolio and seen and not seen.groups:
        raise InputError(
            f"{portfolio.name} has no MPAN on a right, open LLFC on {day}, to learn from. `duos check` says why."
        )
    ids = ids or sorted({place.distributor for place in seen.groups} if seen else ())
    table, exceptions = Drafter(allocator.sources, day, seen).draft(ids, groups)
    notes = [f"{counted(table[Input.LLFC].count(), 'row')} of the draft give a code."]
    if table.is_empty():
        notes = ["No tariff has several codes to choose from, so no policy is needed."]
    if unchosen := table[Input.LLFC].null_count():
        notes.append(f"In {counted(unchosen, 'row')} the choice is yours: copy a code from candidates to llfc.")
    if seen:
        notes.append(f"Against the pattern: {counted(exceptions.height, 'MPAN')}.")
        notes += [f"Left out: {counted(count, 'MPAN')} {reason}." for reason, count in seen.left_out.items()]
    return PolicyDraft(table, exceptions, tuple(notes), tuple(portfolio.warnings if portfolio else ()))


def check_policy(policy: Source | None = None, *, on: Day = None, workspace: Workspace | None = None) -> PolicyCheck:
    """Hold a policy, by default the kept one, against the day's schedules. Overlapping rows raise InputError."""
    workspace, day = workspace or Workspace(), read_day(on)
    source = _kept(workspace) if policy is None else Path(policy) if isinstance(policy, str) else policy
    read, sources = read_policy(source, workspace.pack), _without_policy(workspace).sources
    return PolicyCheck(read.name, day, len(read.rows), (*wrong_codes(sources, read, day), *gaps(sources, read, day)))


def keep_policy(policy: Path, on: Day, workspace: Workspace) -> PolicyCheck:
    """Keep it in the data folder for every later job, unless the check fails."""
    found = check_policy(policy, on=on, workspace=workspace)
    if not found.rows:
        raise InputError(f"{found.name} gives no code. Fill in its llfc column.")
    if not found.failed:
        rows = _as_typed(policy, workspace)
        workspace.home.mkdir(parents=True, exist_ok=True)
        write_document(workspace.home / KEPT_POLICY, rows.write_csv())
    return found


def kept_policy(workspace: Workspace) -> pl.DataFrame | None:
    path = workspace.home / KEPT_POLICY
    return _as_typed(path, workspace) if path.is_file() else None


def _as_typed(policy: Path, workspace: Workspace) -> pl.DataFrame:
    table = policy_kind(workspace.pack).open(policy)
    empty = pl.DataFrame(schema=dict.fromkeys(table.headers, pl.String))
    return pl.concat([empty, *(rows.drop(ROW) for rows in table.batches())]).rename(table.headers)


def forget_policy(workspace: Workspace) -> None:
    """Recorded decisions keep the policy that they were made under."""
    _kept(workspace).unlink()


def policy_warnings(allocator: Allocator, on: date) -> list[str]:
    """For a job that uses a policy, whether or not any of its MPANs meets the faulty rows."""
    if not (policy := allocator.policy):
        return []
    wrong = [each for each in wrong_codes(allocator.sources, policy, on) if each.level == "error"]
    rows = first_few([f"row {each.row} ({each.problem.rstrip('.')})" for each in wrong], 3)
    warnings = [f"{policy.name} has codes that cannot be given: {rows}."] * bool(wrong)
    return warnings + [f"{policy.name} gives no code. Fill in its llfc column."] * (not policy.rows)


def _kept(workspace: Workspace) -> Path:
    if not (path := workspace.home / KEPT_POLICY).is_file():
        raise InputError("No LLFC policy is kept in the data folder. `duos policy keep FILE` keeps one.")
    return path


def _without_policy(workspace: Workspace) -> Allocator:
    """So that a kept policy which cannot be read does not stand in the way of its replacement."""
    return Allocator(workspace.pack, workspace.library())


def _typed(allocator: Allocator, name: str, text: str | None) -> list[str]:
    try:
        value = read_cell(allocator.vocabulary[name], text and str(text))
    except ValueError as reason:
        raise InputError(f"{name} {complaint(str(text), reason)}") from None
    return [str(value)] if value else []
