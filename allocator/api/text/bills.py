"""A bill as arithmetic that a person can check."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

import polars as pl

from allocator.api.charges import Charges
from allocator.core.money import EXACT, NO_POUNDS, gbp
from allocator.core.words import counted
from allocator.pricing.billing.arithmetic import figure, half_hour, working
from allocator.pricing.billing.frames import with_numbers
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.model import EFFECTS, worst

# Unbilled MPANs are always listed in full.
PROBLEMS_SHOWN = 60
PEAKS_SHOWN = 12
_HEADING = ("mpan", "month", "tariff", "llfc", "supplier")
USER_TEXT = ("mpan", "tariff", "supplier", "message", "detail")
_LABELS = {"unbilled": "Not billed", "incomplete": "Incomplete", "estimate": "Estimate", "note": "Note"}


def bill_lines(result: Charges) -> Iterator[str]:
    lines = (line for part in result._ledger.lines() for line in part.iter_rows(named=True))
    for (mpan, _, tariff, llfc, supplier), together in groupby(lines, itemgetter(*_HEADING)):
        block, total = list(together), NO_POUNDS
        # A breach of capacity may be charged beyond the days billed.
        usual = [line for line in block if not line["detail"]] or block
        first, last = min(line["from"] for line in usual), max(line["to"] for line in usual)
        about = [tariff, llfc and f"LLFC {llfc}", supplier and f"supplier {supplier}"]
        yield f"{mpan}  {first} to {last}  {', '.join(filter(None, about))}"
        for line in block:
            component, since, until = line["component"], line["from"], line["to"]
            quantity = line["quantity"] and figure(Decimal(line["quantity"]))
            pounds = line["amount_gbp"] and Decimal(line["amount_gbp"])
            total = EXACT.add(total, pounds or 0)
            sum_ = working(component, quantity, line["days"], line["rate"], line["rate_per"], since, pounds)
            part = f" ({since} to {until})" if (since, until) != (first, last) else ""
            yield f"  {component.replace('_', ' '):<18} {sum_}{part}{_flag(line['status'])}"
            if line["detail"]:
                yield f"  {'':<18} {line['detail']}"
        yield f"  {'total':<18} {gbp(total)}{_flag(worst(*{line['status'] for line in block}))}"
        if ids := dict.fromkeys(line["decision_id"] for line in block if line["decision_id"]):
            yield f"  {'decision':<18} {' '.join(ids)}"
        yield ""


def _flag(status: str) -> str:
    return "" if status == "complete" else f"  [{status}]"


def peak_lines(result: Charges, most: int | None = None) -> Iterator[str]:
    count = result._ledger.peak_count
    for mpan, month, taken, at, agreed, room, status in result._ledger.peaks(most).iter_rows():
        against = "no agreed capacity is given"
        if agreed is not None:
            against = (
                f"{figure(abs(room), 2)} kVA {'over' if room < 0 else 'of headroom to'} the agreed {figure(agreed)}"
            )
        yield f"{mpan}  {month}  peak {figure(taken, 2)} kVA at {half_hour(at)}; {against}{_flag(status)}"
    if most and count > most:
        yield f"There are {count - most:,} more peaks; --peaks FILE lists them all."


def difference_lines(differences: pl.DataFrame) -> Iterator[str]:
    for row in differences.iter_rows(named=True):
        ours = "not known" if row["calculated_gbp"] is None else gbp(row["calculated_gbp"])
        figures = f"invoiced {gbp(row['invoiced_gbp'])}, calculated {ours}"
        if difference := row["difference_gbp"]:
            figures += f", {gbp(abs(difference))} {'over' if difference > 0 else 'under'}"
        yield f"{row[differences.columns[0]]}  {row['month']}  {row['component'].replace('_', ' ')}: {figures}"
        yield f"  Likely cause: {row['cause'].replace('_', ' ')}. {row['detail']}\n"


def closing_lines(result: Charges, listed_in: Path | None) -> Iterator[str]:
    """The problems, worst first, and the total."""
    ledger = result._ledger
    shown = PROBLEMS_SHOWN + (0 if listed_in else ledger.effects["unbilled"])
    effects = (effect for effect in reversed(EFFECTS) if ledger.effects[effect])
    problems = (row for each in effects for part in ledger.problems() for row in part.filter(effect=each).iter_rows())
    for mpan, first, last, code, effect, message, _ in islice(problems, shown):
        days = first if first == last else f"{first} to {last}"
        where = "" if mpan is None else f" {mpan or '(no MPAN)'}, {days}:"
        yield f"{'Not charged' if code in UNCHARGED else _LABELS[effect]}:{where} {message} [{code}]"
    if ledger.effects.total() > shown:
        yield f"There are {ledger.effects.total() - shown:,} more; {listed_in or '--problems FILE'} lists them all."
    yield from totals(result)


def totals(result: Charges) -> Iterator[str]:
    ledger = result._ledger
    billed = counted(ledger.billed, result._billed)
    left = f"; {counted(ledger.unbilled, result._billed)} not billed in full" if ledger.unbilled else ""
    status = {"incomplete": " The bill is incomplete.", "estimate": " It is an estimate."}.get(result.status, "")
    if ledger.idle:
        status += f" Nothing is due for the days on which {counted(ledger.idle, 'MPAN')} had no live supply."
    yield f"{gbp(result.total_gbp)} without VAT, in {counted(ledger.line_count, 'line')} for {billed}{left}.{status}"
    if result.differences is not None and result.differences.is_empty():
        yield "The invoice agrees to the penny."
    elif result.differences is not None:
        net = gbp(sum(result.differences["difference_gbp"].drop_nulls(), NO_POUNDS))
        yield f"{counted(result.differences.height, 'difference')}. Invoiced minus calculated, where known: {net}."


def peak_table(result: Charges) -> pl.DataFrame:
    """A workbook cannot hold a time zone."""
    return result.peaks.with_columns(pl.col("at").dt.strftime("%Y-%m-%dT%H:%MZ"))


def problem_tables(result: Charges) -> Iterator[pl.DataFrame]:
    return (part.rename({"mpan": result._billed.lower()}) for part in result._ledger.problems())


def bill_tables(result: Charges, kind: str | None) -> Iterator[pl.DataFrame]:
    """The differences or the lines, as a file of this kind shows them best."""
    return line_tables(result, kind) if result.differences is None else iter([result.differences])


def line_tables(result: Charges, kind: str | None) -> Iterator[pl.DataFrame]:
    for part in map(result._labelled, result._ledger.lines()):
        # A workbook would show every one of a decimal column's places.
        numbers = [pl.col("quantity", "rate").cast(pl.String).cast(pl.Float64)] * (kind == "xlsx")
        yield part if kind == "csv" else with_numbers(part).with_columns(numbers)


def most_telling(result: Charges, most: int) -> dict[str, pl.DataFrame]:
    """So many rows of each table: the first lines, the worst problems, the least headroom, the largest differences."""
    worst_first = pl.col("effect").replace_strict({name: -rank for rank, name in enumerate(EFFECTS)})
    tables = {
        "lines": next(line_tables(result, None)),
        "problems": result.problems.sort(worst_first, maintain_order=True),
        "peaks": result.peaks.sort("headroom_kva", nulls_last=True, maintain_order=True),
    }
    if (found := result.differences) is not None:
        from allocator.pricing.invoices.comparing import STARTS_CASE

        found = found.with_columns(starts_case=STARTS_CASE & ("mpan" in found.columns))
        tables["differences"] = found.sort(-pl.col("difference_gbp").abs(), nulls_last=True, maintain_order=True)
    return {name: table.head(most) for name, table in tables.items()}
