"""What errors cost, part by part. Over- and undercharges are never netted, and what was not priced is counted."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.allocation.whole_cost import ERROR_COLUMNS
from allocator.core.money import NO_POUNDS

DIFFERENCE, UNITS, TNUOS = ERROR_COLUMNS
ESTIMATED = "yearly_estimated"
STANDING, DUOS, TRANSMISSION = "standing", "duos", "tnuos"
# Each part's name, and the columns that it adds up. The transmission residual is no part of DUoS.
PARTS = {
    STANDING: ("Fixed and capacity charges", (DIFFERENCE,)),
    "units": ("Unit charges", (UNITS,)),
    DUOS: ("DUoS in all", (DIFFERENCE, UNITS)),
    TRANSMISSION: ("Transmission residual, which is not DUoS", (TNUOS,)),
}
_SUMS = ("overcharged_gbp", "undercharged_gbp", "estimated_gbp", "priced", "unpriced")


@dataclass(frozen=True)
class Cost:
    """One kind of charge over the wrong MPANs. The sums are None where no error was priced and some were not."""

    overcharged_gbp: Decimal | None
    undercharged_gbp: Decimal | None
    # How much of the two sums together is estimated.
    estimated_gbp: Decimal
    # Wrong MPANs for which all of it was priced, and those for which some or all was not.
    priced: int
    unpriced: int

    @property
    def exact_gbp(self) -> Decimal | None:
        if self.overcharged_gbp is None or self.undercharged_gbp is None:
            return None
        return self.overcharged_gbp + self.undercharged_gbp - self.estimated_gbp


def named(part: str, measure: str) -> str:
    """Programs know the fixed and capacity sums by their bare names."""
    return measure if part == STANDING else f"{part}_{measure}"


def amount_of(part: str) -> pl.Expr:
    """As much of it as is known."""
    columns = pl.col(PARTS[part][1])
    return pl.when(pl.any_horizontal(columns.is_not_null())).then(pl.sum_horizontal(columns))


def is_estimate(column: str) -> pl.Expr:
    """An amount that rests on an indicative band is one, since the distributor may give another."""
    marked = pl.col(ESTIMATED).cast(pl.String).str.contains(column, literal=True)
    return (marked | (pl.col("band_source") == "indicative")).fill_null(False)


def measures(wrong: pl.Expr) -> dict[str, pl.Expr]:
    """To be summed."""
    found: dict[str, pl.Expr] = {}
    for part, (_, columns) in PARTS.items():
        amount, whole = amount_of(part), pl.all_horizontal(pl.col(columns).is_not_null())
        estimated = pl.any_horizontal(is_estimate(name) & (pl.col(name) != 0) for name in columns)
        sums = (
            pl.when(amount < 0).then(-amount),
            pl.when(amount > 0).then(amount),
            pl.when(estimated).then(amount.abs()),
        )
        found |= dict(zip((named(part, name) for name in _SUMS), (*sums, wrong & whole, wrong & ~whole), strict=True))
    return found


def costs_in(totals: Mapping[str, Any]) -> dict[str, Cost]:
    found = {}
    for part in PARTS:
        over, under, estimated, priced, unpriced = (totals[named(part, name)] for name in _SUMS)
        known = over or under or priced or not unpriced
        over, under = (over or NO_POUNDS, under or NO_POUNDS) if known else (None, None)
        found[part] = Cost(over, under, estimated or NO_POUNDS, priced, unpriced)
    return found


def costs_of(rows: pl.LazyFrame, wrong: pl.Expr) -> dict[str, Cost]:
    return costs_in(rows.select(**measures(wrong)).sum().collect().row(0, named=True))


def blanked(table: pl.DataFrame) -> pl.DataFrame:
    """A group that seems to cost nothing, and has MPANs that were not priced, has no sum."""
    for part in (part for part in PARTS if named(part, "unpriced") in table.columns):
        sums = pl.col(named(part, name) for name in _SUMS[:2])
        known = (pl.col(named(part, "unpriced")) == 0) | pl.any_horizontal(sums != 0)
        table = table.with_columns(pl.when(known).then(sums).name.keep())
    return table
