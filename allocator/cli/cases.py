"""`duos cases`."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from allocator.cli import options as o
from allocator.cli.console import print_json, print_safely, print_table, say, warn, write_frame
from allocator.core.errors import InputError
from allocator.core.money import gbp

if TYPE_CHECKING:
    from allocator.api.cases import SavedCase

_NAME = "A case's id, or its MPAN."
Name = Annotated[str, typer.Argument(metavar="CASE", help=_NAME)]
Note = Annotated[str | None, typer.Option(metavar="TEXT", help="For the case's history, such as their reference.")]
HostRates = Annotated[bool, typer.Option("--host-rates", help="Price on the host network's rates if need be.")]
EstimateRates = Annotated[
    bool, typer.Option("--estimate-rates", help="Estimate on another network's rates if need be.")
]
Metering = Annotated[dict[str, Any], o.metering_group()]
_LISTED = ("case", "mpan", "ground", "state", "sent", "due", "claimed", "agreed", "recovered")


def save(
    case: Annotated[Path, typer.Argument(metavar="FILE", help="A case file, as duos dispute takes.")],
    new: Annotated[bool, typer.Option("--new", help="Even if the MPAN has a case on this ground.")] = False,
    host_rates: HostRates = False,
    estimate_rates: EstimateRates = False,
    format: o.Format = None,
    *,
    metering: Metering,
    reading: o.ReadingCase,
    workspace: o.Data,
) -> None:
    """Judge and price a case, and save it as a draft."""
    from allocator.api.register.saving import save_case, saved_note

    saved = save_case(
        workspace,
        case,
        None,
        None,
        reading,
        metering | {"host_rates": host_rates, "estimate_rates": estimate_rates},
        new,
    )
    _print([saved.case], format)
    warn(saved.warnings)
    say(saved_note([saved]))


def list_(
    overdue: Annotated[bool, typer.Option("--overdue", help="Only those that wait too long for a decision.")] = False,
    state: Annotated[str | None, typer.Option(help="draft, sent, agreed, rejected, paid or withdrawn.")] = None,
    on: o.On = None,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """List the cases, with what is overdue and what was claimed against what was recovered."""
    from allocator.api.cases import USER_TEXT, CaseRegister, case_rows, in_words, totals_of

    cases = CaseRegister(workspace).cases(on=on, state=state, overdue=overdue)
    if to.as_table:
        _print(cases, None)
    else:
        write_frame(case_rows(cases), to, USER_TEXT)
    say(*(in_words(totals_of(cases)) if cases or not (overdue or state) else ["There are no such cases."]))


def show(name: Name, format: o.Format = None, *, workspace: o.Data) -> None:
    """One case, with its history."""
    from allocator.api.cases import CaseRegister

    case = CaseRegister(workspace).get(name)
    _print([case], format)
    if format in (None, o.Printed.table):
        print_safely(["", *(f"{field}: {_worded(value)}" for field, value in case.case.items() if value), ""])
        columns = ("on", "event", "amount", "note", "who", "record_id")
        print_table((vars(each) | {"amount": _pounds(each.amount_gbp)} for each in case.history), columns, ("amount",))


def reopen(
    name: Name,
    out: Annotated[Path | None, typer.Option(metavar="FILE.yaml", help="Default: the case's id.")] = None,
    *,
    workspace: o.Data,
) -> None:
    """Write a saved case as a case file again, with its portfolio rows."""
    from allocator.api.cases import CaseRegister
    from allocator.api.register.reopening import write_case

    id = CaseRegister(workspace).get(name).case_id
    paths = write_case(workspace, id, out or Path(f"{id}.yaml"))
    say(f"Wrote {' and '.join(map(str, paths))}. To save your edits, run: duos cases amend {id} FILE")


def amend(
    name: Name,
    case: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A case file that replaces it.")] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="FIELD=VALUE", help="Change a field, or correction.COLUMN.")
    ] = None,
    portfolio: Annotated[
        Path | None, typer.Option(metavar="FILE", help="In place of the rows that were saved.")
    ] = None,
    consumption: Annotated[list[Path] | None, typer.Option(metavar="FILE", help="May be repeated.")] = None,
    note: Note = None,
    host_rates: HostRates = False,
    estimate_rates: EstimateRates = False,
    format: o.Format = None,
    *,
    metering: Metering,
    reading: o.ReadingCase,
    workspace: o.Data,
) -> None:
    """Change a case and price it again. Its marks stay."""
    from allocator.api.cases import CaseRegister
    from allocator.api.register.saving import amend_case, saved_note

    if case and settings:
        raise InputError("Give a case file or --set, but not both.")
    changes = case or _changes(CaseRegister(workspace).get(name), settings or [])
    choices = (
        metering | ({"host_rates": True} if host_rates else {}) | ({"estimate_rates": True} if estimate_rates else {})
    )
    saved = amend_case(workspace, name, changes, portfolio, consumption or None, reading, choices, note)
    _print([saved.case], format)
    warn(saved.warnings)
    say(saved_note([saved]))


def mark(
    words: Annotated[
        list[str], typer.Argument(metavar="CASE... MARK", help="Then sent, agreed, rejected, paid or withdrawn.")
    ],
    on: Annotated[date | None, o.day_option("--on", help="The day that it happened. Default: today.")] = None,
    amount: Annotated[str | None, typer.Option(metavar="POUNDS", help="Agreed or paid. A refund is positive.")] = None,
    note: Note = None,
    format: o.Format = None,
    *,
    workspace: o.Data,
) -> None:
    """Record that cases were sent, agreed, rejected, paid or withdrawn."""
    from allocator.api.register.marking import mark_cases

    if len(words) < 2:
        raise InputError("Name the case and then the mark, as in: duos cases mark C-0001 sent")
    marked = mark_cases(workspace, words[:-1], words[-1], on, amount, note)
    _print([each.case for each in marked], format)
    warn(warning for each in marked for warning in each.warnings)


def undo(name: Name, note: Note = None, format: o.Format = None, *, workspace: o.Data) -> None:
    """Take back a case's last mark."""
    from allocator.api.cases import CaseRegister

    _print([CaseRegister(workspace).undo(name, note=note)], format)


