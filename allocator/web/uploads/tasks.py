"""What worker processes do. Each is given its own arguments first, and then a workspace, a folder and `notify`."""

from dataclasses import asdict
from datetime import date
from pathlib import Path

import polars as pl

from allocator import ReadOptions
from allocator.api import saved_results
from allocator.api.allocate import plain_text, portfolio_run
from allocator.api.importing import import_data
from allocator.api.options import Mode
from allocator.api.output import staged_file
from allocator.api.totals import RunTotals
from allocator.api.workspace import Workspace
from allocator.web.uploads.folders import without_folders
from allocator.web.uploads.worker import Notify

_MOST_WARNINGS = 500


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
        warnings = run.portfolio.warnings[:_MOST_WARNINGS]
        summary = asdict(report.summary)
        outcome = summary | totals.counts() | {"on": on, "warnings": warnings}
        notify(outcome=outcome | {"run": record and record.id, "summary": summary})
        with staged_file(folder / "report.xlsx") as workbook:
            report.write_xlsx(workbook)


def write_results(
    source: Path, wanted: saved_results.ResultFilter, name: str, _: Workspace, folder: Path, notify: Notify
) -> None:
    saved_results.write(source, wanted, folder / name)
    notify(outcome={})


def import_files(
    files: list[Path], distributor: str | None, group: str | None, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    def progress(done: int, total: int, name: str) -> None:
        notify(stage=f"Reading {name}", done=done, total=total)

    def rows(frame: pl.DataFrame) -> list[dict[str, object]]:
        return [
            {name: without_folders(cell, folder) if isinstance(cell, str) else cell for name, cell in row.items()}
            for row in frame.iter_rows(named=True)
        ]

    done = import_data(files, distributor=distributor, gsp_group=group, workspace=workspace, progress=progress)
    warnings = done.warnings[:_MOST_WARNINGS]
    notify(outcome={"summary": done.summary, "files": rows(done.files), "warnings": rows(warnings)})
