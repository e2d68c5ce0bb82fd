"""The steps that supply the vocabulary's `looked_up` facts. They report what the data says, and judge nothing."""

from allocator.allocation.look_ups import gaps, moves, network, offers, registered, sites, tariffs
from allocator.allocation.look_ups.sources import Sources, copied
from allocator.core.facts import declarations
from allocator.engine.steps import Step

__all__ = ["Sources", "look_ups"]


def look_ups(sources: Sources) -> list[Step]:
    modules = (network, sites, registered, offers, tariffs, moves, gaps)
    renamed = (fact for fact in declarations(sources.job.name).values() if sources.declared(fact.formerly))
    copies = [Step("an earlier name", (fact.name,), (fact.formerly,), copied) for fact in renamed]
    return [step for module in modules for step in module.steps(sources)] + copies
