"""Times `duos timeline`, CSV to CSV with the audit trail on: against `duos check`, at a million MPANs, and on one site.

    python benchmarks/timeline.py [--imported HOME] [--repeats 3] [--large 1000000]

`--imported` names a data folder whose imported data the portfolios are spread over. `--large 0` leaves out the million.
Every job is a whole process, and the median of the repeats counts.
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from statistics import median

import polars as pl
from allocating import timed
from portfolios import ON

from allocator.core.mpans import WEIGHTS

MPANS, TIMES_A_CHECK, MEMORY_MIB = 20_000, 4, 2048
SITES = (300, 1200, 4800)
# In a calendar year every MPAN has a second period, from 1 April.
YEARS = {"charging year": ("2025-04-01", "2026-03-31"), "calendar year": ("2025-01-01", "2025-12-31")}
# What was measured, and whether it meets its target.
Told = Iterator[tuple[str, bool]]


class Bench:
    def __init__(self, folder: Path, imported: Path | None) -> None:
        self.home, self.portfolio, self.out = folder / "home", folder / "portfolio.csv", folder / "out.csv"
        if imported:
            shutil.copytree(imported / "reference", self.home / "reference")

    def write(self, mpans: int) -> None:
        """In a process of its own, since a child's peak memory starts from its parent's."""
        timed(sys.executable, Path(__file__).with_name("portfolios.py"), mpans, self.portfolio, "--home", self.home)

    def run(self, *job: object) -> tuple[float, int]:
        shutil.rmtree(self.home / "audit", ignore_errors=True)
        self.out.unlink(missing_ok=True)
        options = self.portfolio, "--out", self.out, "--home", self.home
        return timed(Path(sys.executable).with_name("duos"), *job, *options)[:2]

    def timeline(self, year: str) -> tuple[float, int, int]:
        """Seconds, MiB and periods."""
        first, last = YEARS[year]
        seconds, memory = self.run("timeline", "--from", first, "--to", last)
        return seconds, memory, pl.scan_csv(self.out, infer_schema=False).select(pl.len()).collect().item()


def write_site(path: Path, mpans: int) -> None:
    """They join on 300 different days, and take the site through every band."""
    stems = [f"17{number:010}" for number in range(mpans)]
    pl.DataFrame(
        {
            "mpan": [
                f"{s}{sum(int(digit) * by for digit, by in zip(s, WEIGHTS, strict=True)) % 11 % 10}" for s in stems
            ],
            "effective_from": [date(2025, 4, 1) + timedelta(number * 300 // mpans) for number in range(mpans)],
        }
    ).with_columns(
        mic_kva=pl.lit(600 / mpans),
        **{name: pl.lit(cell) for name, cell in {"measurement_class": "C", "voltage": "LV", "llfc": "P81"}.items()},
        site_id=pl.lit("S1"),
    ).write_csv(path)


def add_changes(path: Path) -> None:
    """Gives every MPAN a second row, on some day of the charging year, with another supplier, LLFC or capacity."""
    rows = pl.read_csv(path, infer_schema=False).unique("mpan", keep="first", maintain_order=True)
    number, alike = pl.int_range(pl.len()), (pl.col("mpan").str.head(2), "gsp_group", "measurement_class")
    changes = {
        "supplier": pl.lit("NEW"),
        "llfc": pl.col("llfc").shift().over(alike),
        "mic_kva": (pl.col("mic_kva").cast(pl.Int64) * 3 // 4).cast(pl.String),
    }
    later = rows.with_columns(
        (pl.when(number % 3 == at).then(changes[name]).otherwise(name).alias(name) for at, name in enumerate(changes)),
        effective_from=date(2025, 4, 2) + pl.duration(days=number % 364),
    )
    pl.concat([rows.with_columns(effective_from=date(2021, 4, 1)), later]).write_csv(path)


def against_a_check(bench: Bench, repeats: int) -> Told:
    bench.write(MPANS)
    # This leaves the bytecode that an installed package has.
    bench.timeline("calendar year")
    yield from _compared(bench, repeats, "MPANs", *YEARS)
    add_changes(bench.portfolio)
    yield from _compared(bench, repeats, "MPANs that each change", "charging year")


def _compared(bench: Bench, repeats: int, what: str, *years: str) -> Told:
    runs = [(bench.run("check", "--on", ON)[0], *map(bench.timeline, years)) for _ in range(repeats)]
    checks, *timelines = zip(*runs, strict=True)
    for year, own in zip(years, timelines, strict=True):
        seconds, check = median(each[0] for each in own), median(checks)
        told = f"{MPANS:,} {what}, for a {year}: {own[0][2]:,} periods in {seconds:.2f} s, a check in {check:.2f} s"
        yield f"{told}: {seconds / check:.1f} times, for a target of {TIMES_A_CHECK}", seconds <= TIMES_A_CHECK * check


def one_site(bench: Bench) -> Told:
    first = None
    for mpans in SITES:
        write_site(bench.portfolio, mpans)
        seconds, memory, periods = bench.timeline("charging year")
        first = first or (seconds / mpans, periods / mpans)
        told = f"One site of {mpans:,} dated MPANs: {periods:,} periods in {seconds:.2f} s, peak {memory:,} MiB"
        yield told, seconds / mpans <= first[0] and periods / mpans <= 1.1 * first[1] < 3


def large(bench: Bench, mpans: int) -> Told:
    bench.write(mpans)
    seconds, memory, periods = bench.timeline("calendar year")
    told = f"{mpans:,} MPANs for a calendar year: {periods:,} periods in {seconds:.0f} s"
    yield f"{told}, peak {memory:,} MiB, for a limit of {MEMORY_MIB:,}", memory < MEMORY_MIB


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imported", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--large", type=int, default=1_000_000)
    asked, missed = parser.parse_args(), False
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=f"{folder}/bytecode")
        bench = Bench(Path(folder), asked.imported)
        parts = [
            against_a_check(bench, asked.repeats),
            one_site(bench),
            large(bench, asked.large) if asked.large else (),
        ]
        for told, met in (each for part in parts for each in part):
            print(f"{'ok    ' if met else 'MISSED'} {told}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
