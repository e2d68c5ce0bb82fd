"""Whether the rules or data have changed since a decision was recorded."""

from collections.abc import Mapping
from datetime import date

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.comparing import changed_outcome, decide_again
from allocator.allocation.records.recording import REFERENCE, RULES
from allocator.core.errors import InputError
from audit import Decision


def changed_since(today: Allocator, record: Decision, attached: Mapping[str, str]) -> str | None:
    """A note for the reader, if they have. `attached` has the hashes of the run's attachments, by name."""
    changed = ["rules"] * (attached.get(RULES) != today.pack.files.digest)
    changed += ["imported data"] * _data_changed(today, record.get("distributor"), record["on"], attached)
    if not changed:
        return None
    lead = f"The {' and the '.join(changed)} have changed since this was recorded"
    try:
        if not changed_outcome(today, record):
            return f"{lead}, but give the same result."
        result = decide_again(today, record).result
    except InputError:
        return f"{lead}, and cannot take its facts."
    now = "; ".join(filter(None, (result["verdict"], result["tariff"] or "no tariff", result["findings"])))
    return f"{lead}, and now give another result ({now}). Check the MPAN again."


def _data_changed(today: Allocator, distributor: str | None, on: date, attached: Mapping[str, str]) -> bool:
    """An import for another distributor or year is no change to this decision."""
    held = today.library.snapshot([distributor] if distributor else [], on, on).blobs
    return any(f"{REFERENCE}/{digest}" not in attached for digest in held)
