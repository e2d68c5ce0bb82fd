"""The sections of one schedule in a rule pack, from its schedule.yaml and its tables."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Literal

from allocator.core.errors import PackError, suggestion
from allocator.core.facts.allocation import Input
from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles
from allocator.engine.placed import placed
from allocator.engine.vocabulary import read_vocabulary
from allocator.reference.catalogue import read_catalogue
from allocator.reference.model import EhvSite, LossFactors, Tariff, TimeBands
from allocator.reference.schedule import Caution
from allocator.reference.shipped.tables import LAYOUTS, PERIODS, ShippedTable, read_losses, read_sites, read_tariffs
from allocator.reference.time_bands.table import read_time_bands

_BANDS = {
    "metered": ("red", "amber", "green"),
    "unmetered": ("black", "yellow", "green", "red", "amber"),
    "ehv": ("super_red", "day", "night"),
    "losses": tuple(PERIODS.values()),
}


class _BandTable(Strict):
    printed_in: str
    doubt: str | None = None
    rows: list[dict[str, str | None]]


class _Doubt(Strict):
    printed_in: str
    problem: str
    table: Literal["tariffs", "sites", "ldno"] | None = None
    doubt_on: str | None = None


class _ScheduleFile(Strict):
    statement: str
    distributor: str
    gsp_group: str
    effective_from: str
    time_bands: dict[str, _BandTable] = {}
    doubts: list[_Doubt] = []


@lru_cache(maxsize=4)
def _boundaries(files: PackFiles) -> tuple[str, ...]:
    boundary = read_vocabulary(files.document("facts.yaml")).get(Input.BOUNDARY)
    if boundary is None or not boundary.values:
        raise PackError(placed("facts.yaml", "LDNO tariffs need the values of the fact 'boundary'."))
    return tuple(boundary.values)


class Sections:
    """Has a method for each of `schedule.SECTIONS` that statements print."""

    def __init__(self, files: PackFiles, folder: str) -> None:
        self._files, self._folder = files, folder
        self._document = files.document(f"{folder}/schedule.yaml")
        self._file = self._document.validate(_ScheduleFile)
        for index, doubt in enumerate(self._file.doubts):
            components = LAYOUTS[doubt.table].components if doubt.table else (None,)
            if doubt.doubt_on not in components:
                problem = "table and doubt_on go together, and name a table and one of its charges."
                raise self._document.fault(("doubts", index), problem)

    def tariffs(self) -> Iterable[Tariff]:
        return read_tariffs(self._table("tariffs"), read_catalogue(self._files))

    def ldno_tariffs(self) -> Iterable[Tariff]:
        return read_tariffs(self._table("ldno"), read_catalogue(self._files), _boundaries(self._files))

    def sites(self) -> Iterable[EhvSite]:
        return read_sites(self._table("sites"))

    def losses(self) -> Iterable[LossFactors]:
        return read_losses(self._table("losses"))

    def time_bands(self) -> dict[str, TimeBands]:
        return {name: self._band_table(name, table) for name, table in self._file.time_bands.items()}

    def warnings(self) -> Iterator[Caution]:
        for index, doubt in enumerate(self._file.doubts):
            place = self._place(doubt.printed_in, "doubts", index)
            yield Caution("doubt" if doubt.doubt_on else "misprint", place, doubt.problem)
        for name, table in self._file.time_bands.items():
            if table.doubt:
                yield Caution("time_bands", self._place(table.printed_in, "time_bands", name), table.doubt)
        for name in LAYOUTS:
            yield from self._table(name).cautions()

    def _table(self, name: str) -> ShippedTable:
        file = f"{self._folder}/{name}.csv"
        doubts = {each.doubt_on: each.problem for each in self._file.doubts if each.table == name and each.doubt_on}
        return ShippedTable(file, self._files.contents.get(file), LAYOUTS[name], doubts)

    def _place(self, printed_in: str, *where: str | int) -> str:
        return f"{printed_in} ({self._document.place(where)})"

    def _band_table(self, name: str, table: _BandTable) -> TimeBands:
        where = ("time_bands", name)
        if name not in _BANDS:
            raise self._document.fault(where, f"unknown table '{name}'. The tables are {', '.join(_BANDS)}.")
        rows = []
        for index, row in enumerate(table.rows):
            at = (*where, "rows", index)
            for key in row:
                if key not in (known := ("when", *_BANDS[name])):
                    hint = suggestion(key, known) or f" The bands are {', '.join(_BANDS[name])}."
                    raise self._document.fault((*at, key), f"unknown band '{key}'.{hint}")
            if not (label := row.get("when")):
                raise self._document.fault(at, "'when' is missing.")
            times = {band: text for band, text in row.items() if band != "when" and text}
            rows.append((label, times, self._document.place(at)))
        # Super red alone covers only part of the day.
        complete = {band for _, times, _ in rows for band in times} != {"super_red"}
        bands = read_time_bands(rows, self._document.place(where), complete)
        place = self._place(table.printed_in, *where)
        if table.doubt:
            return TimeBands(bands.windows, place, (f"{place}: {table.doubt}", *bands.faults))
        if bands.faults:
            raise PackError(f"{bands.faults[0]}. If the statement prints it so, say that under the table's 'doubt'.")
        return TimeBands(bands.windows, place)
