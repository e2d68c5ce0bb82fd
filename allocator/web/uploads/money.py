"""The tasks that price a kept portfolio: its claims, and its bill."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal

import polars as pl

from allocator.api import case_files, claims
from allocator.api.aggregated import aggregated_charges
from allocator.api.charges import Charges, compute_charges
from allocator.api.chosen_files import ChosenFile, Inputs
from allocator.api.dispute import OtherRates
from allocator.api.models.published import plain_words
from allocator.api.output import write_table
from allocator.api.register.changes import Saved
from allocator.api.register.readings import as_described, kept_copies
from allocator.api.register.saving import KEPT, saved_note
from allocator.api.text import bills
from allocator.api.text.claims import both_ways, totals
from allocator.api.workspace import Workspace
from allocator.core.words import counted
from allocator.web.uploads.worker import Notify

Making = Literal["list", "papers", "register"]

# Of each table, in an outcome. The downloads have every row.
MOST_SHOWN = 200


@dataclass(frozen=True)
class Priced:
    """What either task is given."""

    files: list[ChosenFile]
    inputs: Inputs
    # The MPANs that pass a filter, or None for all.
    only: list[str] | None
    others: OtherRates


@dataclass(frozen=True)
class ClaimsAsked:
    on: date
    details: dict[str, Any]
    make: Making
    most: int | None
    replace_drafts: bool


def work_claims(
    given: Priced,
    portfolio: Path,
    asked: ClaimsAsked,
    workspace: Workspace,
    folder: Path,
    notify: Notify,
) -> None:
    def progress(done: int, total: int) -> None:
        notify(stage="Pricing", done=done, total=total)

    notify(stage="Checking the portfolio")
    readings, options = given.inputs.consumption, given.inputs.options
    how = (given.others, claims.ReadingOptions(), options, workspace, progress, given.only)
    found = claims.find_claims(portfolio, asked.on, readings or None, asked.details, *how)
    write_table([found.rows], folder / "claims.xlsx", (*claims.USER_TEXT, *options.keep))
    notes, saved = list[str](), list[Saved]()
    if asked.make != "list":
        notify(stage="Working each case through", done=0)
        disputes = case_files.worked_through(found, asked.most)
        if asked.make == "papers":
            plain = plain_words(workspace)
            letters = case_files.write_papers(folder / "papers.zip", [each._reworded(plain) for each in disputes])
            notes.append(f"Wrote {counted(letters, 'letter')} and {counted(len(disputes), 'case file')}.")
        else:
            choices = given.others._asdict() | as_described(given.files, readings)
            sources = (portfolio, kept_copies(workspace, readings), options, choices, found.metered)
            saved = case_files.save_disputes(workspace, disputes, *sources, amending=asked.replace_drafts)
            notes.append(saved_note(saved))
        notes += case_files.not_ready(disputes)
    kept = [each.case.case_id for each in saved if each.what == KEPT]
    notify(outcome=_shown(found, asked, workspace) | {"notes": notes, "drafts_kept": kept})


def _shown(found: claims.Claims, asked: ClaimsAsked, workspace: Workspace) -> dict[str, Any]:
    first = found.rows.filter((pl.col("rank") <= MOST_SHOWN) | (pl.col("expiring_rank") <= MOST_SHOWN))
    refund, charge = both_ways(found.rows.filter(~pl.col("what_if"))["duos_gbp"])
    return {
        "claims": first.select(claims.COLUMNS).rename({"note": "reason"}).to_dicts(),
        "count": found.rows.height,
        "refund_gbp": refund,
        "charge_gbp": charge,
        "summary": list(totals(found.rows, found.verdicts)),
        "justification": asked.details.get("backdating_justification") or claims.JUSTIFIED,
        "not_held": claims.not_held(workspace, found.rows, asked.on),
        "warnings": found.warnings,
        "run": found.run_id,
    }


def work_bill(
    given: Priced, first: date, last: date, as_registered: bool, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    notify(stage="Billing")
    bill = _bill(given, first, last, as_registered, workspace)
    tables: dict[str, Iterable[pl.DataFrame]] = {"lines": bills.line_tables(bill, "xlsx")}
    tables |= {"problems": bills.problem_tables(bill), "peaks": [bills.peak_table(bill)]}
    tables |= {} if bill.differences is None else {"differences": [bill.differences]}
    counts = {name: write_table(parts, folder / f"{name}.xlsx", bills.USER_TEXT) for name, parts in tables.items()}
    outcome: dict[str, Any] = {name: table.to_dicts() for name, table in bills.most_telling(bill, MOST_SHOWN).items()}
    outcome |= {"counts": counts, "warnings": bill.warnings}
    outcome["standing_only"] = not (given.inputs.consumption or given.inputs.totals)
    notify(outcome=outcome | {"total_gbp": bill.total_gbp, "status": bill.status, "summary": list(bills.totals(bill))})


def _bill(given: Priced, first: date, last: date, as_registered: bool, workspace: Workspace) -> Charges:
    inputs = given.inputs
    shared: dict[str, Any] = {"as_registered": as_registered, "invoice": inputs.invoices, "workspace": workspace}
    shared |= {"charge_names": inputs.charge_names, "options": inputs.options}
    if inputs.totals:
        return aggregated_charges(inputs.totals, first, last, host_rates=given.others.host_rates, **shared)
    assert inputs.portfolio
    readings = inputs.consumption or None
    return compute_charges(inputs.portfolio, readings, first, last, only=given.only, **given.others._asdict(), **shared)
