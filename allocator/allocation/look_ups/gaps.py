"""Gathers, for the findings and the verdict, what was assumed, what was tested, and the blanks that matter."""

from typing import Any

from allocator.allocation.look_ups.sources import Sources, first_undecided
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.core.words import listed
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Undecided

ASSUMED, TESTED = "assumed.", "tested."
_SITE = "site."
# The decided facts that the result reports. The indicative band is only for information, so it is not among them.
_REPORTED = (
    *(Decided.BILLING, Decided.METHODOLOGY, Decided.KIND, Decided.RESIDUAL, Decided.BAND, Decided.CHARGED_KIND),
    *(Decided.LLFC_STATUS, Decided.EXEMPTION, Decided.CHARGED_TO, LookedUp.SCHEDULE_HELD),
)


def steps(sources: Sources) -> list[Step]:
    vocabulary, label = sources.job.vocabulary, sources.label
    flags = tuple(name for name in sources.names(ASSUMED) if name != LookedUp.ASSUMED_FACTS)
    tests = sources.names(TESTED)
    columns = {name for name, fact in vocabulary.items() if fact.origin == "input"}

    def the(name: str) -> str:
        return name if label(name) == name else f"the {label(name)}"

    def assumed(*values: object) -> tuple[str | None]:
        return (", ".join(map(label, _raised(flags, values, ASSUMED))) or None,)

    def tested(_: object, *values: object) -> tuple[str | None]:
        return (" ".join(_raised(tests, values, TESTED)) or None,)

    def missing(*values: object) -> tuple[Any, ...]:
        needs = tuple(dict.fromkeys(name for value in values if isinstance(value, Undecided) for name in value.needs))
        # A look-up that waits on a blank is undecided too, but it is not something that a user can supply.
        needs = tuple(name for name in needs if name in columns or name.startswith(_SITE)) or needs
        if not needs:
            return needs, None, None, None
        names = [name.removeprefix(_SITE) for name in needs]
        first, *further = (
            the(name) + " for every MPAN of the site" * (name != need) for name, need in zip(names, needs, strict=True)
        )
        words = f"{first}, and may also need {listed(further, 'and')}" if further else first
        return needs, words, names[0], ", ".join(names)

    gaps = ("_needs", LookedUp.MISSING_FACTS, LookedUp.MISSING_FIRST, LookedUp.MISSING_COLUMNS)
    return [
        Step("the rules", flags, (LookedUp.ASSUMED_FACTS,), assumed),
        Step("the rules", (LookedUp.CHECKING, *tests), (LookedUp.CHECKED_TESTS,), tested),
        Step("the rules", _REPORTED, gaps, missing, alike=dict.fromkeys(_REPORTED, first_undecided)),
    ]


def _raised(flags: tuple[str, ...], values: tuple[object, ...], prefix: str) -> list[str]:
    return [name.removeprefix(prefix) for name, value in zip(flags, values, strict=True) if value is True]
