"""Bills each piece of a portfolio: by pattern where it can be, and otherwise account by account."""

from collections.abc import Sequence

import polars as pl

from allocator.consumption.model import Consumption
from allocator.core.facts.allocation import Input
from allocator.files.spill import Spill
from allocator.pricing.batch.accounts import BYTES_IN_MEMORY, Accounts, Piece, in_order
from allocator.pricing.batch.months import Months
from allocator.pricing.batch.patterns import Patterns
from allocator.pricing.billing import frames
from allocator.pricing.billing.biller import Biller
from allocator.pricing.billing.ledger import Ledger
from allocator.pricing.model import Bill, BillingProblem, Span

_MPAN = pl.col(Input.MPAN)


class PortfolioBiller:
    def __init__(self, biller: Biller, accounts: Accounts, consumption: Consumption | None) -> None:
        self._biller, self._accounts, self._consumption = biller, accounts, consumption
        self._other_totals = accounts.add_consumption(consumption)
        # An MPAN may be billed before its turn, along with one that shares its charges.
        self._early = Spill(BYTES_IN_MEMORY)
        self._metered = list(consumption.half_hour_rows) if consumption else []
        self._unread = consumption.unread["mpan"].drop_nulls().to_list() if consumption else []
        # Of the MPANs with half hours or unread rows, those that are billed.
        self._billed: set[str] = set()
        # The distributors whose rates were used.
        self.distributors: set[str] = set()

    def whole(self) -> Bill:
        """Account by account and in memory, for a caller that needs each line's terms."""
        bill = self._one_by_one(Piece.joined([self._accounts.piece(number) for number in self._accounts.pieces]), True)
        bill.problems.extend(self._left_over())
        return bill

    def ledger(self) -> Ledger:
        accounts, patterns = self._accounts, Patterns(self._biller, self._accounts, self._consumption)
        ledger = Ledger(accounts.first, accounts.last)
        done = self._bill_across_pieces(ledger)
        for number in accounts.pieces:
            lines, problems, piece = [], [], accounts.piece(number).split(done)[1]
            if piece.periods.height:
                unread, piece = piece.split(_with_neighbours(piece, _MPAN.is_in(self._unread)))
                priced, rest = patterns.price(piece)
                lines, problems = [priced.lines], [priced.problems]
                self._other_totals -= priced.totals
                if (rest := Piece.joined([unread, rest])).periods.height:
                    self._bill_early(rest, with_half_hours=False)
            lines += self._early.each("lines", number)
            problems += self._early.each("problems", number)
            ledger.add(*(in_order(found).drop("account") if found else None for found in (lines, problems)))
        self.distributors |= patterns.distributors
        ledger.add(None, frames.problems_frame(self._left_over()))
        return ledger

    def _bill_across_pieces(self, ledger: Ledger) -> pl.Series:
        """The accounts with half hours, which are read only once, and those that share a row of Annex 2."""
        accounts = self._accounts
        if not (self._metered or accounts.sharing_a_row):
            return pl.Series(dtype=pl.UInt32)
        wanted = _MPAN.is_in(self._metered) | pl.col("kind").is_in(accounts.sharing_a_row)
        pieces = map(accounts.piece, accounts.pieces)
        together = Piece.joined([piece.split(_with_neighbours(piece, wanted))[0] for piece in pieces])
        ledger.add_peaks(self._bill_early(together, with_half_hours=True))
        return together.periods["account"]

    def _one_by_one(self, piece: Piece, with_half_hours: bool, months: Months | None = None) -> Bill:
        accounts, names = self._accounts, piece.periods.select("account", _MPAN).unique("account")
        totals, estimates = (
            each.join(names, "account", maintain_order="left") for each in (piece.totals, piece.estimates)
        )
        used = self._consumption and self._consumption.holding(totals, [estimates], with_half_hours)
        days, to_price = (accounts.first, accounts.last), months.to_price if months else None
        bill = self._biller.part(accounts.each(piece), *days, used, accounts.choices, to_price)
        billed = {span.mpan for span in bill.spans}
        self._billed |= billed.intersection([*self._metered, *self._unread])
        self._other_totals -= int(totals[Input.MPAN].is_in(billed).sum())
        self.distributors |= bill.distributors
        return bill

    def _bill_early(self, piece: Piece, with_half_hours: bool) -> Sequence[Span]:
        bill = self._one_by_one(piece, with_half_hours, months := Months())
        names = piece.periods.select(_MPAN.fill_null(""), "account").unique(Input.MPAN, keep="first")
        found = {"lines": months.lines(bill.lines), "problems": frames.problems_frame(bill.problems)}
        for kind, rows in ((kind, rows) for kind, rows in found.items() if rows.height):
            account = rows[Input.MPAN].replace_strict(*names, return_dtype=pl.UInt32).alias("account")
            self._early.spread(kind, rows.insert_column(0, account), account // self._accounts.in_a_piece)
        return bill.spans

    def _left_over(self) -> list[BillingProblem]:
        if not (self._consumption and self.distributors):
            return []
        days = self._accounts.first, self._accounts.last
        return self._biller.left_over(self._consumption, *days, self._billed, self._other_totals)


def _with_neighbours(piece: Piece, wanted: pl.Expr) -> pl.Series:
    """The accounts with such a period, and those that share a connection with them."""
    home = pl.col("home")
    return piece.periods.filter(home.is_in(home.filter(wanted).implode()))["account"]
