"""The imported data behind a decision, in a form that can be recorded and opened on another machine."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from allocator.core.days import charging_year_name
from allocator.core.words import counted
from allocator.reference.mdd.tables import NATIONAL
from allocator.reference.store.index import StoreError, StoreIndex, digest_of

ReadBlob = Callable[[str], bytes]


@dataclass(frozen=True, eq=False)
class Snapshot:
    """`digest` is the manifest's SHA-256. The manifest names each blob by its own, so it stands for them all."""

    manifest: bytes
    digest: str
    blobs: Mapping[str, Callable[[], bytes]]
    # For reports: see `describe`.
    versions: tuple[str, ...]


def take_snapshot(
    index: StoreIndex,
    read: ReadBlob,
    distributors: Collection[str],
    participants: Collection[str],
    first: date,
    last: date,
) -> Snapshot:
    # Without the time of import, the same data gives the same digest on every machine.
    held = [entry for key, entry in sorted(index.schedules_in_use().items()) if key[0] in distributors]
    current = [entry for entry in held if entry.edition.effective_from <= last and entry.edition.effective_to >= first]
    schedules = [replace(entry, imported_at="") for entry in current]
    wanted = {NATIONAL, *participants}
    tables = [
        replace(entry, imported_at="", parts={who: blob for who, blob in entry.parts.items() if who in wanted})
        for _, entry in sorted(index.tables_in_use().items())
    ]
    rates = [replace(entry, imported_at="") for _, entry in sorted(index.transmission_in_use().items())]
    chosen = StoreIndex(schedules, tables, rates)
    manifest = chosen.to_bytes()
    digests = [entry.blob for entry in schedules] + [blob for entry in tables for blob in entry.parts.values()]
    return Snapshot(manifest, digest_of(manifest), {each: partial(read, each) for each in digests}, describe(chosen))


def checked(read: ReadBlob) -> ReadBlob:
    def read_and_check(digest: str) -> bytes:
        content = read(digest)
        if digest_of(content) != digest:
            raise StoreError(f"The recorded reference data {digest} has been altered.")
        return content

    return read_and_check


def describe(index: StoreIndex) -> tuple[str, ...]:
    """A line for each distributor with imported schedules, and one for each version of MDD."""
    years: dict[str, list[str]] = {}
    for distributor, _, start in sorted(index.schedules_in_use()):
        years.setdefault(distributor, []).append(charging_year_name(start))
    lines = [
        f"Distributor {distributor}: {counted(len(held), 'imported schedule')}, {', '.join(sorted(set(held)))}"
        for distributor, held in years.items()
    ]
    lines += [entry.year.source for _, entry in sorted(index.transmission_in_use().items())]
    tables: dict[str, list[str]] = {}
    for name, entry in sorted(index.tables_in_use().items()):
        version = "of unknown version" if entry.version is None else f"version {entry.version}"
        tables.setdefault(version, []).append(f"{name} (extract)" if entry.extract else name)
    return (*lines, *(f"MDD {version}: {', '.join(names)}" for version, names in sorted(tables.items())))
