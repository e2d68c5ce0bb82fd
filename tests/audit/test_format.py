"""A trail that an earlier release wrote must open whole. Never write these fixtures again; add one for a new format."""

import hashlib
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from audit import Once, Trail
from tests.audit.samples import FIRST_KEY, PACK, expected, record_run

HEAD = "966826971db0a457f6671f49e5bc84f71651326514b2f030189df4a0be3a0f39"


@pytest.fixture
def trail(tmp_path):
    return Trail(shutil.copytree(Path(__file__).parent / "fixtures" / "format-1", tmp_path / "audit"))


def test_format_1_opens_whole(trail):
    assert trail.verify(HEAD).ok
    assert [record.decisions for record in trail.runs()] == [600, 210, 3]
    for record, found in zip(trail.runs(), trail.find(FIRST_KEY), strict=True):
        size = record.decisions
        assert [decision for _, decision in trail.decisions(record.id)] == [expected(size, n) for n in range(size)]
        assert found.id == f"{record.id}-{size}"
        assert trail.attachment(trail.attachments(record)["rules/pack.yaml"]) == PACK
        assert trail.earlier(Once(f"order-{size}", "request")) == record


def test_format_1_can_be_added_to(trail):
    assert record_run(trail, 1).previous == HEAD
    assert trail.verify(HEAD).ok


def test_the_chain_can_be_checked_as_the_manual_says_without_this_package(trail):
    head = "0" * 64
    with closing(sqlite3.connect(trail.folder / "trail.sqlite")) as connection:
        for (text,) in connection.execute("SELECT record FROM runs ORDER BY seq"):
            assert json.loads(text)["previous"] == head
            head = hashlib.sha256(text.encode()).hexdigest()
    assert head == HEAD
