"""One distributor's charges in one GSP group for one charging year."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, cast

from allocator.reference.model import EhvSite, LossFactors, SscDecode, Tariff, TimeBands

SECTIONS = (
    *("tariffs", "ldno_tariffs", "sites", "losses", "time_bands", "tnuos_bands", "band_limits", "warnings"),
    "sscs",
)


@dataclass(frozen=True)
class Edition:
    """Which schedule this is, and where it came from."""

    distributor: str
    gsp_group: str
    effective_from: date
    # The last day on which it holds.
    effective_to: date
    # The statement's published name, or the workbook's file name.
    source: str
    status: str = "Final"
    imported: bool = False


@dataclass(frozen=True)
class Caution:
    """A publisher's mistake, or a doubt about what was printed."""

    kind: str
    place: str
    problem: str


class Schedule:
    """Each of SECTIONS is read on first use, since most jobs need few of them."""

    def __init__(self, edition: Edition, read_section: Callable[[str], Any]) -> None:
        self.edition = edition
        self._read = read_section

    @cached_property
    def tariffs(self) -> tuple[Tariff, ...]:
        return tuple(self._read("tariffs"))

    @cached_property
    def ldno_tariffs(self) -> tuple[Tariff, ...]:
        return tuple(self._read("ldno_tariffs"))

    @cached_property
    def sites(self) -> tuple[EhvSite, ...]:
        return tuple(self._read("sites"))

    @cached_property
    def losses(self) -> tuple[LossFactors, ...]:
        return tuple(self._read("losses"))

    @cached_property
    def time_bands(self) -> Mapping[str, TimeBands]:
        """By table: metered (red, amber, green), unmetered (black, yellow, green; in 2010 red, amber, green),
        ehv (super_red; in 2010 day, night) and losses (the periods' names). One that is not printed is absent."""
        return cast(Mapping[str, TimeBands], self._read("time_bands"))

    @cached_property
    def tnuos_bands(self) -> Mapping[str, str]:
        """The TNUoS band of each printed tariff name, where the schedule gives them."""
        return cast(Mapping[str, str], self._read("tnuos_bands"))

    @cached_property
    def band_limits(self) -> Mapping[str, tuple[tuple[Decimal, str], ...]]:
        """For each band group (no_mic, lv, hv, ehv), the printed upper limits of Bands 1 to 3, each with its place."""
        return cast(Mapping[str, tuple[tuple[Decimal, str], ...]], self._read("band_limits"))

    @cached_property
    def sscs(self) -> Mapping[str, SscDecode] | None:
        """By four-digit SSC. None where the workbook was imported by a release that did not read them."""
        return cast(Mapping[str, SscDecode] | None, self._read("sscs"))

    @cached_property
    def warnings(self) -> tuple[Caution, ...]:
        return tuple(self._read("warnings"))
