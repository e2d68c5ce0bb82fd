"""An uploaded portfolio's results, which wait in its folder as Parquet."""

from pathlib import Path
from typing import Any, Literal, get_args

import polars as pl
from pydantic import Field

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import RESULT_COLUMNS
from allocator.web.models import Status, StrictRequest, Verdict

_RESULTS = "results"
_SEARCHED = ("mpan", "supplier", "tariff", "registered_tariff", "registered_llfc", "llfc")
_WORST_FIRST = {"wrong": 0, "review": 1, "unchecked": 2, "right": 3}


class Filter(StrictRequest):
    verdict: Verdict | None = None
    status: Status | None = None
    finding: str | None = Field(default=None, max_length=100, description="A finding's code.")
    search: str | None = Field(default=None, max_length=100, description="In the MPAN, supplier, tariffs or LLFCs.")


Order = Literal["worst", "file"]


def save(folder: Path, number: int, results: pl.DataFrame) -> None:
    (folder / _RESULTS).mkdir(exist_ok=True)
    results.write_parquet(folder / _RESULTS / f"{number:06}.parquet", compression="lz4")


def parts(folder: Path) -> list[pl.LazyFrame]:
    return [pl.scan_parquet(path, glob=False) for path in sorted((folder / _RESULTS).iterdir())]


def matches(wanted: Filter) -> pl.Expr:
    tests = [pl.lit(True)]
    if wanted.verdict:
        tests.append(pl.col("verdict") == wanted.verdict)
    if wanted.status:
        tests.append(pl.col("status") == wanted.status)
    if wanted.finding:
        tests.append((" " + pl.col("findings") + " ").str.contains(f" {wanted.finding} ", literal=True))
    if text := (wanted.search or "").strip():
        # An MPAN is often pasted with its spaces.
        forms = [text, text.replace(" ", "")]
        tests.append(pl.any_horizontal(pl.col(_SEARCHED).str.contains_any(forms, ascii_case_insensitive=True)))
    return pl.all_horizontal(tests)


def counts(folder: Path, allocator: Allocator) -> dict[str, Any]:
    groups = pl.concat(parts(folder)).group_by("status", "findings").len().collect(engine="streaming")
    codes = groups.with_columns(code=pl.col("findings").str.split(" ")).explode("code").drop_nulls("code")
    findings = codes.group_by("code").agg(mpans=pl.sum("len")).sort("mpans", "code", descending=[True, False])
    statuses = {status: groups.filter(status=status)["len"].sum() for status in get_args(Status)}
    titled = [each | {"title": allocator.codes.title(each["code"])} for each in findings.to_dicts()]
    return {"mpans": groups["len"].sum(), "statuses": statuses, "findings": titled}


def page(folder: Path, wanted: Filter, order: Order, offset: int, limit: int) -> tuple[int, list[dict[str, Any]]]:
    """How many match, and some of them. Only positions are sorted, so that a deep page takes little memory."""
    every = pl.concat(parts(folder)).select(RESULT_COLUMNS).with_row_index("position")
    money = pl.coalesce("yearly_difference_gbp", "yearly_review_gbp").cast(pl.Float32).abs().fill_null(0)
    rank = pl.col("verdict").replace_strict(_WORST_FIRST, return_dtype=pl.UInt8)
    found = every.filter(matches(wanted)).select("position", rank=rank, money=-money).collect(engine="streaming")
    total = found.height
    if order == "worst":
        found = found.bottom_k(offset + limit, by=["rank", "money", "position"]).sort("rank", "money", "position")
    chosen = found["position"].slice(offset, limit)
    rows = every.filter(pl.col("position").is_in(chosen.implode())).collect(engine="streaming")
    in_order = chosen.to_frame().join(rows, on="position", maintain_order="left")
    return total, in_order.select(RESULT_COLUMNS).to_dicts()
