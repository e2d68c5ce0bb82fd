"""The facts that tell one tariff's LLFCs apart: those that a row states, and those that the rules settled for it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from allocator.allocation.look_ups.sources import Sources, known
from allocator.core.facts.allocation import Decided, Input
from allocator.core.facts.policy import PolicyFact
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Fact, Value, show

Details = tuple[tuple[str, Value], ...]
# What the description of the registered LLFC says, where that is of the right kind of tariff.
OWN_HINTS = "_own_hints"
_OTHERWISE_NAMED: dict[str, str] = {Input.MEASUREMENT_CLASS: PolicyFact.SUPPLY_CLASS, Input.GSP_GROUP: Decided.GROUP}


def settled_names(sources: Sources, columns: Sequence[str]) -> dict[str, str]:
    """The decided fact that stands for each column, in the pack's order. The first release's pack has none."""
    if not sources.declared(PolicyFact.SUPPLY_CT_METERED):
        return {}
    wanted = {_OTHERWISE_NAMED.get(column, f"supply.{column}"): column for column in columns}
    return {wanted[name]: name for name in sources.job.vocabulary if name in wanted}


def settled_step(sources: Sources, columns: Sequence[str], writes: str) -> Step:
    """The rules often settle a blank by convention, so their answer is left out where the registered LLFC denies it."""
    names = settled_names(sources, columns)

    def settled(own: Details | None, *values: Any) -> tuple[Details]:
        hints, found = dict(own or ()), zip(names, map(known, values), strict=True)
        return (tuple((name, value) for name, value in found if value is not None and hints.get(name, value) == value),)

    return Step("the rules", (OWN_HINTS, *names.values()), (writes,), settled)


def contradicted(sources: Sources, hints: Mapping[str, Value], facts: Iterable[tuple[str, Value]]) -> str | None:
    """In words, what a description says against these facts."""
    against = [sources.job.vocabulary[name] for name, value in facts if hints.get(name, value) != value]
    return ", ".join([_described(fact, hints[fact.name]) for fact in against]) or None


def _described(fact: Fact, value: Value) -> str:
    return f"{fact.name} = {show(value)}" if fact.label == fact.name else f"{fact.label}: {fact.in_words(value)}"
