import pytest

from allocator.engine import durable


@pytest.fixture
def durable_rules(monkeypatch):
    if fault := durable.fault():
        pytest.skip(fault)
    monkeypatch.setenv("DUOS_ENGINE", "durable-rules")
