"""Times `duos claims` against `duos check` of the same portfolio, CSV to CSV with the audit trail on.

    python benchmarks/claims.py [--mpans 100000] [--imported HOME] [--repeats 3]

`--imported` names a data folder whose imported data the portfolio is spread over. Both sides are whole processes, and
the median of the repeats counts. The target is a ratio of at most 10.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

import polars as pl
from allocating import timed
from portfolios import ON, write_portfolio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mpans", type=int, default=100_000)
    parser.add_argument("--imported", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        home, portfolio = folder / "home", folder / "portfolio.csv"
        if asked.imported:
            shutil.copytree(asked.imported, home)
        write_portfolio(portfolio, asked.mpans, home)
        seconds: dict[str, list[float]] = {"check": [], "claims": []}
        for _ in range(asked.repeats):
            for command, taken in seconds.items():
                options = ("--on", ON, "--home", home, "--out", folder / f"{command}.csv")
                taken.append(timed(Path(sys.executable).with_name("duos"), command, portfolio, *options)[0])
        found = pl.read_csv(folder / "claims.csv", infer_schema=False)
    check, claims = map(median, seconds.values())
    print(f"{asked.mpans:,} MPANs, {found.height:,} wrong or in review, {found['duos_gbp'].count():,} priced")
    print(f"check {check:.2f} s, claims {claims:.2f} s: {claims / check:.1f} times")


if __name__ == "__main__":
    main()
