"""The table of claims: a row for each MPAN, the largest first."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.disputes.claims import Assessed
from allocator.disputes.model import Sum, Worth, left_out

_POUNDS = pl.Decimal(38, 2)
_ASSESSED = pl.Schema(
    dict.fromkeys(("ground", "route", "status", "note"), pl.String())
    | dict.fromkeys(("backdate_from", "in_time_until"), pl.Date())
    | dict.fromkeys(("duos_gbp", "tnuos_gbp", "expiring_gbp", "if_backdated_gbp"), _POUNDS)
    | {"expiring_days": pl.Int32(), "what_if": pl.Boolean(), "asks_change": pl.Boolean()}
)
FROM_CHECK = (
    *("mpan", "verdict", "decision_id", "distributor", "supplier", "registered_llfc", "registered_tariff"),
    *("llfc", "tariff", "findings"),
)
COLUMNS = (
    *("mpan", "verdict", "ground", "route", "backdate_from", "duos_gbp", "tnuos_gbp", "status", "decision_id"),
    *("rank", "expiring_gbp", "expiring_days", "expiring_rank", "in_time_until", "if_backdated_gbp", "what_if"),
    *("asks_change", *FROM_CHECK[3:], "note"),
)
_NO_CHANGE = "On the facts given there is no other charge to price. Settle the finding, or write the case by hand."
_NOT_BACKDATED = "The statement does not backdate this change."
_NOT_JUDGED = "The request cannot be judged, for want of a statement or of the site's GSP group."


def ranked(checked: pl.DataFrame, assessed: Iterable[tuple[list[str], Assessed]]) -> pl.DataFrame:
    """`checked` has FROM_CHECK and any kept columns. A what-if comes after every claim that rests on facts."""
    answers, members = [], []
    for number, (mpans, answer) in enumerate(assessed):
        answers.append(_row(answer))
        members += [(mpan, number) for mpan in mpans]
    classes = pl.DataFrame(members, {"mpan": pl.String, "class": pl.UInt32}, orient="row")
    of_each = checked.select("mpan").join(classes, on="mpan", maintain_order="left")["class"]
    rows = checked.hstack(pl.DataFrame(answers, _ASSESSED)[of_each])
    order = ("what_if", -pl.col("duos_gbp").abs(), -pl.col("expiring_gbp").abs(), -pl.col("tnuos_gbp").abs())
    rows = rows.sort(order, nulls_last=True, maintain_order=True)
    urgent = pl.when((pl.col("expiring_days") > 0) & ~pl.col("what_if") & pl.col("asks_change"))
    urgency = urgent.then(pl.col("expiring_gbp").abs().cast(pl.Float64).fill_null(0)).rank("ordinal", descending=True)
    rows = rows.with_columns(rank=pl.int_range(1, pl.len() + 1), expiring_rank=urgency)
    return rows.select(*COLUMNS, *checked.columns[len(FROM_CHECK) :])


def _row(answer: Assessed) -> dict[str, Any]:
    case, worth = answer.case, answer.worth
    if case is None or worth is None:
        return {"status": "unpriced", "note": answer.reason, "what_if": False, "asks_change": False}
    row: dict[str, Any] = {"ground": case.ground, "route": worth.route, "backdate_from": worth.backdate_from}
    row |= {"what_if": case.what_if, "asks_change": worth.asks_change}
    total, priced = worth.in_time, worth.in_time and worth.in_time.status != "unpriced"
    if worth.backdate_from is None:
        return row | {"status": "unpriced", "note": _NOT_JUDGED}
    if (priced and not worth.asks_change) or worth.backdating == "undated":
        return row | {"status": "unpriced", "note": _NO_CHANGE}
    if total is None or worth.backdating != "allowed":
        note = _NOT_BACKDATED if total else "No day before the request is affected."
        return row | {
            "status": "none",
            "if_backdated_gbp": total and _known(total.total_gbp, total.status),
            "note": note,
        }
    lost = worth.next_month
    return row | {
        "duos_gbp": _known(total.total_gbp, total.status),
        "tnuos_gbp": total.tnuos_gbp,
        "status": total.status,
        "expiring_gbp": _known(lost.difference_gbp, lost.status) if lost else Decimal(0),
        "expiring_days": (lost.last - lost.first).days + 1 if lost else 0,
        "in_time_until": worth.in_time_until,
        "note": _note(worth, total),
    }


def _known(pounds: Decimal | None, status: str) -> Decimal | None:
    """Nothing on the part that was priced says nothing of the whole."""
    return pounds if pounds or status in ("complete", "estimate") else None


def _note(worth: Worth, total: Sum) -> str | None:
    gaps = left_out(total.periods)
    why = next((period.reason for period in reversed(total.periods) if period.difference_gbp is None), None)
    return " ".join(filter(None, (gaps[:1].upper() + gaps[1:], why, *worth.assumptions))) or None
