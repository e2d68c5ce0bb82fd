"""The kinds of tariff, and what a printed tariff name stands for."""

import re
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from pydantic import Field

from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles

NO_RESIDUAL = "0"
BANDS = ("1", "2", "3", "4")


class Kind(Strict):
    name: str
    also: tuple[str, ...] = ()
    # By structure, where it was printed otherwise.
    named: dict[str, str] = {}
    bands: str | None = None
    tnuos: str | None = None
    units: Literal["time_bands", "unmetered_bands", "registers", "single", "site"]
    implies: dict[str, str]


class Structure(Strict):
    """A set of tariffs, which lasts until the next begins."""

    first: date = Field(alias="from")
    kinds: frozenset[str]


class _TariffsFile(Strict):
    structures: dict[str, Structure] = {}
    kinds: dict[str, Kind]


class TariffId(NamedTuple):
    """One tariff, whatever a schedule calls it. `band` is "0" for No Residual and None for an unbanded kind."""

    kind: str
    band: str | None = None


class Catalogue:
    def __init__(self, files: PackFiles) -> None:
        file = files.document("tariffs.yaml").validate(_TariffsFile)
        self.kinds = file.kinds
        # A pack from the first release lists none.
        self._structures: dict[str, Structure] = file.structures or read_catalogue(PackFiles.shipped())._structures
        self.tariffs = [
            TariffId(id, band)
            for id, kind in self.kinds.items()
            for band in ((NO_RESIDUAL, *BANDS) if kind.bands else (None,))
        ]
        self._by_name = {
            _plain(_with_band(name, tariff.band)): tariff
            for tariff in self.tariffs
            for name in (self.kinds[tariff.kind].name, *self.kinds[tariff.kind].also)
        }

    def identify(self, printed: str) -> TariffId | None:
        """The tariff that a schedule means by a name, without any "LDNO HV:" in front."""
        return self._by_name.get(_plain(printed))

    def name(self, tariff: TariffId, on: date | None = None) -> str:
        kind = self.kinds[tariff.kind]
        return _with_band(kind.named.get((on and self.structure(on)) or "", kind.name), tariff.band)

    def structure(self, on: date) -> str | None:
        """The name of the set of tariffs in use on a day. None before the first."""
        begun = [(each.first, name) for name, each in self._structures.items() if each.first <= on]
        return max(begun)[1] if begun else None

    def in_use(self, kind: str, on: date) -> bool:
        """A kind that no structure lists, such as a user's own, is always in use."""
        among = [name for name, each in self._structures.items() if kind in each.kinds]
        return not among or self.structure(on) in among


# Workspaces on one pack share what is read from it.
read_catalogue = lru_cache(maxsize=4)(Catalogue)


def _with_band(name: str, band: str | None) -> str:
    if band is None:
        return name
    return f"{name} No Residual" if band == NO_RESIDUAL else f"{name} Band {band}"


def _plain(name: str) -> str:
    spelt_out = re.sub(r"\b([lh]v)s\b", r"\1 sub", name.lower())
    return re.sub(r"\bor\s+ct\b|\bwith\s+residual(?=\s+band)|[^a-z0-9]", "", spelt_out)
