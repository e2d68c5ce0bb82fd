"""How long `duos import` takes on a folder of published workbooks, and what holding them costs `duos explain`.

    python benchmarks/importing.py [WORKBOOKS [MDD]]

It fails if the import takes a minute, or if `explain` takes more than 1.5 times what it does with nothing imported.
"""

import argparse
import io
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from python_calamine import CalamineWorkbook

from allocator.reference.importing.finding import find_sources

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "published"
DUOS = [sys.executable, "-c", "from allocator.cli.main import run; run()"]
FACTS = ["--on", "2025-06-01", "--set", "measurement_class=C", "--set", "voltage=LV", "--set", "mic_kva=120"]
# One whose schedule ships with the rules, and one whose schedule is imported.
MPANS = ("1700000001969", "2200000001913")
MOST_SECONDS, MOST_EXPLAIN_RATIO = 60, 1.5


def timed(home: Path, *arguments: object) -> float:
    start = time.perf_counter()
    done = subprocess.run([*DUOS, *map(str, arguments), "--home", str(home)], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-2000:] or done.stdout[-2000:])
    return time.perf_counter() - start


def read_every_cell(folder: Path) -> tuple[int, float]:
    """The least that any importer must do."""
    start = time.perf_counter()
    workbooks = [source for source in find_sources([folder]) if source.kind == "workbook"]
    for source in workbooks:
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.read(None)))
        for name in book.sheet_names:
            book.get_sheet_by_name(name).to_python()
    return len(workbooks), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbooks", nargs="?", type=Path, default=PUBLISHED / "workbooks")
    parser.add_argument("mdd", nargs="?", type=Path, default=PUBLISHED / "mdd-377")
    parser.add_argument("--repeats", type=int, default=7, help="of each explanation")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        empty, full = Path(folder, "empty"), Path(folder, "full")
        count, reading = read_every_cell(options.workbooks)
        importing = timed(full, "import", options.workbooks)
        print(f"{count} workbooks: {importing:.1f} s, {importing / reading:.1f} times reading their cells")
        print(f"MDD: {timed(full, 'import', options.mdd):.1f} s")
        ratios = []
        for mpan in MPANS:
            # By turns, so that the machine's load falls on both alike.
            runs = [[timed(home, "explain", mpan, *FACTS) for home in (empty, full)] for _ in range(options.repeats)]
            before, after = map(statistics.median, zip(*runs, strict=True))
            ratios.append(after / before)
            print(f"explain {mpan}: {before:.2f} s with no imports, {after:.2f} s with all, {ratios[-1]:.2f} times")
    if importing >= MOST_SECONDS or max(ratios) > MOST_EXPLAIN_RATIO:
        sys.exit("A target is missed.")


if __name__ == "__main__":
    main()
