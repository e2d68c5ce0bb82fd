"""One distributor's charges in one GSP group for one charging year."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, get_origin, get_type_hints

from allocator.reference.model import EhvSite, LossFactors, SscDecode, Tariff, TimeBands
from allocator.reference.residuals import BandResidual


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

    @property
    def key(self) -> tuple[str, str, date]:
        """What the revisions of one schedule have in common."""
        return self.distributor, self.gsp_group, self.effective_from


@dataclass(frozen=True)
class Caution:
    """A publisher's mistake, or a doubt about what was printed."""

    kind: str
    place: str
    problem: str


class Schedule:
    """Each section is read on first use, since most jobs need few of them. The store keeps them in this order."""

    tariffs: tuple[Tariff, ...]
    ldno_tariffs: tuple[Tariff, ...]
    sites: tuple[EhvSite, ...]
    losses: tuple[LossFactors, ...]
    # By table: metered (red, amber, green), unmetered (black, yellow, green; in 2010 red, amber, green),
    # ehv (super_red; in 2010 day, night) and losses (the periods' names). One that is not printed is absent.
    time_bands: Mapping[str, TimeBands]
    # The TNUoS band of each printed tariff name, where the schedule gives them.
    tnuos_bands: Mapping[str, str]
    # For each band group (no_mic, lv, hv, ehv), the printed upper limits of Bands 1 to 3, each with its place.
    band_limits: Mapping[str, tuple[tuple[Decimal, str], ...]]
    warnings: tuple[Caution, ...]
    # By four-digit SSC. None where the workbook was imported by a release that did not read them.
    sscs: Mapping[str, SscDecode] | None
    # By EHV band, where the bands sheet prints them. None where a release that did not read them imported it.
    ehv_residuals: Mapping[str, BandResidual] | None

    def __init__(self, edition: Edition, read_section: Callable[[str], Any]) -> None:
        self.edition = edition
        self._read = read_section

    # Hidden from mypy, which would otherwise take any misspelling for a section.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in SECTIONS:
                raise AttributeError(name)
            content = self._read(name)
            return vars(self).setdefault(name, tuple(content) if get_origin(SECTIONS[name]) is tuple else content)


# The type of each section, by its name.
SECTIONS = get_type_hints(Schedule)
