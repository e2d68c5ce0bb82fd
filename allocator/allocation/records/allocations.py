"""How an allocation is laid out in the audit trail. docs/audit.md describes it, and it must stay readable."""

import json
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.findings.raising import PROBLEM, Raised
from allocator.allocation.look_ups.sources import known
from allocator.allocation.records.rerun import looked_up_names
from allocator.allocation.result import RESULT_COLUMNS, Allocation
from allocator.allocation.yearly import YEARLY_COLUMNS
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.mpans import MSID_DIGITS
from allocator.engine.model import Rule
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Undecided, show
from allocator.portfolio.rows import Row
from audit import FORMAT, Decision

if TYPE_CHECKING:
    import polars as pl

    from allocator.allocation.batch.deciding import DecidedBatch

TYPED, READ, LOOKED_UP, UNDECIDED = "typed.", "read.", "looked_up.", "undecided."
RAISED = "raised"
# What `duos audit list` can filter on and show without opening a run's segments.
LISTED = ("on", "status", "findings", "tariff", "band", "llfc", "verdict")
_COLUMNS = tuple(name for name in RESULT_COLUMNS if name not in ("mpan", "decision_id"))
# A blank is left out of a record, so only this tells a blank column from one that did not yet exist.
_LAYOUT = {"format": FORMAT, "columns": " ".join(_COLUMNS)}
_as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_FORMAT_1_COLUMNS = (
    "distributor gsp_group billing methodology tariff charged_tariff registered_tariff residual band band_source"
    " indicative_band registered_llfc llfc llfc_status llfc_candidates status findings message owner ldno_tariff"
    " tnuos_band loss_factors exemption charged_to supplier yearly_difference_gbp yearly_review_gbp"
)


def record_of(allocator: Allocator, allocation: Allocation) -> Decision:
    row = allocation.row
    record: Decision = {"key": row.key, "row": row.number, "on": allocation.on, "mode": allocation.mode}
    record |= {TYPED + name: text for name, text in row.typed.items()}
    record |= {READ + name: value for name, value in row.facts.items() if name != Input.MPAN}
    return record | outcome_of(allocation) | looked_up_fields(allocation.facts, looked_up_names(allocator)) | _LAYOUT


def outcome_of(allocation: Allocation) -> Decision:
    """The result columns and the reasoning, as a record holds them."""
    facts = allocation.facts
    result = {name: str(value) if isinstance(value, Decimal) else value for name, value in allocation.result.items()}
    return result | {"rules": facts[TRACE], RAISED: raised_text(facts["_findings"], facts)}


def looked_up_fields(facts: Facts, names: Iterable[str]) -> Decision:
    fields: Decision = {}
    for name in names:
        if isinstance(value := facts.get(name), Undecided):
            fields[UNDECIDED + name] = _needs(value)
        elif value is not None:
            fields[LOOKED_UP + name] = value
    return fields


def _needs(value: object) -> str | None:
    return " ".join(value.needs) if isinstance(value, Undecided) else None


@lru_cache(maxsize=1024)
def _quotes(rule: Rule) -> list[str]:
    """The row's problem differs for every row of a class, and is among the facts that were read."""
    return [name for name in (rule.finding.quotes if rule.finding else ()) if f"{{{name}}}" != PROBLEM]


def raised_text(findings: Iterable[Raised], facts: Facts) -> str | None:
    """Each finding as its rule and the facts that it quotes, in JSON."""
    raised = {each.rule.id: {name: show(facts.get(name)) for name in _quotes(each.rule)} for each in findings}
    return _as_json(raised) if raised else None


def raised_series(decided: "DecidedBatch") -> "pl.Series":
    """By profile. Findings that read alike quote the same values, so one profile speaks for all that share them."""
    from allocator.allocation.batch.deciding import text_series
    from allocator.engine.columns import Column, cases

    profiles = decided.profiles
    ids, firsts = cases([profiles["_findings"]], profiles.height)
    found = profiles["_findings"].at(firsts)
    names = {name for rule in {each.rule for group in found for each in group} for name in _quotes(rule)}
    values = zip(found, *(profiles[name].at(firsts) for name in names), strict=True)
    texts = [raised_text(group, dict(zip(names, quoted, strict=True))) for group, *quoted in values]
    return text_series(Column(texts, ids), profiles.height).alias(RAISED)


def _looked_up_series(allocator: Allocator, decided: "DecidedBatch") -> list["pl.Series"]:
    import polars as pl

    from allocator.allocation.batch.deciding import text_series

    types, height = {"flag": pl.Boolean, "number": pl.Float64, "date": pl.Date}, decided.profiles.height
    found = []
    for name in looked_up_names(allocator):
        column, dtype = decided.profiles[name], types.get(allocator.vocabulary[name].type)
        if any(isinstance(value, Undecided) for value in column.values):
            found.append(text_series(column.map(_needs), height).alias(UNDECIDED + name))
            column = column.map(known)
        if column.values != [None]:
            series = column.series(height, dtype) if dtype else text_series(column, height)
            found.append(series.alias(LOOKED_UP + name))
    return found


