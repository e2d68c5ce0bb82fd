"""The several rows of one MPAN: repeats, contradictions and the state in force on a date."""

from datetime import date

import numpy as np
import polars as pl

from allocator.core.facts.allocation import Input, LookedUp
from allocator.files.tables.grids import ROW
from allocator.portfolio.kept import with_merged_cells
from allocator.portfolio.segments import migration
from allocator.portfolio.segments.columns import with_clauses
from allocator.portfolio.segments.reader import CONFLICT, UNDATED, VALUE_FAULT, optional
from allocator.portfolio.segments.schema import SegmentSchema
from allocator.portfolio.site_totals import SINCE

# Whether the row is its MPAN's state on the date, and not an unreadable row that is merely being reported.
IN_FORCE = "row.in_force"
_FIRST, _SINCE, _READABLE, _AT = "row.first", "row.since", "row.readable", "row.at"
_ROWS_NAMED = 10


def history(frame: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """Every distinct row, by its MPAN's first appearance and then its date."""
    if (repeated := repeats(frame["key"])) is None:
        return frame
    rows, index = _distinct(frame.filter(repeated), layout)
    index = index.sort(_FIRST, _SINCE, ROW, nulls_last=True)
    return _put_back(frame, repeated, rows[index[_AT]].with_columns(index[_FIRST]), layout)


def states(frame: pl.DataFrame, layout: SegmentSchema, on: date) -> tuple[pl.DataFrame, pl.Series]:
    """Each MPAN's state on the date, with every unreadable row. Also the conflicting rows that this passes over."""
    begun = (_start(frame) <= on).fill_null(True)
    frame = frame.with_columns((begun & ~optional(frame, UNDATED, pl.Boolean).fill_null(False)).alias(IN_FORCE))
    passed_over = frame[ROW].clear()
    if (repeated := repeats(frame["key"])) is not None:
        current, passed_over = _chosen(frame.filter(repeated), layout, on)
        frame = _put_back(frame, repeated, current, layout)
    if Input.EFFECTIVE_TO in frame.columns:
        # A supply that has ended keeps its row, but is no longer in force.
        frame = frame.with_columns(pl.col(IN_FORCE) & (pl.col(Input.EFFECTIVE_TO) >= on).fill_null(True))
    return frame, passed_over


def _start(frame: pl.DataFrame) -> pl.Expr:
    """A row that is repeated for a later certificate starts then, and keeps its own effective_from."""
    return pl.coalesce(optional(frame, SINCE, pl.Date), optional(frame, Input.EFFECTIVE_FROM, pl.Date))


def repeats(keys: pl.Series) -> pl.Series | None:
    """Which rows share their MPAN with another, if any do. Only those need more than a glance."""
    ordered = np.sort(keys.drop_nulls().to_numpy())
    again = ordered[1:][ordered[1:] == ordered[:-1]]
    return keys.is_in(pl.Series(again).implode()).fill_null(False) if len(again) else None


def _put_back(frame: pl.DataFrame, repeated: pl.Series, others: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """With `others` in place of the repeated rows, in order of each MPAN's first row."""
    kept = pl.concat([(~repeated).arg_true(), pl.int_range(others.height, dtype=pl.UInt32, eager=True) + frame.height])
    order = pl.concat([frame[ROW], others[_FIRST]]).gather(kept).to_numpy().argsort(kind="stable")
    return layout.stacked([frame, others.drop(_FIRST)])[kept.gather(order)]


def _chosen(frame: pl.DataFrame, layout: SegmentSchema, on: date) -> tuple[pl.DataFrame, pl.Series]:
    frame, index = _distinct(frame, layout)
    since, readable = pl.col(_SINCE), pl.col(_READABLE)
    index = index.with_columns(
        latest=pl.when(since <= on).then(since).max().over(_FIRST),
        earliest=pl.when(readable).then(since).min().over(_FIRST),
    )
    current = (since == pl.col("latest")).fill_null(False)
    awaited = pl.col("latest").is_null() & (since == pl.col("earliest"))
    index = index.with_columns(current.alias(IN_FORCE), kept=(~readable | current | awaited).fill_null(False))
    kept = index.filter("kept").sort(_FIRST, ROW)
    in_force = kept.select(pl.col(IN_FORCE) & pl.when(IN_FORCE).then(_FIRST).is_first_distinct()).to_series()
    passed_over = frame.select(ROW, optional(frame, CONFLICT).alias(CONFLICT))[index.filter(~pl.col("kept"))[_AT]]
    return frame[kept[_AT]].with_columns(in_force, kept[_FIRST]), passed_over.drop_nulls()[ROW]


def _distinct(frame: pl.DataFrame, layout: SegmentSchema) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The frame with what each MPAN's rows say of one another, and a narrow index of the rows that remain."""
    undated = optional(frame, UNDATED, pl.Boolean).fill_null(False)
    index = frame.select(
        ROW,
        pl.col(ROW).min().over("key").alias(_FIRST),
        pl.when(~undated).then(_start(frame).fill_null(date.min)).alias(_SINCE),
        optional(frame, VALUE_FAULT).is_null().alias(_READABLE),
    ).with_row_index(_AT)
    if index[_SINCE].has_nulls():
        unplaced = pl.col(_SINCE).is_null()
        others = pl.when(unplaced.sum().over(_FIRST) > unplaced.cast(pl.UInt32)).then(True)
        frame = frame.with_columns(index.select(others.alias(LookedUp.ROW_HISTORY_UNREADABLE)))
    together = index.filter(pl.col(_SINCE).is_not_null() & (pl.len().over(_FIRST, _SINCE) > 1))
    if together.height:
        together = together.with_columns(leader=pl.when(_READABLE).then(_AT).min().over(_FIRST, _SINCE))
        frame = _with_conflicts(frame, together.drop_nulls("leader"), layout)
        frame = with_merged_cells(frame, together.filter(_READABLE).select("leader", at=_AT))
        followers = together.filter(pl.col(_READABLE) & (pl.col(_AT) != pl.col("leader")))
        index = index.filter(~pl.col(_AT).is_in(followers[_AT].implode()))
    return _with_previous_class(frame, index, layout), index


def differences(frame: pl.DataFrame, pairs: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """For each `leader` that differs from the rows paired with it: those `rows`, the `columns`, and a flag for each.

    `pairs` has positions in the frame, `at` and `leader`. An unreadable row's blanks are not differences.
    """
    names = layout.names(frame)
    stale = migration.stale(frame, layout.spellings)
    meanings = frame.select(
        pl.when(~stale.get(name, pl.lit(False))).then(layout.meaning(name)).alias(name) for name in names
    )
    readable = frame.select(ROW, readable=optional(frame, VALUE_FAULT).is_null())[pairs["at"]]
    flags = []
    for column in meanings:
        own, leaders = column[pairs["at"]], column[pairs["leader"]]
        flags.append(own.ne_missing(leaders) & (readable["readable"] | own.is_not_null()))
    differing = pl.DataFrame([pairs["leader"], readable[ROW], *flags]).filter(pl.any_horizontal(names))
    found = differing.group_by("leader").agg(pl.col(names).any(), rows=pl.col(ROW).sort().head(_ROWS_NAMED), n=pl.len())
    more = pl.when(pl.col("n") > _ROWS_NAMED).then(pl.lit(" and others")).otherwise(pl.lit(""))
    noun = pl.when(pl.col("n") > 1).then(pl.lit("rows ")).otherwise(pl.lit("row "))
    numbers = pl.col("rows").cast(pl.List(pl.String)).list.join(", ")
    columns = pl.concat_str([pl.when(name).then(pl.lit(name)) for name in names], separator=", ", ignore_nulls=True)
    return found.select("leader", *names, rows=noun + numbers + more, columns=columns)


def with_differences(frame: pl.DataFrame, found: pl.DataFrame, layout: SegmentSchema, wording: str) -> pl.DataFrame:
    """Mark each leader as conflicting, and blank what is in dispute. `wording` takes the rows, then the columns."""
    if not found.height:
        return frame
    positions = pl.select(leader=pl.int_range(frame.height, dtype=pl.UInt32))
    spread = positions.join(found, on="leader", how="left", maintain_order="left")
    disputed = [name for name in layout.names(frame) if found[name].any()]
    frame = frame.with_columns(blank for name in disputed for blank in layout.blanked(name, pl.lit(spread[name])))
    return with_clauses(frame, CONFLICT, [pl.lit(spread.select(pl.format(wording, "rows", "columns")).to_series())])


def _with_conflicts(frame: pl.DataFrame, together: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    pairs = together.select("leader", at=_AT).filter(pl.col("at") != pl.col("leader"))
    if CONFLICT in frame.columns:
        # A row that contradicts its own MPAN must not vanish into a twin that does not.
        own = pairs.with_columns(clause=frame[CONFLICT].gather(pairs["at"])).drop_nulls().unique("leader", keep="first")
        inherited = pl.int_range(pl.len(), dtype=pl.UInt32).replace_strict(own["leader"], own["clause"], default=None)
        frame = frame.with_columns(pl.col(CONFLICT).fill_null(inherited))
    wording = "this MPAN is also on {}, for the same date but with another {}."
    return with_differences(frame, differences(frame, pairs, layout), layout, wording)


def _with_previous_class(frame: pl.DataFrame, index: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """Where a row changes the measurement class, fill in the class that it had before."""
    now, before = Input.MEASUREMENT_CLASS, Input.PREVIOUS_MEASUREMENT_CLASS
    if not {now, Input.EFFECTIVE_FROM} <= set(frame.columns) or before not in layout.spellings:
        return frame
    codes = layout.spellings[before].implied(layout.spellings[now].values).gather(frame[now])
    code = pl.col("code")
    # Each date's class, if its rows agree on one. An unreadable row counts, so that no change is seen across it.
    dates = (
        index.with_columns(code=codes.gather(index[_AT]))
        .drop_nulls(_SINCE)
        .group_by(_FIRST, _SINCE)
        .agg(pl.when(_READABLE).then(_AT).min().alias(_AT), code.min(), highest=code.max())
        .with_columns(code=pl.when(code == pl.col("highest")).then(code).otherwise(0))
    )
    changes = (
        dates.sort(_FIRST, _SINCE)
        .with_columns(earlier=code.shift())
        .filter(pl.col(_FIRST) == pl.col(_FIRST).shift(), code > 0, pl.col("earlier") > 0, code != pl.col("earlier"))
        .drop_nulls(_AT)
        .sort(_AT)
    )
    if not changes.height:
        return frame
    earlier = pl.zeros(frame.height, pl.UInt32, eager=True).scatter(changes[_AT], changes["earlier"])
    given = optional(frame, before, pl.UInt32).fill_null(0)
    blank = layout.spellings[before].meaning(given).is_null()
    return frame.with_columns(pl.when(blank & (pl.lit(earlier) > 0)).then(earlier).otherwise(given).alias(before))
