"""`duos serve` under load on loopback, with the audit trail on.

    python benchmarks/service.py [--checks 10000] [--clients 16] [--upload-rows 1000000]

It fails unless every single check is answered as `duos check` answers it and is in a trail that verifies, the median
check is within 10 times a bare FastAPI route that makes one durable SQLite insert, and checks are still answered
during a large upload.
"""

import argparse
import http.client
import json
import random
import re
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import httpx
import polars as pl

from allocator.api.allocate import check
from allocator.api.workspace import Workspace
from allocator.core.mpans import check_digit

ON = "2025-06-01"
EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "portfolio.csv"
DUOS = ["-c", "from allocator.cli.main import run; run()", "serve", "--port", "0", "--home"]
MOST_RATIO, LONGEST_SECONDS_DURING_UPLOAD = 10, 2
ROUNDS = 5

Timed = tuple[float, dict[str, Any]]


def serve_bare(path: str) -> None:
    import uvicorn
    from fastapi import FastAPI

    from allocator.web.server import listen

    app, lock = FastAPI(), threading.Lock()
    database = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
    database.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; CREATE TABLE t (x)")

    @app.post("/api/check")
    def insert(body: dict[str, Any]) -> dict[str, int | None]:
        with lock:
            return {"id": database.execute("INSERT INTO t VALUES (?)", (json.dumps(body),)).lastrowid}

    listener = listen("127.0.0.1", 0)
    print(f"http://127.0.0.1:{listener.getsockname()[1]}/", file=sys.stderr, flush=True)
    uvicorn.Server(uvicorn.Config(app, access_log=False, log_level="warning")).run([listener])


@contextmanager
def started(*arguments: object) -> Iterator[int]:
    with subprocess.Popen([sys.executable, *map(str, arguments)], stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr
            found = re.search(r":(\d+)/", line := process.stderr.readline())
            if not found:
                sys.exit(line + process.stderr.read())
            threading.Thread(target=sys.stderr.writelines, args=(process.stderr,), daemon=True).start()
            yield int(found[1])
        finally:
            process.terminate()
            process.wait()


def portfolio(rows: int) -> pl.DataFrame:
    """The example's rows, right and wrong, under new MPANs and with other figures."""
    chance = random.Random(1)
    example = pl.read_csv(EXAMPLE, infer_schema=False).filter(pl.col("mpan").str.len_chars() == 13)
    frame = example.drop("effective_from").sample(rows, with_replacement=True, seed=1)
    stems = (f"{mpan[:2]}{number:010}" for number, mpan in enumerate(frame["mpan"]))
    scale = pl.Series([chance.uniform(0.5, 2) for _ in range(rows)])
    return frame.with_columns(
        (pl.col("mic_kva", "annual_kwh").cast(pl.Float64) * scale).cast(pl.Int64),
        mpan=pl.Series([f"{stem}{check_digit(stem)}" for stem in stems]),
    )


def ask(connection: http.client.HTTPConnection, body: bytes) -> Timed:
    start = time.perf_counter()
    connection.request("POST", "/api/check", body, {"Content-Type": "application/json"})
    response = connection.getresponse()
    answer = response.read()
    if response.status != 200:
        sys.exit(f"{response.status}: {answer!r}")
    return time.perf_counter() - start, json.loads(answer)


def load(port: int, bodies: list[bytes], clients: int) -> list[Timed]:
    def client(own: list[bytes]) -> list[Timed]:
        with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            return [ask(connection, body) for body in own]

    with ThreadPoolExecutor(clients) as pool:
        return [each for own in pool.map(client, (bodies[n::clients] for n in range(clients))) for each in own]


def compare(label: str, ports: tuple[int, int], bodies: list[bytes], clients: int) -> tuple[float, list[Timed]]:
    """By turns, so that the machine's load falls on both alike."""
    ours: list[Timed] = []
    bare: list[Timed] = []
    for number in range(ROUNDS):
        ours += load(ports[0], bodies[number::ROUNDS], clients)
        bare += load(ports[1], bodies[number::ROUNDS], clients)
    ratio = statistics.median(t for t, _ in ours) / statistics.median(t for t, _ in bare)
    print(f"{label}: {spread(ours)}\n  bare route: {spread(bare)}\n  ratio of medians: {ratio:.1f}")
    return ratio, ours


def spread(timed: list[Timed]) -> str:
    ms = sorted(1000 * seconds for seconds, _ in timed)
    return f"median {statistics.median(ms):.1f} ms, 99% {ms[len(ms) * 99 // 100]:.1f} ms, longest {ms[-1]:.0f} ms"


def during_upload(port: int, file: Path, bodies: list[bytes]) -> list[Timed]:
    def upload() -> dict[str, Any]:
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=600, trust_env=False) as client:
            with file.open("rb") as content:
                job: dict[str, Any] = client.post("/api/portfolios", files={"file": content}, data={"on": ON}).json()
            while job["state"] in ("waiting", "running"):
                time.sleep(0.2)
                job = client.get(f"/api/portfolios/{job['id']}").json()
            return job

    start, timed = time.perf_counter(), list[Timed]()
    with ThreadPoolExecutor(1) as pool, closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        uploading = pool.submit(upload)
        while not uploading.done():
            timed.append(ask(connection, bodies[len(timed) % len(bodies)]))
    if (job := uploading.result())["state"] != "done":
        sys.exit(f"The upload failed: {job['error']}")
    size = f"{job['outcome']['mpans']:,} MPANs, {file.stat().st_size / 1e6:.0f} MB"
    print(f"Upload of {size}: {time.perf_counter() - start:.1f} s\n  {len(timed):,} checks meanwhile: {spread(timed)}")
    return timed


