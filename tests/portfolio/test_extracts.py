"""Registration extracts, read with no options, as files and as single rows."""

import itertools
from datetime import date

import pytest

from allocator.allocation.what_if import with_cells
from allocator.api.rows import FRAME_OPTIONS, frame_of
from allocator.core.errors import InputError
from allocator.portfolio.portfolio import open_portfolio
from allocator.portfolio.rows import read_row
from tests.portfolio.samples import (
    KINDS,
    ON,
    VOCABULARY,
    A,
    B,
    C,
    facts,
    mpan,
    read,
    read_one,
    records,
    saved,
    workbook,
)

SERVICES = [
    f"{service} Service {part}"
    for service in ("Data", "Metering")
    for part in ("Dip Id", "Effective From Date", "Effective To Date", "Mpid")
]
EXPORT = {
    "mpan-core": A,
    **{f"address-line-{n}": "Quay Street" for n in range(1, 10)},
    **{"post-code": "IV1 1AA", "supplier": "HYDE", "supplier-dip": "1100000001", "registration-from": "01/04/2020"},
    **{"mtc": "801", "mtc-date": "01/04/2020", "llfc": "N13", "llfc-from": "20220401", "pc": "03", "ssc": "0393"},
    **{"measurement-class": "A", "energisation-status": "E", "da": "HYDE", "dc": "HYDE", "mop": "HYDE"},
    **{"mop-appoint-date": "01/04/2020", "gsp-group": "_P", "gsp-effective-from": "01/04/1996", "dno-name": "HYDE"},
    **{"dno-dip": "1700000001", "Domestic Premises Indicator": "F", "Duos Tariff Id": "P82"},
    **{"Duos Tariff Id Effective From Date": "01/05/2025", "Market Segment Indicator": "A"},
    **{"Market Segment Indicator Effective From Date": "01/05/2025", **dict.fromkeys(SERVICES, "x")},
    **{"msn": "K1", "meter-install-date": "01/04/2020", "meter-type": "H", "map-id": "HYDE"},
}
KEYS = {
    **{"trading_status": "T", "profile_class": "03", "meter_timeswitch_class": "801", "line_loss_factor": "N13"},
    **{"standard_settlement_configuration": "0393", "energisation_status": "E", "gsp_group_id": "_P"},
    **{"measurement_class": "A", "supplier_mpid": "HYDE", "distributor_mpid": "HYDE", "metered_indicator": "T"},
    **{"domestic_premises_indicator": "F", "connection_type": "L", "market_segment_indicator": "A"},
    **{"mhhs_indicator": "Y", "energy_direction": "I", "duosTariffId": "P82"},
}
ENQUIRY = {"mpan_core": A, **KEYS, **{f"{key}_efd": "20250501" for key in KEYS}}


def test_the_export_has_its_47_columns():
    assert len(EXPORT) == 47


@pytest.mark.parametrize("cells", [EXPORT, ENQUIRY], ids=["export", "enquiry"])
@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_an_extract_reads_with_no_options_and_no_warnings(tmp_path, kind, cells):
    rows, warnings = read(saved(tmp_path, kind, [cells, cells | ({"msn": "K2"} if "msn" in cells else {})]))
    single = read_row(cells, VOCABULARY, ON)
    names = ("row.state", "llfc", "duos_tariff_id", "market_segment", "energised", "domestic", "effective_from")
    assert facts(rows, *names) == [("ok", "N13", "P82", "advanced", True, False, None)]
    assert (warnings, single.warnings, single.facts) == ("", (), rows[0].facts)


@pytest.mark.parametrize("cells", [EXPORT, ENQUIRY], ids=["export", "enquiry"])
def test_a_day_before_the_code_began_gets_a_warning(tmp_path, cells):
    file = saved(tmp_path, "csv", [cells])
    assert "is as late as 2025-05-01 (row 2)" in read(file, on=date(2025, 4, 30))[1]
    assert read(file, on=date(2025, 5, 1))[1] == ""


def test_a_column_that_extracts_do_not_have_is_still_named(tmp_path):
    _, warnings = read(saved(tmp_path, "csv", [EXPORT | {"Site name": "Shop", "Review date": "01/01/2025"}]))
    assert warnings.endswith("were not used: 'Site name', 'Review date'.")


@pytest.mark.parametrize("kind", KINDS)
def test_a_flag_takes_its_own_words(tmp_path, kind):
    row = read_one(tmp_path, kind, {"mpan": A, "Domestic": "Non-Domestic", "Energisation status": "d"})
    assert facts([row], "domestic", "energised") == [(False, False)]
    assert read_one(tmp_path, kind, {"mpan": A, "related": "D"}).facts["row.state"] == "value_invalid"


