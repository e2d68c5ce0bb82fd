"""Batches to segments and back. This is the only module that needs Polars, and it is imported only for batches."""

import io
from collections.abc import Iterator, Sequence

import polars as pl

from audit import index
from audit.codec import KEY, Decision, digest_of, pages_of_columns, without_nulls
from audit.errors import AuditError
from audit.record import Segment
from audit.view import Role

CLASS = "class"
DECISION_ID = "decision_id"
ROWS_PER_GROUP = 1 << 16
_LABEL = "__label"
_MOST_ENUM_BYTES = 2_000
_KINDS = (pl.String, pl.Boolean, pl.Date, pl.Enum, pl.Categorical, pl.Null)


def check_batch(rows: pl.DataFrame, classes: pl.DataFrame) -> None:
    if rows.schema.get(KEY) != pl.UInt64 or rows.schema.get(CLASS) != pl.UInt32:
        raise AuditError(f"A batch's rows need the columns `{KEY}` (UInt64) and `{CLASS}` (UInt32).")
    if KEY in classes.columns or CLASS in classes.columns:
        raise AuditError(f"A batch's classes cannot have a column called `{KEY}` or `{CLASS}`.")
    if rows[CLASS].has_nulls() or (rows[CLASS] >= classes.height).any():
        raise AuditError("A row of the batch has no class.")
    for name, kind in [*rows.schema.items(), *classes.schema.items()]:
        if not (isinstance(kind, _KINDS) or kind.is_integer() or kind.is_float()):
            raise AuditError(f"The audit trail cannot record {name}: it is a column of {kind}.")


def merge(rows: pl.DataFrame, classes: pl.DataFrame) -> pl.DataFrame:
    """Each row beside its class. Where both have a field, the row's value wins unless it is null."""
    own = rows.drop(CLASS)
    if not classes.width:
        return own
    shared = classes[rows[CLASS]]
    both = [name for name in shared.columns if name in own.columns]
    mine, theirs = _as_text(own.select(both)), _as_text(shared.select(both))
    own = own.with_columns(pl.coalesce(mine[name], theirs[name]).alias(name) for name in both)
    return own.hstack(shared.drop(both))


def _as_text(frame: pl.DataFrame) -> pl.DataFrame:
    coded = [name for name, kind in frame.schema.items() if isinstance(kind, pl.Enum | pl.Categorical)]
    return frame.with_columns(pl.col(coded).cast(pl.String)) if coded else frame


def encode_segment(
    first: int, rows: pl.DataFrame, classes: pl.DataFrame, listed: Sequence[str], *, in_files: bool
) -> tuple[Segment, dict[Role, bytes]]:
    # A caller may pass every class that it has met so far, with each batch.
    used = rows[CLASS].unique().sort()
    if classes.width and len(used) <= 0.9 * classes.height:
        renumbered = pl.zeros(classes.height, pl.UInt32, eager=True)
        renumbered.scatter(used, pl.int_range(len(used), dtype=pl.UInt32, eager=True))
        rows, classes = rows.with_columns(renumbered.gather(rows[CLASS]).alias(CLASS)), classes[used]
    label_ids, labels = _labels(rows, classes, listed)
    key_pages = _key_pages(rows[KEY], label_ids, labels.height)
    index_file, directory = index.assemble(key_pages, pages_of_columns(labels.to_dict(as_series=False)))
    contents: dict[Role, bytes] = {"rows": _parquet(rows), "classes": _parquet(classes), "directory": index_file}
    digests = digest_of(contents["rows"]), digest_of(contents["classes"]), directory
    return Segment(first, rows.height, *digests, len(key_pages), labels.height, in_files), contents


def _labels(rows: pl.DataFrame, classes: pl.DataFrame, listed: Sequence[str]) -> tuple[pl.Series, pl.DataFrame]:
    """The distinct values of the listed fields, and which of them each row has."""
    class_ids, shared = _distinct(classes.select(name for name in listed if name in classes.columns), classes.height)
    ids = class_ids.gather(rows[CLASS])
    own = rows.select(name for name in listed if name in rows.columns and name not in (KEY, CLASS))
    if not own.width:
        return ids, shared
    ids, pairs = _distinct(own.with_columns(ids.alias(CLASS)), rows.height)
    return ids, merge(pairs, shared)


