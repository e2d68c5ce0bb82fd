"""A schedule's rows by tariff, LLFC and MPAN."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary, proxy

from allocator.reference.catalogue import Catalogue, TariffId
from allocator.reference.model import EhvSite, LossFactors, Tariff
from allocator.reference.schedule import Edition, Schedule

EHV = TariffId("ehv")
K = TypeVar("K")
V = TypeVar("V")


@dataclass(frozen=True, eq=False)
class Priced:
    """A row of a schedule. Rows hold their rates in dictionaries, so this stands for one wherever a hash is needed."""

    row: Tariff | EhvSite
    # None where the catalogue does not know the printed name.
    id: TariffId | None


class Meaning(NamedTuple):
    """One thing that an LLFC stands for."""

    id: TariffId | None
    name: str
    state: str
    # None unless the schedule in force says so.
    priced: Priced | None = None
    # Of an EHV site's code. Any other has its tariff's.
    direction: str | None = None
    # The other year's schedule that says so, where none is in force.
    borrowed_from: Edition | None = None

    @property
    def source(self) -> str:
        return "schedule" if self.priced else "nearest_schedule" if self.borrowed_from else "mdd"


class TariffIndex:
    def __init__(self, schedule: Schedule, catalogue: Catalogue) -> None:
        self._schedule, self._catalogue = schedule, catalogue

    def tariff(self, id: TariffId) -> Tariff | None:
        return next(iter(self.rows(id)), None)

    def priced(self, id: TariffId) -> Priced | None:
        return next(iter(self._by_id.get(id, ())), None)

    def rows(self, id: TariffId) -> list[Tariff]:
        """Usually one. A tariff that is printed twice has the codes of both rows."""
        return [each.row for each in self._by_id.get(id, ()) if isinstance(each.row, Tariff)]

    def ldno(self, id: TariffId, boundary: str) -> Tariff | None:
        priced = self.priced_ldno(id, boundary)
        return priced.row if priced and isinstance(priced.row, Tariff) else None

    def priced_ldno(self, id: TariffId, boundary: str) -> Priced | None:
        return self._ldno.get((id, boundary))

    def by_llfc(self, code: str) -> tuple[Meaning, ...]:
        return self._codes.get(code, ())

    def losses(self, code: str) -> LossFactors | None:
        """None too where Annex 5 prints the code with different factors."""
        found = self._losses.get(code, [])
        return found[0] if found and all(row.factors == found[0].factors for row in found) else None

    @cached_property
    def listed(self) -> dict[str, list[Priced]]:
        """The rows of Annexes 2 and 6, by MPAN and MSID."""
        return _grouped((id, priced) for site, priced in self._sites for id in dict.fromkeys(site.ids))

    @cached_property
    def _tariffs(self) -> list[tuple[Tariff, Priced]]:
        return [(row, Priced(row, self._catalogue.identify(row.name))) for row in self._schedule.tariffs]

    @cached_property
    def _sites(self) -> list[tuple[EhvSite, Priced]]:
        return [(site, Priced(site, EHV)) for site in self._schedule.sites]

    @cached_property
    def _by_id(self) -> dict[TariffId | None, list[Priced]]:
        return _grouped((priced.id, priced) for _, priced in self._tariffs)

    @cached_property
    def _ldno(self) -> dict[tuple[TariffId | None, str | None], Priced]:
        rows = ((row, self._catalogue.identify(row.name)) for row in reversed(self._schedule.ldno_tariffs))
        return {(id, row.boundary): Priced(row, id) for row, id in rows}

    @cached_property
    def _codes(self) -> dict[str, tuple[Meaning, ...]]:
        found: dict[str, tuple[Meaning, ...]] = {}
        for row, priced in self._tariffs:
            states = dict.fromkeys(row.open_llfcs, "open") | dict.fromkeys(row.closed_llfcs, "closed")
            meanings = {state: Meaning(priced.id, row.name, state, priced) for state in ("open", "closed")}
            for code, state in states.items():
                found[code] = (*found.get(code, ()), meanings[state])
        for site, priced in self._sites:
            if site.llfc:
                meaning = Meaning(EHV, self._catalogue.name(EHV), "open", priced, site.direction)
                found[site.llfc] = (*found.get(site.llfc, ()), meaning)
        return found

    @cached_property
    def _losses(self) -> dict[str, list[LossFactors]]:
        return _grouped((code, row) for row in self._schedule.losses for code in row.llfcs)


def _grouped(pairs: Iterable[tuple[K, V]]) -> dict[K, list[V]]:
    found: dict[K, list[V]] = {}
    for key, value in pairs:
        found.setdefault(key, []).append(value)
    return found


_indexes: WeakKeyDictionary[Schedule, TariffIndex] = WeakKeyDictionary()


def index_of(schedule: Schedule, catalogue: Catalogue) -> TariffIndex:
    index = _indexes.get(schedule)
    # The proxy lets a service forget the schedules that an import has replaced.
    return index or _indexes.setdefault(schedule, TariffIndex(proxy(schedule), catalogue))
