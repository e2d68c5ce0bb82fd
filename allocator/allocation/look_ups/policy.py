"""What the distributor's own policy gives an MPAN, and whether the published data allows that."""

from datetime import date
from typing import Any

from allocator.allocation.look_ups.offers import CHOICE, DETAILS
from allocator.allocation.look_ups.settled import Details, contradicted, settled_step
from allocator.allocation.look_ups.sources import Sources, first_undecided, known
from allocator.allocation.policy.checking import code_fault
from allocator.allocation.policy.table import Choice, Policy
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.policy import PolicyFact
from allocator.core.words import listed
from allocator.engine.steps import Step
from allocator.reference.candidates import Combination
from allocator.reference.catalogue import TariffId
from allocator.reference.schedule import Schedule

_FOUND = (PolicyFact.LLFC, PolicyFact.ROW, PolicyFact.FAULT, PolicyFact.GAP, PolicyFact.DESCRIBED_OTHERWISE)
_NOTHING = (None,) * len(_FOUND)
_NAME = "the LLFC policy"


def policy_steps(sources: Sources, policy: Policy | None) -> list[Step]:
    if policy is None:
        return [Step(_NAME, (LookedUp.CHECKING,), (CHOICE, *_FOUND), lambda _: (None, *_NOTHING))]
    distributors = {row.distributor for row in policy.rows}

    def choose(network: Any, kind: Any, band: Any, settled: Details, *values: Any) -> tuple[Choice | None]:
        if network not in distributors or not known(kind) or first_undecided(band):
            return (None,)
        stated = {name: value for name, value in zip(policy.facts, values, strict=True) if value is not None}
        return (policy.choose(network, TariffId(kind, band), dict(settled) | stated),)

    def judge(
        choice: Choice | None,
        schedule: Schedule | None,
        combination: Combination | None,
        stated: Details,
        on: date,
    ) -> tuple[Any, ...]:
        if choice is None or schedule is None or choice.question:
            return _NOTHING
        if not choice.rows:
            return None, None, None, True, None
        row, mdd = choice.rows[0], sources.library.mdd(schedule.edition.distributor)
        numbers = [str(each.number) for each in choice.rows]
        place = f"row{'s' * (len(numbers) > 1)} {listed(numbers, 'and')} of {policy.name}"
        fault = code_fault(sources, schedule, row.tariff, row.llfc, on)
        if not fault and combination and mdd.combination(*combination, row.llfc, on).state in ("invalid", "preserved"):
            fault = "is not open to this MPAN's profile class, MTC and SSC, by Market Domain Data"
        if fault:
            return None, place, f"LLFC {row.llfc} {fault}", False, None
        # The policy has the last word on the facts that its row names.
        record, unnamed = mdd.llfc(row.llfc, on), tuple(each for each in stated if each[0] not in row.conditions)
        return row.llfc, place, None, False, contradicted(sources, record.hints, unnamed) if record else None

    tariff = (LookedUp.NETWORK_ID, Decided.KIND, Decided.TARIFF_BAND)
    return [
        settled_step(sources, (Input.GSP_GROUP, *policy.facts), "_policy_settled"),
        Step(_NAME, (*tariff, "_policy_settled", *policy.facts), (CHOICE,), choose),
        Step(_NAME, (CHOICE, "_schedule", "_combination", DETAILS, LookedUp.ON), _FOUND, judge),
    ]
