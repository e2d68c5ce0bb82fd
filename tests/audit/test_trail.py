import math
import re
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from audit import AuditError, KeyReusedError, NotFoundError, Once, Trail, digest_of
from tests.audit.samples import CLASSES, FIRST_KEY, PACK, batch, expected, record_run

# As lines, as a segment in the database, and as a segment in files.
SIZES = [130, 3000, 6000]


@pytest.fixture
def trail(tmp_path):
    return Trail(tmp_path / "odd #name?" / "audit")


def test_reading_creates_nothing(trail):
    assert (trail.runs(), trail.find(1), trail.head().runs, trail.verify().ok) == ([], [], 0, True)
    assert not trail.folder.parent.exists()


scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.dates() | st.text(st.characters())


@settings(max_examples=40)
@given(st.lists(st.dictionaries(st.text().filter(lambda name: name != "key"), scalars), max_size=4))
def test_records_come_back_with_their_types(tmp_path_factory, records):
    trail = Trail(tmp_path_factory.getbasetemp() / "typed")
    with trail.run("check", {}) as run:
        run.add_records(records)
        run.commit()
    for number, record in enumerate(records, 1):
        kept = {name: value for name, value in record.items() if value is not None}
        assert repr(trail.decision(f"{run.id}-{number}")[1]) == repr(kept)


@pytest.mark.parametrize("size", SIZES)
def test_a_batch_reads_back_every_way(trail, size):
    record = record_run(trail, size)
    everything = [(f"{record.id}-{position + 1}", expected(size, position)) for position in range(size)]
    assert list(trail.decisions(record.id)) == everything
    for decision_id, decision in (everything[0], everything[64], everything[-1]):
        assert trail.decision(decision_id) == (record, decision)
        assert [found.id for found in trail.find(decision["key"])] == [decision_id]
    frame = pl.concat(trail.frames(record.id, ["colour", "weight", "absent"]))
    assert frame.rows() == [(name, each.get("colour"), each["weight"], None) for name, each in everything]
    assert (trail.folder / "segments").exists() == (size == SIZES[-1])
    assert trail.verify().ok


def test_numbers_run_on_across_calls(trail):
    with trail.run("check", {"a": 1}) as run:
        run.add_batch(*batch(6000))
        run.add_records([{"key": 5, "x": math.inf}])
        run.add_batch(*batch(0))
        run.add_batch(*batch(300))
        run.details["b"] = [2]
        record = run.commit()
    assert (record.decisions, record.details) == (6301, {"a": 1, "b": [2]})
    assert trail.decision(f"{run.id}-6001")[1] == {"key": 5, "x": math.inf}
    assert [found.id for found in trail.find(FIRST_KEY)] == [f"{run.id}-6301", f"{run.id}-6000"]
    ids = pl.concat(trail.frames(run.id), how="diagonal_relaxed")["decision_id"]
    assert ids.to_list() == [f"{run.id}-{n}" for n in range(1, 6302)]


def test_a_batch_too_large_for_one_index_is_split(trail):
    size = (1 << 20) + 1
    with trail.run("check", {}) as run:
        run.add_batch(batch(size)[0].select("key", "class"), CLASSES)
        run.commit()
    assert [trail.find(FIRST_KEY + n)[0].id for n in (0, 1)] == [f"{run.id}-{size}", f"{run.id}-{size - 1}"]


