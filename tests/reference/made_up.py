"""Made-up schedules and MDD tables, for distributor 22 (SWEB) unless told otherwise."""

from datetime import date
from decimal import Decimal

from allocator.engine.files import PackFiles
from allocator.reference.library import Library
from allocator.reference.model import EhvSite, LossFactors, Rate, Tariff, TimeBands, Window
from allocator.reference.schedule import Caution, Edition, Schedule
from allocator.reference.store.adding import Store

PACK = PackFiles.shipped()
ON = date(2025, 6, 1)


def schedule(
    fixed="1.50", *, distributor="22", group="_L", year=2025, month=4, source="charges.xlsx", status="Final", sscs=None
):
    rates = {"fixed": Rate(Decimal(fixed), "Annex 1!G14"), "red": Rate(Decimal("-0.010"), "Annex 1!D14", doubt="sign")}
    window = Window("red", frozenset({0, 1}), frozenset({(1, 31), (2, 29)}), frozenset({32, 33}))
    sections = {
        "tariffs": [Tariff("LV Site Specific Band 1", rates, "Annex 1!A14", ("L01", "1E1"), ("099",), ("00",))],
        "ldno_tariffs": [Tariff("Unmetered Supplies", {}, "Annex 4!A9", boundary="HV", unreadable="TBC")],
        "sites": [EhvSite("Mill £", "import", ("0042",), None, "2", rates, "Annex 6!A7", date(year, 11, 3), True)],
        "losses": [LossFactors("LV", ("L01",), {"Period 1": Decimal("1.080")}, "Annex 5!A3")],
        "time_bands": {"metered": TimeBands((window,), "Annex 1!A5", ("a gap",))},
        "tnuos_bands": {"LV Site Specific Band 1": "LV1"},
        "ehv_residuals": None,
        "band_limits": {"lv": ((Decimal(80), "Bands!B5"),)},
        "warnings": [Caution("placeholder", "Annex 4!B9", "TBC")],
        "sscs": sscs,
    }
    edition = Edition(distributor, group, date(year, month, 1), date(year + 1, 3, 31), source, status, imported=True)
    return Schedule(edition, sections.__getitem__)


def _dates(tag):
    return f"Effective From Settlement Date ({tag}),Effective To Settlement Date ({tag})"


_WHO, _MTC = "Market Participant ID", "Meter Timeswitch Class ID"
_LLFC, _SSC = "Line Loss Factor Class ID", "Standard Settlement Configuration ID"
HEADERS = {
    "llfcs": f"{_WHO},{_LLFC},Line Loss Factor Class Description,MS Specific LLF Class Indicator,{_dates('LLFC')}",
    "mtcs": f"{_MTC},{_dates('MTC')}",
    "areas": f"{_WHO},{_MTC},{_dates('MTCPA')}",
    "sscs": f"{_SSC},{_dates('SSC')}",
    "pairs": f"{_WHO},{_MTC},{_SSC},{_dates('VMTCSC')}",
    "half_hourly": f"{_WHO},{_MTC},{_LLFC},{_dates('VMTCLC')}",
    "triples": f"{_WHO},{_MTC},{_SSC},{_LLFC},{_dates('VMTCLSC')}",
    "whole": f"{_WHO},Profile Class ID,{_MTC},{_SSC},{_LLFC},Preserved Tariff Indicator,{_dates('VMTCLSPC')}",
    "roles": f"{_WHO},Market Participant Role Code,Address 1,Distributor Short Code,"
    "Effective From Date (MPR),Effective To Date (MPR)",
}


def table(kind, *rows):
    return "\n".join((HEADERS[kind], *rows, "")).encode()


def library_with(home, version=400, **tables):
    for kind, rows in tables.items():
        Store(home).add_mdd(f"{kind}_{version}.csv", table(kind, *rows))
    return Library.open(PACK, home)


def write_fixture(home):
    """How store-format-1 was made. It stays as it is; a new format gets a new folder."""
    Store(home).add_schedule(schedule("1.00", source="first.xlsx"), "a" * 64)
    Store(home).add_schedule(schedule(), "b" * 64)
    library_with(
        home,
        llfcs=["SWEB,L01,LV Site Specific Band 1,A,01/04/2021,"],
        whole=["SWEB,3,801,393,L01,T,01/04/2021,"],
        roles=["MADE,R,Made Up Networks,61,01/04/2021,"],
    )


def bands_at(table, day, half_hour):
    return {
        window.band
        for window in table.windows
        if half_hour in window.half_hours and day.weekday() in window.weekdays and (day.month, day.day) in window.days
    }
