"""An MPAN's history bands it the same, however the portfolio is divided up to be read."""

from random import Random

import polars as pl

import allocator
from allocator.portfolio import portfolio
from allocator.pricing import costing
from tests.portfolio.samples import ON, mpan


def test_a_frame_at_a_time_or_all_at_once(monkeypatch):
    chance = Random(0)
    days = [None, "2018-01-01", "2019-06-01", "2020-02-01", "2024-01-01"]
    rows = [
        {"mpan": mpan(number), "effective_from": day, "measurement_class": "C", "voltage": "LV"}
        | {"mic_kva": chance.choice([None, 60, 120, 200, 400])}
        for number in range(60)
        for day in chance.sample(days, chance.randint(1, 3))
    ]
    chance.shuffle(rows)
    frame = pl.DataFrame(rows)

    def results(source):
        return allocator.check(source, on=ON, workspace=allocator.Workspace(record=False))

    # A column of sites, even an empty one, makes every frame be read before any is banded.
    at_once = results(frame.with_columns(site_id=pl.lit(None, pl.String)))
    assert at_once["band_source"].n_unique() > 1
    assert results(frame).equals(at_once)
    for module in (portfolio, costing):
        monkeypatch.setattr(module, "ONE_BATCH_ROWS", 20)
    monkeypatch.setattr(portfolio, "SEGMENT_ROWS", 15)
    monkeypatch.setattr("allocator.files.tables.grids.BLOCK_CELLS", 100)
    assert results(frame).equals(at_once)
