"""Why one period's allocation differs from that of the period before."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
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


def causes(allocator: Allocator, before: Allocation, after: Allocation, eve: Allocation | None) -> dict[str, str]:
    """Each cause in words, with its code."""
    if after.known(Decided.SUPPLY_ENDED):
        return {words: code for code, words in _events(before, after)}
    # The new row, decided for the day before, shows what the passing of the day alone changed.
    if eve is None:
        eve = before if before.row is after.row else allocator.decide(after.row, after.on - timedelta(1), after.mode)
    found = [*_events(before, after), *_new_facts(allocator, before, after), *_published(allocator, eve, after)]
    return {words: code for code, words in found or _remaining(before, after)}


def _events(before: Allocation, after: Allocation) -> Causes:
    if after.known(Decided.SUPPLY_ENDED):
        yield "supply", f"the supply ended on {after.known(Input.EFFECTIVE_TO)}"
    elif before.known(Decided.SUPPLY_ENDED):
        yield "supply", "the supply started again"
    was_off, is_off = (each.known(Input.ENERGISED) is False for each in (before, after))
    if was_off != is_off:
        yield "energisation", f"the site was {'de-energised' if is_off else Input.ENERGISED}"
    if before.known(Decided.SETTLED_BY) == "class" and after.known(Decided.SETTLED_BY) == "type":
        yield "migration", "migration to half-hourly settlement, so the connection type decides billing"
    if not (before.known(Decided.DECIDABLE) and after.known(Decided.DECIDABLE)):
        return
    for (fact, value), (code, words) in _EVENTS.items():
        if before.known(fact) != value == after.known(fact):
            yield code, words.format_map(defaultdict(lambda: "a day not given", after.row.facts))
    was, now = (each.known(Decided.COMBINATION) == "invalid" for each in (before, after))
    if was != now:
        outcome = "corrected" if before.row is not after.row else "no longer found invalid"
        yield "combination", "the combination became invalid" if now else f"the invalid combination was {outcome}"


def _new_facts(allocator: Allocator, before: Allocation, after: Allocation) -> Causes:
    old, new = before.row.facts, after.row.facts
    if old[LookedUp.ROW_STATE] != new[LookedUp.ROW_STATE]:
        yield "fact", "a row that can be used" if new[LookedUp.ROW_STATE] == "ok" else "a row that cannot be used"
    for name, fact in allocator.vocabulary.items():
        given = fact.origin == "input" or name in SITE_FACTS
        if given and name not in _NOT_CAUSES and old.get(name) != new.get(name):
            subject = name.replace("site.", "the site's total ") if fact.label == name else fact.label
            code = "site" if name in SITE_FACTS else "fact"
            yield code, f"{subject} changed from {fact.in_words(old.get(name))} to {fact.in_words(new.get(name))}"


def _published(allocator: Allocator, eve: Allocation, after: Allocation) -> Causes:
    on = after.on
    if (on.month, on.day) == (4, 1):
        yield "charging_year", f"a new charging year, {charging_year_name(on)}"
    elif eve.statement is not after.statement:
        yield "published", "another charging statement applies"
    elif any(eve.facts.get(name) != after.facts.get(name) for name in ("_schedule", "_sites", "_ldno")):
        yield "published", "new or amended charges were published"
    limits = allocator.program.job.parameters.get("band_limits_last_changed")
    if limits and eve.known(Decided.BAND_GROUP) and limits.value(on) == on:
        yield "band_limits", "the band limits changed"


def _remaining(before: Allocation, after: Allocation) -> Causes:
    if before.row is not after.row:
        yield "fact", "a new row with the same facts"
        return
    old, new = ({finding.code for finding in each.findings} for each in (before, after))
    if any(before.facts.get(name) != after.facts.get(name) for name in _FROM_MDD):
        yield "mdd", "Market Domain Data changed what is valid"
    elif new - old:
        yield "finding", f"{' and '.join(sorted(new - old))} now applies"
    else:
        yield "rule", "a dated rule took effect"
