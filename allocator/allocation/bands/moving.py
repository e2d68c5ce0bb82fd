"""Who moves when a round of banding begins, and what that costs in a year."""

from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

import polars as pl

from allocator.allocation import yearly
from allocator.allocation.allocator import Allocator
from allocator.allocation.bands.figures import band_of, text_of
from allocator.allocation.batch.deciding import POUNDS, DecidedBatch
from allocator.allocation.look_ups.sources import known
from allocator.allocation.residuals import ehv_residual_change, transmission_band, transmission_change
from allocator.allocation.tariff_index import EHV
from allocator.core.days import charging_year
from allocator.core.facts.allocation import Decided, Input
from allocator.core.facts.banding import Banded
from allocator.core.money import NO_POUNDS, to_the_penny
from allocator.engine.columns import Column, FactTable
from allocator.engine.steps import Step
from allocator.portfolio.segments.reader import optional
from allocator.reference.catalogue import TariffId
from allocator.reference.schedule import Schedule

COSTS = ("yearly_move_gbp", "yearly_move_tnuos_gbp")
_OF_PROFILE = (Decided.KIND, "_schedule", Decided.DIFFERENCE_IS)
_OF_ROW = ("band_before", "band_after", "kva", yearly.SHARE_NOW, "leads")


def before(decided: DecidedBatch) -> pl.DataFrame:
    """The band that each MPAN is in, by whatever shows it best."""
    return decided.batch.rows.select(
        "key",
        band_before=band_of(decided, Decided.BAND),
        band_before_source=text_of(decided, "_band_source").cast(pl.String),
        group_before=text_of(decided, Decided.BAND_GROUP).cast(pl.String),
    ).drop_nulls(["key", "band_before"])


def after(allocator: Allocator, decided: DecidedBatch, earlier: pl.DataFrame, sites_seen: pl.Series) -> pl.DataFrame:
    """By row, the band that its figure gives, against `before`. `sites_seen` moved in earlier batches."""
    rows = decided.batch.rows
    shares = optional(rows, yearly.SHARE_NOW).cast(pl.String)
    kva = pl.when(shares.is_null()).then(optional(rows, Input.MIC_KVA, pl.Float64))
    found = rows.select(
        "key",
        optional(rows, Input.SITE_ID).alias("site"),
        shares.alias(yearly.SHARE_NOW),
        kva=kva.otherwise(optional(rows, yearly.SHARE_KVA, pl.Float64)),
        band_after=band_of(decided, Banded.FIGURE_BAND),
        group=text_of(decided, Decided.BAND_GROUP).cast(pl.String),
    ).join(earlier, on="key", how="left", maintain_order="left")
    step, site = pl.col("band_after") - pl.col("band_before"), pl.col("site")
    ways = (
        pl.when(step > 0).then(pl.lit("up")).when(step < 0).then(pl.lit("down")).when(step == 0).then(pl.lit("stays"))
    )
    regrouped = pl.col("group") != pl.col("group_before")
    found = found.with_columns(move=pl.when(regrouped).then(pl.lit("group")).otherwise(ways))
    moves = pl.col("move").is_in(["up", "down"])
    # A site pays the transmission residual once.
    leads = site.is_null() | (pl.when(moves).then(site).is_first_distinct() & ~site.is_in(sites_seen.implode()))
    found = found.with_columns(leads=leads, place=pl.when(moves).then(moves.cum_sum() - 1))
    at = found["place"].is_not_null().arg_true()
    table = FactTable({name: decided.profiles[name] for name in _OF_PROFILE}, 0).take(decided.ids.gather(at))
    table.columns |= {name: Column.encode(found[name].gather(at)) for name in _OF_ROW}
    if len(at):
        table.apply(Step("the rates", (*_OF_PROFILE, *_OF_ROW), COSTS, partial(_costs, allocator, decided.on)))
    stays = pl.when(pl.col("move") == "stays").then(pl.lit(NO_POUNDS, POUNDS))
    costs = {name: stays.otherwise(table[name].series(len(at), POUNDS).gather(found["place"])) for name in COSTS}
    return found.select("key", "site", "band_before", "band_before_source", "band_after", "move", **costs)


def _costs(
    allocator: Allocator,
    on: date,
    kind: Any,
    schedule: Schedule | None,
    standing: Any,
    was: int,
    now: int,
    kva: float | None,
    share: str | None,
    leads: bool,
) -> tuple[Decimal | None, Decimal | None]:
    """Both bands are priced at the later day's rates, so that a change of rates is not counted."""
    if standing == "nil":
        return NO_POUNDS, NO_POUNDS
    if standing not in ("due", "doubtful") or not known(kind):
        return None, None
    library, year, schedule = allocator.library, charging_year(on), known(schedule)
    tariffs = TariffId(kind, str(was)), TariffId(kind, str(now))
    bands = [transmission_band(library.catalogue, tariff) for tariff in tariffs]
    tnuos = transmission_change(library, bands[0], bands[1], *year) if leads else NO_POUNDS
    if kind == EHV.kind:
        duos = ehv_residual_change(schedule, str(was), str(now), *year) if leads else NO_POUNDS
    else:
        old, new = (allocator.sources.index(schedule).priced(each) if schedule else None for each in tariffs)
        change = yearly.change(old.row, new.row, on) if old and new else None
        duos = change.pounds(kva, share, share) if change else None
    return None if duos is None else to_the_penny(duos), None if tnuos is None else to_the_penny(tnuos)
