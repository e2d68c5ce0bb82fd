"""What a schedule of charges holds, whether it came from a statement or a workbook."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal


@dataclass(frozen=True)
class Rate:
    """A published figure. `per` is the span that a fixed or capacity charge is for."""

    pence: Decimal
    place: str
    per: Literal["day", "month"] = "day"
    # Set where the publisher's figure cannot be trusted. Nothing is priced on it in silence.
    doubt: str | None = None


# By component: red, amber, green (the three unit columns, whatever a tariff uses them for), super_red,
# day, night, fixed, capacity, exceeded, reactive. A component that the schedule leaves blank is absent.
Rates = Mapping[str, Rate]
TARIFF_RATES = ("red", "amber", "green", "fixed", "capacity", "exceeded", "reactive")
SITE_RATES = ("super_red", "fixed", "capacity", "exceeded")
NOT_BY_THE_KWH = {"fixed": "{}", "capacity": "kVA/{}", "exceeded": "kVA/{}", "reactive": "kVArh"}
Direction = Literal["import", "export"]


def rate_unit(component: str, per: str) -> str:
    return f"p/{NOT_BY_THE_KWH.get(component, 'kWh').format(per)}"


@dataclass(frozen=True)
class Tariff:
    """A row of Annex 1 with its codes from Annex 3, or a row of Annex 4."""

    name: str
    rates: Rates
    place: str
    # In printed order, which lines up across the bands of a kind for some distributors.
    open_llfcs: tuple[str, ...] = ()
    closed_llfcs: tuple[str, ...] = ()
    # Two digits each; empty where the schedule prints none.
    profile_classes: tuple[str, ...] = ()
    # Annex 4 only. `name` then leaves out the "LDNO HV:" in front.
    boundary: str | None = None
    # Why the row's rates cannot be used, where they could not be read.
    unreadable: str | None = None

    def codes(self) -> list[tuple[str, str]]:
        """Each LLFC, and whether it is open or closed."""
        return [(code, "open") for code in self.open_llfcs] + [(code, "closed") for code in self.closed_llfcs]


@dataclass(frozen=True)
class EhvSite:
    """One direction of a row of Annex 2 or Annex 6."""

    name: str
    direction: Direction
    # 13-digit MPAN cores and four-digit MSIDs.
    ids: tuple[str, ...]
    llfc: str | None
    # "0" is no residual, printed as 0, a dash or a blank. None is an export, no band column, or an unreadable cell.
    band: str | None
    rates: Rates
    place: str
    effective_from: date | None = None
    # From Annex 6: overrides Annex 2 from its effective date.
    amended: bool = False
    unreadable: str | None = None


@dataclass(frozen=True)
class LossFactors:
    """A row of Annex 5: a factor for each named period."""

    name: str
    llfcs: tuple[str, ...]
    factors: Mapping[str, Decimal]
    place: str


SscMeaning = Literal["off_peak", "generation", "unmetered", "ordinary"]


@dataclass(frozen=True)
class SscDecode:
    """What a workbook's SSC look-up says of one Standard Settlement Configuration."""

    description: str
    # Each different decode on the SSC's rows.
    printed: tuple[str, ...]
    # None where they disagree, or name no kind of tariff.
    meaning: SscMeaning | None
    place: str


@dataclass(frozen=True)
class Window:
    """When a band applies, in UK clock time."""

    band: str
    # Monday is 0. Bank holidays count as weekdays.
    weekdays: frozenset[int]
    # Each (month, day) of the year on which it applies.
    days: frozenset[tuple[int, int]]
    # Half hours of the clock day, 0 to 47.
    half_hours: frozenset[int]


@dataclass(frozen=True)
class TimeBands:
    """One table of time bands: metered, unmetered, ehv or losses."""

    windows: tuple[Window, ...]
    place: str
    # Gaps, overlaps, placeholders and contradictions. A table with any is never priced on in silence.
    faults: tuple[str, ...] = ()
