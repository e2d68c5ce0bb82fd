"""What the import MPANs of one site add up to: on one day, over time, or with a row changed."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta

import polars as pl

from allocator.core.facts.allocation import Input, LookedUp
from allocator.files.spill import Spill
from allocator.portfolio.batch import Batch
from allocator.portfolio.connections import one_capacity
from allocator.portfolio.histories import IN_FORCE
from allocator.portfolio.segments.reader import optional
from allocator.portfolio.segments.schema import SegmentSchema
from allocator.portfolio.site_members import NOT_BANDED, SITE_FACTS, TOTALS, Member

_DAY = timedelta(1)
_SITE, _CONNECTION = Input.SITE_ID, Input.CONNECTION_ID
_MEMBER = pl.Schema({_SITE: pl.String(), _CONNECTION: pl.String(), **dict.fromkeys(TOTALS, pl.Float64())})
# A site, one of its members, the first day on which that counts, and the day after the last.
Spell = tuple[str, Member, date, date]


def with_site_facts(frame: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """For a frame that holds the whole portfolio."""
    return _joined(frame, _totals(_parts(_members(frame, layout))).collect(), layout)


def across_frames(
    frames: Callable[[], Iterator[pl.DataFrame]], layout: SegmentSchema, shares: int
) -> Iterator[pl.DataFrame]:
    """The same for a portfolio too large to hold. It is gone through twice, and the sites are added up in shares."""
    with Spill() as spill:
        for number, frame in enumerate(frames()):
            parts = _parts(_members(frame, layout)).with_columns(frame=number).collect()
            spill.spread("parts", parts, parts[_SITE].hash() % shares)
        for share in range(shares):
            if held := spill.frames("parts", share):
                parts = pl.concat(held)
                totals = parts.select(_SITE, "frame").unique().join(_totals(parts.lazy()).collect(), on=_SITE)
                spill.spread("totals", totals.drop("frame"), totals["frame"])
        for number, frame in enumerate(frames()):
            held = spill.frames("totals", number)
            yield _joined(frame, pl.concat(held), layout) if held else with_site_facts(frame, layout)


def over_time(spells: Sequence[Spell]) -> pl.DataFrame:
    """The site, the `day` and the totals, in order of day, wherever a spell starts or stops and members remain."""
    schema = pl.Schema({**_MEMBER, "since": pl.Date(), "stop": pl.Date()})
    held = pl.LazyFrame([(site, *member, *days) for site, member, *days in spells], schema, orient="row")
    return totals_of_spells(held)


def of_histories(batch: Batch, index: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The site that each row is a member of and the day on which it `stop`s; and those sites' totals `over_time`.

    `index` has each row's MPAN as `history`, its `start` and whether it is `undated`.
    """
    rows, start, stop = batch.rows, pl.col("start"), pl.col("stop")
    if _SITE not in rows.columns or not rows[_SITE].count():
        return pl.DataFrame(), pl.DataFrame()
    days = index.select("history", "start").unique().sort("history", "start")
    days = days.with_columns(following=pl.when(pl.col("history").shift(-1) == pl.col("history")).then(start.shift(-1)))
    index = index.join(days, on=["history", "start"], how="left", maintain_order="left")
    ended = optional(rows, Input.EFFECTIVE_TO, pl.Date).clip(upper_bound=date.max - _DAY) + _DAY
    held = rows.hstack(index).with_columns(stop=pl.min_horizontal("following", ended, date.max))
    counts = ~pl.col("undated") & ~batch.is_value(Input.DIRECTION, NOT_BANDED) & (stop > start)
    held = held.select(
        pl.when(counts).then(_SITE).alias(_SITE),
        *_brought(rows),
        stop,
        since=start,
        speaks=pl.struct("history", "start", "undated").is_first_distinct(),
    )
    spells = held.lazy().filter("speaks").drop_nulls(_SITE)
    return held.select(_SITE, "stop"), totals_of_spells(spells)


def totals_of_spells(held: pl.LazyFrame) -> pl.DataFrame:
    """The same for a frame of members, each with its `since` and `stop`."""
    days = pl.concat([held.select(_SITE, day=end) for end in ("since", "stop")]).unique()
    in_force = days.join(held, on=_SITE).filter(pl.col("day").is_between("since", "stop", closed="left"))
    return _totals(_parts(in_force, "day"), "day").sort("day").collect(engine="streaming")


def one_site(site: Sequence[Member]) -> tuple[float | None, ...]:
    held = pl.LazyFrame([("", *member) for member in site], _MEMBER, orient="row")
    return _totals(_parts(held)).select(SITE_FACTS).collect().row(0)


def _members(frame: pl.DataFrame, layout: SegmentSchema) -> pl.LazyFrame:
    """`site_members.member` for each row that has one, with its site."""
    return frame.select(_SITE, *_brought(frame), counts=_counts(frame, layout)).lazy().filter("counts")


def _brought(frame: pl.DataFrame) -> list[pl.Expr]:
    figures = (pl.when(pl.col("key").is_not_null()).then(optional(frame, n, pl.Float64)).alias(n) for n in TOTALS)
    return [optional(frame, _CONNECTION).alias(_CONNECTION), *figures]


def _counts(frame: pl.DataFrame, layout: SegmentSchema) -> pl.Expr:
    counts = pl.col(IN_FORCE) & pl.col(_SITE).is_not_null()
    if Input.DIRECTION not in frame.columns:
        return counts
    return counts & layout.spellings[Input.DIRECTION].text(pl.col(Input.DIRECTION)).ne_missing(NOT_BANDED)


def _parts(held: pl.LazyFrame, *by: str) -> pl.LazyFrame:
    """Partial sums, with each MIC that a connection is given. Blanks are NaN, which spoils any sum."""
    given = pl.when(pl.col(_CONNECTION).is_not_null()).then(Input.MIC_KVA).alias("given")
    figures = pl.col(list(TOTALS))
    spoilt = held.with_columns(given, figures.fill_null(float("nan")))
    return spoilt.group_by(_SITE, *by, _CONNECTION, "given").agg(figures.sum(), mpans=pl.len())


def _totals(parts: pl.LazyFrame, *by: str) -> pl.LazyFrame:
    sums = pl.col("mpans", *TOTALS).sum()
    connections = parts.group_by(_SITE, *by, _CONNECTION).agg(sums, shared=one_capacity(pl.col("given")))
    mic = pl.when(pl.col(_CONNECTION).is_null()).then(Input.MIC_KVA).otherwise(pl.col("shared").fill_null(float("nan")))
    sites = connections.with_columns(mic).group_by(_SITE, *by).agg(sums)
    # Rounding keeps a sum such as 79.9 + 0.1 from landing a hair above a band's limit.
    tidy = (
        pl.when(pl.col("mpans") > 1).then(pl.col(name).round(6)).otherwise(name).fill_nan(None).alias(total)
        for name, total in TOTALS.items()
    )
    return sites.select(_SITE, *by, pl.col("mpans").cast(pl.Float64).alias(LookedUp.SITE_MPANS), *tidy)


def _joined(frame: pl.DataFrame, totals: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    sites = frame.select(pl.when(_counts(frame, layout)).then(_SITE).alias(_SITE))
    found = sites.join(totals, on=_SITE, how="left", maintain_order="left")
    return frame.hstack(found.select(LookedUp.SITE_MPANS, *(TOTALS[name] for name in TOTALS if name in frame.columns)))
