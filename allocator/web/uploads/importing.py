"""The tasks that bring published data in. Each runs in a worker."""

from pathlib import Path
from typing import Any

import polars as pl

from allocator.api.importing import DisagreementError, Imported, import_data
from allocator.api.updating import update_data
from allocator.api.workspace import Workspace
from allocator.web.uploads.folders import without_folders
from allocator.web.uploads.worker import Notify

_MOST_WARNINGS = 500


def import_files(
    files: list[Path],
    distributor: str | None,
    group: str | None,
    overrule: bool,
    workspace: Workspace,
    folder: Path,
    notify: Notify,
) -> None:
    def progress(done: int, total: int, name: str) -> None:
        notify(stage=f"Reading {name}", done=done, total=total)

    try:
        done = import_data(
            files,
            distributor=distributor,
            gsp_group=group,
            workspace=workspace,
            progress=progress,
            overrule=overrule,
        )
    except DisagreementError as question:
        notify(outcome={"summary": "Nothing was imported.", "files": [], "warnings": [], "question": str(question)})
    else:
        notify(outcome=_outcome(done, folder))


def update(
    distributors: list[str], years: list[int], source: str | None, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    notify(stage="Looking for what is published")
    done = update_data(
        distributors=distributors,
        years=years,
        source=source,
        workspace=workspace,
        progress=lambda done, total, step: notify(stage=step, done=done, total=total),
        tell=lambda words: notify(stage=words),
    )
    outcome = _outcome(done, folder)
    # Where the service keeps its downloads is no concern of its callers.
    for row in (*outcome["files"], *outcome["warnings"]):
        row["file"] = Path(row["file"]).name
    notify(outcome=outcome | {"notes": list(done.lacking)})


def _outcome(done: Imported, folder: Path) -> dict[str, Any]:
    def rows(frame: pl.DataFrame) -> list[dict[str, object]]:
        return [
            {name: without_folders(cell, folder) if isinstance(cell, str) else cell for name, cell in row.items()}
            for row in frame.iter_rows(named=True)
        ]

    return {"summary": done.summary, "files": rows(done.files), "warnings": rows(done.warnings[:_MOST_WARNINGS])}
