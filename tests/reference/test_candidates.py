from datetime import date

import pytest

from allocator.reference.candidates import FamilySigns, best_question, family_code, narrow, usable_codes
from allocator.reference.library import Library
from allocator.reference.model import Tariff
from tests.reference.made_up import ON, PACK, library_with


def tariff(band, codes, closed=""):
    name = f"LV Site Specific Band {band}" if band else "LV Site Specific No Residual"
    return Tariff(name, {}, "", tuple(codes.split()), tuple(closed.split()))


def described(home, descriptions):
    rows = [f"SOUT,{code},{text},A,01/04/2021," for code, text in descriptions.items()]
    return library_with(home, llfcs=rows).mdd("20")


def test_codes_that_mdd_rules_out_are_dropped_and_unlisted_ones_stay(home):
    rows = [
        "SWEB,1,Live,A,01/04/2021,",
        "SWEB,2,Ended,A,01/04/2021,31/05/2025",
        "SWEB,3,Future,A,02/06/2025,",
        "SWEB,4,DO NOT USE,A,01/04/2021,",
        "SWEB,5,Export,C,01/04/2021,",
    ]
    mdd, codes = library_with(home, llfcs=rows).mdd("22"), tariff(1, "006 001 002 003 004 005", closed="007")
    assert usable_codes(codes, mdd, ON, "import", None) == ("006", "001")
    assert usable_codes(codes, mdd, date(2025, 5, 31), "import", None) == ("006", "001", "002")
    assert usable_codes(codes, mdd, ON, "export", None) == ("006", "005")


def test_invalid_and_preserved_combinations_are_not_given_anew(home):
    rows = ["SWEB,1,801,393,1,F,01/04/2021,", "SWEB,1,801,393,2,T,01/04/2021,", "SWEB,3,801,393,3,F,01/04/2021,"]
    mdd, codes = library_with(home, whole=rows).mdd("22"), tariff(1, "001 002 003")
    assert usable_codes(codes, mdd, ON, "import", ("01", "801", "0393")) == ("001",)
    assert usable_codes(codes, mdd, ON, "import", ("01", "500", "0393")) == codes.open_llfcs


@pytest.mark.parametrize(
    ("registered", "own", "target", "descriptions", "expected"),
    [
        pytest.param("A1F", (1, "A1F A2F"), (3, "A1J A2J"), {}, "A1J", id="position"),
        pytest.param("R51", (1, "R51 R61 R71"), (3, "R63 R53"), {}, "R53", id="arithmetic"),
        pytest.param("R51", (1, "R51 R61 R71"), (0, "R60 R50"), {}, "R50", id="arithmetic down to no residual"),
        pytest.param(
            "100", (1, "100"), (2, "AAA BBB"), {"100": "ND UR : B1", "AAA": "ND DN B2", "BBB": "ND_UR B2"}, "BBB",
            id="stem",
        ),
        pytest.param("R51", (1, "R51 R61"), (3, "R63 R53"), {}, None, id="position against arithmetic"),
        pytest.param(
            "AAA", (1, "AAA BBB"), (2, "CCC DDD"), {"AAA": "ND UR B1", "DDD": "ND UR B2"}, None,
            id="position against stem",
        ),
        pytest.param(
            "AAA", (1, "AAA BBB"), (2, "CCC DDD"), {"AAA": "1ph ND B1", "CCC": "3ph ND B2"}, None,
            id="position against the facts described",
        ),
        pytest.param(
            "AAA", (1, "AAA"), (2, "CCC DDD"), {"AAA": "ND B1", "CCC": "ND B2", "DDD": "ND B2"}, None,
            id="two share the stem",
        ),
        pytest.param("AAA", (1, "AAA"), (2, "CCC DDD"), {}, None, id="no signal"),
        pytest.param("367", (1, "365 367"), (0, "H00 HST"), {}, None, id="old and new codes line up by chance"),
        pytest.param("R51", (1, "R51"), (3, "AAA BBB", "R53"), {}, None, id="closed"),
        pytest.param("R51", (1, "R51 R61"), (3, "R53 R63"), {"R53": "DO NOT USE"}, None, id="forbidden"),
    ],
)  # fmt: skip
def test_family(home, registered, own, target, descriptions, expected):
    assert (
        family_code(registered, tariff(*own), tariff(*target), described(home, descriptions), ON, FamilySigns())
        == expected
    )


@pytest.mark.parametrize(
    ("off", "registered", "own", "target", "descriptions", "expected"),
    [
        ("by_position", "R51", "R51 R61", "R63 R53", {}, "R53"),
        ("by_numbering", "R51", "R51 R61", "R63 R53", {}, "R63"),
        ("by_description", "AAA", "AAA BBB", "CCC DDD", {"AAA": "ND UR B1", "DDD": "ND UR B3"}, "CCC"),
        ("doubts_mixed_codes", "367", "365 367", "H00 HST", {}, "HST"),
    ],
)
def test_a_sign_that_is_switched_off_is_not_heeded(home, off, registered, own, target, descriptions, expected):
    arguments = registered, tariff(1, own), tariff(3, target), described(home, descriptions), ON
    assert family_code(*arguments, FamilySigns()) is None
    assert family_code(*arguments, FamilySigns(**{off: False})) == expected


def test_every_shepd_code_has_its_family_in_every_other_band():
    library = Library.open(PACK, None)
    bands = [each for each in library.schedule("17", "_P", ON).tariffs if each.name.startswith("Non-Domestic")][:5]
    assert family_code("R51", bands[1], bands[3], library.mdd("17"), ON, FamilySigns()) == "R53"
    for target in bands[1:]:
        family = [
            family_code(code, bands[0], target, library.mdd("17"), ON, FamilySigns()) for code in bands[0].open_llfcs
        ]
        assert tuple(family) == target.open_llfcs


def test_known_facts_narrow_and_the_best_question_splits_most(home):
    mdd = described(home, {"100": "1ph_Dom_UR", "101": "3ph_Dom_UR", "102": "1ph_Dom_UR_KM", "103": "3ph_Dom_UR"})
    codes = ("100", "101", "102", "103", "999")
    assert narrow(codes, mdd, ON, {"phases": None}) == codes
    assert best_question(codes, mdd, ON, {}) == "phases"
    single = narrow(codes, mdd, ON, {"phases": "1"})
    assert single == ("100", "102", "999")
    assert best_question(single, mdd, ON, {"phases": "1"}) == "prepayment"
    assert narrow(single, mdd, ON, {"prepayment": False}) == ("100", "999")
    assert best_question(("101", "103"), mdd, ON, {}) is None
