"""Counting half hours by runs, and judging a peak without its root."""

from decimal import Decimal
from types import SimpleNamespace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from allocator.pricing.metering.seen import Seen
from allocator.pricing.metering.tally import Peak

CELLS = 40
RUNS = st.lists(st.tuples(st.integers(0, 29), st.integers(1, 10)), max_size=5)


@given(RUNS, st.lists(st.integers(0, CELLS - 1), max_size=2))
def test_runs_and_single_readings_are_counted_alike(runs, singles):
    seen = Seen(SimpleNamespace(cell_starts=[0, CELLS]))
    for start, length in runs:
        seen.add_runs(np.array([start]), np.array([start + length]))
    if singles:
        seen.add(np.array(singles))
    every = [*singles, *(cell for start, length in runs for cell in range(start, start + length))]
    assert seen.distinct() == len(set(every))
    assert seen.counts().tolist() == [every.count(cell) for cell in range(CELLS)]


@given(st.integers(1, 10**8), st.integers(-2, 2))
def test_a_peak_is_within_a_capacity_exactly_when_its_root_is(thousandths, off):
    capacity = Decimal(thousandths) / 1000
    peak = Peak((thousandths * 10**7 // 2) ** 2 + off, 0)
    assert peak.is_within(capacity) == (peak.kva(30) <= capacity) == (off <= 0)
