"""Puts the tests of migration in `extracts` to a segment, once for each kind of row that they can tell apart.

Stale cells keep their values, for the rules to set aside. They only cannot make a row invalid or conflicting.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product

import polars as pl

from allocator.core.facts.allocation import Input
from allocator.portfolio import extracts
from allocator.portfolio.segments.spellings import Spellings, look_up

# Of these, the tests ask only whether they are given.
_GIVEN = (Input.MARKET_SEGMENT, Input.DUOS_TARIFF_ID, Input.LLFC)
_MIGRATED = (None, False, True)
_KINDS: list[dict[str, object]] = [
    {name: value for name, value in zip((Input.MIGRATED, *_GIVEN), values, strict=True) if value is not None}
    for values in product(_MIGRATED, *[(None, "given")] * len(_GIVEN))
]


def stale(frame: pl.DataFrame, spellings: Mapping[str, Spellings]) -> dict[str, pl.Expr]:
    """For each column that can be stale in this frame, the rows in which it is."""
    if Input.DUOS_TARIFF_ID not in spellings or not {Input.MIGRATED, Input.MARKET_SEGMENT} & set(frame.columns):
        return {}
    kinds = _kinds(frame, spellings)
    return {name: _where(kinds, partial(extracts.is_stale, name)) for name in (*extracts.LEGACY, Input.LLFC)}


def top_line_gives_id(frame: pl.DataFrame, spellings: Mapping[str, Spellings], is_new: pl.Series) -> pl.Expr:
    """`is_new` marks the top lines of 22 characters."""
    old, new = (_where(_kinds(frame, spellings), partial(extracts.top_line_gives_id, each)) for each in (False, True))
    return pl.when(pl.lit(is_new)).then(new).otherwise(old)


def _where(kinds: pl.Expr, test: Callable[[Mapping[str, object]], bool]) -> pl.Expr:
    return look_up(pl.Series([test(facts) for facts in _KINDS]), kinds)


def _kinds(frame: pl.DataFrame, spellings: Mapping[str, Spellings]) -> pl.Expr:
    """Each row's position in _KINDS."""

    def digit(name: str, of: Callable[[object], int]) -> pl.Expr:
        if name not in frame.columns:
            return pl.lit(0, pl.UInt32)
        return look_up(pl.Series(map(of, spellings[name].values), dtype=pl.UInt32), pl.col(name))

    position = digit(Input.MIGRATED, _MIGRATED.index)
    for name in _GIVEN:
        position = position * 2 + digit(name, lambda value: int(value is not None))
    return position
