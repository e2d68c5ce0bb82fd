"""Adds up the yearly pounds of many results, and says how much of each sum is exact."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from allocator.allocation.findings.tally import WRONG
from allocator.allocation.whole_cost import ERROR_COLUMNS, WARNING
from allocator.core.money import NO_POUNDS, gbp
from allocator.core.words import counted

_READ = (*ERROR_COLUMNS, "yearly_estimated", "yearly_note", "verdict")
_TITLES = ("DUoS fixed and capacity charges", "DUoS unit charges", "Transmission residual, apart from DUoS")


@dataclass
class ChargeTotal:
    """One kind of charge. The pounds are all positive, and each estimate is a part of the sum before it."""

    title: str
    over: Decimal = NO_POUNDS
    over_estimated: Decimal = NO_POUNDS
    under: Decimal = NO_POUNDS
    under_estimated: Decimal = NO_POUNDS
    # Counts of MPANs. Only wrong ones are unpriced.
    priced: int = 0
    unpriced: int = 0

    @property
    def words(self) -> str:
        sides = (("overcharged", self.over, self.over_estimated), ("undercharged", self.under, self.under_estimated))
        sums = [f"{gbp(whole)} {way} ({_how_exact(whole, estimated)})" for way, whole, estimated in sides if whole]
        if not self.unpriced:
            return " and ".join(sums) or "no difference"
        known = " and ".join(sums) or (self.priced and f"no difference for {counted(self.priced, 'MPAN')}")
        return f"{f'{known}; ' if known else ''}not priced for {counted(self.unpriced, 'wrong MPAN')}"


def _how_exact(whole: Decimal, estimated: Decimal) -> str:
    if estimated in (0, whole):
        return "estimated" if estimated else "exact"
    return f"{gbp(whole - estimated)} exact, {gbp(estimated)} estimated"


class CostTotals:
    def __init__(self) -> None:
        self.charges = {column: ChargeTotal(title) for column, title in zip(ERROR_COLUMNS, _TITLES, strict=True)}
        # Corrections that lower one charge but raise the total.
        self.dearer = 0

    def add(self, results: pl.DataFrame) -> None:
        """`results` has the columns of `duos check`. An MPAN that is only in doubt is not counted."""
        wrong, doubted = (pl.col("verdict").cast(pl.String).eq_missing(each) for each in (WRONG, "review"))
        priced = pl.any_horizontal(pl.col(ERROR_COLUMNS).is_not_null())
        rows = results.select(_READ).filter(wrong | (priced & ~doubted))
        self.dearer += int(rows["yearly_note"].cast(pl.String).str.starts_with(WARNING).sum() or 0)
        for column, total in self.charges.items():
            pounds, estimated = pl.col(column), pl.col("yearly_estimated").cast(pl.String).str.contains(column)
            sums = {"over": pounds < 0, "under": pounds > 0}
            sums |= {f"{way}_estimated": test & estimated for way, test in sums.items()}
            found = rows.select(
                priced=pounds.count(),
                unpriced=(wrong & pounds.is_null()).sum(),
                **{name: pounds.filter(test).abs().sum() for name, test in sums.items()},
            )
            for name, amount in found.row(0, named=True).items():
                setattr(total, name, getattr(total, name) + (amount or 0))

    def lines(self) -> Iterator[str]:
        """There are none where nothing could be priced."""
        if not any(total.priced for total in self.charges.values()):
            return
        yield "What the errors cost in a year, at that year's rates and without VAT:"
        for total in self.charges.values():
            yield f"  {total.title}: {total.words}."
        if self.dearer:
            yield f"Warning: for {counted(self.dearer, 'MPAN')}, the correction lowers one charge but raises the total."
