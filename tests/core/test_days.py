from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import InputError
from allocator.core.cells import as_text
from allocator.core.days import parse_day, read_day
from allocator.disputes.case_reading import case_document, read_case
from allocator.portfolio.fields import read_cell
from allocator.reference.workbooks.values import read_date
from tests.disputes.made_up import CASE
from tests.portfolio.samples import VOCABULARY

FORMS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%G-W%V-%u", "%Y-%m-%d 09:30", "%Y-%m-%dT12:00:00Z"),
    *("%d/%m/%Y", "{day}.{month}.%y", "%d-%m/%Y", "%d / %m / %Y", " %d %m  %Y "),
    *("{day} %B %Y", "{day}th %B, %Y", "%d-%b-%y", "%d.%b.%Y", "%A %d %B %Y", "%B {day}, %Y", "%B-%d-%Y", "{serial}"),
]


def in_a_case(typed):
    return read_case(case_document(CASE | {"requested": typed, "incorrect_since": None}), VOCABULARY, date(2000, 1, 1))[
        0
    ].requested


WAYS = {
    "option": read_day,
    "cell": lambda typed: read_cell(VOCABULARY["effective_from"], as_text(typed)),
    "workbook": read_date,
    "case": in_a_case,
}


def readings(typed):
    found = {}
    for name, read in WAYS.items():
        try:
            found[name] = read(typed)
        except (ValueError, InputError):
            found[name] = None
    return found


@settings(max_examples=25)
@given(st.dates(date(1990, 1, 1), date(2068, 12, 31)))
def test_every_way_of_giving_a_date_reads_it_alike(day):
    serial = (day - date(1899, 12, 30)).days
    texts = [day.strftime(form.format(day=day.day, month=day.month, serial=serial)) for form in FORMS]
    for typed in (*texts, day, datetime(day.year, day.month, day.day, 23), serial):
        assert readings(typed) == dict.fromkeys(WAYS, day), typed


@pytest.mark.parametrize("typed", ["June", "June 2025", "2025", "31/06/2025", "06/13/2025", "1 Juno 2025", "1,20.50"])
def test_what_is_no_day_is_refused_every_way(typed):
    assert readings(typed) == dict.fromkeys(WAYS)


def test_a_moment_with_a_zone_is_on_its_day_in_the_uk():
    for typed in ("2025-05-31T23:30:00Z", datetime.fromisoformat("2025-05-31T23:30:00Z")):
        assert readings(typed) == dict.fromkeys(WAYS, date(2025, 6, 1))


def test_only_a_file_may_say_no_end():
    assert parse_day("31/12/9999") == date.max
    with pytest.raises(InputError, match="not between"):
        read_day("31/12/9999")
