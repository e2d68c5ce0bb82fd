"""The decided tariffs as the schedule prints them, with their LDNO tariff, TNUoS band and loss factors."""

from datetime import date
from typing import Any

from allocator.allocation.look_ups.sites import in_force
from allocator.allocation.look_ups.sources import Sources, agreed, first_undecided, known
from allocator.allocation.tariff_index import EHV, Meaning, Priced
from allocator.core.errors import PackError
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.engine.steps import Step
from allocator.reference.catalogue import NO_RESIDUAL, TariffId
from allocator.reference.model import EhvSite
from allocator.reference.schedule import Schedule


def steps(sources: Sources) -> list[Step]:
    library, catalogue = sources.library, sources.library.catalogue

    def named(
        kind: Any, band: Any, schedule: Schedule | None, sites: tuple[Priced, ...] | None, on: date
    ) -> tuple[Any, ...]:
        if known(kind) is None:
            return None, None, None
        if kind not in catalogue.kinds:
            raise PackError(f"tariffs.yaml has no kind called {kind}.")
        if kind == EHV.kind:
            return agreed(sites or ()), catalogue.name(EHV), catalogue.name(EHV)
        if catalogue.kinds[kind].bands and known(band) is None:
            return None, None, catalogue.kinds[kind].name
        id = TariffId(kind, band)
        priced = sources.index(schedule).priced(id) if schedule else None
        name = priced.row.name if priced else catalogue.name(id, on)
        return priced, name, name

    def registered(found: tuple[Meaning, ...], fits: Any, correct: Priced | None, on: date) -> tuple[Priced | None]:
        rows = [each.priced for each in found if each.priced]
        if fits is True and correct and isinstance(correct.row, EhvSite):
            return (correct,)
        if rows and all(isinstance(row.row, EhvSite) for row in rows):
            return (agreed(in_force(rows, on)),)
        return (correct if correct in rows else agreed(rows),)

    def ldno(boundary: Any, kind: Any, band: Any, own: Schedule | None, group: Any, on: date) -> tuple[Any, ...]:
        if None in (boundary, kind) or first_undecided(boundary, kind, band) or kind not in catalogue.kinds:
            return None, None, None
        id = TariffId(kind, band)
        host = library.distributors.host(known(group))
        held = (library.schedule(host, group, on) if host else None, own)
        schedule = next((each for each in held if each and each.ldno_tariffs), None)
        priced = sources.index(schedule).priced_ldno(id, boundary) if schedule else None
        if schedule and not priced:
            return None, None, False
        return priced, f"LDNO {boundary}: {priced.row.name if priced else catalogue.name(id, on)}", priced and True

    def tnuos(kind: Any, band: Any, residual: Any, name: str | None, schedule: Schedule | None) -> tuple[str | None]:
        if name is None or residual not in ("domestic", "banded") or first_undecided(band) or band == NO_RESIDUAL:
            return (None,)
        printed = schedule.tnuos_bands.get(name) if schedule else None
        usual = catalogue.kinds[kind].tnuos
        return (printed or (usual and usual + (band or "")),)

    def losses(llfc: Any, schedule: Schedule | None) -> tuple[str | None]:
        row = sources.index(schedule).losses(llfc) if schedule and known(llfc) else None
        return ("; ".join(f"{period}: {factor}" for period, factor in row.factors.items()) if row else None,)

    place = ("_schedule", "_sites", LookedUp.ON)
    correct, charged = (Decided.KIND, Decided.TARIFF_BAND), (Decided.CHARGED_KIND, Decided.CHARGED_BAND)
    registration = ("_registered", LookedUp.REGISTERED_FITS, "_correct", LookedUp.ON)
    embedding = (Decided.CHARGED_BOUNDARY, *charged, "_schedule", Decided.GROUP, LookedUp.ON)
    banding = (Decided.KIND, Decided.BAND, Decided.RESIDUAL, LookedUp.TARIFF, "_schedule")
    return [
        Step("the schedule", (*correct, *place), ("_correct", LookedUp.TARIFF, LookedUp.TARIFF_KIND), named),
        Step("the schedule", (*charged, *place), ("_charged", LookedUp.CHARGED_TARIFF, "_"), named),
        Step("the schedule", registration, ("_registered_row",), registered),
        Step("Annex 4", embedding, ("_ldno", "_ldno_tariff", LookedUp.LDNO_PUBLISHED), ldno),
        Step("the schedule", banding, ("_tnuos_band",), tnuos),
        Step("Annex 5", (Decided.CORRECT_LLFC, "_schedule"), ("_loss_factors",), losses),
    ]
