"""The MPANs that move between two packs or two days.

Each side reduces a row to the number of its outcome. Only the distinct pairs of outcomes are then looked at.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.batch.deciding import POUNDS, decide_batch
from allocator.allocation.look_ups.sources import known
from allocator.allocation.statements import OPTION
from allocator.allocation.tariff_index import EHV
from allocator.allocation.yearly import SHARE_KVA, SHARE_NOW, TariffChange, change
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.columns import Column, FactTable
from allocator.engine.steps import Step, ruling_name
from allocator.engine.vocabulary import Undecided
from allocator.pack_tools.causes import Cause, Causes, Facts, PackOnDay
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.segments.reader import optional
from allocator.pricing.shares import shared_states
from allocator.reference.catalogue import TariffId

# An MPAN moves when one of these changes. The first that does is traced to its cause.
_MOVES = (
    *(Decided.BILLING, Decided.METHODOLOGY, Decided.KIND, Decided.RESIDUAL, Decided.BAND, Decided.TARIFF_BAND),
    *(Decided.CHARGED_KIND, Decided.CHARGED_BAND, Decided.CHARGED_BOUNDARY, Decided.EXEMPTION, Decided.CHARGED_TO),
)
# Codes and findings change with each year's schedule, so they count only between two packs on one day.
_MOVES_ON_ONE_DAY = (Decided.GROUP, Decided.CORRECT_LLFC, Decided.LLFC_STATUS)
_SHOWN = {"tariff": LookedUp.CHARGED_TARIFF, "band": Decided.BAND, "llfc": Decided.CORRECT_LLFC, "findings": "_codes"}
_CAPACITIES = (Input.MIC_KVA, Input.MEC_KVA, SHARE_KVA)
_UNREADABLE = ["mpan_invalid", "value_invalid"]
_TEXT = (
    *("rule", "because", "rule_before", "rule_after", "changed"),
    *(f"{name}_{side}" for name in _SHOWN for side in ("before", "after")),
    "rates_year",
)
COLUMNS = ("mpan", *_TEXT, "yearly_change_gbp")


@dataclass(frozen=True)
class Impact:
    """`moves` has a row for each MPAN that moves, and `groups` one for each cause, the most MPANs first."""

    moves: pl.DataFrame
    groups: pl.DataFrame
    compared: int
    warnings: tuple[str, ...]


def impact(
    old: PackOnDay, new: PackOnDay, portfolios: tuple[Portfolio, Portfolio], progress: Callable[[int, int], None]
) -> Impact:
    before, after = _Outcomes(old), _Outcomes(new)
    frames = []
    for number, (outcomes, portfolio) in enumerate(zip((before, after), portfolios, strict=True)):
        frames.append(pl.concat(outcomes.rows(portfolio)))
        progress(number + 1, 2)
    earlier = frames[0].select("key", old="outcome", old_row="row", old_share=SHARE_NOW)
    both = frames[1].join(earlier, on="key", maintain_order="left")
    pair = ["old", "outcome", "row_changed"]
    both = both.with_columns(row_changed=pl.col("row") != pl.col("old_row"))
    judge = _Judge(old, new)
    pairs = both.select(pair).unique(maintain_order=True)
    judged = [judge.move(before.facts[a], after.facts[b], changed) for a, b, changed in pairs.iter_rows()]
    found = [move for move in judged if move]
    pairs = pairs.filter(pl.Series([move is not None for move in judged], dtype=pl.Boolean)).with_row_index("move")
    movers = both.join(pairs, on=pair, maintain_order="left")
    texts = pl.DataFrame([move.texts for move in found], schema=dict.fromkeys(_TEXT, pl.String), orient="row")
    moves = texts[movers["move"]].with_columns(movers["mpan"], yearly_change_gbp=_yearly_changes(found, movers))
    money = pl.col("yearly_change_gbp")
    total = pl.when(money.count() > 0).then(money.sum())
    groups = moves.group_by("rule", "because").agg(mpans=pl.len(), priced=money.count(), yearly_change_gbp=total)
    groups = groups.sort("mpans", "rule", "because", descending=[True, False, False])
    warnings = list(dict.fromkeys(warning for portfolio in portfolios for warning in portfolio.warnings))
    if left_out := max(before.read, after.read) - both.height:
        warnings.append(f"Rows that cannot be read were not compared: {left_out:,}. 'duos check' names them.")
    if unseen := pl.Series([move.lacks_schedule for move in found], dtype=pl.Boolean).gather(movers["move"]).sum():
        warnings.append(
            f"MPANs that differ only because their LLFC cannot be read on one of the days: {unseen:,}. "
            "They are not priced, and may not move at all. Import that year's schedule to be sure."
        )
    in_groups = groups.select("rule", "because").join(moves, on=["rule", "because"], maintain_order="left_right")
    return Impact(in_groups.select(COLUMNS), groups, both.height, tuple(warnings))


class _Outcomes:
    """One side's distinct outcomes: what was decided, by which rules, and on which schedule."""

    def __init__(self, side: PackOnDay) -> None:
        self._side = side
        job = side.allocator.program.job
        unordered = ((name, fact) for name, fact in job.vocabulary.items() if not fact.ordered)
        names = (name for name, fact in unordered if fact.origin == "decided" or fact.same or name.startswith(OPTION))
        self._names = list(dict.fromkeys((*names, *map(ruling_name, job.decisions), *_SHOWN.values(), "_schedule")))
        self.facts: list[Facts] = []
        self.read = 0

    def rows(self, portfolio: Portfolio) -> Iterator[pl.DataFrame]:
        for batch in shared_states(self._side.allocator, portfolio, self._side.on):
            self.read += batch.height
            outcome = pl.Series(dtype=pl.UInt32)
            if batch.height:
                decided = decide_batch(self._side.allocator, batch, self._side.on, "check")
                table = FactTable({name: decided.profiles[name] for name in self._names}, decided.profiles.height)
                distinct, ids = table.distinct()
                outcome = ids.gather(decided.ids) + len(self.facts)
                every = pl.int_range(distinct.height, dtype=pl.UInt32, eager=True)
                values = zip(*(distinct[name].at(every) for name in self._names), strict=True)
                self.facts += [dict(zip(self._names, each, strict=True)) for each in values]
            rows = batch.rows.with_columns(outcome=outcome).filter(~pl.col(LookedUp.ROW_STATE).is_in(_UNREADABLE))
            capacities = (optional(rows, name, pl.Float64).alias(name) for name in _CAPACITIES)
            yield rows.select("key", "row", "mpan", "outcome", optional(rows, SHARE_NOW).alias(SHARE_NOW), *capacities)