def _distinct(frame: pl.DataFrame, height: int) -> tuple[pl.Series, pl.DataFrame]:
    if not frame.width:
        return pl.zeros(height, pl.UInt32, eager=True), pl.DataFrame({_LABEL: [None]})
    values = frame.unique(maintain_order=True)
    numbered = values.with_row_index(_LABEL)
    return frame.join(numbered, on=frame.columns, how="left", nulls_equal=True, maintain_order="left")[_LABEL], values


def _key_pages(keys: pl.Series, label_ids: pl.Series, labels: int) -> list[bytes]:
    positions = pl.int_range(len(keys), dtype=pl.UInt64, eager=True)
    unsorted = keys.fill_null(index.UNINDEXED).clip(upper_bound=index.UNINDEXED) * index.POSITIONS + positions
    entries = unsorted.to_numpy().astype("<u8")
    entries.sort()
    narrow = label_ids.to_numpy().astype("<u2" if labels <= index.MOST_SHORT_LABELS else "<u4")
    ids = narrow.take((entries % index.POSITIONS).view("int64"))
    return index.key_pages(len(keys), entries.tobytes(), ids.tobytes())


def _parquet(frame: pl.DataFrame) -> bytes:
    # An Enum's texts are also written, uncompressed, into the file's schema. A Categorical's are not.
    texts = {name: kind.categories for name, kind in frame.schema.items() if isinstance(kind, pl.Enum)}
    wordy = (name for name in texts if texts[name].str.len_bytes().sum() > _MOST_ENUM_BYTES)
    frame = frame.with_columns(
        texts[name].cast(pl.Categorical(pl.Categories.random())).gather(frame[name].to_physical()).alias(name)
        for name in wordy
    )
    buffer = io.BytesIO()
    frame.write_parquet(
        buffer, compression="zstd", compression_level=1, statistics=False, row_group_size=ROWS_PER_GROUP
    )
    return buffer.getvalue()


def read_decision(rows: bytes, classes: bytes, position: int) -> Decision:
    own = pl.scan_parquet(rows).slice(position, 1).collect().row(0, named=True)
    shared = pl.scan_parquet(classes).slice(own.pop(CLASS), 1).collect()
    return {**without_nulls(shared.row(0, named=True) if shared.width else {}), **without_nulls(own)}


def read_frames(rows: bytes, classes: bytes, columns: Sequence[str] | None) -> Iterator[pl.DataFrame]:
    """A segment's decisions in order, a slice at a time, because a million merged rows are large."""
    own, shared = _read(rows, columns), _as_text(_read(classes, columns))
    for part in own.iter_slices(ROWS_PER_GROUP):
        yield merge(_as_text(part), shared)


def _read(parquet: bytes, columns: Sequence[str] | None) -> pl.DataFrame:
    scan = pl.scan_parquet(parquet)
    if columns is not None:
        scan = scan.select(name for name in scan.collect_schema() if name in (KEY, CLASS, *columns))
    return scan.collect()


def frame_of(decisions: Sequence[Decision]) -> pl.DataFrame:
    keys = pl.Series(KEY, [decision.get(KEY) for decision in decisions], dtype=pl.UInt64)
    names = dict.fromkeys(name for decision in decisions for name in decision if name != KEY)
    columns = (pl.Series(name, [each.get(name) for each in decisions], strict=False) for name in names)
    return pl.DataFrame([keys, *columns])


def with_ids(frame: pl.DataFrame, run_id: str, first: int, columns: Sequence[str] | None) -> pl.DataFrame:
    numbers = pl.int_range(first, first + frame.height, eager=True).cast(pl.String)
    frame = frame.with_columns((f"{run_id}-" + numbers).alias(DECISION_ID))
    if columns is None:
        return frame
    names = dict.fromkeys([DECISION_ID, *columns])
    return frame.select(name if name in frame.columns else pl.lit(None).alias(name) for name in names)


def unindexed_keys(rows: bytes) -> dict[int, int]:
    """By position, the keys that are too large for the index."""
    large = pl.scan_parquet(rows).select(KEY).with_row_index().filter(pl.col(KEY) >= index.UNINDEXED)
    return dict(large.collect().iter_rows())
