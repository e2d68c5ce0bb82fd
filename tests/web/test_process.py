"""The real command, in a process of its own."""

import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import httpx

from allocator.web.server import create_app
from tests.web.serving import ON, finished, held_files, large_portfolio, row, served, served_here, until

CLIENTS = 8


def test_a_server_killed_under_load_has_lost_no_answer_and_the_next_clears_up(home, workspace):
    answered = []

    def send(client, number):
        body = {"on": ON, "rows": [row(number, llfc=f"P8{number % 4 + 1}")]}
        response = client.post("/api/check", json=body, headers={"Idempotency-Key": str(number)})
        return response.json()["results"][0]

    def keep_asking(first):
        with server.client() as client, suppress(httpx.TransportError):
            for number in count(first, CLIENTS):
                answered.append((number, send(client, number)))

    with served(home) as server, ThreadPoolExecutor(CLIENTS) as pool, server.client() as client:
        try:
            clients = [pool.submit(keep_asking, first) for first in range(CLIENTS)]
            until(lambda: len(answered) >= 200)
            assert client.post("/api/portfolios", files={"file": large_portfolio(5000)}).status_code == 202
            # Not after the kill, since any process may then clear them.
            assert held_files(home)
        finally:
            server.process.kill()
    assert [each.exception() for each in clients] == [None] * CLIENTS
    for _, result in answered:
        record = workspace.trail.decision(result["decision_id"])[1]
        assert (record["mpan"], record["tariff"]) == (result["mpan"], result["tariff"])
    assert workspace.trail.verify().ok
    with served(home) as server, server.client() as client:
        assert [send(client, number) for number, _ in answered[-10:]] == [result for _, result in answered[-10:]]
        assert held_files(home) == []


def test_checks_are_answered_during_an_upload_and_an_interrupt_leaves_nothing(home, workspace):
    with served(home) as server, server.client() as client:
        content = large_portfolio(20_000)
        started = client.post("/api/portfolios", files={"file": content}, data={"on": ON})
        assert client.post("/api/check", json={"rows": [row()]}).status_code == 200
        assert client.get(f"/api/portfolios/{started.json()['id']}").json()["state"] == "running"
        assert finished(client, started)["outcome"]["statuses"]["ok"] == 20_000
        client.post("/api/portfolios", files={"file": content})
        server.process.send_signal(signal.SIGINT)
        server.process.wait(60)
    assert server.log == []
    assert list((home / "uploads").iterdir()) == []
    assert workspace.trail.verify().ok


def test_too_large_an_upload_is_refused_before_it_is_sent(workspace):
    with (
        served_here(create_app(workspace)) as server,
        socket.create_connection(("127.0.0.1", httpx.URL(server.url).port), 60) as connection,
    ):
        connection.sendall(b"POST /api/portfolios HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2000000000\r\n\r\n")
        assert connection.recv(12) == b"HTTP/1.1 413"


def test_the_command_gives_the_service_its_source_of_updates(duos, monkeypatch, tmp_path):
    started = []
    # The service's rate of collection would slow every later test.
    monkeypatch.setattr("gc.set_threshold", lambda _: None)
    monkeypatch.setattr("uvicorn.Server.run", lambda server, _: started.append(server.config.app.state.service))
    assert duos("serve", "--port", "0", "--source", tmp_path).status == 0
    assert [service.source for service in started] == [str(tmp_path)]
