"""The chargeable capacity over time. A reduction counts later than the row that makes it."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from allocator.core.facts.allocation import Input
from allocator.core.facts.charges import ChargeFact
from allocator.core.money import exact
from allocator.engine.steps import Facts
from allocator.portfolio.rows import Row
from allocator.pricing.model import Options
from allocator.pricing.money import month_end
from allocator.pricing.questions import ChargeRules

_DAY = timedelta(1)


class Capacities:
    def __init__(self, rows: Sequence[Row], fact: str, last: date, rules: ChargeRules, options: Options) -> None:
        """`fact` is mic_kva or mec_kva."""
        self.changes: list[date] = []
        self._values: list[Decimal | None] = []
        starts = [start if isinstance(start := row.facts.get(Input.EFFECTIVE_FROM), date) else date.min for row in rows]
        order = sorted(range(len(rows)), key=starts.__getitem__)
        # A row that repeats the figure before it leaves a waiting reduction with its first dates.
        stated, change = None, Facts()
        for position, number in enumerate(order):
            row, day = rows[number], starts[number]
            end = max(starts[order[position + 1]], date.min + _DAY) - _DAY if position + 1 < len(order) else last
            value, charged = exact(row.facts.get(fact)), self._values[-1] if self._values else None
            if value != stated:
                stated = value
                eve = day - _DAY if day > date.min else None
                change = {
                    ChargeFact.CHANGE_REQUESTED: row.facts.get(Input.CAPACITY_REQUESTED),
                    ChargeFact.CHANGE_EVE: eve,
                }
            if value is not None and charged is not None and value != charged:
                facts = {**change, ChargeFact.CHANGE_LOWER: value < charged}
                while day <= min(end, last) and not rules.need(ChargeFact.CHANGE_COUNTS, day, options, facts):
                    day = month_end(day) + _DAY
            if day <= end and (value != charged or not self.changes):
                self.changes.append(day)
                self._values.append(value)

    def on(self, day: date) -> Decimal | None:
        position = bisect_right(self.changes, day)
        return self._values[position - 1] if position else None
