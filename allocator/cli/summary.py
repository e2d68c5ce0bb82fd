"""A run's results for a person to read: the worst first."""

from collections import Counter
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.allocation.batches import Decided
from allocator.allocation.result import Mode
from allocator.allocation.worth import INCLUDES
from allocator.api.allocate import plain_text
from allocator.cli.console import print_table, say
from allocator.cli.prose import STATUS_STYLES, line
from allocator.engine.model import LEVELS, Level
from allocator.money import gbp

_MOST_ROWS = 50
_ORDER = {"error": 0, "review": 1, "ok": 2}
_DIFFERENCE = "yearly_difference_gbp"


class Summary:
    def __init__(self, on: date, mode: Mode, keep_rows: bool) -> None:
        self.on, self._mode, self._keep_rows = on, mode, keep_rows
        self.statuses: Counter[str] = Counter()
        self._findings: Counter[tuple[Level, str]] = Counter()
        self._over = self._under = Decimal(0)
        self._has_connections = False
        self._rows: list[dict[str, Any]] = []

    def add(self, decided: Decided) -> None:
        height = decided.batch.height
        if not height:
            return
        self._has_connections |= "connection_id" in decided.batch.rows.columns
        findings = decided.fact("_findings")
        counts = [(0, height)] if findings.constant else findings.codes.alias("code").value_counts().iter_rows()
        for code, count in counts:
            raised = findings.values[code]
            self.statuses[raised[0].level if raised and raised[0].level != "info" else "ok"] += count
            self._findings.update(dict.fromkeys(((each.level, each.code) for each in raised), count))
        differences = decided.by_row[_DIFFERENCE].drop_nulls()
        self._over -= Decimal(differences.filter(differences < 0).sum())
        self._under += Decimal(differences.filter(differences > 0).sum())
        if self._keep_rows:
            kept = (*self._rows, *plain_text(self._first(decided.results())).iter_rows(named=True))
            self._rows = sorted(kept, key=self._rank)[:_MOST_ROWS]

    def _first(self, results: pl.DataFrame) -> pl.DataFrame:
        if self._mode == "allocate":
            return results.head(_MOST_ROWS)
        rank = pl.col("status").cast(pl.String).replace_strict(_ORDER), -pl.col(_DIFFERENCE).abs().fill_null(0)
        return results[results.select(pl.arg_sort_by(*rank, maintain_order=True).head(_MOST_ROWS)).to_series()]

    def _rank(self, row: dict[str, Any]) -> tuple[int, Decimal]:
        if self._mode == "allocate":
            return 0, Decimal(0)
        return _ORDER[row["status"]], -abs(row[_DIFFERENCE] or Decimal(0))

    def print_rows(self) -> None:
        flagged = [row for row in self._rows if row["status"] != "ok"]
        listed = self._rows if self._mode == "allocate" else self._rows[len(flagged) :]
        if self._mode != "allocate":
            for row in flagged:
                _print_row(row)
        if listed:
            print_table(listed, ("mpan", "status", "tariff", "llfc", "findings"))
        if (left := self.statuses.total() - len(self._rows)) > 0:
            print(f"... and {left:,} more. --out results.xlsx or --format csv gives every row.")

    def say_totals(self) -> None:
        total, counts = self.statuses.total(), self.statuses
        say(
            f"\n{total:,} MPAN{'s' * (total != 1)} on {self.on}: "
            f"{counts['error']:,} with errors, {counts['review']:,} to review, {counts['ok']:,} ok."
        )
        ranked = sorted(self._findings.items(), key=lambda item: (LEVELS.index(item[0][0]), -item[1], item[0][1]))
        for (level, code), count in ranked:
            say(f"  {count:>{len(f'{total:,}')},}  {level:<6}  {code}")
        if self._over or self._under:
            say(f"Where it can be priced, a year's overcharge is {gbp(self._over)} and undercharge {gbp(self._under)}:")
            say(f"{INCLUDES}.")
            if self._has_connections:
                say("Here each MPAN of a shared connection counts its capacity. 'duos report' counts it once.")


def _print_row(row: dict[str, Any]) -> None:
    line(f"{row['status'].upper()}  {row['mpan']}  {row['findings']}", 0, STATUS_STYLES[row["status"]])
    if row["registered_llfc"]:
        line(f"Registered: {row['registered_llfc']} {row['registered_tariff'] or ''}", 2)
    if row["tariff"] and row["llfc_status"] != "kept":
        line(f"Correct:    {row['llfc'] or '   '} {row['tariff']}", 2)
    if difference := row[_DIFFERENCE]:
        line(f"{'Over' if difference < 0 else 'Under'}charged by {gbp(abs(difference))} a year.", 2)
    if difference := row["yearly_review_gbp"]:
        change = f"{gbp(abs(difference))} a year {'less' if difference < 0 else 'more'}"
        line(f"In Band {row['indicative_band']} it would pay {change}.", 2)
    line(row["message"], 2)
    print()