def frames_of(allocator: Allocator, decided: "DecidedBatch") -> tuple["pl.DataFrame", "pl.DataFrame"]:
    """The same records as rows and the classes that they share. An MPAN's text is kept only where the key lacks it."""
    import polars as pl

    from allocator.allocation.batch.deciding import text_series
    from allocator.engine.columns import Column

    batch, height = decided.batch, decided.profiles.height
    key, typed = pl.col("key"), pl.col("typed.mpan")
    as_key = key.is_not_null() & (typed == pl.col("mpan"))
    plain = batch.rows.drop("row", "key", "mpan", "typed.mpan", LookedUp.ROW_STATE).columns
    rows = batch.rows.select(
        key,
        "row",
        pl.when(key.is_null()).then("mpan").alias("mpan"),
        pl.when(~as_key.fill_null(False)).then(typed.fill_null("")).alias("typed.mpan"),
        *(pl.col(name).alias(name if name.startswith(TYPED) else READ + name) for name in plain),
    )
    costs, cost_ids = decided.costs
    texts = (each.cast(pl.Enum(each.drop_nulls().unique())) for each in costs.cast(pl.String))
    own = decided.own.drop("mpan").hstack(pl.DataFrame(texts)[cost_ids])
    rows = rows.hstack(own).with_columns(decided.ids.alias("class"))
    classes = decided.by_profile.with_columns(
        batch.rows[LookedUp.ROW_STATE].gather(decided.firsts).alias(READ + LookedUp.ROW_STATE),
        on=decided.profiles[LookedUp.ON].series(height, pl.Date),
        mode=pl.lit(decided.mode),
        rules=decided.traces,
        format=pl.lit(FORMAT, pl.Int8),
        columns=text_series(Column([_LAYOUT["columns"]]), height),
    )
    shared = [raised_series(decided), *_looked_up_series(allocator, decided)]
    apart: list[pl.Series] = []
    for name, coded in batch.coded.items():
        in_class = name in decided.shared
        codes, size = (coded.codes.gather(decided.firsts), height) if in_class else (coded.codes, batch.height)
        flags = any(isinstance(value, bool) for value in coded.values)
        read = Column(coded.values, codes)
        held = shared if in_class else apart
        held.append(text_series(Column(coded.typed, codes), size).alias(TYPED + name))
        held.append((read.series(size, pl.Boolean) if flags else text_series(read, size)).alias(READ + name))
    return _without_blanks(rows.hstack(apart), "key", "class"), _without_blanks(classes.hstack(shared))


def _without_blanks(frame: "pl.DataFrame", *kept: str) -> "pl.DataFrame":
    return frame.select(column.name for column in frame if column.null_count() < frame.height or column.name in kept)


def is_allocation(record: Mapping[str, Any]) -> bool:
    return READ + LookedUp.ROW_STATE in record


def has_look_ups(record: Mapping[str, Any]) -> bool:
    """A record of format 1 has none, and does not state its format."""
    return record.get("format") is not None


def columns_of(record: Mapping[str, Any]) -> list[str]:
    """The result columns that both the recording release and this one have."""
    had = (record.get("columns") or _FORMAT_1_COLUMNS).split()
    return [name for name in _COLUMNS if name in had]


def looked_up_in(record: Mapping[str, Any], names: Iterable[str]) -> Facts:
    """These facts as they were looked up, blanks included."""
    return {name: looked_up_value(record.get(LOOKED_UP + name), record.get(UNDECIDED + name)) for name in names}


def looked_up_value(value: object, needs: str | None) -> Any:
    return value if needs is None else Undecided(tuple(needs.split()))


def mpan_of(record: Mapping[str, Any]) -> str:
    key = record.get("key")
    return str(record.get("mpan", "")) if key is None else str(key).zfill(MSID_DIGITS)


def fields_under(prefix: str, record: Mapping[str, Any]) -> dict[str, Any]:
    return {name.removeprefix(prefix): value for name, value in record.items() if name.startswith(prefix)}


def row_of(record: Mapping[str, Any]) -> Row:
    """The row as it was typed and read."""
    mpan = mpan_of(record)
    typed, facts = fields_under(TYPED, record), fields_under(READ, record)
    # A single row's record has `mpan`, and so no typed one only if none was typed.
    if "mpan" not in record:
        typed.setdefault("mpan", mpan)
    filled = {name: text for name, text in typed.items() if text}
    return Row(record["row"], filled, facts | ({Input.MPAN: mpan} if mpan else {}))


def result_of(record: Mapping[str, Any]) -> dict[str, Any]:
    """The result as it was reported, without the decision's id."""
    result = {name: record.get(name) for name in RESULT_COLUMNS if name != "decision_id"} | {"mpan": mpan_of(record)}
    return result | {name: Decimal(record[name]) for name in YEARLY_COLUMNS if record.get(name) is not None}
