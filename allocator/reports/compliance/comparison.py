"""What is new, fixed and still open since an earlier run. An MPAN is open while it has an error or a review."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from allocator.allocation.findings.tally import RIGHT
from allocator.reports.compliance.earlier import Earlier
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, NUMBER
from allocator.reports.compliance.listing import BY_MONEY, MpanList, collected, place_in

NEW, STILL_OPEN, FIXED, UNPROVED, GONE = "new", "still open", "fixed", "no longer checked", "gone"
CHANGES = {
    NEW: "Open now; it was not, or was not in the earlier run.",
    FIXED: "Was open, and is now proved right.",
    STILL_OPEN: "Open in both runs, though perhaps for another finding.",
    UNPROVED: "Was open, and now has no error but could not be proved right.",
    GONE: "Was open, and is not in this file.",
}
_NOW = (NUMBER, "mpan", "verdict", "findings", "distributor", "supplier", DIFFERENCE, AT_STAKE, "decision_id")
_LISTED = ("mpan", "change", "verdict", "earlier_findings", *_NOW[3:])
IS_OPEN = pl.col("status") != "ok"


@dataclass(frozen=True)
class RunComparison:
    earlier: Earlier
    counts: dict[str, int]
    changes: MpanList

    def of(self, change: str) -> MpanList:
        return MpanList(self.changes.rows.filter(pl.col("change") == change), _LISTED)


def compared(ledger: pl.LazyFrame, height: int, earlier: Earlier, folder: Path) -> RunComparison:
    was_open = pl.col("earlier").is_not_null()
    before = earlier.open.with_row_index("earlier")
    now = ledger.select(*_NOW, open=IS_OPEN).join(before, on="mpan", how="left").filter(pl.col("open") | was_open)
    now.sink_parquet(folder / "met.parquet")
    now = pl.scan_parquet(folder / "met.parquet", glob=False)
    # An MPAN with an unreadable row has two results, and is open if either is.
    still = now.filter("open", was_open).select("earlier")
    cleared = now.filter(~pl.col("open")).join(still, on="earlier", how="anti")
    gone = before.join(now.select("earlier"), on="earlier", how="anti")
    parts = [
        now.filter("open").with_columns(change=pl.when(was_open).then(pl.lit(STILL_OPEN)).otherwise(pl.lit(NEW))),
        cleared.with_columns(
            change=pl.when(pl.col("verdict") == RIGHT).then(pl.lit(FIXED)).otherwise(pl.lit(UNPROVED))
        ),
        gone.with_columns((pl.col("earlier") + height).alias(NUMBER), change=pl.lit(GONE)),
    ]
    pl.concat(parts, how="diagonal_relaxed").select(NUMBER, *_LISTED).sink_parquet(folder / "changes.parquet")
    changes = pl.scan_parquet(folder / "changes.parquet", glob=False)
    counts = dict.fromkeys(CHANGES, 0) | dict(collected(changes.group_by("change").len()).iter_rows())
    return RunComparison(earlier, counts, MpanList(changes, _LISTED, (place_in("change", list(CHANGES)), *BY_MONEY)))
