"""What changed between two schedules. Each is flattened to its figures, which are then compared."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from allocator.reference.catalogue import Catalogue
from allocator.reference.model import EhvSite, Tariff, TimeBands, Window
from allocator.reference.schedule import Schedule
from allocator.reference.time_bands.table import describe, differences

SECTIONS = ("tariffs", "llfcs", "time-bands", "limits", "tnuos", "sites", "ldno", "losses")
_LOST = "rates"

Value = Decimal | str
# By item, then by field.
Figures = dict[str, dict[str, Value]]


@dataclass(frozen=True)
class ScheduleChange:
    """`before` or `after` is None where that schedule has nothing."""

    section: str
    item: str
    field: str
    before: Value | None
    after: Value | None

    @property
    def difference(self) -> Decimal | None:
        if isinstance(self.before, str) or isinstance(self.after, str):
            return None
        return (self.after or Decimal(0)) - (self.before or Decimal(0))

    @property
    def percent(self) -> Decimal | None:
        if self.difference is None or not isinstance(self.before, Decimal) or not self.before:
            return None
        return round(100 * self.difference / self.before, 1)


def diff_schedules(before: Schedule, after: Schedule, catalogue: Catalogue) -> list[ScheduleChange]:
    def name(printed: str) -> str:
        """One name for a tariff in both years."""
        id = catalogue.identify(printed)
        return catalogue.name(id) if id else printed

    flatteners: dict[str, Callable[[Schedule], Figures]] = {
        "tariffs": lambda schedule: _tariffs(schedule.tariffs, name),
        "llfcs": lambda schedule: _llfcs(schedule.tariffs, name),
        "limits": lambda schedule: {
            group: {f"band {band}": limit for band, (limit, _) in enumerate(limits, 1)}
            for group, limits in schedule.band_limits.items()
        },
        "tnuos": lambda schedule: {name(tariff): {"band": band} for tariff, band in schedule.tnuos_bands.items()},
        "sites": lambda schedule: _sites(schedule.sites),
        "ldno": lambda schedule: _tariffs(schedule.ldno_tariffs, name),
        "losses": lambda schedule: {row.name: dict(row.factors) for row in schedule.losses},
    }
    changes = list(_time_bands(before, after))
    for section, flatten in flatteners.items():
        changes += _compare(section, flatten(before), flatten(after))
    return changes


def _compare(section: str, before: Figures, after: Figures) -> Iterator[ScheduleChange]:
    for item in dict.fromkeys((*after, *before)):
        if item not in before or item not in after:
            was, now = (_summary(side[item]) if item in side else None for side in (before, after))
            yield ScheduleChange(section, item, "added" if now else "removed", was, now)
            continue
        for field in dict.fromkeys(field for field in (*after[item], *before[item]) if field != _LOST):
            old, new = (side[item].get(field, side[item].get(_LOST)) for side in (before, after))
            # A blank and a zero are both no charge.
            if (old or None) != (new or None):
                yield ScheduleChange(section, item, field, old, new)


def _summary(fields: dict[str, Value]) -> str:
    return ", ".join(f"{field} {value}" for field, value in fields.items() if value) or "no charge"


def _tariffs(tariffs: Iterable[Tariff], name: Callable[[str], str]) -> Figures:
    return {
        (f"LDNO {tariff.boundary}: " if tariff.boundary else "") + name(tariff.name): {
            **_rates(tariff),
            "profile classes": " ".join(tariff.profile_classes),
        }
        for tariff in tariffs
    }


def _rates(row: Tariff | EhvSite) -> dict[str, Value]:
    """In a row with a cell that could not be read, a missing rate may not mean no charge."""
    lost: dict[str, Value] = {_LOST: "unreadable"} if row.unreadable else {}
    return lost | {name: each.pence for name, each in row.rates.items()}


def _llfcs(tariffs: Iterable[Tariff], name: Callable[[str], str]) -> Figures:
    rows = defaultdict(list)
    for tariff in tariffs:
        for code, status in tariff.codes():
            rows[code].append((name(tariff.name), status))
    return {
        code: {"tariff": " and ".join(tariff for tariff, _ in rows[code]), "status": rows[code][0][1]}
        for code in sorted(rows)
    }


def _sites(sites: Iterable[EhvSite]) -> Figures:
    """By MPAN or MSID, since names change from year to year. Annex 6 has the last word."""
    return {
        f"{id} {site.direction}": {"llfc": site.llfc or "", "band": site.band or "", **_rates(site)}
        for site in sorted(sites, key=lambda site: (site.amended, str(site.effective_from or "")))
        for id in site.ids or (f"LLFC {site.llfc}",)
    }


def _time_bands(before: Schedule, after: Schedule) -> Iterator[ScheduleChange]:
    """By what the tables mean, so that new wording is no change."""
    blank = TimeBands((), "")
    for table in dict.fromkeys((*after.time_bands, *before.time_bands)):
        old, new = before.time_bands.get(table, blank), after.time_bands.get(table, blank)
        for band in dict.fromkeys(window.band for window in (*differences(new, old), *differences(old, new))):
            yield ScheduleChange("time-bands", table, band, _times(old.windows, band), _times(new.windows, band))


def _times(windows: Iterable[Window], band: str) -> str | None:
    return "; ".join(describe(window) for window in windows if window.band == band) or None