@pytest.mark.parametrize("size", SIZES)
def test_null_large_and_repeated_keys(trail, size):
    keys = [None, 0, 7, 2**44 - 1, 2**64 - 1]
    rows = pl.DataFrame({"key": keys * (size // 5), "class": 2}, schema={"key": pl.UInt64, "class": pl.UInt32})
    with trail.run("check", {}) as run:
        run.add_batch(rows, CLASSES)
        run.commit()
    for first, key in enumerate(keys[1:], 2):
        assert [found.id for found in trail.find(key)] == [f"{run.id}-{n}" for n in range(first, size + 1, 5)][::-1]
    assert [found.fields.get("key") for found in trail.find(limit=5)] == keys[::-1]
    assert trail.find(8) == trail.find(2**50) == []
    assert trail.decision(f"{run.id}-1")[1] == {"on": date(2026, 4, 1), "findings": "LATE"}


@pytest.mark.parametrize("size", SIZES)
def test_a_rows_own_value_wins_over_its_classs(trail, size):
    rows, classes = batch(size)
    with trail.run("check", {}) as run:
        run.add_batch(rows.with_columns(findings=pl.when(pl.col("weight") == 2).then(pl.lit("OWN"))), classes)
        run.commit()
    assert [trail.decision(f"{run.id}-{n}")[1]["findings"] for n in (2, 5)] == ["LATE WRONG", "OWN"]
    assert [found.id for found in trail.find(match=lambda fields: fields.get("findings") == "OWN")] == [f"{run.id}-5"]
    assert next(trail.frames(run.id))["findings"][:5].to_list() == [None, "LATE WRONG", "LATE", None, "OWN"]


def test_find_filters_and_gives_the_newest_first(trail):
    records = [record_run(trail, size) for size in SIZES]
    assert [found.run for found in trail.find(FIRST_KEY)] == trail.runs() == records[::-1]
    for record, size in zip(records, SIZES, strict=True):
        found = trail.find(run=record.id, match=lambda fields: "WRONG" in fields.get("findings", ""))
        assert [each.id for each in found] == [f"{record.id}-{n}" for n in range(2, size + 1, 3)][::-1]
        assert found[-1].fields == {"key": FIRST_KEY + size - 2, "on": date(2025, 6, 1), "findings": "LATE WRONG"}
    assert trail.find(FIRST_KEY, kinds=["other"]) == []
    assert len(trail.find(FIRST_KEY, kinds=["check"], limit=2)) == 2
    assert [found.run for found in trail.find(FIRST_KEY, match_run=lambda run: run.seq == 2)] == [records[1]]


def test_a_batch_with_no_listed_fields(trail):
    record = record_run(trail, 300, listed=())
    assert trail.find(FIRST_KEY) == [(f"{record.id}-300", record, {"key": FIRST_KEY})]


@pytest.mark.parametrize("size", SIZES)
def test_a_run_that_is_not_committed_leaves_nothing(trail, size):
    with pytest.raises(KeyboardInterrupt), trail.run("check", {}) as run:
        run.add_batch(*batch(size))
        raise KeyboardInterrupt
    assert trail.runs() == []
    assert not list(trail.folder.glob("*/*"))
    with pytest.raises(AuditError, match="has ended"):
        run.commit()


@pytest.mark.parametrize("size", SIZES)
def test_a_run_abandoned_by_another_thread_cannot_commit_and_a_committed_one_stays(trail, size):
    with trail.run("check", {}) as kept, trail.run("check", {}) as lost, ThreadPoolExecutor(1) as other:
        for run in (kept, lost):
            run.add_batch(*batch(size))
        record = kept.commit()
        for run in (kept, lost):
            other.submit(run.abandon).result()
        with pytest.raises(AuditError, match="abandoned"):
            lost.commit()
        assert [path for path in trail.folder.glob("*/*") if path.name != kept.id] == []
    assert (trail.runs(), trail.verify().problems) == ([record], [])


def test_content_is_read_and_stored_once(trail):
    reads = []
    for opened in (trail, trail, Trail(trail.folder)):
        with opened.run("check", {}) as run:
            run.attach("pack", digest_of(PACK), lambda: reads.append(1) or PACK)
            record = run.commit()
    assert reads == [1]
    assert trail.attachment(trail.attachments(record)["pack"]) == PACK


def test_content_that_is_not_what_its_hash_says_is_refused(trail):
    with pytest.raises(AuditError, match="pack changed"), trail.run("check", {}) as run:
        run.attach("pack", digest_of(PACK), lambda: b"edited")
        run.commit()
    assert trail.runs() == []


@pytest.mark.parametrize("record", [{"key": "17"}, {"key": -1}, {"x": [1]}, {"x": datetime(2025, 6, 1)}])
def test_what_would_not_read_back_is_refused(trail, record):
    with trail.run("check", {}) as run, pytest.raises(AuditError):
        run.add_records([record])


def test_a_row_without_a_class_is_refused(trail):
    with trail.run("check", {}) as run, pytest.raises(AuditError, match="no class"):
        run.add_batch(batch(10)[0], CLASSES.head(2))


@pytest.mark.parametrize("ending", ["-0", "-131", "", "-1-1", "x-1", "-" + "9" * 5000, "\udc80-1"])
def test_an_unknown_decision(trail, ending):
    with pytest.raises(NotFoundError):
        trail.decision(record_run(trail, 130).id + ending)


@pytest.mark.parametrize("size", [1, 6000])
def test_one_run_for_an_idempotency_key(trail, size):
    once = Once("order-1", "body")
    assert trail.earlier(once) is None
    with ThreadPoolExecutor(6) as pool:
        records = list(pool.map(lambda _: record_run(trail, size, once=once), range(6)))
    assert records == trail.runs() * 6
    assert Trail(trail.folder).earlier(once) == records[0]
    with pytest.raises(KeyReusedError):
        record_run(trail, size, once=Once("order-1", "another body"))
    assert len(list(trail.folder.glob("*/*"))) == (size > 1)
    assert trail.verify().ok


def test_a_trail_moved_away_in_use_starts_afresh(trail):
    record_run(trail, 1)
    trail.folder.rename(trail.folder.with_name("archived"))
    record = record_run(trail, 1)
    assert Trail(trail.folder).runs() == [record]
    assert Trail(trail.folder).verify().ok
    assert Trail(trail.folder.with_name("archived")).verify().runs == 1


def test_files_are_private(trail):
    record = record_run(trail, 6000)
    assert re.fullmatch("[a-z][a-z0-9]{11}", record.id)
    for path in [trail.folder, *trail.folder.rglob("*")]:
        assert stat.S_IMODE(path.stat().st_mode) == (0o700 if path.is_dir() else 0o600), path


def test_small_runs_and_look_ups_do_not_import_polars(trail):
    record_run(trail, 6000)
    script = f"""
import sys, audit
trail = audit.Trail(sys.argv[1])
with trail.run("check", {{}}) as run:
    run.add_records([{{"key": {FIRST_KEY}}}])
    run.commit()
print(len(trail.find({FIRST_KEY})), trail.verify().ok, "polars" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script, trail.folder], text=True) == "2 True False\n"


def test_every_row_of_a_large_batch_may_have_its_own_label(trail):
    record = record_run(trail, 70_000, listed=["weight"])
    assert [found.fields["weight"] for found in trail.find(run=record.id)] == [n / 2 for n in range(70_000)][::-1]
