"""A finished bill of any size: its lines as text and its problems, in parts, with what they come to."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

import polars as pl

from allocator.core.money import EXACT, NO_POUNDS
from allocator.files.spill import Spill
from allocator.pricing.billing import frames
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.metering.layout import Clock
from allocator.pricing.metering.peaks import PEAKS, monthly_peak, months_with_peaks
from allocator.pricing.model import Bill, Span, worst

BYTES_IN_MEMORY = 40_000_000


class Ledger:
    def __init__(self, first: date, last: date) -> None:
        self._clock, self._parts = Clock(first, last), Spill(BYTES_IN_MEMORY)
        self._peak_months: list[list[Span]] = []
        self.total, self.status, self.line_count = NO_POUNDS, "complete", 0
        # How many MPANs have lines, have days that are not billed, and have days for which nothing is due.
        self.billed = self.unbilled = self.idle = 0
        # How many problems have each effect, and their codes.
        self.effects: Counter[str] = Counter()
        self.codes: set[str] = set()

    @classmethod
    def of(cls, bill: Bill, first: date, last: date) -> "Ledger":
        ledger = cls(first, last)
        ledger.add(frames.lines_as_text(bill.lines), frames.problems_frame(bill.problems))
        ledger.add_peaks(bill.spans)
        return ledger

    def add(self, lines: pl.DataFrame | None, problems: pl.DataFrame | None) -> None:
        """All of an MPAN's lines come together."""
        if lines is not None and lines.height:
            self._parts.add("lines", 0, lines)
            pounds, mpans, statuses = lines.select(
                pl.col("amount_gbp").cast(pl.Decimal(38, 2)).sum(),
                pl.n_unique("mpan"),
                pl.col("status").unique().implode(),
            ).row(0)
            self.total, self.status = EXACT.add(self.total, pounds), worst(self.status, *statuses)
            self.line_count += lines.height
            self.billed += mpans
        if problems is not None and problems.height:
            self._parts.add("problems", 0, problems)
            self.effects.update(dict(problems["effect"].value_counts().iter_rows()))
            self.codes.update(problems["code"].unique())
            self.status = worst(self.status, *self.effects)
            self.unbilled += problems.filter(effect="unbilled")["mpan"].n_unique()
            self.idle += problems.filter(pl.col("code").is_in(UNCHARGED))["mpan"].n_unique()

    def add_peaks(self, spans: Iterable[Span]) -> None:
        self._peak_months += months_with_peaks(spans)

    def lines(self) -> Iterator[pl.DataFrame]:
        """At least one part."""
        return self._parts.each("lines") if self.line_count else iter([frames.lines_as_text([])])

    def problems(self) -> Iterator[pl.DataFrame]:
        """At least one part."""
        return self._parts.each("problems") if self.effects else iter([frames.problems_frame([])])

    @property
    def peak_count(self) -> int:
        return len(self._peak_months)

    def peaks(self, most: int | None = None) -> pl.DataFrame:
        found = [monthly_peak(month, self._clock) for month in self._peak_months[:most]]
        return pl.DataFrame(found, schema=PEAKS, orient="row")
