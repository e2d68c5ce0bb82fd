"""The errors of a period: when each arose, whether it was fixed, and what it cost for the days that it lasted."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import POUNDS, decide_batch
from allocator.allocation.findings.tally import RIGHT, UNCHECKED, WRONG
from allocator.allocation.timeline.entries import COLUMNS
from allocator.core.days import charging_year
from allocator.core.facts.allocation import Input
from allocator.core.money import EXACT, to_the_penny
from allocator.core.months import add_months
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.segments.reader import optional
from allocator.reports.compliance.costs import (
    DIFFERENCE,
    DUOS,
    ESTIMATED,
    PARTS,
    TNUOS,
    UNITS,
    Cost,
    amount_of,
    costs_of,
    is_estimate,
)
from allocator.reports.compliance.cut import Cut

AROSE, BROUGHT, UNDATED = "arose in the period", "open at its start", "not dated"
FIXED, OPEN, UNPROVED, LEFT = "fixed", "still open", "no longer wrong, but not proved right", "left the portfolio"
# The same amounts for a spell's days.
_FOR_DAYS = {DIFFERENCE: "standing_gbp", UNITS: "units_gbp", TNUOS: "tnuos_gbp"}
_OUT_OF_SUPPLY = "NOT_YET_EFFECTIVE|SUPPLY_ENDED"
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Survey:
    """Which MPANs need deciding day by day."""

    mpans: list[str]
    # Each MPAN's earliest `effective_from`, as `dated_from`.
    dated: pl.DataFrame
    # The day on which most MPANs could not be checked, and how many.
    unchecked: tuple[date, int]


@dataclass(frozen=True)
class PeriodErrors:
    first: date
    last: date
    # One row for each unbroken spell of being wrong, most money first.
    spells: pl.DataFrame
    costs: dict[str, Cost]
    unchecked: tuple[date, int]
    run_id: str | None

    def count(self, **which: str) -> int:
        return self.spells.filter(**which).height


def survey(allocator: Allocator, portfolio: Portfolio, first: date, last: date, cut: Cut) -> Survey:
    """Those with a date in the period, the others of their sites, and any that is wrong at an end or a new month.

    Batches find them, since deciding every MPAN's periods would take far longer.
    """
    rows = portfolio.history().rows.drop_nulls("key")
    within = pl.any_horizontal(False, pl.col(pl.Date).is_between(first, last)).fill_null(False)
    site = optional(rows, Input.SITE_ID)
    changing = rows.with_columns(within=within, site=site)
    changing = changing.filter(pl.col("within") | (pl.col("site").is_not_null() & pl.col("within").any().over("site")))
    wanted, unchecked = [changing["mpan"]], dict.fromkeys(_surveyed_days(first, last), 0)
    for day in unchecked:
        for batch in (batch for batch in portfolio.states(day) if batch.height):
            decided = decide_batch(allocator, batch, day)
            results = decided.by_profile.select("verdict", "findings", "distributor")[decided.ids]
            results = results.with_columns(batch.rows["mpan"], batch.rows["key"], decided.by_row["supplier"])
            results = results.filter(cut.takes).with_columns(pl.col("verdict", "findings").cast(pl.String))
            wanted.append(results.filter(verdict=WRONG).drop_nulls("key")["mpan"])
            supplied = ~pl.col("findings").fill_null("").str.contains(_OUT_OF_SUPPLY)
            unchecked[day] += results.filter(supplied, verdict=UNCHECKED).height
    starts = rows.with_columns(dated_from=optional(rows, Input.EFFECTIVE_FROM, pl.Date))
    mpans = pl.concat(wanted).unique(maintain_order=True).to_list()
    dated = starts.group_by("mpan").agg(pl.min("dated_from"))
    return Survey(mpans, dated, max(unchecked.items(), key=lambda each: each[1]))


def _surveyed_days(first: date, last: date) -> list[date]:
    days = [first]
    while (following := add_months(days[-1].replace(day=1), 1)) < last:
        days.append(following)
    return [*days, last]


def period_errors(
    periods: pl.DataFrame | None, surveyed: Survey, first: date, last: date, cut: Cut, run_id: str | None
) -> PeriodErrors:
    """`periods` is the timeline of the surveyed MPANs, if there are any."""
    if periods is None:
        types: dict[str, Any] = dict.fromkeys(("from", "to"), pl.Date) | dict.fromkeys(_FOR_DAYS, POUNDS)
        periods = pl.DataFrame(schema={name: types.get(name, pl.String) for name in COLUMNS})
    start, end, verdict = pl.col("from"), pl.col("to"), pl.col("verdict")
    rows = periods.filter(cut.takes).join(surveyed.dated, on="mpan", how="left").sort("mpan", "from")
    follows = (pl.col("mpan") == pl.col("mpan").shift()) & (start == end.shift() + _DAY)
    rows = rows.with_columns(
        spell=(~(follows & (verdict.shift() == WRONG)).fill_null(False)).cum_sum(),
        before=pl.when(follows).then(verdict.shift()),
        after=pl.when(follows.shift(-1)).then(verdict.shift(-1)),
        days=(end - start).dt.total_days() + 1,
        # An undated row is today's state, and it is only assumed to have held all along.
        assumed=(start < pl.col("dated_from")).fill_null(True),
    ).filter(verdict == WRONG)
    # A year's units are spread evenly over its days, which a site's use is not.
    doubts = [pl.when(pl.col("assumed") | is_estimate(name) | (name == UNITS)).then(pl.lit(name)) for name in _FOR_DAYS]
    rows = rows.with_columns(
        *(_for_its_days(rows, name) for name in _FOR_DAYS),
        pl.concat_str(doubts, separator=" ", ignore_nulls=True).alias(ESTIMATED),
    )
    spells = rows.group_by("spell", maintain_order=True).agg(
        pl.col("mpan", "from", "before", "assumed", "registered_llfc", "tariff", "decision_id").first(),
        pl.col("to", "after", "distributor", "supplier").last(),
        pl.sum("days"),
        pl.col("findings").str.split(" ").explode().unique(maintain_order=True).str.join(" "),
        *(pl.when(pl.col(name).count() > 0).then(pl.sum(name)) for name in _FOR_DAYS),
        estimated=pl.any_horizontal(is_estimate(name) & (pl.col(name) != 0) for name in _FOR_DAYS).any(),
        partial=pl.any_horizontal(pl.col(list(_FOR_DAYS)).is_null()).any(),
    )
    began = pl.when(start > first).then(pl.lit(AROSE)).when("assumed").then(pl.lit(UNDATED)).otherwise(pl.lit(BROUGHT))
    # What could not be checked the day before may have been wrong already.
    began = pl.when(pl.col("before") == UNCHECKED).then(pl.lit("could not be checked before")).otherwise(began)
    settled = pl.when(end == last).then(pl.lit(OPEN)).when(pl.col("after") == RIGHT).then(pl.lit(FIXED))
    ended = settled.when(pl.col("after").is_null()).then(pl.lit(LEFT)).otherwise(pl.lit(UNPROVED))
    spells = spells.with_columns(began=began, ended=ended, duos_gbp=amount_of(DUOS)).rename(_FOR_DAYS)
    spells = spells.sort(-pl.sum_horizontal(pl.col("duos_gbp", "tnuos_gbp").abs()), "mpan", "from").select(
        *("mpan", "from", "to", "days", "began", "ended", "standing_gbp", "units_gbp", "duos_gbp", "tnuos_gbp"),
        *("estimated", "partial", "distributor", "supplier", "registered_llfc", "tariff", "findings", "decision_id"),
    )
    return PeriodErrors(first, last, spells, _costs(rows), surveyed.unchecked, run_id)


def _for_its_days(rows: pl.DataFrame, column: str) -> pl.Series:
    """A period lies within one charging year."""
    amounts = []
    for yearly, start, days in rows.select(column, "from", "days").iter_rows():
        first, last = charging_year(start)
        amounts.append(yearly and to_the_penny(EXACT.divide(yearly * days, (last - first).days + 1)))
    return pl.Series(column, amounts, POUNDS)


def _costs(rows: pl.DataFrame) -> dict[str, Cost]:
    """The sums are of periods, and the counts of MPANs."""
    costs = costs_of(rows.lazy(), pl.col("mpan").is_not_null())
    for part, (_, columns) in PARTS.items():
        unpriced = rows.filter(pl.any_horizontal(pl.col(columns).is_null()))["mpan"].n_unique()
        costs[part] = replace(costs[part], priced=rows["mpan"].n_unique() - unpriced, unpriced=unpriced)
    return costs
