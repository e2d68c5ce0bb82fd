"""The facts of rules/facts/costs.yaml."""

from allocator.core.facts import Declares, choice, flag, number


class CostFact(Declares, job="allocation", origin="decided"):
    INTERRUPTIBLE_KVA = number("interruptible_kva", origin="input", optional=True)
    STANDBY_KVA = number("standby_kva", origin="input", optional=True)
    CHARGES_COUNTED = choice("charges_counted", "units", "added_capacity", "nothing", optional=True)
    INTERRUPTIBLE_COUNTS = flag("interruptible_counts", optional=True)
    STANDBY_COUNTS = flag("standby_counts", optional=True)
