"""The shipped figures, against the statements' texts and against themselves.

The texts are read here by their column headings, with none of the product's code for figures.
"""

import re
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest

from allocator.engine.files import PackFiles
from allocator.reference.llfc_lists import parse_llfcs, parse_profile_classes
from allocator.reference.shipped.schedules import shipped_schedules
from tests.mpans import with_check_digit
from tests.reference.made_up import bands_at

SCHEDULES = {
    f"{each.edition.distributor}{each.edition.gsp_group}_{each.edition.effective_from.year}": each
    for each in shipped_schedules(PackFiles.shipped())
}
TEXTS = {
    "17_P_2025": "shepd-2025",
    "17_P_2010": "shepd-2010",
    "18_N_2017": "spd-2017",
    **{f"20_{group}_2025": "sepd-embedded-2025" for group in "ABCDEFGJKLM"},
}
each_schedule = pytest.mark.parametrize("key", TEXTS)

# The first that matches a heading names its component.
HEADINGS = {
    "super_red": "super red",
    "reactive": "reactive",
    "exceeded": "exce(ss|eded)",
    "capacity": "capacity",
    "fixed": "fixed",
    "red": "red/black|unrestricted|unit charge 1",
    "amber": "amber|unit charge 2",
    "green": "green",
    "day": "^day",
    "night": "^night",
}
FIGURE = re.compile(r"[-(]?[\d,]+\.\d+\)?")


def printed_rows(shared, key):
    """Each row with a figure in it, as (annex or table, its headings, its cells)."""
    part, group, headings = "", None, []
    lines = (shared / "statements" / f"{TEXTS[key]}.txt").read_text(encoding="utf-8").splitlines()
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        cells = [cell.strip() for cell in line.split("\t")]
        if title := re.match(r"\W*((?:Annex|Table) \w+) ?[-–]", line):
            part, headings = title[1], []
            named = re.search(r"GSP Group _?([A-Z])", line + following)
            group = named and named[1]
        elif any(re.match(r"(Import )?[Ff]ixed charge|Red or|Period 1$", cell) for cell in cells[1:]):
            headings = [cell.lower() for cell in cells]
        elif headings and group in (None, key[3]) and any(FIGURE.fullmatch(cell) for cell in cells[1:]):
            yield part, headings, cells


def printed_rates(headings, cells, direction=""):
    rates = {}
    for heading, cell in zip(headings, cells, strict=True):
        if FIGURE.fullmatch(cell) and heading.startswith(direction):
            component = next(name for name, pattern in HEADINGS.items() if re.search(pattern, heading))
            figure = Decimal(cell.replace(",", "").replace("(", "-").rstrip(")"))
            rates[component] = str(figure * 100 if "£" in heading else figure)
    return rates


def held_rates(row):
    return {component: str(rate.pence) for component, rate in row.rates.items()}


def tariff_rates(headings, cells):
    """A night rate is held in the second unit column."""
    return {{"night": "amber"}.get(name, name): pence for name, pence in printed_rates(headings, cells).items()}


def under(pattern, headings, cells):
    return next((cell for heading, cell in zip(headings, cells, strict=True) if re.match(pattern, heading)), "")


def test_the_pack_holds_each_statement_for_one_charging_year():
    assert set(SCHEDULES) == set(TEXTS)
    for key, schedule in SCHEDULES.items():
        year = int(key[-4:])
        assert schedule.edition.effective_from == date(year, 4, 1)
        assert schedule.edition.effective_to == date(year + 1, 3, 31)


@each_schedule
def test_every_tariff_is_held_as_printed(shared, key):
    parts = {"Annex 1", *(f"Table {number}" for number in ("1", "2", "3", "4", "6", "7a", "7b", "8a"))}
    if key == "17_P_2025":
        parts.add("Annex 3")
    held = {re.sub(r"\W", "", tariff.name.lower()): tariff for tariff in SCHEDULES[key].tariffs}
    opened, closed = {}, {}
    for part, headings, cells in printed_rows(shared, key):
        if part not in parts:
            continue
        name = re.sub(r"\W", "", cells[0].lower())
        assert held_rates(held[name]) == tariff_rates(headings, cells), cells
        assert held[name].profile_classes == parse_profile_classes(under("pcs|profile", headings, cells))
        codes = parse_llfcs(under("open|llfc", headings, cells).replace("KAO", "KA0"))
        if part.startswith("Table 7"):
            closed[name] = codes
        elif part == "Annex 3":
            assert held[name].closed_llfcs == parse_llfcs(cells[1])
        else:
            assert held[name].name == cells[0]
            opened[name], closed[name] = codes, parse_llfcs(under("closed", headings, cells))
    if key == "18_N_2017":
        closed["hvmediumnondomestic"] = ("401",)
        assert held_rates(held["hvmediumnondomestic"]) == {"red": "0.990", "amber": "0.044", "fixed": "138.08"}
    assert {name: tariff.closed_llfcs for name, tariff in held.items()} == closed
    for name, tariff in held.items():
        assert tariff.open_llfcs == tuple(code for code in opened.get(name, ()) if code not in closed[name])


