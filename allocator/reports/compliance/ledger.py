"""One row for each result, with all that the report needs of it. The rows wait on disk, and are listed from there."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl
import polars.selectors as cs

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import POUNDS, DecidedBatch, text_series
from allocator.allocation.findings.raising import Raised
from allocator.allocation.findings.tally import REVIEW, UNCHECKED, WRONG, lacking, supplying
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import RESULT_COLUMNS
from allocator.allocation.whole_cost import REVIEW_COLUMNS
from allocator.allocation.yearly import SHARE_NOW
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.engine.columns import FactTable
from allocator.engine.steps import Step
from allocator.portfolio.segments.reader import optional
from allocator.reports.compliance.costs import DIFFERENCE as DIFFERENCE
from allocator.reports.compliance.costs import DUOS, ESTIMATED, TNUOS, UNITS, amount_of
from allocator.reports.compliance.cut import Cut, without_others
from allocator.reports.compliance.limits import CURE as CURE
from allocator.reports.compliance.limits import limits_step

# A forwarded report cannot say "you".
_OWNERS = {"you": "portfolio holder"}
_BAND_GROUPS = {"no_mic": "No MIC", "lv": "LV", "hv": "HV", "ehv": "EHV"}
_UNBANDED = {
    "domestic": "Domestic",
    "non_final_demand": "No Residual",
    "backup": "No Residual",
    "unevidenced": "No Residual",
    "unstated": "EHV, band not printed",
    "none": "No band applies",
}
NOT_DECIDED = "Not decided"
BANDS = (
    "Domestic",
    *(f"{group} Band {band}" for group in _BAND_GROUPS.values() for band in "1234"),
    *dict.fromkeys(list(_UNBANDED.values())[1:]),
    NOT_DECIDED,
)
# A result's position in the run.
NUMBER = "number"
AT_STAKE = REVIEW_COLUMNS[0]
# What is known of an MPAN's pounds beyond its fixed and capacity charges.
FURTHER_POUNDS = (UNITS, TNUOS, *REVIEW_COLUMNS[1:], ESTIMATED, "yearly_note")
# Before the name of one of the user's own columns, which might otherwise be one of ours.
KEPT = "kept."
SHARED = "shares_connection"
GROUNDS = "grounds"
_ROWS_IN_A_PART = 200_000
_RESULTS = (
    "mpan", "status", "findings", "distributor", "supplier", "registered_llfc", "registered_tariff", "llfc", "tariff",
    "charged_tariff", "band_source", "decision_id", "verdict", "checked", "would_check",
)  # fmt: skip
_CLAIMS = {"nfd": "Non-Final Demand certificate", "backup": "Back-up evidence"}
_STANDINGS = {"in_force": "In force", "pending": "Not yet in force", "ended": "Ended", "invalid": "Does not count"}
NO_EVIDENCE = "No evidence in the file"
_ROWS_AT_A_TIME = 100_000
_PLACE = "place"


class Advice(NamedTuple):
    # A cause and its cure, if it is unchecked.
    reason: str | None
    # Each finding as level:code.
    raised: str | None
    # Who acts first, and everyone who must.
    owner: str | None
    owners: str | None
    action: str | None


def _advise(allocator: Allocator, findings: tuple[Raised, ...], verdict: Any, would_check: Any) -> Advice:
    codes = allocator.codes
    serious = (each for each in findings if each.level != "info")
    to_do = sorted(serious, key=lambda each: codes.verdict(each.code, each.level) != verdict)
    owners = list(dict.fromkeys(_OWNERS.get(each.owner, each.owner) for each in to_do))
    return Advice(
        _reason(allocator, findings, known(would_check)) if verdict == UNCHECKED else None,
        " ".join(dict.fromkeys(f"{each.level}:{each.code}" for each in findings)) or None,
        owners[0] if owners else None,
        ", ".join(owners) or None,
        " ".join(dict.fromkeys(each.text for each in to_do)) or None,
    )


def _reason(allocator: Allocator, findings: tuple[Raised, ...], would_check: str | None) -> str:
    # Findings come worst first.
    worst, vocabulary = next(iter(findings), None), allocator.vocabulary
    if not would_check:
        return f"{allocator.codes.title(worst.code)}{CURE}{worst.remedy}" if worst else f"Nothing was tested{CURE}"
    why = allocator.codes.title(worst.code) if worst and worst.level == "error" else lacking(would_check, vocabulary)
    cure = supplying(would_check, vocabulary)
    return f"{why}{CURE}{cure[0].upper()}{cure[1:]}."


def _band_name(residual: Any, group: Any, band: Any) -> tuple[str]:
    if residual == "banded" and known(band):
        return (f"{_BAND_GROUPS.get(known(group), known(group) or '')} Band {band}".lstrip(),)
    return (_UNBANDED.get(known(residual), NOT_DECIDED),)


class Ledger:
    def __init__(self, allocator: Allocator, folder: Path) -> None:
        self._allocator, self._folder = allocator, folder
        self._parts = self.height = 0

    def add(self, decided: DecidedBatch, results: pl.DataFrame, grounds: pl.Series) -> None:
        """`grounds` has a number for each profile, which stands for the published data that it rests on."""
        if self._parts and not results.height:
            return
        shared = _by_profile(self._allocator, decided).with_columns(grounds.alias(GROUNDS))
        for start in range(0, max(results.height, 1), _ROWS_IN_A_PART):
            span = slice(start, start + _ROWS_IN_A_PART)
            rows = _rows(results[span], decided.batch.rows[span], shared[decided.ids[span]])
            path = self._folder / f"ledger-{self._parts:06}.parquet"
            rows.with_row_index(NUMBER, self.height).write_parquet(path, compression="lz4")
            self._parts, self.height = self._parts + 1, self.height + rows.height


def scan_ledger(folder: Path, cut: Cut) -> pl.LazyFrame:
    rows = pl.scan_parquet(sorted(folder.glob("ledger-*.parquet")), glob=False)
    if cut.picked:
        # An MPAN with an unreadable row has two results, of which only one may have been picked.
        rows = rows.filter(pl.col(NUMBER).is_in(cut.picked.positions.implode()))
    return rows.filter(cut.takes).with_columns(map(without_others, ("action", "reason", "limits"))) if cut else rows


def _by_profile(allocator: Allocator, decided: DecidedBatch) -> pl.DataFrame:
    table = FactTable(decided.profiles.columns, decided.profiles.height)
    tariffs = (LookedUp.TARIFF, LookedUp.CHARGED_TARIFF, LookedUp.REGISTERED_TARIFF)
    claiming = (Decided.RESIDUAL, Decided.NFD, Decided.BACKUP, LookedUp.REGISTERED_BAND, LookedUp.EHV_BAND)
    banding = (Decided.RESIDUAL, Decided.BAND_GROUP, Decided.BAND)
    advising = ("_findings", Decided.VERDICT, Decided.WOULD_CHECK)
    steps = [
        Step("the report", advising, Advice._fields, partial(_advise, allocator)),
        limits_step(allocator),
        Step("the report", banding, ("band_name",), _band_name),
        Step("the report", (Decided.ON_DEFAULT, Decided.METHODOLOGY, *tariffs), ("defaulted", "same_tariff"), _paying),
        Step("the report", claiming, ("evidence", "standing"), _evidence),
        Step("the report", (LookedUp.SCHEDULE_HELD, LookedUp.SCHEDULE_WANTED), ("wanted",), _wanted),
    ]
    for step in steps if table.height else ():
        table.apply(step)
    names = [name for step in steps for name in step.writes]
    flags = ("defaulted", "same_tariff", "band_untested")
    texts = {name: text_series(table[name], table.height) for name in names if name not in flags}
    return pl.DataFrame(texts | {name: table[name].series(table.height, pl.Boolean) for name in flags})


def _paying(default: Any, methodology: Any, tariff: Any, charged: Any, registered: Any) -> tuple[bool, bool]:
    """Every EHV site's tariff has the same name, so for those the name proves nothing."""
    paid = charged if default is True else registered
    return default is True, methodology == "CDCM" and known(tariff) is not None and paid == tariff


