"""Does a user's main jobs with the duos that this Python has installed, and stops at the first that goes wrong.

Usage: python scripts/main_job.py ENGINE    (the engine that should decide: durable-rules or built-in)

It needs only the standard library, so that it runs on any system, on exactly what a user's installation holds.
"""

import csv
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
BILLS, PORTFOLIO = EXAMPLES / "bills.csv", EXAMPLES / "portfolio.csv"
ON = ("--on", "2025-06-01")


def start(*arguments: object) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "allocator", *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def duos(*arguments: object, statuses: tuple[int, ...] = (0, 1)) -> str:
    process = start(*arguments)
    out, err = process.communicate(timeout=600)
    assert process.returncode in statuses and b"Traceback" not in err, (arguments, process.returncode, err)
    return out.decode()


def column(text: str, name: str) -> list[str]:
    return [row[name] for row in csv.DictReader(io.StringIO(text))]


def at_the_command_line(engine: str) -> list[str]:
    assert f"Rule engine: {engine}" in (said := duos("--version")), said
    assert "--registration" in duos("check", "--help", statuses=(0,))
    duos("check", "--no-such-option", statuses=(2,))
    checked = duos("check", BILLS, *ON, "--format", "csv")
    verdicts, decision = column(checked, "verdict"), column(checked, "decision_id")[0]
    assert {"right", "wrong"} <= set(verdicts), verdicts
    assert json.loads(duos("audit", "show", decision, "--format", "json"))["run"]["details"]["engine"] == engine
    for suffix in ("xlsx", "parquet"):
        duos("check", BILLS, *ON, "--out", f"résultats.{suffix}")
        mpans = column(duos("allocate", f"résultats.{suffix}", *ON, "--format", "csv"), "mpan")
        assert mpans == column(checked, "mpan"), mpans
    assert "£" in duos("dispute", EXAMPLES / "dispute/case.yaml")
    duos("report", PORTFOLIO, *ON, "--out", "report.html")
    assert "</html>" in Path("report.html").read_text("utf-8")
    duos("audit", "key", "mine", statuses=(0,))
    duos("audit", "export", column(checked, "mpan")[0], "--out", "evidence.zip", "--key", "mine", statuses=(0,))
    duos("audit", "verify", "--bundle", "evidence.zip", "--signer", "mine.pub", statuses=(0,))
    duos("audit", "replay", "--bundle", "evidence.zip", statuses=(0,))
    return verdicts


def into_a_closed_pipe() -> None:
    with start("check", BILLS, *ON, "--format", "csv") as process:
        process.stdout.close()
        said = process.stderr.read()
    assert process.returncode == 141, (process.returncode, said)


def on_the_page(verdicts: list[str]) -> None:
    def call(path: str, body: bytes | None = None, kind: str = "application/json") -> Any:
        request = Request(address[0] + path, body, {"Content-Type": kind} if body else {})
        with build_opener(ProxyHandler({})).open(request, timeout=300) as answer:
            return json.load(answer) if "json" in answer.headers["Content-Type"] else answer.read().decode("utf-8-sig")

    with start("serve", "--port", "0") as server:
        try:
            said = server.stderr.readline().decode()
            address = re.search(r"http://127[\d.:]+", said)
            assert address, (said, server.communicate(timeout=60))
            assert "<title>" in call("/") and "import " in call("/static/main.js")
            assert "/api/portfolios" in call("/openapi.json")["paths"]
            # Windows keeps this file's name for the console.
            part = b"--cut\r\nContent-Disposition: form-data; name=%b\r\n\r\n%b\r\n"
            form = part % (b'"on"', ON[1].encode()) + part % (b'"file"; filename="con.csv"', BILLS.read_bytes())
            job = call("/api/portfolios", form + b"--cut--\r\n", "multipart/form-data; boundary=cut")
            deadline = time.monotonic() + 600
            while job["state"] not in ("done", "failed") and time.monotonic() < deadline:
                time.sleep(0.2)
                job = call(f"/api/portfolios/{job['id']}")
            assert job["state"] == "done", job
            assert column(call(f"/api/portfolios/{job['id']}/download"), "verdict") == verdicts
        finally:
            server.terminate()


def main(engine: str) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.chdir(folder)
        os.environ["DUOS_HOME"] = str(Path(folder, "données duos"))
        verdicts = at_the_command_line(engine)
        into_a_closed_pipe()
        on_the_page(verdicts)
        duos("audit", "backup", "copy", statuses=(0,))
        duos("audit", "verify", "--home", "copy", statuses=(0,))
        os.chdir(EXAMPLES)
    print(f"The main jobs work on Python {sys.version.split()[0]} for {sys.platform}. Rule engine: {engine}.")


if __name__ == "__main__":
    main(sys.argv[1])
