"""Whatever is changed, `verify` names it, and no read passes it off as good."""

import json
import random
import shutil
import sqlite3
import zlib
from contextlib import closing, suppress

import pytest

from audit import AuditError, DamagedError, NotFoundError, Once, Trail, digest_of
from tests.audit.samples import FIRST_KEY, PACK, record_run


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    trail = Trail(tmp_path_factory.mktemp("original"))
    for size in (2, 6000, 300, 3):
        record_run(trail, size, once=Once(str(size), "request"))
    trail.close()
    return trail.folder


@pytest.fixture
def trail(original, tmp_path):
    return Trail(shutil.copytree(original, tmp_path / "audit"))


def sql(trail, statement, *values):
    trail.close()
    with closing(sqlite3.connect(trail.folder / "trail.sqlite", isolation_level=None)) as connection:
        return connection.execute(statement, values).fetchall() if values else connection.executescript(statement)


def problems(trail, head=None):
    return " ".join(problem.message for problem in trail.verify(head).problems)


def record_number(trail, seq):
    return trail.runs()[-seq]


def test_an_untouched_trail_verifies(trail):
    result = trail.verify(record_number(trail, 2).hash.upper())
    assert (result.ok, result.runs, result.decisions, result.attachments) == (True, 4, 6305, 1)
    assert (result.head, result.kept_head_at) == (trail.head(), 2)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("UPDATE runs SET record = replace(record, '6000}', '6001}') WHERE seq = 2", "(number 2) has been changed"),
        ("UPDATE runs SET record = x'ff' WHERE seq = 2", "(number 2) has been changed"),
        ("DELETE FROM runs WHERE seq = 1", "Run number 1 has been removed"),
        ("DELETE FROM runs WHERE seq IN (2, 3)", "Runs number 2 to 3 have been removed"),
        ("DELETE FROM runs WHERE seq = 4", "Run number 4 has been removed"),
        ("UPDATE runs SET seq = -seq WHERE seq < 3; UPDATE runs SET seq = 3 + seq WHERE seq < 0", "moved to number"),
        ("UPDATE runs SET has_segments = 0", "look-up columns"),
        ("UPDATE runs SET kind = 'other' WHERE seq = 1", "look-up columns"),
        ("UPDATE runs SET id = 'other' WHERE seq = 1", "look-up columns"),
        ("UPDATE runs SET once = NULL", "look-up columns"),
        ("DELETE FROM keys WHERE seq = 1 AND number = 2", "no longer leads to"),
        ("UPDATE keys SET key = '5' WHERE seq = 1 AND number = 2", "no longer leads to"),
        ("INSERT INTO keys VALUES ('5', 1, 1)", "entries that no run made"),
        (f"DELETE FROM contents WHERE digest = '{digest_of(PACK)}'", "rules/pack.yaml"),
        (f"UPDATE contents SET data = 'x', zipped = 0 WHERE digest = '{digest_of(PACK)}'", "rules/pack.yaml"),
        ("DELETE FROM contents WHERE NOT zipped", "rows.parquet in the database is missing"),
        ("UPDATE head SET runs = 3", "not the head"),
        ("DELETE FROM head", "chain's head"),
        ("DROP TABLE keys", "damaged"),
        ("PRAGMA user_version = 0", "no format version"),
        (
            "DROP INDEX runs_with_segments; CREATE INDEX runs_with_segments ON runs (seq) WHERE seq = 2;"
            " PRAGMA writable_schema = ON;"
            " UPDATE sqlite_master SET sql = replace(sql, 'seq = 2', 'has_segments') WHERE type = 'index'",
            "runs_with_segments",
        ),
        ("CREATE TRIGGER hide AFTER INSERT ON keys BEGIN DELETE FROM keys; END", "layout"),
    ],
)
def test_a_change_to_the_database_is_named(trail, change, named):
    sql(trail, change)
    assert named in problems(trail)


def test_every_stored_content_is_covered(trail):
    stored = sql(trail, "SELECT digest, data FROM contents WHERE ?", 1)
    assert len(stored) == 7
    for digest, data in stored:
        sql(trail, "UPDATE contents SET data = ? WHERE digest = ?", data[:-1] + bytes([data[-1] ^ 1]), digest)
        assert "has been changed" in problems(trail)
        sql(trail, "UPDATE contents SET data = ? WHERE digest = ?", data, digest)
    assert trail.verify().ok


