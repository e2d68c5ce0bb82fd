from datetime import date, timedelta

import pytest

from allocator import Workspace, check, timeline
from allocator.allocation.timeline.periods import histories, periods
from allocator.api.common import open_source
from allocator.portfolio.portfolio import open_portfolio
from tests.disputes.made_up import ROW, frame, shipped
from tests.portfolio.samples import mpan

# These quote the day, or count the days of its year.
DAILY = ("message", "yearly_difference_gbp", "yearly_review_gbp")
SMALL = {"measurement_class": "A", "voltage": "LV", "profile_class": "03", "llfc": "R51", "annual_kwh": 3800}


def rows_of(allocator, rows):
    return list(histories(open_portfolio(frame([ROW | row for row in rows]), allocator.vocabulary).history()))


def agrees_with_every_day(allocator, row, first, last):
    (rows,) = rows_of(allocator, [row])
    found = periods(allocator, rows, first, last)
    assert [each.first for each in found] == [first, *(each.last + timedelta(1) for each in found[:-1])]
    assert found[-1].last == last
    assert all(each.causes for each in found[1:])
    for period in found:
        held = period.allocation
        for number in range((period.last - period.first).days + 1):
            daily = allocator.decide(rows[0], period.first + timedelta(number))
            assert daily.result | dict.fromkeys(DAILY) == held.result | dict.fromkeys(DAILY), daily.on
            assert (daily.schedule, daily.charged, daily.statement) == (held.schedule, held.charged, held.statement)
    return found


@pytest.mark.parametrize(
    "row",
    [
        {"nfd_received": "2025-05-20", "nfd_ended": "2026-01-09", "capacity_changed": "2025-10-03"},
        {"backup_received": "2025-05-20", "backup_ended": "2026-01-09", "llfc": "P90"},
        {"nfd_received": "2020-08-31", "llfc": "P90"},
        {"effective_from": "2024-01-01", "band_basis_kva": 450, "mic_kva": 450, "llfc": ""},
        {"voltage": "EHV", "direction": "export", "first_connected": "2000-06-01", "generation_opt_in": "2025-07-07"},
    ],
)
def test_periods_agree_with_deciding_every_day(row):
    assert len(agrees_with_every_day(shipped().allocator(), row, date(2025, 3, 25), date(2026, 4, 5))) >= 3


@pytest.mark.parametrize(
    ("row", "day"),
    [
        ({"mpan": mpan(1, 12), "measurement_class": "D"}, date(2026, 6, 22)),
        (
            {"mpan": mpan(1, 25), "gsp_group": "_A", "direction": "export", "substation": "yes", "profile_class": "08"},
            date(2025, 7, 17),
        ),
    ],
)
def test_they_agree_where_mdd_starts_or_ends_a_code_that_is_on_offer(imported_home, row, day):
    allocator = Workspace(imported_home, record=False).allocator()
    found = agrees_with_every_day(allocator, SMALL | {"llfc": ""} | row, day - timedelta(9), day + timedelta(9))
    assert [(each.first, each.cause_codes) for each in found[1:]] == [(day, ("mdd",))]
    rows, workspace = frame([ROW | SMALL | {"llfc": ""} | row]), Workspace(imported_home, record=False)
    in_columns = timeline(rows, found[0].first, found[-1].last, workspace=workspace).periods
    assert in_columns.select("from", "cause_codes").rows()[1:] == [(day, "mdd")]


@pytest.mark.parametrize(
    ("rows", "day", "code", "words"),
    [
        ([{}, {"effective_from": "2025-09-01", "supplier": "BRVO"}], "2025-09-01", "fact", "from ALFA to BRVO"),
        ([{"nfd_received": "2025-05-20"}], "2025-05-20", "certificate", "certificate received on 2025-05-20"),
        ([{"nfd_received": "2020-01-01", "nfd_ended": "2025-05-20"}], "2025-05-20", "certificate", "criteria ended"),
        ([{"backup_received": "2025-05-20"}], "2025-06-01", "backup", "first of the month"),
        ([{}], "2026-04-01", "charging_year", "a new charging year, 2026/27"),
        ([{}], "2026-04-01", "band_limits", "band limits changed"),
        (
            [{}, {"effective_from": "2025-10-01", "migrated": "yes", "connection_type": "H"}],
            "2025-10-01",
            "migration",
            "migration",
        ),
        (
            [SMALL | {"profile_class": "01"}, SMALL | {"effective_from": "2025-07-01"}],
            "2025-07-01",
            "combination",
            "corrected",
        ),
        ([{"nfd_received": "2020-08-31"}], "2025-08-31", "finding", "CERTIFICATE_OLD"),
    ],
)
def test_each_change_has_its_cause(rows, day, code, words):
    allocator = shipped().allocator()
    found = periods(allocator, rows_of(allocator, rows)[0], date(2025, 4, 1), date(2026, 6, 1))
    (period,) = (each for each in found if str(each.first) == day)
    assert code in period.cause_codes
    assert words in "; ".join(period.causes)


def test_a_site_has_the_totals_that_check_gives_it_on_each_day():
    site = {"site_id": "S", "llfc": "", "mic_kva": 300}
    rows = [
        site | {"connection_id": "C"},
        site | {"mpan": mpan(8), "effective_from": "2025-05-01"},
        site | {"mpan": mpan(8), "effective_from": "2025-06-01", "mic_kva": 900},
        site | {"mpan": mpan(8), "effective_from": "2025-09-01", "site_id": "T"},
        site | {"mpan": mpan(9), "effective_from": "2025-07-01", "connection_id": "C", "mic_kva": ""},
        site | {"mpan": mpan(9), "effective_from": "2025-08-01", "connection_id": "C", "mic_kva": 5},
        site | {"mpan": mpan(10), "direction": "export"},
    ]
    allocator, portfolio = shipped().allocator(), frame([ROW | row for row in rows])
    every = histories(open_source(portfolio, allocator, None).history())
    found = [each for own in every for each in periods(allocator, own, date(2025, 4, 1), date(2025, 9, 9))]
    assert [each.allocation.result["indicative_band"] for each in found[:4]] == [1, 2, 3, None]
    # The site keeps the band that it had.
    assert [each.allocation.result["band"] for each in found[:3]] == [1] * 3
    for day in {each.first for each in found}:
        checked = check(portfolio, on=day, workspace=shipped()).rows_by_key("mpan", named=True, unique=True)
        held = (each.allocation.result for each in found if each.first <= day <= each.last)
        assert all(checked[each["mpan"]][name] == each[name] for each in held for name in ("band", "indicative_band"))


def test_days_before_the_first_row_are_left_out_and_an_unreadable_date_decides_nothing():
    allocator, days = shipped().allocator(), (date(2025, 4, 1), date(2025, 9, 9))
    (late,) = periods(allocator, rows_of(allocator, [{"effective_from": "2025-06-01"}])[0], *days)
    (unread,) = periods(allocator, rows_of(allocator, [{}, {"effective_from": "soon"}])[0], *days)
    assert (late.first, unread.allocation.result["findings"]) == (date(2025, 6, 1), "VALUE_INVALID")