def _evidence(residual: Any, nfd: Any, backup: Any, registered: Any, published: Any) -> tuple[str | None, str | None]:
    """For a site that pays no residual, or has asked not to."""
    claims = {name: state for name, state in (("nfd", known(nfd)), ("backup", known(backup))) if state}
    if claims and residual in ("banded", "non_final_demand", "backup", "unevidenced"):
        name = "backup" if residual == "backup" else next(iter(claims))
        return _CLAIMS[name], _STANDINGS.get(claims[name], claims[name])
    return NO_EVIDENCE if residual == "unevidenced" or "0" in (registered, published) else None, None


def _wanted(held: Any, wanted: Any) -> tuple[str | None]:
    return (known(wanted) if held is False else None,)


def _rows(results: pl.DataFrame, given: pl.DataFrame, shared: pl.DataFrame) -> pl.DataFrame:
    dates = ["effective_from", *(f"{claim}_{end}" for claim in _CLAIMS for end in ("received", "ended"))]
    own = given.with_columns(optional(given, name, pl.Date).alias(name) for name in dates)
    kept = {f"{KEPT}{name}": results[name] for name in results.columns if name not in RESULT_COLUMNS}
    own = own.select(LookedUp.ROW_PROBLEM, *dates, optional(own, SHARE_NOW).is_not_null().alias(SHARED))
    rows = results.select(*_RESULTS, "message", DIFFERENCE, AT_STAKE, *FURTHER_POUNDS, **kept).hstack(shared)
    rows = rows.hstack(own).with_columns(cs.enum().cast(pl.String))
    verdict, nothing = pl.col("verdict"), pl.lit(0, POUNDS)
    right_but_shared = pl.col(SHARED) & (pl.col("registered_tariff") == pl.col("tariff"))
    # Correcting another MPAN of its connection can move a shared charge to or from one that is right.
    counts, costless = (verdict == WRONG) | right_but_shared, pl.when("same_tariff", verdict == WRONG).then(nothing)
    priced = pl.any_horizontal(pl.col(DIFFERENCE, AT_STAKE).is_not_null())
    claimed = {claim: pl.when(pl.col("evidence") == words) for claim, words in _CLAIMS.items()}
    return rows.with_columns(
        received=pl.coalesce(when.then(f"{claim}_received") for claim, when in claimed.items()),
        ended=pl.coalesce(when.then(f"{claim}_ended") for claim, when in claimed.items()),
        dated=pl.col("effective_from").is_not_null(),
        # Only the result's message quotes what could not be read.
        action=pl.when(pl.col(LookedUp.ROW_PROBLEM).is_null()).then("action").otherwise("message"),
        **{
            **{name: pl.when(counts).then(pl.coalesce(name, costless)) for name in (DIFFERENCE, UNITS, TNUOS)},
            **{name: pl.when(verdict == REVIEW).then(name) for name in REVIEW_COLUMNS},
            SHARED: pl.col(SHARED) & priced & verdict.is_in([WRONG, REVIEW]),
        },
    ).drop("message", LookedUp.ROW_PROBLEM, "same_tariff", *dates)


