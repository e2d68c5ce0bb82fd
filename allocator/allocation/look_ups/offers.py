"""The LLFCs that an MPAN could be given, and what their descriptions in MDD say."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any

from allocator.allocation.look_ups.settled import OWN_HINTS, Details, contradicted, settled_step
from allocator.allocation.look_ups.sites import site_of
from allocator.allocation.look_ups.sources import COMBINATION, Sources, agreed, first_undecided, known
from allocator.allocation.policy.table import Choice
from allocator.allocation.tariff_index import EHV, Meaning, Priced
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.policy import PolicyFact
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Value, show
from allocator.reference.candidates import (
    Combination,
    FamilySigns,
    best_question,
    family_code,
    narrow,
    narrow_by_each,
    usable_codes,
)
from allocator.reference.catalogue import TariffId
from allocator.reference.model import Tariff
from allocator.reference.schedule import Schedule

Codes = tuple[str, ...]
# The stated facts that a description may bear on, and what the distributor's policy makes of the MPAN.
DETAILS, CHOICE = "_details", "_policy_choice"
# A migrated MPAN shows this profile class, whichever its LLFC was meant for.
_SAYS_NOTHING = (Input.PROFILE_CLASS, "00")

_OFFER = (
    *(LookedUp.OPEN_LLFCS, LookedUp.USABLE_LLFCS, LookedUp.ONLY_USABLE_LLFC, LookedUp.FAMILY_LLFC),
    *(LookedUp.FITTING_LLFCS, LookedUp.ONLY_FITTING_LLFC),
    *(LookedUp.OFFER_CANDIDATES, LookedUp.OFFER_QUESTION, LookedUp.OFFER_DESCRIBED, PolicyFact.OFFER_TAKEN),
)
_SIGNS = (
    Decided.FAMILY_BY_POSITION,
    Decided.FAMILY_BY_DESCRIPTION,
    Decided.FAMILY_BY_NUMBERING,
    Decided.FAMILY_DOUBTS_MIXED_CODES,
)


def steps(sources: Sources) -> list[Step]:
    library = sources.library
    # The group that the rules settled on stands for the stated one.
    telling = tuple(sorted(library.described_facts.intersection(sources.job.vocabulary) - {Input.GSP_GROUP}))

    def details(group: Any, *values: Value | None) -> tuple[Details, tuple[str, ...]]:
        facts = ((Input.GSP_GROUP, known(group)), *zip(telling, values, strict=True))
        given = [(name, value) for name, value in facts if value is not None]
        return tuple(each for each in given if each != _SAYS_NOTHING), tuple(name for name, _ in given)

    def hints_of(id: str | None, llfc: str | None, on: date) -> Mapping[str, Value]:
        record = library.mdd(id).llfc(llfc, on) if id and llfc else None
        return record.hints if record else {}

    def described_otherwise(id: str | None, llfc: str | None, on: date, stated: Details) -> tuple[str | None]:
        # Whether a registered code goes with these is for Market Domain Data's combinations to say.
        others = [each for each in stated if each[0] not in COMBINATION]
        return (contradicted(sources, hints_of(id, llfc, on), others),)

    def own_hints(id: str | None, llfc: str | None, on: date) -> tuple[Details]:
        return (tuple(hints_of(id, llfc, on).items()),)

    def offer(
        schedule: Schedule | None,
        held: Any,
        kind: str,
        band: Any,
        sites: tuple[Priced, ...] | None,
        family: tuple[str, Priced, FamilySigns] | None,
        direction: Any,
        combination: Combination | None,
        stated: Details,
        given: tuple[str, ...],
        settled: Details,
        choice: Choice | None,
        on: date,
    ) -> tuple[Any, ...]:
        if held is False:
            return (None,) * len(_OFFER)
        if schedule is None or first_undecided(band):
            undecided = first_undecided(held, band)
            return undecided, undecided, None, None, undecided, None, None, None, None, None
        mdd = library.mdd(schedule.edition.distributor)
        if kind == EHV.kind:
            codes = tuple(dict.fromkeys(code for row in sites or () if (code := site_of(row).llfc)))
            return *_facts(codes, codes, None, codes, None, True), None
        facts = (stated, given, _besides(settled, stated))
        target, usable, fitting, question, taken = narrowed(
            schedule, kind, band, known(direction), combination, *facts, on
        )
        if choice and choice.question:
            # The policy outranks the descriptions, which have a say only where it may have no row.
            left = {*choice.codes, *(fitting if choice.gap else ())}
            if len(open_to_policy := tuple(code for code in usable if code in left)) > 1:
                fitting, question = open_to_policy, choice.question
        relative = None
        if family and isinstance(own := family[1].row, Tariff):
            relative = family_code(family[0], own, target, mdd, on, family[2])
        return *_facts(target.open_llfcs, usable, relative, fitting, question, mdd.has_llfcs), taken

    @lru_cache(maxsize=16_384)
    def narrowed(
        schedule: Schedule,
        kind: str,
        band: str | None,
        direction: str | None,
        combination: Combination | None,
        stated: Details,
        given: tuple[str, ...],
        settled: Details,
        on: date,
    ) -> tuple[Tariff, Codes, Codes, str | None, str | None]:
        """The tariff with its open codes, the usable and the fitting ones, the best question, and what was taken."""
        mdd = library.mdd(schedule.edition.distributor)
        target, usable = on_offer(schedule, TariffId(kind, band), direction, combination, on)
        fitting, told = narrow_by_each(narrow(usable, mdd, on, dict(stated)), mdd, on, settled)
        answered = dict.fromkeys(given, True) | dict(settled)
        question = best_question(fitting, mdd, on, answered) if len(fitting) > 1 else None
        taken = ", ".join(f"{name} = {show(value)}" for name, value in told.items())
        return target, usable, fitting, question, taken or None

    @lru_cache(maxsize=16_384)
    def on_offer(
        schedule: Schedule, id: TariffId, direction: str | None, combination: Combination | None, on: date
    ) -> tuple[Tariff, Codes]:
        rows = sources.index(schedule).rows(id)
        codes = tuple(dict.fromkeys(code for row in rows for code in row.open_llfcs))
        target = replace(rows[0], open_llfcs=codes) if rows else Tariff(id.kind, {}, "")
        return target, usable_codes(target, library.mdd(schedule.edition.distributor), on, direction, combination)

    def label(name: str | None) -> tuple[str | None]:
        return (name and sources.label(name),)

    registration = (LookedUp.NETWORK_ID, Decided.REGISTERED_LLFC, LookedUp.ON)
    signs = sources.declared(*_SIGNS)
    family_from = (Decided.REGISTERED_LLFC, "_registered", LookedUp.SAME_KIND, LookedUp.REGISTERED_FITS, *signs)
    offered_from = (
        *("_schedule", LookedUp.SCHEDULE_HELD, Decided.KIND, Decided.TARIFF_BAND, "_sites", "_family"),
        *(Decided.SUPPLY_DIRECTION, "_combination", DETAILS, "_given", "_settled", CHOICE, LookedUp.ON),
    )
    return [
        Step("the row", (Decided.GROUP, *telling), (DETAILS, "_given"), details),
        Step("MDD", registration, (OWN_HINTS,), own_hints, only_if=LookedUp.SAME_KIND),
        settled_step(sources, telling, "_settled"),
        Step("MDD", (*registration, DETAILS), (LookedUp.REGISTERED_DESCRIBED_OTHERWISE,), described_otherwise),
        Step(
            "the row",
            (Decided.COMBINATION_APPLIES, *COMBINATION),
            ("_combination",),
            lambda applies, *codes: (codes if applies is True else None,),
            only_if=Decided.NEEDS_LLFC,
        ),
        Step("the registered LLFC", family_from, ("_family",), _family, only_if=Decided.NEEDS_LLFC),
        Step("the schedule and MDD", offered_from, _OFFER, offer, only_if=Decided.NEEDS_LLFC),
        Step("the rules", (LookedUp.OFFER_QUESTION,), (LookedUp.OFFER_QUESTION_LABEL,), label),
        Step("the schedule", ("_correct", "_combination"), (LookedUp.OFFER_PROFILE_ALLOWED,), _profile_allowed),
    ]


@lru_cache(maxsize=4096)
def _besides(settled: Details, stated: Details) -> Details:
    return tuple(each for each in settled if each[0] not in dict(stated))


def _profile_allowed(correct: Priced | None, combination: Combination | None) -> tuple[bool | None]:
    printed = correct.row.profile_classes if correct and isinstance(correct.row, Tariff) else ()
    return (combination[0] in printed if printed and combination and combination[0] else None,)


def _family(llfc: str | None, found: tuple[Meaning, ...], same_kind: Any, fits: Any, *signs: Any) -> tuple[Any]:
    """The registered code, its row and the signs to go by, where only its band is wrong."""
    priced = agreed(each.priced for each in found)
    heeded = FamilySigns(*(sign is True for sign in signs))
    return ((llfc, priced, heeded) if priced and same_kind is True and fits is False else None,)


def _facts(
    printed: Codes, usable: Codes, family: str | None, fitting: Codes, question: str | None, described: bool
) -> tuple[Any, ...]:
    family = family if family in fitting else None
    counts = float(len(printed)), float(len(usable)), agreed(usable), family, float(len(fitting)), agreed(fitting)
    return *counts, " ".join(sorted(fitting)) or None, question, described
