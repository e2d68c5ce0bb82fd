"""For each row of a decided batch, the figure that the rules chose to band it on, and where that lies."""

from collections.abc import Callable
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from allocator.allocation.batch.deciding import DecidedBatch, text_series
from allocator.allocation.findings.raising import PROBLEM, Raised
from allocator.allocation.look_ups.sources import known
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.banding import Banded, History
from allocator.engine.parameters import Parameters
from allocator.portfolio.banding.means import KVA, KWH, Measure
from allocator.portfolio.banding.supplying import Banding
from allocator.portfolio.segments.reader import optional
from allocator.portfolio.site_members import TOTALS

GROUPS = {"no_mic": KWH, "lv": KVA, "hv": KVA, "ehv": KVA}
# Findings about the choice of an LLFC have no bearing on the band, but an error is never hidden.
_ELSEWHERE = ("LLFC_", "COMBINATION_", "NO_OPEN_LLFC", "NO_SCHEDULE")


def band_of(decided: DecidedBatch, fact: str) -> pl.Series:
    return decided.fact(fact).map(lambda band: known(band) and int(band)).series(decided.batch.height, pl.Int8)


def text_of(decided: DecidedBatch, fact: str, convert: Callable[[Any], str | None] = known) -> pl.Series:
    return text_series(decided.profiles[fact].map(convert).take(decided.ids), decided.batch.height)


def limits_of(parameters: Parameters, group: str, on: date) -> list[float]:
    """The upper limit of each band but the last. Empty in a pack that names them otherwise."""
    found = [parameters.get(f"{group}_band_{band}_limit") for band in (1, 2, 3)]
    limits = [value for each in found if each and isinstance(value := each.value(on), float)]
    return limits if len(limits) == len(found) else []


def figures(decided: DecidedBatch, parameters: Parameters, banding: Banding) -> pl.DataFrame:
    rows = decided.batch.rows.with_columns(
        group=text_of(decided, Decided.BAND_GROUP).cast(pl.String).cast(pl.Enum(list(GROUPS)), strict=False),
        source=text_of(decided, Banded.FIGURE_SOURCE).cast(pl.String),
        lowest=band_of(decided, Banded.LOWEST_BAND),
        highest=band_of(decided, Banded.HIGHEST_BAND),
    )
    source, basis = pl.col("source"), pl.col("basis")
    of_history = source == "history"

    def by_measure(value: Callable[[Measure], pl.Expr]) -> pl.Expr:
        return (
            pl.when(source.is_null())
            .then(None)
            .when(pl.col("group") == "no_mic")
            .then(value(KWH))
            .otherwise(value(KVA))
        )

    def number(name: str) -> pl.Expr:
        return optional(rows, name, pl.Float64)

    def figure(measure: Measure, end: str) -> pl.Expr:
        current = pl.when(number(LookedUp.SITE_MPANS) > 1).then(number(TOTALS[measure.figure]))
        chosen = pl.when(of_history).then(number(end)).when(source == "basis").then(number(measure.basis))
        return chosen.otherwise(current.otherwise(number(measure.figure)))

    rows = rows.with_columns(
        basis_low=by_measure(lambda measure: figure(measure, measure.low)),
        basis_high=by_measure(lambda measure: figure(measure, measure.high)),
    ).with_columns(basis=pl.when(pl.col("basis_low") == pl.col("basis_high")).then("basis_low"))
    limits = {group: limits_of(parameters, group, decided.on) for group in GROUPS}
    nearest = pl.coalesce(pl.when(pl.col("group") == group).then(_nearest(limits[group])) for group in GROUPS)
    months = by_measure(lambda measure: pl.when(of_history).then(number(measure.months)).otherwise(0).fill_null(0))
    return rows.select(
        "key",
        Input.MPAN,
        optional(rows, Input.SITE_ID).alias(Input.SITE_ID),
        *("basis", "basis_low", "basis_high", "group"),
        unit=by_measure(lambda measure: pl.lit(measure.unit)),
        months=months.cast(pl.Int16),
        band=band_of(decided, Banded.FIGURE_BAND),
        possible_bands=pl.when(of_history).then(_possible(rows, limits, banding, decided.on)),
        registered_band=band_of(decided, LookedUp.REGISTERED_BAND),
        findings=text_of(decided, "_findings", _codes).cast(pl.String),
        basis_from=pl.when(of_history).then(text_of(decided, Banded.HISTORY_FROM).cast(pl.String)).otherwise(source),
        window_to=pl.when(of_history).then(optional(rows, History.WINDOW_TO, pl.Date)),
        nearest_limit=nearest,
        from_limit=(basis - nearest).round(6),
        band_group=pl.col("group").cast(pl.String),
        registered_band_group=text_of(decided, LookedUp.REGISTERED_BAND_GROUP).cast(pl.String),
        review_band=band_of(decided, Banded.REVIEW_BAND),
        method_confirmed=decided.fact(Banded.CONFIRMED).map(known).series(decided.batch.height, pl.Boolean),
        status=text_of(decided, "_findings", _status).cast(pl.String),
        message=_messages(decided),
    )


