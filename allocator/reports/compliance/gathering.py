"""What a report needs of a run, gathered into a folder as it goes. Any number of reports can then be cut from it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl
from pydantic import BaseModel

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import Mode
from allocator.core.facts.allocation import LookedUp
from allocator.engine.columns import FactTable
from allocator.engine.steps import Step
from allocator.portfolio.portfolio import Portfolio
from allocator.reports.compliance import defaults
from allocator.reports.compliance.cut import Cut
from allocator.reports.compliance.ledger import GROUNDS, Ledger, MpanList, collected, scan_ledger

_FACTS, _TRACED = "run.json", "defaults.parquet"
_RESTS_ON = (LookedUp.NETWORK_ID, "_schedule", "_statement", LookedUp.STATEMENT_OWN)


class Grounds(NamedTuple):
    """The published data that a result rests on."""

    # Its distributor, GSP group, first day, status and source.
    schedule: tuple[str, str, date, str, str] | None
    statement: str | None
    # Whether the statement is the distributor's own, and in force.
    own: bool


class RunFacts(BaseModel):
    source: str
    sha256: str
    on: date
    height: int
    warnings: list[str]
    # Names by id.
    distributors: dict[str, str]
    # The ledger numbers them.
    grounds: list[Grounds]


@dataclass(frozen=True)
class Gathered:
    folder: Path

    @cached_property
    def run(self) -> RunFacts:
        return RunFacts.model_validate_json((self.folder / _FACTS).read_bytes())

    def rows(self, cut: Cut) -> pl.LazyFrame:
        return scan_ledger(self.folder, cut)

    def count(self, cut: Cut) -> int:
        return int(collected(self.rows(cut).select(pl.len())).item())

    def with_since(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        """For rows on the default tariff, since when."""
        traced = pl.scan_parquet(self.folder / _TRACED, glob=False)
        untraced = pl.when("dated").then(pl.lit(defaults.NOT_TRACED)).otherwise(pl.lit(defaults.NOT_SHOWN))
        return rows.join(traced, on="mpan", how="left").with_columns(pl.col("since_note").fill_null(untraced))


class Gatherer:
    def __init__(self, allocator: Allocator, portfolio: Portfolio, on: date, mode: Mode, folder: Path) -> None:
        self._allocator, self._portfolio, self._on, self._mode = allocator, portfolio, on, mode
        self._folder, self._ledger = folder, Ledger(allocator, folder)
        self._grounds: dict[Grounds, int] = {}
        self._distributors: dict[str, str] = {}

    def add(self, decided: DecidedBatch, results: pl.DataFrame) -> None:
        table = FactTable(decided.profiles.columns, decided.profiles.height)
        if table.height:
            table.apply(Step("the report", _RESTS_ON, (GROUNDS,), self._numbered))
        self._ledger.add(decided, results, table[GROUNDS].series(table.height, pl.UInt32))

    def finish(self, cut: Cut) -> Gathered:
        """Only so many spells on the default tariff are traced, and they are taken from the MPANs of `cut`."""
        dated = scan_ledger(self._folder, cut).filter("defaulted", "dated")
        mpans = MpanList(dated, ["mpan"]).first(defaults.MOST_TRACED)["mpan"].to_list()
        traced = defaults.traced(self._allocator, self._portfolio, mpans, self._on, self._mode)
        traced.write_parquet(self._folder / _TRACED)
        facts = RunFacts(
            source=self._portfolio.name,
            sha256=self._portfolio.sha256,
            on=self._on,
            height=self._ledger.height,
            warnings=self._portfolio.warnings,
            distributors=self._distributors,
            grounds=list(self._grounds),
        )
        (self._folder / _FACTS).write_text(facts.model_dump_json(), "utf-8")
        return Gathered(self._folder)

    def _numbered(self, id: Any, schedule: Any, statement: Any, own: Any) -> tuple[int]:
        if known(id) and (name := self._allocator.library.distributor_name(id)):
            self._distributors[id] = name
        edition = schedule.edition if known(schedule) else None
        listed = edition and (
            edition.distributor,
            edition.gsp_group,
            edition.effective_from,
            edition.status,
            edition.source,
        )
        grounds = Grounds(listed or None, statement.name if known(statement) else None, own is True)
        return (self._grounds.setdefault(grounds, len(self._grounds)),)
