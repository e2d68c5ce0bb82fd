"""What the report says beside a verdict: who must do what, why an MPAN is unchecked, and what a check left out."""

from typing import Any, NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import Raised
from allocator.allocation.findings.tally import RIGHT, UNCHECKED, lacking, supplying
from allocator.allocation.look_ups.sources import known
from allocator.core.facts.allocation import Decided, LookedUp

# Between a cause and its cure, and between one such pair and the next.
CURE, NEXT = "\x1f", "\x1e"
_BAND_UNTESTED = f"The band was not tested{CURE}Add the banding figure, agreed capacity or consumption."
READS = ("_findings", Decided.VERDICT, Decided.WOULD_CHECK, LookedUp.CHECKED_TESTS, Decided.RESIDUAL)
# A forwarded report cannot say "you".
_OWNERS = {"you": "portfolio holder"}


class Advice(NamedTuple):
    # A cause and its cure, if it is unchecked.
    reason: str | None
    # Any number of them, if it is right.
    limits: str | None
    # Each finding as level:code.
    raised: str | None
    # Who acts first, and everyone who must.
    owner: str | None
    owners: str | None
    action: str | None
    band_untested: bool


def advise(
    allocator: Allocator, findings: tuple[Raised, ...], verdict: Any, would_check: Any, checked: Any, residual: Any
) -> Advice:
    codes = allocator.codes
    serious = (each for each in findings if each.level != "info")
    to_do = sorted(serious, key=lambda each: codes.verdict(each.code, each.level) != verdict)
    limits, band_untested = [], verdict == RIGHT and residual == "banded" and "band" not in checked.split()
    if verdict == RIGHT:
        partial = (each for each in findings if each.code in codes.listed and codes.listed[each.code].leaves_out)
        limits = [f"{codes.title(each.code)}{CURE}{each.remedy}" for each in partial]
        limits += [_BAND_UNTESTED] * band_untested
    owners = list(dict.fromkeys(_OWNERS.get(each.owner, each.owner) for each in to_do))
    return Advice(
        _reason(allocator, findings, known(would_check)) if verdict == UNCHECKED else None,
        NEXT.join(dict.fromkeys(limits)) or None,
        " ".join(dict.fromkeys(f"{each.level}:{each.code}" for each in findings)) or None,
        owners[0] if owners else None,
        ", ".join(owners) or None,
        " ".join(dict.fromkeys(each.text for each in to_do)) or None,
        band_untested,
    )


def _reason(allocator: Allocator, findings: tuple[Raised, ...], would_check: str | None) -> str:
    # Findings come worst first.
    worst, vocabulary = next(iter(findings), None), allocator.vocabulary
    if not would_check:
        return f"{allocator.codes.title(worst.code)}{CURE}{worst.remedy}" if worst else f"Nothing was tested{CURE}"
    why = allocator.codes.title(worst.code) if worst and worst.level == "error" else lacking(would_check, vocabulary)
    cure = supplying(would_check, vocabulary)
    return f"{why}{CURE}{cure[0].upper()}{cure[1:]}."
