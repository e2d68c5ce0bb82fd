"""Past a limit the refusal is clear, and comes within a cap on memory and processor time."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

from allocator.core import limits
from tests.portfolio.samples import A, workbook

CAPPED_READER = """
import json, resource, sys
from pathlib import Path

resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

from allocator.engine.documents import read_document
from allocator.core.errors import DuosError
from tests.portfolio.samples import read

for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        if path.suffix == ".yaml":
            said = repr(read_document(path.name, path.read_bytes()).data)[:100]
        else:
            said = " ".join(row.facts.get("row.problem", "ok") for row in read(path)[0])
    except DuosError as error:
        said = str(error)
    print(json.dumps([path.name, said]), flush=True)
"""


def text(content):
    return lambda path: path.write_text(content())


def sparse(start, size):
    def write(path):
        with path.open("wb") as file:
            file.write(start)
            file.truncate(size)

    return write


def padded_workbook(parts):
    def write(path):
        workbook(path, Sheet1=[["mpan"], [A]])
        with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
            for name, content in parts().items():
                archive.writestr(name, content)

    return write


def stray_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["mpan", A])
        sheet.write(1_048_575, 16_383, "x")


def long_text_filled_down(path):
    note = "x" * 32_000
    workbook(path, Sheet1=[["mpan"], *[[A, *[note] * 100]] * 700])


def repeated_parquet(value, rows):
    def write(path):
        column = pl.repeat(value, rows, dtype=pl.Boolean if value is True else pl.Enum([value]))
        pl.select(mpan=column).write_parquet(path)

    return write


def aliases(levels, times):
    return "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * times)}]\n" for n in range(levels))


CASES = {
    "huge.csv": (sparse(b"mpan\n", limits.MAX_FILE_BYTES + 1), "over the limit of 64,000,000,000 bytes"),
    "endless-line.csv": (sparse(b"mpan\n" * 100, 5_000_000_000), "line of more than 1,000,000 bytes"),
    "wide.csv": (text(lambda: "mpan" + ",x" * 100_000), "100,001 columns, and the limit is 2,000"),
    "wide-row.csv": (text(lambda: f"mpan,llfc\n{A}" + ",x" * 100_000 + "\n"), "100001 cells where the header has 2"),
    "wide-and-blank.csv": (text(lambda: "mpan" + ",x" * 1_999 + "\n" * 200_000 + f"{A}\n"), "ok"),
    "long-cell.csv": (text(lambda: f"mpan,mic_kva\n{A},{'1' * 900_000}\n"), "longer than 1,000 characters"),
    "quotes.csv": (text(lambda: f"mpan,llfc\n{A}," + '"' * 900_001 + "\n"), "quotation mark"),
    "spellings.csv": (text(lambda: "mpan,llfc\n" + "".join(f"{A},{n}\n" for n in range(100_001))), "different values"),
    "huge.json": (sparse(b"[{" + b" " * 500, limits.MAX_JSON_BYTES + 1), "200,000,000 bytes for JSON"),
    "deep.json": (text(lambda: "[" * 200_000), "nested too deeply"),
    "many.json": (text(lambda: "[" + "{}," * 11_000_000 + "{}]"), "more than 40,000,000 cells"),
    "wide.json": (text(lambda: json.dumps([{f"k{n}": 1} for n in range(3_000)])), "the limit is 2,000"),
    "expanding.xlsx": (padded_workbook(lambda: {"padding": bytes(50_000_000)}), "limit is 200 times its size"),
    "parts.xlsx": (padded_workbook(lambda: dict.fromkeys(map(str, range(5_000)), "")), "the limit is 5,000"),
    "stray.xlsx": (stray_cell, "Clear any stray cells"),
    "filled-down.xlsx": (long_text_filled_down, "repeats long texts"),
    "long-text.parquet": (repeated_parquet("x" * 100_000, 100_000), "bytes of text, which is the limit"),
    "rows.parquet": (repeated_parquet(True, limits.MAX_PORTFOLIO_ROWS + 1), "the limit is 100,000,000"),
    "huge.yaml": (text(lambda: "#" * 4_000_001), "larger than 4,000,000 bytes"),
    "deep.yaml": (text(lambda: "[" * 40 + "]" * 40), "deep.yaml:1: nested more than 32 levels"),
    "endless.yaml": (text(lambda: "[" * 1_000_000), "nest"),
    "deep-aliases.yaml": (text(lambda: aliases(900, 1)), "deep-aliases.yaml:33: nested more than 32 levels"),
    "aliases.yaml": (text(lambda: aliases(12, 10)), "aliases.yaml:7: more than 500,000 values"),
    "many.yaml": (text(lambda: "[" + "a," * 1_900_000 + "]"), "more than 500,000 values"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (write, _) in CASES.items():
        write(folder / name)
    command = [sys.executable, "-c", CAPPED_READER, folder]
    ran = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=600)
    for path in folder.iterdir():
        path.unlink()
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return dict(map(json.loads, ran.stdout.splitlines()))


@pytest.mark.parametrize("name", CASES)
def test_the_cause_is_named_in_a_short_message(outcomes, name):
    assert CASES[name][1] in outcomes[name]
    assert len(outcomes[name]) < 400
