"""A worker takes one short task after another, and is replaced whenever it cannot be trusted with more."""

import multiprocessing

import pytest

from tests.web.serving import EXAMPLE, ON, finished, held_files, until


@pytest.fixture
def checked(start):
    """Checks a file, and gives the workers that then wait."""
    client = start()
    service, others = client.app.state.service, set(multiprocessing.active_children())

    def check(content=None):
        files = {"file": ("portfolio.csv", content or EXAMPLE.read_bytes())}
        job = finished(client, client.post("/api/portfolios", files=files, data={"on": ON}))
        until(lambda: service.jobs.held(job["id"], "portfolio").ended)
        client.delete(f"/api/portfolios/{job['id']}")
        return job["state"], set(multiprocessing.active_children()) - others

    return check


def test_one_worker_serves_until_it_dies_or_has_worked_long(checked, home, monkeypatch):
    monkeypatch.setattr("allocator.web.uploads.worker._BUSY_SECONDS", 300)
    state, (worker,) = checked()
    assert [state, checked(b"no,such\ncolumns,here\n"), checked()] == ["done", ("failed", {worker}), ("done", {worker})]
    worker.kill()
    worker.join()
    monkeypatch.setattr("allocator.web.uploads.worker._BUSY_SECONDS", 0)
    assert (checked(), held_files(home)) == (("done", set()), [])
