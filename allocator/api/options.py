"""A front end's flags and form fields, as the jobs take them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from allocator.allocation.result import Mode as Mode
from allocator.files.options import ReadOptions, column_mapping


def checking_mode(registration: bool) -> Mode:
    return "registration" if registration else "check"


def read_options(
    *,
    column: Iterable[str] | None = None,
    join: Iterable[Path] | None = None,
    keep: Iterable[str] | None = None,
    **others: Any,
) -> ReadOptions:
    """Each `column` is NAME=HEADER."""
    return ReadOptions(columns=column_mapping(column or ()), join=tuple(join or ()), keep=tuple(keep or ()), **others)
