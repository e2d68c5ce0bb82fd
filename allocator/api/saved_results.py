"""A run's results, kept in a folder as Parquet to be searched, paged and written out."""

from pathlib import Path
from typing import Any, Literal

import polars as pl
import polars.selectors as cs
from pydantic import Field

from allocator.allocation.result import RESULT_COLUMNS, USER_TEXT
from allocator.api.models.requests import StrictRequest
from allocator.api.models.results import Status, Verdict
from allocator.files.writing.output import open_output

_RESULTS = "results"
_SEARCHED = ("mpan", "supplier", "tariff", "registered_tariff", "registered_llfc", "llfc")
_WORST_FIRST = {"wrong": 0, "review": 1, "unchecked": 2, "right": 3}


class ResultFilter(StrictRequest):
    verdict: Verdict | None = None
    status: Status | None = None
    finding: str | None = Field(default=None, max_length=100, description="A finding's code.")
    search: str | None = Field(default=None, max_length=100, description="In the MPAN, supplier, tariffs or LLFCs.")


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
    if text := (wanted.search or "").strip():
        # An MPAN is often pasted with its spaces.
        forms = [text, text.replace(" ", "")]
        tests.append(pl.any_horizontal(pl.col(_SEARCHED).str.contains_any(forms, ascii_case_insensitive=True)))
    return pl.all_horizontal(pl.lit(True), *tests)


def write(folder: Path, wanted: ResultFilter, path: Path) -> None:
    with open_output(path, None, USER_TEXT) as output:
        for part in _parts(folder):
            found = part.filter(_matches(wanted)).collect()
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
