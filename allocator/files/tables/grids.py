"""What every file format is reduced to: a header, and numbered rows of text below it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.core.limits import MAX_COLUMNS
from allocator.files.tables.headers import Cells, Matcher

ROW = "row"
# Why a row's cells cannot be trusted to be in their columns.
FAULT = "row.fault"
BLOCK_CELLS = 2_500_000
_ENDS_WITH_CORE = re.compile(r"(?:[0-9] ?){13}\W*$")

Numbered = tuple[int, Cells]


@dataclass
class Grid:
    header: Cells
    # Frames of `row`, FAULT if any row has one, and a String column for each cell, named by its position.
    blocks: Callable[[], Iterator[pl.DataFrame]]
    estimated_rows: int
    separator: str | None = None
    sheet: str | None = None
    warnings: list[str] = field(default_factory=list)
    # By row: all the cells of those that were too long for the header, and might be headers themselves.
    overlong: dict[int, Cells] = field(default_factory=dict)
    # How many of the header's last cells come from a later header, and not from the first.
    added: int = 0
    # The rows above the header, each as one text.
    titles: list[str] = field(default_factory=list)


def block_rows(width: int) -> int:
    return BLOCK_CELLS // max(width, 5)


def frame_of(rows: Sequence[Numbered], width: int) -> pl.DataFrame:
    """The rows, each of which has `width` cells, as a block."""
    columns = zip(*(cells for _, cells in rows), strict=True) if rows else [()] * width
    return pl.DataFrame(
        [pl.Series(ROW, [number for number, _ in rows], pl.UInt32)]
        + [pl.Series(str(position), column, pl.String) for position, column in enumerate(columns)]
    )


def is_blank(cells: Cells) -> bool:
    return not any(cell and cell.strip("\x00\x1a\ufeff").strip() for cell in cells)


def check_width(width: int, where: str) -> None:
    if width > MAX_COLUMNS:
        raise InputError(f"{where} has {width:,} columns, and the limit is {MAX_COLUMNS:,}.")


def likeliest_header(top: Sequence[Numbered], matcher: Matcher) -> tuple[tuple[int, int], int]:
    """The best score among the first rows, and the index of the first row that has it or heads another export."""
    scores = [matcher.score(cells[:MAX_COLUMNS]) for _, cells in top] or [(0, 0)]
    best = scores.index(max(scores))
    earlier = (at for at in range(best) if _mpans_under(top[at][1], top[at + 1 : best], matcher) * scores[at][0] > 1)
    return max(scores), next(earlier, best)


def _mpans_under(header: Cells, below: Sequence[Numbered], matcher: Matcher) -> int:
    """One MPAN under one known header may only be a title. More than that is data, which must not be skipped."""
    at = next((at for at, cell in enumerate(header[:MAX_COLUMNS]) if "mpan" in matcher.names_in([cell])), None)
    cells = () if at is None else (row[at] for _, row in below if at < len(row))
    return sum(bool(_ENDS_WITH_CORE.search(cell or "")) for cell in cells)


def title_texts(titles: Sequence[Numbered]) -> list[str]:
    return [" ".join(cell.strip() for cell in cells if cell and cell.strip()) for _, cells in titles]


def title_warnings(titles: Sequence[Numbered], where: str) -> list[str]:
    if not titles:
        return []
    rows = f"row {titles[0][0]}" if len(titles) == 1 else f"rows {titles[0][0]} to {titles[-1][0]}"
    return [f"{where}: skipped {rows}, above the header ({listed(titles[0][1], 1)})."]


def listed(cells: Iterable[str | None], most: int = 8) -> str:
    filled = [cell for cell in cells if cell and cell.strip()]
    return ", ".join(map(quoted, filled[:most])) + (", ..." if len(filled) > most else "")


def warn(warnings: list[str], warning: str) -> None:
    """Add a warning once, however many times a file is read."""
    if warning not in warnings:
        warnings.append(warning)
