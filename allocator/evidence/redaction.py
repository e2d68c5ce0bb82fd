"""Takes out of one MPAN's records whatever they say of other supplies."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import READ, TYPED, has_look_ups, is_allocation, looked_up_fields
from allocator.allocation.records.comparing import WORDING, decide_again
from allocator.allocation.records.rerun import looked_up_names
from allocator.core.cells import quoted
from allocator.core.facts.allocation import Input, LookedUp
from allocator.evidence.listing import Plain
from allocator.evidence.replay import against_record, is_decision
from audit import Decision

WITHHELD = "(withheld)"
# Only what is known to be harmless: a file's name, or a detail added later, may name another customer.
_DETAILS = ("version", "on", "mode", "from", "to", "as_registered", "host_rates", "ldno", "later_years", "sha256")
_RUN = ("run", "number", "kind", "recorded_at", "who", "sha256", "version", "hash", "rules", "reference")
# A core, alone or at the end of a full MPAN, or spaced as on a bill. A fraction or a hash is none.
_MPAN = re.compile(
    r"(?<![0-9]\.)\b(?:S?[0-9]{5,6}[0-9A-Z]{3})?([1-9][0-9]{12}|[1-9][0-9]([ -])[0-9]{4}\2[0-9]{4}\2[0-9]{3})\b"
)
_PRIMARY = (TYPED + Input.PRIMARY_MPAN, READ + Input.PRIMARY_MPAN)
_SITE = READ + "site."


class Redacted(NamedTuple):
    record: Decision
    withheld: list[str]
    # What speaks of other supplies and had to stay, because the decision rests on it.
    disclosed: list[str]


def redacted_run(run: Plain) -> Plain:
    details = {name: value for name, value in run["details"].items() if name in _DETAILS}
    return {name: run[name] for name in _RUN} | {"details": details}


def redacted(record: Decision, allocator: Allocator | None) -> Redacted:
    """Something is taken out only if the record replays as well without it."""
    if allocator is None or not is_decision(record):
        masked = _without_other_mpans(record)
        return Redacted(masked, _changed(record, masked), [])
    # The trials are on the record as this release words it, or a reworded message would hide what it quotes.
    reworded = against_record(allocator, record).changes
    kept, disclosed = record, []
    probe = record | {name: new for name, (_, new) in reworded.items() if name in WORDING and new is not None}
    faults = against_record(allocator, probe).changes.keys()
    for remove in (_without_other_mpans, _without_site_totals):
        trial = _removed(allocator, probe, remove)
        if trial == probe or against_record(allocator, trial).changes.keys() == faults:
            kept, probe = _removed(allocator, kept, remove), trial
        else:
            disclosed += _changed(kept, remove(kept))
    return Redacted(kept, _changed(record, kept), disclosed)


def _removed(allocator: Allocator, record: Decision, remove: Callable[[Decision], Decision]) -> Decision:
    """Whatever was looked up by way of the removed facts goes with them."""
    less = remove(record)
    if less == record or not (is_allocation(record) and has_look_ups(record)):
        return less
    names = looked_up_names(allocator)
    before, after = (looked_up_fields(decide_again(allocator, each).facts, names) for each in (record, less))
    kept = {name: value for name, value in less.items() if before.get(name) == after.get(name)}
    return kept | {name: value for name, value in after.items() if before.get(name) != value}


def _changed(before: Decision, after: Decision) -> list[str]:
    return [name for name, value in before.items() if after.get(name) != value]


def _without_site_totals(record: Decision) -> Decision:
    """The total of two MPANs, less one's own figure, is the other's."""
    if record.get(READ + LookedUp.SITE_MPANS, 1) == 1:
        return record
    return {name: value for name, value in record.items() if not name.startswith(_SITE)}


def _without_other_mpans(record: Decision) -> Decision:
    own = str(record.get("key"))

    def mask(text: str) -> str:
        return _MPAN.sub(lambda found: found[0] if re.sub("[ -]", "", found[1]) == own else WITHHELD, text)

    # A cell that holds another MPAN may hold the rest of that one's row, so all of it goes.
    cells = {name for name, text in _texts(record) if name.startswith(TYPED) and mask(text) != text}
    cells |= {name for name in _PRIMARY[:1] if name in record}
    twins = {READ + name.removeprefix(TYPED) for name in cells} | set(_PRIMARY)
    masked = {name: value for name, value in record.items() if name not in twins or isinstance(value, str)}
    for name, text in _texts(record):
        for cell in cells:
            text = text.replace(quoted(record[cell]), WITHHELD)
        whole = name in cells or name in twins or TYPED + name in cells
        masked[name] = WITHHELD if whole else mask(text)
    return masked


def _texts(record: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    return ((name, value) for name, value in record.items() if isinstance(value, str))
