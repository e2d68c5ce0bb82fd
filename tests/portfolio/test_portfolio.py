"""What rows say of one another: repeats, histories, sites and joined files, in memory and by way of the disk."""

import random
from datetime import date

import pytest

from allocator.core.errors import InputError
from allocator.files.options import ReadOptions
from allocator.portfolio import portfolio, regrouping
from allocator.portfolio.portfolio import open_portfolio
from tests.portfolio.samples import FILES, ON, TABLES, VOCABULARY, A, B, C, facts, mpan, read, records, saved


def dated(core, day, **cells):
    return {"mpan": core, "effective_from": day, **cells}


@pytest.fixture(params=TABLES)
def save(request, tmp_path):
    return lambda *rows: saved(tmp_path, request.param, rows)


def test_an_mpan_repeated_for_each_meter_is_one_result(save):
    source = save(
        {"mpan": A, "llfc": "001", "mic_kva": "1,200", "Meter serial": "K1"},
        {"mpan": B, "llfc": "100"},
        {"mpan": "17 0000 0001 018", "llfc": "1", "mic_kva": "1200.0", "Meter serial": "K2"},
    )
    assert facts(read(source)[0], "mpan", "llfc", "row.state") == [(A, "001", "ok"), (B, "100", "ok")]


def test_rows_that_differ_on_one_date_conflict_and_neither_value_is_used(save):
    [row], _ = read(save({"mpan": A, "llfc": "100", "voltage": "LV"}, {"mpan": A, "llfc": "101", "voltage": "LV"}))
    assert facts([row], "row.state", "llfc", "voltage") == [("conflicting", None, "LV")]
    assert f"also on row {row.number + 1}, for the same date but with another llfc" in row.facts["row.problem"]


@pytest.mark.parametrize(
    ("on", "llfc", "state"),
    [
        (date(2023, 1, 1), "100", "not_yet_effective"),
        (date(2025, 3, 31), "100", "ok"),
        (date(2025, 4, 1), "101", "ok"),
        (date(2030, 1, 1), "102", "ok"),
    ],
)
def test_the_state_in_force_stands_where_the_mpan_first_appears(save, on, llfc, state):
    later = (dated(A, "2024-04-01", llfc="100"), dated(A, "01/04/2025", llfc="101"))
    rows, _ = read(save(dated(A, "2026-04-01", llfc="102"), dated(B, None, llfc="200"), *later), on)
    assert facts(rows, "mpan", "llfc", "row.state") == [(A, llfc, state), (B, "200", "ok")]


def test_an_unreadable_latest_row_does_not_let_an_older_state_stand(save):
    rows, _ = read(save(dated(A, "2024-04-01", mic_kva="5"), dated(A, "2025-04-01", mic_kva="x")))
    assert facts(rows, "row.state") == [("value_invalid",)]


def test_a_row_with_an_unreadable_date_puts_the_history_in_doubt(save):
    rows, _ = read(save(dated(A, "2024-04-01"), dated(A, "soon")))
    assert facts(rows, "row.state", "row.history_unreadable") == [("ok", True), ("value_invalid", None)]


def test_a_conflict_on_another_date_is_a_warning(save):
    old = (dated(A, "2024-04-01", llfc=code) for code in ("100", "101"))
    rows, warnings = read(save(*old, dated(A, "2025-04-01", llfc="102")))
    assert facts(rows, "llfc", "row.state") == [("102", "ok")]
    assert "facts conflict on row" in warnings


def test_each_invalid_mpan_keeps_its_own_row(save):
    assert facts(read(save({"mpan": "1.7E+12"}, {"mpan": "1.7E+12"}))[0], "mpan") == [("1.7E+12",)] * 2


