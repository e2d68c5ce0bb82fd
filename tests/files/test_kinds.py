from datetime import date

import pytest

from allocator import InputError
from allocator.core import cells
from allocator.core.days import parse_month
from allocator.files.options import ReadOptions
from allocator.files.tables.kinds import InputColumn, TableKind


def kva(text, style):
    return cells.number(text, "kVA", style.decimal, power=style.power, signed=True)


CHANGES = TableKind(
    "A table of changes",
    {
        "month": InputColumn(["period"], lambda text, style: parse_month(text, style.dates), required=True),
        "change_kva": InputColumn(["change"], kva, required=True, may_be_blank=True, numeric=True),
        "note": InputColumn(),
    },
    other_units=True,
)


def read(tmp_path, text, **options):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    return CHANGES.read(tmp_path / "t.csv", ReadOptions(**options))[1]


def test_a_declaration_is_enough_to_read_a_table_as_people_write_it(tmp_path):
    assert read(tmp_path, "Period;Change (MVA)\nOct 2025;1,200\n2025-11;-0,5\n12/2025;\n") == {
        2: {"month": date(2025, 10, 1), "change_kva": 1200, "note": None},
        3: {"month": date(2025, 11, 1), "change_kva": -500, "note": None},
        4: {"month": date(2025, 12, 1), "change_kva": None, "note": None},
    }


def test_the_reading_options_apply(tmp_path):
    options = {"dates": "month-first", "decimal": ",", "columns": {"change_kva": "kVA"}}
    rows = read(tmp_path, "month,kVA,note\n10/01/2025,1.200,new\n", **options)
    assert rows == {2: {"month": date(2025, 10, 1), "change_kva": 1200, "note": "new"}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("month,note\n2025-10,x\n", "no change_kva column. A table of changes needs month, change_kva"),
        ("month,change\n,5\n", "row 2, month: '' is blank"),
        ("month,change\n2025-10,5\n2025-11,lots\n", "row 3, change_kva: 'lots' is not a number"),
        ("month;change\n2025-10;1,200\n", "--decimal"),
    ],
)
def test_a_table_that_cannot_be_read_is_refused_with_the_place(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)