def _changes(case: "SavedCase", settings: Sequence[str]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for setting in settings:
        field, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"--set takes FIELD=VALUE, not '{setting}'.")
        if field.startswith("correction."):
            changes.setdefault("correction", dict(case.case.get("correction", {})))[field.partition(".")[2]] = value
        elif field == "evidence":
            changes.setdefault(field, list(case.case.get(field, []))).append(value)
        else:
            changes[field] = value
    return changes


def _print(cases: Sequence["SavedCase"], format: o.Printed | None) -> None:
    from allocator.api.cases import case_rows, plain

    if format == o.Printed.json:
        print_json(plain(cases[0] if len(cases) == 1 else cases))
    elif format == o.Printed.csv:
        write_frame(case_rows(cases), o.OutputChoice(format), ("supplier", "reference"))
    elif cases:
        print_table(map(_listed, cases), _LISTED, _LISTED[-3:])


def _listed(case: "SavedCase") -> dict[str, Any]:
    doubt = f" ({case.priced})" if case.priced in ("estimate", "partial") else ""
    lacking = "not backdated" if case.priced == "none" else "not priced"
    return vars(case) | {
        "case": case.case_id,
        "due": f"{case.due} ({case.days_overdue:,} days late)" if case.days_overdue else case.due,
        "claimed": lacking if case.claimed_gbp is None else f"{gbp(case.claimed_gbp)}{doubt}",
        "agreed": _pounds(case.agreed_gbp),
        "recovered": _pounds(case.recovered_gbp),
    }


def _pounds(amount: Decimal | None) -> str | None:
    return None if amount is None else gbp(amount)


def _worded(value: object) -> str:
    if isinstance(value, dict):
        value = [f"{name} = {each}" for name, each in value.items()]
    return "; ".join(value) if isinstance(value, list) else "yes" if value is True else str(value)
