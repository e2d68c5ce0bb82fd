"""The facts of the timeline job, which are declared in rules/timeline/facts.yaml."""

from allocator.core.facts import Declares, choice, day, flag, text


class TimelineFact(Declares, job="timeline", origin="looked_up"):
    """Supplied by the code, except those that rules decide."""

    ON = day("on")
    STATEMENT_NAME = text("statement.name")
    CHANGE_OF = choice("change.of", "MIC", "MEC", "LLFC", "opt_in")
    CHANGE_BEFORE = text("change.before")
    CHANGE_AFTER = text("change.after")
    CHANGE_LOWER = flag("change.lower")
    CHANGE_CLOSED = flag("change.closed")
    REQUESTED = day("requested")
    AGREED = day("agreed")
    FIRST_SEEN = day("first_seen")
    REDUCED = day("reduced")
    RESIDUAL = choice("residual")
    CERTIFIED = day("certified")
