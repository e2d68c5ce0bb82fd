"""An earlier run's results, from the audit trail or a file, and what is new, fixed and still open since."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import chain
from pathlib import Path

import polars as pl

from allocator.allocation.batch.deciding import POUNDS
from allocator.allocation.findings.raising import STATUSES
from allocator.allocation.findings.tally import RIGHT, WRONG
from allocator.allocation.records.recording import RULES
from allocator.allocation.whole_cost import ERROR_COLUMNS
from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.core.mpans import MSID_DIGITS
from allocator.files.options import ReadOptions
from allocator.files.tables.grids import ROW
from allocator.files.tables.kinds import InputColumn, TableKind
from allocator.files.tables.table import Table
from allocator.portfolio.segments.reader import optional
from allocator.reports.compliance.costs import DUOS, ESTIMATED, TNUOS, Cost, amount_of, costs_of
from allocator.reports.compliance.cut import Cut
from allocator.reports.compliance.headings import heading
from allocator.reports.compliance.ledger import (
    AT_STAKE,
    BY_MONEY,
    DIFFERENCE,
    FURTHER_POUNDS,
    NUMBER,
    MpanList,
    collected,
    place_in,
)
from allocator.reports.wording import day
from audit import NotFoundError, RunRecord, Trail

LAST = "last"
ACTIONS_SHEET = "Actions"
_COLUMNS = ("mpan", "status", "findings")
# An earlier release wrote only some of these.
_FURTHER = ("verdict", "distributor", "supplier", "band_source", ESTIMATED, *ERROR_COLUMNS)
_RESULTS = TableKind(
    "A comparison with a file that duos check wrote",
    dict.fromkeys(_COLUMNS, InputColumn(required=True)) | {name: InputColumn([heading(name)]) for name in _FURTHER},
    identifiers=("mpan",),
)
_CHECKING = ("check", "registration")
NEW, STILL_OPEN, FIXED, UNPROVED, GONE = "new", "still open", "fixed", "no longer checked", "gone"
CHANGES = {
    NEW: "Open now; it was not, or was not in the earlier run.",
    FIXED: "Was open, and is now proved right.",
    STILL_OPEN: "Open in both runs, though perhaps for another finding.",
    UNPROVED: "Was open, and now has no error but could not be proved right.",
    GONE: "Was open, and is not in this file.",
}
_NOW = (NUMBER, "mpan", "verdict", "findings", "distributor", "supplier", DIFFERENCE, AT_STAKE, "decision_id")
_LISTED = (
    "mpan",
    "change",
    "verdict",
    "earlier_findings",
    *_NOW[3:],
    "earlier_duos_gbp",
    "earlier_tnuos_gbp",
    *FURTHER_POUNDS,
)
# An MPAN is open while it has an error or a review.
IS_OPEN = pl.col("status") != "ok"


@dataclass(frozen=True)
class Earlier:
    name: str
    # Each MPAN that had an error or a review: mpan, earlier_findings, earlier_duos_gbp and earlier_tnuos_gbp.
    open: pl.LazyFrame
    # None if the results have no pounds.
    costs: dict[str, Cost] | None
    on: date | None = None
    pack: str | None = None


def from_trail(trail: Trail, run: str, folder: Path, cut: Cut) -> Earlier:
    record = _last(trail) if run == LAST else _named(trail, run)
    on, source = date.fromisoformat(record.details["on"]), record.details.get("source")
    mpan = pl.coalesce(pl.col("key").cast(pl.String).str.zfill(MSID_DIGITS), pl.col("mpan").cast(pl.String))
    frames = (frame.with_columns(mpan=mpan) for frame in trail.frames(record.id, ("key", *_COLUMNS, *_FURTHER)))
    name = f"run {record.id} ({f'{source}, ' if source and not cut else ''}as at {day(on)})"
    return Earlier(name, *_kept(frames, folder, cut), on, trail.attachments(record).get(RULES))


def from_file(path: Path, folder: Path, cut: Cut) -> Earlier:
    table = None
    if path.suffix.lower() == ".xlsx":
        # A report's workbook has several sheets of MPANs, of which one lists all that are open.
        with suppress(InputError):
            table = _RESULTS.open(path, ReadOptions(sheet=ACTIONS_SHEET))
    table = table or _RESULTS.open(path)
    for party in cut.parties.keys() - table.headers.keys():
        raise InputError(f"{table.name} has no {party} column, so it cannot be cut to {cut}. Compare with a run id.")
    kept, costs = _kept(_checked(table), folder, cut)
    return Earlier("the earlier results" if cut else table.name, kept, costs if DIFFERENCE in table.headers else None)


def is_comparable(record: RunRecord) -> bool:
    return record.details.get("mode") in _CHECKING and "on" in record.details


def _last(trail: Trail) -> RunRecord:
    def whole_file(record: RunRecord) -> bool:
        return record.details.get("mode") == "check" and "source" in record.details

    found = trail.find(kinds=("check", "report"), match_run=whole_file, limit=1)
    if not found:
        raise InputError("The audit trail holds no earlier check or report of a portfolio to compare with.")
    return found[0].run


def _named(trail: Trail, run: str) -> RunRecord:
    try:
        record = trail.record(run)
    except NotFoundError:
        raise InputError(
            f"There is no run or file {quoted(run)} to compare with. Give an id from duos audit list, "
            f"the word {LAST}, or a file that duos check wrote."
        ) from None
    if not is_comparable(record):
        raise InputError(f"Run {record.id} was made by {record.kind}. Only a check or a report can be compared with.")
    return record


def _checked(table: Table) -> Iterator[pl.DataFrame]:
    mpan, status = pl.col("mpan"), pl.col("status").str.strip_chars().str.to_lowercase()
    invalid = pl.col("findings").str.contains("MPAN_INVALID", literal=True).fill_null(False)
    for block in table.batches():
        # A spreadsheet drops an MSID's leading zeros.
        frame = block.with_columns(status, mpan=pl.when(invalid).then(mpan).otherwise(mpan.str.zfill(MSID_DIGITS)))
        faults = {
            "status": (status.is_in(STATUSES), "is not ok, review or error."),
            "mpan": (
                invalid | mpan.str.contains("^(?:[0-9]{13}|[0-9]{4})$"),
                "is not an MPAN. A spreadsheet may have changed it: use the file as duos check wrote it.",
            ),
        }
        for name, (sound, complaint) in faults.items():
            for row, value in frame.filter(~sound.fill_null(False)).select(ROW, name).head(1).iter_rows():
                raise InputError(f"{table.name}, row {row}: {name} {quoted(value or '')} {complaint}")
        yield frame


def _kept(frames: Iterable[pl.DataFrame], folder: Path, cut: Cut) -> tuple[pl.LazyFrame, dict[str, Cost]]:
    parts: list[Path] = []
    verdict, priced = pl.col("verdict").str.to_lowercase(), pl.col(DIFFERENCE).is_not_null()
    # Results from before there were verdicts show a wrong MPAN only by its price.
    wrong = (verdict == WRONG).fill_null((pl.col("status") == "error") & priced)
    counts = pl.col("wrong") | (priced & ~IS_OPEN)
    for frame in chain([pl.DataFrame(schema=dict.fromkeys(_COLUMNS, pl.String))], frames):
        parts.append(folder / f"earlier-{len(parts)}.parquet")
        text = frame.with_columns(optional(frame, name).cast(pl.String).alias(name) for name in (*_COLUMNS, *_FURTHER))
        text = text.select(*_COLUMNS, *_FURTHER, wrong=wrong).filter(cut.takes, IS_OPEN | priced)
        # An amount that a spreadsheet has made unreadable counts as not priced.
        amounts = pl.col(ERROR_COLUMNS).str.replace_all("£", "").cast(POUNDS, strict=False)
        text.with_columns(pl.when(counts).then(amounts).name.keep()).write_parquet(parts[-1])
    rows = pl.scan_parquet(parts, glob=False)
    opened = rows.filter(IS_OPEN).select(
        pl.col("mpan").fill_null(""),
        earlier_findings="findings",
        earlier_duos_gbp=amount_of(DUOS),
        earlier_tnuos_gbp=TNUOS,
    )
    return opened.unique("mpan", keep="first", maintain_order=True), costs_of(rows, pl.col("wrong"))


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
    now = (
        ledger.select(*_NOW, *FURTHER_POUNDS, open=IS_OPEN)
        .join(before, on="mpan", how="left")
        .filter(pl.col("open") | was_open)
    )
    now.sink_parquet(folder / "met.parquet")
    now = pl.scan_parquet(folder / "met.parquet", glob=False)
    # An MPAN with an unreadable row has two results, and is open if either is.
    still = now.filter("open", was_open).select("earlier")
    cleared = now.filter(~pl.col("open")).join(still, on="earlier", how="anti")
    gone = before.join(now.select("earlier"), on="earlier", how="anti")
    outcome = pl.when(pl.col("verdict") == RIGHT).then(pl.lit(FIXED)).otherwise(pl.lit(UNPROVED))
    parts = [
        now.filter("open").with_columns(change=pl.when(was_open).then(pl.lit(STILL_OPEN)).otherwise(pl.lit(NEW))),
        cleared.with_columns(change=outcome),
        gone.with_columns((pl.col("earlier") + height).alias(NUMBER), change=pl.lit(GONE)),
    ]
    pl.concat(parts, how="diagonal_relaxed").select(NUMBER, *_LISTED).sink_parquet(folder / "changes.parquet")
    changes = pl.scan_parquet(folder / "changes.parquet", glob=False)
    counts = dict.fromkeys(CHANGES, 0) | dict(collected(changes.group_by("change").len()).iter_rows())
    return RunComparison(earlier, counts, MpanList(changes, _LISTED, (place_in("change", list(CHANGES)), *BY_MONEY)))