class _Move(NamedTuple):
    texts: tuple[str | None, ...]
    rates: TariffChange | None
    exports: bool
    lacks_schedule: bool


class _Judge:
    def __init__(self, old: PackOnDay, new: PackOnDay) -> None:
        self._old, self._new, self._causes = old, new, Causes(old, new)
        self._one_day = old.on == new.on
        self._moves = (*_MOVES, *_MOVES_ON_ONE_DAY * self._one_day)

    def move(self, old: Facts, new: Facts, row_changed: bool) -> _Move | None:
        changed: list[str] = [name for name in self._moves if _text(old.get(name)) != _text(new.get(name))]
        if changed:
            cause: Cause | None = self._causes.of_fact(changed[0], old, new, row_changed)
        else:
            changed, cause = ["findings"], self._causes.of_findings(old, new) if self._one_day else None
        if cause is None:
            return None
        shown = (_text(facts[name]) for name in _SHOWN.values() for facts in (old, new))
        year, rates = (None, None) if cause.lacks_schedule else self._rates(old, new)
        texts = (cause.rule, cause.because, cause.rule_before, cause.rule_after, " ".join(changed), *shown, year)
        return _Move(texts, rates, new.get(Decided.SUPPLY_DIRECTION) == "export", cause.lacks_schedule)

    def _rates(self, old: Facts, new: Facts) -> tuple[str | None, TariffChange | None]:
        """Both tariffs are priced on one schedule, so that a change of rates is not taken for the rule's doing."""
        ids = [TariffId(facts.get(Decided.CHARGED_KIND, ""), facts.get(Decided.CHARGED_BAND)) for facts in (old, new)]
        # An EHV site's rates are its own, and are published for one band only.
        if any(known(id.kind) in (None, EHV.kind) for id in ids):
            return None, None
        for side, facts in ((self._new, new), (self._old, old)):
            if facts["_schedule"] is not None:
                index = side.allocator.sources.index(facts["_schedule"])
                if rates := change(index.tariff(ids[0]), index.tariff(ids[1]), side.on):
                    return charging_year_name(side.on), rates
        return None, None


def _text(value: Any) -> str | None:
    return str(value) if isinstance(value, Undecided) else value or None


def _yearly_changes(found: list[_Move], movers: pl.DataFrame) -> pl.Series:
    if not movers.height:
        return pl.Series(dtype=POUNDS)
    exports = pl.Series([move.exports for move in found]).gather(movers["move"])
    by_kva = [bool(move.rates and move.rates.before.per_kva != move.rates.after.per_kva) for move in found]
    # Capacities are many, so one is kept only where it is priced.
    priced = pl.col("old_share").is_not_null() | pl.Series(by_kva).gather(movers["move"])
    own = pl.when(priced).then(pl.when(exports).then(Input.MEC_KVA).otherwise(Input.MIC_KVA))
    kva = pl.when(pl.col(SHARE_NOW).is_null()).then(pl.coalesce(SHARE_KVA, own)).otherwise(SHARE_KVA)
    # A day without a schedule has no shares, and the MPAN is taken to keep its part.
    before, after = pl.coalesce("old_share", SHARE_NOW), pl.coalesce(SHARE_NOW, "old_share")
    given = movers.select(kva=kva, before=before, after=after)
    columns = {"rates": Column.of((move.rates for move in found), movers["move"])}
    columns |= {each.name: Column.encode(each) for each in given}
    table = FactTable(columns, movers.height)
    table.apply(Step("the rates", tuple(columns), ("pounds",), lambda rates, *rest: (rates and rates.pounds(*rest),)))
    return table["pounds"].series(movers.height, POUNDS)
