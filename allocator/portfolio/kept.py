"""The user's own columns, carried to the results beside the facts. No rule sees them, and the trail does not either."""

from collections.abc import Sequence

import polars as pl

from allocator.core.cells import quoted
from allocator.core.errors import InputError, suggestion
from allocator.files.tables.grids import listed
from allocator.files.tables.table import Table

# In a segment, a kept column is named by this and its header.
KEPT = "kept."
_BETWEEN_VALUES = "; "


def keep_columns(wanted: Sequence[str], tables: Sequence[Table]) -> list[str]:
    """Have the first table with each header carry it. Returns the headers as the files write them."""
    headers: list[str] = []
    for typed in wanted:
        for table in tables:
            if found := table.find(typed):
                break
        else:
            every = [header for table in tables for header in (*table.headers.values(), *table.unmatched)]
            advice = suggestion(typed, every) or f" The headers are {listed(every, 12)}."
            raise InputError(f"--keep: {tables[0].name} has no column {quoted(typed)}.{advice}")
        header, position = found
        # Polars takes such a name for a pattern.
        if header == "*" or (header.startswith("^") and header.endswith("$")):
            raise InputError(f"--keep: {quoted(header)} cannot head a column of the results. Rename it.")
        if header not in headers:
            headers.append(header)
            table.carried[KEPT + header] = position
    return headers


def kept_in(frame: pl.DataFrame) -> list[str]:
    return [column for column in frame.columns if column.startswith(KEPT)]


def with_merged_cells(frame: pl.DataFrame, pairs: pl.DataFrame) -> pl.DataFrame:
    """Where several rows become one, such as a row for each meter, it lists each different value that they have.

    `pairs` has positions in the frame: every such row `at`, with the `leader` that stands for it.
    """
    merged = []
    pairs = pairs.sort("at")
    for name in kept_in(frame):
        cells = pl.DataFrame({"leader": pairs["leader"], "cell": frame[name].gather(pairs["at"])}).drop_nulls()
        lists = cells.unique(maintain_order=True).group_by("leader").agg(pl.col("cell").str.join(_BETWEEN_VALUES))
        lists = lists.sort("leader")
        merged.append(frame[name].clone().scatter(lists["leader"], lists["cell"]))
    return frame.with_columns(merged)
