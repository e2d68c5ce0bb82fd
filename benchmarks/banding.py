"""Times `duos bands` on MPANs with two years of history, against `duos check` on as many rows with none.

    python benchmarks/banding.py [--mpans 1000000] [--repeats 3]

Each MPAN has three dated rows, and one in ten shares a site. Both commands run as whole processes, CSV to CSV with the
audit trail on, and the median of the repeats counts. The target is a ratio of at most 4.
"""

import argparse
import sys
import tempfile
from datetime import date
from pathlib import Path
from statistics import median

import numpy as np
import polars as pl
from allocating import timed
from portfolios import chunk, templates

_CHANGES = (date(2021, 6, 1), date(2022, 6, 1), date(2023, 3, 1))
_TARGET = 4


def undated(mpans: int, home: Path) -> pl.DataFrame:
    rows = chunk(templates(home), 0, mpans).head(mpans).drop("effective_from", "band_basis_kva")
    number = pl.int_range(pl.len())
    return rows.with_columns(site_id=pl.when(number % 20 < 2).then(pl.format("S{}", number // 20)))


def with_history(rows: pl.DataFrame) -> pl.DataFrame:
    random = np.random.default_rng(0)
    return pl.concat(
        rows.with_columns(
            (pl.col("mic_kva", "annual_kwh") * pl.Series(random.uniform(0.6, 1.4, rows.height))).cast(pl.Int64),
            effective_from=pl.lit(day) + pl.duration(days=pl.Series(random.integers(0, 200, rows.height))),
        )
        for day in _CHANGES
    )


def main(mpans: int, repeats: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), mpans * len(_CHANGES)
        with_history(undated(mpans, folder / "home")).write_csv(folder / "history.csv")
        undated(rows, folder / "home").write_csv(folder / "rows.csv")
        undated(mpans, folder / "home").write_csv(folder / "mpans.csv")
        commands = {
            f"check, {rows:,} rows": ("check", folder / "rows.csv"),
            f"check, {mpans:,} rows": ("check", folder / "mpans.csv"),
            "bands, window given": ("bands", folder / "history.csv", "--window-to", "2023-12-31"),
            "bands, every window": ("bands", folder / "history.csv"),
        }
        duos = (sys.executable, "-c", "from allocator.cli.main import run; run()")
        common = ("--on", "2026-06-01", "--out", folder / "out.csv", "--home", folder / "home")
        runs = [{label: timed(*duos, *words, *common) for label, words in commands.items()} for _ in range(repeats)]
    seconds = {label: median(run[label][0] for run in runs) for label in commands}
    floor = next(iter(seconds.values()))
    for label, taken in seconds.items():
        print(
            f"{label:28}{taken:7.1f} s{max(run[label][1] for run in runs):7,} MiB{taken / floor:6.2f} times the first"
        )
    print(f"The target for bands is at most {_TARGET}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mpans", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    main(arguments.mpans, arguments.repeats)
