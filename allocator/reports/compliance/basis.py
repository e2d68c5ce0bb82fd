"""What a report rests on: the file, the rules, the published data and the place in the audit trail."""

from datetime import UTC, date

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.look_ups.sources import known
from allocator.core.facts.allocation import LookedUp
from allocator.core.version import __version__
from allocator.engine.columns import cases
from allocator.reference.schedule import Edition
from allocator.reports.wording import day
from audit import RunRecord


class Basis:
    def __init__(self, allocator: Allocator, on: date) -> None:
        self._allocator, self._on = allocator, on
        self._editions: set[Edition] = set()
        self._statements: set[tuple[str, bool]] = set()
        self.distributors: dict[str, str] = {}

    def add(self, decided: DecidedBatch) -> None:
        if not decided.batch.height:
            return
        names = (LookedUp.NETWORK_ID, "_schedule", "_statement", LookedUp.STATEMENT_OWN)
        _, firsts = cases((decided.profiles[name] for name in names), decided.profiles.height)
        for id, schedule, statement, own in zip(*(decided.profiles[name].at(firsts) for name in names), strict=True):
            if known(id) and (name := self._allocator.library.distributor_name(id)):
                self.distributors[id] = name
            if known(schedule):
                self._editions.add(schedule.edition)
            if known(statement):
                self._statements.add((statement.name, own is True))

    def schedules(self) -> pl.DataFrame:
        rows = sorted(
            (
                f"{self.distributors.get(each.distributor, 'Distributor')} ({each.distributor})",
                each.gsp_group,
                each.effective_from,
                each.status,
                each.source,
            )
            for each in self._editions
        )
        columns = ["distributor", "gsp_group", "from", "status", "source"]
        frame = pl.DataFrame(rows, dict.fromkeys(columns, pl.String) | {"from": pl.Date}, orient="row")
        # One source may cover many groups.
        sources = frame.group_by(pl.exclude("gsp_group"), maintain_order=True)
        return sources.agg(pl.col("gsp_group").str.join(" ")).select(columns)

    def facts(self, source: str, sha256: str, record: RunRecord | None) -> dict[str, str]:
        own = sorted(name for name, in_force in self._statements if in_force)
        standing_in = sorted(name for name, in_force in self._statements if not in_force)
        tables: dict[str, list[str]] = {}
        for entry in self._allocator.library.mdd_tables():
            name = entry.table.replace("_", " ") + " (extract)" * entry.extract
            tables.setdefault(f"Version {entry.version or 'unknown'}", []).append(name)
        versions = [f"{version}: {', '.join(names)}." for version, names in tables.items()]
        facts = {
            "Portfolio": source,
            "Portfolio SHA-256": sha256,
            "Checked as at": day(self._on),
            "Rule pack SHA-256": self._allocator.pack.files.digest,
            "Statements in force": "; ".join(own),
            "Standing in for those not held": "; ".join(standing_in),
            "Market Domain Data": " ".join(versions) or "None is held.",
            "Software": f"duos {__version__}",
        }
        if record:
            at = record.at.astimezone(UTC)
            facts["Audit run"] = (
                f"{record.id}, number {record.seq:,} in the trail, at {at:%H:%M} UTC on {day(at.date())}"
            )
        facts["Audit head"] = record.hash if record else "None: this run was not recorded in the audit trail."
        return {name: value for name, value in facts.items() if value}