def test_a_history_is_in_date_order_and_can_be_asked_for_by_any_spelling(save):
    source = save(dated(A, "2025-04-01"), dated(B, None), dated(A, None), dated(A, "2025-04-01"))
    opened = open_portfolio(source, VOCABULARY)
    history = [(A, None), (A, date(2025, 4, 1)), (B, None)]
    assert facts(records(opened.history()), "mpan", "effective_from") == history
    assert facts(records(opened.history([f"01 801 100 {A}"])), "mpan", "effective_from") == history[:2]
    assert opened.history([C]).height == 0


def test_a_change_of_class_fills_in_the_previous_one(save):
    source = save(
        dated(A, "2025-04-01", measurement_class="g"),
        dated(A, None, measurement_class="A"),
        dated(A, "2025-09-01", measurement_class="G"),
        dated(A, "2026-01-01", measurement_class="E", previous_measurement_class="C"),
        dated(B, "2025-05-01", measurement_class="C"),
    )
    history = records(open_portfolio(source, VOCABULARY).history())
    assert facts(history, "previous_measurement_class") == [(None,), ("A",), (None,), ("C",), (None,)]
    assert facts(read(source)[0], "previous_measurement_class") == [("A",), (None,)]


def test_a_previous_class_is_not_taken_across_a_row_that_cannot_be_read(save):
    unreadable = dated(A, "2024-04-01", measurement_class="G", mic_kva="x")
    rows, _ = read(
        save(dated(A, None, measurement_class="A"), unreadable, dated(A, "2025-04-01", measurement_class="G"))
    )
    assert facts(rows, "previous_measurement_class")[-1] == (None,)


def test_a_typed_previous_class_that_cannot_be_read_is_still_quoted(save):
    changed = dated(A, "2025-04-01", measurement_class="G", previous_measurement_class="Z")
    [row], _ = read(save(dated(A, None, measurement_class="A"), changed))
    assert row.typed["previous_measurement_class"] == "Z"


@pytest.mark.parametrize(
    ("first", "second", "site"),
    [
        ({"mic_kva": "79.9"}, {"mic_kva": "0.1"}, (2, 80)),
        ({"mic_kva": "50"}, {}, (2, None)),
        ({"mic_kva": "50"}, {"mic_kva": "70", "direction": "export"}, (1, 50)),
        ({"mic_kva": "50"}, {"mic_kva": "70", "effective_from": "2030-01-01"}, (1, 50)),
        ({"mic_kva": "50"}, {"mic_kva": "50", "mpan": A}, (1, 50)),
        ({"mic_kva": "50", "connection_id": "X"}, {"mic_kva": "50", "connection_id": "X"}, (2, 50)),
        ({"mic_kva": "50", "connection_id": "X"}, {"mic_kva": "60", "connection_id": "X"}, (2, None)),
        ({"mic_kva": "50", "connection_id": "X"}, {"mic_kva": "50", "connection_id": "Y"}, (2, 100)),
    ],
)
def test_a_site_adds_up_its_imports_in_force(save, first, second, site):
    rows = ({"mpan": A, "site_id": "S"} | first, {"mpan": C, "mic_kva": "9"}, {"mpan": B, "site_id": "S"} | second)
    assert facts(read(save(*rows))[0], "site.mpans", "site.mic_kva")[:2] == [site, (None, None)]


@pytest.mark.parametrize("kind", FILES)
def test_a_joined_file_adds_its_columns_by_mpan(save, tmp_path, kind):
    other = [{"MPAN Core": core, "MIC": "90"} for core in (f"{A}.0", A, C, "bad")]
    source = save(dated(A, None, llfc="100"), dated(B, None, llfc="200"), dated(A, "2025-01-01", llfc="101"))
    rows, warnings = read(source, join=(saved(tmp_path, kind, other, "other"),))
    assert facts(rows, "mpan", "llfc", "mic_kva", "row.state") == [(A, "101", 90, "ok"), (B, "200", None, "ok")]
    for warning in ("for want of a valid MPAN", "went unused", "found no row"):
        assert warning in warnings


