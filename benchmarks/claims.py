"""Times `duos claims` against `duos check` of the same portfolio, CSV to CSV with the audit trail on.

    python benchmarks/claims.py [--mpans 100000] [--imported HOME] [--repeats 3]

`--imported` names a data folder whose imported data the portfolio is spread over. Both sides are whole processes, and
the median of the repeats counts. The target is a ratio of at most 10.
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

import polars as pl
from allocating import timed
from portfolios import ON

COMMANDS, TIMES_A_CHECK = ("check", "claims"), 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mpans", type=int, default=100_000)
    parser.add_argument("--imported", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        home, portfolio, out = folder / "home", folder / "portfolio.csv", folder / "out.csv"
        if asked.imported:
            shutil.copytree(asked.imported / "reference", home / "reference")
        # An installed package has its bytecode, which a small run first leaves here.
        os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=f"{name}/bytecode")
        duos, options = Path(sys.executable).with_name("duos"), ("--on", ON, "--home", home, "--out", out)
        for command in COMMANDS:
            timed(duos, command, Path(__file__).parents[1] / "examples/portfolio.csv", *options)
        timed(sys.executable, Path(__file__).with_name("portfolios.py"), asked.mpans, portfolio, "--home", home)
        runs = [[timed(duos, command, portfolio, *options) for command in COMMANDS] for _ in range(asked.repeats)]
        found = pl.read_csv(out, infer_schema=False)
    check, claims = (median(seconds for seconds, *_ in own) for own in zip(*runs, strict=True))
    met = claims <= TIMES_A_CHECK * check
    print(f"{asked.mpans:,} MPANs, {found.height:,} wrong or in review, {found['duos_gbp'].count():,} priced")
    print(f"check {check:.2f} s, claims {claims:.2f} s with a peak of {runs[-1][-1][1]:,} MiB")
    print(f"{'ok    ' if met else 'MISSED'} {claims / check:.1f} times a check, for a target of {TIMES_A_CHECK}")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
