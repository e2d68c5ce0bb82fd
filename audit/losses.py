"""Going on after a loss. What is missing is written into the chain, so that it is named for ever after."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any, NamedTuple

from audit.agreement import compare
from audit.codec import digest_of
from audit.database import Database
from audit.receipts import Receipt
from audit.record import Head, Once, RunRecord
from audit.run import Run
from audit.view import View

LOSS = "loss"
_RECEIPTS = "receipts"


class Loss(NamedTuple):
    """A run that records a loss. Its `details` have the `faults` that were found, besides any missing runs."""

    record: RunRecord
    missing: list[Receipt]


def _once(number: int) -> Once:
    """So that the losses are found by an index. No request's key can hold a line break."""
    return Once(f"{LOSS}\n{number}", "")


def losses_in(view: View) -> Iterator[Loss]:
    """Oldest first."""
    for number in count():
        if not (record := view.earlier(_once(number))):
            return
        listed = view.content(view.attachments(record)[_RECEIPTS], f"The list of lost runs of run {record.id}")
        yield Loss(record, list(filter(None, map(Receipt.parse, listed.splitlines(keepends=True)))))


def resume(database: Database, details: Mapping[str, Any]) -> Loss | None:
    """None if the database and the receipts agree, and then nothing is recorded."""
    with database.writing(resuming=True) as view:
        found, earlier = compare(view, database.receipts.lines()), list(losses_in(view))
        last = view.connection.execute("SELECT seq, hash FROM runs ORDER BY seq DESC LIMIT 1").fetchone() or Head()
        if view.connection.execute("SELECT runs, hash FROM head").fetchall() != [last]:
            found.faults.append("The note of the chain's head was not that of its newest run.")
            view.connection.execute("DELETE FROM head")
            view.connection.execute("INSERT INTO head VALUES (?, ?)", last)
            view.connection.execute("DELETE FROM keys WHERE seq > ?", last[:1])
        if not (found.missing or found.faults):
            return None
        named = {receipt for loss in earlier for receipt in loss.missing}
        missing = [receipt for receipt in found.missing if receipt not in named]
        counts = {"lost_runs": len(missing), "lost_decisions": sum(receipt.decisions for receipt in missing)}
        run = Run(database, LOSS, {**details, **counts, "faults": found.faults}, (), _once(len(earlier)))
        listed = b"".join(receipt.line for receipt in missing)
        run.attach(_RECEIPTS, digest_of(listed), lambda: listed)
        return Loss(run.append_to(view), missing)
