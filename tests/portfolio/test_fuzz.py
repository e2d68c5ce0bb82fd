"""Our own parsers, given anything: a right answer or a clear error."""

import csv
import io
import random
from contextlib import suppress
from datetime import date
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from allocator.core import cells
from allocator.core.days import parse_day
from allocator.core.errors import InputError
from allocator.core.mpans import parse_mpan
from allocator.files.delimited import separators
from allocator.files.tables.table import open_table
from allocator.portfolio import fields
from allocator.portfolio.rows import read_row
from tests.portfolio.samples import FILES, ON, VOCABULARY, A, mpan, read, saved

REUSES_FOLDER = settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
CORES = st.builds(mpan, st.integers(0, 10**10 - 1), st.integers(10, 99))
PIECES = [
    *"0123456789" * 3,
    *" ,.-+/:'\"=eETZ_#\t\n\xa0\x00²٣\uff11−é",
    *("00", "000", ",000", "E+12", "2025", "9999", "-04-", "Apr", " 23:30", "+01:00", " kVA", "MWh", "nan", "inf"),
    *("yes", "LV", "null", "N/A", "S", "01801100", A, A, "9" * 400),
]


def scrap(chance):
    return "".join(chance.choices(PIECES, k=chance.choice([1, 1, 2, 2, 3, 4, 6])))


@given(CORES, st.from_regex(r"(0[0-8][0-9]{3,4}[0-9A-Z]{3})?", fullmatch=True), st.randoms(use_true_random=True))
def test_an_mpan_reads_the_same_wherever_the_spaces_fall(core, top_line, chance):
    found = parse_mpan("".join(character + " " * chance.randrange(2) for character in top_line + core).strip())
    assert (found.core, "".join(found.top_line.values())) == (core, top_line)


@given(CORES, st.integers(0, 12), st.text("0123456789 .,E+S-٣²", max_size=3))
def test_a_mistyped_mpan_is_accepted_only_with_a_right_check_digit(core, at, typo):
    try:
        found = parse_mpan(core[:at] + typo + core[at + 1 :]).core
    except ValueError as reason:
        assert str(reason).startswith(("is not", "has ", "does not", "fails"))
    else:
        assert found == mpan(int(found[2:12]), int(found[:2]))


@given(st.decimals(0, 10**11, places=2), st.sampled_from([",.", ".,", " ,", "'.", " ."]))
def test_a_number_reads_back_in_any_convention(value, marks):
    text = f"{value:,}".translate(str.maketrans(",.", marks))
    assert cells.exact_number(text) == cells.exact_number(f"{text} kVA", "kVA", marks[1]) == Decimal(value)


@given(st.dates(date(1970, 1, 1), date(2068, 12, 31)))
def test_a_date_reads_back_in_any_form(day):
    forms = ("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%d-%b-%y", "%A %d %B %Y", "%b %d, %Y", "%Y%m%d", "%d/%m/%Y 09:30")
    serial = str((day - date(1899, 12, 30)).days)
    assert {parse_day(text) for text in (*map(day.strftime, forms), serial)} == {day}


def test_any_cell_gives_a_value_or_one_of_our_own_reasons():
    chance = random.Random(1)
    names = ("mpan", "llfc", "mtc", "voltage", "domestic", "mic_kva", "nfd_received", "site_id")
    texts = [scrap(chance) for _ in range(4_000)] + ["1e" + "9" * 900, "9999-12-31 23:30Z", "1/1/25 99:99Z"]
    for name in names:
        for text in texts:
            try:
                fields.read_cell(VOCABULARY[name], text)
            except ValueError as reason:
                assert str(reason).startswith(("is ", "has ", "does not", "fails")), (name, text)


@pytest.mark.parametrize("seed", range(3))
def test_the_batch_reader_agrees_with_the_row_reader(seed):
    chance = random.Random(seed)
    names = ("llfc", "profile_class", "domestic", "mic_kva", "residences", "primary_mpan", "connection_id")
    rows = []
    for number in range(1_500):
        core = mpan(number + 1_000)
        row = {name: scrap(chance) if chance.random() < 0.4 else None for name in (*names, "effective_from")}
        typed = chance.choice([core, core, scrap(chance) + core, core + scrap(chance)])
        rows.append({"mpan": typed, **row})
    # Evidence of a convention elsewhere in a file rightly changes how a cell is read.
    for row in rows:
        for name in ("mic_kva", "residences"):
            row[name] = None if "," in (row[name] or "") and "." not in cells.decimal_marks(row[name]) else row[name]
    batch, _ = read(pl.DataFrame(rows, schema=dict.fromkeys(rows[0], pl.String)), dates="day-first")
    assert len(batch) == len(rows)
    for number, (row, together) in enumerate(zip(rows, batch, strict=True), 1):
        assert together == read_row(row, VOCABULARY, ON, number)


@REUSES_FOLDER
@given(
    st.lists(st.lists(st.text('a1 ,;|\t"\né', max_size=4), min_size=2, max_size=2), min_size=1, max_size=8),
    st.sampled_from(",;|\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from([7, 60, 10_000]),
)
def test_what_the_csv_module_writes_is_read_back(tmp_path, monkeypatch, rows, separator, quoting, block):
    monkeypatch.setattr(separators, "BLOCK_BYTES", block)
    content = io.StringIO()
    csv.writer(content, delimiter=separator, quoting=quoting).writerows([["mpan", "x", "y"], *([A, *r] for r in rows)])
    (tmp_path / "p.csv").write_bytes(content.getvalue().encode())
    found = pl.concat(open_table(tmp_path / "p.csv", {"mpan": (), "x": (), "y": ()}).batches()).select("x", "y")
    assert [[(cell or "").strip(" ") for cell in row] for row in found.rows()] == [
        [cell.strip(" ") for cell in row] for row in rows
    ]


@REUSES_FOLDER
@given(st.lists(st.sampled_from([",5", ",5", ",", ",5,6", ",5,", "", ',"5', ',5"', ',"5"x']), min_size=3, max_size=8))
def test_ragged_rows_and_stray_quotes_lose_no_mpan_and_move_no_value(tmp_path, ends):
    ends = [",5", *ends]
    (tmp_path / "p.csv").write_text("mpan,mic_kva\n" + "".join(f"{mpan(n)}{end}\n" for n, end in enumerate(ends)))
    rows, _ = read(tmp_path / "p.csv")
    assert [row.facts["mpan"] for row in rows] == [mpan(n) for n in range(len(ends))]
    assert [row.facts.get("mic_kva") for row in rows] == [5 if end == ",5" else None for end in ends]


@pytest.mark.parametrize("kind", FILES)
def test_a_damaged_file_gives_rows_or_a_clear_error(tmp_path, kind):
    chance = random.Random(kind)
    rows = [{"mpan": mpan(n), "llfc": "100", "mic_kva": 80.5, "effective_from": ON} for n in range(5)]
    path = saved(tmp_path, kind, rows)
    whole, outcomes = path.read_bytes(), set()
    for _ in range(120):
        at = chance.randrange(len(whole))
        patch = chance.choice([chance.randbytes(1), b"", b'"', b"\n", b"\x00\xff"])
        path.write_bytes(whole[:at] + patch + whole[at + chance.choice([0, 1, 1, 9]) :])
        outcome = "refused"
        with suppress(InputError):
            assert all(row.facts["row.state"] in fields.STATES for row in read(path)[0])
            outcome = "read"
        outcomes.add(outcome)
    assert outcomes == {"read", "refused"}