def test_one_name_saved_in_two_ways_is_one_name_and_a_row_of_dashes_is_blank(tmp_path):
    names = [("HYDE", "Caf\u00e9"), ("hyde.", "Cafe\u0301"), ("\uff28YDE", "Caf\u00e9")]
    rows = [{"mpan": "-", "supplier": "-"}, *({"mpan": A, "supplier": id, "site_id": site} for id, site in names)]
    found, _ = read(saved(tmp_path, "csv", rows))
    assert facts(found, "row.state", "supplier", "site_id") == [("ok", "HYDE", "Caf\u00e9")]


OLD, NEW, MIGRATED = f"03 801 N13 {A}", f"00 0000 P82 {A}", {"market_segment": "A"}


@pytest.mark.parametrize("kind", ["csv", "row"])
@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"mtc": "0393"}, {"mtc": None, "ssc": "0393"}),
        ({"mtc": "0000"}, {"mtc": None, "ssc": None}),
        ({"mtc": "0", "ssc": "0000"}, {"mtc": None, "ssc": None}),
        ({"mtc": "393"}, {"mtc": "393", "ssc": None}),
        ({"mtc": "393", "ssc": "393"}, {"mtc": None, "ssc": "0393"}),
        ({"mtc": "393", "mpan": f"01 0393 100 {A}"}, {"mtc": None, "ssc": "0393"}),
        ({"mtc": "0393", "mpan": OLD}, {"mtc": "801", "ssc": "0393"}),
        ({"mtc": "0393", "ssc": "0151"}, {"row.state": "conflicting"}),
        ({"mpan": NEW}, {"llfc": "P82", "ssc": None}),
        ({"mpan": NEW, "duos_tariff_id": "P82"}, {"llfc": None, "duos_tariff_id": "P82"}),
        ({"mpan": NEW, "duos_tariff_id": "P83"}, {"row.state": "conflicting"}),
        ({"mpan": NEW, "llfc": "N13"}, {"row.state": "conflicting"}),
        ({"mpan": NEW, "llfc": "N13", "pc": "03"} | MIGRATED, {"llfc": "N13", "duos_tariff_id": "P82"}),
        ({"mpan": NEW, "duos_tariff_id": "P83"} | MIGRATED, {"row.state": "conflicting"}),
        ({"mpan": OLD, "duos_tariff_id": "P82"} | MIGRATED, {"duos_tariff_id": "P82"}),
        ({"llfc": "NONE", "mc": "X", "pc": "99", "duos_tariff_id": "P82"} | MIGRATED, {"llfc": None}),
        ({"llfc": "NONE"} | MIGRATED, {"row.state": "value_invalid"}),
        ({"mc": "X", "migrated": "no"} | MIGRATED, {"row.state": "value_invalid"}),
    ],
)
def test_codes_that_stand_in_for_one_another(tmp_path, kind, cells, expected):
    row = read_one(tmp_path, kind, {"mpan": A} | cells)
    expected = {"row.state": "ok"} | expected
    assert {name: row.facts.get(name) for name in expected} == expected


def test_a_file_and_a_request_read_every_mixture_as_its_rows_alone(tmp_path):
    choices = {
        "mpan": ["", "03 801 N13 ", "00 0000 P82 ", "01 0393 P82 "],
        "llfc": [None, "N13", "NONE"],
        "duos_tariff_id": [None, "P82", "P83"],
        "mtc": [None, "0393", "393", "0", "x"],
        "ssc": [None, "151"],
        "migrated": [None, "no"],
        "market_segment": [None, "S"],
    }
    rows = [dict(zip(choices, cells, strict=True)) for cells in itertools.product(*choices.values())]
    rows = [row | {"mpan": row["mpan"] + mpan(number)} for number, row in enumerate(rows, 1)]
    alone = [read_row(row, VOCABULARY, ON, number) for number, row in enumerate(rows, 1)]
    assert read(saved(tmp_path, "frame", rows))[0] == alone
    sound = [row for row in alone if row.facts["row.state"] == "ok"]
    again = records(*open_portfolio(frame_of(sound, VOCABULARY), VOCABULARY, FRAME_OPTIONS).states(ON))
    assert [row.facts for row in again] == [row.facts for row in sound]


def test_an_mtc_column_that_has_lost_its_zeros_is_not_guessed(tmp_path):
    file = saved(tmp_path, "xlsx", [{"mpan": A, "mtc": 0}, {"mpan": B, "mtc": 393}])
    rows, warnings = read(file)
    assert facts(rows, "mtc", "ssc") == [(None, None)] * 2
    assert "could be MTCs or SSCs" in warnings
    assert facts(read(file, columns={"ssc": "mtc"})[0], "ssc") == [(None,), ("0393",)]
    assert facts(read(file, columns={"mtc": "mtc"})[0], "mtc") == [(None,), ("393",)]


