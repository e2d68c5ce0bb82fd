"""What the public jobs share."""

import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import NOT_RECORDED
from allocator.allocation.result import USER_TEXT as USER_TEXT
from allocator.core.days import read_day
from allocator.core.errors import DuosWarning, InputError
from allocator.core.facts.banding import History
from allocator.files.options import ReadOptions
from audit.errors import AuditError as AuditError
from audit.errors import KeyReusedError as KeyReusedError
from audit.errors import NotFoundError as NotFoundError

if TYPE_CHECKING:
    import polars as pl

    from allocator.portfolio.portfolio import Portfolio

# Polars is named, not imported: a single MPAN is explained without it.
Source: TypeAlias = Union[Path, str, "pl.DataFrame"]
Day = date | str | None
NO_BANDING_RULES = (
    "This rule pack has no rules for banding a site on its history. "
    "Make a fresh copy with duos rules copy, and carry your changes over."
)


def open_source(source: Source, allocator: Allocator, options: ReadOptions | None) -> "Portfolio":
    import polars as pl

    from allocator.allocation.batch.band_groups import RuledGroups
    from allocator.portfolio.banding.rounds import rounds
    from allocator.portfolio.portfolio import open_portfolio

    if not isinstance(source, Path | str | pl.DataFrame):
        raise InputError(f"A portfolio is a file's path or a Polars DataFrame, not a {type(source).__name__}.")
    portfolio = open_portfolio(Path(source) if isinstance(source, str) else source, allocator.vocabulary, options)
    window_to = read_day(portfolio.options.window_to) if portfolio.options.window_to else None
    if History.KVA_FROM in allocator.vocabulary:
        portfolio.band_on_history(rounds(allocator.program.job.parameters, window_to), RuledGroups(allocator))
    elif window_to or portfolio.options.consumption:
        raise InputError(NO_BANDING_RULES)
    return portfolio


class SourceError(InputError):
    """Bad input met while reading `source`, so that a front end need not look for its name in the message."""

    source: object = None


@contextmanager
def reading(source: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        traced = SourceError(str(error))
        traced.source = source
        raise traced from error


def read_span(first: date | str, last: date | str) -> tuple[date, date]:
    start, end = read_day(first), read_day(last)
    if end < start:
        raise InputError(f"The last day, {end}, is before the first, {start}.")
    return start, end


def check_kept(portfolio: "Portfolio", result_columns: Collection[str]) -> None:
    for header in portfolio.kept:
        if header in result_columns:
            raise InputError(f"--keep: the results have a column '{header}' of their own. Rename yours to keep it.")


def first_few(names: Sequence[str], most: int = 10) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def pass_on(messages: Iterable[str]) -> None:
    """What the command line would print as warnings."""
    for message in messages:
        warnings.warn(message, DuosWarning, stacklevel=3)


def recording_note(id: str | None, noun: str = "run ") -> str:
    return f"Recorded as {noun}{id}." if id else NOT_RECORDED
