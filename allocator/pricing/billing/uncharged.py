"""Days for which nothing is charged, because the supply has ended or is de-energised."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.consumption.model import UK_ZONE, Consumption
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.charges import ChargeFact
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import start_of
from allocator.pricing.model import BillingProblem, Remark
from allocator.pricing.questions import ChargeRules

_ADVICE = {
    "SUPPLY_ENDED": "If it is this customer's, correct effective_to.",
    "DE_ENERGISED": "If charges are due, add a row with energised as yes from the day that they start.",
}
CODES = tuple(_ADVICE)
_DECISION = "live-supply"
_DAY = timedelta(1)


class Uncharged(NamedTuple):
    remark: Remark
    # What energy on such a day makes of the bill.
    use_effect: str


def uncharged(allocator: Allocator, rules: ChargeRules, allocation: Allocation, on: date) -> Uncharged | None:
    """None for a day that is charged. A pack from before this question was asked charges every day."""
    known = allocation.known
    if _DECISION not in rules.job.decisions or known(LookedUp.ROW_STATE) != "ok" or known(Decided.CONFLICTED):
        return None
    facts = {ChargeFact.SUPPLY_ENDED: known(Decided.SUPPLY_ENDED), ChargeFact.ENERGISED: known(Input.ENERGISED)}
    answer = rules.ask(_DECISION, on, (), facts | {ChargeFact.MIGRATED: known(Decided.SUPPLY_MIGRATED)})
    reason = answer.facts[ChargeFact.UNCHARGED_BECAUSE]
    if not reason or not answer.rule:
        return None
    message = f"{answer.rule.says} ({allocator.statements.cite(answer.rule.sources[0], allocation.statement)})"
    if reason == "supply_ended":
        message = f"The supply ended on {known(Input.EFFECTIVE_TO)}. {answer.rule.says}"
    return Uncharged(Remark(reason.upper(), "note", message), answer.facts[ChargeFact.USE_EFFECT])


def live_days(rows: Sequence[Row], day: date) -> tuple[date, date]:
    """The unbroken run of days around a charged one in which the rows show an energised supply."""
    first, last = date.min, date.max
    starts = sorted({*map(start_of, rows), date.max})
    for row in rows:
        start, end = start_of(row), row.facts.get(Input.EFFECTIVE_TO)
        following = next((each for each in starts if each > start), date.max)
        if row.facts.get(Input.ENERGISED) is False:
            stops = start
        elif isinstance(end, date) and end < following - _DAY:
            stops = end + _DAY
        else:
            continue
        if stops > day:
            last = min(last, stops - _DAY)
        elif following <= day:
            first = max(first, following)
    return first, last


def energy_used(consumption: Consumption, idle: Sequence[tuple[BillingProblem, str]]) -> Iterator[BillingProblem]:
    """Readings on uncharged days, which may mean that the row is out of date. Each problem has its `use_effect`."""
    mpans = pl.Enum(list(dict.fromkeys(str(problem.mpan) for problem, _ in idle)))
    rows = [(str(problem.mpan), problem.first, problem.last) for problem, _ in idle]
    schema = {"mpan": pl.String, "idle_from": pl.Date, "idle_to": pl.Date}
    days = pl.DataFrame(rows, schema, orient="row").with_row_index("at")
    day = pl.col("start").cast(pl.Datetime("us", "UTC")).dt.convert_time_zone(UK_ZONE).dt.date()
    flowing = (pl.col("import_kwh") > 0) | (pl.col("export_kwh") > 0)
    used = [consumption.totals.filter(pl.col("kwh") > 0).select("mpan", "from", "to")]
    for batch in consumption.half_hours(mpans):
        own = batch.filter(pl.col("mpan").is_not_null() & flowing)
        used.append(own.select(pl.col("mpan").cast(pl.String), day.alias("from"), day.alias("to")).unique())
    within = (pl.col("from") >= pl.col("idle_from")) & (pl.col("to") <= pl.col("idle_to"))
    found = pl.concat(used).join(days, on="mpan").filter(within).group_by("at").agg(pl.col("from").min())
    for at, since in found.sort("at").iter_rows():
        problem, effect = idle[at]
        message = f"The readings show energy from {since}, on days that are not charged. {_ADVICE[problem.code]}"
        yield problem._replace(code="ENERGY_NOT_CHARGED", effect=effect, message=message)
