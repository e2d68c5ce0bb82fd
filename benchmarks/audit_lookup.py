"""How long `duos audit list --mpan` takes to find one MPAN's history in a large trail, from a cold process.

    python benchmarks/audit_lookup.py [--runs 1000] [--mpans 10000]

One portfolio is decided once and recorded again and again, as when it is checked daily, so the history has a decision
from every run. The target is under a second; `duos --version` shows how much of that is starting up.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from portfolios import ON, write_portfolio

from allocator.allocation.records.recording import source_details
from allocator.api.allocate import portfolio_run
from allocator.api.workspace import Workspace

DUOS = Path(sys.executable).with_name("duos")


def fill(home: Path, portfolio: Path, runs: int) -> tuple[str, str, int]:
    """Returns an MPAN, the first run and the number of decisions held."""
    workspace = Workspace(home)
    with portfolio_run(workspace, portfolio, ON, "check") as run:
        batches = [decided for decided, _ in run.batches()]
        first = run.recording.commit()
    for _ in range(runs - 1):
        with workspace.recording(run.allocator, "check", source_details(run.portfolio)) as recording:
            for decided in batches:
                recording.add_decided(decided)
            recording.commit()
    workspace.trail.close()
    keys = batches[0].batch.rows["key"].drop_nulls()
    return str(keys[len(keys) // 2]), first.id, first.decisions * runs


def timed(*arguments: object, times: int = 5) -> tuple[float, float, str]:
    """The median seconds taken and of CPU, and what was printed."""
    taken, busy = [], []
    for _ in range(times):
        began, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        printed = subprocess.run([DUOS, *map(str, arguments)], capture_output=True, text=True, check=True).stdout
        taken.append(time.perf_counter() - began)
        busy.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used)
    return statistics.median(taken), statistics.median(busy), printed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--mpans", type=int, default=10_000)
    size = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        home, portfolio = Path(folder, "home"), Path(folder, "portfolio.csv")
        write_portfolio(portfolio, size.mpans, home)
        mpan, run, decisions = fill(home, portfolio, size.runs)
        stored = sum(path.stat().st_size for path in home.rglob("*") if path.is_file())
        print(f"{size.runs:,} runs, {decisions:,} decisions, {stored / decisions:.1f} bytes a decision")
        idle, idle_cpu, _ = timed("--version")
        print(f"duos --version: {idle:.2f} s ({idle_cpu:.2f} s of CPU)")
        for format in ("table", "csv"):
            taken, cpu, printed = timed("audit", "list", "--mpan", mpan, "--format", format, "--home", home)
            assert printed.count(mpan) == size.runs
            print(f"History as {format}: {taken:.2f} s ({cpu:.2f} s of CPU), {taken / idle:.1f} times duos --version")
        for job in (["verify"], ["replay", run]):
            taken, cpu, _ = timed("audit", *job, "--home", home, times=1)
            print(f"duos audit {job[0]}: {taken:.1f} s ({cpu:.1f} s of CPU)")


if __name__ == "__main__":
    main()
