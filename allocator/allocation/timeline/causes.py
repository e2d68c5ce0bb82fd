"""Why one period's allocation differs from that of the period before."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.look_ups.sources import known
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.steps import Facts
from allocator.portfolio.site_members import SITE_FACTS

Causes = Iterator[tuple[str, str]]

_NOT_CAUSES = (Input.MPAN, Input.EFFECTIVE_FROM, Input.EFFECTIVE_TO, Input.ENERGISED, Input.PREVIOUS_MEASUREMENT_CLASS)
_FROM_MDD = (
    LookedUp.COMBINATION_MDD,
    LookedUp.REGISTERED_WITHDRAWN,
    LookedUp.REGISTERED_TARIFF,
    LookedUp.USABLE_LLFCS,
    LookedUp.OFFER_CANDIDATES,
)
# For each decided fact and the value that it takes: the code, and the words with the facts that they quote.
_EVENTS = {
    (Decided.NFD, "in_force"): ("certificate", "the Non-Final Demand certificate received on {nfd_received} counts"),
    (Decided.NFD, "ended"): ("certificate", "the Non-Final Demand criteria ended on {nfd_ended}"),
    (Decided.NFD, "invalid"): ("certificate", "the Non-Final Demand certificate no longer counts"),
    (Decided.BACKUP, "in_force"): ("backup", "the first of the month after the Back-up evidence of {backup_received}"),
    (Decided.BACKUP, "ended"): ("backup", "the Back-up criteria ended on {backup_ended}"),
    (Decided.BACKUP, "invalid"): ("backup", "the Back-up evidence no longer counts"),
    (Decided.EXEMPTION, "expired"): ("exemption", "the pre-2005 generation exemption expired"),
    (Decided.EXEMPTION, "opted_in"): ("exemption", "the site opted in to generation charges"),
}
QUOTED = (Input.EFFECTIVE_TO, Input.NFD_RECEIVED, "nfd_ended", Input.BACKUP_RECEIVED, "backup_ended")
_EVENTFUL = (
    *(Decided.SUPPLY_ENDED, Input.ENERGISED, Decided.SETTLED_BY, Decided.DECIDABLE, Decided.COMBINATION),
    *(Decided.NFD, Decided.BACKUP, Decided.EXEMPTION),
)
_CHARGES = ("_schedule", "_sites", "_ldno")
# All that is read of the decisions.
DECIDED = (*_EVENTFUL, *_FROM_MDD, *_CHARGES, "_statement", "_codes", Decided.BAND_GROUP)


class Turn(NamedTuple):
    """The start of a period."""

    # What was decided for the period before, and for this one.
    before: Facts
    # A new row, decided for the day before, shows what the passing of the day alone changed. Otherwise as `before`.
    eve: Facts
    after: Facts
    # What was given the day before, and on the day. Only what differs matters, and the QUOTED dates.
    old: Facts
    new: Facts


@lru_cache(maxsize=4)
def compared(allocator: Allocator) -> list[str]:
    """The given facts whose change is a cause."""
    given = (name for name, fact in allocator.vocabulary.items() if fact.origin == "input" or name in SITE_FACTS)
    return [name for name in given if name not in _NOT_CAUSES]


def causes(allocator: Allocator, turn: Turn, new_row: bool, handover: bool = False) -> dict[str, str]:
    """Each cause in words, with its code."""
    found = list(_events(turn, new_row))
    if turn.after.get(Decided.SUPPLY_ENDED) is not True:
        found += [*_new_facts(allocator, turn.old, turn.new), *_published(allocator, turn.eve, turn.after)]
    if handover:
        found.append(("site", "another MPAN's change moves a charge that they share"))
    return {words: code for code, words in found or _remaining(turn.before, turn.after, new_row)}


def _events(turn: Turn, new_row: bool) -> Causes:
    before, after = ({name: known(each.get(name)) for name in _EVENTFUL} for each in (turn.before, turn.after))
    if after[Decided.SUPPLY_ENDED]:
        yield "supply", f"the supply ended on {turn.new.get(Input.EFFECTIVE_TO)}"
    elif before[Decided.SUPPLY_ENDED]:
        yield "supply", "the supply started again"
    was_off, is_off = (each[Input.ENERGISED] is False for each in (before, after))
    if was_off != is_off:
        yield "energisation", f"the site was {'de-energised' if is_off else Input.ENERGISED}"
    if before[Decided.SETTLED_BY] == "class" and after[Decided.SETTLED_BY] == "type":
        yield "migration", "migration to half-hourly settlement, so the connection type decides billing"
    if not (before[Decided.DECIDABLE] and after[Decided.DECIDABLE]):
        return
    for (fact, value), (code, words) in _EVENTS.items():
        if before[fact] != value == after[fact]:
            yield code, words.format_map({name: turn.new.get(name) or "a day not given" for name in QUOTED})
    was, now = (each[Decided.COMBINATION] == "invalid" for each in (before, after))
    if was != now:
        outcome = "corrected" if new_row else "no longer found invalid"
        yield "combination", "the combination became invalid" if now else f"the invalid combination was {outcome}"


def _new_facts(allocator: Allocator, old: Facts, new: Facts) -> Causes:
    changed = {name for name in (*old, *new) if old.get(name) != new.get(name)}
    if LookedUp.ROW_STATE in changed:
        yield "fact", "a row that can be used" if new[LookedUp.ROW_STATE] == "ok" else "a row that cannot be used"
    for name in filter(changed.__contains__, compared(allocator) if changed else ()):
        fact = allocator.vocabulary[name]
        subject = name.replace("site.", "the site's total ") if fact.label == name else fact.label
        code = "site" if name in SITE_FACTS else "fact"
        yield code, f"{subject} changed from {fact.in_words(old.get(name))} to {fact.in_words(new.get(name))}"


def _published(allocator: Allocator, eve: Facts, after: Facts) -> Causes:
    on = after[LookedUp.ON]
    if (on.month, on.day) == (4, 1):
        yield "charging_year", f"a new charging year, {charging_year_name(on)}"
    elif eve["_statement"] is not after["_statement"]:
        yield "published", "another charging statement applies"
    elif any(eve.get(name) != after.get(name) for name in _CHARGES):
        yield "published", "new or amended charges were published"
    limits = allocator.program.job.parameters.get("band_limits_last_changed")
    if limits and known(eve.get(Decided.BAND_GROUP)) and limits.value(on) == on:
        yield "band_limits", "the band limits changed"


def _remaining(before: Facts, after: Facts, new_row: bool) -> Causes:
    if new_row:
        yield "fact", "a new row with the same facts"
        return
    old, new = (set((each["_codes"] or "").split()) for each in (before, after))
    if any(before.get(name) != after.get(name) for name in _FROM_MDD):
        yield "mdd", "Market Domain Data changed what is valid"
    elif new - old:
        yield "finding", f"{' and '.join(sorted(new - old))} now applies"
    else:
        yield "rule", "a dated rule took effect"