def collected(rows: pl.LazyFrame) -> pl.DataFrame:
    return rows.collect(engine="streaming")


def place_in(column: str, order: Sequence[str]) -> pl.Expr:
    places = {value: place for place, value in enumerate(order)}
    return pl.col(column).replace_strict(places, default=len(places), return_dtype=pl.UInt8)


_WORTH = pl.sum_horizontal(amount_of(DUOS).abs(), pl.col(TNUOS, *REVIEW_COLUMNS).abs())
BY_MONEY = (-_WORTH, place_in("verdict", (WRONG, REVIEW, UNCHECKED)))


class MpanList:
    """It may be far too long to hold, so only the sort keys are held whole. Ties keep the file's order."""

    def __init__(self, rows: pl.LazyFrame, columns: Sequence[str], order: Sequence[pl.Expr] = BY_MONEY) -> None:
        self.rows, self.columns = rows, tuple(columns)
        self._keys = {f"key {at}": key for at, key in enumerate(order)}

    @cached_property
    def height(self) -> int:
        return int(collected(self.rows.select(pl.len())).item())

    def first(self, most: int) -> pl.DataFrame:
        return pl.concat(self.frames(most))

    def frames(self, most: int | None = None) -> Iterator[pl.DataFrame]:
        """At least one."""
        keys, by = self.rows.select(NUMBER, **self._keys), [*self._keys, NUMBER]
        chosen = collected(keys if most is None else keys.bottom_k(most, by=by))
        numbers = chosen.sort(by).select(NUMBER).with_row_index(_PLACE)
        del chosen
        for start in range(0, max(numbers.height, 1), _ROWS_AT_A_TIME):
            wanted = numbers.slice(start, _ROWS_AT_A_TIME)
            rows = collected(self.rows.filter(pl.col(NUMBER).is_in(wanted[NUMBER].implode())))
            yield rows.join(wanted, on=NUMBER).sort(_PLACE).select(self.columns)
