"""Each site's banding figure and band, from its history."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.bands import moving
from allocator.allocation.bands.figures import GROUPS, figures, limits_of, text_of
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.records.recording import Recording
from allocator.api.allocate import PortfolioRun
from allocator.api.common import NO_BANDING_RULES, Source, check_kept, open_source
from allocator.api.policy import policy_warnings
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input
from allocator.files.options import ReadOptions
from allocator.portfolio.banding.means import KVA, KWH
from allocator.portfolio.banding.supplying import Banding
from allocator.portfolio.portfolio import Portfolio

_MOVE = ("band_before", "band_before_source", "band_after", "move", *moving.COSTS)
COLUMNS = (
    *("mpan", "site_id", "basis", "unit", "months", "band", "possible_bands", "registered_band", "findings"),
    *("decision_id", "basis_from", "basis_low", "basis_high", "window_to", "nearest_limit", "from_limit"),
    *(*_MOVE, "review_band", "yearly_review_gbp", "yearly_review_tnuos_gbp", "status", "message"),
    *("band_group", "registered_band_group", "method_confirmed", "other_decision_id", "verdict"),
)
USER_TEXT = ("mpan", "site_id", "message")
_MONTHS = {"mpan": pl.String, "site_id": pl.String, "month": pl.Date, "figure": pl.Float64, "unit": pl.String}


@dataclass(frozen=True)
class Bands:
    """`sites` has a row for each MPAN, and `months`, if they were asked for, one for each month behind a mean."""

    sites: pl.DataFrame
    months: pl.DataFrame | None
    # The first day of the round that `move` is about, if the rules have more than one.
    round_began: date | None
    warnings: list[str]
    run_id: str | None
    # With `months`: a row for each banded MPAN in each of the two rounds, with its figure, the limits and its months.
    rounds: pl.DataFrame | None = None

    @property
    def moves(self) -> pl.DataFrame:
        """The MPANs whose band changes with that round."""
        return self.sites.filter(pl.col("move").is_in(["up", "down"]))


def bands(
    portfolio: Source,
    *,
    on: date | str | None = None,
    months: bool = False,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Bands:
    """Band every site on a day (today by default) and in the round before or after, and record the decisions."""
    day, workspace = read_day(on), workspace or Workspace()
    allocator = workspace.allocator(options)
    opened = open_source(portfolio, allocator, options)
    if header := opened.month_header:
        options = replace(opened.options, columns={Input.EFFECTIVE_FROM: header, **opened.options.columns})
        opened = open_source(portfolio, allocator, options)
    if not (banding := opened.banding):
        raise InputError(NO_BANDING_RULES)
    if not banding.round_on(day):
        raise InputError(f"There were no residual bands on {day}. They began on {banding.rounds[0].start}.")
    check_kept(opened, COLUMNS)
    starts = [each.start for each in banding.rounds[1:]]
    began = max((start for start in starts if start <= day), default=min(starts, default=None))
    days = [day] if began is None else [began - timedelta(1), day] if began <= day else [day, began]
    banding.main_day, banding.whole = day, True
    with workspace.recording(allocator, "bands", {"on": day.isoformat(), "mode": "check"}) as recording:
        run = _Run(allocator, opened, banding, recording, day, months)
        sites, by_month = run.tables(days)
        record = recording.commit()
    warnings = [*opened.warnings, *policy_warnings(allocator, day)]
    rounds = pl.concat(run.rounds) if months else None
    return Bands(sites, by_month, began, warnings, record.id if record else None, rounds)


@dataclass(frozen=True)
class _Run:
    allocator: Allocator
    portfolio: Portfolio
    banding: Banding
    recording: Recording
    on: date
    with_months: bool
    rounds: list[pl.DataFrame] = field(default_factory=list)

    def tables(self, days: list[date]) -> tuple[pl.DataFrame, pl.DataFrame | None]:
        """`days` are one in each round, the earlier first."""
        sites, other = [], []
        months: list[pl.DataFrame] = []
        earlier: list[pl.DataFrame] = []
        moved = pl.Series(dtype=pl.String)
        for day in days:
            before = pl.concat(earlier) if earlier else None
            for decided, ids in self._decisions(day):
                found = decided.batch.rows.select("key")
                if day == days[-1]:
                    known = moving.before(decided).clear() if before is None else before
                    found = moving.after(self.allocator, decided, known, moved)
                    moved = pl.concat([moved, found.filter(pl.col("move").is_in(["up", "down"]))["site"].drop_nulls()])
                else:
                    earlier.append(moving.before(decided))
                own = self._figures(decided, ids) if day == self.on or self.with_months else pl.DataFrame()
                if self.with_months:
                    by_month = pl.concat([pl.DataFrame(schema=_MONTHS), *self._months(own, day)])
                    self.rounds.append(self._round(own, by_month, day))
                    months += [by_month] * (day == self.on)
                if day == self.on:
                    sites.append(own.hstack(found.drop("key", "site", strict=False).get_columns()))
                else:
                    other.append(found.drop("site", strict=False).with_columns(other_decision_id=ids))
        table = pl.concat(sites)
        if other:
            # An unreadable row may stand beside its MPAN's state, and has no band.
            joined = pl.concat(other).drop_nulls("key")
            if joined["key"].n_unique() < joined.height:
                joined = joined.sort("band_after", nulls_last=True) if "band_after" in joined else joined
                joined = joined.unique("key", keep="first")
            table = table.join(joined, on="key", how="left", maintain_order="left")
        else:
            table = table.with_columns(other_decision_id=pl.lit(None, pl.String))
        kept = (pl.col(f"kept.{at}").alias(name) for at, name in enumerate(self.portfolio.kept))
        return table.select(*COLUMNS, *kept), pl.concat(months) if self.with_months else None

    def _decisions(self, day: date) -> Iterator[tuple[DecidedBatch, pl.Expr]]:
        for decided, ids in PortfolioRun(self.allocator, self.portfolio, self.recording, day, "check").decisions():
            yield decided, pl.lit(ids, pl.String)

    def _figures(self, decided: DecidedBatch, ids: pl.Expr) -> pl.DataFrame:
        found = figures(decided, self.allocator.program.job.parameters, self.banding)
        kept = (column.alias(f"kept.{at}") for at, column in enumerate(decided.batch.kept))
        worth = decided.by_row.select("yearly_review_gbp", "yearly_review_tnuos_gbp")
        return found.with_columns(
            *worth, *kept, decision_id=ids, verdict=text_of(decided, Decided.VERDICT).cast(pl.String)
        )

    def _round(self, sites: pl.DataFrame, by_month: pl.DataFrame, day: date) -> pl.DataFrame:
        round, parameters = self.banding.round_on(day), self.allocator.program.job.parameters
        limits = {group: limits_of(parameters, group, day) for group in GROUPS}
        history = by_month.group_by("mpan").agg(history=pl.struct("month", "figure", "unit").sort_by("month"))
        return (
            sites.drop_nulls("unit")
            .join(history, on="mpan", how="left")
            .select(
                *("mpan", "unit", "basis_low", "basis_high", "basis_from", "band", "possible_bands", "months"),
                history=pl.col("history").fill_null([]),
                limits=pl.col("band_group").replace_strict(limits, return_dtype=pl.List(pl.Float64)),
                began=pl.lit(round and round.start, pl.Date),
            )
        )

    def _months(self, sites: pl.DataFrame, day: date) -> Iterator[pl.DataFrame]:
        round = self.banding.round_on(day)
        for measure in (KVA, KWH):
            groups = [group for group in GROUPS if GROUPS[group] is measure]
            own = sites.filter(pl.col("group").is_in(groups), pl.col("months") > 0)
            if round and own.height:
                asked = self.banding.in_force(round, day).join(own, on="key", how="semi")
                found = own.join(
                    self.banding.histories(round).months(asked, measure), on="key", maintain_order="left_right"
                )
                metered = pl.col("metered")
                found = found.filter(metered == ((pl.col("basis_from") == "mean") & (measure is KWH)))
                unit = pl.when(metered).then(pl.lit("kWh")).otherwise(pl.lit("kVA" if measure is KVA else "kWh a year"))
                yield found.with_columns(pl.col("figure").round(6), unit=unit).select(list(_MONTHS))
