"""Holding the database against the receipts. They must agree, but that the newest run may not have its receipt yet.

A reader takes no lock. So it reads the receipts before it takes its view of the database, and can then never meet the
receipt of a run that is too new for that view.
"""

from contextlib import suppress
from dataclasses import dataclass, field

from audit.errors import DamagedError
from audit.receipts import FILE_NAME, HEADING, UNKNOWN, Newest, Receipt, Receipts
from audit.view import RUN_COLUMNS, View, checked_record

REMEDY = "`duos audit verify` names what is missing. Restore a backup, or go on without it: `duos audit resume`."

_ENDS = """
SELECT coalesce(seq, 0), coalesce(runs.hash, head.hash) = head.hash AND coalesce(seq, 0) = head.runs,
    (SELECT hash FROM runs WHERE seq = ?)
FROM head LEFT JOIN runs ON seq = (SELECT max(seq) FROM runs)
"""


def require_agreement(view: View, newest: Newest | None) -> int:
    """Looks only at the ends, which is quick enough for every run. Returns the number of runs."""
    ends = view.connection.execute(_ENDS, (newest and newest.number,)).fetchall()
    runs, noted, hash = ends[0] if len(ends) == 1 else (0, False, None)
    fault = None
    if newest and newest.number > runs:
        lost = newest.number - runs
        fault = "Its newest run is missing." if lost == 1 else f"Its newest {lost:,} runs are missing."
    elif not noted:
        fault = "The note of the chain's head is not that of its newest run."
    elif newest and newest.receipt and newest.receipt.hash != hash:
        fault = f"Run number {newest.number} is not the one on its receipt."
    elif not newest or newest.number < runs - 1:
        fault = lack_of_receipts(view, runs)
    if fault:
        raise DamagedError(f"The audit trail in {view.folder} is not whole. {fault} {REMEDY}")
    return int(runs)


def lack_of_receipts(view: View, runs: int) -> str | None:
    # The receipts are made before the database, and read after it here, so a trail that is just starting passes.
    started = any(view.folder.glob("trail.sqlite*"))
    newest = Receipts(view.folder).newest()
    if view.format == 1 or not started:
        return None
    if newest is None and not view.format:
        return "The database holds nothing: it was emptied, or copied without the files beside it."
    if newest is None:
        return f"The file `{FILE_NAME}` is missing or empty, so nothing shows that the database holds every run."
    if newest.number < runs - 1:
        return f"The file `{FILE_NAME}` stops at run number {newest.number} of {runs}: it was cut, or is an older copy."
    return None


def receipts_due(view: View, after: int = 0) -> dict[int, Receipt]:
    """Those of the runs whose records are intact, by number."""
    due = {}
    for row in view.connection.execute(f"SELECT {RUN_COLUMNS} FROM runs WHERE seq > ?", (after,)):
        with suppress(DamagedError):
            due[row[0]] = Receipt.of(checked_record(row))
    return due


def brought_up_to_date(view: View, lines: list[bytes]) -> list[bytes]:
    """The receipts as the database would have them. One whose run cannot be read is all that is left of that run."""
    due, kept = receipts_due(view), {n: line for n, line in enumerate(lines) if Receipt.parse(line)}
    numbers = range(1, max(due, default=0) + 1)
    return [HEADING, *(due[n].line if n in due else kept.get(n, UNKNOWN) for n in numbers)]


@dataclass
class Comparison:
    """`faults` are those of the receipts themselves."""

    missing: list[Receipt] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def compare(view: View, lines: list[bytes]) -> Comparison:
    """Every receipt with its run."""
    found, due = Comparison(), receipts_due(view)
    held = {number for (number,) in view.connection.execute("SELECT seq FROM runs")}
    runs, changed = max(held, default=0), [0] if lines and lines[0] != HEADING else []
    for number, line in enumerate(lines[1:], 1):
        receipt, own = Receipt.parse(line), due.get(number)
        if receipt == own or (own is None and number in held):
            changed += [number] * (number > runs)
        elif receipt and (own is None or (receipt.run != own.run and receipt.hash != own.hash)):
            found.missing.append(receipt)
        # The newest may be in the writing.
        elif receipt or number < max(runs, len(lines) - 1):
            changed.append(number)
    if changed:
        more = f" and {len(changed) - 1:,} more" if changed[1:] else ""
        found.faults.append(f"The file `{FILE_NAME}` has been changed, at line {changed[0] + 1}{more}.")
    if lack := lack_of_receipts(view, runs):
        found.faults.append(lack)
    return found
