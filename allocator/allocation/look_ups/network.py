"""The distributor, the LLFC's GSP group, and the statement and schedule in force."""

from datetime import date
from functools import cache, lru_cache
from typing import Any

from allocator.allocation.look_ups.sources import Sources, known
from allocator.allocation.statements import OPTION, UNSETTLED, Statement
from allocator.allocation.tariff_index import TariffIndex
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.meanings import MeaningFact
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Undecided
from allocator.reference.store.index import is_draft


def steps(sources: Sources) -> list[Step]:
    library, statements = sources.library, sources.statements
    options = sources.names(OPTION)
    doubts = sources.names(UNSETTLED)
    stated = cache(lambda statement: statement.facts(sources.job))
    # A fault in any statement's options is found on loading, and not by the first MPAN to need it.
    for each in statements.all.values():
        stated(each)

    def network(id: str | None) -> tuple[Any, ...]:
        listed = library.distributors.distributors.get(id or "")
        return id and library.distributor_name(id), listed and listed.home

    @lru_cache(maxsize=1024)
    def indexes(id: str, on: date) -> list[tuple[str, TariffIndex]]:
        return [(schedule.edition.gsp_group, sources.index(schedule)) for schedule in library.schedules(id, on)]

    def llfc_home(id: str | None, home: str | None, llfc: str | None, on: date) -> tuple[Any, ...]:
        if id is None or llfc is None:
            return None, None
        printed = {group: meanings for group, index in indexes(id, on) if (meanings := index.by_llfc(llfc))}
        printed = printed or sources.borrowed(id, llfc, on)
        # A code that has been re-used for another group stays behind, closed, in the first.
        groups = [group for group, meanings in printed.items() if any(each.state == "open" for each in meanings)]
        groups = groups or list(printed)
        if home in printed:
            return home, False
        if len(groups) == 1:
            return groups[0], False
        record = library.mdd(id).llfc(llfc, on)
        described = record.hints.get(Input.GSP_GROUP) if record else None
        return (described, False) if described and (described in groups or not groups) else (None, bool(groups))

    def statement(id: str | None, group: Any, on: date) -> tuple[Any, ...]:
        area = library.distributors.gsp_groups.get(known(group))
        found = statements.find(id, known(group), area.nation if area else None, on) if id else None
        if found is None:
            return (None,) * (len(options) + 1)
        own = found.in_force(id, known(group), on)
        facts = stated(found) | {LookedUp.STATEMENT_NAME: found.name, LookedUp.STATEMENT_OWN: own}
        return found, *map(facts.get, options)

    def unsettled(found: Statement | None, id: str | None, on: date) -> tuple[Any, ...]:
        return tuple(map(statements.doubts(found, id, sources.job, on).get, doubts))

    def schedule(id: str | None, name: str | None, group: Any, on: date) -> tuple[Any, ...]:
        if id is None:
            return None, None, None, None
        found = library.schedule(id, known(group), on)
        wanted = ", ".join(filter(None, (name, known(group), charging_year_name(on))))
        if isinstance(group, Undecided) and library.schedules(id, on):
            return None, group, None, wanted
        return found, found is not None, found and is_draft(found.edition), wanted

    def remedy(id: str | None, held: Any, group: Any, on: date) -> tuple[str | None]:
        return (library.schedule_remedy(id, on, known(group)) if id and held is not True else None,)

    lacking = (LookedUp.NETWORK_ID, LookedUp.SCHEDULE_HELD, Decided.GROUP, LookedUp.ON)
    standing_in = ("_statement", LookedUp.NETWORK_ID, LookedUp.ON)
    # An earlier pack declares none of these facts.
    later = [
        Step("the statements", standing_in, doubts, unsettled),
        Step("the sources of published data", lacking, sources.declared(MeaningFact.SCHEDULE_REMEDY), remedy),
    ]
    on_network = (LookedUp.NETWORK_ID, LookedUp.NETWORK_HOME, Decided.REGISTERED_LLFC, LookedUp.ON)
    home_group = (LookedUp.LLFC_HOME_GROUP, LookedUp.LLFC_HOME_SEVERAL)
    area_and_day = (LookedUp.NETWORK_ID, LookedUp.NETWORK_NAME, Decided.GROUP, LookedUp.ON)
    held = ("_schedule", LookedUp.SCHEDULE_HELD, LookedUp.SCHEDULE_DRAFT, LookedUp.SCHEDULE_WANTED)
    return [
        Step("the row", (Input.GSP_GROUP,), ("_group_unstated",), lambda group: (group is None,)),
        Step("the distributors", (LookedUp.NETWORK_ID,), (LookedUp.NETWORK_NAME, LookedUp.NETWORK_HOME), network),
        Step("the schedules and MDD", on_network, home_group, llfc_home, only_if="_group_unstated"),
        Step("the statements", (LookedUp.NETWORK_ID, Decided.GROUP, LookedUp.ON), ("_statement", *options), statement),
        *(step for step in later if step.writes),
        Step("the schedules held", area_and_day, held, schedule),
    ]
