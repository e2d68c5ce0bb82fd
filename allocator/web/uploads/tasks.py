"""What worker processes do. Each is given its own arguments first, and then a workspace, a folder and `tell`."""

from dataclasses import asdict
from datetime import date
from pathlib import Path

import polars as pl
import polars.selectors as cs

from allocator.allocation.result import RESULT_COLUMNS, USER_TEXT, Mode
from allocator.api.allocate import plain_text, portfolio_run
from allocator.api.importing import import_data
from allocator.api.workspace import Workspace
from allocator.files.options import ReadOptions
from allocator.files.writing.output import open_output
from allocator.files.writing.staging import Staged
from allocator.web.uploads import results
from allocator.web.uploads.folders import without_folders
from allocator.web.uploads.worker import Tell

_MOST_WARNINGS = 500


def check_portfolio(
    file: Path, on: date, mode: Mode, options: ReadOptions, workspace: Workspace, folder: Path, tell: Tell
) -> None:
    from allocator.api.report import report_builder

    tell(stage="Reading the file")
    with portfolio_run(workspace, file, on, mode, options) as run, report_builder(workspace, run) as builder:
        tell(total=run.portfolio.estimated_rows)
        batches = run.batches(lambda done, total: tell(stage="Checking", done=done, total=max(done, total)))
        for number, (decided, frame) in enumerate(batches):
            builder.add(decided, frame)
            results.save(folder, number, plain_text(frame))
        record = run.recording.commit()
        tell(stage="Writing the report", done=0)
        report = builder.finish(record)
        (folder / "report.html").write_text(report.html(), "utf-8")
        warnings = run.portfolio.warnings[:_MOST_WARNINGS]
        summary = asdict(report.summary)
        outcome = summary | results.counts(folder, run.allocator) | {"on": on, "warnings": warnings}
        tell(outcome=outcome | {"run": record and record.id, "summary": summary})
        with Staged(folder / "report.xlsx") as staged:
            report.write_xlsx(staged.file)
            staged.publish()


def write_results(source: Path, wanted: results.Filter, name: str, _: Workspace, folder: Path, tell: Tell) -> None:
    with open_output(folder / name, None, USER_TEXT) as output:
        for part in results.parts(source):
            found = part.filter(results.matches(wanted)).collect()
            output.write(found.select(RESULT_COLUMNS), found.select(cs.exclude(RESULT_COLUMNS)))
        output.publish()
    tell(outcome={})


def import_files(
    files: list[Path], distributor: str | None, gsp_group: str | None, workspace: Workspace, folder: Path, tell: Tell
) -> None:
    def progress(done: int, total: int, name: str) -> None:
        tell(stage=f"Reading {name}", done=done, total=total)

    def rows(frame: pl.DataFrame) -> list[dict[str, object]]:
        return [
            {name: without_folders(cell, folder) if isinstance(cell, str) else cell for name, cell in row.items()}
            for row in frame.iter_rows(named=True)
        ]

    done = import_data(files, distributor=distributor, gsp_group=gsp_group, workspace=workspace, progress=progress)
    tell(outcome={"summary": done.summary, "files": rows(done.files), "warnings": rows(done.warnings[:_MOST_WARNINGS])})
