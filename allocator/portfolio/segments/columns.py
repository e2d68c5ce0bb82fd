"""Whole columns of numbers, dates, MPANs and text. Polars takes the plain cells, and Python each distinct odd one."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from allocator.core import cells
from allocator.core.limits import MAX_CELL_CHARACTERS
from allocator.core.mpans import parse_mpan
from allocator.engine.vocabulary import Fact, Value
from allocator.files.tables.cores import only, plain_cores
from allocator.portfolio import fields

_FULL_MPAN = r"^(?:0[0-8][0-9]{3,4}[0-9A-Z]{3})?[0-9]{13}$"
_THOUSANDS = r"^[1-9][0-9]{0,2}(?:,[0-9]{3})*(?:\.[0-9]+)?$"
_DECIMAL_COMMA = r"^[0-9]+,[0-9]+$"
# Text that `cells.clean` would leave as it is, and that is neither a blank word nor a mangled number.
_PLAIN_TEXT = r"^[0-9A-Za-z](?:[ -*,-~]*[!-*,-~])?$"


@dataclass
class Read:
    values: pl.Series
    # Null for a cell that could be read; None if all could.
    complaints: pl.Series | None = None
    # A spelling such as n/a that was taken for a blank, if there was one.
    blank_word: str | None = None


def blanks(dtype: type[pl.DataType], length: int) -> pl.Series:
    return pl.Series(dtype=dtype).clear(length)


def spread(values: pl.Series, at: pl.Series, length: int) -> pl.Series:
    """The values at these rising positions, among nulls."""
    return values[blanks(pl.UInt32, length).scatter(at, pl.int_range(len(at), dtype=pl.UInt32, eager=True))]


def with_clauses(frame: pl.DataFrame, column: str, clauses: list[pl.Expr]) -> pl.DataFrame:
    """Add sentences, each null where it does not apply, to a fault column."""
    if not clauses:
        return frame
    parts = [pl.col(column), *clauses] if column in frame.columns else clauses
    found = frame.select(part.alias(str(number)) for number, part in enumerate(parts))
    joined = only_where(found, pl.any_horizontal(pl.all().is_not_null()), sentences(pl.all()))
    return frame.with_columns(joined.alias(column))


def sentences(clauses: pl.Expr) -> pl.Expr:
    return pl.concat_str(clauses, separator=" ", ignore_nulls=True)


def only_where(frame: pl.DataFrame, condition: pl.Expr, text: pl.Expr) -> pl.Series:
    """Null where the condition fails. Unlike `pl.when`, it builds no text for those rows."""
    at = frame.select(pl.arg_where(condition)).to_series()
    return spread(frame[at].select(text).to_series(), at, frame.height)


def _with_odd_cells(typed: pl.Series, plain: pl.Series, read: Callable[[str], Value | None]) -> Read:
    """Complete `plain`, which is null wherever Polars could not vouch for the cell."""
    if plain.null_count() == typed.null_count():
        return Read(plain)
    odd = typed.filter(plain.is_null()).drop_nulls().unique(maintain_order=True)
    values, complaints = zip(*(fields.attempt(read, text) for text in odd), strict=True)
    blank_words = (text for text, *outcome in zip(odd, values, complaints, strict=True) if outcome == [None, None])
    at = typed.cast(pl.Enum(odd), strict=False).to_physical()
    return Read(
        plain.fill_null(pl.Series(values, dtype=plain.dtype)[at]),
        pl.Series(complaints, dtype=pl.String)[at] if any(complaints) else None,
        next(filter(str.strip, blank_words), None),
    )


def read_column(fact: Fact, typed: pl.Series, style: cells.Style) -> Read:
    if fact.type == "number":
        plain = _plain_numbers(fact, typed, style)
    elif fact.type == "date":
        plain = blanks(pl.Date, len(typed))
    elif fact.format == "mpan":
        plain = only(typed, plain_cores(typed).is_not_null())
    else:
        short = typed.str.len_bytes() <= MAX_CELL_CHARACTERS
        plain = only(typed, short & typed.str.contains(_PLAIN_TEXT) & ~typed.str.contains("^(?i:null|n/a)$"))
    return _with_odd_cells(typed, plain, lambda text: fields.read_cell(fact, text, style))


def _plain_numbers(fact: Fact, typed: pl.Series, style: cells.Style) -> pl.Series:
    if style.power:
        return blanks(pl.Float64, len(typed))
    values = typed.cast(pl.Float64, strict=False)
    if style.decimal in (",", cells.EITHER_MARK):
        values = only(values, ~typed.str.contains(".", literal=True))
    if (typed.null_count() + len(typed) // 100) < values.null_count() and style.decimal != cells.EITHER_MARK:
        form, comma = (_DECIMAL_COMMA, ".") if style.decimal == "," else (_THOUSANDS, "")
        bare = typed.str.strip_suffix(fact.unit).str.strip_chars(" ")
        values = values.fill_null(only(bare, bare.str.contains(form)).str.replace_all(",", comma).cast(pl.Float64))
    plain = values.is_between(0, cells.LARGEST_NUMBER) & (typed.str.len_bytes() < 40)
    return only(values, plain & (values == values.floor()) if fact.whole else plain).abs()


def read_mpans(typed: pl.Series) -> tuple[Read, pl.Series | None]:
    """The cores as numbers, and the top lines of the full MPANs if there are any."""
    keys = plain_cores(typed)
    if keys.null_count() == typed.null_count():
        return Read(keys), None
    at = (keys.is_null() & typed.is_not_null()).arg_true()
    odd = typed[at]
    compact = odd.str.replace_all(" ", "", literal=True)
    sound = compact.str.contains(_FULL_MPAN) & plain_cores(compact.str.tail(13)).is_not_null()
    read = _with_odd_cells(odd, only(compact, sound & (odd.str.len_bytes() < 40)), _compact_mpan)
    keys = keys.fill_null(spread(read.values.str.tail(13).cast(pl.UInt64), at, len(typed)))
    top_lines = only(read.values, read.values.str.len_bytes() > 13).str.head(-13)
    complaints = None if read.complaints is None else spread(read.complaints, at, len(typed))
    return Read(keys, complaints), spread(top_lines, at, len(typed)) if top_lines.count() else None


def _compact_mpan(typed: str) -> str | None:
    if (text := cells.clean(typed)) is None:
        return None
    mpan = parse_mpan(text)
    return "".join(mpan.top_line.values()) + mpan.core
