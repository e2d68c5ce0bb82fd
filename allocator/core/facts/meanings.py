"""What a registered LLFC means when the schedule in force does not say. See rules/facts/meanings.yaml."""

from allocator.core.facts import Declares, flag, text


class MeaningFact(Declares, job="allocation", origin="looked_up"):
    NOT_IN_SCHEDULE = flag("registered.not_in_schedule", optional=True)
    BORROWED_YEAR = text("registered.borrowed_year", optional=True)
    SCHEDULE_REMEDY = text("schedule.remedy", optional=True)