@pytest.mark.parametrize(
    ("other", "state", "problem"),
    [
        ([{"mic_kva": "80"}], "conflicting", "In other.csv, row 2: mic_kva is 80, against 90 here."),
        ([{"voltage": "LV"}, {"voltage": "HV"}], "conflicting", "also on row 3, with another voltage"),
        ([{"voltage": "LV"}, {"voltage": "?"}], "value_invalid", "In other.csv, row 3: voltage '?'"),
    ],
)
def test_a_joined_file_that_disagrees_or_cannot_be_read_marks_the_row(save, tmp_path, other, state, problem):
    joined = saved(tmp_path, "csv", [{"mpan": A} | cells for cells in other], "other")
    [row], _ = read(save({"mpan": A, "mic_kva": "90"}), join=(joined,))
    assert row.facts["row.state"] == state
    assert problem in row.facts["row.problem"]


def messy_rows(chance, count, columns):
    cells = {
        "effective_from": [None, "2024-04-01", "01/04/2025", "2025-04-01", "2026-01-01"] * 5 + ["soon"],
        "measurement_class": ["A", "a", "G", None],
        "mic_kva": ["50", "50.0", "70", None] * 5 + ["x"],
        "site_id": [None, *(f"S{n}" for n in range(40))],
        "connection_id": [None, "X"],
        "llfc": ["100", None],
    }
    for _ in range(count):
        core = mpan(chance.randrange(chance.choice([3, count, count])))
        typed = chance.choice([core] * 20 + ["01801100" + core, "1.7E+12"])
        yield {"mpan": typed} | {name: chance.choice(cells[name]) for name in columns}


@pytest.fixture
def spill(monkeypatch):
    """Makes a few hundred rows too many to hold."""

    def shrink():
        monkeypatch.setattr(portfolio, "ONE_BATCH_ROWS", 30)
        monkeypatch.setattr(portfolio, "SEGMENT_ROWS", 25)
        monkeypatch.setattr("allocator.files.delimited.separators.BLOCK_BYTES", 900)
        monkeypatch.setattr("allocator.files.tables.grids.BLOCK_CELLS", 100)

    return shrink


@pytest.mark.parametrize(
    ("kind", "seed"), [("csv", 0), ("csv", 1), ("csv", 2), ("parquet", 3), ("xlsx", 4), ("json", 5)]
)
def test_going_through_the_disk_changes_nothing(tmp_path, spill, kind, seed):
    chance = random.Random(seed)
    columns = ["effective_from", "measurement_class", "mic_kva", "site_id", "connection_id"]
    source = saved(tmp_path, kind, list(messy_rows(chance, 200, columns)))
    other = saved(tmp_path, "csv", list(messy_rows(chance, 60, ["llfc", "mic_kva"])), "other")

    def everything():
        opened = open_portfolio(source, VOCABULARY, ReadOptions(join=(other,) * (seed % 2)))
        batches = list(opened.states(ON))
        return len(batches), records(*batches), records(opened.history()), opened.warnings

    batches, *in_memory = everything()
    spill()
    spilled_batches, *spilled = everything()
    assert batches == 1 < spilled_batches
    assert spilled == in_memory


def test_a_decimal_comma_late_in_a_large_file_is_not_overlooked(tmp_path, spill):
    spill()
    rows = [{"mpan": mpan(n), "mic_kva": "80,5" if n == 199 else "5"} for n in range(200)]
    assert facts(read(saved(tmp_path, "csv", rows))[0], "mic_kva")[-1] == (80.5,)
    rows[0]["mic_kva"] = "1,200"
    with pytest.raises(InputError, match="'80,5' suggests a decimal comma, so '1,200' could be read either way"):
        read(saved(tmp_path, "csv", rows))


def test_one_mpan_on_endless_rows_is_refused(tmp_path, spill, monkeypatch):
    spill()
    monkeypatch.setattr(regrouping, "MAX_ROWS_OF_ONE_MPAN", 50)
    with pytest.raises(InputError, match=f"over 50 rows for {A}"):
        read(saved(tmp_path, "csv", [{"mpan": A}] * 100))
