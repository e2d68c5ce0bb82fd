"""The facts behind an allocation, and where each came from."""

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.model import UsedFact
from allocator.allocation.look_ups.gaps import ASSUMED
from allocator.allocation.result import Allocation
from allocator.engine.steps import ruling_name
from allocator.engine.vocabulary import show

# Looked-up facts that only carry the machinery, or that the findings put into words.
_UNLISTED = ("row.", "on", "checking", "missing.", "assumed.", "implied.", "same_", "tariff", "charged_tariff")


def facts_used(allocator: Allocator, allocation: Allocation, source: str) -> tuple[UsedFact, ...]:
    return (*_given(allocator, allocation, source), *_assumed(allocation), *_looked_up(allocator, allocation))


def _given(allocator: Allocator, allocation: Allocation, source: str) -> list[UsedFact]:
    row, used = allocation.row, []
    for name, fact in allocator.vocabulary.items():
        typed = row.typed.get(name)
        if name in row.facts and fact.origin == "input":
            value = row.facts[name]
            derived = "the MPAN's previous row" if name.startswith("previous_") else "the MPAN itself"
            origin = derived if typed is None else source
            used.append(UsedFact(name, fact.show(value), origin, None if typed in (None, show(value)) else typed))
        elif typed and typed.strip() and row.facts["row.state"] != "ok":
            used.append(UsedFact(name, "not read", source, typed))
    return used


def _assumed(allocation: Allocation) -> list[UsedFact]:
    names = [
        name.removeprefix(ASSUMED)
        for name, value in allocation.facts.items()
        if name.startswith(ASSUMED) and value is True
    ]
    origin = f"assumed from LLFC {allocation.known('llfc')}, and so not checked"
    return [UsedFact(name, show(allocation.facts.get(f"supply.{name}")), origin) for name in names]


def _looked_up(allocator: Allocator, allocation: Allocation) -> list[UsedFact]:
    program, facts = allocator.program, allocation.facts
    rules = (rule for name in program.order for rule in facts[ruling_name(name)].rules)
    tested = {"network.name", "registered.tariff", *(test.fact for rule in rules for test in rule.tests)}
    supplier = {name: step.name for step in program.steps for name in step.writes}
    return [
        UsedFact(
            name,
            fact.show(facts[name]),
            supplier.get(name, "the site's rows" if name.startswith("site.") else "the command"),
        )
        for name, fact in allocator.vocabulary.items()
        if name in tested and fact.origin == "looked_up" and not name.startswith(_UNLISTED)
        if allocation.known(name) is not None and (name in supplier or facts[name])
    ]
