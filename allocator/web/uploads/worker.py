"""Long work runs in a process of its own, so that it can be stopped, and neither slows nor crashes the service."""

import multiprocessing
import os
import signal
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from datetime import date
from multiprocessing.connection import Connection, wait
from pathlib import Path

from allocator import ReadOptions
from allocator.api import saved_results
from allocator.api.allocate import plain_text, portfolio_run
from allocator.api.common import AuditError
from allocator.api.options import Mode
from allocator.api.output import staged_file
from allocator.api.pinned import workspace_with_pack
from allocator.api.totals import RunTotals
from allocator.api.workspace import Workspace
from allocator.core.errors import DuosError
from allocator.core.interruption import end_on_signals

# A task takes its own arguments first, and calls `notify` with the fields of its job that have changed.
Notify = Callable[..., None]
Task = Callable[[Workspace, Path, Notify], None]

_NICENESS = 5
_GRACE_SECONDS = 5
_MOST_WARNINGS = 500


class Worker:
    """The task must be picklable. Whatever it writes, temporary files too, goes in `folder`."""

    def __init__(self, task: Task, workspace: Workspace, folder: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self._news, theirs = context.Pipe(duplex=False)
        # The pack goes by content, since its folder may have been edited since the service started.
        arguments = (task, workspace.home, workspace.pack.files.packed, folder, theirs)
        self._process = context.Process(target=_work, args=arguments, daemon=True)
        self._process.start()
        theirs.close()

    def follow(self, notify: Notify) -> bool:
        """Passes on the task's news until it ends. False if it did not run to its end."""
        with self._news, suppress(EOFError, OSError):
            while True:
                notify(**self._news.recv())
        self._process.join()
        return self._process.exitcode == 0

    def stop(self) -> None:
        self._process.terminate()
        if not wait([self._process.sentinel], _GRACE_SECONDS):
            self._process.kill()


def _work(task: Task, home: Path, pack: bytes, folder: Path, news: Connection) -> None:
    # Ctrl-C is the service's to handle; it then stops this process, which records nothing.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_on_signals((signal.SIGTERM,))
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    tempfile.tempdir = str(folder)
    try:
        task(workspace_with_pack(home, pack), folder, lambda **fields: news.send(fields))
    except (DuosError, AuditError) as error:
        news.send({"error": str(error)})
    except OSError as error:
        news.send({"error": f"The service cannot use its disk: {error.strerror}."})


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def check_portfolio(
    file: Path, on: date, mode: Mode, options: ReadOptions, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    from allocator.api.report import report_builder

    notify(stage="Reading the file")
    with portfolio_run(workspace, file, on, mode, options) as run, report_builder(workspace, run) as builder:
        notify(total=run.portfolio.estimated_rows)
        totals = RunTotals(run.allocator, on, mode)
        batches = run.batches(lambda done, total: notify(stage="Checking", done=done, total=max(done, total)))
        for number, (decided, frame) in enumerate(batches):
            builder.add(decided, frame)
            totals.add(decided)
            saved_results.save(folder, number, plain_text(frame))
        record = run.recording.commit()
        notify(stage="Writing the report", done=0)
        report = builder.finish(record)
        (folder / "report.html").write_text(report.html(), "utf-8")
        summary = asdict(report.summary)
        outcome = summary | totals.counts() | {"on": on, "warnings": run.portfolio.warnings[:_MOST_WARNINGS]}
        notify(outcome=outcome | {"run": record and record.id, "summary": summary})
        with staged_file(folder / "report.xlsx") as workbook:
            report.write_xlsx(workbook)


def write_results(
    source: Path, wanted: saved_results.ResultFilter, name: str, _: Workspace, folder: Path, notify: Notify
) -> None:
    saved_results.write(source, wanted, folder / name)
    notify(outcome={})
