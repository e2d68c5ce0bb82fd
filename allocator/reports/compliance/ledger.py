"""One row for each result, with all that the report needs of it. The rows wait on disk."""

from functools import partial
from pathlib import Path
from typing import Any

import polars as pl
import polars.selectors as cs

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import POUNDS, DecidedBatch, text_series
from allocator.allocation.findings.tally import REVIEW, WRONG
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import RESULT_COLUMNS
from allocator.allocation.yearly import SHARE_NOW
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.engine.columns import FactTable
from allocator.engine.steps import Step
from allocator.portfolio.segments.reader import optional
from allocator.reports.compliance.actions import READS, Advice, advise
from allocator.reports.compliance.labels import band_name

# A result's position in the run.
NUMBER = "number"
DIFFERENCE, AT_STAKE = "yearly_difference_gbp", "yearly_review_gbp"
# Before the name of one of the user's own columns, which might otherwise be one of ours.
KEPT = "kept."
SHARED = "shares_connection"
_ROWS_IN_A_PART = 200_000
_RESULTS = (
    "mpan", "status", "findings", "distributor", "supplier", "registered_llfc", "registered_tariff", "llfc", "tariff",
    "charged_tariff", "band_source", "decision_id", "verdict", "checked", "would_check",
)  # fmt: skip
_CLAIMS = {"nfd": "Non-Final Demand certificate", "backup": "Back-up evidence"}
_STANDINGS = {"in_force": "In force", "pending": "Not yet in force", "ended": "Ended", "invalid": "Does not count"}
NO_EVIDENCE = "No evidence in the file"


class Ledger:
    def __init__(self, allocator: Allocator, folder: Path) -> None:
        self._allocator, self._folder = allocator, folder
        self._parts: list[Path] = []
        self.height = 0

    def add(self, decided: DecidedBatch, results: pl.DataFrame) -> None:
        if self._parts and not results.height:
            return
        shared = _by_profile(self._allocator, decided)
        for start in range(0, max(results.height, 1), _ROWS_IN_A_PART):
            span = slice(start, start + _ROWS_IN_A_PART)
            rows = _rows(results[span], decided.batch.rows[span], shared[decided.ids[span]])
            self._parts.append(self._folder / f"ledger-{len(self._parts)}.parquet")
            rows.with_row_index(NUMBER, self.height).write_parquet(self._parts[-1], compression="lz4")
            self.height += rows.height

    def scan(self) -> pl.LazyFrame:
        return pl.scan_parquet(self._parts, glob=False)


def _by_profile(allocator: Allocator, decided: DecidedBatch) -> pl.DataFrame:
    table = FactTable(decided.profiles.columns, decided.profiles.height)
    paying = (
        Decided.ON_DEFAULT,
        Decided.METHODOLOGY,
        LookedUp.TARIFF,
        LookedUp.CHARGED_TARIFF,
        LookedUp.REGISTERED_TARIFF,
    )
    claiming = (Decided.RESIDUAL, Decided.NFD, Decided.BACKUP, LookedUp.REGISTERED_BAND, LookedUp.EHV_BAND)
    steps = [
        Step("the report", READS, Advice._fields, partial(advise, allocator)),
        Step(
            "the report",
            (Decided.RESIDUAL, Decided.BAND_GROUP, Decided.BAND),
            ("band_name",),
            lambda *facts: (band_name(*facts),),
        ),
        Step("the report", paying, ("defaulted", "same_tariff"), _paying),
        Step("the report", claiming, ("evidence", "standing"), _evidence),
        Step("the report", (LookedUp.SCHEDULE_HELD, LookedUp.SCHEDULE_WANTED), ("wanted",), _wanted),
    ]
    for step in steps if table.height else ():
        table.apply(step)
    names = [name for step in steps for name in step.writes]
    flags = {
        name: table[name].series(table.height, pl.Boolean) for name in ("defaulted", "same_tariff", "band_untested")
    }
    return pl.DataFrame({name: text_series(table[name], table.height) for name in names if name not in flags} | flags)


def _paying(default: Any, methodology: Any, tariff: Any, charged: Any, registered: Any) -> tuple[bool, bool]:
    """Every EHV site's tariff has the same name, so for those the name proves nothing."""
    paid = charged if default is True else registered
    return default is True, methodology == "CDCM" and known(tariff) is not None and paid == tariff


def _evidence(residual: Any, nfd: Any, backup: Any, registered: Any, published: Any) -> tuple[str | None, str | None]:
    """For a site that pays no residual, or has asked not to."""
    claims = {name: state for name, state in (("nfd", known(nfd)), ("backup", known(backup))) if state}
    if claims and residual in ("banded", "non_final_demand", "backup", "unevidenced"):
        name = "backup" if residual == "backup" else next(iter(claims))
        return _CLAIMS[name], _STANDINGS.get(claims[name], claims[name])
    return NO_EVIDENCE if residual == "unevidenced" or "0" in (registered, published) else None, None


def _wanted(held: Any, wanted: Any) -> tuple[str | None]:
    return (known(wanted) if held is False else None,)


def _rows(results: pl.DataFrame, given: pl.DataFrame, shared: pl.DataFrame) -> pl.DataFrame:
    dates = ["effective_from", *(f"{claim}_{end}" for claim in _CLAIMS for end in ("received", "ended"))]
    own = given.with_columns(optional(given, name, pl.Date).alias(name) for name in dates)
    kept = {f"{KEPT}{name}": results[name] for name in results.columns if name not in RESULT_COLUMNS}
    rows = results.select(*_RESULTS, "message", DIFFERENCE, AT_STAKE, **kept).hstack(shared)
    rows = rows.hstack(
        own.select(LookedUp.ROW_PROBLEM, *dates, optional(own, SHARE_NOW).is_not_null().alias(SHARED))
    ).with_columns(cs.enum().cast(pl.String))
    verdict, nothing = pl.col("verdict"), pl.lit(0, POUNDS)
    return rows.with_columns(
        *(
            pl.coalesce(
                pl.when(pl.col("evidence") == words).then(f"{claim}_{end}") for claim, words in _CLAIMS.items()
            ).alias(end)
            for end in ("received", "ended")
        ),
        dated=pl.col("effective_from").is_not_null(),
        # Only the result's message quotes what could not be read.
        action=pl.when(pl.col(LookedUp.ROW_PROBLEM).is_null()).then("action").otherwise("message"),
        **{
            # Correcting another MPAN of its connection can move a shared charge to or from one that is right.
            DIFFERENCE: pl.when(
                (verdict == WRONG) | (pl.col(SHARED) & (pl.col("registered_tariff") == pl.col("tariff")))
            ).then(pl.coalesce(DIFFERENCE, pl.when("same_tariff", verdict == WRONG).then(nothing))),
            AT_STAKE: pl.when(verdict == REVIEW).then(AT_STAKE),
            SHARED: pl.col(SHARED)
            & pl.any_horizontal(pl.col(DIFFERENCE, AT_STAKE).is_not_null())
            & verdict.is_in([WRONG, REVIEW]),
        },
    ).drop("message", LookedUp.ROW_PROBLEM, "same_tariff", *dates)
