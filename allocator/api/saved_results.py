"""A run's results, kept in a folder as Parquet to be searched, paged and written out."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import polars as pl
import polars.selectors as cs
from pydantic import Field

from allocator.allocation.result import RESULT_COLUMNS, USER_TEXT
from allocator.api.audit import core_of
from allocator.api.models.requests import StrictRequest
from allocator.api.models.results import Status, Verdict
from allocator.core.errors import InputError
from allocator.files.writing.output import open_output
from allocator.reports.compliance.cut import Cut, Picked, without_others

_RESULTS = "results"
_SEARCHED = ("mpan", "supplier", "tariff", "registered_tariff", "registered_llfc", "llfc")
_WORST_FIRST = {"wrong": 0, "review": 1, "unchecked": 2, "right": 3}


class ResultFilter(StrictRequest):
    verdict: Verdict | None = None
    status: Status | None = None
    finding: str | None = Field(default=None, max_length=100, description="A finding's code.")
    distributor: str | None = Field(default=None, pattern="^[0-9]{2}$", description="Its id.")
    supplier: str | None = Field(default=None, max_length=300, description="The whole of its name, in either case.")
    search: str | None = Field(
        default=None, max_length=100, description="Any form of an MPAN, or a part of one, a supplier, tariff or LLFC."
    )

    @property
    def parties(self) -> Cut:
        return Cut.read(self.supplier or None, self.distributor)

    @property
    def sought(self) -> str:
        return (self.search or "").strip()

    @property
    def narrows(self) -> bool:
        return bool(self.verdict or self.status or self.finding or self.parties or self.sought)


Order = Literal["worst", "file"]


def save(folder: Path, number: int, results: pl.DataFrame) -> None:
    (folder / _RESULTS).mkdir(exist_ok=True)
    results.write_parquet(folder / _RESULTS / f"{number:06}.parquet", compression="lz4")


def _parts(folder: Path) -> list[pl.LazyFrame]:
    return [pl.scan_parquet(path, glob=False) for path in sorted((folder / _RESULTS).iterdir())]


def _matches(wanted: ResultFilter) -> pl.Expr:
    exact = {"verdict": wanted.verdict, "status": wanted.status}
    tests = [pl.col(name) == value for name, value in exact.items() if value]
    if wanted.finding:
        tests.append((" " + pl.col("findings") + " ").str.contains(f" {wanted.finding} ", literal=True))
    if wanted.sought:
        tests.append(_has(wanted.sought))
    return pl.all_horizontal(wanted.parties.takes, *tests)


def _has(text: str) -> pl.Expr:
    """An MPAN in any of its forms finds its core. Anything else, a rejected MPAN too, is looked for as typed."""
    forms = [text, re.sub(r"[\s-]", "", text) or text]
    found = pl.any_horizontal(pl.col(_SEARCHED).str.contains_any(forms, ascii_case_insensitive=True))
    with suppress(InputError):
        found |= pl.col("mpan") == core_of(text)
    return found


def passing(folder: Path, wanted: ResultFilter) -> pl.DataFrame:
    """The `position` in the run and the `mpan` of each result that passes."""
    every = pl.concat(_parts(folder)).select(RESULT_COLUMNS).with_row_index("position")
    return every.filter(_matches(wanted)).select("position", "mpan").collect(engine="streaming")


def cut_of(folder: Path, wanted: ResultFilter, title: Callable[[str], str]) -> Cut:
    """The filter, as a report takes it. `title` names a finding."""
    said = {
        "the verdict": wanted.verdict,
        "the status": wanted.status,
        "the finding": wanted.finding and title(wanted.finding),
        "the text": wanted.sought,
    }
    if not (words := " and ".join(f"{name} “{value}”" for name, value in said.items() if value)):
        return wanted.parties
    return replace(wanted.parties, picked=Picked(words, *passing(folder, wanted)))


def write(folder: Path, wanted: ResultFilter, path: Path) -> None:
    """A party's results may be sent to it, so their messages name no other MPAN."""
    with open_output(path, None, USER_TEXT) as output:
        for part in _parts(folder):
            prose = map(without_others, ("message", "yearly_note") if wanted.parties else ())
            found = part.filter(_matches(wanted)).with_columns(prose).collect()
            output.write(found.select(RESULT_COLUMNS), found.select(cs.exclude(RESULT_COLUMNS)))
        output.publish()


def page(folder: Path, wanted: ResultFilter, order: Order, offset: int, limit: int) -> tuple[int, list[dict[str, Any]]]:
    """How many match, and some of them. Only positions are sorted, so that a deep page takes little memory."""
    every = pl.concat(_parts(folder)).select(RESULT_COLUMNS).with_row_index("position")
    money = pl.coalesce("yearly_difference_gbp", "yearly_review_gbp").cast(pl.Float32).abs().fill_null(0)
    rank = pl.col("verdict").replace_strict(_WORST_FIRST, return_dtype=pl.UInt8)
    found = every.filter(_matches(wanted)).select("position", rank=rank, money=-money).collect(engine="streaming")
    total = found.height
    if order == "worst":
        found = found.bottom_k(offset + limit, by=["rank", "money", "position"]).sort("rank", "money", "position")
    chosen = found["position"].slice(offset, limit)
    rows = every.filter(pl.col("position").is_in(chosen.implode())).collect(engine="streaming")
    in_order = chosen.to_frame().join(rows, on="position", maintain_order="left")
    return total, in_order.select(RESULT_COLUMNS).to_dicts()
