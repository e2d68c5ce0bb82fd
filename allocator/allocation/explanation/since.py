"""Whether the rules or data have changed since a decision was recorded."""

from collections.abc import Mapping
from datetime import date

from allocator.allocation.allocator import Allocator
from allocator.allocation.recording import REFERENCE, RULES
from allocator.allocation.records import row_of
from audit import Decision

_OUTCOME = ("verdict", "status", "tariff", "charged_tariff", "band", "llfc", "findings")


def changed_since(today: Allocator, record: Decision, attached: Mapping[str, str]) -> str | None:
    """A note for the reader, if they have. `attached` has the hashes of the run's attachments, by name."""
    result = today.decide(row_of(record), record["on"], record["mode"]).result
    changed = ["rules"] * (attached.get(RULES) != today.pack.files.digest)
    changed += ["published data"] * _data_changed(today, result["distributor"], record["on"], attached)
    alike = all(result.get(name) == record.get(name) for name in _OUTCOME if name != "verdict" or name in record)
    if alike:
        return f"The {' and '.join(changed)} have changed since, but give the same answer." if changed else None
    now = "; ".join(filter(None, (result.get("verdict") or result["status"], result["tariff"])))
    return f"The {' and '.join(changed) or 'rules or data'} have changed since, and now give another answer ({now})."


def _data_changed(today: Allocator, distributor: str | None, on: date, attached: Mapping[str, str]) -> bool:
    """An import for another distributor or year is no change to this decision."""
    held = today.library.snapshot([distributor] if distributor else [], on, on).blobs
    return any(f"{REFERENCE}/{digest}" not in attached for digest in held)
