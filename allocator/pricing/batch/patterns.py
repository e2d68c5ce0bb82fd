"""MPANs on totals whose bills can differ only in their figures. Each such *pattern* is billed once.

The biller prices a made-up account of the pattern, and so makes every judgement. Only each MPAN's own quantities and
amounts are worked out here. An MPAN whose figures could change anything else is left for the biller.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from allocator.consumption.model import ESTIMATES, TOTALS_SCHEMA, Consumption, differs
from allocator.core.facts.allocation import Input, LookedUp
from allocator.engine.steps import Facts
from allocator.portfolio.rows import Row
from allocator.pricing.batch.accounts import ACCOUNT, ADJUSTING, Accounts, Piece
from allocator.pricing.batch.figures import RATES, can_be_scaled, pennies, with_amounts
from allocator.pricing.billing import frames
from allocator.pricing.billing.biller import Biller
from allocator.pricing.billing.totals import millionths, share
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.billing.units import BandTables
from allocator.pricing.metering.layout import READING_PLACES, Clock, Flags, Ints, expand
from allocator.pricing.model import Account, Bill, Line, Span

MOST_LINES_KEPT = 200_000
_SCALE = 10**READING_PLACES
# Thousands of such figures, in millionths, add up within 64 bits.
_LARGEST = 1e9
# What is said of two totals for the same days depends on whether they are equal.
_COMPARING = ("READING_REPEATED", "READING_CONFLICT")
_CAPACITIES = (Input.MIC_KVA, Input.MEC_KVA)
_NAMED = (Input.SUPPLIER, "llfc")
# Where a line's quantity comes from. The first two are positions among the capacities.
_MIC, _MEC, _TOTALS, _ITS_OWN = range(4)
_FIGURES = {"source": pl.Int64, **RATES, "shares": pl.Int64}
_ABOUT = {"usable": pl.Boolean, "heeds_zeros": pl.Boolean, "billed": pl.Boolean, "most_a_day": pl.Float64}


class _Period(NamedTuple):
    first: date
    last: date
    kind: int
    # The first of the account's periods that has the same supplier, and the same LLFC if it has one.
    supplier: int
    llfc: int | None


class _Known(NamedTuple):
    mic: bool
    mec: bool


class _Total(NamedTuple):
    first: date | None
    last: date | None
    band: str
    export: bool | None
    zero: bool


class _Estimate(NamedTuple):
    first: date | None
    last: date | None
    readings: int


class Priced(NamedTuple):
    """Both frames have `account`."""

    lines: pl.DataFrame
    problems: pl.DataFrame
    # How many totals were for MPANs that are billed.
    totals: int


class Patterns:
    def __init__(self, biller: Biller, accounts: Accounts, consumption: Consumption | None) -> None:
        self._biller, self._accounts, self._consumption = biller, accounts, consumption
        self._tables = BandTables(Clock(accounts.first, accounts.last))
        # The distributors whose rates were used.
        self.distributors: set[str] = set()
        self._forget()

    def _forget(self) -> None:
        # A pattern is a sequence of items, each of which has a number.
        self._items: list[Any] = []
        self._item_numbers: dict[tuple[object, ...], int] = {}
        self._numbers: dict[tuple[int, ...], int] = {}
        self._about = pl.DataFrame(schema=_ABOUT | {"lines": pl.Int64, "problems": pl.Int64})
        # Each pattern's in turn. A `decision_id` stands for the position of its period.
        self._lines = frames.lines_as_text([]).hstack(pl.DataFrame(schema=_FIGURES))
        self._problems = frames.problems_frame([])
        # Each line's in turn: the position of a total among the account's, and the days of a Share.
        self._shares = np.zeros((0, 4), np.int64)

    def price(self, piece: Piece) -> tuple[Priced, Piece]:
        """The bills of the accounts that follow a pattern, and the accounts that do not."""
        if self._lines.height + self._problems.height > MOST_LINES_KEPT:
            self._forget()
        odd, piece = piece.split(_odd(piece, self._accounts.first, self._accounts.last))
        accounts = piece.periods["account"].unique(maintain_order=True)
        # The totals of an MPAN whose rows all start later have no use.
        piece = piece.split(accounts)[0]
        owner = np.searchsorted(accounts.to_numpy(), piece.totals["account"].to_numpy())
        kwh, patterns = piece.totals["kwh"].to_numpy(), self._patterns(piece, with_zeros=False)
        again = np.zeros(len(accounts), np.bool_)
        again[owner[kwh == 0]] = True
        if (again := again & self._of(patterns, "heeds_zeros")).any():
            patterns[again] = self._patterns(piece.split(accounts.filter(again))[0], with_zeros=True)
        usable = self._of(patterns, "usable").copy()
        days = piece.totals.select(_days(self._accounts.first, self._accounts.last, fewest=True)).to_series().to_numpy()
        usable[owner[kwh >= self._of(patterns, "most_a_day")[owner] * days]] = False
        taken = int((usable & self._of(patterns, "billed"))[owner].sum())
        rest, piece = piece.split(accounts.filter(~usable))
        return Priced(*self._filled_in(piece, patterns[usable]), taken), Piece.joined([odd, rest])

    def _of(self, patterns: Ints, about: str) -> Any:
        return self._about[about].to_numpy()[patterns]

    def _patterns(self, piece: Piece, with_zeros: bool) -> Ints:
        """Each account's, in order."""
        position = pl.col("position")
        supplier, llfc = (position.min().over("account", name) - position.min().over("account") for name in _NAMED)
        periods = piece.periods.with_row_index("position")
        periods = periods.with_columns(supplier=supplier, llfc=pl.when(pl.col("llfc").is_not_null()).then(llfc))
        known = piece.rows.filter(ACCOUNT.is_first_distinct()).with_columns(pl.col(_CAPACITIES).is_not_null())
        totals = piece.totals.with_columns(zero=(pl.col("kwh") == 0) & with_zeros)
        items = [
            self._numbered(_Period, periods, *_Period._fields),
            self._numbered(_Known, known, *_CAPACITIES),
            self._numbered(_Total, totals, "from", "to", "band", "export", "zero"),
            self._numbered(_Estimate, piece.estimates, "from", "to", "readings"),
        ]
        each = pl.concat(items).group_by("account", maintain_order=True).agg("item").select("item")
        distinct = each.unique(maintain_order=True)
        found = list(map(tuple, distinct["item"].to_list()))
        if new := [items for items in found if items not in self._numbers]:
            self._learn(new)
        numbers = distinct.with_columns(number=pl.Series([self._numbers[items] for items in found], dtype=pl.Int64))
        return each.join(numbers, on="item", how="left", maintain_order="left")["number"].to_numpy(writable=True)

    def _numbered(self, kind: Any, frame: pl.DataFrame, *columns: str) -> pl.DataFrame:
        distinct, numbers = frame.select(columns).unique(), []
        for values in distinct.iter_rows():
            numbers.append(self._item_numbers.setdefault((kind, *values), len(self._items)))
            self._items += [kind(*values)] * (numbers[-1] == len(self._items))
        distinct = distinct.with_columns(item=pl.Series(numbers, dtype=pl.UInt32))
        found = frame.select("account", *columns).join(
            distinct, columns, "left", nulls_equal=True, maintain_order="left"
        )
        return found.select("account", "item")

    def _bill_made_up(self, patterns: Sequence[tuple[int, ...]]) -> Bill:
        """An account is named by its position, a decision by its period's, and a total is its own position plus one."""
        accounts, totals, estimates = [], [], []
        for name, pattern in zip(map(str, range(len(patterns))), patterns, strict=True):
            periods, rows, kwh = [], [], 0.0
            items = [self._items[number] for number in pattern]
            split = {(x.first, x.last, x.export) for x in items if isinstance(x, _Total) and x.band != "total"}
            for item in items:
                if isinstance(item, _Period):
                    own: Facts = {Input.MPAN: name, Input.SUPPLIER: str(item.supplier)}
                    llfc = None if item.llfc is None else str(item.llfc)
                    periods.append(self._accounts.period(item.kind, item.first, item.last, llfc, own))
                elif isinstance(item, _Known):
                    rows.append(Row(0, {}, {fact: 1.0 for fact, known in zip(_CAPACITIES, item, strict=True) if known}))
                elif isinstance(item, _Total):
                    kwh += 1
                    # A total beside its bands agrees with them, or the account would be odd.
                    if item.band != "total" or (item.first, item.last, item.export) not in split:
                        totals.append((name, item.first, item.last, item.band, 0.0 if item.zero else kwh, item.export))
                else:
                    estimates.append((name, *item))
            accounts.append(Account(periods, rows, list(map(str, range(len(periods))))))
        used = self._consumption and self._consumption.holding(
            pl.DataFrame(totals, TOTALS_SCHEMA, orient="row"),
            [pl.DataFrame(estimates, ESTIMATES, orient="row")],
            half_hours=False,
        )
        return self._biller.part(accounts, self._accounts.first, self._accounts.last, used, self._accounts.choices)

    def _learn(self, patterns: Sequence[tuple[int, ...]]) -> None:
        bill, names = self._bill_made_up(patterns), list(map(str, range(len(patterns))))
        self.distributors |= bill.distributors
        spans: dict[str, list[Span]] = defaultdict(list)
        codes: dict[str | None, list[str]] = defaultdict(list)
        figures: dict[str, list[tuple[int | None, ...]]] = defaultdict(list)
        shares: list[tuple[int, ...]] = []
        for span in bill.spans:
            spans[span.mpan].append(span)
        for problem in bill.problems:
            codes[problem.mpan].append(problem.code)
        scalable = {name: all(can_be_scaled(span.terms) for span in spans[name]) for name in names}
        for line in bill.lines:
            shares += (own := list(_shares(line, spans[line.mpan])))
            rates = (None, None) if _source(line) == _ITS_OWN else pennies(line, READING_PLACES)
            figures[line.mpan].append((_source(line), *(rates if scalable[line.mpan] else (None, None)), len(own)))
        about = [
            (
                not any(code in _COMPARING for code in codes[name]) and scalable[name],
                any(code in UNCHARGED for code in codes[name]) or not all(map(self._has_every_band, spans[name])),
                bool(spans[name]),
                min(map(self._biller.rules.most_kwh_a_day, spans[name]), default=_LARGEST),
                len(figures[name]),
                len(codes[name]),
            )
            for name in names
        ]
        self._numbers |= {pattern: number for number, pattern in enumerate(patterns, self._about.height)}
        self._about.extend(pl.DataFrame(about, self._about.schema, orient="row"))
        worked = pl.DataFrame([each for name in names for each in figures[name]], _FIGURES, orient="row")
        self._lines = pl.concat([self._lines, frames.lines_as_text(bill.lines).hstack(worked)], rechunk=True)
        problems = frames.problems_frame(sorted(bill.problems, key=lambda problem: int(problem.mpan or 0)))
        self._problems = pl.concat([self._problems, problems], rechunk=True)
        self._shares = np.concatenate([self._shares, np.array(shares, np.int64).reshape(-1, 4)])

    def _has_every_band(self, span: Span) -> bool:
        """A band that does not occur has a line only if it has energy."""
        units = span.terms.units
        return self._tables.occurring(units, span.first, span.last).issuperset(range(len(units.components)))

    def _filled_in(self, piece: Piece, patterns: Ints) -> tuple[pl.DataFrame, pl.DataFrame]:
        opening = piece.periods["account"].is_first_distinct().arg_true().to_numpy()

        def copied(rows: pl.DataFrame, counted: str, *own: str) -> tuple[pl.DataFrame, Ints, Ints]:
            counts = self._about[counted].to_numpy()
            account, row = expand((np.cumsum(counts) - counts)[patterns], counts[patterns])
            period = opening[account] + rows["decision_id"].cast(pl.Int64).to_numpy()[row]
            columns = ["account", Input.MPAN, "decision_id", *own]
            return rows.drop(columns[1:])[row].hstack(piece.periods.select(columns)[period]), account, row

        lines, account, line = copied(self._lines, "lines", *_NAMED)
        quantity = self._quantities(piece, piece.periods["account"].to_numpy()[opening], account, line)
        lines = with_amounts(lines, quantity, READING_PLACES).select("account", *frames.LINE_COLUMNS)
        return lines, copied(self._problems, "problems")[0].select("account", *frames.PROBLEMS)

    def _quantities(self, piece: Piece, accounts: Ints, account: Ints, line: Ints) -> Ints:
        """In millionths, for these of the patterns' lines and these positions among the accounts."""
        counts, source = self._lines["shares"].to_numpy(), self._lines["source"].to_numpy()[line]
        at, part = expand((np.cumsum(counts) - counts)[line], counts[line])
        position, *days = self._shares[part].T
        opening = np.searchsorted(piece.totals["account"].to_numpy(), accounts)
        quantity = np.zeros(len(line), np.int64)
        np.add.at(quantity, at, share(_millionths(piece.totals["kwh"])[opening[account[at]] + position], *days))
        rows = piece.rows.filter(ACCOUNT.is_first_distinct())
        for number, name in enumerate(_CAPACITIES):
            wanted: Flags = source == number
            quantity[wanted] = _millionths(rows[name].fill_null(0))[account[wanted]]
        return quantity


