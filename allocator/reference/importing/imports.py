"""Imports published workbooks and MDD tables. A file is taken whole or not at all, and a bad one stops no other."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Literal

from allocator.core.background import two_at_a_time
from allocator.core.errors import InputError
from allocator.engine.files import PackFiles
from allocator.engine.parameters import read_parameters
from allocator.reference.distributors import Companies
from allocator.reference.importing.finding import FoundFile, find_sources
from allocator.reference.importing.transmission import TABLE, read_final_rates
from allocator.reference.library import Library
from allocator.reference.lint.hosts import host_schedule, is_embedded, with_super_red_checked
from allocator.reference.lint.schedules import check_band_limits
from allocator.reference.schedule import Caution, Edition, Schedule
from allocator.reference.selection import distributor_id, group_id
from allocator.reference.store.adding import Store
from allocator.reference.store.index import digest_of
from allocator.reference.workbooks.identity import Given
from allocator.reference.workbooks.reader import read_workbook

# Called with the files done, the files in all, and the name of the next.
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class ImportOutcome:
    """What became of a file. A workbook that covers several GSP groups has one for each."""

    file: str
    state: Literal["added", "unchanged", "supersedes", "older", "skipped", "refused"]
    detail: str
    # For a workbook that was read.
    edition: Edition | None = None
    warnings: tuple[Caution, ...] = ()
    # For an MDD table, or NESO's.
    table: str | None = None

    @property
    def held(self) -> bool:
        return self.state not in ("skipped", "refused")


def import_paths(
    paths: Iterable[Path],
    files: PackFiles,
    home: Path,
    *,
    distributor: str | None = None,
    gsp_group: str | None = None,
    restore: bool = False,
    heed_withdrawals: bool = False,
    ask: bool = False,
    progress: Progress | None = None,
) -> list[ImportOutcome]:
    """`distributor` and `gsp_group` say what workbooks leave out; for a single workbook they overrule it.

    With `ask`, that raises DisagreementError instead. `restore` puts these revisions into use even where later ones
    are held. Readers see the whole import at once.
    """
    library = Library.open(files, home)
    given = Given(distributor_id(distributor, library), group_id(gsp_group, library), ask=ask)
    sources = find_sources(Path(path) for path in paths)
    tables = [source for source in sources if source.kind in ("mdd", "transmission")]
    workbooks = [source for source in sources if source.kind == "workbook"]
    left = [source for source in sources if source.why]
    outcomes = [ImportOutcome(each.path, "refused" if each.kind == "refused" else "skipped", each.why) for each in left]

    def import_each(part: list[FoundFile], done: int, take: Callable[[FoundFile], list[ImportOutcome]]) -> None:
        for count, source in enumerate(part, done):
            if progress:
                progress(count, len(tables) + len(workbooks), source.name)
            try:
                outcomes.extend(take(source))
            except InputError as error:
                outcomes.append(ImportOutcome(source.path, "refused", str(error)))

    def take_table(source: FoundFile) -> list[ImportOutcome]:
        if source.kind == "transmission":
            content = source.read(None)
            added = store.add_transmission(read_final_rates(source.name, content), digest_of(content), restore=restore)
            return [ImportOutcome(source.path, added.state, added.detail, table=TABLE)]
        result = store.add_mdd(source.name, source.read(None), restore=restore)
        return [ImportOutcome(source.path, result.state, result.detail, table=result.table)]

    store = Store(home, heed_withdrawals=heed_withdrawals)
    with store.batch():
        # MDD goes first, since it may name a workbook's company.
        import_each(tables, 0, take_table)
        if workbooks:
            given = replace(given, overrule=len(workbooks) == 1)
            importer = _WorkbookImporter(files, library.over(store.index()), store, restore)
            with closing(two_at_a_time(partial(importer.read, given=given), workbooks)) as read:
                import_each(workbooks, len(tables), lambda source: importer.take(source, *next(read).result()))
            importer.recheck_embedded(outcomes)
    return outcomes


class _WorkbookImporter:
    def __init__(self, files: PackFiles, library: Library, store: Store, restore: bool) -> None:
        self._library, self._store, self._restore = library, store, restore
        self._parameters = read_parameters(files.document("parameters.yaml"))
        self._companies = Companies(library.distributors, library.mdd_distributors)
        self._catalogue, self._turn = library.catalogue, Lock()

    def read(self, source: FoundFile, given: Given) -> tuple[list[Schedule], str]:
        """Its schedules and its hash. It can be called from two threads."""
        # Files may share an open archive.
        with self._turn:
            content = source.read(None)
        return read_workbook(source.name, content, self._catalogue, self._companies, given), digest_of(content)

    def take(self, source: FoundFile, schedules: list[Schedule], digest: str) -> list[ImportOutcome]:
        return [self._add(source, schedule, digest) for schedule in schedules]

    def _add(self, source: FoundFile, schedule: Schedule, digest: str) -> ImportOutcome:
        if is_embedded(schedule.edition, self._library):
            schedule = with_super_red_checked(schedule, host_schedule(schedule.edition, self._library))
        result = self._store.add_schedule(schedule, digest, restore=self._restore)
        # Limits are held against whichever pack is in use, so this warning is not stored.
        warnings = (*schedule.warnings, *check_band_limits(schedule, self._parameters))
        return ImportOutcome(source.path, result.state, result.detail, schedule.edition, warnings)

    def recheck_embedded(self, outcomes: list[ImportOutcome]) -> None:
        """A host that has just arrived may contradict embedded networks that came before it. Its outcome says so."""
        library = self._library.over(self._store.index())
        hosts = {
            outcome.edition: index
            for index, outcome in enumerate(outcomes)
            if outcome.edition and outcome.state != "unchanged" and not is_embedded(outcome.edition, library)
        }
        for revision in self._store.revisions() if hosts else ():
            edition = revision.edition
            host = host_schedule(edition, library) if revision.in_use else None
            held = library.schedule(edition.distributor, edition.gsp_group, edition.effective_from)
            if not host or host.edition not in hosts or not held or held.edition != edition:
                continue
            if (checked := with_super_red_checked(held, host)) is not held:
                self._store.add_schedule(checked, revision.file_sha256, restore=True)
                index = hosts[host.edition]
                outcomes[index] = replace(outcomes[index], warnings=(*outcomes[index].warnings, checked.warnings[-1]))