@pytest.mark.parametrize("ending", ["rows.parquet", "classes.parquet", "index"])
@pytest.mark.parametrize(
    "change", [None, lambda b: b[:-1], lambda b: b + b"\0", lambda b: b"X" + b[1:], lambda b: b[:700] + b"X" + b[701:]]
)
def test_a_changed_or_missing_file_is_named(trail, ending, change):
    (path,) = trail.folder.glob(f"segments/*/*.{ending}")
    path.write_bytes(change(path.read_bytes())) if change else path.unlink()
    assert f"{path.parent.name}/{path.name}" in problems(trail)
    if ending != "index":
        with pytest.raises(DamagedError):
            trail.decision(f"{path.parent.name}-1")
        with pytest.raises(DamagedError):
            list(trail.frames(path.parent.name))


def test_a_changed_index_cannot_hide_a_key(trail):
    (path,) = trail.folder.glob("segments/*/*.index")
    entry = (FIRST_KEY << 20 | 5999).to_bytes(8, "little")
    head, _, tail = path.read_bytes().rpartition(entry)
    path.write_bytes(head + bytes(8) + tail)
    with pytest.raises(DamagedError):
        trail.find(FIRST_KEY)


@pytest.mark.parametrize("seq", [1, 4])
def test_a_forged_decision_with_its_hashes_made_to_match(trail, seq):
    record, forged = record_number(trail, seq), json.dumps({"key": FIRST_KEY, "colour": "blue"}).encode()
    sql(trail, "INSERT INTO contents VALUES (?, 1, ?)", digest_of(forged), zlib.compress(forged))
    text = record.text.replace(record.parts[0].lines, digest_of(forged))
    sql(trail, "UPDATE runs SET record = ?, hash = ? WHERE seq = ?", text, digest_of(text.encode()), seq)
    assert not trail.verify().ok
    with pytest.raises(DamagedError):
        trail.decision(f"{record.id}-1")


def test_only_a_head_kept_elsewhere_shows_a_clean_cut(trail):
    kept, third = trail.head(), record_number(trail, 3)
    sql(trail, "DELETE FROM runs WHERE seq = 4; DELETE FROM keys WHERE seq = 4")
    sql(trail, "UPDATE head SET runs = 3, hash = ?", third.hash)
    assert "is missing" in problems(trail)
    receipts = trail.folder / "receipts"
    receipts.write_bytes(b"".join(receipts.read_bytes().splitlines(keepends=True)[:4]))
    record_run(trail, 1)
    assert trail.verify().ok
    assert "cut or rewritten" in problems(trail, kept.hash)


def test_a_later_run_does_not_cover_up_a_removed_one(trail):
    removed = record_number(trail, 4)
    sql(trail, "DELETE FROM runs WHERE seq = 4")
    with pytest.raises(DamagedError, match="newest run is missing"):
        record_run(trail, 1)
    trail.resume({})
    record_run(trail, 1)
    found = trail.verify()
    assert (found.problems, [each.run for each in found.losses[0].missing]) == ([], [removed.id])


def test_the_files_of_a_removed_record_are_kept_and_named(trail):
    run_id = record_number(trail, 2).id
    trail.close()
    (trail.folder / "trail.sqlite").unlink()
    (trail.folder / "receipts").unlink()
    record_run(trail, 6000)
    assert f"segments/{run_id} holds the files of a run whose record is gone" in problems(trail)


def test_a_new_run_restores_an_attachment_that_it_needs(trail):
    sql(trail, "DELETE FROM contents WHERE digest = ?", digest_of(PACK))
    record_run(trail, 1)
    assert trail.attachment(digest_of(PACK)) == PACK


def readings(trail, ids):
    for read in [*(lambda each=each: trail.decision(each) for each in ids), lambda: trail.find(FIRST_KEY), trail.runs]:
        answer = None
        with suppress(DamagedError, NotFoundError):
            answer = read()
        yield answer


def test_no_flipped_bit_in_the_database_changes_an_answer_unnoticed(trail):
    ids = [f"{record.id}-1" for record in trail.runs()]
    truth = list(readings(trail, ids))
    trail.close()
    path = trail.folder / "trail.sqlite"
    intact, chance, noticed = path.read_bytes(), random.Random(4), 0
    for at in chance.sample([at for at, byte in enumerate(intact) if byte and at > 100], 120):
        path.write_bytes(intact[:at] + bytes([intact[at] ^ 1 << chance.randrange(8)]) + intact[at + 1 :])
        answers, verified = list(readings(trail, ids)), trail.verify().ok
        trail.close()
        assert answers == truth or not verified, at
        assert all(answer in (None, true) for answer, true in zip(answers[:4], truth, strict=False)), at
        noticed += not verified
    assert noticed > 60


def test_a_newer_format_is_refused(trail):
    sql(trail, "PRAGMA user_version = 99")
    for use in (trail.runs, trail.verify, lambda: record_run(trail, 1)):
        with pytest.raises(AuditError, match=r"format 99.*Upgrade"):
            use()


def test_a_head_that_is_no_hash_is_refused(trail):
    with pytest.raises(AuditError, match="64 hexadecimal"):
        trail.verify("abc")