def _nearest(limits: list[float]) -> pl.Expr:
    """To the middle of the figure's range."""
    middle = (pl.col("basis_low") + pl.col("basis_high")) / 2
    if not limits:
        return pl.lit(None, pl.Float64)
    below = (pl.when(middle <= (low + high) / 2).then(low) for low, high in pairwise(limits))
    return pl.coalesce(*below, pl.when(middle.is_not_null()).then(limits[-1]))


def _possible(rows: pl.DataFrame, limits: dict[str, list[float]], banding: Banding, on: date) -> pl.Series:
    """A figure may leap over a band from one window to the next, so those between the ends are looked for."""
    lowest, highest = (rows[end].fill_null(0).to_numpy() for end in ("lowest", "highest"))
    # One bit for each band.
    bits = np.where(lowest < highest, (2 << highest) - (1 << lowest), 0)
    for group, measure in GROUPS.items():
        at = np.flatnonzero((highest - lowest > 1) & rows["group"].eq_missing(group).to_numpy())
        if len(at) and limits[group] and (round := banding.round_on(on)):
            asked = rows.select("key")[at].join(banding.in_force(round, on), on="key", maintain_order="left")
            means = banding.histories(round).means(asked, measure)
            reached = np.where(np.isnan(means), 0, 2 << np.searchsorted(limits[group], means).astype(np.int8))
            bits[at] = np.bitwise_or.reduce(reached)
    words = [" ".join(str(band) for band in range(1, 5) if each >> band & 1) or None for each in range(32)]
    return pl.Series(words).gather(bits)


def _relevant(found: tuple[Raised, ...] | None) -> list[Raised]:
    return [each for each in found or () if each.level == "error" or not each.code.startswith(_ELSEWHERE)]


def _codes(found: tuple[Raised, ...]) -> str | None:
    return " ".join(dict.fromkeys(each.code for each in _relevant(found))) or None


def _status(found: tuple[Raised, ...]) -> str:
    return next((each.level for each in _relevant(found) if each.level != "info"), "ok")


def _messages(decided: DecidedBatch) -> pl.Series:
    def words(found: tuple[Raised, ...]) -> str | None:
        return " ".join(dict.fromkeys(each.text for each in _relevant(found))) or None

    messages, problems = text_of(decided, "_findings", words).cast(pl.String), decided.batch.rows[LookedUp.ROW_PROBLEM]
    at = problems.is_not_null().arg_true()
    own = zip(messages.gather(at), problems.gather(at), strict=True)
    return (
        messages.scatter(at, [text and text.replace(PROBLEM, problem) for text, problem in own])
        if len(at)
        else messages
    )
