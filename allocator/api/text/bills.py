"""A bill as arithmetic that a person can check."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import polars as pl

from allocator.api.charges import Charges
from allocator.core.money import gbp
from allocator.core.words import counted
from allocator.pricing.billing.arithmetic import arithmetic, figure, half_hour, maximum
from allocator.pricing.billing.frames import lines_as_text
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.model import EFFECTS, Line, sum_of, worst

# Unbilled MPANs are always listed in full.
PROBLEMS_SHOWN = 60
PEAKS_SHOWN = 12
_LABELS = {"unbilled": "Not billed", "incomplete": "Incomplete", "estimate": "Estimate", "note": "Note"}


def bill_lines(result: Charges) -> Iterator[str]:
    for _, together in groupby(result._bill.lines, _heading):
        block = list(together)
        # A breach of capacity may be charged beyond the days billed.
        usual = [line for line in block if not line.breach] or block
        first, last = min(line.first for line in usual), max(line.last for line in usual)
        yield f"{block[0].mpan}  {first} to {last}  {_heading(block[0])[2]}"
        for line in block:
            part = f" ({line.first} to {line.last})" if (line.first, line.last) != (first, last) else ""
            yield f"  {line.component.replace('_', ' '):<18} {arithmetic(line)}{part}{_flag(line.status)}"
            if line.breach:
                yield f"  {'':<18} {maximum(line.breach)}"
        yield f"  {'total':<18} {gbp(sum_of(block))}{_flag(worst(*(line.status for line in block)))}"
        if ids := dict.fromkeys(line.span.decision_id for line in block if line.span.decision_id):
            yield f"  {'decision':<18} {' '.join(ids)}"
        yield ""


def _heading(line: Line) -> tuple[str, int, str]:
    span = line.span
    about = [span.terms.tariff, span.llfc and f"LLFC {span.llfc}", span.supplier and f"supplier {span.supplier}"]
    return span.mpan, span.first.year * 12 + span.first.month, ", ".join(filter(None, about))


def _flag(status: str) -> str:
    return "" if status == "complete" else f"  [{status}]"


def peak_lines(result: Charges, most: int | None = None) -> Iterator[str]:
    count = len(result._peak_months)
    for mpan, month, taken, at, agreed, room, status in result._first_peaks(most or count).iter_rows():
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
    bill = result._bill
    problems = sorted(bill.problems, key=lambda problem: -EFFECTS.index(problem.effect))
    unbilled = [problem for problem in problems if problem.effect == "unbilled"]
    shown = PROBLEMS_SHOWN + (0 if listed_in else len(unbilled))
    for problem in problems[:shown]:
        days = problem.first if problem.first == problem.last else f"{problem.first} to {problem.last}"
        where = "" if problem.mpan is None else f" {problem.mpan or '(no MPAN)'}, {days}:"
        label = "Not charged" if problem.code in UNCHARGED else _LABELS[problem.effect]
        yield f"{label}:{where} {problem.message} [{problem.code}]"
    if len(problems) > shown:
        yield f"There are {len(problems) - shown:,} more; {listed_in or '--problems FILE'} lists them all."
    billed = counted(len({line.span.mpan for line in bill.lines}), result._billed)
    left = (
        f"; {counted(len({problem.mpan for problem in unbilled}), result._billed)} not billed in full"
        if unbilled
        else ""
    )
    status = {"incomplete": " The bill is incomplete.", "estimate": " It is an estimate."}.get(result.status, "")
    if idle := {problem.mpan for problem in problems if problem.code in UNCHARGED}:
        status += f" Nothing is due for the days on which {counted(len(idle), 'MPAN')} had no live supply."
    yield f"{gbp(result.total_gbp)} without VAT, in {counted(len(bill.lines), 'line')} for {billed}{left}.{status}"
    if result.differences is not None and result.differences.is_empty():
        yield "The invoice agrees to the penny."
    elif result.differences is not None:
        net = gbp(sum(result.differences["difference_gbp"].drop_nulls(), sum_of(())))
        yield f"{counted(result.differences.height, 'difference')}. Invoiced minus calculated, where known: {net}."


def peak_table(result: Charges) -> pl.DataFrame:
    """A workbook cannot hold a time zone."""
    return result.peaks.with_columns(pl.col("at").dt.strftime("%Y-%m-%dT%H:%MZ"))


def bill_table(result: Charges, kind: str | None) -> pl.DataFrame:
    """The differences or the lines, as a file of this kind shows them best."""
    if result.differences is not None:
        return result.differences
    if kind == "csv":
        return result._labelled(lines_as_text(result._bill.lines))
    # A workbook would show every one of a decimal column's places.
    numbers = pl.col("quantity", "rate").cast(pl.String).cast(pl.Float64)
    return result.lines.with_columns(numbers) if kind == "xlsx" else result.lines
