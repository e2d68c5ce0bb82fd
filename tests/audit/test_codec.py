from datetime import date

from audit.codec import pages_of, pages_of_columns


def test_columns_give_the_pages_that_their_rows_do():
    columns = {
        "on": [date(2025, 6, 1), None, date(2026, 4, 1)] * 50,
        "band": [1, None, 4] * 50,
        'a "name"': ["£, \n", None, ""] * 50,
    }
    rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    assert pages_of_columns(columns) == pages_of(rows)
