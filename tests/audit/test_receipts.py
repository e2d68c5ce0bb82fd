"""What keeps an answered run from being lost unnoticed, and where the trail will not be kept."""

import errno
import os
import shutil
import sqlite3
import stat
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from audit import AuditError, DamagedError, NotFoundError, Once, Trail, database, digest_of, shares
from audit.locking import lock
from tests.audit.samples import FIRST_KEY, PACK, record_run


@pytest.fixture
def trail(tmp_path):
    with closing(Trail(tmp_path / "audit")) as trail:
        yield trail


def blank_the_last_receipt(trail):
    path = trail.folder / "receipts"
    path.write_bytes(b"".join([line for line in path.read_bytes().splitlines(keepends=True) if line.strip()][:-1]))


def lose_runs_after(trail, action):
    trail.close()
    older = (trail.folder / "trail.sqlite").read_bytes()
    made = action()
    trail.close()
    (trail.folder / "trail.sqlite").write_bytes(older)
    return made


@pytest.mark.parametrize("then", [lambda trail: record_run(trail, 1), lambda trail: trail.earlier(Once("key", "body"))])
def test_a_run_killed_before_its_receipt_gets_one_before_it_is_answered_or_followed(trail, then):
    record_run(trail, 1)
    record = record_run(trail, 2, once=Once("key", "body"))
    blank_the_last_receipt(trail)
    assert trail.verify().ok
    then(trail)
    assert (record.hash in (trail.folder / "receipts").read_text(), trail.verify().ok) == (True, True)


def test_after_a_loss_the_rest_can_be_read_but_not_searched_until_it_is_resumed(trail):
    kept = record_run(trail, 1)
    lost = lose_runs_after(trail, lambda: record_run(trail, 6000))
    assert trail.decision(f"{kept.id}-1")[0] == kept
    with pytest.raises(DamagedError, match=f"{lost.id}-1 to {lost.id}-6000.* is missing"):
        trail.decision(f"{lost.id}-5")
    with pytest.raises(DamagedError, match="newest run is missing"):
        trail.find(FIRST_KEY)
    assert [each.run for each in trail.resume({}).missing] == [lost.id]
    assert (trail.resume({}), len(trail.find(FIRST_KEY)), trail.verify(kept.hash).problems) == (None, 1, [])
    assert "a run that was lost" in trail.verify(lost.hash).problems[0].message
    with pytest.raises(DamagedError, match="was lost"):
        trail.record(lost.id)
    with pytest.raises(NotFoundError):
        trail.record("bcdfbcdfbcdf")
    again = lose_runs_after(trail, lambda: record_run(trail, 1))
    trail.resume({})
    assert [[each.run for each in loss.missing] for loss in trail.verify().losses] == [[lost.id], [again.id]]


def test_another_trails_database_is_not_taken_for_this_ones(trail, tmp_path):
    own, other = record_run(trail, 1), Trail(tmp_path / "other")
    record_run(other, 1)
    trail.close(), other.close()
    shutil.copy(other.folder / "trail.sqlite", trail.folder)
    assert [problem.run_id for problem in trail.verify().problems] == [own.id]
    with pytest.raises(DamagedError, match="not the one on its receipt"):
        record_run(trail, 1)


def test_a_database_emptied_in_use_stops_the_writer(trail):
    first = record_run(trail, 300)
    trail.close()
    second = record_run(trail, 1)
    os.truncate(trail.folder / "trail.sqlite", 0)
    with pytest.raises(DamagedError):
        record_run(trail, 1)
    assert {first.id, second.id} <= {problem.run_id for problem in trail.verify().problems}


def runs_held_alone(trail):
    with closing(sqlite3.connect(f"file:{trail.folder}/trail.sqlite?immutable=1", uri=True)) as alone:
        assert alone.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return alone.execute("SELECT count(*) FROM runs").fetchone()[0]


def test_the_database_is_sound_without_its_log_and_soon_holds_every_run(trail, monkeypatch):
    monkeypatch.setattr(database, "LOG_SECONDS", 0.01)
    record_run(trail, 1)
    assert not (trail.folder / "trail.sqlite-wal").stat().st_size
    # A reader comes in while the log holds a run, and stays while it gains more.
    with closing(trail.each_run()) as early, closing(trail.each_run()) as late:
        next(early), record_run(trail, 300), next(late), early.close(), record_run(trail, 300)
        before = (trail.folder / "trail.sqlite-wal").stat().st_size
        time.sleep(0.1)
        assert (runs_held_alone(trail), before > 0) == (1, True)
    while (trail.folder / "trail.sqlite-wal").stat().st_size:
        time.sleep(0.01)
    assert runs_held_alone(trail) == 3


