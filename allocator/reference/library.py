"""Everything that is held at one moment: the pack's schedules, the imported ones, and MDD."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property, lru_cache, partial
from pathlib import Path

from allocator.core.days import april_year
from allocator.core.facts.allocation import Input
from allocator.core.words import counted
from allocator.engine.files import PackFiles
from allocator.reference.catalogue import Catalogue, read_catalogue
from allocator.reference.distributors import Distributors, read_distributors
from allocator.reference.mdd.descriptions import DescriptionReader
from allocator.reference.mdd.distributor import DistributorMdd
from allocator.reference.mdd.held import HeldMdd
from allocator.reference.mdd.tables import SSCS
from allocator.reference.schedule import Edition, Schedule
from allocator.reference.store.codec import unpack_schedule
from allocator.reference.store.index import Folder, MddEntry, Stamp, StoreIndex, is_draft, schedule_amendments
from allocator.reference.store.snapshot import ReadBlob, Snapshot, checked, describe, take_snapshot
from allocator.reference.transmission import TransmissionRates

# What comes from a pack outlasts an import, and workspaces on one pack share it.
_descriptions = lru_cache(maxsize=4)(DescriptionReader)
# Codes are issued again in time, so a schedule says nothing of a year that is further off than a claim can reach.
_FURTHEST_YEARS = 6


@lru_cache(maxsize=4)
def _shipped(files: PackFiles) -> list[Schedule]:
    from allocator.reference.shipped.schedules import shipped_schedules

    return shipped_schedules(files)


class Library:
    """An immutable view, safe to share between threads. Nothing is read until it is asked for."""

    def __init__(
        self, files: PackFiles, index: StoreIndex, read: ReadBlob, folder: Folder | None = None, stamp: Stamp = None
    ) -> None:
        self._files, self._index, self._read, self._folder, self._stamp = files, index, read, folder, stamp
        self._imported = index.schedules_in_use()
        self._held_mdd = HeldMdd(index.tables_in_use(), read)
        self._schedules: dict[str, list[Schedule]] = {}
        self._mdd: dict[str, DistributorMdd] = {}
        self._in_force = lru_cache(maxsize=16_384)(self._find_in_force)
        self._neighbours = lru_cache(maxsize=16_384)(self._find_neighbours)
        self._remedies = lru_cache(maxsize=16_384)(self._find_remedy)
        self._mirrors = lru_cache(maxsize=1_024)(self._find_mirrors)
        self._snapshots = lru_cache(maxsize=1_024)(self._take_snapshot)

    @classmethod
    def open(cls, files: PackFiles, home: Path | None) -> "Library":
        """With no home, only what the pack ships. Opening writes nothing."""
        return cls(files, StoreIndex(), lambda _: b"") if home is None else cls._of_folder(files, Folder(home))

    @classmethod
    def from_snapshot(cls, files: PackFiles, manifest: bytes, read_blob: ReadBlob) -> "Library":
        """Answers as the original did, for the distributors and dates that the snapshot was taken for."""
        return cls(files, StoreIndex.from_bytes(manifest, "The recorded reference data"), checked(read_blob))

    @classmethod
    def _of_folder(cls, files: PackFiles, folder: Folder) -> "Library":
        # The stamp comes first: an import in between then costs one more refresh, and is never missed.
        stamp = folder.stamp()
        return cls(files, folder.read_index(), folder.read_blob, folder, stamp)

    def refreshed(self) -> "Library":
        """This view if nothing has been imported since, else a new one."""
        if self._folder is None or self._folder.stamp() == self._stamp:
            return self
        return self._of_folder(self._files, self._folder)

    def over(self, index: StoreIndex) -> "Library":
        """A view of an import that is not yet published."""
        return Library(self._files, index, self._read)

    @cached_property
    def catalogue(self) -> Catalogue:
        return read_catalogue(self._files)

    @cached_property
    def distributors(self) -> Distributors:
        return read_distributors(self._files)

    @cached_property
    def transmission(self) -> TransmissionRates:
        return TransmissionRates(self._files, (entry.year for entry in self._index.transmission_in_use().values()))

    def distributor_name(self, id: str) -> str | None:
        known = self.distributors.distributors.get(id)
        return known.name if known else self.mdd_distributors.get(id)

    @cached_property
    def mdd_distributors(self) -> Mapping[str, str]:
        """The name of each distributor that MDD lists, by its id."""
        return {id: name for id, (_, name) in self._held_mdd.distributors.items()}

    def editions(self) -> list[Edition]:
        """Of every schedule in use, by distributor, group and date."""
        return [schedule.edition for schedule in self.all_schedules()]

    def all_schedules(self, distributor: str | None = None) -> list[Schedule]:
        if distributor is not None:
            return list(self._of(distributor))
        return [schedule for id in self._publishers for schedule in self._of(id)]

    @cached_property
    def _publishers(self) -> list[str]:
        return sorted({key[0] for key in self._imported} | {each.edition.distributor for each in _shipped(self._files)})

    def schedules(self, distributor: str, on: date) -> tuple[Schedule, ...]:
        """Those in force, one for each GSP group."""
        return tuple(self._in_force(distributor, on).values())

    def schedule(self, distributor: str, gsp_group: str | None, on: date) -> Schedule | None:
        return self._in_force(distributor, on).get(gsp_group or "")

    def neighbours(self, distributor: str, on: date) -> Mapping[str, tuple[Schedule, ...]]:
        """For each group with no schedule in force: the last before and the next after, of the same structure.

        The nearer charging year comes first, and of two as near the later, which has the codes added since.
        """
        return self._neighbours(distributor, on)

    def mirrors(self, gsp_group: str, on: date) -> list[Schedule]:
        """Every network's schedule for a group and day. Embedded networks publish their host's rates."""
        return self._mirrors(gsp_group, on)

    def _find_mirrors(self, gsp_group: str, on: date) -> list[Schedule]:
        return [found for id in self._publishers if (found := self.schedule(id, gsp_group, on))]

    def schedule_remedy(self, distributor: str, on: date, gsp_group: str | None = None) -> str:
        """How to get the schedule for a day, in whole sentences."""
        return self._remedies(distributor, on, gsp_group)

    def _find_remedy(self, distributor: str, on: date, gsp_group: str | None) -> str:
        from allocator.reference.downloads.sources import schedule_remedy

        return schedule_remedy(self._files, distributor, on, gsp_group)

    def change_dates(self, distributor: str) -> list[date]:
        """Each schedule's first day, the day after its last, and the days on which its Annex 6 rows take effect."""
        days: set[date] = set()
        for schedule in self._of(distributor):
            first, last = schedule.edition.effective_from, schedule.edition.effective_to
            imported = schedule.edition.imported
            amended = self._imported[schedule.edition.key].amendments if imported else schedule_amendments(schedule)
            days.update((first, last + timedelta(days=1)), (day for day in amended if first < day <= last))
        return sorted(days)

    def mdd(self, distributor: str) -> DistributorMdd:
        if distributor not in self._mdd:
            found = DistributorMdd(self._participant(distributor), self._held_mdd, _descriptions(self._files))
            self._mdd.setdefault(distributor, found)
        return self._mdd[distributor]

    def ssc_direction(self, ssc: str) -> str | None:
        return self._held_mdd.ssc_direction(ssc)

    def to_import_again(self, editions: Iterable[Edition]) -> str | None:
        """Advice, where these schedules or MDD were imported by a release that did not read what they say of SSCs."""
        unread = {entry.edition for entry in self._imported.values() if not entry.sscs_read}
        files = list(dict.fromkeys(edition.source for edition in editions if edition in unread))
        names = files if len(files) <= 1 else [counted(len(files), "workbook")]
        if self._held_mdd.ssc_directions_unread:
            names.append(self._held_mdd.entries[SSCS].source)
        if not names:
            return None
        return (
            f"Run `duos import` again on {' and '.join(names)}. An earlier release did not read the SSC details "
            "there, which tell related, export and unmetered MPANs from others."
        )

    @cached_property
    def described_facts(self) -> frozenset[str]:
        """The input facts that the description of an LLFC may reveal. Empty with no MDD."""
        hints = _descriptions(self._files).wording.hints if self._held_mdd.entries else None
        return frozenset(() if hints is None else (Input.GSP_GROUP, Input.BOUNDARY, *(hint.fact for hint in hints)))

    def mdd_tables(self) -> list[MddEntry]:
        """The MDD tables in use, each with its version, file and number of rows."""
        return [entry for _, entry in sorted(self._held_mdd.entries.items())]

    def wording_faults(self) -> list[tuple[str, str]]:
        """What is wrong with the pack's mdd.yaml, examples included, each with its line."""
        return _descriptions(self._files).faults()

    def snapshot(self, distributors: Iterable[str], first: date, last: date) -> Snapshot:
        """The imported data for these distributors. A job that consults an IDNO's host must name the host too."""
        return self._snapshots(frozenset(distributors), first, last)

    @cached_property
    def versions(self) -> tuple[str, ...]:
        """What has been imported, in a few lines for a report."""
        return describe(self._index)

    def _take_snapshot(self, distributors: frozenset[str], first: date, last: date) -> Snapshot:
        participants = {who for id in distributors if (who := self._participant(id))}
        # The neighbours of any day between these two are in force between them, or are neighbours of one of them.
        days = {first, last} - {date.min, date.max}
        ends = (self.neighbours(id, day) for id in distributors for day in days)
        nearby = {each.edition.key for by_group in ends for held in by_group.values() for each in held}
        schedules = [
            entry
            for key, entry in self._imported.items()
            if key in nearby or (entry.edition.effective_from <= last and entry.edition.effective_to >= first)
        ]
        consulted = replace(self._index, schedules=schedules)
        return take_snapshot(consulted, self._read, distributors, participants, date.min, date.max)

    def _participant(self, distributor: str) -> str | None:
        known = self.distributors.distributors.get(distributor)
        return known.participant if known else self._held_mdd.distributors.get(distributor, (None, None))[0]

    def _of(self, distributor: str) -> list[Schedule]:
        if distributor not in self._schedules:
            held = [each for each in _shipped(self._files) if each.edition.distributor == distributor]
            held += [
                unpack_schedule(entry.edition, partial(self._read, entry.blob))
                for key, entry in self._imported.items()
                if key[0] == distributor
            ]
            best = {schedule.edition.key: schedule for schedule in sorted(held, key=_rank)}
            self._schedules.setdefault(distributor, [best[key] for key in sorted(best)])
        return self._schedules[distributor]

    def _find_in_force(self, distributor: str, on: date) -> dict[str, Schedule]:
        held = self._of(distributor)
        current = [each for each in held if each.edition.effective_from <= on <= each.edition.effective_to]
        current.sort(key=lambda schedule: (schedule.edition.gsp_group, _rank(schedule)))
        return {schedule.edition.gsp_group: schedule for schedule in current}

    def _find_neighbours(self, distributor: str, on: date) -> dict[str, tuple[Schedule, ...]]:
        structure, in_force = self.catalogue.structure, self._in_force(distributor, on)
        by_group: dict[str, list[Edition]] = {}
        for edition in (each.edition for each in self._of(distributor)):
            near = abs(april_year(edition.effective_from) - april_year(on)) <= _FURTHEST_YEARS
            if near and edition.gsp_group not in in_force and structure(edition.effective_from) == structure(on):
                by_group.setdefault(edition.gsp_group, []).append(edition)

        def nearest(group: str, editions: list[Edition]) -> tuple[Schedule, ...]:
            after = min((each.effective_from for each in editions if each.effective_from > on), default=None)
            before = max((each.effective_to for each in editions if each.effective_to < on), default=None)
            days = sorted(filter(None, (after, before)), key=lambda day: abs(april_year(day) - april_year(on)))
            return tuple(self._in_force(distributor, day)[group] for day in days)

        return {group: nearest(group, editions) for group, editions in by_group.items()}


def _rank(schedule: Schedule) -> tuple[bool, date, bool]:
    """A final schedule outranks a draft, then a mid-year change what it changes, then an import the pack's own."""
    return not is_draft(schedule.edition), schedule.edition.effective_from, schedule.edition.imported
