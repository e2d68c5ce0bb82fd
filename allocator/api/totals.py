"""A run's totals, gathered batch by batch."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.cost_totals import CostTotals
from allocator.allocation.findings.tally import WRONG, Tally, all_right, headline
from allocator.allocation.result import Mode
from allocator.core.words import counted
from allocator.engine.model import LEVELS, Level

_LEVELS = {"error": "error", "review": "review", "info": "note"}


class RunTotals:
    def __init__(self, allocator: Allocator, on: date, mode: Mode) -> None:
        self._codes, self._on, self._checking = allocator.codes, on, mode != "allocate"
        self._tally = Tally(allocator.vocabulary)
        self._statuses: Counter[str] = Counter()
        self._findings: Counter[tuple[Level, str]] = Counter()
        self._mpans_by_code: Counter[str] = Counter()
        self._costs = CostTotals()

    def add(self, decided: DecidedBatch) -> None:
        if not decided.batch.height:
            return
        mpans = pl.Series("mpans", decided.profile_of_row.counts(decided.batch.height))
        weighed = decided.by_profile.select("verdict", "would_check", "status", mpans).filter(mpans > 0)
        self._tally.add(weighed.group_by("verdict", "would_check").agg(pl.sum("mpans")).iter_rows())
        self._statuses.update(dict(weighed.group_by("status").agg(pl.sum("mpans")).iter_rows()))
        findings, raised = decided.profiles["_findings"], Counter[frozenset[tuple[Level, str]]]()
        for found, count in zip(findings.values, findings.sums(mpans), strict=True):
            raised[frozenset([(each.level, each.code) for each in found])] += count
        for kinds, count in (+raised).items():
            self._findings.update(dict.fromkeys(kinds, count))
            self._mpans_by_code.update(dict.fromkeys((code for _, code in kinds), count))
        (costs, cost_ids), verdicts = decided.costs, decided.by_profile["verdict"]
        at = (verdicts.cast(pl.String).eq_missing(WRONG).gather(decided.ids) | (cost_ids > 0)).arg_true()
        self._costs.add(costs[cost_ids.gather(at)].with_columns(verdicts.gather(decided.ids.gather(at))))

    def failed(self, strict: bool) -> bool:
        return has_failed(self._statuses["error"], self._tally.counts, strict)

    def counts(self) -> dict[str, object]:
        """Of the MPANs, of each status, and of each finding with the commonest first."""
        ranked = sorted(self._mpans_by_code.items(), key=lambda item: (-item[1], item[0]))
        return {
            "mpans": self._statuses.total(),
            "statuses": {status: self._statuses[status] for status in ("ok", "review", "error")},
            "findings": [{"code": code, "mpans": mpans, "title": self._codes.title(code)} for code, mpans in ranked],
        }

    def lines(self, notes_only: bool) -> Iterator[str]:
        """`notes_only` leaves out the errors and reviews, where a table has just shown them all."""
        statuses, total = self._statuses, self._statuses.total()
        decided = f"{statuses['error']:,} with errors, {statuses['review']:,} to review, {statuses['ok']:,} ok"
        counts = headline(self._tally.counts) if self._checking else decided
        yield f"\n{counted(total, 'MPAN')} on {self._on}: {counts}."
        for supply in self._tally.to_supply:
            yield supply.advice
        yield from self._costs.lines()
        ranked = sorted(self._findings.items(), key=lambda item: (LEVELS.index(item[0][0]), -item[1], item[0][1]))
        for (level, code), count in ranked:
            if level == "info" or not notes_only:
                yield f"  {count:>{len(f'{total:,}')},}  {_LEVELS[level]:<6}  {self._codes.title(code)} ({code})"


def has_failed(errors: int, verdicts: Mapping[str, int], strict: bool) -> bool:
    return bool(errors) or (strict and not all_right(verdicts))
