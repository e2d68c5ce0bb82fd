"""Made-up decisions for the trail's tests, and for the processes that they start."""

from datetime import date

import polars as pl

from audit import digest_of

PACK = b"rules: []\n"
FIRST_KEY = 1700000000000
CLASSES = pl.DataFrame(
    {
        "on": [date(2025, 6, 1), date(2025, 6, 1), date(2026, 4, 1)],
        "findings": pl.Series([None, "LATE WRONG", "LATE"], dtype=pl.Categorical),
        "colour": pl.Series(["red", "green", None], dtype=pl.Enum(["red", "green"])),
        "urgent": [True, False, None],
    }
)


def batch(size):
    """Keys run backwards, so that the order added is not the order of the index."""
    n = pl.int_range(size, dtype=pl.UInt64)
    rows = pl.select(key=FIRST_KEY + size - 1 - n, weight=n / 2, note=pl.when(n % 2 == 0).then(n.cast(pl.String)))
    return rows.with_columns((n % 3).cast(pl.UInt32).alias("class")), CLASSES


def expected(size, position):
    own = {
        "key": FIRST_KEY + size - 1 - position,
        "weight": position / 2,
        "note": None if position % 2 else str(position),
    }
    return {name: value for name, value in (own | CLASSES.row(position % 3, named=True)).items() if value is not None}


def record_run(trail, size, **options):
    with trail.run("check", {"size": size}, **options) as run:
        run.attach("rules/pack.yaml", digest_of(PACK), lambda: PACK)
        run.add_batch(*batch(size))
        return run.commit()