def test_stale_columns_do_not_set_rows_or_files_against_each_other(tmp_path):
    row = {"mpan": A, "llfc": "N13", "mc": "A", "duos_tariff_id": "P82"} | MIGRATED
    twice = saved(tmp_path, "csv", [row, row | {"llfc": "N12", "mc": "G"}], "twice")
    old = saved(tmp_path, "csv", [{"mpan": A, "llfc": "N12", "mc": "G"}], "old")
    assert facts(read(twice)[0], "row.state") == facts(read(old, join=(twice,))[0], "row.state") == [("ok",)]


def test_a_code_that_is_set_outranks_the_rows_other_code():
    row = read_row({"mpan": A, "llfc": "N13", "duos_tariff_id": "P82"} | MIGRATED, VOCABULARY, ON)
    changed = with_cells(row, {"llfc": "P83", "mtc": "0393"}, VOCABULARY, ON)
    assert facts([changed], "llfc", "duos_tariff_id", "ssc") == [("P83", None, "0393")]
    with pytest.raises(InputError, match="'llfc_efd' is not a portfolio column"):
        with_cells(row, {"llfc_efd": "2025-01-01"}, VOCABULARY, ON)


STACKED = [
    ["mpan", "Name", "llfc", "mic_kva"],
    [A, "One", "P81", "10"],
    ["MIC (kVA)", "LLF", "MPAN Core", "name"],
    ["2000", "P82", B, "Two"],
    ["llfc", "mpan"],
    ["P83", C],
    ["mpan", "Name", "llfc", "mic_kva"],
    [mpan(4), "Four", "P84", "40"],
]


def stacked(folder, kind, rows):
    if kind == "xlsx":
        return workbook(folder / "stacked.xlsx", Sheet1=rows)
    (folder / "stacked.csv").write_text("\n".join(",".join(row) for row in rows))
    return folder / "stacked.csv"


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("rows", [6, 8])
def test_each_export_is_read_by_its_own_header(tmp_path, kind, rows):
    found, warnings = read(stacked(tmp_path, kind, STACKED[:rows]), keep=("Name",))
    expected = [(A, "P81", 10, "ok"), (B, "P82", 2000, "ok"), (C, "P83", None, "ok"), (mpan(4), "P84", 40, "ok")]
    assert facts(found, "mpan", "llfc", "mic_kva", "row.state") == expected[: rows // 2]
    assert [row.kept["Name"] for row in found] == ["One", "Two", None, "Four"][: rows // 2]
    assert warnings == f"stacked.{kind}: row 3 is another header, so the rows below it were read by it."


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("end", [[], [[]]])
def test_a_later_export_may_have_further_columns(tmp_path, kind, end):
    rows = [
        ["mpan", "llfc"],
        [A, "P81"],
        ["mic_kva", "mpan"],
        ["20", B],
        ["Note", "site_id", "llfc", "mic_kva", "mpan"],
        ["x", "S", "P83", "30", C],
        ["mpan", "llfc"],
        [mpan(4), "P84"],
    ]
    found, warnings = read(stacked(tmp_path, kind, rows + end))
    assert facts(found, "row.state") == [("ok",)] * 4
    expected = [(A, "P81", None), (B, None, 20), (C, "P83", 30), (mpan(4), "P84", None)]
    assert facts(found, "mpan", "llfc", "mic_kva") == expected
    assert found[2].facts["site.mic_kva"] == 30
    assert "short row" not in warnings


def test_the_order_holds_from_one_block_to_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr("allocator.files.delimited.separators.BLOCK_BYTES", 64)
    rows = [*STACKED[:3], *(["20", "P82", mpan(number), "x"] for number in range(200, 230)), []]
    assert facts(read(stacked(tmp_path, "csv", rows))[0][1:], "llfc", "mic_kva") == [("P82", 20)] * 30


def test_a_row_too_long_for_a_narrower_header_is_an_error(tmp_path):
    found, _ = read(stacked(tmp_path, "csv", [*STACKED[:2], ["mpan", "mic_kva"], [B, "1", "200"], []]))
    assert facts(found, "row.state") == [("ok",), ("value_invalid",)]


def test_a_later_header_in_another_unit_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 3 is another header, with .* another unit"):
        read(stacked(tmp_path, "csv", [*STACKED[:2], ["MIC (MVA)", "mpan"], ["1", B]]))
