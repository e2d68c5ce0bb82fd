"""The steps that supply the vocabulary's `looked_up` facts. They report what the data says, and judge nothing."""

from allocator.allocation.look_ups import gaps, network, offers, registered, sites, ssc, tariffs
from allocator.allocation.look_ups.sources import Sources
from allocator.engine.steps import Step

__all__ = ["Sources", "look_ups"]


def look_ups(sources: Sources) -> list[Step]:
    modules = (network, sites, ssc, registered, offers, tariffs, gaps)
    return [step for module in modules for step in module.steps(sources)]
