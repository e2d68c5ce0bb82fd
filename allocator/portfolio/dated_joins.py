"""A joined file whose rows take turns: one with effective_from, or a register of certificates."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from allocator.core.facts.allocation import Input
from allocator.files.tables.grids import ROW
from allocator.portfolio.kept import kept_in
from allocator.portfolio.segments.reader import UNDATED, VALUE_FAULT, optional
from allocator.portfolio.segments.schema import SegmentSchema
from allocator.portfolio.site_totals import SINCE

# The day from which a joined row counts, until the next one of its MPAN.
TURN = "row.turn"
_START = "row.start"
_FROM, _TO = Input.EFFECTIVE_FROM, Input.EFFECTIVE_TO
# Each kind of claim has the columns that start as its day of receipt does.
_RECEIVED = (Input.NFD_RECEIVED, Input.BACKUP_RECEIVED)
# These are read together with the date of their own row, so a later copy of the row must not restate them.
_OF_THEIR_DAY = (Input.BAND_BASIS_KVA, Input.BAND_BASIS_KWH, Input.PREVIOUS_MEASUREMENT_CLASS)


def in_turns(other: pl.DataFrame, layout: SegmentSchema) -> Iterator[pl.DataFrame]:
    """The file as parts to join one after another. A part whose rows take turns has TURN."""
    # One unreadable row leaves its MPAN's turns in doubt, so all its rows are reported together.
    sound = optional(other, VALUE_FAULT).is_null().all().over("key")
    if _FROM in other.columns:
        yield layout.with_empty_codes(_dated(other, sound))
        return
    claims = [name for name in _RECEIVED if name in other.columns]
    if not claims or other["key"].n_unique() == other.height:
        yield other
        return
    kept = kept_in(other) if len(claims) == 1 else []
    columns = {name: [c for c in other.columns if c.removeprefix("typed.").startswith(_stem(name))] for name in claims}
    yield other.drop(*kept, *(column for own in columns.values() for column in own))
    for name, own in columns.items():
        claimed = pl.any_horizontal(layout.meaning(c).is_not_null() for c in own if c in layout.facts)
        rows = other.with_columns(sound=sound).filter(claimed | ~claimed.any().over("key"))
        yield _claims(rows.select("key", ROW, "sound", *own, *kept), name, layout)


def _stem(received: str) -> str:
    return received.removesuffix("received")


def _dated(other: pl.DataFrame, sound: pl.Expr) -> pl.DataFrame:
    turn = pl.when(sound).then(_FROM).fill_null(date.min)
    other = other.with_columns(turn.alias(TURN))
    if _TO in other.columns:
        # After a row's last day the file says nothing, until its next row.
        ends = other.filter(sound & (pl.col(_TO) < date.max)).select(
            "key", ROW, after=pl.col(_TO).dt.offset_by("1d"), own=TURN
        )
        turns = other.select("key", following=TURN)
        overtaken = ends.join(turns, on="key").filter(pl.col("following").is_between("own", "after", closed="right"))
        silent = ends.join(overtaken, on=ROW, how="anti").select("key", ROW, pl.col("after").alias(TURN))
        other = pl.concat([other, silent], how="diagonal")
    return other.drop(_FROM, f"typed.{_FROM}", _TO, f"typed.{_TO}", UNDATED, strict=False)


def _claims(rows: pl.DataFrame, name: str, layout: SegmentSchema) -> pl.DataFrame:
    """Each certificate or evidence takes over when it is received. Whether it then counts is for the rules."""
    received, rejected = pl.col(name), f"{_stem(name)}rejected"
    rows = rows.sort("key", name, ROW).with_columns(
        ends=optional(rows, f"{_stem(name)}ended", pl.Date).fill_null(date.max),
        sound=pl.col("sound") & received.is_not_null().all().over("key"),
    )
    if rejected in rows.columns:
        # A rejected one does not displace one that still runs.
        refusals = [code for code, value in enumerate(layout.spellings[rejected].values) if value is True]
        refused = pl.col(rejected).is_in(refusals)
        standing = pl.when(~refused).then(pl.struct(since=received, until="ends")).forward_fill().over("key").struct
        idle = refused & pl.col("sound") & (standing.field("since") < received) & (standing.field("until") > received)
        rows = rows.filter(~idle.fill_null(False))
    turn = received
    if name == Input.BACKUP_RECEIVED:
        # New evidence waits for the next month, so the one before it serves until then.
        before = pl.when(received != received.shift()).then(pl.col("ends").shift()).forward_fill().over("key")
        turn = pl.max_horizontal(received, pl.min_horizontal(before, received.dt.month_start().dt.offset_by("1mo")))
    later = pl.col("sound") & (received > received.min().over("key"))
    rows = rows.with_columns(pl.when(later).then(turn).fill_null(date.min).alias(TURN))
    # Of two that would take over on one day, the later does.
    return rows.filter(~pl.col("sound") | (received == received.max().over("key", TURN))).drop("sound", "ends")


def with_turns(frame: pl.DataFrame, turns: pl.DataFrame, layout: SegmentSchema, dated: bool) -> pl.DataFrame:
    """Repeats each row wherever a joined row takes over, and gives every row the TURN that it falls in.

    If the joined file is `dated`, a repeat has that day as its effective_from. Otherwise it keeps its own.
    """
    start = pl.coalesce(optional(frame, SINCE, pl.Date), optional(frame, _FROM, pl.Date), date.min)
    frame = frame.with_columns(start.alias(_START))
    turns = turns.select("key", TURN).unique().sort(TURN)
    starts = frame.select("key", _START).drop_nulls().unique().sort(_START)
    within = turns.join_asof(starts, left_on=TURN, right_on=_START, by="key", check_sortedness=False)
    copies = frame.join(within.filter(pl.col(TURN) > pl.col(_START)), on=["key", _START], maintain_order="left")
    supplied = (optional(frame, _TO, pl.Date) >= pl.col(TURN)).fill_null(True)
    copies = copies.filter(supplied & optional(frame, VALUE_FAULT).is_null())
    if dated:
        was_dated = optional(frame, _FROM, pl.Date).is_not_null()
        copies = copies.with_columns(
            *(blank for name in _OF_THEIR_DAY if name in frame.columns for blank in layout.blanked(name, was_dated)),
            pl.col(TURN).alias(_FROM),
            pl.col(TURN).cast(pl.String).alias(f"typed.{_FROM}"),
        ).drop(SINCE, strict=False)
    else:
        copies = copies.with_columns(pl.col(TURN).alias(SINCE))
    begun = starts.join_asof(turns, left_on=_START, right_on=TURN, by="key", check_sortedness=False)
    frame = frame.join(begun, on=["key", _START], how="left", maintain_order="left")
    return layout.stacked([frame, copies]).sort(ROW, maintain_order=True).drop(_START)
