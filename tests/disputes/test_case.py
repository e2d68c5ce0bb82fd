import json
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator import InputError, investigate
from allocator.disputes.case import FIELDS
from allocator.disputes.case_reading import case_document, read_case
from tests.disputes.made_up import CASE, ROW, M, frame, shipped, worked
from tests.portfolio.samples import VOCABULARY

START = f"mpan: {M}\nrequester: customer\nground: voltage\n"


def read(tmp_path, text):
    (tmp_path / "case.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_case(case_document(tmp_path / "case.yaml"), VOCABULARY, date(2025, 6, 1))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            START + "explaination: x",
            "case.yaml:4: 'explaination' is not a field of a case. Did you mean 'explanation'?",
        ),
        (START.replace("voltage", "voltge"), "case.yaml:3: ground 'voltge' is not one of .* Did you mean 'voltage'"),
        (START + "requested: 2025-02-30", "case.yaml:4: requested '2025-02-30' is not a day of the calendar"),
        (START + "requested: 11/14/2025", "has the month first"),
        (START + "requested: 9999-12-31", "is not in a likely year"),
        (START + "incorrect_since: 2025-06-02", "case.yaml:4: incorrect_since, 2025-06-02, is after the request"),
        (START + "letter_of_authority: soon", "case.yaml:4: letter_of_authority 'soon' is not yes or no"),
        (START + "correction:\n  mic_kva: 5\n  voltag: LV", "case.yaml:6: 'voltag' is not a portfolio column. Did you"),
        (START + "correction:\n  voltage: MV", "case.yaml:5: voltage 'MV' is not one of LV, HV, EHV"),
        (START + "correction: LV", "case.yaml:4: correction holds 'column: value'"),
        (START + "correction: {effective_from: 2025-01-01}", "Use incorrect_since"),
        (START + "explanation: [a, b]", "case.yaml:4: explanation takes a single value"),
        (START + "explanation: Note: it is LV", "case.yaml:4: not valid YAML.*single quotes"),
        (START + "Ground: band", "case.yaml:4: ground is given twice"),
        (START.replace(M, "1.7E+12"), "case.yaml:1: mpan '1.7E\\+12'"),
        (START.replace(" voltage", ""), "case.yaml:3: 'ground' is missing"),
        ("", "a case holds 'field: value' lines"),
        (b"explanation: \xa3100", "Save it as UTF-8"),
    ],
)
def test_a_faulty_case_names_the_line_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_a_case_is_read_as_people_type_it(tmp_path):
    text = f"MPAN: {M[:2]} {M[2:]}\r\nRequester: Third party\r\nground: LV Sub\r\nLetter of authority: Y\r\n"
    text += "requested: 14 Nov 2025\r\nevidence: A photograph\r\ncorrection: {MIC: 1.2 MVA, llfc: }\r\n"
    case, warnings = read(tmp_path, text.encode("utf-16"))
    assert (case.mpan, case.requester, case.ground, case.letter_of_authority) == (
        M,
        "third_party",
        "lv_substation",
        True,
    )
    assert (case.requested, case.evidence, warnings) == (date(2025, 11, 14), ("A photograph",), [])
    assert case.correction == {"mic_kva": 1200, "llfc": None}


def test_json_with_tabs_and_escaped_emoji_is_read(tmp_path):
    case, _ = read(tmp_path, json.dumps(CASE | {"explanation": "Wrong \N{ELECTRIC PLUG}"}, indent="\t", default=str))
    assert case.explanation == "Wrong \N{ELECTRIC PLUG}"


def test_a_date_that_reads_two_ways_is_pointed_out(tmp_path):
    case, warnings = read(tmp_path, START + "requested:\xa003/01/2025\ncorrection:\n\tnfd_received: 13/01/2024")
    assert (case.requested, case.correction) == (date(2025, 1, 3), {"nfd_received": date(2024, 1, 13)})
    assert warnings == ["The case's date 03/01/2025 is read day first, as 2025-01-03. Write it so to be sure."]


def test_a_case_with_no_date_says_which_it_took(tmp_path):
    assert "taken as 2025-06-01" in read(tmp_path, START)[1][0]


@pytest.mark.parametrize("key", ["portfolio", "Consumption"])
def test_a_mapping_cannot_name_a_file(key, tmp_path):
    with pytest.raises(InputError, match="cannot name a file"):
        investigate(CASE | {key: str(tmp_path / "x.csv")}, portfolio=frame([ROW]), workspace=shipped())


def test_a_portfolio_that_cannot_place_the_mpan_stops_the_job():
    with pytest.raises(InputError, match=f"has no row for {M}"):
        worked([{"mpan": "1700000000014"}])
    with pytest.raises(InputError, match=r"effective_from.*cannot be put in order"):
        worked([{}, {"effective_from": "soon"}])


VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.dates() | st.text(max_size=12),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["voltage", "mic_kva", 1]), inner),
    max_leaves=3,
)


@settings(max_examples=150)
@given(st.dictionaries(st.sampled_from(list(FIELDS)), VALUES, max_size=2))
def test_any_value_is_read_or_refused_in_words(changes):
    with suppress(InputError):
        case, _ = read_case(case_document(CASE | changes), VOCABULARY, date(2025, 6, 1))
        assert case.incorrect_since is None or case.incorrect_since <= case.requested
