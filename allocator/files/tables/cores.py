"""Finds the sound MPAN cores in a whole column of text at once."""

from functools import cache

import polars as pl

from allocator.core.mpans import WEIGHTS

SMALLEST_CORE = 10**12


def only(values: pl.Series, where: pl.Series) -> pl.Series:
    """Null elsewhere."""
    if where.all() and where.null_count() == values.null_count():
        return values
    return values.set(~where.fill_null(False), None)


@cache
def _weighted_sums() -> list[pl.Series]:
    """For each run of four digits in a core, what every value of it adds to the check sum."""
    n = pl.int_range(10_000, dtype=pl.UInt16)
    runs = (WEIGHTS[start : start + 4] for start in (0, 4, 8))
    return [pl.select(sum(n // 10 ** (3 - at) % 10 * w for at, w in enumerate(run))).to_series() for run in runs]


def plain_cores(typed: pl.Series) -> pl.Series:
    """The cells that are 13 digits with the right check digit, as numbers."""
    keys = typed.cast(pl.UInt64, strict=False)
    keys = only(keys, (keys >= SMALLEST_CORE) & (typed.str.len_bytes() == 13))
    first, second, third = _weighted_sums()
    high, low = (keys // 100_000).cast(pl.UInt32), (keys % 100_000).cast(pl.UInt32)
    # Indexing starts no query, which `gather` would.
    total = first[high // 10_000] + second[high % 10_000] + third[low // 10]
    return only(keys, total % 11 % 10 == low % 10)
