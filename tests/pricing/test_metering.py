from datetime import date, timedelta
from decimal import Decimal, localcontext
from random import Random

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.consumption.files import read_consumption
from allocator.pricing.metering import gathering, tally
from allocator.pricing.metering import meter as meter_module
from allocator.pricing.metering.faults import ReadingFault
from allocator.pricing.metering.layout import SPAN_SCHEMA, Clock
from allocator.pricing.metering.meter import meter
from tests.pricing import oracle

MPANS = ["1700000001978", "1700000001987", "1700000001996"]
DAY = date(2025, 6, 2)
MOMENTS = oracle.half_hours(DAY, DAY)


def span(mpan, first, last, number, **changes):
    usual = {"export": False, "band_table": 0, "reading_limit": 900_000, "free_ratio": 3300, "assumed_ratio": 3300}
    place = {"mpan": mpan, "from": first, "to": last, "connection": number, "pool": number}
    return usual | place | {"zero_when_both": False} | changes


def measured(rows, spans):
    clock = Clock(min(s["from"] for s in spans), max(s["to"] for s in spans))
    spans = pl.DataFrame(spans, schema=SPAN_SCHEMA)
    return meter(read_consumption(rows), spans, clock, [clock.half_hour_of_slot % 3]), clock


def band_of(local):
    return (local.hour * 2 + local.minute // 30) % 3


@settings(max_examples=60)
@given(
    seed=st.integers(0, 2**32),
    first=st.sampled_from([date(2025, 6, 2), date(2025, 10, 25), date(2026, 3, 28), date(2025, 12, 24)]),
    places=st.sampled_from([0, 1, 3, 6]),
    scale=st.sampled_from([1, 100, 400_000]),
    flags=st.tuples(*[st.booleans()] * 5),
    order=st.sampled_from(["mpan", "time", "shuffled", "repeated"]),
)
def test_quantities_equal_the_decimal_calculation(seed, first, places, scale, flags, order):
    export, zero_when_both, blanks, shared, gaps = flags
    random, last = Random(seed), first + timedelta(2)
    moments = oracle.half_hours(first - timedelta(1), last + timedelta(1))
    readings = {
        mpan: oracle.made_up(
            random, [m for m in moments if not gaps or random.random() > 0.1], places=places, scale=scale, blanks=blanks
        )
        for mpan in MPANS
    }
    rows = oracle.frame(readings)
    rows = {
        "mpan": rows,
        "time": rows.sort("start_utc"),
        "shuffled": rows.sample(fraction=1, shuffle=True, seed=seed),
        "repeated": pl.concat([rows, rows.sample(5, seed=seed)]),
    }[order]
    groups = (
        [(MPANS[:2], export), (MPANS[2:], not export)] if shared else [([m], export ^ (m == MPANS[1])) for m in MPANS]
    )
    options = {"zero_when_both": zero_when_both, "assumed_ratio": 4800}
    spans, expected = [], {}
    for dates in ((first, first), (first + timedelta(1), last)):
        for mpans, exports in groups:
            number = len(spans)
            spans += [span(mpan, *dates, number, export=exports, **options) for mpan in mpans]
            expected[number] = oracle.measure(
                [readings[mpan] for mpan in mpans],
                oracle.half_hours(*dates),
                band_of,
                export=exports,
                assumed="0.48",
                zero_when_both=zero_when_both,
            )

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(meter_module, "CHUNK_ROWS", 97)
        patch.setattr("allocator.pricing.metering.places._LONG_RUN", 1 if seed % 3 else 200)
        patch.setattr(gathering, "BUCKET_CELLS", 150)
        patch.setattr(tally, "_SHORTLIST_ROWS", 10)
        found, clock = measured(rows, spans)
    for number, (energy, reactive, kva, when) in expected.items():
        for member, by_band in enumerate(energy):
            assert found.energy[number + member, :3].tolist() == [by_band[band] * 10**6 for band in range(3)]
        assert int(found.chargeable_reactive[number]) == reactive * 10**10
        with localcontext(prec=60):
            assert 2 * Decimal(found.peaks[number].square).sqrt() / 10**10 == kva
        assert clock.moment(found.peaks[number].slot) == when


def flat(changes=None):
    return oracle.frame({MPANS[0]: dict.fromkeys(MOMENTS, (10, 0, 0, 0)) | (changes or {})})


def lone(rows, **changes):
    return measured(rows, [span(MPANS[0], DAY, DAY, 0, **changes)])[0]


def told(found):
    return [(run.fault, MOMENTS.index(run.first), run.half_hours) for run in found.runs]


def test_maxima_that_floats_cannot_tell_apart_are_compared_exactly():
    found = lone(flat({MOMENTS[3]: (800_000, 0, 0, 0), MOMENTS[9]: (800_000, 0, 0.000001, 0)}))
    assert found.peaks[0].slot == 9


def test_gaps_are_told_in_runs():
    found = lone(flat({MOMENTS[7]: (None, 0, 0, 0)}).filter(~pl.col("start_utc").is_in(MOMENTS[5:7] + MOMENTS[40:41])))
    assert told(found) == [(ReadingFault.GAP, 5, 3), (ReadingFault.GAP, 40, 1)]


def test_a_repeat_does_not_hide_a_gap():
    found = lone(pl.concat([flat().slice(1), flat().slice(4, 1)]))
    assert told(found) == [(ReadingFault.GAP, 0, 1), (ReadingFault.REPEATED, 4, 1)]
    assert found.energy.sum() == 470 * 10**6


def test_neither_of_two_different_readings_is_billed():
    found = lone(pl.concat([flat(), flat({MOMENTS[4]: (99, 0, 0, 0)}).slice(4, 1)]))
    assert told(found) == [(ReadingFault.CONFLICTING, 4, 1)]
    assert (found.energy.sum(), found.peaks[0].slot) == (470 * 10**6, 0)


@pytest.mark.parametrize(
    ("value", "fault"), [(4294967.295, ReadingFault.ABSURD), (1e300, ReadingFault.ABSURD), (-1, ReadingFault.NEGATIVE)]
)
def test_a_bad_reading_is_not_energy(value, fault):
    found = lone(flat({MOMENTS[4]: (value, 0, 0, 0)}))
    assert told(found) == [(fault, 4, 1)]
    assert found.energy.sum() == 470 * 10**6


def test_a_seventh_decimal_is_not_rounded_in_silence():
    assert told(lone(flat({MOMENTS[4]: (1.0000004, 0, 0, 0)}))) == [(ReadingFault.ROUNDED, 4, 1)]
    assert told(lone(flat({MOMENTS[4]: (0.1 + 0.2, 0, 0, 0)}))) == []


def test_stamps_off_the_half_hour_and_other_mpans_are_left_out():
    quarters = flat().with_columns(pl.col("start_utc") + timedelta(minutes=15))
    found = lone(pl.concat([flat(), quarters, flat().with_columns(mpan=pl.lit(MPANS[1]))]))
    assert found.off_the_half_hour.select("mpan", "rows").rows() == [(MPANS[0], 48)]
    assert found.energy.sum() == 480 * 10**6


def test_export_on_another_mpan_of_the_connection_zeroes_reactive_power():
    exported = dict.fromkeys(MOMENTS, (0, 0, 0, 0)) | {MOMENTS[0]: (0, 1, 0, 0)}
    rows = oracle.frame({MPANS[0]: dict.fromkeys(MOMENTS, (10, 0, 4.3, 0)), MPANS[1]: exported})
    spans = [
        span(MPANS[0], DAY, DAY, 0, zero_when_both=True),
        span(MPANS[1], DAY, DAY, 0, zero_when_both=True, export=True, pool=1),
    ]
    assert measured(rows, spans)[0].chargeable_reactive[0] == 47 * 10**10


def test_a_half_hour_repeated_257_times_counts_once():
    found = lone(pl.concat([flat(), *[flat().slice(4, 1)] * 256]))
    assert (told(found), found.energy.sum()) == ([(ReadingFault.REPEATED, 4, 1)], 480 * 10**6)
