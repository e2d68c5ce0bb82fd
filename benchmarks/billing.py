"""Bills a year of half hours with `duos charges`, against a plain Python float loop over the same method.

    python benchmarks/billing.py [--sites 1000] [--scale 10] [--repeats 3]

The command is timed as a whole process: start, read, allocate, record, bill and write. The loop is timed on its
arithmetic alone, with its readings already in lists and its time bands worked out. Exits 1 if a target is missed.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime, timedelta
from itertools import groupby
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl

SPEED_UP, MEMORY_MIB, GROWTH_ALLOWED = 5, 2048, 1.25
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
    # An installed package has its bytecode, so the first run may leave it for the others.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    began = time.perf_counter()
    command = [Path(sys.executable).with_name("duos"), *arguments]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if status:
        sys.exit(f"duos charges failed with status {os.waitstatus_to_exitcode(status)}")
    return seconds, usage.ru_maxrss / 1024, pl.read_csv(out, columns=["amount_gbp"])["amount_gbp"].sum()


def band(local):
    if local.weekday() >= 5:
        return 1 if 12 <= local.hour < 20 else 2
    return 0 if 16 <= local.hour < 19 else 1 if 7 <= local.hour < 21 else 2


def months():
    """For each: its days, its first half hour, and the band of each of its half hours."""
    zone = ZoneInfo("Europe/London")
    clock = [(START + timedelta(minutes=30) * number).astimezone(zone) for number in range(HALF_HOURS)]
    start = 0
    for _, moments in groupby(clock, lambda local: local.month):
        month = list(moments)
        yield month[-1].day, start, [band(local) for local in month]
        start += len(month)


def float_month(days, agreed, bands, active, lagging, leading):
    energy, reactive, greatest = [0.0, 0.0, 0.0], 0.0, 0.0
    for band, ai, ri, re in zip(bands, active, lagging, leading, strict=True):
        energy[band] += ai
        if ai > 0:
            kvarh = max(ri, re)
            reactive += max(kvarh - 0.33 * ai, 0.0)
            greatest = max(greatest, 2 * math.sqrt(ai * ai + kvarh * kvarh))
    pence = [kwh * rate for kwh, rate in zip(energy, UNIT_RATES, strict=True)]
    pence += [days * FIXED, agreed * days * CAPACITY, max(greatest - agreed, 0) * days * EXCEEDED, reactive * REACTIVE]
    return sum(round(each / 100, 2) for each in pence)


def run_loop(sites):
    seconds, total, year = 0.0, 0.0, list(months())
    for site in range(sites):
        channels = readings(site)
        for days, start, bands in year:
            lists = [channel[start : start + len(bands)].tolist() for channel in channels]
            began = time.perf_counter()
            total += float_month(days, mic(site), bands, *lists)
            seconds += time.perf_counter() - began
    return seconds, total


def measure(sites, repeats):
    with tempfile.TemporaryDirectory(prefix="duos-benchmark-") as name:
        # A child starts with its parent's peak memory, so the inputs are made in a process of their own.
        subprocess.run([sys.executable, __file__, "--sites", str(sites), "--write", name], check=True)
        runs = [run_command(Path(name)) for _ in range(repeats + 1)][1:]
    seconds, memory = min(run[0] for run in runs), max(run[1] for run in runs)
    print(f"duos charges, {sites:,} sites, {sites * HALF_HOURS:,} half hours: {seconds:.2f} s, {memory:,.0f} MiB")
    return seconds, memory, runs[0][2]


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

    seconds, _, billed = measure(given.sites, given.repeats)
    loop_seconds, looped = min(run_loop(given.sites) for _ in range(given.repeats))
    print(f"float loop: {loop_seconds:.2f} s")
    ratio = loop_seconds / seconds
    # Floats may round the odd line the other way.
    checks = {
        f"the totals agree: £{billed:,.2f} and £{looped:,.2f}": abs(billed - looped) <= 0.01 * given.sites,
        f"{ratio:.1f} times as fast as the loop, for a target of {SPEED_UP}": ratio >= SPEED_UP,
    }
    if given.scale > 1:
        longer, memory, _ = measure(given.sites * given.scale, 1)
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
