"""A portfolio too large to hold, regrouped on disk so that all the rows of an MPAN are in one frame.

Each row has a position in the file. An MPAN's first row stays in its segment, and its later rows are moved there.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

import polars as pl

from allocator.core.errors import InputError
from allocator.core.limits import MAX_PORTFOLIO_ROWS, MAX_ROWS_OF_ONE_MPAN
from allocator.files.spill import Spill
from allocator.portfolio.histories import repeats
from allocator.portfolio.segments.schema import SegmentSchema

_KEYS = {"at": pl.UInt32, "key": pl.UInt64}
_KEYS_IN_A_SHARE = 5
_SAMPLES_IN_A_FRAME = 1_000


class Regrouped:
    def __init__(
        self, segments: Iterable[pl.DataFrame], layout: SegmentSchema, name: str, estimate: int, rows: int
    ) -> None:
        """A frame will have up to about twice `rows` rows."""
        self._spill, self._layout, self._name = Spill(), layout, name
        # The position at which each segment starts, and then the end.
        self._starts = [0]
        shares = min(estimate, MAX_PORTFOLIO_ROWS) // (_KEYS_IN_A_SHARE * rows) + 1
        with ThreadPoolExecutor(1) as worker:
            # Each segment is set aside while the next is read.
            aside = worker.submit(lambda: None)
            for number, segment in enumerate(segments):
                self._starts.append(self._starts[-1] + segment.height)
                if self._starts[-1] > MAX_PORTFOLIO_ROWS:
                    raise InputError(f"{name} has more than {MAX_PORTFOLIO_ROWS:,} rows, which is the limit.")
                aside.result()
                aside = worker.submit(self._set_aside, number, segment, shares)
            aside.result()
        step = max(1, rows // _SAMPLES_IN_A_FRAME)
        homes = pl.concat(self._find_later_rows(share, step) for share in range(shares)).sort()
        # A frame starts with each segment, and wherever enough moved rows have gathered to fill one.
        self._cuts = sorted({*self._starts, *homes.gather_every(rows // step, rows // step)})
        for number in range(len(self._starts) - 1):
            if (later := self._later_rows(number)) is not None:
                moved = self._spill.frames("segment", number)[0][later["at"] - self._starts[number]]
                self._spill.spread("moved", moved, _interval(self._cuts, later["home"]))

    def __iter__(self) -> Iterator[pl.DataFrame]:
        for number, start in enumerate(self._starts[:-1]):
            segment = self._spill.frames("segment", number)[0]
            moved = self._later_rows(number)
            for cut in range(bisect_right(self._cuts, start) - 1, bisect_right(self._cuts, start + len(segment)) - 1):
                low, high = self._cuts[cut : cut + 2]
                own = segment.slice(low - start, high - low)
                if moved is not None:
                    own = own.filter(~pl.int_range(low, high, dtype=pl.UInt32, eager=True).is_in(moved["at"].implode()))
                if frames := [frame for frame in (own, *self._spill.frames("moved", cut)) if frame.height]:
                    yield self._layout.stacked(frames)

    def _set_aside(self, number: int, segment: pl.DataFrame, shares: int) -> None:
        keys = segment.select("key").with_row_index("at", self._starts[number]).drop_nulls()
        self._spill.add("segment", number, segment)
        self._spill.spread("keys", keys, keys["key"].hash() % shares)

    def _find_later_rows(self, share: int, step: int) -> pl.Series:
        """Note each later row's home, the position of its MPAN's first row. Returns every `step`th home."""
        keys = pl.concat(self._spill.frames("keys", share) or [pl.DataFrame(schema=_KEYS)])
        if (repeated := repeats(keys["key"])) is None:
            return keys["at"].clear()
        keys = keys.filter(repeated)
        later = keys.with_columns(home=pl.col("at").min().over("key")).filter(pl.col("at") != pl.col("home"))
        homes = later["home"].sort()
        if len(crowded := homes.filter(homes == homes.shift(MAX_ROWS_OF_ONE_MPAN - 1))):
            mpan = later.filter(pl.col("home") == crowded[0])["key"][0]
            raise InputError(f"{self._name} has over {MAX_ROWS_OF_ONE_MPAN:,} rows for {mpan}, which is the limit.")
        self._spill.spread("later", later.drop("key"), _interval(self._starts, later["at"]))
        return homes.gather_every(step)

    def _later_rows(self, number: int) -> pl.DataFrame | None:
        frames = self._spill.frames("later", number)
        return pl.concat(frames).sort("at") if frames else None


def _interval(starts: list[int], positions: pl.Series) -> pl.Series:
    return pl.Series(starts, dtype=pl.UInt32).search_sorted(positions, side="right") - 1
