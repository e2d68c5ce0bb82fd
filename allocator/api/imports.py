"""The files that have been imported: list them, withdraw one, and restore one."""

from collections.abc import Callable, Iterable

from allocator.api.schedules import Listing
from allocator.api.workspace import Workspace
from allocator.core.cells import quoted
from allocator.core.days import charging_year_name
from allocator.core.errors import InputError
from allocator.core.version import __version__
from allocator.core.words import counted, listed
from allocator.reference.library import Library
from allocator.reference.listings import Row
from allocator.reference.store.adding import Store
from allocator.reference.store.index import Folder, MddEntry, ScheduleEntry, StoreIndex, TransmissionEntry, digest_of
from allocator.reference.store.withdrawing import Import, imports_in, restore, withdraw

_COLUMNS = ("id", "state", "holds", "source", "imported_at")


def list_imports(*, workspace: Workspace | None = None) -> Listing:
    """Newest first. A workbook has a row for each GSP group that it covers."""
    workspace = workspace or Workspace()
    rows = _rows(imports_in(Store(workspace.home).index()).values(), workspace.library())
    return Listing(_COLUMNS, rows, f"{counted(len(rows), 'import')}.")


def data_stamp(workspace: Workspace) -> str:
    """While this stays the same, so does the answer to any question."""
    rules, imported = workspace.allocator().pack.files.digest, Folder(workspace.home).stamp()
    return digest_of(f"{__version__} {workspace.home} {rules} {imported}".encode())[:16]


def withdraw_imports(ids: Iterable[str], *, workspace: Workspace | None = None) -> Listing:
    """What each replaced comes back into use. Gives every import whose state has changed."""
    return _changed(ids, lambda index, chosen: withdraw(index, {each.id for each in chosen}), workspace or Workspace())


def restore_imports(ids: Iterable[str], *, workspace: Workspace | None = None) -> Listing:
    """Put withdrawn or superseded imports into use. Gives every import whose state has changed."""

    def change(index: StoreIndex, chosen: list[Import]) -> None:
        for each in chosen:
            restore(index, each)

    return _changed(ids, change, workspace or Workspace())


def _changed(ids: Iterable[str], change: Callable[[StoreIndex, list[Import]], None], workspace: Workspace) -> Listing:
    wanted = dict.fromkeys(id.strip().lower() for id in ids)
    with Store(workspace.home).writing() as index:
        before = imports_in(index)
        if unknown := [id for id in wanted if id not in before]:
            advice = "Nothing was changed. `duos schedules imports` lists them."
            raise InputError(f"No import has the id {quoted(unknown[0])}. {advice}")
        change(index, [before[id] for id in wanted])
        changed = [each for each in imports_in(index).values() if each.state != before[each.id].state]
    rows = _rows(changed, workspace.library())
    states = [row["state"] for row in rows]
    counts = listed((f"{states.count(state):,} now {state}" for state in dict.fromkeys(states)), "and")
    summary = f"{counts}. Decisions that are already recorded keep the data that they used."
    return Listing(_COLUMNS, rows, summary if rows else "Nothing has changed.")


def _rows(imports: Iterable[Import], library: Library) -> list[Row]:
    rows: list[Row] = []
    for each in imports:
        match last := each.entries[-1]:
            case ScheduleEntry(edition=edition):
                whose = f"{edition.distributor} {library.distributor_name(edition.distributor) or ''}".strip()
                holds = f"{whose}, {edition.gsp_group}, {charging_year_name(edition.effective_from)}"
                source = edition.source
            case MddEntry():
                holds, source = last.label, last.source
            case TransmissionEntry():
                years = sorted({one.year.first for one in each.entries if isinstance(one, TransmissionEntry)})
                holds, source = f"Transmission residual, {', '.join(map(charging_year_name, years))}", last.year.source
        rows.append(dict(zip(_COLUMNS, (each.id, each.state, holds, source, last.imported_at), strict=True)))
    return sorted(rows, key=lambda row: str(row["imported_at"]), reverse=True)
