"""A new case, drafted from what a check finds or from where an invoice differs. Nothing is recorded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from allocator.allocation.timeline.histories import read_mpans
from allocator.api.charges import read_invoices, sources_of
from allocator.api.common import Source, open_source, reading
from allocator.api.input_files import InputFiles
from allocator.api.workspace import Workspace
from allocator.consumption.model import ReadingOptions
from allocator.core.days import read_day
from allocator.disputes.case_reading import read_facts
from allocator.disputes.invoiced import draft_from_invoice
from allocator.disputes.kept_rows import as_cells, bearing_on
from allocator.disputes.placing import Placed, placed
from allocator.disputes.sides import Side
from allocator.disputes.starting import Draft, draft_with
from allocator.files.options import ReadOptions


@dataclass(frozen=True)
class Known:
    """What the user has said of the case already. The facts are portfolio columns."""

    correction: Mapping[str, Any] | None = None
    invoiced: Mapping[str, Any] | None = None
    # A day on which the charge was wrong, such as a bill's, if that is not the day of the request.
    found_on: date | None = None


def start_case(
    portfolio: Source,
    mpan: str,
    *,
    on: date | str | None = None,
    invoice: "Source | None" = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Draft:
    """Draft a case from what `check` finds for one MPAN, or from where its `invoice` differs. It records nothing."""
    invoices = [] if invoice is None else [invoice]
    return started(workspace or Workspace(), portfolio, mpan, read_day(on), Known(), options, invoices)[0]


def started(
    workspace: Workspace,
    portfolio: Source,
    mpan: str,
    on: date,
    known: Known,
    options: ReadOptions | None,
    invoices: Sequence[Source] = (),
    charge_names: Mapping[str, str] | None = None,
) -> tuple[Draft, Placed]:
    """The draft, and the same case with what was registered set apart from what is true."""
    allocator, (core,) = workspace.allocator(), read_mpans([mpan])
    correction, invoiced = (read_facts(each, allocator.vocabulary) for each in (known.correction, known.invoiced))
    with reading(portfolio):
        histories = bearing_on(allocator, open_source(portfolio, allocator, options), [core], correction)
    side, day = Side(allocator, histories, core), min(known.found_on or on, on)
    if invoices:
        files = InputFiles(workspace, options or ReadOptions(), ReadingOptions(), charges=charge_names)
        lines, _ = read_invoices((each, files.reading_of(each, "invoice")) for each in sources_of(invoices))
        draft = draft_from_invoice(allocator, side.with_facts(correction), core, lines, on)
    else:
        draft, day = draft_with(allocator, side.with_facts(invoiced), correction, on, day)
    return draft, placed(as_cells(allocator, histories), side.on(day), draft.fields)
