"""What the audit trail costs to write, and how long one MPAN's history takes to find, from a cold process.

    python benchmarks/audit_lookup.py [--shape 1000x10000 --shape 10x1000000 --shape 1x33000000]

Every run holds the same MPANs, as when one portfolio is checked daily, so the history has a decision from each run.
"""

import argparse
import os
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import polars as pl

from audit import Trail, digest_of

BATCH = 1_000_000
LOOK_UP = "import sys, audit; print(len(audit.Trail(sys.argv[1]).find(int(sys.argv[2]))))"


def make_rows(start: int, size: int, classes: int) -> pl.DataFrame:
    """Ten columns of the kinds that a portfolio has, with keys in no order."""
    n = pl.int_range(start, start + size, dtype=pl.UInt64)
    key = 10**12 + n * 2_654_435_761 % (14 * 10**11)
    kwh, kva = n.hash(1) % 200_000 / 10, pl.when(n.hash(2) % 10 == 0).then(n.hash(3) % 3000)
    return pl.select(
        (n.hash(4) % classes).cast(pl.UInt32).alias("class"),
        key=key,
        row=n.cast(pl.UInt32),
        mpan_typed=key.cast(pl.String),
        kwh=kwh,
        kwh_typed=kwh.cast(pl.String),
        kva=kva.cast(pl.Float64),
        kva_typed=kva.cast(pl.String),
        since=(n.hash(5) % 2000 + 18_000).cast(pl.Int32).cast(pl.Date),
        site=pl.when(n.hash(6) % 10 == 0).then(n).cast(pl.String),
    )


def make_classes(size: int, on: date) -> pl.DataFrame:
    n = pl.int_range(size, dtype=pl.UInt64)
    words = pl.Enum([f"value {each}" for each in range(8)])
    coded = {
        f"fact_{each}": pl.format("value {}", n.hash(each) % (2 + each % 7)).cast(words)
        if each % 3
        else n.hash(each) % 2 == 0
        for each in range(98)
    }
    return pl.select(**coded, on=pl.lit(on), findings=pl.format("CODE_{}", n.hash(0) % 500).cast(pl.Categorical))


def median_seconds(job: Callable[[], object], times: int) -> float:
    taken = []
    for _ in range(times):
        start = time.perf_counter()
        job()
        taken.append(time.perf_counter() - start)
    return statistics.median(taken)


def measure_shape(folder: Path, runs: int, size: int) -> None:
    trail, cpu = Trail(folder), 0.0
    classes = make_classes(min(size // 10, 100_000) or 1, date(2025, 4, 1))
    for day in range(runs):
        dated = classes.with_columns(on=date(2025, 4, 1) + timedelta(day))
        began, making = time.process_time(), 0.0
        with trail.run("check", {"source": "portfolio.csv"}) as run:
            for start in range(0, size, BATCH):
                # Making the rows is not the trail's cost, so the batch before must be out of the way.
                run.add_records([])
                before = time.process_time()
                rows = make_rows(start, min(BATCH, size - start), dated.height)
                making += time.process_time() - before
                run.add_batch(rows, dated)
            run.commit()
        cpu += time.process_time() - began - making
    trail.close()
    stored = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    command = [sys.executable, "-c", LOOK_UP, str(folder), str(make_rows(size // 2, 1, 1)["key"][0])]
    assert int(subprocess.check_output(command)) == runs
    look_up = median_seconds(lambda: subprocess.check_output(command), 5)
    idle = median_seconds(lambda: subprocess.check_output([sys.executable, "-c", ""]), 5)
    began = time.perf_counter()
    assert trail.verify().ok
    print(
        f"{runs:,} runs of {size:,}: {stored / (runs * size):.1f} bytes a decision,"
        f" {cpu * 1e6 / (runs * size):.2f} s of CPU a million; history {look_up:.2f} s"
        f" (an idle Python takes {idle:.2f} s); verify {time.perf_counter() - began:.1f} s"
    )


def measure_single_decisions(folder: Path) -> None:
    trail = Trail(folder / "audit")
    files = {f"rules/file-{each}.yaml": os.urandom(1000) for each in range(300)}
    attachments = [(name, digest_of(content), content) for name, content in files.items()]
    decision = make_classes(1, date(2025, 4, 1)).row(0, named=True) | make_rows(0, 1, 1).row(0, named=True)

    def record() -> None:
        with trail.run("check", {"source": "request"}) as run:
            for name, digest, content in attachments:
                run.attach(name, digest, content.__bytes__)
            run.add_records([decision])
            run.commit()

    with closing(sqlite3.connect(folder / "bare.sqlite", isolation_level=None)) as bare:
        bare.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE t (x)")
        floor = median_seconds(lambda: bare.execute("INSERT INTO t VALUES (1)"), 500)
    taken = median_seconds(record, 500)
    print(f"One decision naming 300 attachments: {taken * 1000:.2f} ms; a bare durable insert: {floor * 1000:.2f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shape", action="append", metavar="RUNSxDECISIONS")
    with tempfile.TemporaryDirectory() as folder:
        shapes = parser.parse_args().shape or ["1000x10000", "10x1000000"]
        measure_single_decisions(Path(folder))
    for shape in shapes:
        with tempfile.TemporaryDirectory() as folder:
            measure_shape(Path(folder), *map(int, shape.split("x")))


if __name__ == "__main__":
    main()
