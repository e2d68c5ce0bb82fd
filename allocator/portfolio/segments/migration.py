"""Which cells of a segment are stale, because their row shows migration. `extracts` says the same of one row.

Stale cells keep their values, for the rules to set aside. They only cannot make a row invalid or conflicting.
"""

from collections.abc import Mapping

import polars as pl

from allocator.portfolio.extracts import LEGACY, SEGMENT, TARIFF_ID
from allocator.portfolio.segments.spellings import Spellings, look_up


def stale(frame: pl.DataFrame, spellings: Mapping[str, Spellings]) -> dict[str, pl.Expr]:
    """For each column that can be stale in this frame, the rows in which it is."""
    if TARIFF_ID not in spellings or not {"migrated", SEGMENT} & set(frame.columns):
        return {}
    migrated = _migrated(frame, spellings)
    return dict.fromkeys(LEGACY, migrated) | {"llfc": migrated & _given(frame, spellings, TARIFF_ID)}


def top_line_gives_id(frame: pl.DataFrame, spellings: Mapping[str, Spellings], is_new: pl.Series) -> pl.Expr:
    """Where a top line's code goes with the DUoS Tariff ID, and not the LLFC. `is_new` marks those of 22 characters."""
    only_id = _given(frame, spellings, TARIFF_ID) & ~_given(frame, spellings, "llfc")
    return pl.when(_migrated(frame, spellings)).then(pl.lit(is_new)).otherwise(only_id)


def _migrated(frame: pl.DataFrame, spellings: Mapping[str, Spellings]) -> pl.Expr:
    has_segment = _given(frame, spellings, SEGMENT)
    if "migrated" not in frame.columns:
        return has_segment
    return look_up(pl.Series(spellings["migrated"].values, dtype=pl.Boolean), pl.col("migrated")).fill_null(has_segment)


def _given(frame: pl.DataFrame, spellings: Mapping[str, Spellings], name: str) -> pl.Expr:
    return spellings[name].meaning(pl.col(name)).is_not_null() if name in frame.columns else pl.lit(False)
