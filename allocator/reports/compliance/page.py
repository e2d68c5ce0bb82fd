"""The report as one page, which stays small however long the portfolio is."""

from datetime import date
from decimal import Decimal
from typing import Any

from allocator.allocation.findings.tally import VERDICTS, tested
from allocator.reports import wording
from allocator.reports.compliance import charts, comparison, prose
from allocator.reports.compliance.contents import Contents, heading
from allocator.reports.compliance.ledger import KEPT
from allocator.reports.templating import render

_MOST_ROWS = {"actions": 50, "listed": 25, "changes": 10, "groups": 30}
_LONGEST_TEXT = 1_500


def html(contents: Contents) -> str:
    tallies = contents.tallies
    findings = tallies.by_finding()
    groups = {"distributor": tallies.by_distributor(), "supplier": tallies.by_supplier(), "band": tallies.by_band()}
    verdicts = ((tallies.totals[verdict], verdict) for verdict in VERDICTS)
    return render(
        "compliance/templates/report.html",
        report=contents,
        summary=contents.summary,
        tallies=tallies,
        findings=findings,
        groups=groups,
        verdict_bar=charts.stacked(verdicts, contents.summary.mpans),
        finding_bars=charts.finding_bars(findings),
        money_bars={name: charts.money_bars(table) for name, table in {"finding": findings, **groups}.items()},
        prose=prose,
        verdicts=VERDICTS,
        changes=comparison.CHANGES,
        most=_MOST_ROWS,
        heading=lambda column: VERDICTS.get(column) or heading(column),
        finding_title=tallies.finding_title,
        tested=tested,
        kept=[name for name in contents.actions.columns if name.startswith(KEPT)],
        cell=_cell,
    )


def _cell(value: Any) -> str:
    if isinstance(value, Decimal):
        return wording.pounds(value) if value else wording.NOTHING
    if isinstance(value, int):
        return wording.count(value or None)
    if isinstance(value, date):
        return wording.day(value, short=True)
    text = wording.NOTHING if value is None else str(value)
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