@each_schedule
def test_every_ldno_tariff_is_held_as_printed_or_says_why_not(shared, key):
    prefixes = {"Annex 4": "", "Table 9": "LDNO LV: ", "Table 10": "LDNO LV: "}
    prefixes |= {"Table 11": "LDNO HV: ", "Table 12": "LDNO HV: "}
    held = {f"LDNO {tariff.boundary}: {tariff.name}": tariff for tariff in SCHEDULES[key].ldno_tariffs}
    seen, departures = set(), 0
    for part, headings, cells in printed_rows(shared, key):
        if part not in prefixes or not re.match(r"LDNO \S+: ", name := prefixes[part] + cells[0]):
            continue
        if len(cells) == len(headings) - 1:  # SP Distribution's later pages have no billing identifier
            cells.insert(1, "")
        seen.add(name)
        tariff, printed = held[name], tariff_rates(headings, cells)
        if held_rates(tariff) != printed:
            departures += 1
            assert held_rates(tariff).items() < printed.items()
            assert tariff.unreadable or (tariff.rates and all(rate.doubt for rate in tariff.rates.values()))
    assert seen == set(held)
    assert departures == (6 if key == "18_N_2017" else 0)


def printed_sites(shared, key):
    for part, headings, cells in printed_rows(shared, key):
        if part == "Table 5":
            yield "import", (cells[1],), printed_rates(headings, cells)
        elif part == "Table 8b":
            yield "export", (), printed_rates(headings, cells)
        elif part == "Annex 2":
            if len(cells) == len(headings) - 1:  # one of SP Distribution's pages has no import super red column
                cells.insert(headings.index("name") + 1, "")
            for direction in ("import", "export"):
                at = headings.index(f"{direction} mpans/msids")
                codes = tuple(dict.fromkeys(re.findall(r"\d+", f"{cells[at - 1]} {cells[at]}")))
                charges = [(heading, cell) for heading, cell in zip(headings, cells, strict=True) if "(p/" in heading]
                rates = printed_rates(*zip(*charges, strict=True), direction)
                if codes or rates:
                    yield direction, codes, rates


@each_schedule
def test_every_ehv_site_is_held_as_printed_or_says_why_not(shared, key):
    def entry(direction, codes, rates):
        return direction, codes, frozenset(rates.items())

    printed = Counter(entry(*site) for site in printed_sites(shared, key))
    if key == "17_P_2010":  # MSID 8689 is printed twice
        printed = Counter(set(printed))
    for site in SCHEDULES[key].sites:
        held = entry(site.direction, (*filter(None, [site.llfc]), *site.ids), held_rates(site))
        if printed[held]:
            printed[held] -= 1
        else:
            assert key == "18_N_2017" and site.unreadable and not site.rates, site
    left_out = {codes[0] for _, codes, _ in +printed if codes}
    garbled = {"8183", "850", "851", "650", "222", "673", "876", "676", "310", "312", "313", "04"}
    assert left_out == (garbled if key == "18_N_2017" else set())


@pytest.mark.parametrize("key", ["17_P_2025", "20_A_2025", "20_F_2025", "20_J_2025"])
def test_ehv_residual_bands_are_as_printed(shared, key):
    rows = [(headings, cells) for part, headings, cells in printed_rows(shared, key) if part == "Annex 2"]
    printed = [under("residual", headings, cells).strip("-") or "0" for headings, cells in rows if cells[0]]
    assert printed and [site.band for site in SCHEDULES[key].sites if site.direction == "import"] == printed


@each_schedule
def test_loss_factors_are_as_printed(shared, key):
    rows = [
        (headings, cells)
        for part, headings, cells in printed_rows(shared, key)
        if part in ("Annex 5", "Table 14", "Table 15a", "Table 15b")
    ]
    assert bool(rows) == (key != "17_P_2025")
    for (headings, cells), held in zip(rows, SCHEDULES[key].losses, strict=True):
        periods = [heading.title() for heading in headings if heading.startswith("period")]
        printed = {period: cell.replace(",", ".") for period, cell in zip(periods, cells[1:], strict=False)}
        assert {period: str(factor) for period, factor in held.factors.items()} == printed
        codes = cells[len(periods) + 1].replace(" ", "").replace("M30-34", "M30-M34")
        codes = re.sub(r"\b([A-Z]A)O?-", r"\g<1>0-", codes)
        assert held.llfcs == (() if re.search("MSID|TBC", codes) else parse_llfcs(codes))


