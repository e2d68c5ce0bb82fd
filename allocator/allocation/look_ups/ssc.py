"""What the schedule in force and MDD say of the Standard Settlement Configuration."""

from datetime import date

from allocator.allocation.look_ups.sources import Sources, agreed
from allocator.core.facts.allocation import Input, LookedUp
from allocator.engine.steps import Step
from allocator.reference.schedule import Schedule


def steps(sources: Sources) -> list[Step]:
    def decode(ssc: str | None, schedule: Schedule | None, id: str | None, on: date) -> tuple[str | None]:
        if ssc is None or id is None:
            return (None,)
        # With no decodes for the group, or no group, the distributor's other schedules in force stand in.
        schedules = [schedule] if schedule and schedule.sscs else sources.library.schedules(id, on)
        found = (each.sscs.get(ssc) for each in schedules if each.sscs)
        return (agreed(each.meaning if each else None for each in found),)

    def direction(ssc: str | None) -> tuple[str | None]:
        return (sources.library.ssc_direction(ssc) if ssc else None,)

    offered = [
        Step(
            "the schedule's SSC look-up",
            (Input.SSC, "_schedule", LookedUp.NETWORK_ID, LookedUp.ON),
            (LookedUp.SSC_DECODE,),
            decode,
        ),
        Step("MDD", (Input.SSC,), (LookedUp.SSC_DIRECTION,), direction),
    ]
    # An earlier pack declares neither fact.
    return [step for step in offered if sources.declared(*step.writes)]
