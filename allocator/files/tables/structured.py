"""Sources that name their columns and type their values: Parquet, JSON and a caller's frame. Rows count from 1."""

import json
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from allocator.core.cells import as_text, quoted
from allocator.core.errors import InputError
from allocator.core.limits import MAX_BLOCK_BYTES, MAX_CELLS, MAX_JSON_BYTES
from allocator.files.delimited.decoding import wide_encoding
from allocator.files.options import ReadOptions
from allocator.files.tables import grids
from allocator.files.tables.grids import ROW, Grid

_POLARS_FAULTS = (pl.exceptions.PolarsError, pl.exceptions.PanicException)


def frame_grid(frame: pl.LazyFrame, name: str, options: ReadOptions) -> Grid:
    unreadable = InputError(f"{name} is damaged or incomplete, or holds a column that cannot be read as text.")
    try:
        schema = frame.collect_schema()
        height: int = frame.select(pl.len()).collect().item()
    except _POLARS_FAULTS:
        raise unreadable from None
    grids.check_width(len(schema), name)
    texts = []
    for at, dtype in enumerate(schema.dtypes()):
        text = _text(pl.nth(at), dtype).alias(str(at))
        texts.append(text.str.replace(".", ",", literal=True) if options.mark == "," and dtype.is_numeric() else text)
    step = grids.block_rows(len(schema)) * 2

    def blocks() -> Iterator[pl.DataFrame]:
        for start in range(0, height, step):
            try:
                held = frame.slice(start, step).collect()
                # Parquet stores a repeated text once, so a small file can stand for any amount.
                if sum(map(_text_bytes, held)) > MAX_BLOCK_BYTES:
                    raise InputError(
                        f"{name}: rows {start + 1:,} to {start + held.height:,} hold more than {MAX_BLOCK_BYTES:,} "
                        "bytes of text, which is the limit. Leave out the columns of long text."
                    )
                block = held.select(texts)
            except _POLARS_FAULTS:
                raise unreadable from None
            yield block.with_row_index(ROW, start + 1)

    return Grid(schema.names(), blocks, height)


def _text_bytes(column: pl.Series) -> float:
    if isinstance(column.dtype, pl.Enum | pl.Categorical):
        return float(column.cat.len_bytes().cast(pl.UInt64).sum())
    return float(column.str.len_bytes().cast(pl.UInt64).sum()) if column.dtype == pl.String else 0


def _text(column: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if dtype.is_nested() or dtype in (pl.Object, pl.Duration):
        return column.map_batches(lambda values: pl.Series(map(as_text, values.to_list()), dtype=pl.String), pl.String)
    if dtype.is_float():
        # Past this, a float no longer holds every digit of an identifier, and must not look as though it did.
        exact = column.abs() < (1e15 if dtype == pl.Float64 else 2**24)
        rounded = column.map_batches(_scientific if dtype != pl.Float64 else lambda s: s.cast(pl.String), pl.String)
        whole = column.cast(pl.Int64, strict=False).cast(pl.String)
        digits = pl.when(column == column.floor()).then(whole).otherwise(column.cast(pl.String))
        return pl.when(exact).then(digits).when(column.is_not_nan()).then(rounded)
    text = column.cast(pl.String)
    return text if dtype.is_numeric() or dtype.is_temporal() else text.replace("", None)


def _scientific(values: pl.Series) -> pl.Series:
    large = values.filter(values.abs() >= 2**24).unique()
    shown = pl.Series([f"{value:.6E}" for value in large], dtype=pl.String)
    return values.replace_strict(large, shown, default=None, return_dtype=pl.String)


def json_grid(path: Path, name: str, options: ReadOptions) -> Grid:
    if path.stat().st_size > MAX_JSON_BYTES:
        raise InputError(f"{name} is over the limit of {MAX_JSON_BYTES:,} bytes for JSON. Use CSV or Parquet.")
    data, encoding = path.read_bytes(), options.encoding
    too_many = InputError(f"{name} has more than {MAX_CELLS:,} cells, the limit for JSON. Use CSV or Parquet.")
    # An object or list takes several times the memory of a value.
    if data.count(b",") + 3 * (data.count(b"{") + data.count(b"[")) > MAX_CELLS:
        raise too_many
    try:
        rows = _rows(_documents(data.decode(encoding or wide_encoding(data) or "utf-8").lstrip("\ufeff"), options.mark))
    except UnicodeError:
        raise InputError(f"{name} is not {encoding or 'UTF-8'} text. Name its encoding with --encoding.") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{name} is not valid JSON: {error.msg}, line {error.lineno}, column {error.colno}.") from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be a list of rows.") from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    header = list(dict.fromkeys(key for row in rows for key in row))
    grids.check_width(len(header), name)
    if len(header) * len(rows) > MAX_CELLS:
        raise too_many

    def blocks() -> Iterator[pl.DataFrame]:
        step = grids.block_rows(len(header))
        for start in range(0, len(rows), step):
            numbered = enumerate(rows[start : start + step], start + 1)
            yield grids.frame_of([(n, [as_text(row.get(key)) for key in header]) for n, row in numbered], len(header))

    return Grid([as_text(key) for key in header], blocks, len(rows))


def _documents(text: str, mark: str) -> list[object]:
    """One document, or one to a line. Numbers stay as they were typed."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_object, parse_int=str, parse_float=lambda typed: typed.replace(".", mark), parse_constant=str
    )
    documents, at = [], 0
    while at < len(text):
        if text[at].isspace():
            at += 1
        else:
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    return documents


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] != value:
                raise ValueError(f"one object gives {quoted(key)} two different values.")
    return found


def _rows(documents: list[object]) -> list[dict[str, object]]:
    rows = documents
    if len(documents) == 1 and isinstance(documents[0], list):
        rows = documents[0]
    elif len(documents) == 1 and isinstance(documents[0], dict):
        tables = {k: v for k, v in documents[0].items() if isinstance(v, list) and v and isinstance(v[0], dict)}
        if len(tables) > 1:
            raise ValueError(f"it holds several lists of rows: {grids.listed(tables)}. Keep one.")
        rows = next(iter(tables.values()), documents)
    if not rows:
        raise ValueError("it has no rows.")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise ValueError(f'row {number} is not an object. A JSON file is a list such as [{{"mpan": "..."}}].')
    return [row for row in rows if isinstance(row, dict)]