@each_schedule
def test_every_ehv_mpan_has_its_distributor_and_a_right_check_digit(key):
    for core in (id for site in SCHEDULES[key].sites for id in site.ids if len(id) != 4):
        assert (core[:2], core) == (key[:2], with_check_digit(core[:12]))


@each_schedule
def test_no_llfc_is_on_two_tariffs_or_on_a_tariff_and_a_site(key):
    codes = [code for tariff in SCHEDULES[key].tariffs for code in (*tariff.open_llfcs, *tariff.closed_llfcs)]
    codes += {site.llfc for site in SCHEDULES[key].sites if site.llfc}
    assert len(codes) == len(set(codes))


@each_schedule
def test_every_half_hour_of_the_year_is_in_one_band(key):
    schedule = SCHEDULES[key]
    assert set(schedule.time_bands) == {"metered", "unmetered", "ehv", *(["losses"] if schedule.losses else [])}
    days = [schedule.edition.effective_from + timedelta(offset) for offset in range(365)]
    for name, table in schedule.time_bands.items():
        assert bool(table.faults) == ((key, name) == ("20_L_2025", "losses"))
        counts = {len(bands_at(table, day, half_hour)) for day in days for half_hour in range(48)}
        assert counts == ({0, 1} if name == "ehv" and key != "17_P_2010" else {1}), name
        if name == "losses" and not table.faults:
            assert {window.band for window in table.windows} == set(schedule.losses[0].factors)


@pytest.mark.parametrize(
    ("key", "table", "day", "clock", "band"),
    [
        ("17_P_2025", "metered", "2025-12-25", 16, "red"),
        ("17_P_2025", "metered", "2025-12-25", 19, "amber"),
        ("17_P_2025", "metered", "2025-12-27", 11.5, "green"),
        ("17_P_2025", "unmetered", "2025-10-31", 16, "yellow"),
        ("17_P_2025", "unmetered", "2025-11-03", 16, "black"),
        ("20_C_2025", "unmetered", "2025-07-01", 11, "black"),
        ("20_C_2025", "unmetered", "2025-07-01", 16, "yellow"),
        ("20_C_2025", "ehv", "2025-07-01", 13.5, "super_red"),
        ("20_F_2025", "ehv", "2025-11-03", 19, "super_red"),
        ("20_K_2025", "unmetered", "2025-12-19", 17, "black"),
        ("20_K_2025", "unmetered", "2025-12-22", 17, "yellow"),
        ("20_L_2025", "ehv", "2026-01-02", 17, None),
        ("20_L_2025", "ehv", "2026-01-05", 17, "super_red"),
        ("18_N_2017", "metered", "2017-06-01", 16, "amber"),
        ("18_N_2017", "metered", "2017-06-01", 19, "red"),
        ("18_N_2017", "losses", "2017-06-01", 23.5, "Period 1"),
        ("17_P_2010", "metered", "2010-06-01", 14, "red"),
        ("17_P_2010", "metered", "2010-06-05", 14, "green"),
        ("17_P_2010", "ehv", "2010-06-05", 0, "day"),
        ("17_P_2010", "ehv", "2010-06-05", 7, "night"),
        ("17_P_2010", "losses", "2010-12-01", 20, "Period 3"),
    ],
)
def test_time_bands_turn_where_the_statements_say(key, table, day, clock, band):
    bands = bands_at(SCHEDULES[key].time_bands[table], date.fromisoformat(day), int(clock * 2))
    assert bands == ({band} if band else set())


def test_the_credit_printed_as_a_charge_is_held_with_a_doubt():
    rates = next(tariff for tariff in SCHEDULES["17_P_2010"].tariffs if tariff.open_llfcs == ("006",)).rates
    assert rates["green"].pence == Decimal("0.066")
    assert [component for component, rate in rates.items() if rate.doubt] == ["green"]


def test_ehv_charges_of_2010_are_monthly():
    site = SCHEDULES["17_P_2010"].sites[0]
    monthly = {component: rate.pence for component, rate in site.rates.items() if rate.per == "month"}
    assert monthly == {"fixed": 2989, "capacity": 98, "exceeded": 98}
    assert "2.19" in site.rates["exceeded"].doubt


def test_an_import_whose_super_red_cell_is_lost_is_unreadable():
    dun_law = {site.direction: site for site in SCHEDULES["18_N_2017"].sites if site.name == "Dun Law"}
    assert "super red" in dun_law["import"].unreadable
    assert dun_law["export"].unreadable is None
