"""What the schedule in force and MDD say of the Standard Settlement Configuration."""

from allocator.allocation.look_ups.sources import Sources
from allocator.engine.steps import Step
from allocator.reference.schedule import Schedule


def steps(sources: Sources) -> list[Step]:
    def decode(ssc: str | None, schedule: Schedule | None) -> tuple[str | None]:
        found = (schedule.sscs or {}).get(ssc) if ssc and schedule else None
        return (found.meaning if found else None,)

    def direction(ssc: str | None) -> tuple[str | None]:
        return (sources.library.ssc_direction(ssc) if ssc else None,)

    offered = [
        Step("the schedule's SSC look-up", ("ssc", "_schedule"), ("ssc.decode",), decode),
        Step("MDD", ("ssc",), ("ssc.direction",), direction),
    ]
    # An earlier pack declares neither fact.
    return [step for step in offered if step.writes[0] in sources.job.vocabulary]
