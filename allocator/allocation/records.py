"""How an allocation is laid out in the audit trail. docs/audit.md describes it, and it must stay readable."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from allocator.allocation.allocator import TRACE
from allocator.allocation.result import RESULT_COLUMNS, Allocation
from allocator.allocation.worth import WORTH_COLUMNS
from allocator.inputs.rows import Row
from audit import Decision

if TYPE_CHECKING:
    import polars as pl

    from allocator.allocation.batches import Decided

TYPED, READ = "typed.", "read."
# What `duos audit list` can filter on and show without opening a run's segments.
LISTED = ("on", "status", "findings", "tariff", "band", "llfc")
_MSID_DIGITS = 4


def record_of(allocation: Allocation) -> Decision:
    row = allocation.row
    record: Decision = {"key": row.key, "row": row.number, "on": allocation.on, "mode": allocation.mode}
    record |= {TYPED + name: text for name, text in row.typed.items()}
    record |= {READ + name: value for name, value in row.facts.items() if name != "mpan"}
    record |= {name: str(value) if isinstance(value, Decimal) else value for name, value in allocation.result.items()}
    return record | {"rules": allocation.facts[TRACE]}


def frames_of(decided: "Decided") -> tuple["pl.DataFrame", "pl.DataFrame"]:
    """The same records as rows and the classes that they share. An MPAN's text is kept only where the key lacks it."""
    import polars as pl

    from allocator.allocation.batches import text_series
    from allocator.engine.columns import Column

    batch, height = decided.batch, decided.profiles.height
    key, typed = pl.col("key"), pl.col("typed.mpan")
    as_key = key.is_not_null() & (typed == pl.col("mpan"))
    plain = [name for name in batch.rows.columns if name not in ("row", "key", "mpan", "typed.mpan", "row.state")]
    rows = batch.rows.select(
        key,
        "row",
        pl.when(key.is_null()).then("mpan").alias("mpan"),
        pl.when(~as_key.fill_null(False)).then(typed.fill_null("")).alias("typed.mpan"),
        *(pl.col(name).alias(name if name.startswith(TYPED) else READ + name) for name in plain),
    )
    own = decided.by_row.drop("mpan").with_columns(pl.col(list(WORTH_COLUMNS)).cast(pl.String))
    rows = rows.hstack(own).with_columns(decided.ids.alias("class"))
    classes = decided.by_profile.with_columns(
        batch.rows["row.state"].gather(decided.firsts).alias(READ + "row.state"),
        on=pl.lit(decided.on),
        mode=pl.lit(decided.mode),
        rules=decided.traces,
    )
    shared: list[pl.Series] = []
    apart: list[pl.Series] = []
    for name, coded in batch.coded.items():
        in_class = name in decided.shared
        codes, size = (coded.codes.gather(decided.firsts), height) if in_class else (coded.codes, batch.height)
        flags = any(isinstance(value, bool) for value in coded.values)
        read = Column(coded.values, codes)
        (shared if in_class else apart).extend(
            [
                text_series(Column(coded.typed, codes), size).alias(TYPED + name),
                (read.series(size, pl.Boolean) if flags else text_series(read, size)).alias(READ + name),
            ]
        )
    return _without_blanks(rows.hstack(apart), "key", "class"), _without_blanks(classes.hstack(shared))


def _without_blanks(frame: "pl.DataFrame", *kept: str) -> "pl.DataFrame":
    return frame.select(column.name for column in frame if column.null_count() < frame.height or column.name in kept)


def is_allocation(record: Mapping[str, Any]) -> bool:
    return READ + "row.state" in record


def mpan_of(record: Mapping[str, Any]) -> str:
    key = record.get("key")
    return str(record.get("mpan", "")) if key is None else str(key).zfill(_MSID_DIGITS)


def row_of(record: Mapping[str, Any]) -> Row:
    """The row as it was typed and read."""
    mpan = mpan_of(record)
    typed = {name.removeprefix(TYPED): text for name, text in record.items() if name.startswith(TYPED)}
    facts = {name.removeprefix(READ): value for name, value in record.items() if name.startswith(READ)}
    # A single row's record has `mpan`, and so no typed one only if none was typed.
    if "mpan" not in record:
        typed.setdefault("mpan", mpan)
    return Row(
        record["row"], {name: text for name, text in typed.items() if text}, facts | ({"mpan": mpan} if mpan else {})
    )


def result_of(record: Mapping[str, Any]) -> dict[str, Any]:
    """The result as it was reported, without the decision's id."""
    result = {name: record.get(name) for name in RESULT_COLUMNS if name != "decision_id"} | {"mpan": mpan_of(record)}
    return result | {name: Decimal(record[name]) for name in WORTH_COLUMNS if record.get(name) is not None}
