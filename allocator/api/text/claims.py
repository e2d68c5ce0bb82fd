"""A list of claims, as the terminal shows it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.core.money import NO_POUNDS, gbp
from allocator.core.words import counted, listed

_STATUSES = {
    "complete": "exact",
    "estimate": "estimated",
    "partial": "priced only in part",
    "unpriced": "not priced",
    "none": "with nothing to backdate",
}


def table_rows(rows: pl.DataFrame) -> list[dict[str, Any]]:
    def pounds(row: Mapping[str, Any], name: str) -> str:
        return gbp(row[name]) if row[name] is not None else "" if row["status"] == "none" else "not priced"

    return [
        {
            "mpan": row["mpan"],
            "ground": row["ground"] or "none",
            "from": row["backdate_from"],
            "DUoS": pounds(row, "duos_gbp"),
            "status": "what if" if row["what_if"] else row["status"],
            "lost in a month": pounds(row, "expiring_gbp") if row["expiring_days"] else "",
            "transmission": pounds(row, "tnuos_gbp"),
        }
        for row in rows.iter_rows(named=True)
    ]


def totals(rows: pl.DataFrame, verdicts: Mapping[str, int]) -> Iterator[str]:
    unchecked = f" {verdicts['unchecked']:,} could not be checked: duos check says why." * bool(verdicts["unchecked"])
    found = f"{verdicts['wrong']:,} wrong and {verdicts['review']:,} in review"
    yield f"Of {counted(sum(verdicts.values()), 'MPAN')}, {found}.{unchecked}"
    yield "Errors that were put right before the request are not looked for. duos report --from DATE lists them."
    firm, supposed = rows.filter(~pl.col("what_if")), rows.filter("what_if")
    if firm.height:
        counts = dict(firm["status"].value_counts().iter_rows())
        kinds = listed([f"{counts[name]:,} {words}" for name, words in _STATUSES.items() if name in counts], "and")
        yield f"DUoS, without VAT: {_both_ways(firm['duos_gbp'])} ({kinds})."
    if (losing := firm.filter(pl.col("expiring_days") > 0)).height:
        lost = _both_ways(losing["expiring_gbp"])
        yield f"A month's delay puts days out of time for {counted(losing.height, 'MPAN')}: {lost}."
    if firm["tnuos_gbp"].count():
        known = counted(firm["tnuos_gbp"].count(), "MPAN")
        yield f"Beside that, and not claimed, the transmission residual of {known}: {_both_ways(firm['tnuos_gbp'])}."
    if raised := rows.filter(pl.col("duos_gbp") < 0, pl.col("duos_gbp") + pl.col("tnuos_gbp") > 0).height:
        yield f"Warning: for {counted(raised, 'MPAN')}, the transmission residual would rise by more than the refund."
    if supposed.height:
        doubts = counted(supposed.height, "doubtful band")
        yield f"What if {doubts} moved, which the file does not prove: {_both_ways(supposed['duos_gbp'])}."


def both_ways(amounts: pl.Series) -> tuple[Decimal | None, Decimal | None]:
    """The refunds and the further charges. Both are None if no amount is known."""
    if not (known := amounts.drop_nulls().to_list()):
        return None, None
    return sum((-x for x in known if x < 0), NO_POUNDS), sum((x for x in known if x > 0), NO_POUNDS)


def _both_ways(amounts: pl.Series) -> str:
    sums = zip(("refunds", "further charges"), both_ways(amounts), strict=True)
    words = [f"{name} of {gbp(total)}" for name, total in sums if total]
    return " and ".join(words) or ("no difference" if amounts.count() else "no amount is known")
