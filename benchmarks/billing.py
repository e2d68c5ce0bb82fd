"""Bills a year of half hours with `duos charges`, against a plain Python float loop over the same method.

    python benchmarks/billing.py [--sites 1000] [--scale 10] [--repeats 3]

The command is timed as a whole process: start, read, allocate, record, bill and write. The loop goes through the same
file's rows, with its time bands worked out beforehand; reading them is not counted. Exits 1 if a target is missed.
"""

import argparse
import math
import operator
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl

SPEED_UP, MEMORY_MIB, GROWTH_ALLOWED = 10, 2048, 1.25
FIRST, LAST, HALF_HOURS = "2025-04-01", "2026-03-31", 17_520
START = datetime(2025, 3, 31, 23, tzinfo=UTC)
SITES_IN_A_PART = 50
# SHEPD 2025, LV Site Specific Band 2, in pence.
UNIT_RATES, FIXED, CAPACITY, EXCEEDED, REACTIVE = (7.901, 2.684, 0.599), 152.19, 13.51, 13.51, 0.414


def mpan(site):
    digits = f"17{site:010}"
    weights = (3, 5, 7, 13, 17, 19, 23, 29, 31, 37, 41, 43)
    return digits + str(sum(int(digit) * weight for digit, weight in zip(digits, weights, strict=True)) % 11 % 10)


def mic(site):
    return 81 + site % 70


def readings(site):
    """Active import, reactive import and reactive export, to a tenth."""
    random = np.random.default_rng(site)
    active = np.round(random.uniform(0, 50, HALF_HOURS) * (random.random(HALF_HOURS) > 0.02), 1)
    leading = random.uniform(0, 10, HALF_HOURS) * (random.random(HALF_HOURS) > 0.9)
    return active, np.round(active * random.uniform(0.1, 0.6, HALF_HOURS), 1), np.round(leading, 1)


def write_inputs(folder, sites):
    rows = {"mpan": [mpan(site) for site in range(sites)], "mic_kva": [mic(site) for site in range(sites)]}
    facts = {"measurement_class": "C", "voltage": "LV", "domestic": "no", "llfc": "P82"}
    pl.DataFrame(rows | facts).write_csv(folder / "portfolio.csv")
    times = pl.datetime_range(START, START + timedelta(minutes=30) * (HALF_HOURS - 1), "30m", eager=True)
    parts = []
    for first in range(0, sites, SITES_IN_A_PART):
        frames = [
            pl.DataFrame(dict(zip(("import_kwh", "import_kvarh", "export_kvarh"), readings(site), strict=True))).select(
                pl.lit(mpan(site)).alias("mpan"), times.alias("start_utc"), pl.all(), export_kwh=0.0
            )
            for site in range(first, min(first + SITES_IN_A_PART, sites))
        ]
        parts.append(folder / f"part-{first}.parquet")
        pl.concat(frames).write_parquet(parts[-1], compression="lz4")
    pl.scan_parquet(parts).sink_parquet(folder / "hh.parquet")
    for part in parts:
        part.unlink()


def run_command(folder):
    """Seconds, peak MiB and the bill's total."""
    out = folder / "bill.csv"
    arguments = ["charges", folder / "portfolio.csv", "--consumption", folder / "hh.parquet", "--out", out]
    arguments += ["--from", FIRST, "--to", LAST, "--home", tempfile.mkdtemp(dir=folder)]
    began = time.perf_counter()
    command = [Path(sys.executable).with_name("duos"), *arguments]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if status:
        sys.exit(f"duos charges failed with status {os.waitstatus_to_exitcode(status)}")
    return seconds, usage.ru_maxrss / 1024, pl.read_csv(out, columns=["amount_gbp"])["amount_gbp"].sum()


def band(local):
    if local.weekday() >= 5:
        return 1 if 12 <= local.hour < 20 else 2
    return 0 if 16 <= local.hour < 19 else 1 if 7 <= local.hour < 21 else 2


def calendar():
    """The month and time band of each half hour, by its stamp in microseconds; and each month's days."""
    moments = [START + timedelta(minutes=30) * number for number in range(HALF_HOURS)]
    clock = {int(moment.timestamp()) * 10**6: moment.astimezone(ZoneInfo("Europe/London")) for moment in moments}
    days = {local.month: local.day for local in clock.values()}
    return {stamp: (local.month, band(local)) for stamp, local in clock.items()}, days


