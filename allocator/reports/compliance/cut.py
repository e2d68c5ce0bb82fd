"""A report cut to one supplier or distributor, to be sent to it, or to the results that a user has picked."""

import re
from dataclasses import dataclass

import polars as pl

from allocator.core.cells import quoted
from allocator.core.errors import InputError

ANOTHER = "another MPAN"
# A workbook gives a distributor's name before its id.
_ID = r"([0-9]{2})\)?\s*$"
PARTIES = {
    "supplier": pl.col("supplier").cast(pl.String).str.strip_chars().str.to_uppercase(),
    "distributor": pl.col("distributor").cast(pl.String).str.extract(_ID),
}


@dataclass(frozen=True, eq=False)
class Picked:
    """Some of a run's results, by their positions in it, and their MPANs. `words` say which: "the verdict wrong"."""

    words: str
    positions: pl.Series
    mpans: pl.Series


@dataclass(frozen=True)
class Cut:
    supplier: str | None = None
    distributor: str | None = None
    picked: Picked | None = None

    @classmethod
    def read(cls, supplier: str | None, distributor: str | int | None) -> "Cut":
        if distributor is not None and not re.fullmatch("[0-9]{2}", str(distributor).strip()):
            raise InputError(f"{quoted(str(distributor))} is not a distributor's id: an MPAN core's first two digits.")
        if supplier is not None and not supplier.strip():
            raise InputError("Name the supplier as the portfolio's supplier column does.")
        return cls(supplier and supplier.strip().upper(), None if distributor is None else str(distributor).strip())

    def __bool__(self) -> bool:
        return bool(self.parties or self.picked)

    def __str__(self) -> str:
        return " and ".join(f"{name} {value}" for name, value in self.parties.items())

    @property
    def subject(self) -> str:
        whose = f" of {self}" if self.parties else ""
        return f"The MPANs{whose}{f' with {self.picked.words}' if self.picked else ''}"

    @property
    def parties(self) -> dict[str, str]:
        named = {"supplier": self.supplier, "distributor": self.distributor}
        return {name: value for name, value in named.items() if value}

    @property
    def takes(self) -> pl.Expr:
        """Of rows with `mpan`, `supplier` and `distributor`. One whose party is not known is nobody's."""
        tests = [PARTIES[name].eq_missing(value) for name, value in self.parties.items()]
        if self.picked:
            tests.append(pl.col("mpan").cast(pl.String).is_in(self.picked.mpans.implode(), nulls_equal=True))
        return pl.all_horizontal(True, *tests)

    def unplaced(self, results: pl.DataFrame) -> int:
        return results.filter(pl.any_horizontal(False, *(pl.col(name).is_null() for name in self.parties))).height


def without_others(column: str) -> pl.Expr:
    """A message may quote a primary MPAN, or a cell that holds another's."""
    core = r"(?:S?[0-9]{5,6}[0-9A-Z]{3})?[1-9][0-9][ -]?[0-9]{4}[ -]?[0-9]{4}[ -]?[0-9]{3,}"
    own = pl.col("mpan").fill_null("")
    text = pl.col(column).str.replace_all(core, ANOTHER)
    only_own = pl.col(column).str.extract_all(core).list.set_difference(pl.concat_list(own)).list.len() == 0
    return pl.when(only_own).then(column).otherwise(text).alias(column)
