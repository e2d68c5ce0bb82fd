"""Both allocations on one day, side by side, and what should make a reader wary of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from allocator.allocation.allocator import Allocator
from allocator.allocation.judging import JudgedAnswer, answers
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.disputes.model import Fact, SideBySide
from allocator.disputes.placing import billed_as
from allocator.disputes.pricing import Priced
from allocator.disputes.residuals import disputes_published_band

# Always shown. Any other question is shown where the two sides differ on it.
_MAIN = {
    Decided.BILLING, Decided.METHODOLOGY, Decided.SUPPLY_VOLTAGE, Decided.KIND_WITH_BANDS, Decided.KIND_BEFORE_BANDS,
    Decided.RESIDUAL, Decided.BAND,
}  # fmt: skip
# These only repeat another answer, or the heading.
_NEVER = {
    Decided.KIND, Decided.CHARGED_KIND, Decided.TARIFF_BAND, Decided.NEEDS_LLFC, Decided.LLFC_STATUS,
    Decided.FIGURE_KVA, Decided.BASIS_HOLDS, Decided.DECIDABLE, Decided.VERDICT, Decided.WOULD_CHECK,
    Decided.DIFFERENCE_IS, Decided.KIND_DOUBTFUL, Decided.SUGGESTED_BILLING, Decided.SUGGESTED_UNMETERED,
    Decided.TESTED_KIND, Decided.TESTED_BAND, Decided.TESTED_RESIDUAL, Decided.TESTED_COMBINATION,
    LookedUp.CHECKED_TESTS, Decided.FAMILY_BY_POSITION, Decided.BENEFIT_OF_DOUBT,
}  # fmt: skip
# Findings about the true facts that bear on the amount.
_DOUBTS = ("BAND_REVIEW", "BASIS_LAPSED", "SITE_BANDED_TOGETHER", "CLAIM_INVALID", "TARIFF_REVIEW", "FACT_DOUBTFUL")


def comparison(allocator: Allocator, was: Allocation, now: Allocation, ids: Sequence[str | None]) -> SideBySide:
    # The portfolio may hold the true facts beside the wrong LLFC. What was registered is what that LLFC stands for.
    fits = was.result["registered_tariff"] in (None, was.result["tariff"])
    billed = billed_as(was) if was.result["registered_tariff"] != now.result["tariff"] else {}

    def compared(name: str) -> Fact:
        fact, values = allocator.vocabulary[name], [each.row.facts.get(name) for each in (was, now)]
        if values[1] is not None:
            values[0] = billed.get(name, values[0])
        old, new = (None if value is None else fact.show(value) for value in values)
        old_words, new_words = (None if value is None else fact.in_words(value) for value in values)
        return Fact(name, old, new, fact.label, old_words, new_words)

    names = [name for name, fact in allocator.vocabulary.items() if fact.origin == "input"]
    facts = (compared(name) for name in names if name not in ("mpan", "distributor"))
    old, new = _steps(allocator, was), _steps(allocator, now)
    decisions = allocator.program.job.decisions

    def telling(name: str) -> bool:
        fact = decisions[name].decides[0]
        differs = len({steps[name].answer if name in steps else "none" for steps in (old, new)}) > 1
        return fact in _MAIN or (differs and fact not in _NEVER)

    return SideBySide(
        now.on,
        was.result["registered_llfc"],
        was.result["registered_tariff"],
        now.result["llfc"],
        now.result["tariff"],
        tuple(fact for fact in facts if fact.registered or fact.correct),
        tuple(step for name, step in old.items() if telling(name)),
        tuple(step for name, step in new.items() if telling(name)),
        ids[0],
        ids[1],
        fits,
    )


def _steps(allocator: Allocator, allocation: Allocation) -> dict[str, JudgedAnswer]:
    steps = {}
    for step in answers(allocator, allocator.program, allocation.facts, allocation.statement):
        kind = allocator.program.job.decisions[step.decision].decides[0].startswith("kind")
        named = allocation.known(LookedUp.TARIFF_KIND) if kind else None
        steps[step.decision] = replace(step, answer=named or step.answer.replace("_", " "), words=named or step.words)
    return steps


def asks_change(priced: Sequence[Priced], was: Allocation, now: Allocation) -> bool:
    """Whether the true facts give another tariff or capacity, or another charge on any day."""
    if any(each.period.difference_gbp for each in priced) or disputes_published_band(now):
        return True
    pairs = [*(each.allocations for each in priced if each.period.difference_gbp is not None), (was, now)]
    return _moves_capacity(was, now) or any(
        new.known(LookedUp.TARIFF) not in (None, old.known(LookedUp.REGISTERED_TARIFF)) for old, new in pairs
    )


def _moves_capacity(was: Allocation, now: Allocation) -> bool:
    return any(was.known(name) not in (None, now.known(name)) for name in (Input.MIC_KVA, Input.MEC_KVA))


def misrouted(route: str | None, was: Allocation, now: Allocation) -> Iterator[str]:
    if route == "supplier" and _moves_capacity(was, now):
        yield "The correction changes the agreed capacity, which is for the distributor. Use the ground capacity."


def cautions(priced: Sequence[Priced], was: Allocation, now: Allocation, neighbours: Sequence[str]) -> Iterator[str]:
    pairs = [each.allocations for each in priced if each.period.difference_gbp is not None]
    decided = [(old, new) for old, new in (*pairs, (was, now)) if new.result["tariff"]]
    if decided and not asks_change(priced, was, now):
        names = now.known(LookedUp.ASSUMED_FACTS)
        assumed = f" These were taken from the disputed LLFC: {names}." if names else ""
        yield f"On the facts given, the registered tariff is right. Give the true facts as a correction.{assumed}"
    if any(new.result["band_source"] == "indicative" for _, new in pairs):
        yield (
            "The correct band is indicative: it comes from the current capacity or consumption, and the distributor "
            "may band the site otherwise. Give the figure that it bands on as band_basis_kva or band_basis_kwh."
        )
    if any(new.result["band_source"] == "history" for _, new in pairs):
        yield (
            "The correct band is indicative: it comes from the site's history, by our reading of the banding method. "
            "Give the figure that the distributor bands on as band_basis_kva or band_basis_kwh."
        )
    if any(old.known(Decided.ON_DEFAULT) for old, _ in pairs):
        yield (
            "The registered combination was invalid for some of these days, when the default tariff may have been "
            "billed instead. The sums use the registered LLFC's tariff, so check them against the invoices."
        )
    if neighbours:
        yield (
            f"The MPAN shares its connection with {', '.join(neighbours)}, and the first in the file carries the "
            "shared charges. Only this MPAN's charges are summed, so raise a case for each."
        )
    findings = (finding for _, new in decided for finding in new.findings)
    yield from dict.fromkeys(finding.text for finding in findings if finding.code in _DOUBTS)
    if not now.result["tariff"]:
        yield from (f"The correct tariff is undecided. {each.text}" for each in now.findings if each.level == "error")
