"""Import published workbooks, Market Domain Data and the transmission residual."""

import os
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

import polars as pl

from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.core.words import counted
from allocator.reference.downloads.client import Client, is_url, shown
from allocator.reference.downloads.keeping import Downloads
from allocator.reference.downloads.model import Offered
from allocator.reference.importing.imports import ImportOutcome, Progress, import_paths
from allocator.reference.workbooks.identity import DisagreementError as DisagreementError

_FILE_NAMES = ("file", "state", "distributor", "gsp_group", "effective_from", "table", "warnings", "detail")
_FILE_COLUMNS = dict.fromkeys(_FILE_NAMES, pl.String) | {"effective_from": pl.Date, "warnings": pl.Int64}
_WARNING_COLUMNS = dict.fromkeys(("file", "kind", "place", "problem"), pl.String)
_STATES = {
    "added": "added",
    "supersedes": "superseding an earlier revision",
    "older": "kept but not in use",
    "unchanged": "already held",
    "skipped": "skipped",
    "refused": "refused",
}
_REASONS_SHOWN = 10
_NONE_FOUND = "Nothing was imported: no schedule of charges workbook or Market Domain Data table was found."


@dataclass(frozen=True)
class Imported:
    """What an import did."""

    # file, state, distributor, gsp_group, effective_from, table, warnings, detail.
    # `state` is added, supersedes, older, unchanged, skipped or refused.
    files: pl.DataFrame
    # file, kind, place, problem: the publishers' mistakes, each with its sheet and cell.
    warnings: pl.DataFrame

    @property
    def refused(self) -> pl.DataFrame:
        return self.files.filter(state="refused")

    @property
    def summary(self) -> str:
        counts = Counter(self.files["state"])
        states = ", ".join(f"{counts[state]:,} {words}" for state, words in _STATES.items() if counts[state])
        return f"{states}. {counted(self.warnings.height, 'warning')}."


def import_data(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    distributor: str | None = None,
    gsp_group: str | None = None,
    restore: bool = False,
    overrule: bool = True,
    workspace: Workspace | None = None,
    progress: Progress | None = None,
    tell: Callable[[str], None] | None = None,
) -> Imported:
    """Import workbooks, MDD tables, and zips and folders of them. A file is taken whole or not at all.

    Text that starts with http:// or https:// is downloaded first, and `tell` is given a sentence for each step of that.
    `distributor` and `gsp_group` say what a workbook leaves out, and overrule one that is imported alone. With
    `overrule=False`, that raises an error instead, and nothing is imported.
    `restore` puts these revisions into use even where later ones are held.
    `progress` is called with the files done, the files in all, and the name of the next.

    A refused file stops no other. If none can be used, this raises InputError and nothing has changed.
    """
    named = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if missing := [str(Path(path)) for path in named if not is_url(path) and not os.path.lexists(Path(path))]:
        raise InputError(f"There is no such file or folder as {', '.join(missing)}. Nothing was imported.")
    workspace = workspace or Workspace()
    pack, home = workspace.pack.files, workspace.home
    given = [_downloaded(str(path), home, tell or (lambda _: None)) if is_url(path) else Path(path) for path in named]
    outcomes = import_paths(
        given,
        pack,
        home,
        distributor=distributor,
        gsp_group=gsp_group,
        restore=restore,
        ask=not overrule,
        progress=progress,
    )
    return imported_of(outcomes)


def _downloaded(url: str, home: Path, tell: Callable[[str], None]) -> Path:
    downloads = Downloads(home, Client(tell))
    tell(f"Downloading {shown(url)}")
    with downloads.locked():
        return downloads.fetch(Offered("", url), "given")


def imported_of(outcomes: list[ImportOutcome]) -> Imported:
    """Raises InputError if no file could be used."""
    if not any(outcome.held or outcome.table for outcome in outcomes):
        reasons = [f"{outcome.file}: {outcome.detail}" for outcome in outcomes if outcome.state == "refused"]
        if not reasons:
            raise InputError(_NONE_FOUND)
        more = [f"And {len(reasons) - _REASONS_SHOWN:,} more."] if reasons[_REASONS_SHOWN:] else []
        raise InputError("\n".join(["Nothing was imported.", *reasons[:_REASONS_SHOWN], *more]))
    warnings = [{"file": outcome.file, **asdict(caution)} for outcome in outcomes for caution in outcome.warnings]
    files = [
        {name: getattr(outcome, name) for name in ("file", "state", "table", "detail")}
        | (asdict(outcome.edition) if outcome.edition else {})
        | {"warnings": len(outcome.warnings)}
        for outcome in outcomes
    ]
    return Imported(pl.DataFrame(files, schema=_FILE_COLUMNS), pl.DataFrame(warnings, schema=_WARNING_COLUMNS))
