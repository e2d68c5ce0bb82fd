"""The few columns of a portfolio that banding needs, and each site's figures from one change to the next."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from allocator.core.facts.allocation import Input, LookedUp
from allocator.files.tables.grids import ROW
from allocator.portfolio import sites
from allocator.portfolio.batch import Batch
from allocator.portfolio.rows import Row
from allocator.portfolio.segments.reader import UNDATED, optional
from allocator.portfolio.segments.schema import SegmentSchema
from allocator.portfolio.site_members import NOT_BANDED, TOTALS

FIGURES = (Input.MIC_KVA, Input.ANNUAL_KWH)
BASES = (Input.BAND_BASIS_KVA, Input.BAND_BASIS_KWH)
_READ: dict[str, pl.DataType] = {
    **dict.fromkeys((Input.EFFECTIVE_FROM, Input.EFFECTIVE_TO, Input.FIRST_CONNECTED), pl.Date()),
    **dict.fromkeys((Input.SITE_ID, Input.CONNECTION_ID), pl.String()),
    **dict.fromkeys((*FIGURES, *BASES), pl.Float64()),
}
# Above every MPAN: the keys of rows whose MPAN is invalid, and then the numbers of sites.
_INVALID, _SITES = 10**14, 10**15

_KEY, _SINCE = pl.col("key"), pl.col("since")
_NEW_MPAN = _KEY.ne_missing(_KEY.shift())
PLACE = (
    _KEY.fill_null(pl.col(ROW).cast(pl.UInt64) + _INVALID),
    pl.col(Input.EFFECTIVE_FROM).fill_null(date.min).alias("since"),
)


def of_frame(frame: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """The import rows that can be placed in time."""
    counts = ~optional(frame, UNDATED, pl.Boolean).fill_null(False)
    if Input.DIRECTION in frame.columns:
        counts &= layout.spellings[Input.DIRECTION].text(pl.col(Input.DIRECTION)).ne_missing(NOT_BANDED)
    read = (optional(frame, name, type(dtype)).alias(name) for name, dtype in _READ.items())
    return frame.select(ROW, "key", *read, counts=counts).filter("counts").drop("counts")


def of_batch(batch: Batch) -> pl.DataFrame:
    """The same for every row of a batch, with whether it `counts`. A row's number is its position."""
    counts = ~pl.lit(batch.undated, pl.Boolean).fill_null(False) & ~batch.is_value(Input.DIRECTION, NOT_BANDED)
    read = (optional(batch.rows, name, type(dtype)).alias(name) for name, dtype in _READ.items())
    return batch.rows.select("key", *read, counts=counts).with_row_index(ROW)


def of_rows(rows: Sequence[Row]) -> pl.DataFrame:
    """The same. A row's number is its position."""
    schema = pl.Schema({ROW: pl.UInt32(), "key": pl.UInt64(), **_READ})
    counted = ((at, row) for at, row in enumerate(rows) if not row.undated)
    imports = ((at, row) for at, row in counted if row.facts.get(Input.DIRECTION) != NOT_BANDED)
    return pl.DataFrame([(at, row.key, *map(row.facts.get, _READ)) for at, row in imports], schema, orient="row")


def in_order(rows: pl.DataFrame) -> pl.DataFrame:
    """One row for each MPAN and `since`, in that order, with the `unit` that is banded: its site, else itself."""
    rows = rows.with_columns(
        pl.when(_KEY.is_not_null()).then(pl.col(*FIGURES)),
        *PLACE,
    ).sort("key", "since", maintain_order=True)
    repeats = ~_NEW_MPAN & _SINCE.eq(_SINCE.shift())
    if rows.select(repeats.any()).item():
        twins = repeats | repeats.shift(-1, fill_value=False)
        agreed = (pl.when(pl.col(name).n_unique() == 1).then(pl.col(name).first()).alias(name) for name in _READ)
        merged = rows.filter(twins).group_by("key", "since").agg(pl.col(ROW).min(), *agreed)
        rows = pl.concat([rows.filter(~twins), merged.select(rows.columns)]).sort("key", "since")
    unit = _KEY
    if rows[Input.SITE_ID].count():
        # A site's id that was added on a later row speaks for the earlier ones.
        rows = rows.with_columns(carried(pl.col(Input.SITE_ID).reverse(), _KEY.reverse()).reverse())
        unit = (pl.col(Input.SITE_ID).rank("dense").cast(pl.UInt64) + _SITES).fill_null(_KEY)
    if rows[Input.FIRST_CONNECTED].count():
        rows = rows.with_columns(pl.col(Input.FIRST_CONNECTED).min().over("key"))
    return rows.with_columns(unit=unit.rank("dense").cast(pl.Int64) - 1)


