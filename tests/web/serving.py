"""The service on a free loopback port, as `duos serve` or in a thread, and what its tests share."""

import logging
import os
import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import httpx
import uvicorn

from allocator.web.server import listen
from tests.portfolio.samples import mpan

ON = "2025-06-01"
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "portfolio.csv"
TOKEN = "a-token-for-these-tests"
DUOS = [sys.executable, "-c", "from allocator.cli.main import run; run()"]
# Once `duos serve` has run in this process, uvicorn passes nothing on to the root.
_LOGGERS = (logging.root, logging.getLogger("uvicorn.error"))


def row(number=1, **facts):
    """Right as it stands: SHEPD's LV Band 2."""
    return {"mpan": mpan(number), "llfc": "P82", "measurement_class": "C", "voltage": "LV", "mic_kva": 120} | facts


def large_portfolio(rows):
    lines = (f"{mpan(number)},P82,C,LV,120\n" for number in range(rows))
    return ("mpan,llfc,measurement_class,voltage,mic_kva\n" + "".join(lines)).encode()


class Server(NamedTuple):
    url: str
    process: subprocess.Popen | None
    log: list[str]

    def client(self, **options):
        return httpx.Client(base_url=self.url, timeout=60, trust_env=False, **options)


@contextmanager
def served(home, *options):
    # No update may reach the rule pack's own sources. A later --source takes the place of this one.
    source = ["--source", str(Path(home) / "no-collection")]
    command = [*DUOS, "serve", "--port", "0", "--home", str(home), *source, *map(str, options)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            found = re.search(r"http://127\.0\.0\.1:\d+", line := process.stderr.readline())
            assert found, line + process.stderr.read()
            log = []
            reader = threading.Thread(target=log.extend, args=(process.stderr,), daemon=True)
            reader.start()
            yield Server(found[0], process, log)
        finally:
            process.terminate()
            process.wait(60)
        reader.join(30)


@contextmanager
def served_here(app):
    """In this process, which has already loaded the product."""
    server, log = uvicorn.Server(uvicorn.Config(app, log_config=None, access_log=False, ws="none")), []
    handler = logging.Handler(logging.WARNING)
    handler.emit = lambda record: log.append(handler.format(record))
    with listen("127.0.0.1", 0) as listener:
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        for logger in _LOGGERS:
            logger.addHandler(handler)
        thread.start()
        try:
            yield Server(f"http://127.0.0.1:{listener.getsockname()[1]}", None, log)
        finally:
            server.should_exit = True
            thread.join(60)
            for logger in _LOGGERS:
                logger.removeHandler(handler)
    assert not thread.is_alive()


def until(test):
    deadline = time.monotonic() + 90
    while not (found := test()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.03)
    return found


def finished(client, response, under=None):
    """The job that an upload started, once it is done or has failed."""
    assert response.status_code == 202, response.text
    address = f"{f'/api/{under}' if under else response.url.path}/{response.json()['id']}"
    return until(lambda: (job := client.get(address).json())["state"] in ("done", "failed") and job)


def held_files(home):
    # os.walk passes over a folder that the service removes meanwhile.
    return sorted(name for _, _, names in os.walk(home / "uploads") for name in names if not name.endswith(".lock"))


def kept_file(client, content, name="portfolio.csv", kinds=("portfolio",)):
    """Its preview."""
    response = client.post("/api/files", files={"file": (name, content)}, data={"kind": list(kinds)})
    assert response.status_code == 201, response.text
    return response.json()


def kept_check(client, *files, on=ON, **asked):
    """The address of its results."""
    job = finished(client, client.post("/api/portfolios/kept", json={"files": files, "on": on, **asked}), "portfolios")
    assert job["state"] == "done", job["error"]
    return f"/api/portfolios/{job['id']}"