def _days(first: date, last: date, fewest: bool = False) -> pl.Expr:
    """A total's. One with no dates is for the days that are charged, which may be as few as one."""
    days = (pl.col("to") - pl.col("from")).dt.total_days() + 1
    return days.fill_null(1 if fewest else (last - first).days + 1)


def _odd(piece: Piece, first: date, last: date) -> pl.Series:
    """The accounts that share charges, or have figures that a bill would quote or compare."""
    capacity, kwh, later = pl.col(_CAPACITIES), pl.col("kwh"), ACCOUNT.eq(ACCOUNT.shift())
    connection = pl.col(Input.CONNECTION_ID)
    periods = (
        pl.col("home").is_in(pl.col("home").filter(pl.col("home") != ACCOUNT).implode()),
        later & connection.ne_missing(connection.shift()),
        pl.col(Input.EXEMPT_MEC_KVA, LookedUp.ROW_PROBLEM).is_not_null(),
    )
    rows = (
        *(later & pl.col(name).ne_missing(pl.col(name).shift()) for name in _CAPACITIES),
        *(pl.col(name).round(READING_PLACES) != pl.col(name) for name in _CAPACITIES),
        capacity > _LARGEST,
        pl.col(ADJUSTING).is_not_null(),
    )
    # A day's share of the least of these is more than nothing.
    totals = [(kwh != 0) & ~kwh.is_between(_days(first, last) / _SCALE, _LARGEST)]
    if 0 < (piece.totals["band"] == "total").sum() < piece.totals.height:
        part, alike = pl.col("band") != "total", ("account", "from", "to", "export")
        totals.append(~part & part.any().over(alike) & differs(kwh, kwh.filter(part).sum().over(alike)))
    tests = zip((piece.periods, piece.rows, piece.totals), (periods, rows, totals), strict=True)
    return pl.concat(frame.filter(pl.any_horizontal(odd))["account"] for frame, odd in tests).unique()


def _source(line: Line) -> int:
    if line.quantity is None or line.component == "fixed":
        return _ITS_OWN
    return _TOTALS if line.days is None else _MEC if line.span.terms.export else _MIC


def _shares(line: Line, spans: list[Span]) -> Iterator[tuple[int, ...]]:
    for span in spans if _source(line) == _TOTALS else ():
        if line.first <= span.first <= line.last:
            own = (each for each in span.shares if span.terms.units.components[each.position] == line.component)
            yield from ((int(each.kwh) - 1, *each.days) for each in own if each.kwh)


def _millionths(figures: pl.Series) -> Ints:
    """Floats settle all but those that are all but halfway."""
    scaled = figures.to_numpy() * _SCALE
    whole: Ints = np.rint(scaled).astype(np.int64)
    doubtful = np.flatnonzero(np.abs(scaled - whole) >= 0.5 - scaled * 1e-15)
    whole[doubtful] = [millionths(each) for each in figures.gather(doubtful)]
    return whole
