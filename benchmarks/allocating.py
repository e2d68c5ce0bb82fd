"""Times `duos check`, CSV to CSV with the audit trail on, against Polars only reading and writing those files.

    python benchmarks/allocating.py [--mpans 1000000] [--imported HOME] [--repeats 5]

`--imported` names a data folder whose imported data the portfolio is spread over. Up to two million rows, Polars holds
each file whole; above that it streams. Both sides are whole processes, and the median of the repeats counts.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import polars as pl
from portfolios import ON

from allocator.api.workspace import Workspace
from allocator.portfolio.portfolio import open_portfolio

_MOST_HELD_WHOLE = 2_000_000
_ONE_BY_ONE = 3_000

# The output is loaded first, and the time for that taken off, so that Polars is charged only for writing it.
_FLOOR = """
import sys, time
import polars as pl
portfolio, sample, out, rows, whole = sys.argv[1:]
started = time.perf_counter()
results = pl.read_csv(sample, infer_schema=False, n_rows=None if whole == "True" else 500_000).rechunk()
print(time.perf_counter() - started)
if whole == "True":
    pl.read_csv(portfolio)
    results.write_csv(out)
else:
    pl.scan_csv(portfolio).sink_batches(lambda batch: None, lazy=False)
    with open(out, "wb") as file:
        for first in range(0, int(rows), results.height):
            results.head(int(rows) - first).write_csv(file, include_header=not first)
"""


def timed(*command: object) -> tuple[float, int, str]:
    """Seconds, peak memory in MiB, and standard output."""
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=errors, text=True)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        errors.seek(0)
        if "Traceback" in (said := errors.read()) or os.waitstatus_to_exitcode(status) not in (0, 1):
            raise SystemExit(f"{command[0]} failed: {said}")
    assert process.stdout
    return seconds, usage.ru_maxrss // 1024, process.stdout.read()


def size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def engine_row_by_row(portfolio: Path, home: Path) -> float:
    """Rows a second when durable-rules is asked about every decision of every row, with the look-ups already done."""
    allocator = Workspace(home, record=False).allocator()
    head = pl.read_csv(portfolio, infer_schema=False, n_rows=_ONE_BY_ONE)
    (batch,) = open_portfolio(head, allocator.vocabulary).states(ON)
    rows = [allocator.decide(batch.record(index), ON) for index in range(batch.height)]
    started = time.perf_counter()
    for row in rows:
        for decider in allocator.program.deciders.values():
            passed = (bit for test, bit in decider.bits.items() if test.passes(row.known(test.fact), ON))
            decider.ruleset.matches(sum(1 << bit for bit in passed))
    return len(rows) / (time.perf_counter() - started)


def main(mpans: int, imported: Path | None, repeats: int, folder: Path) -> None:
    home, portfolio, out, copy = (folder / name for name in ("home", "portfolio.csv", "results.csv", "copy.csv"))
    if imported:
        shutil.copytree(imported / "reference", home / "reference")
    # In a process of its own: a child's peak memory starts from its parent's.
    timed(sys.executable, Path(__file__).with_name("portfolios.py"), mpans, portfolio, "--home", home)
    duos = Path(sys.executable).with_name("duos")
    timed(duos, "check", Path(__file__).parents[1] / "examples/portfolio.csv", "--out", out, "--home", home)
    ours, floors, peak, rows = [], [], 0, 0
    for _ in range(repeats):
        shutil.rmtree(home / "audit", ignore_errors=True)
        out.unlink(missing_ok=True)
        seconds, memory, _ = timed(duos, "check", portfolio, "--on", ON, "--out", out, "--home", home)
        ours.append(seconds)
        peak, rows = max(peak, memory), Workspace(home).trail.runs(limit=1)[0].decisions
        seconds, _, loading = timed(sys.executable, "-c", _FLOOR, portfolio, out, copy, rows, mpans <= _MOST_HELD_WHOLE)
        floors.append(seconds - float(loading))
        copy.unlink()
    print(f"{rows:,} decisions; {portfolio.stat().st_size / 1e6:,.0f} MB in, {out.stat().st_size / 1e6:,.0f} MB out")
    print(f"duos check     {median(ours):8.2f} s  ({', '.join(f'{each:.2f}' for each in ours)}), peak {peak:,} MiB")
    print(f"Polars alone   {median(floors):8.2f} s  ({', '.join(f'{each:.2f}' for each in floors)})")
    print(f"ratio          {median(ours) / median(floors):8.2f}")
    print(f"audit trail    {size(home / 'audit') / rows:8.1f} bytes a decision")
    rate = engine_row_by_row(portfolio, home)
    print(f"durable-rules row by row: {rate:,.0f} rows a second on the first {_ONE_BY_ONE:,}, so {rows / rate:,.0f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--mpans", type=int, default=1_000_000)
    parser.add_argument("--imported", type=Path)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # An installed package has its bytecode, which a small run first leaves here.
        os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=f"{scratch}/bytecode")
        main(arguments.mpans, arguments.imported, arguments.repeats, Path(scratch))
