"""Which of the MPANs at one point of connection carries each charge. A bill and a year's pounds both ask here."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from allocator.core.facts.charges import ChargeFact
from allocator.engine.steps import Facts
from allocator.pricing.model import POWER_COMPONENTS, Options
from allocator.pricing.questions import ChargeRules


class Member(NamedTuple):
    """An MPAN on the tariff that it is being priced on."""

    options: Options
    billing: str | None
    export: bool
    # The components that the tariff has rates for.
    components: Collection[str]
    # Its LLFC, tariff and supplier. Where the LLFC is not settled, the tariff stands for it.
    registration: Hashable


class Part(NamedTuple):
    """The positions of the members that pay this one's charges, and that its readings are summed into."""

    fixed: int
    capacity: int
    readings: int


def parts(members: Iterable[Member], rules: ChargeRules, on: date) -> Iterator[Part]:
    """`members` are in the file's order."""
    registrations: dict[Hashable, int] = {}
    leaders: dict[Hashable, int] = {}
    for own, (options, billing, export, components, registration) in enumerate(members):
        first = registrations.setdefault((registration, export, billing), own) if "fixed" in components else own
        power = [name for name in POWER_COMPONENTS if name in components]
        leader = leaders.setdefault((export, *power), own) if power else own
        like: Facts = {ChargeFact.BILLING: billing, ChargeFact.CONNECTION_SAME_REGISTRATION: first != own}
        follows: Facts = {ChargeFact.CONNECTION_FOLLOWS: leader != own}
        yield Part(
            own if rules.need(ChargeFact.PAYS_FIXED, on, options, like) else first,
            own if rules.need(ChargeFact.PAYS_CAPACITY, on, options, follows) else leader,
            leader if rules.need(ChargeFact.SUMMED, on, options, follows) else own,
        )
