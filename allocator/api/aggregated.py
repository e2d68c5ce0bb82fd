"""Charges on a supplier's totals for each LLFC."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

import polars as pl

from allocator.allocation.timeline.periods import Period, periods_of_each
from allocator.api.charges import Charges, read_invoices, sources_of
from allocator.api.common import Source, read_span
from allocator.api.input_files import InputFiles
from allocator.api.workspace import Workspace
from allocator.consumption.model import ReadingOptions
from allocator.files.options import ReadOptions
from allocator.portfolio.rows import read_row
from allocator.pricing.aggregated import CODES, Group, GroupBiller, read_groups
from allocator.pricing.billing.ledger import Ledger
from allocator.pricing.invoices.comparing import InvoiceComparison


class AggregatedCharges(Charges):
    """An LLFC stands where another bill has an MPAN."""

    _billed = "LLFC"
    groups: Sequence[Group] = ()

    def _labelled(self, lines: pl.DataFrame) -> pl.DataFrame:
        names = [name for name in CODES if name not in lines.columns]
        codes = (pl.Series(name, [group.codes[name] for group in self.groups], pl.String) for name in names)
        return lines.drop("mpan").with_columns(codes)


def aggregated_charges(
    totals: Source,
    first: date | str,
    last: date | str,
    *,
    as_registered: bool = False,
    invoice: Source | Sequence[Source] | None = None,
    host_rates: bool = False,
    charge_names: Mapping[str, str] | None = None,
    readings: str | Sequence[str] = (),
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> AggregatedCharges:
    """Allocate each row's combination of codes, record the decisions, and bill its MPAN days and kWh."""
    start, end = read_span(first, last)
    workspace = workspace or Workspace()
    allocator = workspace.allocator()
    files = InputFiles(workspace, options or ReadOptions(), ReadingOptions(), charges=charge_names, saved=readings)
    of_totals = files.reading_of(totals, "aggregated", first=True).options
    groups, warnings, details = read_groups(sources_of(totals)[0], of_totals, start, end)
    invoices = [(each, files.reading_of(each, "invoice")) for each in sources_of([] if invoice is None else invoice)]
    files.check_saved()
    invoiced, notes = read_invoices(invoices, "llfc")
    warnings += [*notes, *files.unused_mappings()]
    by_days = defaultdict(list)
    for group in groups:
        by_days[max(group.first, start), min(group.last, end)].append(group)
    periods: dict[int, list[Period]] = {}
    for (since, until), alike in by_days.items():
        rows = [[read_row(group.cells, allocator.vocabulary, since, group.row)] for group in alike]
        periods |= zip((group.row for group in alike), periods_of_each(allocator, rows, since, until), strict=True)
    biller, basis = GroupBiller(allocator, as_registered, host_rates), "registered" if as_registered else "charged"
    run = {**details, "from": str(start), "to": str(end), "basis": basis, "host_rates": host_rates, "aggregated": True}
    with workspace.recording(allocator, "charges", run) as recording:
        ids = iter(recording.add([period.allocation for group in groups for period in periods[group.row]]))
        for group in groups:
            biller.add(group, periods[group.row], [next(ids) for _ in periods[group.row]])
        differences = None
        if invoices:
            ours = {str(group.codes["llfc"]) for group in groups}
            comparison = InvoiceComparison(biller.bill, biller.rules, allocator.library.catalogue, ours)
            differences = comparison.differences(invoiced).rename({"mpan": "llfc"})
        recording.commit()
    charges = AggregatedCharges(Ledger.of(biller.bill, start, end), differences, warnings)
    charges.groups = biller.groups
    return charges
