"""The register's cases for a report's MPANs, as they stood on its day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from allocator.disputes.register.model import DRAFT, CaseLog, CaseTotals, SavedCase, case_rows, in_words, totals_of
from allocator.reports.compliance.cut import Cut
from allocator.reports.compliance.ledger import collected
from allocator.reports.wording import count

_AMOUNTS = dict.fromkeys(("claimed_gbp", "agreed_gbp", "recovered_gbp", "outstanding_gbp"))


@dataclass(frozen=True)
class ReportedCases:
    # The longest overdue first.
    rows: pl.DataFrame
    totals: CaseTotals
    sentences: list[str]


def reported_cases(logs: Sequence[CaseLog], ledger: pl.LazyFrame, on: date, cut: Cut) -> ReportedCases:
    """A data folder may serve several customers, so only the cases of the report's own MPANs are listed."""
    named = pl.Series([each.claim.fields["mpan"] for each in logs], dtype=pl.String)
    present = set(collected(ledger.select("mpan").filter(pl.col("mpan").is_in(named.implode())))["mpan"])
    own = [each for each in logs if each.claim.fields["mpan"] in present]
    cases = [case for each in own if (case := _as_shown(each, on, cut))]
    cases.sort(key=lambda each: -(each.days_overdue or 0))
    totals, notes = totals_of(cases), []
    if not cut:
        notes += [f"{count(len(own) - len(cases), 'case')} came after this day."] * (len(own) > len(cases))
        others = f"The register also holds {count(len(logs) - len(own), 'case')} for MPANs that are not in this file."
        notes += [others] * (len(logs) > len(own))
    rows = case_rows(cases).drop(["reference"] * bool(cut))
    return ReportedCases(rows, totals, [*in_words(totals), *notes])


def _as_shown(log: CaseLog, on: date, cut: Cut) -> SavedCase | None:
    case = log.as_at(on)
    # A draft is not yet anyone else's to see.
    if case.state == DRAFT and (cut or case.case["requested"] > on.isoformat()):
        return None
    if not cut.supplier:
        return case
    if (case.supplier or "").upper() != cut.supplier:
        return None
    alone = all(each.upper() == cut.supplier for each in log.claim.suppliers)
    return case if alone else replace(case, priced="withheld", **_AMOUNTS)  # type: ignore[arg-type]
