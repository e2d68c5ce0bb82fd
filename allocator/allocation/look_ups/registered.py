"""What the registered LLFC stands for, what its SSC means, and whether its settlement combination is allowed."""

from datetime import date
from functools import cache
from itertools import chain
from typing import Any

from allocator.allocation.look_ups.sites import site_of
from allocator.allocation.look_ups.sources import COMBINATION, Sources, agreed, copied, first_undecided, known
from allocator.allocation.tariff_index import EHV, Meaning, Priced
from allocator.core.days import charging_year_name
from allocator.core.errors import PackError
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.meanings import MeaningFact
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Undecided, Value
from allocator.reference.catalogue import TariffId
from allocator.reference.mdd.distributor import LlfcRecord
from allocator.reference.model import Tariff
from allocator.reference.schedule import Schedule

IMPLIED = "implied."
Meanings = tuple[Meaning, ...]
_DESCRIBED = (
    *(LookedUp.REGISTERED_STATE, LookedUp.REGISTERED_TARIFF, LookedUp.REGISTERED_KIND, LookedUp.REGISTERED_BAND),
    *(LookedUp.REGISTERED_BAND_GROUP, LookedUp.REGISTERED_TWO_BANDS, LookedUp.REGISTERED_SOURCE),
)


def steps(sources: Sources) -> list[Step]:
    library, catalogue = sources.library, sources.library.catalogue
    implied_names = sources.names(IMPLIED)

    # An earlier pack has no rule for a code that only MDD knows, and calls it unknown.
    heeds_mdd = bool(sources.declared(MeaningFact.NOT_IN_SCHEDULE))

    def meanings(
        id: str | None, llfc: str | None, schedule: Schedule | None, held: Any, group: Any, on: date
    ) -> tuple[Any, ...]:
        if id is None or llfc is None:
            return (), None, None, None, None
        mdd = library.mdd(id)
        record = mdd.llfc(llfc, on)
        withdrawn = record.do_not_use if record else mdd.standing(llfc, on) == "ended"
        schedules = library.schedules(id, on) if isinstance(held, Undecided) else [schedule] if schedule else []
        found = tuple(meaning for each in schedules for meaning in sources.index(each).by_llfc(llfc))
        lacking = not found and (schedule is not None or len(schedules) == len(library.distributors.gsp_groups))
        if lacking and not (heeds_mdd and record and not withdrawn and may_be_newer(record, id, known(group), on)):
            return (), "unknown", None, withdrawn, None
        if not found and not lacking:
            borrowed = sources.borrowed(id, llfc, on)
            found = borrowed.get(group, ()) if known(group) else tuple(chain(*borrowed.values()))
        if not found and record and record.tariff:
            found = (Meaning(record.tariff, catalogue.name(record.tariff), "described"),)
        if found:
            return found, None, None, withdrawn, lacking or None
        return (), "unchecked", record and record.direction, withdrawn, lacking or None

    def may_be_newer(record: LlfcRecord, id: str, group: str | None, on: date) -> bool:
        """Not if a schedule or its description gives the code to another GSP group."""
        elsewhere = any(sources.index(each).by_llfc(record.code) for each in library.schedules(id, on))
        return not elsewhere and (group is None or record.hints.get(Input.GSP_GROUP, group) == group)

    def borrowed_from(found: Meanings) -> tuple[str | None]:
        years = {charging_year_name(each.borrowed_from.effective_from) for each in found if each.borrowed_from}
        return (" and ".join(sorted(years)) or None,)

    @cache
    def implies(kind: str | None, direction: str | None) -> dict[str, Value]:
        written = {**catalogue.kinds[kind].implies, "kind": kind} if kind else {}
        written |= {"direction": direction} if direction else {}
        names = [name for name in written if IMPLIED + name in implied_names]
        try:
            return {IMPLIED + name: sources.job.vocabulary[IMPLIED + name].read(written[name]) for name in names}
        except ValueError as fault:
            raise PackError(f"tariffs.yaml, {kind}: {fault}") from None

    def implied(found: Meanings, direction: str | None) -> tuple[Any, ...]:
        each = [implies(meaning.id and meaning.id.kind, meaning.direction) for meaning in found]
        if len(each) <= 1:
            return tuple(map((each[0] if each else implies(None, direction)).get, implied_names))
        return tuple(agreed(facts.get(name) for facts in each) for name in implied_names)

    def registered(found: Meanings, state: str | None, kind: Any, benefit: Any = True) -> tuple[Any, ...]:
        if benefit is True:
            found = tuple(each for each in found if each.id and each.id.kind == kind) or found
        ids = {each.id for each in found}
        one_kind = agreed(id and id.kind for id in ids)
        group = catalogue.kinds[one_kind].bands if one_kind else None
        states = {each.state for each in found}
        return (
            found,
            "open" if "open" in states else agreed(states) or state,
            " or ".join(dict.fromkeys(each.name for each in found)) or None,
            one_kind,
            agreed(id and id.band for id in ids) if one_kind else None,
            group,
            bool(group) and len(ids) > 1,
            found[0].source if found else None,
        )

    def fits(found: Meanings, kind: Any, band: Any, sites: tuple[Priced, ...] | None, llfc: str | None) -> tuple[Any]:
        if not found:
            return (None,)
        if kind == EHV.kind and any(each.id == EHV and each.borrowed_from for each in found):
            # Only the year's own Annex 2 can say whose code it is.
            return (None,)
        if kind == EHV.kind:
            return (any(site_of(row).llfc == llfc for row in sites or ()),)
        if not any(each.id and each.id.kind == kind for each in found):
            return (first_undecided(kind) or False,)
        if _several_kinds(found):
            return (None,)
        return (first_undecided(band) or any(each.id == TariffId(kind, band) for each in found),)

    def combination(
        id: str, llfc: str | None, found: Meanings, profile: str | None, mtc: str | None, ssc: str | None, on: date
    ) -> tuple[Any, ...]:
        verdict = library.mdd(id).combination(profile, mtc, ssc, llfc, on)
        rows = [each.priced.row for each in found if each.priced and isinstance(each.priced.row, Tariff)]
        if profile is None or not rows or not all(row.profile_classes for row in rows):
            return None, verdict.state, verdict.reason
        if any(profile in row.profile_classes for row in rows):
            return True, verdict.state, verdict.reason
        return False, verdict.state, f"the schedule does not allow profile class {profile} on this LLFC"

    def decode(ssc: str | None, schedule: Schedule | None, id: str | None, on: date) -> tuple[str | None]:
        if ssc is None or id is None:
            return (None,)
        # With no decodes for the group, or no group, the distributor's other schedules in force stand in.
        schedules = [schedule] if schedule and schedule.sscs else library.schedules(id, on)
        found = (each.sscs.get(ssc) for each in schedules if each.sscs)
        return (agreed(each.meaning if each else None for each in found),)

    decoded_from = (Input.SSC, "_schedule", LookedUp.NETWORK_ID, LookedUp.ON)
    of_ssc = [
        Step("the schedule's SSC look-up", decoded_from, (LookedUp.SSC_DECODE,), decode),
        Step("MDD", (Input.SSC,), (LookedUp.SSC_DIRECTION,), lambda ssc: (ssc and library.ssc_direction(ssc),)),
    ]
    # A pack from before DUoS Tariff IDs had a column of their own has no rule to choose between the two.
    as_given = Step("the row", (Input.LLFC,), (Decided.REGISTERED_LLFC,), copied)
    place = ("_schedule", LookedUp.SCHEDULE_HELD, Decided.GROUP)
    meant_from = (LookedUp.NETWORK_ID, Decided.REGISTERED_LLFC, *place, LookedUp.ON)
    meant = ("_meanings", "_unprinted", "_mdd_direction", LookedUp.REGISTERED_WITHDRAWN, MeaningFact.NOT_IN_SCHEDULE)
    described_from = ("_meanings", "_unprinted", Decided.KIND, *sources.declared(Decided.BENEFIT_OF_DOUBT))
    fit_from = ("_registered", Decided.KIND, Decided.TARIFF_BAND, "_sites", "_ehv_llfc")
    allowed_from = (LookedUp.NETWORK_ID, Decided.REGISTERED_LLFC, "_meanings", *COMBINATION, LookedUp.ON)
    allowed = (LookedUp.COMBINATION_PROFILE_ALLOWED, LookedUp.COMBINATION_MDD, LookedUp.COMBINATION_REASON)
    return [
        # An earlier pack declares neither fact.
        *(step for step in of_ssc if sources.declared(*step.writes)),
        *([] if Decided.REGISTERED_LLFC in sources.job.vocabulary else [as_given]),
        Step("the schedule and MDD", meant_from, meant, meanings),
        Step("the registered LLFC", ("_meanings", "_mdd_direction"), implied_names, implied),
        Step(
            "the schedule", ("_meanings",), (LookedUp.REGISTERED_SEVERAL_KINDS,), lambda found: (_several_kinds(found),)
        ),
        Step("the nearest schedule", ("_meanings",), (MeaningFact.BORROWED_YEAR,), borrowed_from),
        Step("the schedule, else MDD", described_from, ("_registered", *_DESCRIBED), registered),
        Step("the registered LLFC", fit_from, (LookedUp.REGISTERED_FITS,), fits),
        # Most rows then share a case, whatever their LLFC.
        Step("the registered LLFC", (Decided.REGISTERED_LLFC,), ("_ehv_llfc",), copied, only_if=LookedUp.EHV_LISTED),
        Step("the schedule and MDD", allowed_from, allowed, combination, only_if=Decided.COMBINATION_APPLIES),
    ]


def _several_kinds(found: Meanings) -> bool:
    return len({each.id and each.id.kind for each in found}) > 1
