"""A schedule's sections as plain rows. `source` is where a row was printed, and `note` any doubt about it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from allocator.reference.model import SITE_RATES, TARIFF_RATES, EhvSite, Tariff
from allocator.reference.schedule import Schedule
from allocator.reference.time_bands.table import describe_parts

Row = dict[str, object]

_UNDECODED = "An SSC has no decode where its rows disagree or name no kind of tariff."


@dataclass(frozen=True)
class Section:
    # Always given. A row may have more, such as the day and night rates of older statements.
    columns: tuple[str, ...]
    rows: Callable[[Schedule], Iterable[Row]]


def _priced(row: Tariff | EhvSite) -> Row:
    """A charge by the month has a column of its own, so that it is never read as one by the day."""
    doubts = dict.fromkeys(filter(None, (row.unreadable, *(rate.doubt for rate in row.rates.values()))))
    return {
        **{name if rate.per == "day" else f"{name}_a_month": rate.pence for name, rate in row.rates.items()},
        "source": row.place,
        "note": " ".join(doubts) or None,
    }


def _tariffs(schedule: Schedule) -> Iterator[Row]:
    for tariff in schedule.tariffs:
        for code, status in tariff.codes() or [("", "open")]:
            yield {"tariff": tariff.name, "llfc": code or None, "status": status, **_priced(tariff)}


def _ldno(schedule: Schedule) -> Iterator[Row]:
    for tariff in schedule.ldno_tariffs:
        yield {"boundary": tariff.boundary, "tariff": tariff.name, **_priced(tariff)}


def _sites(schedule: Schedule) -> Iterator[Row]:
    for site in schedule.sites:
        for id in site.ids or (None,):
            yield {
                "site": site.name,
                "direction": site.direction,
                "id": id,
                "llfc": site.llfc,
                "band": site.band,
                "annex": "6" if site.amended else "2",
                "effective_from": site.effective_from,
                **_priced(site),
            }


def _time_bands(schedule: Schedule) -> Iterator[Row]:
    for name, table in schedule.time_bands.items():
        about: Row = {"table": name, "source": table.place, "note": "; ".join(table.faults) or None}
        for window in table.windows:
            times, days, months = describe_parts(window)
            yield {"band": window.band, "days": days, "months": months, "times": times, **about}
        if table.faults and not table.windows:
            yield about


def _losses(schedule: Schedule) -> Iterator[Row]:
    for row in schedule.losses:
        factors = {period.lower().replace(" ", "_"): factor for period, factor in row.factors.items()}
        yield {"name": row.name, "llfcs": " ".join(row.llfcs) or None, **factors, "source": row.place}


def _limits(schedule: Schedule) -> Iterator[Row]:
    for group, limits in schedule.band_limits.items():
        unit = "kWh a year" if group == "no_mic" else "kVA"
        for band, (limit, place) in enumerate(limits, 1):
            yield {"group": group, "band": str(band), "upper_limit": limit, "unit": unit, "source": place}


def _tnuos(schedule: Schedule) -> Iterator[Row]:
    return ({"tariff": tariff, "tnuos_band": band} for tariff, band in schedule.tnuos_bands.items())


def _sscs(schedule: Schedule) -> Iterator[Row]:
    for ssc, decode in (schedule.sscs or {}).items():
        yield {
            "ssc": ssc,
            "description": decode.description or None,
            "printed": "; ".join(filter(None, decode.printed)) or None,
            "decode": decode.meaning,
            "source": decode.place,
            "note": None if decode.meaning else _UNDECODED,
        }


def _figures(schedule: Schedule) -> Iterator[Row]:
    """Every rate on a row of its own, with its cell."""
    rows: list[tuple[str, str, Tariff | EhvSite]] = [("tariffs", row.name, row) for row in schedule.tariffs]
    rows += [("ldno", f"LDNO {row.boundary}: {row.name}", row) for row in schedule.ldno_tariffs]
    rows += [("sites", " ".join((row.name, row.direction, *row.ids[:1])).strip(), row) for row in schedule.sites]
    for section, item, row in rows:
        for component, rate in row.rates.items():
            yield {
                "section": section,
                "item": item,
                "component": component if rate.per == "day" else f"{component}_a_month",
                "pence": rate.pence,
                "source": rate.place,
                "note": rate.doubt or row.unreadable,
            }


SECTIONS = {
    "tariffs": Section(("tariff", "llfc", "status", *TARIFF_RATES), _tariffs),
    "ldno": Section(("boundary", "tariff", *TARIFF_RATES), _ldno),
    "sites": Section(("site", "direction", "id", "llfc", "band", "annex", "effective_from", *SITE_RATES), _sites),
    "time-bands": Section(("table", "band", "days", "months", "times"), _time_bands),
    "losses": Section(("name", "llfcs", "period_1", "period_2", "period_3", "period_4"), _losses),
    "limits": Section(("group", "band", "upper_limit", "unit"), _limits),
    "tnuos": Section(("tariff", "tnuos_band"), _tnuos),
    "sscs": Section(("ssc", "description", "printed", "decode"), _sscs),
    "figures": Section(("section", "item", "component", "pence", "source", "note"), _figures),
}
