"""How far a right MPAN was checked: each gap that could hide an error, apart from what was merely taken as usual."""

from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import Raised
from allocator.allocation.findings.tally import RIGHT
from allocator.allocation.look_ups.gaps import ASSUMED
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.steps import Step

# Between a cause and its cure, and between one such pair and the next.
CURE, NEXT = "\x1f", "\x1e"
_BAND_UNTESTED = f"The band was not tested{CURE}Add the banding figure, agreed capacity or consumption."
# The finding that lists the facts which are taken here one by one.
_ASSUMED = "FACT_ASSUMED"
_SUPPLY = "supply."


def limits_step(allocator: Allocator) -> Step:
    """Gives `limits` and `usual`, each any number of causes with their cures, and `band_untested`."""
    vocabulary, codes = allocator.vocabulary, allocator.codes
    flags = [name for name in vocabulary if name.startswith(ASSUMED) and name != LookedUp.ASSUMED_FACTS]
    names = [flag.removeprefix(ASSUMED) for flag in flags]
    values = [_SUPPLY + name if _SUPPLY + name in vocabulary else flag for name, flag in zip(names, flags, strict=True)]

    def assumption(name: str) -> str:
        label = vocabulary[name].label if name in vocabulary else name
        column = name if name in vocabulary and name != Decided.BILLING else Input.MEASUREMENT_CLASS
        return f"Taken from the LLFC: {label}{CURE}Add the column {column}."

    def gaps(findings: tuple[Raised, ...], verdict: Any, checked: Any, residual: Any, *facts: Any) -> tuple[Any, ...]:
        if verdict != RIGHT:
            return None, None, False
        band_untested = residual == "banded" and "band" not in checked.split()
        limits, usual = [_BAND_UNTESTED] * band_untested, list[str]()
        for name, assumed, value in zip(names, facts, facts[len(names) :], strict=False):
            # Nearly every supply imports and has no special status. Neither kind of use is the usual one.
            ordinary = value in (False, "import") and name != Input.DOMESTIC
            (usual if ordinary else limits).extend([assumption(name)] * (assumed is True))
        for each in findings:
            if each.code != _ASSUMED and each.code in codes.listed and codes.listed[each.code].leaves_out:
                (usual if each.owner == "nobody" else limits).append(f"{each.problem.rstrip('.')}{CURE}{each.remedy}")
        return NEXT.join(dict.fromkeys(limits)) or None, NEXT.join(dict.fromkeys(usual)) or None, band_untested

    reads = ("_findings", Decided.VERDICT, LookedUp.CHECKED_TESTS, Decided.RESIDUAL, *flags, *values)
    return Step("the report", reads, ("limits", "usual", "band_untested"), gaps)