def faults(home: Path, rows: pl.DataFrame, answers: list[Timed]) -> int:
    """Answers that differ from the batch path's, or from their own records."""
    workspace = Workspace(home, record=False)
    batch = check(rows, on=ON, workspace=workspace).drop("decision_id").iter_rows(named=True)
    expected = {row["mpan"]: json.loads(json.dumps(row, default=float)) for row in batch}
    wrong = lost = 0
    for _, answer in answers:
        (result,) = answer["results"]
        _, record = workspace.trail.decision(result.pop("decision_id"))
        wrong += result != expected[result["mpan"]]
        lost += any(record.get(name) != result[name] for name in ("mpan", "tariff", "llfc", "status", "findings"))
    verified = workspace.trail.verify()
    print(f"{len(answers):,} answers: {wrong} wrong, {lost} not as recorded")
    print(f"Trail: {verified.runs:,} runs, {verified.decisions:,} decisions, {len(verified.problems)} problems")
    return wrong + lost + len(verified.problems)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--checks", type=int, default=10_000)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--upload-rows", type=int, default=1_000_000)
    parser.add_argument("--bare", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.bare:
        return serve_bare(options.bare)
    rows = portfolio(options.checks)
    bodies = [json.dumps({"on": ON, "rows": [row]}).encode() for row in rows.iter_rows(named=True)]
    with tempfile.TemporaryDirectory() as folder:
        home, file = Path(folder, "home"), Path(folder, "portfolio.csv")
        portfolio(options.upload_rows).write_csv(file)
        with started(*DUOS, home) as ours, started(__file__, "--bare", Path(folder, "bare.sqlite")) as bare:
            label = f"{options.checks:,} checks from {options.clients} clients"
            loaded, answers = compare(label, (ours, bare), bodies, options.clients)
            alone, more = compare("One client", (ours, bare), bodies[:1000], 1)
            meanwhile = during_upload(ours, file, bodies)
        failed = faults(home, rows, answers + more + meanwhile)
    if failed or max(loaded, alone) > MOST_RATIO or max(t for t, _ in meanwhile) > LONGEST_SECONDS_DURING_UPLOAD:
        sys.exit("A target is missed.")
    return None


if __name__ == "__main__":
    main()