def test_every_commit_and_checkpoint_is_made_under_the_lock(trail, monkeypatch):
    """That is what keeps them apart, and SQLite's WAL-reset race needs them to overlap."""
    connect, seen = database.connect, []

    def note(statement):
        if statement.startswith("COMMIT") or "wal_checkpoint" in statement:
            try:
                lock(trail.folder / "lock", kind="writer").close()
                seen.append("not held")
            except sqlite3.OperationalError:
                seen.append("COMMIT" in statement)

    def traced(*arguments):
        (connection := connect(*arguments)).set_trace_callback(note)
        return connection

    monkeypatch.setattr(database, "connect", traced)
    record_run(trail, 6000)
    assert set(seen) == {True, False}


@pytest.mark.parametrize("in_the_same_process", [False, True])
def test_a_damaged_pack_is_restored_by_the_run_that_needs_it(trail, in_the_same_process):
    first = record_run(trail, 1)
    record_run(trail, 1)
    with closing(sqlite3.connect(trail.folder / "trail.sqlite")) as connection, connection:
        (data,) = connection.execute("SELECT data FROM contents WHERE digest = ?", (digest_of(PACK),)).fetchone()
        flipped = data[:4] + bytes([data[4] ^ 1]) + data[5:]
        connection.execute("UPDATE contents SET data = ? WHERE digest = ?", (flipped, digest_of(PACK)))
    assert not trail.verify().ok
    record = record_run(trail if in_the_same_process else Trail(trail.folder), 1)
    assert trail.attachment(trail.attachments(first)["rules/pack.yaml"]) == PACK
    found = trail.verify()
    assert (found.ok, found.repairs) == (
        True,
        [f"Run {record.id} found the stored copy of rules/pack.yaml damaged, and restored it."],
    )


def test_a_head_of_zeros_vouches_for_nothing(trail):
    record_run(trail, 1)
    assert "vouches for nothing" in trail.verify("0" * 64).problems[0].message


def test_copies_made_while_others_write_verify_and_hold_all_that_was_answered(trail, tmp_path):
    answered = [record_run(trail, 6000)]
    with ThreadPoolExecutor(2) as pool:
        sizes = [1, 1, 300, 1, 6000, 1] * 4
        writing = [pool.submit(lambda size=size: answered.append(record_run(trail, size))) for size in sizes]
        for number, each in enumerate(writing[::5]):
            each.result()
            before = answered[-1]
            trail.copy_to(tmp_path / str(number))
            assert Trail(tmp_path / str(number)).verify(before.hash).problems == []


def test_a_file_system_that_cannot_sync_a_folder(trail, monkeypatch):
    def sync(handle, real=os.fsync):
        if stat.S_ISDIR(os.fstat(handle).st_mode):
            raise OSError(code, os.strerror(code))
        real(handle)

    monkeypatch.setattr(os, "fsync", sync)
    code = errno.EINVAL
    record = record_run(trail, 6000)
    code = errno.EIO
    with pytest.raises(AuditError, match="Input/output error"):
        record_run(trail, 6000)
    assert (trail.runs(), trail.verify().problems) == ([record], [])


def test_a_trail_on_a_share_is_read_and_never_written(trail, tmp_path, monkeypatch):
    record = record_run(trail, 1)
    monkeypatch.setattr(shares, "_mounts", lambda: [("/", "ext4"), (str(tmp_path.resolve()), "cifs")])
    with pytest.raises(AuditError, match=r"network share .* is in use") as refused:
        Trail(trail.folder).verify()
    assert not isinstance(refused.value, DamagedError)
    trail.close()
    before = {path: path.read_bytes() for path in tmp_path.glob("*/*")}
    assert (Trail(trail.folder).runs(), Trail(trail.folder).verify().ok) == ([record], True)
    for folder in (trail.folder, tmp_path / "new"):
        with pytest.raises(AuditError, match=r"Cannot record .* network share \(cifs at"):
            record_run(Trail(folder), 1)
    assert {path: path.read_bytes() for path in tmp_path.glob("*/*")} == before


LINUX = rb"""/dev/sda1 / ext4 rw 0 0
systemd-1 /home autofs rw 0 0
server:/home /home nfs4 rw 0 0
tmpfs /home/local tmpfs rw 0 0
//server/team /mnt/our\040team cifs rw 0 0
"""
MACOS = b"""/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)
//ann@server/team on /Volumes/Team (old) (smbfs, nodev, nosuid, mounted by ann)
"""


def test_shares_are_known_by_their_mounts_and_names():
    linux, macos = shares.linux_mounts(LINUX), shares.bsd_mounts(MACOS)
    folders = ("/home/ann/duos", "/home/local/duos", "/homely", "/mnt/our team")
    assert [shares.mounted_share(each, linux) for each in folders] == [
        "nfs4 at /home",
        None,
        None,
        "cifs at /mnt/our team",
    ]
    folders = ("/Volumes/Team (old)/duos", "/Users/ann")
    assert [shares.mounted_share(each, macos) for each in folders] == ["smbfs at /Volumes/Team (old)", None]
    paths = (r"\\server\share\duos", "//server/share", r"\\?\UNC\server\share", r"\\?\C:\duos", r"C:\duos")
    assert list(map(shares.is_unc, paths)) == [True, True, True, False, False]
