"""The pack, not the look-ups, says what makes a family of LLFCs and who gets the benefit of the doubt."""

from datetime import date

import pytest

from allocator.allocation.allocator import Allocator
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.portfolio.rows import read_row
from allocator.reference.library import Library
from tests.allocation.made_up import LV, SHOP, mpan

ON = date(2025, 6, 1)
# P82, which is LV Site Specific Band 2, is also printed on a domestic tariff.
PRINTED_TWICE = ("schedules/shepd-2025/tariffs.csv", '"15, 18,', '"P82, 15, 18,')


def checked(cells, *edits):
    contents = dict(PackFiles.shipped().contents)
    for name, old, new in edits:
        assert old.encode() in contents[name]
        contents[name] = contents[name].replace(old.encode(), new.encode())
    files = PackFiles(contents)
    allocator = Allocator(Pack(files), Library.open(files, None))
    return allocator.decide(read_row({"mpan": mpan()} | cells, allocator.vocabulary, ON), ON).result


@pytest.mark.parametrize(("benefit", "verdict"), [("yes", "right"), ("no", "review")])
def test_a_code_on_two_kinds_of_tariff(benefit, verdict):
    cells = LV | {"band_basis_kva": 120, "llfc": "P82", "domestic": "no", "substation": "no", "transitional": "no"}
    got = checked(cells, PRINTED_TWICE, ("decisions/llfc-doubt.yaml", "doubt: yes", f"doubt: {benefit}"))
    assert (got["verdict"], "TARIFF_REVIEW" in (got["findings"] or "")) == (verdict, benefit == "no")


@pytest.mark.parametrize(
    ("off", "llfc"),
    [(["position"], "R53"), (["numbering"], "R53"), (["position", "numbering", "description"], None)],
)
def test_a_family_is_found_by_the_signs_that_the_rule_names(off, llfc):
    edits = [("decisions/llfc-family.yaml", f"by_{sign}: yes", f"by_{sign}: no") for sign in off]
    assert checked(SHOP | {"band_basis_kwh": 20_000, "llfc": "R51"}, *edits)["llfc"] == llfc
