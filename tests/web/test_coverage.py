from datetime import date


def test_coverage_has_a_row_for_each_distributor(client, monkeypatch):
    monkeypatch.setattr("allocator.api.coverage.today", lambda: date(2026, 12, 1))
    rows = {row["distributor"]: row for row in client.get("/api/coverage").json()["rows"]}
    assert (rows["17"]["2025/26"], rows["22"]["2025/26"], rows["11"]["2025/26"]) == ("held", "update", "none")
