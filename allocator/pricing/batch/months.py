"""Measured months whose lines can differ only in their figures. The first is priced, and the others copy its lines."""

from collections.abc import Container, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np
import polars as pl

from allocator.core.money import EXACT
from allocator.pricing.batch.figures import RATES, can_be_scaled, pennies, with_amounts
from allocator.pricing.billing import frames
from allocator.pricing.billing.arithmetic import amount, maximum
from allocator.pricing.billing.lines import Pricer, months_of
from allocator.pricing.metering.layout import RATIO_PLACES, REACTIVE_PLACES, UNPRICED_BAND, Ints, expand
from allocator.pricing.model import Breach, Line, Span

# A span's figures are its energy in each band, then these.
_CAPACITY, _REACTIVE = UNPRICED_BAND, UNPRICED_BAND + 1
_LARGEST = 2**63 // 10**RATIO_PLACES
_OF_A_BREACH = dict.fromkeys(("quantity", "amount_gbp", "detail"), pl.String)
_ALIKE = attrgetter(
    *("first", "last", "llfc", "pays_fixed", "pays_capacity", "capacity_status", "energy_status", "power_status")
)


class Months:
    """Give `to_price` to the biller, and then ask for the `lines`."""

    def __init__(self) -> None:
        self._months: list[list[Span]] = []
        # For each month: the month whose lines it has, and its figures.
        self._sources: list[int] = []
        self._figures: list[Sequence[int]] = []
        self._breaches: dict[int, Breach] = {}

    def to_price(self, spans: list[Span], pricer: Pricer, marked: Container[Span]) -> list[Span]:
        """`marked` are those whose lines may be changed once they are priced."""
        firsts: dict[Hashable, int] = {}
        self._months, nothing = months_of(spans), (0,) * (_REACTIVE + 1)
        for number, month in enumerate(self._months):
            span, source, figures = month[0], number, None
            breach = pricer.breach(span) if span.terms.charges_for("exceeded_capacity") else None
            plain = len(month) == 1 and span not in marked and not span.summed_into
            if plain and pricer.has_nothing_to_say(span, breach) and (figures := _figures(span)):
                zeros = 0 in figures and tuple(map(bool, figures))
                source = firsts.get(key := (id(span.terms), _ALIKE(span), zeros, not breach), number)
                if source == number and can_be_scaled(span.terms):
                    firsts[key] = number
                if breach:
                    self._breaches[number] = breach
            self._sources.append(source)
            self._figures.append(figures or nothing)
        return [
            span for number, source in enumerate(self._sources) if source == number for span in self._months[number]
        ]

    def lines(self, priced: Sequence[Line]) -> pl.DataFrame:
        """As `lines_as_text` would give those of every month."""
        text, sources = frames.lines_as_text(priced), np.array(self._sources, np.int64)
        if not len(copies := np.flatnonzero(sources != np.arange(len(sources)))):
            return text
        own = {span: number for number in set(self._sources) for span in self._months[number]}
        counts = np.bincount([own[line.span] for line in priced], minlength=len(sources))
        month, row = expand((np.cumsum(counts) - counts)[sources], counts[sources])
        copied = set(sources[copies].tolist())
        ways = [_way(line) if own[line.span] in copied else (0, None, None) for line in priced]
        lines = text.hstack(pl.DataFrame(ways, {"figure": pl.Int64} | RATES, orient="row"))[row]
        copy = np.flatnonzero(sources[month] != month)
        at = copy[lines["detail"].is_not_null().to_numpy()[copy]]
        breached = zip(
            map(priced.__getitem__, row[at].tolist()), map(self._breaches.get, month[at].tolist()), strict=True
        )
        # Polars fills in the figures while Python words the breaches.
        with ThreadPoolExecutor(1) as worker:
            filled = worker.submit(self._as_their_own, lines, month, copy)
            said = [_exceeded(line, breach) for line, breach in breached if breach]
        lines, texts = filled.result(), pl.DataFrame(said, _OF_A_BREACH, orient="row")
        return lines.with_columns(_replaced(lines[each.name], at, each) for each in texts).select(frames.LINE_COLUMNS)

    def _as_their_own(self, lines: pl.DataFrame, month: Ints, copy: Ints) -> pl.DataFrame:
        """The lines with their own months' figures, and the copies with their own MPANs."""
        figures = np.array(self._figures, np.int64)
        figures[:, :_CAPACITY] *= 10**RATIO_PLACES
        lines = with_amounts(lines, figures[month, lines["figure"].to_numpy()], REACTIVE_PLACES)
        for name in ("mpan", "supplier", "decision_id"):
            values = pl.Series([getattr(spans[0], name) for spans in self._months], dtype=pl.String)
            lines = lines.with_columns(_replaced(lines[name], copy, values.gather(month[copy])))
        return lines


def _exceeded(line: Line, breach: Breach) -> tuple[str, str, str]:
    excess = breach.excess
    return frames.shown_excess(excess), str(amount(excess, line.days, line.rate, line.first)), maximum(breach)


def _replaced(column: pl.Series, at: Ints, values: pl.Series) -> pl.Series:
    source = np.arange(len(column))
    source[at] = np.arange(len(at)) + len(column)
    return pl.concat([column, values]).gather(source)


def _figures(span: Span) -> list[int] | None:
    """None unless all are known and can be counted in 64 bits."""
    energy: Sequence[Any] = span.energy
    capacity = 0 if span.capacity is None else _whole(span.capacity)
    if capacity is None or span.reactive is None or span.reactive >= 2**63:
        return None
    if None in energy or (energy and max(energy) >= _LARGEST):
        return None
    return [*energy, *[1] * (_CAPACITY - len(energy)), capacity, span.reactive]


@lru_cache(maxsize=4096)
def _whole(capacity: Decimal) -> int | None:
    scaled = EXACT.scaleb(capacity, REACTIVE_PLACES)
    return int(scaled) if scaled == int(scaled) and 0 < scaled < 2**63 else None


def _way(line: Line) -> tuple[int, int | None, int | None]:
    """Which figure is its quantity, and its RATES."""
    components = line.span.terms.units.components
    places = {"capacity": _CAPACITY, "reactive": _REACTIVE} | {name: at for at, name in enumerate(components)}
    if line.quantity is None or line.component not in places:
        return 0, None, None
    return places[line.component], *pennies(line, REACTIVE_PLACES)
