"""The facts that say whether a request is complete, which are declared in rules/disputes/facts/readiness.yaml."""

from allocator.core.facts import Declares, flag


class ReadinessFact(Declares, job="disputes", origin="looked_up"):
    LACKS_FIELDS = flag("request.lacks_fields", optional=True)
    INPUTS_READ = flag("request.inputs_read", optional=True)
    ASKS_CHANGE = flag("request.asks_change", optional=True)
    SUPPOSED = flag("request.supposed", optional=True)
    COMPLETE = flag("complete", origin="decided", optional=True)
