"""Each site's figure in each month of a round's windows, and the means of those."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from allocator.core.facts.allocation import Input
from allocator.core.facts.banding import KINDS, History
from allocator.portfolio.banding import spells
from allocator.portfolio.banding.monthly import Monthly
from allocator.portfolio.banding.rounds import Round, first_day

Array = NDArray[Any]
# So many sites' months fit in the processor's cache.
_SITES_AT_A_TIME = 4_000
# Exceeds any count of days or months, so that a unit and a time make one number that sorts by both.
_SPAN = 1 << 23
_KIND = pl.Enum(KINDS)
_UNIT = pl.col("unit")


class Measure(NamedTuple):
    """Capacity or consumption: its portfolio columns, and the facts that its history gives."""

    unit: str
    figure: str
    basis: str
    kind: str
    low: str
    high: str
    months: str


KVA = Measure(
    "kVA", Input.MIC_KVA, Input.BAND_BASIS_KVA, History.KVA_FROM, History.KVA_LOW, History.KVA_HIGH, History.KVA_MONTHS
)
KWH = Measure(
    "kWh",
    Input.ANNUAL_KWH,
    Input.BAND_BASIS_KWH,
    History.KWH_FROM,
    History.KWH_LOW,
    History.KWH_HIGH,
    History.KWH_MONTHS,
)


def _month_from(day: pl.Expr) -> pl.Expr:
    """The first month to start on or after the day."""
    return day.dt.year().cast(pl.Int64) * 12 + day.dt.month() - 1 + (day.dt.day() > 1)


def _placed(day: pl.Expr) -> pl.Expr:
    return _UNIT * _SPAN + (day.to_physical().cast(pl.Int64) + _SPAN // 2)


def _runs(units: Array, wanted: Array) -> tuple[Array, Array]:
    """The positions in sorted `units` of each wanted unit in turn, and which of the wanted each is for."""
    starts = np.searchsorted(units, wanted)
    lengths = np.searchsorted(units, wanted, "right") - starts
    whose = np.repeat(np.arange(len(wanted)), lengths)
    return (starts - np.cumsum(lengths) + lengths)[whose] + np.arange(len(whose)), whose


def _window_means(months: Array, length: int, fewest: int) -> tuple[Array, Array]:
    """For each window and site: the mean, or NaN with fewer months than that; and the months behind it."""
    known = ~np.isnan(months)
    sums, counts = np.zeros((len(months) + 1, months.shape[1])), np.zeros((len(months) + 1, months.shape[1]), np.int16)
    for at, figures in enumerate(np.where(known, months, 0.0)):
        np.add(sums[at], figures, out=sums[at + 1])
        np.add(counts[at], known[at], out=counts[at + 1])
    counted = counts[length:] - counts[:-length]
    enough = counted >= fewest
    return (sums[length:] - sums[:-length]) / np.where(enough, counted, np.nan), counted * enough


class SiteHistories:
    """One round's view of a portfolio. `rows` are `spells.in_order`, with each one's band `group` where it is known.

    The methods take some of `self.rows`, and answer for each of them.
    """

    def __init__(self, rows: pl.DataFrame, monthly: Monthly, round: Round) -> None:
        self.round, self._monthly = round, monthly
        group, since = spells.carried(pl.col("group")), pl.col("since")
        regrouped = (group != group.shift()) & (pl.col("key") == pl.col("key").shift())
        # Months in another band group do not count, and nor does a banding figure from then.
        self.rows = rows.with_columns(floor=spells.carried(pl.when(regrouped).then(since)).fill_null(date.min))
        for basis in (name for name in spells.BASES if rows[name].count()):
            day = spells.carried(pl.when(pl.col(basis).is_not_null()).then(since))
            holds = (day >= pl.col("floor")) & (day >= round.figures_from) | (day == date.min) & (
                day == pl.col("floor")
            )
            self.rows = self.rows.with_columns(pl.when(holds).then(spells.carried(pl.col(basis))).alias(basis))
        filled = spells.with_capacities(rows, monthly.capacities)
        self._steps = spells.steps(filled)
        self._units = int(rows.select(_UNIT.max()).item() or 0) + 1
        # An undated row alone says what is so today, and nothing of the past.
        self._dated = np.zeros(self._units, bool)
        self._dated[filled.filter(since > date.min)["unit"].to_numpy()] = True

    def with_past(self, asked: pl.DataFrame) -> pl.DataFrame:
        """Those whose site has a dated row or readings. No other has any `facts`."""
        return asked.filter(pl.lit(pl.Series(self._dated)).gather(_UNIT) | _UNIT.is_in(self._kwh["unit"].implode()))

    def facts(self, asked: pl.DataFrame) -> pl.DataFrame:
        found = [self._facts_of(asked, measure) for measure in (KVA, KWH)]
        facts = pl.DataFrame([column for frame in (*found, self._first_year(asked)) for column in frame])
        used = pl.any_horizontal(pl.col(KVA.months, KWH.months).is_not_null() | pl.col(KVA.kind, KWH.kind).eq("first"))
        return facts.with_columns(pl.when(used).then(pl.lit(self.round.window_to, pl.Date)).alias(History.WINDOW_TO))

    def means(self, asked: pl.DataFrame, measure: Measure) -> Array:
        """The figure that each window gives, by window and row. NaN where it gives none."""
        return np.hstack([means for means, _, _ in self._figures(asked, measure)]).round(6)

    def months(self, asked: pl.DataFrame, measure: Measure) -> pl.DataFrame:
        """Each `key`'s site `figure` in each `month` that has one, and whether that is `metered`."""
        days = pl.Series([first_day(month) for month in self.round.months])
        sources = [self._in_force(asked, measure), *([self._metered(asked)] if measure is KWH else [])]
        frames = []
        for metered, figures in enumerate(sources):
            whose, month = np.nonzero(~np.isnan(figures.T))
            found = {"key": asked["key"].gather(whose), "month": days.gather(month), "figure": figures[month, whose]}
            frames.append(pl.DataFrame(found).with_columns(metered=pl.lit(bool(metered))))
        return pl.concat(frames)

    def _facts_of(self, asked: pl.DataFrame, measure: Measure) -> pl.DataFrame:
        (low, high, months), metered = np.full((3, asked.height), np.nan), np.zeros(asked.height, bool)
        # Most sites have only one of the two measures, and homes have neither.
        measured = np.zeros(self._units, bool)
        measured[self._steps["unit"].filter(self._steps[measure.figure].is_not_null()).to_numpy()] = True
        if measure is KWH:
            measured[self._kwh["unit"].to_numpy()] = True
        if len(at := np.flatnonzero(measured[asked["unit"].to_numpy()])):
            parts = [
                (np.fmin.reduce(means), np.fmax.reduce(means), np.where(counts, counts, 999).min(0), read)
                for means, counts, read in self._figures(asked.select("unit", "floor")[at], measure)
            ]
            low[at], high[at], months[at], metered[at] = map(np.concatenate, zip(*parts, strict=True))
        figures = asked.select("floor", given=measure.basis).with_columns(
            low=pl.Series(low.round(6), nan_to_null=True),
            high=pl.Series(high.round(6), nan_to_null=True),
            months=pl.Series(np.where(months < 999, months, np.nan), nan_to_null=True),
            metered=pl.Series(metered),
            dated=pl.Series(self._dated).gather(asked["unit"]),
            new=self._new_connections(measure).gather(asked["unit"]),
        )
        averaged = pl.col("months").is_not_null()
        conditions = {
            "carried": pl.col("given").is_not_null() & pl.col("dated"),
            "mean": pl.col("metered") if measure is KWH else averaged,
            "estimates": averaged,
            "change": pl.col("floor") > date.min,
            "first": pl.col("new"),
            "earliest": pl.col("dated"),
        }
        kinds = (pl.when(holds).then(pl.lit(kind, _KIND)) for kind, holds in conditions.items())
        kind = pl.when(pl.coalesce("given", "low").is_not_null()).then(pl.coalesce(kinds))
        held = pl.col(measure.kind).is_not_null()
        return figures.with_columns(kind.alias(measure.kind)).select(
            measure.kind,
            pl.when(held).then(pl.coalesce("given", "low")).alias(measure.low),
            pl.when(held).then(pl.coalesce("given", "high")).alias(measure.high),
            pl.when(pl.col(measure.kind) != "carried").then("months").alias(measure.months),
        )

    def _figures(self, asked: pl.DataFrame, measure: Measure) -> Iterator[tuple[Array, Array, Array]]:
        """In slices: each window's figure, the months behind it, and whether any window's is from readings."""
        length, fewest = self.round.window_months, self.round.fewest_consumption_months if measure is KWH else 1
        first = self._first_figures(asked, measure)
        for start in range(0, asked.height, _SITES_AT_A_TIME):
            some = asked.slice(start, _SITES_AT_A_TIME)
            means, counts = _window_means(self._in_force(some, measure), length, fewest)
            metered = np.zeros(some.height, bool)
            if measure is KWH and self._kwh.height:
                monthly, read = _window_means(self._metered(some), length, fewest)
                means, counts = np.where(read, 12 * monthly, means), np.where(read, read, counts)
                metered |= read.any(0)
            yield np.where(counts, means, first[start : start + _SITES_AT_A_TIME]), counts, metered

    @cached_property
    def _step_arrays(self) -> dict[str, Array]:
        months = self.round.months
        begins = (_month_from(pl.col("day")) - months[0]).clip(0, len(months))
        ends = pl.when(_UNIT.shift(-1) == _UNIT).then(begins.shift(-1)).otherwise(len(months))
        dated = pl.lit(pl.Series(self._dated)).gather(_UNIT)
        steps = self._steps.select("unit", pl.when(dated).then(pl.col(*spells.FIGURES)), begins=begins, ends=ends)
        return {column.name: column.to_numpy() for column in steps}

    def _in_force(self, asked: pl.DataFrame, measure: Measure) -> Array:
        """By month and row, the site's figure on the month's first day."""
        steps, width = self._step_arrays, len(self.round.months)
        at, whose = _runs(steps["unit"], asked["unit"].to_numpy())
        begins = np.maximum(steps["begins"][at], self._floors(asked)[whose])
        lengths = np.maximum(steps["ends"][at] - begins, 0)
        places = np.repeat(whose * width + begins - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())
        figures = np.full(asked.height * width, np.nan)
        figures[places] = np.repeat(steps[measure.figure][at], lengths)
        return np.ascontiguousarray(figures.reshape(-1, width).T)

    def _floors(self, asked: pl.DataFrame) -> Array:
        return asked.select(_month_from(pl.col("floor")) - self.round.months[0]).to_series().to_numpy()

    def _metered(self, asked: pl.DataFrame) -> Array:
        """By month and row, the site's kWh."""
        kwh, months = self._kwh, self.round.months
        at, whose = _runs(kwh["unit"].to_numpy(), asked["unit"].to_numpy())
        month = kwh["month"].to_numpy()[at] - months[0]
        inside = (month >= np.maximum(self._floors(asked), 0)[whose]) & (month < len(months))
        figures = np.full((len(months), asked.height), np.nan)
        figures[month[inside], whose[inside]] = kwh["kwh"].to_numpy()[at[inside]]
        return figures

    @cached_property
    def _kwh(self) -> pl.DataFrame:
        """Each unit's `kwh` in each `month` for which all its MPANs have readings, in order."""
        if not self._monthly.kwh.height:
            return pl.DataFrame(schema={"unit": pl.Int64, "kwh": pl.Float64, "since": pl.Date, "month": pl.Int64})
        latest = self.rows.filter(pl.col("key").ne_missing(pl.col("key").shift(-1)))
        read = self._monthly.kwh.filter(pl.col("covered") >= self.round.least_coverage)
        read = read.join(latest.select("key", "unit"), on="key").select(
            "unit", "since", kwh=pl.col("kwh") / pl.col("covered"), place=_placed(pl.col("since"))
        )
        if read.height and self._steps.height and self.rows[Input.SITE_ID].count():
            read = read.group_by("place").agg(pl.col("unit", "since").first(), pl.col("kwh").sum(), read=pl.len())
            places = self._steps.select(_placed(pl.col("day"))).to_series().to_numpy()
            # Before a site's first row, the MPANs are those that it starts with.
            own_first = np.searchsorted(places, read["unit"].to_numpy() * _SPAN)
            step = np.maximum(np.searchsorted(places, read["place"].to_numpy(), "right") - 1, own_first)
            read = read.filter(read["read"] >= self._steps["mpans"].gather(step.clip(max=len(places) - 1)).fill_null(0))
        return read.sort("place").select("unit", "kwh", "since", month=_month_from(pl.col("since"))).rechunk()

    def _first_figures(self, asked: pl.DataFrame, measure: Measure) -> Array:
        """The site's first known figure, in its band group and since the earliest window began."""
        stop = pl.when(_UNIT.shift(-1) == _UNIT).then(pl.col("day").shift(-1)).otherwise(date.max)
        known = self._steps.select("unit", measure.figure, stop=_placed(stop)).drop_nulls()
        floor = pl.max_horizontal("floor", pl.lit(first_day(self.round.months[0])))
        at = np.searchsorted(known["stop"].to_numpy(), asked.select(_placed(floor)).to_series().to_numpy(), "right")
        units, figures = np.append(known["unit"].to_numpy(), -1), np.append(known[measure.figure].to_numpy(), np.nan)
        return np.where(units[at] == asked["unit"].to_numpy(), figures[at], np.nan)

    def _new_connections(self, measure: Measure) -> pl.Series:
        """By unit: it was first connected after every window, and its figure on that day is known."""
        new = np.zeros(self._units, bool)
        if not self.rows[Input.FIRST_CONNECTED].count():
            return pl.Series(new)
        connected = self.rows.filter(_month_from(pl.col(Input.FIRST_CONNECTED)) > self.round.ends[-1])
        opening = self._steps.filter(_UNIT.ne_missing(_UNIT.shift())).drop_nulls(measure.figure)
        found = opening.join(connected, left_on=["unit", "day"], right_on=["unit", Input.FIRST_CONNECTED], how="semi")
        new[found["unit"].to_numpy()] = True
        return pl.Series(new & self._dated)

    def _first_year(self, asked: pl.DataFrame) -> pl.DataFrame:
        """The site's first months of readings that are enough to band it on, scaled to a year."""
        months, kwh = self.round.fewest_consumption_months, self._kwh
        if not kwh.height:
            blank = [(History.FIRST_YEAR_KWH, pl.Float64), (History.FIRST_YEAR_ENDED, pl.Date)]
            return pl.DataFrame(schema=blank).clear(asked.height)
        starts = kwh.select(pl.arg_where(_UNIT.ne_missing(_UNIT.shift()) & (_UNIT.shift(1 - months) == _UNIT)))
        at = starts.to_series().to_numpy()
        total = sum(kwh["kwh"].to_numpy()[at + month] for month in range(months)) + np.zeros(len(at))
        years = (
            kwh[at]
            .select("unit", began="since")
            .with_columns(
                pl.Series(History.FIRST_YEAR_KWH, total * 12 / months).round(6),
                kwh["since"].gather(at + months - 1).dt.month_end().alias(History.FIRST_YEAR_ENDED),
            )
        )
        found = asked.select("unit", "floor").join(years, on="unit", how="left", maintain_order="left")
        names = pl.col(History.FIRST_YEAR_KWH, History.FIRST_YEAR_ENDED)
        return found.select(pl.when(pl.col("began") >= pl.col("floor")).then(names))