def carried(values: pl.Expr, key: pl.Expr = _KEY) -> pl.Expr:
    """Each blank filled from the latest row above with the same key. It is much quicker than `over`."""
    return pl.when(pl.when(values.is_not_null()).then(key).forward_fill() == key).then(values.forward_fill())


def with_capacities(rows: pl.DataFrame, capacities: pl.DataFrame) -> pl.DataFrame:
    """Further rows, wherever a monthly table (`key`, `since`, `kva`) starts or stops giving an MPAN's capacity."""
    table = capacities.join(rows, on="key", how="semi")
    if not table.height:
        return rows
    following = table.select("key", _SINCE.dt.offset_by("1mo"))
    own = rows.join(table, on="key", how="semi")
    days = pl.concat([table.select("key", "since"), following, own.select("key", "since")]).unique()
    days = days.join(own.with_columns(began=_SINCE), on=["key", "since"], how="left").sort("key", "since")
    # Months before an MPAN's first row take that row's site.
    place = pl.when(pl.col("began").is_not_null()).then(pl.int_range(pl.len()))
    latest, earliest = carried(place), carried(place.reverse(), _KEY.reverse()).reverse()
    spread = days.select("key", "since", pl.exclude("key", "since").gather(pl.coalesce(latest, earliest)))
    month = table.select("key", "kva", month="since")
    spread = spread.with_columns(month=_SINCE.dt.month_start()).join(month, on=["key", "month"], how="left")
    in_force = pl.col("began") <= _SINCE
    # Beside a table, an undated row's capacity is only today's.
    dated = pl.when(in_force & pl.col(Input.EFFECTIVE_FROM).is_not_null()).then(Input.MIC_KVA)
    spread = spread.with_columns(
        pl.coalesce("kva", dated).alias(Input.MIC_KVA),
        pl.when(in_force).then(Input.ANNUAL_KWH).alias(Input.ANNUAL_KWH),
    )
    return pl.concat([rows.join(table, on="key", how="anti"), spread.select(rows.columns)]).sort("key", "since")


def steps(rows: pl.DataFrame) -> pl.DataFrame:
    """Each `unit`'s figures and `mpans` from each `day` on which they may change, in order. Null is not known."""
    following = pl.when(_KEY.shift(-1) == _KEY).then(_SINCE.shift(-1)).otherwise(date.max)
    ended = pl.col(Input.EFFECTIVE_TO).clip(upper_bound=date(9999, 12, 30)) + pl.duration(days=1)
    spells = rows.select(
        *("unit", Input.SITE_ID, Input.CONNECTION_ID, *FIGURES),
        since=pl.max_horizontal(_SINCE, Input.FIRST_CONNECTED),
        stop=pl.min_horizontal(following, ended),
    ).filter(pl.col("stop") > _SINCE)
    alone = pl.col(Input.SITE_ID).is_null()
    own, shared = spells.filter(alone), spells.filter(~alone)
    found = [own.select("unit", *FIGURES, day="since", mpans=pl.lit(1.0))]
    runs_on = (pl.col("unit") == pl.col("unit").shift(-1)) & (pl.col("stop") == _SINCE.shift(-1))
    found.append(own.filter(~runs_on.fill_null(False), pl.col("stop") < date.max).select("unit", day="stop"))
    if shared.height:
        shared = shared.with_columns(pl.col("unit").alias(Input.SITE_ID))
        totals = sites.totals_of_spells(shared.lazy()).rename({total: name for name, total in TOTALS.items()})
        totals = totals.rename({Input.SITE_ID: "unit", LookedUp.SITE_MPANS: "mpans"})
        stops = shared.filter(pl.col("stop") < date.max).select("unit", day="stop").unique()
        found += [totals, stops.join(totals, on=["unit", "day"], how="anti")]
    return pl.concat(found, how="diagonal").sort("unit", "day")
