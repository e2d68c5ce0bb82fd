"""Times `duos charges` on totals against a `duos check` of the same MPANs, with the audit trail on.

    python benchmarks/billing_totals.py [--mpans 100000] [--months 1] [--imported HOME] [--repeats 3]

The portfolio is that of `portfolios.py`, and one MPAN in a hundred shares a connection with the next. Each MPAN has a
total for each band and month. Some are zero, estimated or missing. Both sides are whole processes, CSV to CSV, and the
median of the repeats counts. Exits 1 if a target is missed.
"""

import argparse
import os
import shutil
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path
from statistics import median

import numpy as np
import polars as pl
from allocating import timed
from portfolios import ON, chunk, templates

TIMES_A_CHECK, MEMORY_MIB, MEMORY_AT_ANY_SIZE_MIB = 4, 700, 2048
USUAL_MPANS = 100_000


def month_start(number: int) -> date:
    years, month = divmod(ON.month - 1 + number, 12)
    return date(ON.year + years, month + 1, 1)


def totals_of(rows: pl.DataFrame, month: date, random: np.random.Generator) -> pl.DataFrame:
    rows = rows.unique("mpan", keep="first", maintain_order=True).sample(fraction=0.995, seed=month.toordinal())
    rows = rows.select("mpan", unmetered=pl.col("measurement_class") == "B", place=[0, 1, 2]).explode("place")
    band = pl.lit(pl.Series(["red", "amber", "green", "black", "yellow", "green"]))
    kwh = np.round(random.lognormal(5, 1.5, rows.height), 3) * (random.random(rows.height) > 0.02)
    return rows.select(
        "mpan",
        month=pl.lit(f"{month:%Y-%m}"),
        band=band.gather(pl.col("place") + 3 * pl.col("unmetered")),
        kwh=kwh,
        status=pl.when((pl.col("mpan") + month.month) % 53 == 0).then(pl.lit("E")).otherwise(pl.lit("A")),
    )


def write_inputs(folder: Path, mpans: int, months: int) -> None:
    kinds, random = templates(folder / "home"), np.random.default_rng(0)
    with (folder / "portfolio.csv").open("wb") as portfolio, (folder / "totals.csv").open("wb") as totals:
        for first in range(0, mpans, USUAL_MPANS):
            rows = chunk(kinds, first, min(USUAL_MPANS, mpans - first))
            place = (pl.col("mpan").rank("dense") + first).cast(pl.Int64)
            rows = rows.with_columns(connection_id=pl.when(place % 100 < 2).then(pl.format("C{}", place // 100)))
            rows.write_csv(portfolio, include_header=not first)
            for number in range(months):
                totals_of(rows, month_start(number), random).write_csv(totals, include_header=not (first or number))


def main(mpans: int, months: int, imported: Path | None, repeats: int, folder: Path) -> int:
    home, portfolio, totals, out = (folder / name for name in ("home", "portfolio.csv", "totals.csv", "out.csv"))
    if imported:
        shutil.copytree(imported / "reference", home / "reference")
    # In a process of its own: a child's peak memory starts from its parent's.
    timed(sys.executable, __file__, "--mpans", mpans, "--months", months, "--write", folder)
    duos, examples = Path(sys.executable).with_name("duos"), Path(__file__).parents[1] / "examples/charges"
    days = ["--from", ON, "--to", month_start(months) - timedelta(1)]
    timed(duos, "check", examples / "portfolio.csv", "--out", out, "--home", home)
    timed(duos, "charges", examples / "portfolio.csv", "--consumption", examples / "totals.csv", *days, "--home", home)
    jobs = {
        "check": ["--on", ON],
        "charges": [*days, "--consumption", totals, "--problems", folder / "problems.csv"],
    }
    runs: dict[str, list[tuple[float, int, str]]] = {job: [] for job in jobs}
    for job in [*jobs] * repeats:
        shutil.rmtree(home / "audit", ignore_errors=True)
        out.unlink(missing_ok=True)
        runs[job].append(timed(duos, job, portfolio, *jobs[job], "--out", out, "--home", home))
    lines = pl.scan_csv(out, infer_schema=False).select(pl.len()).collect(engine="streaming").item()
    print(f"{mpans:,} MPANs, {totals.stat().st_size / 1e6:,.0f} MB of totals, {lines:,} lines billed")
    seconds, memory = ({job: how(run[at] for run in runs[job]) for job in jobs} for at, how in enumerate((median, max)))
    for job in jobs:
        each = ", ".join(f"{run[0]:.2f}" for run in runs[job])
        print(f"duos {job:<8} {seconds[job]:8.2f} s  ({each}), peak {memory[job]:,} MiB")
    ratio, usual = seconds["charges"] / seconds["check"], (mpans, months) == (USUAL_MPANS, 1)
    limit = MEMORY_MIB if usual else MEMORY_AT_ANY_SIZE_MIB
    checks = {f"{memory['charges']:,} MiB, for a limit of {limit:,}": memory["charges"] < limit}
    if usual:
        checks[f"{ratio:.1f} times a check, for a target of {TIMES_A_CHECK}"] = ratio <= TIMES_A_CHECK
    else:
        print(f"{ratio:.1f} times a check")
    for told, met in checks.items():
        print(f"{'ok    ' if met else 'MISSED'} {told}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--mpans", type=int, default=USUAL_MPANS)
    parser.add_argument("--months", type=int, default=1)
    parser.add_argument("--imported", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="only write the inputs")
    given = parser.parse_args()
    if given.write:
        write_inputs(given.write, given.mpans, given.months)
        sys.exit()
    with tempfile.TemporaryDirectory() as scratch:
        # An installed package has its bytecode, which a small run first leaves here.
        os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=f"{scratch}/bytecode")
        sys.exit(main(given.mpans, given.months, given.imported, given.repeats, Path(scratch)))