def float_loop(rows, when, totals):
    for site, stamp, ai, ri, re in rows:
        month, band = when[stamp]
        total = totals[site, month]
        total[band] += ai
        if ai > 0:
            kvarh = max(ri, re)
            total[3] += max(kvarh - 0.33 * ai, 0.0)
            total[4] = max(total[4], 2 * math.sqrt(ai * ai + kvarh * kvarh))


def run_loop(folder):
    """Seconds in the loop, seconds reading its rows, and the total."""
    (when, days), totals = calendar(), defaultdict(lambda: [0.0] * 5)
    columns = "mpan", pl.col("start_utc").dt.epoch("us"), "import_kwh", "import_kvarh", "export_kvarh"
    looping, opened = 0.0, time.perf_counter()
    for batch in pl.scan_parquet(folder / "hh.parquet").select(columns).collect_batches():
        rows = zip(*(column.to_list() for column in batch), strict=True)
        began = time.perf_counter()
        float_loop(rows, when, totals)
        looping += time.perf_counter() - began
    reading, pounds = time.perf_counter() - opened - looping, 0.0
    for (site, month), (*energy, reactive, greatest) in totals.items():
        agreed = mic(int(site[2:12]))
        daily = FIXED, agreed * CAPACITY, max(greatest - agreed, 0) * EXCEEDED
        pence = [*map(operator.mul, energy, UNIT_RATES), reactive * REACTIVE, *(each * days[month] for each in daily)]
        pounds += sum(round(each / 100, 2) for each in pence)
    return looping, reading, pounds


def measure(sites, repeats, loops=0, quiet=False):
    with tempfile.TemporaryDirectory(prefix="duos-benchmark-") as name:
        # A child starts with its parent's peak memory, so the inputs are made in a process of their own.
        subprocess.run([sys.executable, __file__, "--sites", str(sites), "--write", name], check=True)
        runs = [run_command(Path(name)) for _ in range(repeats)]
        looped = min((run_loop(Path(name)) for _ in range(loops)), default=None)
    seconds, memory = min(run[0] for run in runs), max(run[1] for run in runs)
    if not quiet:
        print(f"duos charges, {sites:,} sites, {sites * HALF_HOURS:,} half hours: {seconds:.2f} s, {memory:,.0f} MiB")
    return seconds, memory, runs[0][2], looped


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sites", type=int, default=1000)
    parser.add_argument("--scale", type=int, default=10, help="also bill this many times the sites; 1 skips that")
    parser.add_argument("--repeats", type=int, default=3, help="each side's best time is taken")
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="only write the inputs")
    given = parser.parse_args()
    if given.write:
        write_inputs(given.write, given.sites)
        return 0

    # An installed package has its bytecode, so a small run first leaves it for the others.
    bytecode = tempfile.TemporaryDirectory(prefix="duos-bytecode-")
    os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=bytecode.name)
    measure(1, 1, quiet=True)
    seconds, _, billed, (loop_seconds, reading, looped) = measure(given.sites, given.repeats, given.repeats)
    print(f"float loop: {loop_seconds:.2f} s, and {reading:.2f} s to read its rows, which is not counted")
    ratio = loop_seconds / seconds
    # Floats may round the odd line the other way.
    checks = {
        f"the totals agree: £{billed:,.2f} and £{looped:,.2f}": abs(billed - looped) <= 0.01 * given.sites,
        f"{ratio:.1f} times as fast as the loop, for a target of {SPEED_UP}": ratio >= SPEED_UP,
    }
    if given.scale > 1:
        longer, memory, *_ = measure(given.sites * given.scale, 1)
        growth = longer / seconds
        checks[f"{given.scale} times the size takes {growth:.1f} times as long"] = (
            growth <= given.scale * GROWTH_ALLOWED
        )
        checks[f"{memory:,.0f} MiB at that size, for a limit of {MEMORY_MIB:,}"] = memory < MEMORY_MIB
    for told, met in checks.items():
        print(f"{'ok    ' if met else 'MISSED'} {told}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
