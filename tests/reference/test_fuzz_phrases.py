"""The parsers of printed LLFC lists and time bands, given anything: a right answer or a clear error."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.reference.llfc_lists import ListError, parse_llfcs, parse_profile_classes
from allocator.reference.model import Window
from allocator.reference.time_bands.phrases import WEEK, WHOLE_DAY, YEAR, PhraseError, parse_days, parse_times
from allocator.reference.time_bands.table import describe_parts, read_time_bands


def phrases(*words):
    word = st.sampled_from(words) | st.characters()
    return st.lists(word.flatmap(lambda w: st.sampled_from([w, f"{w} "])), max_size=9).map("".join)


def runs(size):
    """A set of up to three runs of numbers below `size`, which may wrap round."""
    spans = st.lists(st.tuples(st.integers(0, size - 1), st.integers(1, size)), min_size=1, max_size=3)
    return spans.map(lambda found: frozenset((first + n) % size for first, length in found for n in range(length)))


LISTS = phrases("1", "08", "100", "999", "N16", "A01", "1E1", "-", "–", "to", ",", "&", "and", "TBC", "see", ".", "٣")
DAYS = phrases(
    *("Monday", "Fri", "sat", "weekends", "to", "-", "and", "all year", "excluding", "including", "(", ")"),
    *("Nov", "February", "sept", "31", "30th", "0", "of", "bank holidays", "all other times"),
)
TIMES = phrases("00:00", "07:30", "16.00", "1900", "24:00", "23:59", "25:61", "9", "-", "to", "and", "hrs", "all day")
CODES = st.lists(st.from_regex(r"[0-9A-Z][0-9][0-9A-Z]", fullmatch=True), min_size=1, max_size=12, unique=True)


@given(CODES, st.sampled_from([", ", ",", " ", "\n", "; ", " & ", " and ", "/"]))
def test_a_list_of_codes_reads_back_in_order(codes, separator):
    assert parse_llfcs(separator.join(codes)) == tuple(codes)


@given(st.integers(0, 999), st.integers(0, 999), st.sampled_from(["-", " - ", "–", " to "]))
def test_a_range_is_every_code_between_its_ends_or_is_refused(first, last, dash):
    try:
        assert parse_llfcs(f"{first}{dash}{last}") == tuple(f"{n:03}" for n in range(first, last + 1)) != ()
    except ListError:
        assert first > last


@settings(max_examples=400)
@given(LISTS | st.floats() | st.integers() | st.booleans() | st.none() | st.dates())
def test_any_cell_gives_well_formed_codes_or_a_list_error(cell):
    for parse, form in ((parse_llfcs, "[0-9A-Z]{3}"), (parse_profile_classes, "0[0-8]")):
        try:
            codes = parse(cell)
        except ListError as error:
            assert "cannot be read as" in str(error)
            codes = error.readable
        assert all(re.fullmatch(form, code) for code in codes)
        assert len(set(codes)) == len(codes)


@given(runs(7), runs(366), runs(48))
def test_a_window_in_words_reads_back(weekdays, days, half_hours):
    window = Window("red", weekdays, frozenset(YEAR[day] for day in days), half_hours)
    times, on, season = describe_parts(window)
    assert parse_times(times) == half_hours
    assert parse_days(f"{on} {season}") == ((weekdays, window.days),)


@settings(max_examples=400)
@given(DAYS, TIMES)
def test_any_words_give_days_and_times_or_a_phrase_error(label, times):
    try:
        assert all(weekdays and weekdays <= WEEK and days <= set(YEAR) for weekdays, days in parse_days(label))
    except PhraseError as error:
        assert len(str(error)) < 1_500
    try:
        assert frozenset() < parse_times(times) <= WHOLE_DAY
    except PhraseError as error:
        assert len(str(error)) < 1_500


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["Monday to Friday", "Weekends", "Every day", "Mon-Fri Nov to Feb", "All other times"]),
            st.sampled_from(["red", "green"]),
            st.sampled_from(["00:00-16:00", "16:00-24:00", "All day", "All other times", "23:00-07:00", "soon"]),
        ),
        max_size=4,
    )
)
def test_a_table_without_faults_gives_each_half_hour_one_band(rows):
    table = read_time_bands([(label, {band: times}, "A1") for label, band, times in rows], "A1", complete=True)
    counts = {
        len({w.band for w in table.windows if weekday in w.weekdays and day in w.days and half_hour in w.half_hours})
        for weekday in (0, 6)
        for day in ((1, 15), (6, 15))
        for half_hour in WHOLE_DAY
    }
    assert (counts == {1} and all(times != "soon" for *_, times in rows)) == (not table.faults)
