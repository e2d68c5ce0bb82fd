import pytest

from allocator import InputError, timeline
from tests.disputes.made_up import ROW, M, frame, shipped
from tests.portfolio.samples import mpan


def periods(rows, first="2025-04-01", last="2026-03-31", **options):
    return timeline(frame([ROW | row for row in rows]), first, last, workspace=shipped(), **options).periods


def flags(rows, **days):
    """The status of each period that has a finding about its history."""
    codes = ("CAPACITY_", "RECERTIFICATION", "MOVED_", "OPT_IN")
    return [
        (str(period["from"]), code)
        for period in periods(rows, **days).to_dicts()
        for code in (period["findings"] or "").split()
        if code.startswith(codes)
    ]


def mic(day, kva, **more):
    return {"effective_from": day, "mic_kva": kva, **more}


@pytest.mark.parametrize(
    ("rows", "status", "words"),
    [
        ([mic("", 100), mic("2024-09-02", 200), mic("2025-09-01", 150)], "error", "being agreed on 2024-09-02"),
        ([mic("", 200), mic("2024-09-02", 180), mic("2025-09-01", 150)], "error", "last reduction, on 2024-09-02"),
        ([mic("", 200, capacity_changed="2025-01-01"), mic("2025-09-01", 150)], "error", "agreed on 2025-01-01"),
        ([mic("", 200, first_connected="2025-01-01"), mic("2025-09-01", 150)], "error", "agreed on 2025-01-01"),
        ([mic("2025-01-01", 200), mic("2025-09-01", 150)], "review", "if it was agreed then"),
        ([mic("", 99), mic("2025-01-01", 200), mic("2025-05-01", ""), mic("2025-09-01", 150)], "error", "2.38"),
    ],
)
def test_a_reduction_within_twelve_months_is_flagged(rows, status, words):
    last = periods(rows).row(-1, named=True)
    assert (last["status"], last["findings"].split()[0]) == (status, "CAPACITY_REDUCED_EARLY")
    assert words in last["message"]


@pytest.mark.parametrize(
    "rows",
    [
        [mic("", 100), mic("2024-09-01", 200), mic("2025-09-01", 150)],
        [mic("", 200), mic("2024-09-01", 180), mic("2025-09-01", 150)],
        [mic("", 200), mic("2025-05-01", 200, supplier="BRVO"), mic("2025-09-01", 150)],
        [mic("", 100), mic("2025-05-01", 150), mic("2025-09-01", 200)],
        [mic("2025-01-01", 200, capacity_changed="2020-01-01"), mic("2025-09-01", 150, capacity_changed="2025-08-20")],
        [mic("", 100), mic("2024-10-01", 200, capacity_changed="2024-08-01"), mic("2025-09-01", 150)],
    ],
)
def test_other_changes_of_capacity_are_allowed(rows):
    assert flags(rows) == []


def test_the_mec_is_limited_too_except_in_2010():
    def rows(year):
        return [
            {"mec_kva": 9},
            {"effective_from": f"{year}-05-01", "mec_kva": 8},
            {"effective_from": f"{year}-06-01", "mec_kva": 7},
        ]

    assert flags(rows(2025)) == [("2025-06-01", "CAPACITY_REDUCED_EARLY")]
    assert flags(rows(2010), first="2010-04-01", last="2011-03-31") == []


def test_a_reduction_before_its_request_is_flagged():
    rows = [mic("", 200), mic("2025-09-01", 150, capacity_requested="2025-10-01")]
    assert flags(rows) == [("2025-09-01", "CAPACITY_REDUCED_RETROSPECTIVELY")]


@pytest.mark.parametrize("fact", ["nfd_received", "backup_received"])
def test_a_change_of_capacity_after_a_certificate_calls_for_another(fact):
    def rows(received):
        return [{"llfc": "P90", fact: "2024-01-01"}, mic("2025-09-01", 200, llfc="P90", **{fact: received})]

    assert flags(rows("2024-01-01")) == [("2025-09-01", "RECERTIFICATION_DUE")]
    assert flags(rows("2025-09-01")) == []


def test_a_move_to_a_closed_llfc_and_a_withdrawn_opt_in_are_flagged():
    small = {"measurement_class": "G", "voltage": "LV", "llfc": "R51"}
    assert flags([small, small | {"effective_from": "2025-09-01", "llfc": "S01"}]) == [
        ("2025-09-01", "MOVED_TO_CLOSED_LLFC")
    ]
    assert flags([{"generation_opt_in": "2020-04-01"}, {"effective_from": "2025-09-01"}]) == [
        ("2025-09-01", "OPT_IN_WITHDRAWN")
    ]


def test_one_mpan_is_still_banded_with_its_site():
    site = {"site_id": "S", "llfc": "", "mic_kva": 300}
    found = periods([site, site | {"mpan": mpan(8), "effective_from": "2025-09-01"}], mpans=[M])
    assert found.select("mpan", "band", "cause_codes").rows() == [(M, 1, None), (M, 1, "site")]
    # The site keeps its band, although its total has grown.
    assert found["indicative_band"].to_list() == [1, 2]


def test_no_row_is_lost():
    rows = [{"mpan": "17"}, {"mic_kva": "lots"}, {"mpan": mpan(8), "effective_from": "2030-01-01"}]
    found = timeline(frame([ROW | row for row in rows]), "2025-04-01", "2025-04-30", workspace=shipped())
    assert found.periods["findings"].to_list() == ["MPAN_INVALID", "VALUE_INVALID"]
    assert mpan(8) in found.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mpans": [mpan(9)]}, "has no row for"),
        ({"mpans": ["17000"]}, "The MPAN '17000'"),
        ({"last": "2025-01-01"}, "before"),
    ],
)
def test_a_faulty_request_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        periods([{}], **options)
